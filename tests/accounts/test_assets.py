"""Batches of assets and maps through the API: as a request, and as a job in parts."""

import csv
import gzip
import io
import json
import zipfile
from urllib.parse import quote

import netCDF4
import openpyxl
import pytest
import rasterio
import requests

from tests.support.gateway import assert_conforms, call
from tests.support.london import MAXIMA

ASSETS = b"CULVERT_ID,lat,lon,station,duration_min\n"
ASSETS += b"007,55,-114,,47\n008,,,6144478,60\n009,43,81,,60\n010,45,-75,,5\n011,50,-97,,20"
POINT = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [-114, 51]}}
MAP = "/v1/jobs/map?bbox=-114.35,50.85,-113.95,51.15&duration=47&return_period=50"


def result(user, job):
    return requests.get(user("GET", f"/v1/jobs/{job['id']}").json["result_url"]).content


def test_a_small_batch_needs_no_account_and_equals_the_single_request():
    reply = call("/v1/batch?return_period=50&lang=fr", ASSETS)
    assert_conforms(reply, "/v1/batch", "post")
    single = call("/v1/point/idf?lat=55&lon=-114&dist=regional&durations=47&return_periods=50").json
    first, station, bad, *_ = reply.json["features"]
    assert (first["properties"]["CULVERT_ID"], first["properties"]["upper_mm"]) == (
        "007",
        pytest.approx(single["upper_mm"][0][0], abs=6e-4),
    )
    assert (station["geometry"]["coordinates"][0], "négatives" in bad["properties"]["error"]) == (
        pytest.approx(-81.15),
        True,
    )
    assert single["provenance"]["data"][0]["version"] in reply.headers["Idfcast-Data-Versions"]


def test_a_larger_one_is_sent_to_the_jobs():
    problem = call("/v1/batch?product=risk&duration=60", b"lat,lon\n" + b"51,-114\n" * 251).json
    assert (problem["code"], "POST /v1/jobs/assets" in problem["detail"]) == ("needs-job", True)


def test_a_jobs_parts_survive_double_delivery_and_join_to_the_requests_result(user, deployed, monkeypatch):
    monkeypatch.setattr("idfcast.jobs.records.PART_ASSETS", 2)
    job = user("POST", "/v1/jobs/assets?product=risk&format=csv&downloads=true", ASSETS).json
    deployed.deliver(times=2)
    assert [user("GET", f"/v1/jobs/{job['id']}").json[key] for key in ("status", "finished", "total")] == [
        "running",
        2,
        5,
    ]
    deployed.drain()
    archive = zipfile.ZipFile(io.BytesIO(result(user, job)))
    assert archive.read("assets.csv").decode() == call("/v1/batch?product=risk&format=csv", ASSETS).text
    workbook = requests.get(user("GET", f"/v1/jobs/{job['id']}").json["downloads"]["xlsx"]).content
    header, first, *_ = openpyxl.load_workbook(io.BytesIO(workbook))["Assets"].values
    row = next(csv.DictReader(archive.read("assets.csv").decode("utf-8-sig").splitlines()))
    assert (first[0], first[header.index("life_chance_ssp245")]) == ("007", float(row["life_chance_ssp245"]))
    facts = json.loads(archive.read("assets.provenance.json"))
    (screening,) = (one["message"] for one in facts["warnings"] if one["code"] == "screening-estimate")
    assert (facts["failed"], screening.endswith("downscaled models of the place.")) == (1, True)


def test_a_batch_with_a_saved_station_comes_again_from_its_versions_until_that_is_edited(user, deployed):
    maxima = call("/v1/stations/6144478").json["maxima"]
    saved = user("POST", "/v1/me/stations", {"name": "Roof", "lat": 43, "lon": -81, "maxima": maxima})
    body = f"lat,lon,station\n51,-114,\n,,6144478\n,,{saved.json['id']}".encode()

    def run(versions=""):
        job = user("POST", f"/v1/jobs/assets?duration=60&return_period=10&data_versions={versions}", body).json
        deployed.drain()
        return json.loads(result(user, job))

    first = run()
    versions = quote(",".join(one["version"] for one in first["provenance"]["data"]))
    assert (first["failed"], "revision" in versions, run(versions)["features"]) == (0, True, first["features"])
    user("PUT", f"/v1/me/stations/{saved.json['id']}/maxima", MAXIMA.read_bytes(), saved.headers["ETag"])
    assert [one["properties"]["error"].partition(":")[0] for one in run(versions)["features"]] == [
        "",
        "",
        "version-gone",
    ]


