"""The national maps, as GDAL opens them."""

import json
import re

import numpy as np
import pytest
import rasterio

import idfcast
from idfcast.refresh.requests import ClimateRequest
from idfcast.refresh.runner import refresh
from tests.support.synthetic import candcs, saved

pytestmark = pytest.mark.slow
# Cells' centres on Vancouver Island and inland, and one out at sea.
PLACES, SEA = [(48.9, -124.2), (49.5, -123.0)], (48.1, -126.0)
ASKED = ("--bbox", "-126.1,48,-122.9,49.6", "--duration", "47", "--return-periods", "10,100", "--product", "projection")


@pytest.mark.parametrize(("ending", "dist"), [("nc", "regional"), ("tif", "gev")])
def test_gdal_finds_the_single_requests_depth_at_each_cell(run, tmp_path, ending, dist):
    path = tmp_path / f"map.{ending}"
    assert run("map", *ASKED, "--dist", dist, "--scenario", "ssp245", "--no-intervals", "--output", path)[0] == 0
    with rasterio.open(path) as image:
        *found, at_sea = image.sample([place[::-1] for place in (*PLACES, SEA)])
        assert (image.crs.to_epsg(), image.count, at_sea[0]) == (4326, 2, image.nodata)
        np.testing.assert_allclose(image.xy(*image.index(*PLACES[0][::-1])), PLACES[0][::-1], atol=1e-6)
        provenance = json.loads(image.tags()["provenance" if ending == "tif" else "NC_GLOBAL#provenance"])
        assert ending == "nc" or image.descriptions == ("depth_mm_ssp245_10yr", "depth_mm_ssp245_100yr")
    singles = [idfcast.project(place, dist=dist, durations="47", return_periods="10,100") for place in PLACES]
    np.testing.assert_allclose(found, [one.scenarios["ssp245"].depth_mm[0] for one in singles], rtol=1e-6)
    assert [one["version"] for one in provenance["data"]] == [one.version for one in singles[0].provenance.data]


def test_the_dataset_has_whole_tables_and_no_hole_at_the_example():
    found = idfcast.national_map(bbox=(-81.4, 42.9, -81, 43.1), product="projection", intervals=False)
    table = idfcast.idf((43, -81.15), dist="regional")
    np.testing.assert_allclose(found["depth_mm"].sel(lat=43, lon=-81.15), table.depth_mm, rtol=1e-6)
    assert (found["depth_mm_ssp585"] > found["depth_mm"]).all()
    assert (found.attrs["Conventions"], found["depth_mm"].attrs["units"]) == ("CF-1.8", "mm")


def test_cells_with_no_result_are_counted(tmp_path):
    climate = candcs(models=2, rows=8, columns=8, scenarios=("ssp245",))
    for name in climate.data_vars:  # The runs of the northern half end too soon.
        climate[name].values[:, 110:, 4:] = np.nan
    refresh(
        str(tmp_path), ClimateRequest(sources=(str(saved(climate, tmp_path / "short.nc")),), name="short"), workers=1
    )
    asked = {"product": "projection", "climate": "short", "duration": "1h", "return_period": 10}
    found = idfcast.national_map(data=tmp_path, **asked)
    (blank,) = (one["message"] for one in json.loads(found.warnings) if one["code"] == "blank-cells")
    count, total = map(int, re.match(r"(\d+) of (\d+) cells, such as that at 4", blank).groups())
    assert 0 < total - count == found["depth_mm_ssp245"].count()
    del asked["climate"]
    other = idfcast.national_map(data=tmp_path, bbox=(-81.5, 42.8, -80.8, 43.3), scenario="ssp585", **asked)
    assert other["depth_mm_ssp585"].notnull().all()


@pytest.mark.parametrize("bbox", ["-114.5,50.96,-113.5,51.04", "-114.05,50.7,-113.95,51.2"])
def test_gdal_places_a_netcdf_one_cell_across(run, tmp_path, bbox):
    run("map", "--bbox", bbox, *ASKED[2:4], "--return-period", 10, "--output", path := tmp_path / "map.nc")
    single = idfcast.idf((51, -114), dist="regional", durations="47", return_periods=10)
    with rasterio.open(f"netcdf:{path}:depth_mm") as image:
        assert next(image.sample([(-114, 51)]))[0] == pytest.approx(single.depth_mm[0, 0])


@pytest.mark.parametrize(
    ("options", "cause"),
    [("--scenario ssp245", "no scenario"), ("--bbox 0,0,1,1", "No cell"), ("--duration 3d", "curves cover")],
)
def test_a_map_that_cannot_be_made_is_refused(refused, tmp_path, options, cause):
    assert cause in refused("map", *options.split(), "--output", tmp_path / "map.nc")
