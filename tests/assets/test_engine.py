"""A batch's rows against single requests, which share none of the code on arrays. The climate data are synthetic."""

import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import idfcast
from idfcast.assets.singles import Singles
from idfcast.places.ground import ground_warnings
from idfcast.places.grounds import off_land
from idfcast.progress import followed
from idfcast.refresh.requests import ClimateRequest
from idfcast.refresh.runner import refresh
from idfcast.stats.spatial import nearest_cells, nearest_cells_of_each
from idfcast.values.grid import Grid
from idfcast.values.place import Point
from tests.support.region import copy_to_moto, load_region
from tests.support.synthetic import candcs, saved

pytestmark = pytest.mark.slow
# Far from any gauge, in the mountains, in Lake Superior, in New York, and in Hudson Bay, which has no curves.
ELSEWHERE = [(66.0, -100.0), (50.2, -122.9), (48.2, -87.2), (43.1, -79.0), (60.0, -86.0)]


@pytest.fixture(scope="module")
def _region(tmp_path_factory):
    """A second dataset has two loads on their own grids, two runs of a model, a short run, and cells with gaps."""
    folder = tmp_path_factory.mktemp("region")
    load_region(folder / "store", folder)
    ragged = candcs(models=4, rows=4, columns=4, scenarios=("ssp245", "ssp585"))
    ragged["realization"] = ["A:r1i1p1f1", "A:r2i1p1f1", "B:r1i1p1f1", "C:r1i1p1f1"]
    for name in ragged.data_vars:
        ragged[name].values[3, 125:] = ragged[name].values[0, 70:73, 1, 1] = np.nan
    shifted = candcs(models=2, rows=5, columns=5, scenarios=("ssp245",))
    for at, one in enumerate((ragged, shifted.assign_coords(lat=shifted.lat.copy(data=shifted.lat + 0.03)))):
        request = ClimateRequest(sources=(str(saved(one, folder / f"ragged{at}.nc")),), name="ragged")
        refresh(str(folder / "store"), request, workers=1)
    return folder / "store"


@pytest.fixture
def region(_region, monkeypatch):
    monkeypatch.setenv("IDFCAST_DATA", str(_region))
    return _region


def assets(seed, count=4):
    random = np.random.default_rng(seed)
    places = np.vstack([random.uniform((42.9, -81.3), (43.15, -81.0), (count, 2)), ELSEWHERE])
    return pd.DataFrame(places, columns=["lat", "lon"]).assign(
        duration_min=random.choice([5, 47, 60, 1000, 1440], len(places)),
        return_period_yr=random.choice([2, 33, 200], len(places)),
    )


def codes(*results):
    return " ".join(sorted({one.code for result in results for one in result.warnings}))


def each(found, single):
    """Each row with its single result. A row that the single request refuses must have that error."""
    for row in found.to_dict("records"):
        try:
            result = single((row["lat"], row["lon"]), row)
        except idfcast.InputError as error:
            assert row["error"].startswith(f"{error.code}: ")  # noqa: PT017
            assert np.isnan(row["depth_mm"])
        else:
            assert row["error"] == ""
            yield row, result


@pytest.fixture
def on_arrays(monkeypatch):
    """No result may come from the single request itself, or the test would compare that with itself."""
    put = Singles.put

    def only_errors(singles, row, results):
        put(singles, row, results)
        assert row in results.errors

    monkeypatch.setattr(Singles, "put", only_errors)


FUTURES = [
    {},
    {"dist": "gev", "year": 2026},
    {"dist": "linked", "period": "2071-2100", "models": "SYNTHETIC-1,SYNTHETIC-2"},
    {"dist": "gumbel", "climate": "ragged", "confidence": 0.95},
    {"method": "temperature", "rate": "1h:14,24h:7", "year": 2030},
    {"method": "temperature", "dist": "gev", "climate": "ragged", "baseline": "1971-2000"},
    {"uplift": 18},
    {"warming_level": "2,3"},
]


@pytest.mark.parametrize(("seed", "options"), list(enumerate(FUTURES)))
def test_each_rows_own_storm_equals_the_single_projection(region, on_arrays, seed, options):
    def single(place, row):
        own = {"durations": str(row["duration_min"]), "return_periods": row["return_period_yr"]}
        return idfcast.project(place, **{"dist": "regional"} | own | options)

    pairs = list(each(idfcast.batch(assets(seed), product="projection", **options), single))
    assert len(pairs) >= 4
    for row, result in pairs:
        assert row["warnings"] == codes(result, result.historical, *result.scenarios.values())
        for name, table in {"": result.historical, **result.scenarios}.items():
            for column in ("depth_mm", "intensity_mm_h", "lower_mm", "upper_mm"):
                assert row[f"{column}_{name}".rstrip("_")] == pytest.approx(getattr(table, column)[0, 0], rel=1e-8)


