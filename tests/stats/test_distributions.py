import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from idfcast.curves.gumbel import GumbelCurves
from idfcast.stats.gev import Gev, fit_gev
from idfcast.stats.lmoments import sample_lmoments
from tests.support.london import CLIMATE

PERIODS = np.array([1.001, 1.5, 2, 10, 100, 1e6])
seeds = st.integers(0, 2**32 - 1)


def synthetic(seed, *shape):
    return stats.genextreme.rvs(-0.1, 40, 10, size=shape, random_state=seed)


@given(seeds)
def test_lmoments_match_scipy(seed):
    sample = synthetic(seed, 23)
    ours = sample_lmoments(sample)
    np.testing.assert_allclose([ours.mean, ours.scale, ours.skewness], stats.lmoment(sample)[:3], atol=1e-9)


@pytest.mark.parametrize("shape", [-0.6, -0.1, 0.0, 1e-12, 0.3])
def test_gev_matches_scipy(shape):
    ours, theirs = Gev(np.array(40.0), np.array(10.0), np.array(shape)), stats.genextreme(shape, 40, 10)
    np.testing.assert_allclose(ours.return_level(PERIODS), theirs.isf(1 / PERIODS), rtol=1e-6)
    values = np.linspace(-50, 300, 71)
    np.testing.assert_allclose(ours.cdf(values), theirs.cdf(values), atol=1e-7)


def test_gev_matches_the_manuals_canesm2_parameters():
    columns = np.genfromtxt(CLIMATE, delimiter=",", skip_header=1).T
    fit = fit_gev(columns[1:3])
    found = np.stack([fit.location, fit.scale, fit.shape], axis=-1)
    np.testing.assert_allclose(found, [[37.078, 10.248, 0.087], [37.291, 10.363, -0.088]], atol=0.0006)


def gumbel(samples):
    return GumbelCurves(np.empty(0), samples).fitted


@pytest.mark.parametrize("fit", [fit_gev, gumbel])
@given(seeds)
def test_a_ragged_stack_fits_as_each_sample_alone(fit, seed):
    samples = synthetic(seed, 2, 3, 40)
    samples[np.random.default_rng(seed).random(samples.shape) < 0.3] = np.nan
    before = samples.copy()
    together = fit(samples).return_level(PERIODS)
    np.testing.assert_array_equal(samples, before)
    for index in np.ndindex(2, 3):
        alone = samples[index][~np.isnan(samples[index])]
        np.testing.assert_allclose(together[index], fit(alone).return_level(PERIODS), rtol=1e-6)


@pytest.mark.parametrize("fit", [fit_gev, gumbel])
@given(seeds, st.floats(0.01, 100))
def test_levels_rise_with_the_period_and_scale_with_the_units(fit, seed, factor):
    sample = synthetic(seed, 30)
    levels = fit(sample).return_level(PERIODS)
    assert (np.diff(levels) > 0).all()
    np.testing.assert_allclose(fit(sample * factor).return_level(PERIODS), levels * factor, rtol=1e-6)
