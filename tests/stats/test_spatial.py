import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from idfcast.stats.spatial import great_circle_km, inverse_distance_mean, nearest_cells
from idfcast.values.grid import Grid
from idfcast.values.place import Point


def test_pole_to_equator_is_a_quarter_of_the_globe():
    assert great_circle_km(90.0, 0.0, np.array(0.0), np.array(77.0)) == pytest.approx(10_007.5, abs=0.1)


def test_weights_are_inverse_squares_and_skip_missing_cells():
    values, distances_km = np.array([[10.0, 20, 40], [10, np.nan, 40]]), np.array([1.0, 2, 2])
    np.testing.assert_allclose(inverse_distance_mean(values, distances_km), [25 / 1.5, 20 / 1.25])
    assert inverse_distance_mean(values[0], np.array([3.0, 0, 3])) == pytest.approx(20)


@given(st.floats(40, 89.9), st.floats(-180, 180), st.integers(0, 99))
def test_nearest_cells_match_a_search_of_every_cell(lat, lon, seed):
    grid = Grid(np.arange(39.0, 90, 2)[:, None], np.arange(-179.0, 180, 3)[None])
    land = np.random.default_rng(seed).random(grid.shape) < 0.5
    everywhere = np.sort(great_circle_km(lat, lon, *grid.centres())[land])
    found = nearest_cells(grid, land, Point(lat, lon), 4, 400.0)[2]
    np.testing.assert_allclose(found, everywhere[everywhere <= 400][:4], atol=1e-5)


def test_interpolation_matches_the_manuals_example_3_3():
    distances_km = np.array([8.0, 5, 10, 6])  # The manual prints 7 for the last, but its weights need 6.
    assert inverse_distance_mean(np.array([20.0, 25, 16, 22]), distances_km) == pytest.approx(22.30781, abs=1e-5)
