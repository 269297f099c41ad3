"""Each function at work under awslambdaric: its answers, the settings that it reads and the calls that it makes."""

import base64
import gzip
import io
import json
import re
import zipfile

import netCDF4
import pytest
import rasterio

from infra.template import ROOT
from tests.infra.support.deployment import deployment
from tests.infra.support.permissions import Permission, granted, made_by_lambda, refused
from tests.infra.support.tour import Tour
from tests.support.london import assert_matches_example

pytest.importorskip("awslambdaric", reason="Lambda's runtime needs Linux")

FUNCTIONS = sorted(path.parent.name.title() for path in ROOT.glob("functions/*/handler.py"))


@pytest.fixture(scope="module")
def tour(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("tour")
    tiles = {f"{layer}Tiles": "https://tiles.invalid/{z}/{x}/{y}.png" for layer in ("Street", "Satellite")}
    with deployment(scratch, **tiles, StreetCredit="Someone", SatelliteCredit="Someone") as deployed:
        return Tour(deployed, scratch).take()


def body(answer):
    return base64.b64decode(answer["body"]) if answer["isBase64Encoded"] else answer["body"]


def calls_and_permissions(tour, function):
    calls = tour.deployment.recorder.calls.get(function, set()) | made_by_lambda(tour.stack, function)
    return calls, granted(tour.stack, tour.stack[function]["Role"])


def test_each_sample_event_is_answered(tour):
    answers = tour.answers
    assert {name.partition("-")[0].title() for name in answers} == set(tour.functions) == set(FUNCTIONS)
    assert {answer["statusCode"] for name, answer in answers.items() if name.startswith(("api", "site"))} == {200}
    assert_matches_example(json.loads(body(answers["api-station-projection"])))
    assert b"<title>idfcast" in body(answers["site-page"])
    assert answers["jobs-part"] == {"batchItemFailures": []}
    assert [answers["refresh-plan"][key] for key in ("tasks", "reads_at_once", "tiles_at_once")] == [1, 1, 1]


def test_the_page_is_told_of_the_stacks_sign_in_and_may_reach_it(tour):
    answer = tour.answers["site-settings"]
    sign_in = json.loads(body(answer))["sign_in"]
    assert (sign_in["client"], sign_in["open"]) == (tour.stack.ref("UsersClient"), False)
    files = f"https://s3.us-east-1.amazonaws.com/{tour.stack.ref('UserFiles')}/"
    (policy,) = answer["multiValueHeaders"]["Content-Security-Policy"]
    assert f"connect-src 'self' https://cognito-idp.us-east-1.amazonaws.com/ {files};" in policy


def test_every_route_is_answered(tour):
    assert {request: status for request, status in tour.statuses.items() if status != 200} == {}
    assert tour.missed() == []


def test_each_refresh_publishes_and_each_job_gives_its_result(tour):
    assert [report["status"] for report in tour.reports.values()] == ["published"] * 3
    batch = [json.loads(line) for line in gzip.decompress(tour.results["batch"]).splitlines()]
    assert [line["error"] for line in batch[1:]] == [None, None]
    assert list(batch[2]["result"]["scenarios"]) == ["ssp245"]
    assert len(tour.results["lost"]) == 1
    assert json.loads(tour.results["assets"])["features"][0]["geometry"]["coordinates"] == [-114, 51]
    with rasterio.open(io.BytesIO(tour.results["geotiff"])) as image:
        depth_mm = netCDF4.Dataset("map.nc", memory=tour.results["netcdf"])["depth_mm"][0, 0]
        assert image.read(1)[::-1].tolist() == depth_mm.tolist()
    assert json.loads(tour.results["record"])["durations_min"][0] == 5
    assert len(json.loads(tour.results["slow"])["gp_equations"]) == 9
    assert json.loads(tour.results["simulation"])["realizations"] == 2
    export = zipfile.ZipFile(io.BytesIO(tour.results["export"]))
    (notes,) = (name for name in export.namelist() if name.endswith("notes.txt"))
    assert export.read(notes) == tour.results["attachment"] == b"notes"


def test_only_the_uploads_that_come_after_their_account_was_deleted_are_removed(tour):
    assert tour.results["attachment"] == b"notes"
    assert (tour.results["late"], tour.results["left"]) == (2, [])


@pytest.mark.parametrize("function", ["Api", "Site"])
def test_a_function_logs_the_bytes_that_the_cap_on_data_out_adds_up(tour, function):
    (counted,) = tour.stack["BytesSent"]["MetricTransformations"]
    assert tour.stack["BytesSent"]["LogGroupName"] == tour.stack[function]["LoggingConfig"]["LogGroup"]
    lines = [json.loads(line) for line in tour.functions[function].log(10**9).splitlines() if line.startswith('{"')]
    logged = [line.get(counted["MetricValue"].removeprefix("$."), -9) for line in lines]
    sent = len(body(tour.answers["api-station-projection" if function == "Api" else "site-page"]))
    assert any(abs(count - sent) <= 2 for count in logged)  # Base64 is padded.


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_function_is_given_the_settings_that_it_reads_and_no_others(tour, function):
    given = {name for name in tour.stack.settings(function) if name.startswith("IDFCAST_")}
    read = tour.functions[function].settings_read
    assert read - given == set()
    assert given - read == set()


def test_no_setting_hides_in_code_that_the_tour_missed(tour):
    sources = (
        path.read_text() for path in ROOT.glob("core/idfcast/**/*.py") if path.parent.name not in ("cli", "local")
    )
    named = {name for source in sources for name in re.findall(r'"(IDFCAST_[A-Z0-9_]+)"', source)}
    assert named
    assert named - {name for function in FUNCTIONS for name in tour.stack.settings(function)} == set()


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_functions_role_allows_every_call_that_it_makes(tour, function):
    assert refused(*calls_and_permissions(tour, function)) == set()


@pytest.mark.parametrize("function", FUNCTIONS)
def test_without_any_one_permission_some_call_is_refused(tour, function):
    calls, permissions = calls_and_permissions(tour, function)
    assert [one for one in sorted(permissions) if not refused(calls, permissions - {one})] == []
    assert [one for one in permissions if "*" in one.action or tour.stack.stack not in one.resource] == []


def test_the_state_machine_may_call_the_function_and_read_its_lists_of_tasks(tour):
    machine = tour.stack["RefreshSteps"]
    invoke = Permission("lambda:InvokeFunction", machine["DefinitionSubstitutions"]["Function"])
    assert tour.read_by_steps
    assert refused({invoke, *tour.read_by_steps}, granted(tour.stack, machine["RoleArn"])) == set()
