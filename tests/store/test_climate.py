"""A synthetic 5×5 grid, through the store and back."""

import os

import numpy as np
import pytest
import xarray as xr

from idfcast import InputError, StoreError
from idfcast.store.climate import describe_part, read_ensemble, write_block
from idfcast.store.manifest import ClimatePart, Load, Manifest, Series
from idfcast.store.pointer import publish
from idfcast.values.ensemble import Simulation
from idfcast.values.grid import Grid
from idfcast.values.place import Box, Point
from idfcast.values.variable import RAIN

GRID = Grid(np.linspace(45, 45.4, 5)[:, None], np.linspace(-75, -74.6, 5)[None])
SERIES = tuple(Series(Simulation(model, "r1i1p1", "rcp85"), 2000, 2002) for model in ("A", "Bé"))
PART = ClimatePart("datasets/set/b/0.zarr", "rx1day", RAIN.packing, SERIES, 5, 5, True, Box(-76, 44, -74, 46), 14, 30)
VALUES = np.random.default_rng(0).uniform(20, 90, (2, 3, 5, 5))
VALUES[..., :2, :2] = np.nan  # Sea.


@pytest.fixture
def dataset(objects):
    return stored(objects)


def stored(objects):
    write_block(objects, PART, 0, 0, VALUES)
    describe_part(objects, PART, GRID, ~np.isnan(VALUES[0, 0]), "Synthetic")
    return publish(objects, "set", 0, lambda _: Manifest("climate", "", (Load("b", "", "", parts=(PART,)),)))


def test_xarray_opens_the_store(dataset):
    opened = xr.open_zarr(f"{os.environ['IDFCAST_DATA']}/{PART.key}", chunks=None)
    np.testing.assert_allclose(opened.rx1day, VALUES, atol=0.0101)
    assert opened.rx1day.sel(lat=45.4, lon=-75, year=2001).model.values.tolist() == ["A", "Bé"]
    assert opened.rx1day.encoding["chunks"] == (2, 3, 2, 2)


@pytest.mark.parametrize("point", [Point(45.33, -74.72), Point(45.12, -74.93), Point(45.42, -74.58)])
def test_a_place_is_the_weighted_mean_of_its_four_nearest_land_cells(dataset, point):
    lat, lon = np.radians(GRID.centres())
    here = np.radians([point.lat, point.lon])
    angle = np.arccos(np.sin(lat) * np.sin(here[0]) + np.cos(lat) * np.cos(here[0]) * np.cos(lon - here[1]))
    nearest = np.argsort(np.where(np.isnan(VALUES[0, 0]), np.inf, angle), axis=None)[:4]
    expected = np.average(VALUES.reshape(2, 3, -1)[..., nearest], axis=-1, weights=angle.flat[nearest] ** -2)
    np.testing.assert_allclose(read_ensemble(dataset, "rx1day", point).values, expected, atol=0.0101)


def test_a_place_out_of_reach_has_no_series_and_a_distant_one_warns(dataset):
    assert read_ensemble(dataset, "rx1day", Point(44.1, -75.9)) is None
    assert read_ensemble(dataset, "rx1day", Point(45, -75)).warnings[0].code == "distant-climate"


def test_a_warm_place_costs_a_get_for_each_chunk_and_a_repeat_none(s3_store, aws):
    dataset = stored(s3_store.objects)
    read_ensemble(dataset, "rx1day", Point(45.4, -75))
    for point, gets in ((Point(45.25, -74.75), 1), (Point(45.35, -74.65), 4), (Point(45.35, -74.65), 0)):
        aws.reset()
        read_ensemble(dataset, "rx1day", point)
        assert [method for method, *_ in aws.requests] == ["GET"] * gets


@pytest.mark.parametrize("damage", ["missing", "cut", "flipped"])
def test_a_damaged_chunk_is_an_error_and_never_a_number(dataset, damage):
    key = f"{PART.key}/rx1day/c/0/0/1/1"
    content = dataset.objects.get(key)
    dataset.objects.delete([key])
    if damage != "missing":
        flipped = content[:20] + bytes([content[20] ^ 1]) + content[21:]
        dataset.objects.put(key, content[:-9] if damage == "cut" else flipped)
    with pytest.raises(StoreError, match="damaged"):
        read_ensemble(dataset, "rx1day", Point(45.25, -74.75))


@pytest.mark.parametrize("value", [1311.0, -1.0, np.inf])
def test_a_value_that_does_not_fit_16_bits_is_refused(folder_store, value):
    with pytest.raises(InputError, match="can be stored"):
        write_block(folder_store.objects, PART, 0, 0, np.full((2, 3, 1, 1), value))
