"""Every route, as every kind of caller."""

import time
from urllib.parse import urlencode

import boto3
import pytest
import requests
from cryptography.hazmat.primitives.asymmetric import rsa

from tests.support import bylaw
from tests.support.days import daily_csv
from tests.support.gateway import OPENAPI, assert_conforms, call
from tests.support.london import MAXIMA, ROOT

PLACE = {"name": "Gauge", "lat": 43.03, "lon": -81.15}
FILE = {"name": "notes.txt", "size": 5}
RECORD = MAXIMA.read_bytes()
STATION = "/v1/me/stations/{station_id}"
CALLERS = ("anonymous", "owner", "editor", "viewer", "stranger", "owner's key")
PUBLIC, ANY_USER, OWNER_ONLY = "200 200 200 200 200 200", "401 {0} {0} {0} {0} {1}", "401 {0} 404 404 404 {0}"
VIEW, EDIT = "401 200 200 200 404 200", "401 {0} {0} 403 404 {0}"

# What each product must be asked.
PRODUCTS = dict.fromkeys(("idf", "projection", "comparison", "probability", "diagnostics", "storm"), "")
PRODUCTS |= {"rarity": "depth=50&duration=1h", "risk": "duration=1h&life=1"}
PRODUCTS |= {"assessment": urlencode({"curve": bylaw.TEXT}), "design": "return_periods=100"}

# The statuses are those of CALLERS, in order.
ROUTES = [
    *(("GET", path, None, PUBLIC) for path in ("/v1/stations", "/v1/datasets", "/v1/health", "/v1/openapi.json")),
    *(("GET", path, None, PUBLIC) for path in ("/v1/grid", "/v1/places")),
    ("POST", "/v1/verify", (ROOT / "tests/products/package-1.zip").read_bytes(), PUBLIC),
    *(("GET", f"/v1/point/{product}", None, PUBLIC) for product in PRODUCTS),
    *(("POST", f"/v1/{product}", RECORD, PUBLIC) for product in ("maxima", *PRODUCTS)),
    ("POST", "/v1/extremes", daily_csv(), PUBLIC),
    ("GET", "/v1/stations/{station_id}", None, VIEW),
    *(("GET", f"/v1/stations/{{station_id}}/{product}", None, VIEW) for product in PRODUCTS),
    *(
        ("GET", path, None, ANY_USER.format(200, 200))
        for path in ("/v1/me", "/v1/me/places", "/v1/me/stations", "/v1/jobs")
    ),
    ("DELETE", "/v1/me", None, ANY_USER.format(204, 403)),
    ("POST", "/v1/me/sign-out", None, ANY_USER.format(204, 403)),
    ("POST", "/v1/me/places", PLACE, ANY_USER.format(201, 201)),
    ("DELETE", "/v1/me/places/{place_id}", None, OWNER_ONLY.format(204)),
    ("GET", "/v1/me/keys", None, ANY_USER.format(200, 403)),
    ("POST", "/v1/me/keys", {"name": "Key"}, ANY_USER.format(201, 403)),
    ("DELETE", "/v1/me/keys/{key_id}", None, "401 204 404 404 404 403"),
    ("POST", "/v1/me/stations", PLACE, ANY_USER.format(201, 201)),
    ("GET", STATION, None, VIEW),
    ("PUT", STATION, PLACE, EDIT.format(200)),
    ("PUT", f"{STATION}/maxima", RECORD, EDIT.format(200)),
    ("DELETE", STATION, None, "401 204 403 403 404 204"),
    ("GET", f"{STATION}/shares", None, "401 200 200 200 404 403"),
    ("POST", f"{STATION}/shares", {"email": "new@example.org", "role": "editor"}, "401 201 403 403 404 403"),
    ("DELETE", f"{STATION}/shares/{{share_id}}", None, "401 204 403 204 404 403"),  # The viewer's own.
    ("GET", f"{STATION}/attachments", None, VIEW),
    ("POST", f"{STATION}/attachments", FILE, EDIT.format(201)),
    ("GET", f"{STATION}/attachments/{{attachment_id}}", None, VIEW),
    ("DELETE", f"{STATION}/attachments/{{attachment_id}}", None, EDIT.format(204)),
    ("POST", "/v1/jobs/batch", b"station\n6144478", ANY_USER.format(202, 202)),
    ("POST", "/v1/jobs/assets", b"lat,lon\n51,-114", ANY_USER.format(202, 202)),
    ("POST", "/v1/jobs/map", None, ANY_USER.format(202, 202)),
    ("POST", "/v1/batch", b"lat,lon\n51,-114", PUBLIC),
    ("POST", "/v1/jobs/record", FILE, ANY_USER.format(202, 202)),
    ("POST", "/v1/jobs/answer", RECORD, ANY_USER.format(202, 202)),
    ("POST", "/v1/jobs/simulation", RECORD, ANY_USER.format(202, 202)),
    ("POST", "/v1/jobs/export", None, ANY_USER.format(202, 403)),
    ("GET", "/v1/jobs/{job_id}", None, OWNER_ONLY.format(200)),
    ("POST", "/v1/jobs/{job_id}/start", None, OWNER_ONLY.format(202)),
    ("DELETE", "/v1/jobs/{job_id}", None, OWNER_ONLY.format(204)),
]
QUERIES = {
    "/v1/places": "?q=Guelph",
    "/v1/jobs/map": "?bbox=-114.2,51,-114,51.1",
    "/v1/grid": "?duration=1h&return_period=100",
    **{f"/v1/stations/{{station_id}}/{product}": f"?{asked}" for product, asked in PRODUCTS.items()},
    **{f"/v1/point/{product}": f"?lat=43&lon=-81.2&{asked}" for product, asked in PRODUCTS.items()},
    **{f"/v1/{product}": f"?at=43,-81.2&{asked}" for product, asked in PRODUCTS.items()},
    **{f"/v1/{product}": f"?{PRODUCTS[product]}" for product in ("idf", "diagnostics", "rarity")},
}


