"""The best estimate where the truth is known, and on awkward networks."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from idfcast.curves.durations import at_duration
from idfcast.curves.fitted import tails
from idfcast.curves.gev import GevCurves
from idfcast.errors import InputError
from idfcast.inputs.built_in import national_model
from idfcast.regional.concave import concave
from idfcast.regional.fitting import fit
from idfcast.regional.gauges import gauge_curves
from idfcast.regional.points import point_curves, station_km
from idfcast.regional.posterior import Posterior
from idfcast.regional.warming import warming_factor
from idfcast.stats.gev import Gev, fit_gev
from idfcast.storms.mass_curve import mass_curve
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.station import Station
from tests.support.network import MINUTES, TRUE_YEAR, synthetic_network

PERIODS = np.array([2.0, 5, 10, 25, 50, 100])
WIDE = np.array([1.001, 1.1, 2, 3, 20, 100, 150, 1000, 10_000])
OWN = Station("mine", "MINE", None, 46.0, -78.5, None)


def assert_sound(durations_min, depth_mm):
    slopes = np.diff(depth_mm, axis=-2, prepend=0) / np.diff(durations_min, prepend=0)[:, None]
    assert (slopes > 0).all()
    assert (np.diff(slopes, axis=-2) <= 1e-9 * slopes[..., 1:, :]).all()
    assert (np.diff(depth_mm / durations_min[:, None], axis=-2) <= 0).all()
    assert (np.diff(depth_mm, axis=-1) >= -1e-9 * depth_mm[..., 1:]).all()


def assert_all_sound(curves):
    limits = curves.interval(curves.plausible(WIDE, tails(0.99), 0), 0.99)
    future_mm = curves.scaled(lambda periods: np.array([periods**-0.3, 1 + 0 * periods]), WIDE)
    for depth_mm in (curves.depths(WIDE), limits.lower_mm, limits.upper_mm, future_mm, curves.as_gumbel().depths(WIDE)):
        assert_sound(curves.durations_min, depth_mm)
    np.testing.assert_allclose(future_mm[1], curves.depths(WIDE), rtol=1e-5)
    np.testing.assert_allclose(curves.depths(WIDE[5:6])[:, 0], curves.depths(WIDE)[:, 5], rtol=1e-12)


def record(minutes, years=30, seed=0, times=1.0, first=1991):
    growth = Gev(np.array(1.0), np.array(0.3), np.array(-0.1)).quantile(np.random.default_rng(seed).random(years))
    depth_mm = times * 17 * np.outer(growth, (np.array(minutes) / 60) ** 0.33)
    return AnnualMaxima(range(first, first + years), minutes, depth_mm)


@pytest.mark.parametrize(("count", "storm_km", "networks"), [(120, 60, 8), (120, 200, 8), (30, 60, 30)])
def test_90_percent_limits_hold_the_truth_87_to_93_percent_of_the_time(count, storm_km, networks):
    held = {"stations": [], "points": [], "own gauges": []}
    for seed in range(networks):
        network = synthetic_network(seed, count + 20, storm_km)
        model, true_mm = fit(network.records[:count]), network.truth.return_level(PERIODS)
        lat, lon = np.array([(station.lat, station.lon) for station, _ in network.records]).T
        lower_mm, upper_mm = point_curves(model, lat, lon, TRUE_YEAR).plausible(PERIODS, tails(0.9), 0)
        inside = (lower_mm <= true_mm) & (true_mm <= upper_mm)
        held["stations"].extend(inside[:count])
        held["points"].extend(inside[count:])
        for own, own_mm in zip(network.records[count : count + 160 // networks], true_mm[count:], strict=False):
            lower_mm, upper_mm = gauge_curves(model, *own, TRUE_YEAR).plausible(PERIODS, tails(0.9), 0)
            held["own gauges"].append((lower_mm <= own_mm) & (own_mm <= upper_mm))
    print(shares := {name: np.mean(inside).round(3).item() for name, inside in held.items()})
    assert all(0.87 <= share <= 0.93 for share in shares.values())


@pytest.mark.parametrize(("error", "log_spread"), [(0.05, -1.8), (0.25, -1.8), (0.4, -1.8), (0.3, -2.2)])
def test_predictive_depths_are_exceeded_as_often_as_they_say_in_a_monte_carlo(error, log_spread):
    mean, deviation = np.array([[3.0], [log_spread], [0.23]]), np.array([[error], [0.15], [0.04]])
    drawn = Posterior(np.random.default_rng(0).normal(mean, deviation, (3, 50_000)), np.zeros((3, 50_000)))
    depth_mm = Posterior(mean, deviation).predictive().return_level(PERIODS)
    np.testing.assert_allclose(1 / (1 - drawn.central().cdf(depth_mm)).mean(axis=0), PERIODS, rtol=0.05)


def test_a_gauge_weighs_more_as_its_record_grows():
    shares = []
    for years in (10, 30, 100):
        curves = [
            gauge_curves(national_model(), OWN, record([60], years, times=times, first=2021 - years), 2000)
            for times in (1, 1.1)
        ]
        shares.append(np.log(curves[1].depths(PERIODS) / curves[0].depths(PERIODS))[0, 0] / np.log(1.1))
    assert 0.1 < shares[0] < shares[1] < shares[2] < 1


@pytest.mark.parametrize("times", [0.5, 2])
def test_a_site_unlike_its_neighbours_keeps_its_2_year_depth_within_its_own_limits(times):
    maxima = record([60, 1440], times=times)
    curves = gauge_curves(national_model(), replace(OWN, lat=43.7, lon=-79.5), maxima)
    lower_mm, upper_mm = GevCurves(maxima.durations_min, maxima.depth_mm.T).plausible(PERIODS[:1], tails(0.99), 0)
    assert ((lower_mm < curves.depths(PERIODS[:1])) & (curves.depths(PERIODS[:1]) < upper_mm)).all()


@pytest.mark.parametrize("minutes", [[1440], [1440, 2880, 7200], [2880, 43_200], [1, 2, 5, 20, 45, 180], [180]])
def test_a_gauge_with_other_durations_stays_near_its_record(minutes):
    maxima = record(minutes, 50, first=1971)
    curves = gauge_curves(national_model(), OWN, maxima)
    assert curves.durations_min.tolist() == minutes
    own_mm = fit_gev(maxima.depth_mm.T).return_level(PERIODS[:3])
    np.testing.assert_allclose(curves.depths(PERIODS[:3]), own_mm, rtol=0.25)
    widened = gauge_curves(national_model(), OWN, maxima, widened=True)
    assert {*minutes, 5, 60, 1440} <= set(widened.durations_min)
    assert_all_sound(widened)


def test_a_wet_daily_gauge_raises_the_durations_near_its_own_the_most():
    dry, wet = (gauge_curves(national_model(), OWN, record([1440], times=x), 2000, widened=True) for x in (1, 1.4))
    rise = (wet.depths(PERIODS) / dry.depths(PERIODS))[:, 0]
    assert 1 < rise[0] < rise[4] < rise[8] < 1.4


def test_years_that_are_a_count_are_not_taken_for_a_cold_century():
    assert gauge_curves(national_model(), OWN, record([60], first=1)).year == 1990


@settings(max_examples=30)
@given(st.integers(0, 10_000), st.sets(st.sampled_from([1, 5, 6, 30, 60, 61, 720, 1440, 7200]), min_size=1))
def test_any_record_anywhere_gives_sound_curves(seed, minutes):
    random, minutes = np.random.default_rng(seed), sorted(minutes)
    rises = random.lognormal(random.uniform(-3, 1, len(minutes)), random.uniform(0.1, 1), (14, len(minutes)))
    maxima = AnnualMaxima(range(2000, 2014), minutes, random.uniform(1, 3, (14, 1)) + np.minimum(rises, 25).cumsum(1))
    station = replace(OWN, lat=random.uniform(40, 84), lon=random.uniform(-142, -50))
    assert_all_sound(gauge_curves(national_model(), station, maxima, widened=seed % 2))
    alone = fit([(station, maxima)]) if set(minutes) - {1, 7200} else national_model()
    assert_all_sound(gauge_curves(alone, station, maxima))
    assert_all_sound(point_curves(alone, 50, -120))


@given(st.lists(st.floats(0.5, 300), min_size=9, max_size=9), st.integers(6, 1439))
def test_any_table_made_concave_fits_one_storm_of_any_duration(depths, duration_min):
    table_mm = concave(MINUTES, np.array(depths)[:, None])
    assert_sound(MINUTES, table_mm)
    knots_min = np.append(MINUTES[duration_min > MINUTES], duration_min)
    knots_mm = np.append(table_mm[duration_min > MINUTES], at_duration(MINUTES, table_mm, duration_min))
    np.testing.assert_allclose(mass_curve(knots_min, knots_mm, knots_min), knots_mm, rtol=0.01)


def test_many_places_get_each_ones_own_answer_and_none_crosses():
    lat, lon = np.random.default_rng(0).uniform((41, -141), (84, -52), (600, 2)).T
    curves = point_curves(national_model(), lat, lon)
    depth_mm, limits_mm = curves.depths(WIDE), curves.plausible(WIDE, tails(0.9), 0)
    assert_sound(curves.durations_min, depth_mm)
    for at in range(0, 600, 50):
        for one in (point_curves(national_model(), lat[at], lon[at]), curves.place(at)):
            np.testing.assert_allclose(one.depths(WIDE), depth_mm[at], rtol=1e-9)
            np.testing.assert_allclose(one.plausible(WIDE, tails(0.9), 0), limits_mm[:, at], rtol=1e-9)
    assert point_curves(national_model(), [], []).depths(PERIODS).shape == (0, 9, 6)


@pytest.mark.parametrize(("lat", "lon"), [(43.7, -80.0), (49.3, -123.3), (60.0, -110.0)])
def test_depths_do_not_jump_where_the_nearest_stations_change(lat, lon):
    log_mm = np.log(point_curves(national_model(), lat, lon + np.arange(0, 1, 0.001), 2026).depths(PERIODS))
    assert np.abs(np.diff(log_mm, 2, axis=0)).max() < 0.005


def test_one_station_keeps_its_own_level_and_is_less_sure_far_away():
    maxima = record([60, 1440], 40, times=2)
    model = fit([(OWN, maxima)])
    assert (model.durations_min.tolist(), model.errors) == ([60, 1440], ())
    own_mm = fit_gev(maxima.depth_mm.T).return_level(PERIODS[:1])
    np.testing.assert_allclose(gauge_curves(model, OWN, maxima).depths(PERIODS[:1]), own_mm, rtol=0.03)
    lower_mm, upper_mm = point_curves(model, [46, 47, 55], OWN.lon).plausible(PERIODS, tails(0.9), 0)
    assert (np.diff(upper_mm / lower_mm, axis=0) > 0).all()
    assert station_km(model, 47, OWN.lon) == pytest.approx(111.2, abs=0.1)


def test_duplicated_and_composite_stations_count_once():
    records = synthetic_network(1, 30).records
    station, maxima = max(records, key=lambda one: one[1].years.size)
    half = AnnualMaxima(maxima.years[20:], maxima.durations_min, maxima.depth_mm[20:])
    copies = [(replace(station, id="same"), maxima), (replace(station, id="part", lat=station.lat + 0.005), half)]
    once, thrice = (gauge_curves(fit(these), station, maxima) for these in (records, [*records, *copies]))
    np.testing.assert_allclose(thrice.depths(PERIODS), once.depths(PERIODS), rtol=0.015)
    np.testing.assert_allclose(thrice.reference.deviation, once.reference.deviation, rtol=0.05)


def test_different_gauges_at_one_place_are_averaged():
    records = [(replace(OWN, id=str(times)), record([60], 40, seed, times)) for seed, times in enumerate((1, 1.5))]
    low_mm, high_mm = (gauge_curves(fit([one]), *one).depths(PERIODS[:1]) for one in records)
    assert low_mm < point_curves(fit(records), OWN.lat, OWN.lon).depths(PERIODS[:1]) < high_mm


def test_an_old_record_is_brought_to_the_year_asked_for():
    old = record([60], 30, first=1915)
    model = fit([(OWN, old)])
    then, now = (gauge_curves(model, OWN, old, year) for year in (None, 2026))
    assert then.year == 1929.5
    np.testing.assert_allclose(now.depths(PERIODS) / then.depths(PERIODS), warming_factor(1929.5, 2026))
    assert 1.08 < warming_factor(1929.5, 2026) < 1.1


@pytest.mark.parametrize("records", [[], [(OWN, record([60], 4))], [(OWN, record([7200]))]])
def test_a_network_with_nothing_to_pool_is_refused(records):
    with pytest.raises(InputError, match="nothing to pool"):
        fit(records)


def test_many_curves_are_made_concave_as_each_is_alone():
    random, minutes = np.random.default_rng(0), np.array([5.0, 10, 30, 60, 360, 1440])
    depth_mm = minutes[:, None] ** 0.3 * random.lognormal(2, 0.1, (700, 6, 3))
    found_mm = concave(minutes, depth_mm)
    np.testing.assert_allclose(found_mm, [concave(minutes, one) for one in depth_mm], rtol=1e-12)
    assert 0.1 < np.mean((found_mm > depth_mm).any(axis=1)) < 0.9
