import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect
from werkzeug import Response

import idfcast
from idfcast.inputs import example
from tests.support.london import EXAMPLE_3_4
from tests.support.screen import assert_rounded, number
from tests.support.servers import serving


def heading(screen):
    return screen.page.get_by_role("heading", level=2)


def test_an_empty_store_offers_the_stations_and_gives_example_3_4(new_screen, site):
    screen = new_screen(site)
    screen.open("dist=gev&climate=london-example")
    screen.sees("Load ECCC’s stations")
    expect(screen.page.locator(".map .province")).to_have_count(13)
    screen.page.locator(".map .station").click()
    assert_rounded(screen.numbers("Historical, GEV"), idfcast.idf("6144478").intensity_mm_h)
    screen.press("Future")
    screen.press("Scenarios compared")
    screen.enter("Future period", "2006-2100")
    np.testing.assert_allclose(screen.numbers("2006-2100 · 100 yr")[:, 1:].T, list(EXAMPLE_3_4.values()), rtol=0.015)

    screen.enter("Search", "45, -75")
    expect(screen.page.get_by_role("columnheader", name="SSP2-4.5")).to_be_visible()


def test_clusters_hold_every_station_and_open_into_marks_by_record_length(screen):
    screen.open()
    screen.sees("592 stations. No sign-in")
    clusters = screen.page.locator(".map .count")
    expect(clusters.first).to_be_visible()
    assert sum(map(int, clusters.all_inner_texts())) + screen.page.locator(".map .station").count() == 592
    screen.page.locator(".map .cluster").first.click()
    expect(screen.page).to_have_url(re.compile("map="))

    screen.open("map=43.03,-81.15,8")
    expect(screen.page.get_by_role("button", name="LONDON CS")).to_be_visible()
    marks = screen.page.locator(".map .station").evaluate_all(
        "(all) => all.map((one) => [one.textContent.split(' · ')[2], one.querySelector('.symbol').classList[1]])"
    )
    years = {one["id"]: one["properties"]["record_years"] for one in screen.api("stations").json()["features"]}
    assert {kind for _, kind in marks} == {"short", "medium", "long"}
    assert all(kind == ["short", "medium", "long"][min(years[name] // 20, 2)] for name, kind in marks)


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("trois-rivieres", "Trois-Rivières, QC"),  # Its gauge closed long ago.
        ("trois-rivières aqueduc", "TROIS RIVIERES"),
        ("6144478", "LONDON CS"),
        ("43.0° N, 81.2° W", "43° N, 81.2° W"),
        ("45,5 -73,25", "45.5° N, 73.25° W"),
        ("43°30'N 80°15'36\"O", "43.5° N, 80.26° W"),
    ],
)
def test_search_takes_a_name_an_id_or_coordinates(screen, typed, found):
    screen.open()
    screen.enter("Search", typed)
    expect(heading(screen)).to_contain_text(found)
    expect(screen.table("Historical, Best estimate")).to_be_visible()


def test_a_click_on_land_gives_that_place_and_back_undoes_it(screen):
    screen.open("station=6144478&dist=gumbel")
    expect(screen.table("Historical, Gumbel")).to_be_visible()
    ring = screen.page.locator(".map .chosen").bounding_box()
    screen.page.mouse.click(ring["x"] - 10, ring["y"] - 110)
    screen.sees("Average error at stations left out")
    lat, lon = re.search(r"point=([\d.]+),([-\d.]+)", screen.page.url).groups()
    assert 43.3 < float(lat) < 43.7
    table = screen.api(f"point/idf?lat={lat}&lon={lon}&dist=gumbel").json()
    assert_rounded(screen.numbers("Historical, Gumbel"), table["intensity_mm_h"])

    screen.page.get_by_text("Nearest stations").click()
    nearest = table["site"]["nearest_stations"][0]
    assert_rounded(screen.numbers("Their own GEV fits")[4, 1], nearest["depth_mm"][4][-1])
    screen.page.go_back()
    expect(heading(screen)).to_have_text("LONDON CS")

    screen.provoked.append(404)
    screen.enter("Search", "43 81.2")
    expect(screen.page.get_by_role("alert")).to_contain_text("Did you mean 43,-81.2?")


def test_the_layer_paints_the_depth_that_the_place_has(screen):
    screen.open("map=49.9,-97.2,7")
    screen.control("Show rainfall depth").check()
    screen.choose("Layer’s duration", "6 h")
    screen.choose("Layer’s period", "10 yr")
    screen.sees("Historical, 6 h, 10 yr (mm)")
    frame = screen.page.locator(".map").bounding_box()
    centre = [frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2]
    screen.page.mouse.move(*centre)
    expect(screen.page.locator(".ramp output")).not_to_have_text("–")
    depth_mm = screen.api("point/idf?lat=49.9&lon=-97.2&return_periods=10").json()["depth_mm"][6][0]
    assert_rounded(number(screen.page.locator(".ramp output").inner_text()), depth_mm)

    painted = screen.page.locator(".depths canvas").evaluate_all(
        """(tiles, [x, y]) => tiles.flatMap((tile) => {
            const { left, top, right, bottom } = tile.getBoundingClientRect();
            if (x < left || x >= right || y < top || y >= bottom) return [];
            return `rgb(${tile.getContext("2d").getImageData(x - left, y - top, 1, 1).data.slice(0, 3).join(", ")})`;
        })""",
        centre,
    )
    breaks = [number(text) for text in screen.page.locator(".ramp span").all_inner_texts()]
    expect(screen.page.locator(".ramp li").nth(int(np.searchsorted(breaks, depth_mm)))).to_have_css(
        "border-top-color", painted[0]
    )


def test_the_operators_backgrounds_are_fetched_and_credited(screen, monkeypatch):
    tile = Response('<svg xmlns="http://www.w3.org/2000/svg"/>', content_type="image/svg+xml")
    with serving(tile) as tiles:
        for kind in ("STREET", "SATELLITE"):
            monkeypatch.setenv(f"IDFCAST_{kind}_TILES", f"{tiles.url}/{kind}/{{z}}/{{x}}/{{y}}")
            monkeypatch.setenv(f"IDFCAST_{kind}_CREDIT", f"© <b>{kind}</b>")
        screen.open()
        screen.settle()
        assert tiles.requests == []
        for name, kind in (("Streets", "STREET"), ("Satellite", "SATELLITE")):
            with screen.page.expect_response(f"**/{kind}/**"):
                screen.choose("Background", name)
            screen.sees(f"© <b>{kind}</b>")
        screen.page.close()


def test_a_stations_name_stays_text(new_screen, folder_store, monkeypatch):
    monkeypatch.setattr(example, "LONDON", replace(example.LONDON, name="<u>name</u>"))
    example.publish_stations(folder_store.objects)
    screen = new_screen()
    screen.open("station=6144478")
    expect(heading(screen)).to_have_text("<u>name</u>")
    screen.page.locator(".map .station").hover()
    expect(screen.page.get_by_role("tooltip")).to_contain_text("<u>name</u>")
    expect(screen.page.locator("u")).to_have_count(0)
