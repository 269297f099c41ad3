import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import ConstantKernel, Matern

from idfcast.curves.checks import check_depths
from idfcast.curves.uncrossing import uncrossed
from idfcast.ungauged.process import Prior, Process
from idfcast.ungauged.tables import DURATIONS_MIN, KNOTS_YR, depths_at


@given(st.integers(0, 10_000), st.lists(st.floats(1.0001, 1e5), min_size=1, max_size=8, unique=True))
def test_any_table_gives_curves_that_cannot_cross_at_any_return_period(seed, periods):
    rough = np.random.default_rng(seed).normal(2, 0.5, (DURATIONS_MIN.size, KNOTS_YR.size))
    periods = np.sort(periods)
    depth_mm = depths_at(DURATIONS_MIN, KNOTS_YR, rough, periods)
    assert (depth_mm > 0).all()
    assert "curves-cross" not in [one.code for one in check_depths(DURATIONS_MIN, periods, depth_mm)]
    sound = uncrossed(DURATIONS_MIN, rough)
    np.testing.assert_allclose(uncrossed(DURATIONS_MIN, sound), sound)


@given(st.floats(-0.2, 0.1), st.floats(1.5, 1000))
def test_return_periods_between_the_knots_follow_the_gev(shape, years):
    gev, scale = stats.genextreme(shape, 20, 7), (DURATIONS_MIN[:, None] / 60) ** 0.3
    found = depths_at(DURATIONS_MIN, KNOTS_YR, np.log(scale * gev.isf(1 / KNOTS_YR)), np.array([years]))
    np.testing.assert_allclose(found, scale * gev.isf(1 / years), rtol=0.01)


def test_a_rarer_storm_with_less_rain_is_a_crossing():
    (warning,) = check_depths(np.array([60.0]), np.array([50.0, 100]), np.array([[40.0, 39]]))
    assert (warning.code, warning.cells[0].return_period_yr) == ("curves-cross", 100)


def test_the_process_matches_scikit_learns():
    random = np.random.default_rng(0)
    x, new, y, noise = random.random((40, 2)), random.random((5, 2)), random.normal(size=40), random.uniform(0.1, 1, 40)
    kernel = Matern(0.3, "fixed")
    theirs = GaussianProcessRegressor(
        ConstantKernel(0.5, "fixed") * kernel + ConstantKernel(1, "fixed"), alpha=noise + 0.2
    )
    mean, deviation = theirs.fit(x, y - 3).predict(new, return_std=True)
    ours, toward = Process(Prior(3, np.array([0.5, 0.2])), kernel(x)[None], y, noise), kernel(new, x)[None]
    np.testing.assert_allclose(ours.mean(toward @ ours.weights), mean + 3)
    np.testing.assert_allclose(ours.variance(toward.astype("f4"), np.ones((1, 5))), deviation**2 + 0.2, rtol=1e-4)
