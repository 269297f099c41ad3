import io
import json
import time
import zipfile
from urllib.parse import parse_qs, urlsplit

import pytest
import requests

import idfcast
from idfcast.accounts import stations
from tests.support.gateway import call
from tests.support.london import MAXIMA

PLACE = {"name": "=Pottersburg <b>", "lat": 43.03, "lon": -81.15}


@pytest.fixture
def station(user):
    path = f"/v1/me/stations/{user('POST', '/v1/me/stations', PLACE).json['id']}"
    assert user("GET", f"{path.replace('/me', '')}/idf").json["code"] == "no-data"
    assert user("PUT", f"{path}/maxima", MAXIMA.read_bytes(), '"1"').headers["ETag"] == '"2"'
    return path


def test_a_saved_station_gives_its_files_curves(user, station):
    reply = user("GET", f"{station.replace('/me', '')}/projection")
    expected = idfcast.project(MAXIMA, at=(43.03, -81.15)).scenarios["rcp85"].depth_mm
    assert reply.json["scenarios"]["rcp85"]["depth_mm"] == expected.tolist()
    assert (reply.json["historical"]["station"]["name"], reply.headers["Cache-Control"]) == (
        PLACE["name"],
        "private, no-store",
    )


def test_a_station_can_be_sent_back_as_it_was_read(user, station):
    read = user("GET", station).json
    assert user("PUT", station, read | {"name": "New"}, read["etag"]).json == read | {"name": "New", "etag": '"3"'}


def test_an_edit_must_name_the_latest_revision(user, station):
    statuses = [user("PUT", station, PLACE | {"name": "New"}, etag).status for etag in (None, "*", '"1"', '"2"', '"2"')]
    assert statuses == [428, 428, 412, 200, 412]
    assert (user("DELETE", station, None, '"2"').status, user("GET", station).json["record_years"]) == (412, 57)


@pytest.mark.parametrize("meanwhile", ["edit", "revocation"])
def test_a_change_between_an_edits_read_and_its_write_stops_it(user, new_user, station, monkeypatch, meanwhile):
    editor = new_user()
    share = user("POST", f"{station}/shares", {"email": editor.email, "role": "editor"}).json["id"]
    save = stations._save

    def interrupted(*arguments):
        monkeypatch.setattr(stations, "_save", save)
        user("PUT", station, PLACE, '"2"') if meanwhile == "edit" else user("DELETE", f"{station}/shares/{share}")
        return save(*arguments)

    monkeypatch.setattr(stations, "_save", interrupted)
    assert editor("PUT", station, PLACE | {"name": "Lost"}, '"2"').status == 412
    assert user("GET", station).json["name"] == PLACE["name"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"lon": 81.15}, "Did you mean"),
        ({"name": " "}, "name"),
        ({"owner": "x"}, "owner"),
        ({"lat": "43"}, "lat"),
        ({"name": "a\nb"}, "name"),
        ({"maxima": {"years": [1, 2], "durations_min": [5], "depth_mm": [[1]]}}, "one row for each"),
    ],
)
def test_a_bad_station_is_refused(user, changes, cause):
    assert cause in user("POST", "/v1/me/stations", PLACE | changes).json["detail"]


def test_limits_are_kept(user, station, monkeypatch):
    monkeypatch.setattr(stations, "MAX_STATIONS", 1)
    huge = {"years": list(range(3000)), "durations_min": list(range(1, 21)), "depth_mm": [[12.345] * 20] * 3000}
    replies = [
        user("POST", "/v1/me/stations", PLACE),
        user("PUT", station, PLACE | {"maxima": huge}, '"2"'),
        user("POST", f"{station}/attachments", {"name": "a", "size": 50_000_001}),
        user("POST", "/v1/jobs/record", {"name": "a", "size": 500_000_001}),
        user("POST", "/v1/jobs/batch", b"lat,lon\n" + b"43,-81\n" * 10_001),
    ]
    assert [reply.status for reply in replies] == [413] * 5


def test_an_attachment_goes_up_and_comes_down_as_a_download(user, station):
    created = user("POST", f"{station}/attachments", {"name": 'Lévis "a".html', "size": 4}).json
    path = f"{station}/attachments/{created['id']}"
    assert "content-length" in parse_qs(urlsplit(created["url"]).query)["X-Amz-SignedHeaders"][0]
    assert user("GET", path).json["url"] is None
    requests.put(created["url"], b"<b>a").raise_for_status()
    download = requests.get(user("GET", path).json["url"])
    assert download.content == b"<b>a"
    assert download.headers["Content-Disposition"] == "attachment; filename*=UTF-8''L%C3%A9vis%20%22a%22.html"


def test_a_key_is_stored_as_a_hash_and_throttled_alone(user, deployed, monkeypatch):
    slow, other = (user("POST", "/v1/me/keys", {"name": "Key", "requests_per_minute": 2}).json["key"] for _ in range(2))
    assert slow[-64:] not in str(deployed.rows()) + user("GET", "/v1/me/keys").text
    now = [time.time() // 60 * 60 + 45]
    monkeypatch.setattr("idfcast.accounts.keys.time", type("Clock", (), {"time": lambda: now[0]}))
    replies = [call("/v1/stations/6144478/idf", headers={"X-Api-Key": key}) for key in (slow, slow, slow, other)]
    assert ([reply.status for reply in replies], replies[2].headers["Retry-After"]) == ([200, 200, 429, 200], "15")
    now[0] += 15
    assert call("/v1/me", headers={"Authorization": f"Bearer {slow}"}).json["id"] == user.id


def test_everything_is_exported_and_then_deleted_but_not_what_others_own(user, new_user, station, deployed):
    friend = new_user()
    theirs = f"/v1/me/stations/{friend('POST', '/v1/me/stations', PLACE).json['id']}"
    untouched = [row for row in deployed.rows() if friend.id in str(row)]
    friend("POST", f"{theirs}/shares", {"email": user.email, "role": "editor"})
    user("POST", f"{station}/shares", {"email": friend.email, "role": "viewer"})
    user("POST", "/v1/me/places", PLACE)
    user("POST", "/v1/me/keys", {"name": "Key"})
    requests.put(user("POST", f"{station}/attachments", {"name": "../a.txt", "size": 2}).json["url"], b"hi")

    job = user("POST", "/v1/jobs/export").json["id"]
    deployed.drain()
    archive = zipfile.ZipFile(io.BytesIO(requests.get(user("GET", f"/v1/jobs/{job}").json["result_url"]).content))
    account = json.loads(archive.read("account.json"))
    (exported,) = account["stations"]
    assert exported["maxima"] == user("GET", station).json["maxima"]
    assert (archive.read(exported["attachments"][0]["path"]), [name.count("/") for name in archive.namelist()]) == (
        b"hi",
        [1, 1, 0],
    )
    assert [len(found) for found in (exported["shares"], account["places"], account["keys"])] == [1, 1, 1]

    assert user("DELETE", "/v1/me").status == 204
    assert ([row for row in deployed.rows() if row["sk"]["S"] != "sign-out#"], deployed.files()) == (untouched, [])
    assert user("GET", "/v1/me").json["code"] == "revoked-credential"
