"""A design package, from the place to a reviewer's check years later."""

import hashlib
import io
import json
import zipfile
from datetime import date
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import idfcast
from idfcast.values.period import dated
from idfcast.writers.model_files import zipped
from tests.released.releases import RELEASES
from tests.support import bylaw
from tests.support.gateway import assert_conforms, call
from tests.support.london import MAXIMA

pytestmark = pytest.mark.slow

GUELPH = "43.55,-80.25"
SMALL = '[curve]\nreturn_periods = [100]\n[[futures]]\nuplift = 20\n[[storms]]\nduration = "1h"\nstep = 10\n'
STORM = "storms/otthymo/100yr_1h_chicago_uplift20.stm"


def files_of(package):
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def resealed(files, **changes):
    """As someone would who also mends the checksums."""
    sums = {name: hashlib.sha256(one).hexdigest() for name, one in files.items() if name != "contents.json"}
    return zipped(
        {**files, "contents.json": json.dumps(json.loads(files["contents.json"]) | {"files": sums} | changes)}
    )


def problems(package):
    return {one.file: one.problem for one in idfcast.verify(package).differences}


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return files_of(
        idfcast.export(idfcast.design("6144478", study=SMALL, data=tmp_path_factory.mktemp("empty")), "zip")
    )


def test_the_usual_package_has_each_storm_in_each_format_and_verifies(run, tmp_path):
    path = tmp_path / "package.zip"
    assert run("design", GUELPH, "--project", "Maple <b>", "--output", path)[0] == 0
    files, year = files_of(path.read_bytes()), idfcast.design(GUELPH, study=SMALL).provenance.options["year"]
    names = [
        f"{years}yr_{shape}{future}"
        for years in bylaw.PERIODS
        for shape in ("3h_chicago", "24h_scs-ii")
        for future in ("", "_ssp245_2071-2100")
    ]
    for name in names:
        assert {f"storms/otthymo/{name}.stm", f"storms/hec-hms/{name}.csv"} <= files.keys()
        assert name.encode() in files["storms/swmm/storms_metric.inp"]
    alone = idfcast.storm(GUELPH, dist="regional", year=year, scenario="ssp245", period="2071-2100")
    assert files[f"storms/otthymo/{alone.name}.stm"].split()[-37:] == idfcast.export(alone, "otthymo").split()[-37:]
    depths = openpyxl.load_workbook(io.BytesIO(files["workbook.xlsx"]))["Depth (mm)"]
    assert depths["H6"].value == round(idfcast.idf(GUELPH, dist="regional", year=year).depth_mm[4, -1], 3)
    assert b"Maple &lt;b&gt;" in files["report.html"]
    assert "Verified: all" in run("verify", path)[1]


def test_the_api_makes_and_verifies_a_package_in_french():
    target = "/v1/point/design?lat=43.55&lon=-80.25&lang=fr"
    assert_conforms(call(target), "/v1/point/design", "get")
    package = call(f"{target}&format=zip").content
    assert "pluies de projet" in files_of(package)["report.html"].decode()
    assert_conforms(reply := call("/v1/verify", package), "/v1/verify", "post")
    assert (reply.json["verified"], idfcast.verify(package).verified) == (True, True)