@pytest.mark.parametrize("options", [{}, {"dist": "gev"}, {"durations": "20,2h", "return_periods": "2,1000"}])
def test_whole_tables_on_the_built_in_data_equal_the_single_ones(on_arrays, options):
    found = idfcast.batch(assets(0, 1)[["lat", "lon"]], product="projection", **options)
    for row in (row for row in found.to_dict("records") if not row["error"]):
        result = idfcast.project((row["lat"], row["lon"]), **{"dist": "regional"} | options)
        assert row["warnings"] == codes(result, result.historical, *result.scenarios.values())
        for name, table in {"": result.historical, **result.scenarios}.items():
            cells = [
                f"{minutes:g}min_{years:g}yr" for minutes in table.durations_min for years in table.return_periods_yr
            ]
            for column in ("depth_mm", "lower_mm", "upper_mm"):
                ours = [row["_".join(filter(None, (column, name, cell)))] for cell in cells]
                np.testing.assert_allclose(ours, getattr(table, column).ravel(), rtol=1e-8)
    assert (found["error"] == "").tolist() == [True] * 5 + [False]
    mixed = " ".join(one["message"] for one in found.attrs["warnings"] if one["code"] == "mixed-climates")
    assert bool(re.search("such as with .*regional-warming", mixed)) == ("dist" in options)


def test_assets_at_london_are_ranked_with_the_rest_unless_the_example_is_asked_for():
    frame, storm = pd.DataFrame({"lat": [43.03, 44], "lon": [-81.15, -80]}), {"duration": 60, "product": "risk"}
    found = idfcast.batch(frame, **storm)
    single = idfcast.risk((43.03, -81.15), dist="regional", duration=60)
    assert (set(found["climate"]), found.filter(like="rcp").size) == ({"regional-warming"}, 0)
    assert found["life_chance_ssp245"][0] == pytest.approx(single.scenarios["ssp245"].life_chance)
    example = idfcast.project("6144478", dist="regional").provenance.data[-1]
    for asked in ({"climate": example.name}, {"method": "eqm"}, {"data_versions": example.version}):
        assert idfcast.batch(frame, **storm, **asked)["climate"][0] == "london-example"


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"climate": "ragged", "dist": "gev", "year": 2050},
        {"warming": 2.0},
        {"method": "temperature", "curves_year": 2026},
    ],
)
def test_each_rows_own_life_and_design_depth_equal_the_single_risk(region, on_arrays, options):
    frame = assets(len(options), 3).assign(service_life_yr=[1, 35, 120, 20, 75, 50, 8, 50])
    frame["design_depth_mm"] = np.where(frame.index % 2, 32 * (frame["duration_min"] / 60) ** 0.3, np.nan)

    def single(place, row):
        depth_mm = row["design_depth_mm"]
        storm = {"return_period": row["return_period_yr"]} if np.isnan(depth_mm) else {"depth": depth_mm}
        own = {"duration": row["duration_min"], "life": row["service_life_yr"]}
        return idfcast.risk(place, **{"dist": "regional"} | own | storm | options)

    pairs = list(each(idfcast.batch(frame, product="risk", **options), single))
    assert len(pairs) >= 3
    for row, result in pairs:
        assert (row["warnings"], row["depth_mm"]) == (codes(result), pytest.approx(result.depth_mm))
        for name, one in {"historical": result.historical, **result.scenarios}.items():
            for column in ("return_period_yr", "life_chance", "life_lower", "life_upper"):
                assert row[f"{column}_{name}"] == pytest.approx(getattr(one, column), rel=1e-7)


def test_the_100_year_storm_has_the_textbook_chance_in_50_years():
    found = idfcast.batch(assets(0)[:6].drop(columns="return_period_yr"), product="risk", intervals=False)
    np.testing.assert_allclose(found["life_chance_historical"], 1 - 0.99**50)


