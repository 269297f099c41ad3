"""Limits and chances for the future, against closed forms and plain simulation with scipy."""

import numpy as np
import pytest
from scipy import stats

import idfcast
from tests.support.london import CLIMATE, MAXIMA, codes
from tests.support.synthetic import temperature_table

HOUR = 4  # The row.


@pytest.fixture(scope="module")
def todays_gev():
    fit = idfcast.diagnose(MAXIMA).durations[HOUR]
    return stats.genextreme(fit.shape, fit.location_mm, fit.scale_mm)


def test_the_futures_limits_combine_the_record_and_the_models(tmp_path):
    climate = temperature_table(tmp_path, np.linspace(0.01, 0.08, 12))
    future = idfcast.project(MAXIMA, climate=climate, method="temperature", dist="gumbel")
    today, table, random = future.historical, future.scenarios["rcp85"], np.random.default_rng(0)
    error_mm = (today.upper_mm - today.depth_mm) / 1.645
    records = random.normal(today.depth_mm, error_mm, (40_000, *error_mm.shape))
    factors = random.choice([1.07**member.warming_c for member in table.members], (len(records), 1, 1))
    np.testing.assert_allclose(
        [table.lower_mm, table.upper_mm], np.quantile(records * factors, [0.05, 0.95], axis=0), rtol=0.01
    )
    share = np.log(records).var(axis=0) / np.log(records * factors).var(axis=0)
    np.testing.assert_allclose(
        [table.uncertainty.record_share, table.uncertainty.models_share], [share, 1 - share], atol=0.02
    )


def test_one_model_leaves_only_the_records_error():
    future = idfcast.project(MAXIMA, climate=CLIMATE)
    today, table = future.historical, future.scenarios["rcp85"]
    np.testing.assert_allclose(table.upper_mm / table.depth_mm, today.upper_mm / today.depth_mm, rtol=0.002)
    assert (table.uncertainty.models_share == 0).all()


@pytest.mark.parametrize("depth", [15, 40, 70, 110])
def test_rarity_matches_scipy(todays_gev, depth):
    rarity = idfcast.rarity(MAXIMA, depth=depth, duration="1h")
    assert rarity.return_period_yr == pytest.approx(1 / todays_gev.sf(depth), rel=0.005)
    assert rarity.lower_yr < rarity.return_period_yr < rarity.upper_yr


def test_raritys_limits_are_the_tables_read_backward():
    table = idfcast.idf(MAXIMA, return_periods=25)
    assert idfcast.rarity(MAXIMA, depth=table.upper_mm[HOUR, 0], duration=60).lower_yr == pytest.approx(25, rel=0.02)
    assert idfcast.rarity(MAXIMA, depth=table.lower_mm[HOUR, 0], duration=60).upper_yr == pytest.approx(25, rel=0.02)


def test_a_depth_past_the_curves_is_said_to_be(run):
    rarity = idfcast.rarity(MAXIMA, depth=400, duration="24h")
    assert (rarity.return_period_yr, "beyond-range" in codes(rarity)) == (np.inf, True)
    assert '"return_period_yr":null' in idfcast.render(rarity, "json")
    assert "in years: over 10,000" in idfcast.render(rarity)


def test_risk_matches_a_climate_that_warms_year_by_year(todays_gev, tmp_path):
    climate, depth = temperature_table(tmp_path), todays_gev.isf(0.01)
    risk = idfcast.risk(MAXIMA, climate=climate, method="temperature", duration=60, year=2080, life=50, start=2030)
    assert risk.depth_mm == pytest.approx(depth)
    assert risk.historical.life_chance == pytest.approx(1 - 0.99**50)

    def chance(year):
        return todays_gev.sf(depth / 1.07 ** (0.04 * (year - 2005)))

    future = risk.scenarios["rcp85"]
    assert future.return_period_yr == pytest.approx(1 / chance(2079.5), rel=0.005)
    assert future.life_chance == pytest.approx(1 - np.prod(1 - chance(np.arange(2030, 2080))), abs=0.003)
    assert future.life_lower < future.life_chance < future.life_upper
    assert "life-beyond-data" in codes(idfcast.risk("6144478", duration=60, life=100))


def test_probability_curves_agree_with_their_own_chances(tmp_path):
    options = {"climate": temperature_table(tmp_path), "method": "temperature", "confidence": 0.8}
    table = idfcast.probability(MAXIMA, **options).scenarios["rcp85"]
    members = idfcast.project(MAXIMA, **options).scenarios["rcp85"]
    assert ((members.q25_mm < table.depth_mm) & (table.depth_mm < members.q75_mm)).all()
    asked = idfcast.probability(MAXIMA, depth=table.at_confidence_mm[HOUR, -1], duration="1h", **options)
    assert asked.scenarios["rcp85"].depth_non_exceedance[-1] == pytest.approx(0.8, abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("rarity --depth nan --duration 60", "out of range"),
        ("rarity --depth 50 --duration 2d", "cover 5 min to 24 h"),
        ("rarity --depth 900 --duration 5", "world record"),
        ("risk --duration 60 --depth 50 --return-period 10", "not both"),
        ("risk --duration 60 --year 2150", "1950 to 2100"),
        ("risk --duration 60 --life 0", "--life"),
        ("risk --duration 60 --start 1976", "after the baseline, 1950-2005"),
        ("probability --depth 50", "go together"),
    ],
)
def test_bad_questions_are_refused(refused, arguments, message):
    command, *options = arguments.split()
    assert message in refused(command, "6144478", *options)


def test_reading_across_a_wide_gap_in_durations_is_flagged():
    record = idfcast.maxima(MAXIMA)
    ends = idfcast.AnnualMaxima(record.years, record.durations_min[::8], record.depth_mm[:, ::8])
    flagged = [idfcast.rarity(ends, depth=60, duration=60), idfcast.storm(ends, duration="24h")]
    sound = [
        idfcast.rarity(ends, depth=60, duration="24h"),
        idfcast.storm(ends, duration="24h", shape="uniform"),
        idfcast.storm(record),
    ]
    assert ["wide-gap" in codes(answer) for answer in flagged + sound] == [True] * 2 + [False] * 3


def test_a_places_lower_limit_never_falls_with_the_return_period(canada):
    table = idfcast.idf((43.5, -80.5), confidence=0.999, return_periods=[2, 25, 100, 200, 500, 1000, 5000])
    assert (np.diff(table.lower_mm) >= 0).all()


def test_another_places_climate_is_flagged(eccc_files):
    far = next(path for path in eccc_files if "4067723" in path.name)
    assert "distant-climate" in codes(idfcast.project(far, at=(43.03, -81.15), intervals=False))