def test_a_jobs_warning_names_the_apis_own_parameter(user, deployed):
    job = user("POST", "/v1/jobs/assets?product=risk&duration=60&depth=150", b"lat,lon\n51,-114").json
    deployed.drain()
    assert any("compare with `dist=linked`" in one["message"] for one in json.loads(result(user, job))["warnings"])


@pytest.mark.parametrize("route", ["batch", "assets"])
@pytest.mark.parametrize(
    "options", ["climate=regional-warming&method=eqm", "method=boosted", "baseline=1800-1830", "climate=candcs-u6"]
)
def test_an_option_that_no_place_can_have_is_refused_at_once(user, deployed, route, options):
    places = b"lat,lon\n" + b"0,0\n" * 40 + b"51,-114"
    assert user("POST", f"/v1/jobs/{route}?product=projection&{options}", places).status in (400, 404)
    assert deployed.deliver() is False


@pytest.mark.parametrize(
    "body",
    [
        b"OBJECTID,CULVERT_ID,name,lat,lon\n1,007,x,51,-114",
        b"lat,lon,Structure\n51,-114,007",
        {"places": [{"CULVERT_ID": "007", "lat": 51, "lon": -114}]},
        {"type": "FeatureCollection", "features": [POINT | {"properties": {"road": "2A", "CULVERT_ID": "007"}}]},
        {"type": "FeatureCollection", "features": [POINT | {"id": "007", "properties": {}}]},
    ],
)
def test_the_long_batch_keeps_ids_under_any_heading(user, deployed, body):
    job = user("POST", "/v1/jobs/batch?format=csv&return_periods=2", body).json
    deployed.drain()
    rows = list(csv.DictReader(gzip.decompress(result(user, job)).decode().splitlines()))
    assert {row["id"] for row in rows} == {"007"}
    single = call("/v1/point/idf?lat=51&lon=-114&return_periods=2").json
    assert float(rows[0]["depth_mm"]) == pytest.approx(single["depth_mm"][0][0], abs=0.006)


@pytest.mark.parametrize("options", ["product=risk", "format=geojson"])
def test_the_long_batch_names_the_route_for_what_it_cannot_give(user, options):
    assert "POST /v1/jobs/assets" in user("POST", f"/v1/jobs/batch?{options}", ASSETS).json["detail"]


def test_a_maps_parts_join_to_the_single_requests_depths_in_every_format(user, deployed, monkeypatch):
    monkeypatch.setattr("idfcast.jobs.records.PART_CELLS", 4)
    asked = f"{MAP}&product=projection&scenario=ssp245&reuse=true&downloads=true&lang=fr"
    job = user("POST", asked).json
    deployed.deliver(times=2)
    deployed.drain()
    done, found = user("POST", asked).json, json.loads(result(user, job))
    assert (done["id"], done["status"], done["finished"], len(found["lat"])) == (job["id"], "done", 9, 9)
    assert found["warnings"][0]["message"].startswith("9 mailles sur 9")
    single = call("/v1/point/projection?lat=51.1&lon=-114&dist=regional&durations=47&return_periods=50").json
    expected = [single["scenarios"]["ssp245"][name][0][0] for name in ("depth_mm", "upper_mm")]
    cell = list(zip(found["lat"], found["lon"], strict=True)).index((51.1, -114))
    layers = {one["name"]: one["values"][cell] for one in found["layers"]}
    assert [layers["depth_mm_ssp245"], layers["upper_mm_ssp245"]] == pytest.approx(expected, abs=6e-4)
    files = {name: requests.get(url).content for name, url in done["downloads"].items()}
    with rasterio.open(io.BytesIO(files["geotiff"])) as image:
        assert image.descriptions == tuple(layers)
        assert next(image.sample([(-114, 51.1)])) == pytest.approx(list(layers.values()), abs=6e-4)
        assert json.loads(image.tags()["warnings"]) == found["warnings"]
    with netCDF4.Dataset("map.nc", memory=files["netcdf"]) as dataset:
        assert dataset["depth_mm_ssp245"][0, 0, 2, 2] == pytest.approx(expected[0])
        assert json.loads(dataset.provenance) == found["provenance"]


@pytest.mark.parametrize(
    ("target", "status", "cause"),
    [
        ("/v1/jobs/map", 413, "the limit is 10,000,000"),
        (f"{MAP}&scenario=ssp245", 400, "no scenario"),
        (f"{MAP}&product=projection&period=2200-2230", 400, "2200"),
        (f"{MAP}&format=csv", 400, "geotiff"),
    ],
)
def test_a_map_that_cannot_be_made_is_refused_at_once(user, deployed, target, status, cause):
    reply = user("POST", target)
    assert (reply.status, cause in reply.json["detail"], deployed.deliver()) == (status, True, False)