def test_a_study_sets_the_curve_the_futures_and_the_storms(tmp_path):
    (tmp_path / "bylaw.csv").write_text(bylaw.TEXT)
    (tmp_path / "aes.csv").write_text("minutes,%\n0,0\n20,35\n40,85\n60,100\n")
    (study := tmp_path / "guelph.toml").write_text(
        'project = "Maple"\n[curve]\nfile = "bylaw.csv"\nreturn_periods = [5, 100]\n'
        '[[futures]]\nuplift = 15\n[[futures]]\nscenario = "ssp585"\nperiod = "2051-2080"\n'
        '[[storms]]\nshape = "chicago"\nduration = "4h"\nstep = 10\n[[storms]]\nshape = "hazel"\n'
        '[[storms]]\ndepth = 25\nduration = "4h"\nreturn_period = 2\n'
        '[[storms]]\nfile = "aes.csv"\nreturn_periods = [5]\n',
        "utf-8-sig",
    )
    design = idfcast.design(GUELPH, study=study)
    totals = {one.name: one.total_mm for one in design.storms}
    assert len(totals) == 6 + 1 + 1 + 3
    assert totals["100yr_4h_chicago_uplift15"] == pytest.approx(1.15 * 4 * bylaw.intensity_mm_h([240])[0, -1])
    assert (totals["212mm_12h_hazel"], totals["25mm_4h_chicago"], design.project) == (212, 25, "Maple")
    assert [list(one.scenarios) for one in design.assessments] == [["uplift15"], ["ssp585"]]
    package = idfcast.export(design, "zip")
    for path in tmp_path.glob("*.*"):
        path.unlink()
    assert idfcast.verify(package).verified
    assert files_of(package)["inputs/study.toml"].startswith(b'project = "Maple"')


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        ("project = Maple", "not valid TOML"),
        ("[[storms]]\nshap = 'chicago'", '"shap" is not known there'),
        ("[[futures]]\nuplift = '20%'", "uplift cannot be"),
        ("[[futures]]\nscenario = 'rcp85'", "no usable run of rcp85"),
        ("[[futures]]\nmethod = 'gp'", "cannot hold gp"),
        ("[curve]\ndist = 'gev'", "a package needs"),
        ("storms = 3", "takes tables"),
        ("[[storms]]\nduration = [60, 120, 180, 240]\n" * 5, "at most 200 storms"),
    ],
)
def test_a_bad_study_is_refused_with_its_cause(refused, tmp_path, study, cause):
    (path := tmp_path / "study.toml").write_text(study)
    assert cause in refused("design", GUELPH, "--study", path)


def test_a_study_that_is_sent_cannot_name_a_file():
    reply = call(f"/v1/stations/6144478/design?study=[curve]%0Afile='{MAXIMA}'")
    assert (reply.status, "cannot name a file" in reply.json["detail"]) == (422, True)


def test_a_package_from_loaded_data_verifies_on_an_empty_store_years_later(tmp_path, monkeypatch):
    store = RELEASES[0].unpack(tmp_path) / "store"
    designs = [idfcast.design(one, data=store, return_periods=[100]) for one in ("43,-81.2", "S0")]
    assert [one.futures[0].provenance.method for one in designs] == ["eqm", "eqm"]
    future = idfcast.project("43,-81.2", data=store, dist="regional", period="2071-2100", return_periods=100)
    ((name, table),) = designs[0].futures[0].scenarios.items()
    np.testing.assert_allclose(table.depth_mm, future.scenarios[name].depth_mm)
    packages = [
        idfcast.export(one, "zip") for one in (*designs, idfcast.design(MAXIMA, at=GUELPH, return_periods=[100]))
    ]
    for module, function in (("best_estimate", "national_model"), ("datasets", "regional_warming")):
        monkeypatch.setattr(f"idfcast.inputs.{module}.{function}", None)
    with dated(date(2045, 1, 1)):
        assert [problems(one) for one in packages] == [{}] * 3


def test_a_package_of_format_1_still_verifies():
    """It was made by `idfcast design 6144478 --study` with SMALL, on an empty store."""
    assert idfcast.verify(Path(__file__).with_name("package-1.zip")).verified


