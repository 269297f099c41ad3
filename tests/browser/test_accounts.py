"""The deployed site, with moto for Cognito, S3, DynamoDB and SQS."""

import csv
import gzip
import io
import zipfile

import boto3
import pytest
from playwright.sync_api import expect
from werkzeug import Response

from idfcast.api import resolve
from tests.accounts.conftest import deployed, signing_keys, table_name  # noqa: F401  (fixtures)
from tests.support.london import MAXIMA
from tests.support.screen import assert_rounded

PASSWORD = "Twelve-letters-1"
PHONE = {"width": 360, "height": 740}


@pytest.fixture
def cognito(national, deployed, aws, monkeypatch):  # noqa: F811
    client = boto3.client("cognito-idp", endpoint_url=aws.url)
    client.pool = client.create_user_pool(PoolName="users", UsernameAttributes=["email"])["UserPool"]["Id"]
    app = client.create_user_pool_client(UserPoolId=client.pool, ClientName="site", ReadAttributes=["email_verified"])
    settings = {
        "TOKEN_ISSUER": f"https://cognito-idp.us-east-1.amazonaws.com/{client.pool}",
        "TOKEN_KEYS": f"{aws.url}/{client.pool}/.well-known/jwks.json",
        "TOKEN_AUDIENCE": app["UserPoolClient"]["ClientId"],
        "SIGN_IN_URL": f"{aws.url}/",
        "FILES_URL": f"{aws.url}/{deployed.bucket}/",
    }
    for name, value in settings.items():
        monkeypatch.setenv(f"IDFCAST_{name}", value)
    monkeypatch.setattr("idfcast.local.gateway.resolve", lambda event, backend: resolve(event))
    client.services = deployed
    rule = {"AllowedMethods": ["GET", "PUT"], "AllowedOrigins": ["*"], "AllowedHeaders": ["*"]}
    deployed.s3.put_bucket_cors(Bucket=deployed.bucket, CORSConfiguration={"CORSRules": [rule]})
    allowed = Response(headers={"Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": "*"})
    # moto answers neither the browser's preflight nor RevokeToken.
    aws.intercept = lambda environ: environ["PATH_INFO"] == "/" and _lacking(environ) and allowed
    return client


def _lacking(environ):
    return environ["REQUEST_METHOD"] == "OPTIONS" or environ.get("HTTP_X_AMZ_TARGET", "").endswith("RevokeToken")


def sign_in(screen, email, password=PASSWORD):
    screen.control("Email address").fill(email)
    screen.enter("Password", password)


@pytest.fixture
def invited(cognito, new_screen):
    """A browser in which a new user has set their password."""

    def invited(email, **options):
        facts = [{"Name": "email", "Value": email}, {"Name": "email_verified", "Value": "true"}]
        cognito.admin_create_user(
            UserPoolId=cognito.pool, Username=email, UserAttributes=facts, TemporaryPassword="Temporary-1"
        )
        screen = new_screen(**options)
        screen.open("dist=gev")
        screen.press("Sign in")
        sign_in(screen, email, "Temporary-1")
        screen.enter("New password", PASSWORD)
        screen.sees(email)
        return screen

    return invited


def test_a_station_is_saved_attached_to_shared_and_edited(invited):
    owner, editor = invited("owner@example.org"), invited("editor@example.org", viewport=PHONE)
    owner.press("My data")
    owner.page.locator("input[type=file][multiple]").set_input_files(MAXIMA)
    owner.control("Name").fill("<i>Roof</i>")
    owner.control("Latitude, longitude").fill("43.1, -81.2")
    owner.press("Save as a new station")
    expected = owner.api("idf", data=MAXIMA.read_bytes()).json()["intensity_mm_h"]
    assert_rounded(owner.numbers("Historical, GEV"), expected)
    expect(owner.page.locator(".map .own")).to_have_count(1)
    assert b"&lt;i&gt;Roof" in owner.download("Report")[1]

    owner.press("Manage")
    owner.control("File").set_input_files({"name": "relevé.txt", "mimeType": "text/plain", "buffer": b"notes"})
    owner.press("Attach")
    owner.sees("1 kB")
    owner.control("Email address").fill("Editor@example.org")
    owner.choose("Role", "Can edit")
    owner.press("Share")
    owner.sees("editor@example.org")
    owner.assert_sound()

    editor.provoked.append(404)
    editor.press("Map")
    editor.page.reload()
    expect(editor.page.locator(".map .shared")).to_have_count(1)
    editor.enter("Search", "roof")
    assert_rounded(editor.numbers("Historical, GEV"), expected)
    editor.press("Manage")
    assert editor.download("Download") == ("relevé.txt", b"notes")
    editor.assert_sound()
    for screen, depth in ((owner, "17.1"), (editor, "17.2")):
        screen.press("Edit the rainfall data")
        screen.control("Row 2, column 2").fill(depth)
    editor.press("Save the changes")
    editor.press("Record")
    assert editor.numbers("Annual maxima")[0, 0] == 17.2

    owner.provoked += [404, 412]
    owner.press("Save the changes")
    owner.sees("yours is 17.1 mm, and the latest has 17.2 mm")
    expect(owner.control("Row 2, column 2")).to_have_value("17.1")
    owner.press("<i>Roof</i>")
    owner.press("Manage")
    owner.press("Delete the station")
    owner.sees("None yet. Stations that others share")


