import csv
import io
import json
import shutil
import zipfile

import numpy as np
import pytest

import idfcast
from idfcast.sources import station_files
from tests.support.gateway import call
from tests.support.servers import cut_short


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def release(paths):
    """ECCC's layout, with every station in the wrong province's zip."""
    stations = {path.name: path.read_bytes() for path in paths} | {"a.pdf": b"%PDF", "a.png": b"\x89PNG"}
    folder = "idf_v3/IDF_Files_Fichiers"
    return zipped({f"{folder}/YT.zip": zipped(stations), f"{folder}/IDF_Additional_x.zip": zipped({"notes.txt": "no"})})


@pytest.fixture
def some(eccc_files):
    return [path for path in eccc_files if path.parent.name == "BC"][:20]


@pytest.fixture
def eccc(web, some, monkeypatch):
    monkeypatch.setenv("IDFCAST_SOURCE_ECCC", f"{web.url}/")
    (web.root / "idf_v-3.30_2022_10_31.zip").write_bytes(release(some[:3]))
    (web.root / "idf_v3-40_2025-2-28.zip").write_bytes(release(some[:4]))
    (web.root / "idf_v3-40_2025-12-5.zip").write_bytes(release(some))
    return web


def found(query):
    return [feature["id"] for feature in call(f"/v1/stations?{query}").json["features"]]


def test_all_592_and_39_stations_load_and_can_be_found(refresh, shared, london_eccc):
    report = refresh("stations", "--from", shared / "eccc-idf/v3.30", "--from", shared / "eccc-idf/north-and-pei.csv")
    assert (len(report["added"]), report["warnings"]) == (631, [])
    assert len(found("")) == 631
    assert "702S006" in found("q=Montréal trudeau")
    assert found("q=702s006") == ["702S006"]
    assert found("near=43.03,-81.15")[0] == "6144478"
    assert "2201900" in found("bbox=-110,62,-109,63")
    np.testing.assert_array_equal(idfcast.idf("6144478").depth_mm, idfcast.idf(london_eccc).depth_mm)
    with (shared / "eccc-idf/north-and-pei.csv").open() as file:
        rows = [row[6:] for row in csv.reader(file) if row[0] == "2201900" and any(row[7:])]
    maxima = call("/v1/stations/2201900").json["maxima"]
    assert [[year, *row] for year, row in zip(maxima["years"], maxima["depth_mm"], strict=True)] == [
        [float(cell) if cell else None for cell in row] for row in rows
    ]


def test_of_several_releases_in_a_folder_the_latest_record_counts(refresh, shared):
    report = refresh("stations", "--from", shared / "eccc-idf")
    assert [warning["code"] for warning in report["warnings"]] == ["repeated-station"]
    newest = next((shared / "eccc-idf/v3.40").glob("*702S006*"))
    np.testing.assert_array_equal(idfcast.idf("702S006").depth_mm, idfcast.idf(newest).depth_mm)


def test_the_newest_release_is_found_and_an_unchanged_one_costs_one_request(refresh, eccc):
    report = refresh("stations")
    assert (len(report["added"]), report["warnings"]) == (20, [])
    assert call("/v1/stations/1012055").json["province"] == "BC"
    eccc.reset()
    assert (refresh("stations")["status"], len(eccc.requests)) == ("unchanged", 1)


def test_changes_and_unreadable_files_are_reported(refresh, some, tmp_path):
    (folder := tmp_path / "in").mkdir()
    copies = [folder / path.name for path in some]
    for path in some[:-1]:
        shutil.copy(path, folder)
    refresh("stations", "--from", folder)
    shutil.copy(some[-1], folder)
    copies[0].write_bytes(some[0].read_bytes().replace(b"LAKE COWICHAN", b"LAKE RENAMED "))
    copies[1].write_bytes(some[1].read_bytes()[:2500])
    report = refresh("stations", "--from", folder)
    assert [len(report[key]) for key in ("added", "changed", "removed")] == [1, 1, 1]
    assert report["changed"] == ["1012055 LAKE RENAMED"]
    assert f"{some[1].name} breaks off" in report["warnings"][0]["message"]


def test_a_release_that_loses_many_stations_needs_force(refresh, refused, eccc, some):
    refresh("stations")
    (eccc.root / "idf_v3-50_2027-1-1.zip").write_bytes(release(some[:17]))
    assert "3 of the 20 live stations would be lost" in refused("refresh", "stations")
    assert len(found("")) == 20
    eccc.reset()
    assert len(refresh("stations", "--force")["removed"]) == 3
    assert not any(path.endswith(".zip") for _, path, _ in eccc.requests)


def test_a_truncated_download_publishes_nothing_and_is_retried(run, refresh, eccc):
    faults = [cut_short(eccc.application)] * 4
    eccc.intercept = lambda environ: faults.pop() if faults and environ["PATH_INFO"].endswith(".zip") else None
    status, _, errors = run("refresh", "stations")
    assert (status, "broke off" in errors, found("")) == (1, True, ["6144478"])
    assert (len(refresh("stations")["added"]), faults) == (20, [])


def test_a_damaged_province_stops_the_release(refused, some, tmp_path):
    (path := tmp_path / "release.zip").write_bytes(zipped({"BC.zip": release(some), "PE.zip": release(some)[:900]}))
    assert "release.zip/PE.zip is not a whole zip" in refused("refresh", "stations", "--from", path)


def test_a_zip_past_the_limits_is_refused(refused, some, tmp_path, monkeypatch):
    (path := tmp_path / "deep.zip").write_bytes(zipped({"a.zip": zipped({"b.zip": release(some[:1])})}))
    assert "nested over 3 deep" in refused("refresh", "stations", "--from", path)
    monkeypatch.setattr(station_files, "MAX_UNZIPPED_BYTES", 1000)
    path.write_bytes(zipped({"zeros.txt": bytes(2000)}))
    assert "which is the limit" in refused("refresh", "stations", "--from", path)


def test_a_rollback_holds_until_the_source_changes(run, refresh, eccc, some):
    first = refresh("stations")["version"]
    (eccc.root / "idf_v3-50_2027-1-1.zip").write_bytes(release(some[:19]))
    second = refresh("stations")["version"]
    assert run("rollback", "stations")[1] == f"stations is now version {first}.\n"
    assert (refresh("stations")["status"], len(found(""))) == ("held", 20)
    listed = json.loads(run("versions", "--format", "json")[1])["versions"]
    assert [(row["version"], row["status"]) for row in listed] == [(first, "live"), (second, "withdrawn")]
    (eccc.root / "idf_v3-51_2027-2-1.zip").write_bytes(release(some[1:]))
    assert refresh("stations")["status"] == "published"


@pytest.mark.parametrize(
    ("source", "cause"),
    [("absent.zip", "There is no file"), ("ftp://127.0.0.1/a.zip", "must be a path"), ("{web}/a.zip", "answered 404")],
)
def test_a_bad_address_is_named(refused, web, source, cause):
    assert cause in refused("refresh", "stations", "--from", source.format(web=web.url))