def test_each_changed_file_is_named(small, run, tmp_path):
    files = {name: one for name, one in small.items() if name != "workbook.xlsx"}
    files |= {STORM: small[STORM].replace(b"\n6\r", b"\n7\r").replace(b"\n6\n", b"\n7\n"), "notes.txt": b""}
    files["inputs/study.toml"] += b"# Later."
    expected = {"workbook.xlsx": "missing", STORM: "differs", "notes.txt": "added", "inputs/study.toml": "altered"}
    assert problems(zipped(files)) == expected
    (path := tmp_path / "package.zip").write_bytes(zipped(files))
    status, output, _ = run("verify", path)
    assert (status, all(name in output for name in expected)) == (1, True)
    status, output, _ = run("verify", path, "--format", "csv")
    assert (status, dict(line.split(",") for line in output.splitlines())) == (1, {"file": "problem"} | expected)


@pytest.mark.parametrize("build", [{}, {"build": "another"}], ids=["this build", "another"])
@pytest.mark.parametrize("name", ["report.html", "results.json", "storms/swmm/storms.dat", "workbook.xlsx"])
def test_a_changed_number_is_found_even_with_mended_checksums(small, name, build):
    assert problems(resealed(small, **build)) == {}
    depth_mm = json.loads(small["results.json"])["historical"]["depth_mm"][4][0]
    if name.endswith("xlsx"):
        inner = files_of(small[name])
        changed = zipped(
            {path: one.replace(f">{depth_mm:.3f}".rstrip("0").encode(), b">50.0") for path, one in inner.items()}
        )
    else:
        old = {"html": f"<td>{depth_mm:.1f}<", "json": repr(depth_mm)}.get(name.rpartition(".")[2])
        last = small[name].split()[-1]
        changed = (
            small[name].replace(old.encode(), old.replace("6", "5", 1).encode())
            if old
            else small[name].replace(last, b"1.5")
        )
    assert problems(resealed(small | {name: changed}, **build)) == {name: "differs"}


def test_changed_inputs_no_longer_give_the_files(small):
    assert b"61.1" in (inputs := small["inputs/inputs.json"].replace(b"51.1", b"61.1"))
    assert {"report.html", STORM} <= problems(resealed(small | {"inputs/inputs.json": inputs})).keys()


def test_a_package_zipped_again_within_a_folder_verifies(small):
    assert problems(zipped({f"Maple/{name}": one for name, one in small.items()} | {"__MACOSX/._x": b""})) == {}


def test_what_is_no_package_or_too_large_is_refused(small, refused, tmp_path):
    def inputs(old, new):
        assert old in small["inputs/inputs.json"]
        return zipped(small | {"inputs/inputs.json": small["inputs/inputs.json"].replace(old, new)})

    for content, cause in (
        (b"year,1 h", "not a zip file"),
        (zipped({"a.txt": b""}), "no contents.json"),
        (zipped(small | {"zeros": bytes(51_000_000)}), "50 MB"),
        (zipped({str(at): b"" for at in range(1001)}), "1,000 files"),
        (zipped(small | {"inputs/regional.bin": small["inputs/regional.bin"][:999]}), "damaged"),
        (inputs(b'"format":1', b'"format":2'), "Upgrade idfcast"),
        (inputs(b'"uplift":20', b'"climate":"http://127.0.0.1:9/a.nc"'), "damaged"),
        (inputs(b'"duration":"1h"', b'"duration":"9999h"'), "damaged"),
    ):
        (path := tmp_path / "package.zip").write_bytes(content)
        assert cause in refused("verify", path)


@settings(max_examples=25)
@given(st.data())
def test_any_value_of_the_inputs_may_be_wrong_and_gives_no_traceback(small, data):
    holder = document = json.loads(small["inputs/inputs.json"])
    while True:
        key = data.draw(st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder))))
        if not (isinstance(holder[key], dict | list) and holder[key]):
            break
        holder = holder[key]
    holder[key] = data.draw(st.sampled_from([None, -1, 1e300, "", "x", [], {}, True]))
    try:
        found = problems(zipped(small | {"inputs/inputs.json": json.dumps(document).encode()}))
    except idfcast.InputError as error:
        found = {"inputs/inputs.json": error.code}
    assert "inputs/inputs.json" in found