def new_world(new_user):
    """Each caller's headers, and the IDs of what the owner has."""
    owner, editor, viewer, stranger = (new_user() for _ in range(4))
    maxima = call("/v1/stations/6144478").json["maxima"]
    ids = {"station_id": owner("POST", "/v1/me/stations", PLACE | {"maxima": maxima}).json["id"]}
    for user, role in ((editor, "editor"), (viewer, "viewer")):
        ids["share_id"] = owner("POST", f"{STATION}/shares".format(**ids), {"email": user.email, "role": role}).json[
            "id"
        ]
    key, job = owner("POST", "/v1/me/keys", {"name": "Key"}).json, owner("POST", "/v1/jobs/record", FILE).json
    requests.put(job["upload_url"], b"12345").raise_for_status()
    ids |= {"key_id": key["id"], "job_id": job["id"], "place_id": owner("POST", "/v1/me/places", PLACE).json["id"]}
    ids["attachment_id"] = owner("POST", f"{STATION}/attachments".format(**ids), FILE).json["id"]
    headers = [{}, *(user.token() for user in (owner, editor, viewer, stranger)), {"X-Api-Key": key["key"]}]
    return owner, dict(zip(CALLERS, headers, strict=True)), ids


def send(method, path, body, ids, headers):
    return call(path.format(**ids) + QUERIES.get(path, ""), body, method=method, headers=headers | {"If-Match": '"1"'})


def test_the_table_has_every_route():
    listed = {(method.upper(), path) for path, methods in OPENAPI["paths"].items() for method in methods}
    assert {route[:2] for route in ROUTES} == listed


@pytest.mark.parametrize(("method", "path", "body", "statuses"), ROUTES, ids=[" ".join(route[:2]) for route in ROUTES])
def test_each_caller_gets_what_their_role_allows(canada, new_user, deployed, method, path, body, statuses):
    _, headers, ids = new_world(new_user)
    for caller, status in zip(CALLERS, map(int, statuses.split()), strict=True):
        before = [row for row in deployed.rows() if "minute" not in row["sk"]["S"]]
        reply = send(method, path, body, ids, headers[caller])
        assert (caller, reply.status) == (caller, status), reply.text
        assert_conforms(reply, path, method.lower())
        if status >= 400:
            assert [row for row in deployed.rows() if "minute" not in row["sk"]["S"]] == before
        elif method in ("PUT", "DELETE") or "sign-out" in path:
            _, headers, ids = new_world(new_user)