def test_a_station_gets_its_own_curves_and_a_chainage_is_not_taken_for_one():
    frame = pd.DataFrame(
        {"lat": [None, None, 51.0], "lon": [None, None, -114.0], "station": ["6144478", "0", "12+350"]}
    )
    found = idfcast.batch(frame, duration="2h", return_period=25)
    expected = [idfcast.idf(one, dist="regional", durations="2h", return_periods=25) for one in ("6144478", (51, -114))]
    assert found["depth_mm"][[0, 2]].tolist() == pytest.approx([one.depth_mm[0, 0] for one in expected])
    assert found["error"][1].startswith("unknown-station")


def test_a_row_does_not_depend_on_the_others_and_progress_runs_to_the_end():
    places = np.random.default_rng(1).uniform((49.5, -120), (55, -96), (5000, 2))
    frame, shares = pd.DataFrame(places, [7] * 5000, ["lat", "lon"]), []
    with followed(shares.append):
        found = idfcast.batch(frame, duration=30, return_period=10)
    pd.testing.assert_frame_equal(found[::-250], idfcast.batch(frame[::-250], duration=30, return_period=10), rtol=1e-8)
    assert (found.index.tolist(), shares[-1], shares) == ([7] * 5000, 1, sorted(shares))


def test_each_chunk_on_s3_is_asked_for_once(region, aws, bucket, monkeypatch):
    copy_to_moto(region, bucket)
    monkeypatch.setenv("IDFCAST_DATA", f"s3://{bucket}/store")
    aws.requests.clear()
    idfcast.batch(assets(0, 600), product="projection", dist="gev", intervals=False)
    reads = Counter(path for _, path, _ in aws.requests if re.search(r"/rx1day/c/|\.patches/", path))
    assert (len(reads) > 6, set(reads.values())) == (True, {1})


def test_the_window_search_finds_the_cells_that_the_full_one_does():
    random = np.random.default_rng(0)
    grid = Grid(np.arange(60, 50, -0.5)[:, None], np.arange(250, 262, 0.5)[None])
    usable, lat, lon = random.random(grid.shape) > 0.4, *random.uniform((49, -112), (61, -97), (300, 2)).T
    lat[:100], lon[:100] = (4 * lat[:100]).round() / 4, (4 * lon[:100]).round() / 4  # Where distances tie.
    for found, *place in zip(nearest_cells_of_each(grid, usable, lat, lon, 4, 60), lat, lon, strict=True):
        np.testing.assert_allclose(found, nearest_cells(grid, usable, Point(*place), 4, 60))


def test_points_on_water_or_abroad_are_those_that_single_requests_warn_of():
    random = np.random.default_rng(0)
    # The Gulf Islands, the Detroit River and the Thousand Islands, where shores and the border are close together.
    places = np.vstack([random.normal(at, 0.12, (150, 2)) for at in ((48.7, -123.3), (42.3, -83), (44.35, -76))])
    station_km = random.choice([1.0, 50, 50], len(places))
    found = np.select(off_land(*places.T, station_km), ["on-water", "outside-canada"], "").tolist()
    singles = (ground_warnings(Point(*place), km) for place, km in zip(places, station_km, strict=True))
    assert found == ["".join(one.code for one in warnings) for warnings in singles]
    assert min(Counter(found)[code] for code in ("", "on-water", "outside-canada")) > 10


def test_a_towns_name_serves_only_where_the_table_has_no_coordinates():
    found = idfcast.batch(pd.DataFrame({"place": ["Didsbury, AB", "Nowhere at all"]}), duration=60, return_period=10)
    single = idfcast.idf("Didsbury, AB", dist="regional", durations="60", return_periods=10)
    assert (found["depth_mm"][0], bool(found["error"][1])) == (pytest.approx(single.depth_mm[0, 0]), True)
    mixed = pd.DataFrame({"lat": [51, None], "lon": [-114, None], "place": "Didsbury, AB"})
    assert "both its coordinates" in idfcast.batch(mixed)["error"][1]


def test_an_earlier_results_versions_give_its_numbers_after_a_load(request):
    earlier = idfcast.batch(assets(0)[:4], product="projection")
    versions = [one["version"] for one in earlier.attrs["provenance"]["data"]]
    request.getfixturevalue("region")
    assert not idfcast.batch(assets(0)[:4])["depth_mm"].equals(earlier["depth_mm"])
    again = idfcast.batch(assets(0)[:4], data_versions=[one for one in versions if one.startswith("atlas")])
    np.testing.assert_allclose(again["depth_mm"], earlier["depth_mm"])
