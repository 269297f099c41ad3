import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import idfcast
from idfcast.curves.gev import GevCurves
from idfcast.projection.eqm import eqm
from idfcast.projection.eqm_rational import eqm_rational
from idfcast.stats.gev import fit_gev
from tests.support.london import CLIMATE, MAXIMA, assert_matches_example

PERIODS = np.array([2.0, 10, 100])
OBSERVED = np.genfromtxt(MAXIMA, delimiter=",", skip_header=1).T[1:]
OBSERVED[OBSERVED == -99.9] = np.nan
MINUTES = np.array([5.0, 10, 15, 30, 60, 120, 360, 720, 1440])
LONDON, THREE_DURATIONS = GevCurves(MINUTES, OBSERVED), GevCurves(MINUTES[::4], OBSERVED[::4])
METHODS = {"eqm": eqm, "eqm-rational": eqm_rational}


@pytest.mark.parametrize("method", METHODS)
def test_matches_example_3_4(method):
    projection = idfcast.project(MAXIMA, climate=CLIMATE, period="2006-2100", method=method)
    assert_matches_example(json.loads(idfcast.render(projection, "json")))


def test_eqm_matches_the_manuals_steps_done_with_scipy():
    def gev(sample):
        fit = fit_gev(sample)
        return stats.genextreme(fit.shape, fit.location, fit.scale)

    columns = np.genfromtxt(CLIMATE, delimiter=",", skip_header=1).T
    baseline, future = columns[1, :56], columns[3, 56:]
    tau = gev(future).cdf(future)
    expected = [gev(future / gev(baseline).ppf(tau) * gev(one).ppf(tau)).isf(1 / PERIODS) for one in OBSERVED]
    np.testing.assert_allclose(METHODS["eqm"](LONDON, baseline, future, PERIODS).depth_mm, expected, rtol=1e-6)


@pytest.mark.parametrize("method", METHODS)
@given(st.integers(0, 10_000), st.floats(-0.3, 0.4))
def test_an_ensemble_is_its_members_and_a_wetter_future_scales_it(method, seed, shape):
    synthetic = stats.genextreme.rvs(shape, 45, 9, size=(2, 3, 40), random_state=seed)
    baseline, future = np.maximum(synthetic, 1)
    together = METHODS[method](THREE_DURATIONS, baseline, future, PERIODS).depth_mm
    assert (together > 0).all()
    alone = METHODS[method](THREE_DURATIONS, baseline[1], future[1] * 1.2, PERIODS).depth_mm
    np.testing.assert_allclose(alone, together[1] * 1.2, rtol=1e-4)


@pytest.mark.parametrize("method", METHODS)
def test_a_maximum_outside_the_fitted_support_stays_finite_and_is_reported(method):
    future = np.append(stats.genextreme.ppf((np.arange(39) + 0.5) / 39, 0.9, 45, 9), 62.0)
    assert fit_gev(future).cdf(future).max() == 1
    estimate = METHODS[method](LONDON, future[:-1], future, PERIODS)
    assert "tail-limited" in [warning.code for warning in estimate.warnings]
    assert (estimate.depth_mm < 2 * fit_gev(OBSERVED).return_level(PERIODS)).all()