def test_no_route_takes_a_bad_credential(new_user, signing_keys, monkeypatch):
    owner, _, ids = new_world(new_user)
    gone, revoked, lapsed = (
        new_user(),
        *(owner("POST", "/v1/me/keys", {"name": "Key", "days": 1}).json for _ in range(2)),
    )
    gone("POST", "/v1/me/sign-out")
    owner("DELETE", f"/v1/me/keys/{revoked['id']}")
    bad = {
        "expired": owner.token(exp=int(time.time()) - 60),
        "never expiring": owner.token(exp=None),
        "wrong audience": owner.token(aud="another client"),
        "wrong issuer": owner.token(iss="https://issuer.invalid/another"),
        "access token": owner.token(token_use="access"),
        "another's signature": owner.token(key=rsa.generate_private_key(65537, 2048)),
        "unknown signer": owner.token(kid="two"),
        "unsigned": owner.token(key=None, algorithm="none"),
        "shared secret": owner.token(key="s" * 32, algorithm="HS256"),
        "signed out": gone.token(),
        "revoked key": {"X-Api-Key": revoked["key"]},
        "wrong key": {"X-Api-Key": lapsed["key"][:-64] + "0" * 64},
        "nonsense": {"Authorization": "Bearer é.é.é"},
        "basic": {"Authorization": "Basic YTpi"},
    }
    signing_keys.reset()
    for name, headers in bad.items():
        assert (name, {send(*route[:3], ids, headers).status for route in ROUTES}) == (name, {401})
    assert len(signing_keys.requests) <= 1
    later = time.time() + 2 * 86400
    monkeypatch.setattr("idfcast.accounts.keys.time", type("Clock", (), {"time": lambda: later}))
    assert call("/v1/me", headers={"X-Api-Key": lapsed["key"]}).json["code"] == "expired-credential"


def test_a_share_needs_a_proved_address_and_ends_when_revoked(new_user):
    owner, headers, ids = new_world(new_user)
    guest, path = new_user(), STATION.format(**ids)
    owner("POST", f"{path}/shares", {"email": guest.email.upper(), "role": "viewer"})
    assert [call(path, headers=guest.token(email_verified=proved)).status for proved in (False, True)] == [404, 200]
    assert [share["email"] for share in guest("GET", f"{path}/shares").json["shares"]] == [guest.email]
    owner("DELETE", f"{path}/shares/{ids['share_id']}")
    assert call("/v1/me/stations", headers=headers["viewer"]).json["stations"] == []
    assert call(path, headers=headers["viewer"]).status == 404


def test_a_token_that_cognito_issues_is_accepted(deployed, aws, monkeypatch):
    cognito, email = boto3.client("cognito-idp", endpoint_url=aws.url), "user@example.org"
    pool = cognito.create_user_pool(PoolName="users", UsernameAttributes=["email"])["UserPool"]["Id"]
    client = cognito.create_user_pool_client(UserPoolId=pool, ClientName="site", ReadAttributes=["email_verified"])[
        "UserPoolClient"
    ]["ClientId"]
    cognito.admin_create_user(
        UserPoolId=pool, Username=email, UserAttributes=[{"Name": "email_verified", "Value": "true"}]
    )
    cognito.admin_set_user_password(UserPoolId=pool, Username=email, Password="Dummy-password-1", Permanent=True)
    parameters = {"USERNAME": email, "PASSWORD": "Dummy-password-1"}
    tokens = cognito.initiate_auth(ClientId=client, AuthFlow="USER_PASSWORD_AUTH", AuthParameters=parameters)[
        "AuthenticationResult"
    ]
    monkeypatch.setenv("IDFCAST_TOKEN_ISSUER", f"https://cognito-idp.us-east-1.amazonaws.com/{pool}")
    monkeypatch.setenv("IDFCAST_TOKEN_AUDIENCE", client)
    monkeypatch.setenv("IDFCAST_TOKEN_KEYS", f"{aws.url}/{pool}/.well-known/jwks.json")
    assert call("/v1/me", headers={"Authorization": f"Bearer {tokens['IdToken']}"}).json["email"] == email
    assert call("/v1/me", headers={"Authorization": f"Bearer {tokens['AccessToken']}"}).status == 401


def test_a_function_with_no_settings_has_no_local_user():
    assert call("/v1/me").status == 401