def test_a_large_record_is_read_as_a_job(invited, cognito, new_screen, shared, tmp_path):
    with zipfile.ZipFile(large := tmp_path / "large.zip", "w") as archive:
        archive.write(MAXIMA, "gauge.csv")
        archive.writestr("photo.jpg", bytes(4_000_000))
    visitor = new_screen()
    visitor.open("page=data")
    visitor.page.locator("input[type=file][multiple]").set_input_files(large)
    visitor.sees("needs an account")

    screen = invited("owner@example.org")
    screen.press("My data")
    screen.sees("Nothing yet. Drop a file")
    screen.page.locator("input[type=file][multiple]").set_input_files(large)
    expect(screen.page.get_by_role("progressbar", name="Waiting its turn")).to_be_visible()
    cognito.services.drain()
    screen.press("Get curves")
    assert_rounded(screen.numbers("Historical"), screen.api("idf", data=MAXIMA.read_bytes()).json()["intensity_mm_h"])
    assert cognito.services.files() == []


def test_a_batch_shows_its_progress_and_a_key_works_until_removed(invited, cognito):
    screen = invited("owner@example.org", viewport=PHONE)
    places = "id,lat,lon\n" + "a,43,-81.2\n" + "b,0,0\n" * 299
    screen.control("File").set_input_files({"name": "places.csv", "mimeType": "text/csv", "buffer": places.encode()})
    screen.choose("Distribution", "GEV")
    screen.press("Start the batch")
    screen.sees("0 of 300 places")
    cognito.services.deliver()
    screen.sees("250 of 300 places")
    expect(screen.page.get_by_role("progressbar")).to_have_attribute("value", "250")
    cognito.services.drain()
    screen.sees("Done · 300 of 300 places · 299 with no answer")
    first = next(csv.DictReader(io.StringIO(gzip.decompress(screen.download("Download")[1]).decode())))
    assert_rounded(float(first["depth_mm"]), screen.api("point/idf?lat=43&lon=-81.2").json()["depth_mm"][0][0])

    screen.enter("Name", "Script")
    key = {"X-Api-Key": screen.page.locator(".notice code").inner_text()}
    screen.assert_sound()
    assert screen.page.request.get(f"{screen.site}v1/me", headers=key).ok
    screen.press("Remove Script")
    screen.sees("None yet.")
    assert screen.page.request.get(f"{screen.site}v1/me", headers=key).status == 401


def test_anyone_may_sign_up_if_the_operator_allows_and_signing_out_hides_all(cognito, new_screen, monkeypatch):
    monkeypatch.setenv("IDFCAST_SIGN_UP", "anyone")
    screen = new_screen()
    screen.provoked += [400, 401]
    screen.open("page=account")
    screen.assert_sound()
    screen.press("Create an account")
    screen.control("Email address").fill("new@example.org")
    screen.enter("New password", PASSWORD)
    screen.enter("Code", "123456")
    screen.sees("Sign out everywhere")

    screen.open("point=45,-75")
    screen.press("Save this place")
    screen.sees("Saved in My data")
    screen.press("My data")
    screen.sees("45° N, 75° W")
    screen.press("Account")
    with screen.page.expect_request(lambda sent: sent.headers.get("x-amz-target", "").endswith("RevokeToken")):
        screen.press("Sign out")
    screen.page.reload()
    sign_in(screen, "new@example.org", "not the password")
    screen.sees("The email address or the password is wrong")
    screen.open("station=my-0123")
    screen.sees("Sign in to do this")
