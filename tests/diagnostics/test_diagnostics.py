import numpy as np
import pymannkendall
import pytest
from scipy import stats

import idfcast
from idfcast.diagnostics.outliers import critical_deviate
from idfcast.diagnostics.trends import trend_tests
from tests.support.london import MAXIMA, codes


def synthetic(depth_mm):
    minutes = 1440 * 1.04 ** np.arange(depth_mm.shape[1])
    return idfcast.AnnualMaxima(1950 + np.arange(len(depth_mm)), minutes, depth_mm * minutes / 1440)


def test_trends_and_statistics_match_scipy_and_pymannkendall(eccc_files):
    for path in eccc_files[::100]:
        for one in idfcast.diagnose(path, intervals=False).durations:
            order = np.argsort(one.years)
            years, depth_mm, trends = one.years[order], one.observed_mm[order], {t.model: t for t in one.trends}
            for prefix, values in (("", depth_mm), ("log-", np.log(depth_mm))):
                line, ours = stats.linregress(years, values), [trends[prefix + name] for name in ("linear", "sen")]
                slopes = [np.log1p(t.slope_percent_yr / 100) if prefix else t.slope_mm_yr for t in ours]
                assert slopes == pytest.approx([line.slope, stats.theilslopes(values, years).slope])
                assert [t.p_value for t in ours] == pytest.approx([line.pvalue, pymannkendall.original_test(values).p])
            fitted = stats.genextreme(one.shape, one.location_mm, one.scale_mm)
            assert one.fit_tests[1].statistic == pytest.approx(stats.kstest(depth_mm, fitted.cdf).statistic, abs=1e-5)


def test_anderson_darling_matches_scipy():
    one = idfcast.diagnose(MAXIMA).durations[4]
    known = {"c": one.shape, "loc": one.location_mm, "scale": one.scale_mm}
    theirs = stats.goodness_of_fit(stats.genextreme, one.observed_mm, known_params=known, n_mc_samples=1, rng=0)
    assert one.fit_tests[0].statistic == pytest.approx(theirs.statistic)


def test_a_true_gev_is_rejected_about_1_time_in_20_and_a_mixture_is_caught():
    samples = stats.genextreme.rvs(-0.1, 40, 10, size=(4, 30, 100), random_state=1)
    found = [one for sample in samples for one in idfcast.diagnose(synthetic(sample), intervals=False).durations]
    assert np.mean([one.fit_tests[0].p_value < 0.05 for one in found]) == pytest.approx(0.05, abs=0.03)
    mixture = np.random.default_rng(0).normal(np.tile([30, 80], 25), 3)[:, None]
    assert "poor-fit" in codes(idfcast.diagnose(synthetic(mixture)))


def test_serial_correlation_is_not_taken_for_a_trend():
    noise = np.random.default_rng(0).normal(size=(400, 60))
    for year in range(1, 60):
        noise[:, year] += 0.5 * noise[:, year - 1]
    sen = [trend_tests(np.arange(60), 50 + series)[2] for series in noise]
    assert np.mean([one.p_value < 0.05 for one in sen]) > 0.2
    assert np.mean([one.adjusted_p_value < 0.05 for one in sen]) < 0.1


def test_a_planted_trend_and_outlier_are_named():
    depth_mm = np.random.default_rng(0).gumbel(40 + np.arange(50.0), 6)[:, None]
    depth_mm[10] = 300
    found = idfcast.diagnose(synthetic(depth_mm))
    assert {"trend", "outliers"} <= set(codes(found))
    assert [(one.year, one.side) for one in found.durations[0].outliers] == [(1960, "high")]


@pytest.mark.parametrize("count", [10, 25, 60, 140])
def test_the_outlier_threshold_is_grubbss(count):
    t = stats.t.isf(0.1 / count, count - 2)
    assert critical_deviate(count) == pytest.approx((count - 1) * t / np.sqrt(count * (count - 2 + t**2)), rel=0.007)


def test_a_place_gets_its_nearest_stations_checks(canada):
    found = idfcast.diagnose((43.03, -81.16))
    assert (found.station.id, codes(found)[0]) == ("6144478", "nearest-station")
