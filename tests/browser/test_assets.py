"""The page for many places, on the built-in data."""

import io
import json
import re

import openpyxl
import rasterio
from playwright.sync_api import expect

from tests.support.screen import assert_rounded

CULVERTS = "CULVERT_ID,lat,lon,design_depth_mm\n007,51.05,-114.07,60\n<b>008</b>,49.9,-97.14,40\n009,45.4,75.7,50\n"
_PAINTED = """(canvas) => { const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const counts = {}; for (const pixel of new Uint32Array(data.buffer)) counts[pixel] = (counts[pixel] ?? 0) + 1;
    return Object.entries(counts).filter(([pixel, count]) => +pixel && count > 50).length }"""


def drop(screen, content):
    file = {"name": "culverts.csv", "mimeType": "text/csv", "buffer": content.encode()}
    screen.page.locator("input[type=file]").set_input_files(file)


def test_assets_are_mapped_ranked_and_downloaded_as_shown(new_screen):
    (screen := new_screen()).open("page=assets")
    screen.choose("Result", "Risk in a service life")
    drop(screen, CULVERTS)
    screen.sees("2 of 3 assets have a result.")
    screen.sees("Did you mean 45.4,-75.7?")
    expect(screen.table("Chance of exceedance").locator("tbody th")).to_have_text(["<b>008</b>", "007"])
    screen.assert_sound()
    assert screen.page.locator(".map canvas").last.evaluate(_PAINTED) >= 2
    name, content = screen.download("Download for Excel")
    header, *rows = openpyxl.load_workbook(io.BytesIO(content)).worksheets[0].values
    assert (name, [row[0] for row in rows]) == ("culverts-risk.xlsx", ["007", "<b>008</b>", "009"])
    chances = [100 * row[header.index("life_chance_ssp245")] for row in rows[1::-1]]
    assert_rounded(screen.numbers("Chance of exceedance")[:, 2], chances, 0)


def test_assets_at_london_have_the_same_future_as_the_rest(new_screen):
    (screen := new_screen()).open("page=assets&batch=projection")
    drop(screen, "id,lat,lon\nLondon,43.03,-81.15\nCalgary,51.05,-114.07\n")
    expect(screen.table("Depth (mm)").locator("tbody th")).to_have_text(["London", "Calgary"])
    assert "RCP" not in screen.table("Depth (mm)").inner_text()


def test_certain_failures_are_ranked_by_how_often_and_the_workbook_has_the_screens_data(new_screen):
    (screen := new_screen()).open("page=assets&batch=risk")
    drop(screen, "id,lat,lon,design_depth_mm\nsmall,51,-114,15\nsmaller,51,-114,10\nlarge,51,-114,60\n")
    expect(screen.table("Chance of exceedance").locator("tbody th")).to_have_text(["smaller", "small", "large"])
    with screen.page.expect_request(re.compile("format=xlsx.*data_versions=.*warming-|data_versions=.*warming-.*xlsx")):
        screen.download("Download for Excel")
    with screen.page.expect_request(re.compile("/v1/batch.*data_versions=.*warming-")):
        screen.press("Hold this link to these data versions")
    screen.sees("This link is held to these data versions")


def test_a_map_for_a_gis_is_downloaded_as_shown(new_screen, site):
    (screen := new_screen(site)).open("page=assets&many=gis&area=-114.4,50.8,-113.6,51.2&batch_duration=47")
    screen.sees("47 min, 100 yr (mm)")
    screen.choose("Scenario", "SSP5-8.5")
    screen.sees("SSP5-8.5, 2051-2100, 47 min, 100 yr (mm)")
    screen.page.locator(".map").hover()
    expect(shown := screen.page.locator(".ramp output")).to_contain_text(".")
    screen.assert_sound()
    name, content = screen.download("Download as GeoTIFF")
    with rasterio.open(io.BytesIO(content)) as image:
        assert (name, image.descriptions[0]) == ("idfcast-47min-100yr-ssp585-2051-2100.tif", "depth_mm_ssp585")
        assert shown.inner_text() == f"{next(image.sample([(-114, 51)]))[0]:.1f}"
    screen.page.get_by_role("button", name="Map the area in view").click()
    screen.page.wait_for_url(lambda url: "area=-114.4," not in url)
    assert screen.download("Download as NetCDF")[1].startswith(b"\x89HDF")


def test_a_large_batch_runs_as_a_job_on_a_laptop_in_french(new_screen, site):
    screen = new_screen(site, viewport={"width": 375, "height": 700})
    screen.provoked.append(400)
    screen.open("page=assets&lang=fr")
    drop(screen, "lat,lon\n" + "".join(f"{50 + n / 1000},{-110 + n / 300}\n" for n in range(2001)))
    screen.sees("2001 sur 2001")
    screen.assert_sound()
    assert len(json.loads(screen.download("Télécharger en GeoJSON")[1])["features"]) == 2001
    asked = []
    screen.page.on("request", lambda request: asked.append(request.url))
    book = openpyxl.load_workbook(io.BytesIO(screen.download("Télécharger pour Excel")[1]))
    assert (book["Actifs"].max_row, [url for url in asked if "/v1/" in url]) == (2002, [])
