"""Finding a place on the site, and what the map shows with no tile server."""

import gzip
import re

from playwright.sync_api import expect
from werkzeug import Response

from tests.support.screen import assert_rounded
from tests.support.servers import serving
from tests.support.typed import READ, UNREAD


def options(screen):
    return screen.page.get_by_role("listbox").get_by_role("option")


def test_a_towns_name_gives_its_table_and_offers_its_gauges(screen):
    screen.open()
    screen.enter("Search", "didsbury")
    expect(screen.page.get_by_role("heading", level=2)).to_have_text("Didsbury, AB")
    lat, lon, year = re.search(r"point=([\d.]+),([-\d.]+).*year=(\d+)", screen.page.url).groups()
    table = screen.api(f"point/idf?lat={lat}&lon={lon}&dist=regional&year={year}").json()
    assert_rounded(screen.numbers("Historical, Best estimate"), table["intensity_mm_h"])

    firsts = {
        "Mississauga": ["Mississauga, ON", re.compile("OAKVILLE.* 11 km from Mississauga")],
        "London, Ontario": ["LONDON CS", "London, ON"],
        "Calgary airport": ["CALGARY INT'L CS"],
        "Ayr": ["Ayr, ON"],
        "Milton": ["Milton, ON", re.compile("MILTON KELSO.*1960–1974")],
        "Toronto": ["Toronto, ON"],
    }
    for typed, expected in firsts.items():
        screen.control("Search").fill(typed)
        for at, text in enumerate(expected):
            expect(options(screen).nth(at)).to_contain_text(text)
    expect(options(screen).filter(has_text=re.compile("^TORONTO"))).to_have_count(11)
    screen.sees("Stations: 11.")
    screen.control("Search").fill("saint")
    screen.sees("Not all are listed")
    screen.enter("Search", "St Catherines")
    screen.sees("Similar names:")
    assert "Didsbury" in screen.page.url
    screen.press("St. Catharines, ON")
    screen.page.wait_for_url(re.compile("point=43.1"))


def test_coordinates_are_read_and_named_as_the_server_does(screen):
    screen.open()
    for typed, (lat, lon) in READ.items():
        screen.control("Search").fill(typed)
        expect(options(screen)).to_contain_text([f"{lat}° N, {-lon}° W"])
    for typed in UNREAD:
        screen.control("Search").fill(typed)
        screen.sees("No town or station matches")
    screen.enter("Search", "42.3314 -83.0458")
    screen.sees("This point is outside Canada")
    screen.sees(screen.api("point/idf?lat=42.3314&lon=-83.0458").json()["site"]["name"])


def test_french_lists_and_hours_with_minutes(screen):
    screen.open("station=6144478&lang=fr&v=2")
    periods = {"10,100": "10; 100", "2,33; 5": "2,33; 5", "5,25": "5; 25", "1,25": "1,25", "2,5,10": "2; 5; 10"}
    durations = {"20,1h30": "20 min; 90 min", "1,5 h; 2 h 15": "90 min; 135 min", "60,120": "1 h; 2 h"}
    for label, cases in (("Périodes de retour", periods), ("Durées", durations)):
        for typed, shown in cases.items():
            screen.enter(label, typed)
            expect(screen.control(label)).to_have_value(shown)
    assert {"periods=2,5,10", "durations=60,120"} <= set(screen.page.url.split("&"))


def test_the_map_shows_towns_by_zoom_lakes_and_a_scale_and_starts_small(screen):
    responses, page = [], screen.page
    page.on("response", lambda response: responses.append(response))
    screen.open()
    town = page.locator(".map .town").get_by_text
    expect(town("Toronto", exact=True)).to_be_visible()
    expect(town("Beaverton")).to_have_count(0)
    expect(page.locator(".map .river")).to_be_visible()
    code = [one.body() for one in responses if one.url.endswith((".js", ".css"))]
    assert 50_000 < sum(len(gzip.compress(one)) for one in code) < 200_000
    assert not [one for one in responses if "shores" in one.url]

    def centre_colour():
        return page.wait_for_function(
            """() => {
                const map = document.querySelector(".map").getBoundingClientRect();
                const [x, y] = [map.x + map.width / 2, map.y + map.height / 2];
                for (const tile of document.querySelectorAll(".shores .leaflet-tile-loaded")) {
                    const { left, top, right, bottom } = tile.getBoundingClientRect();
                    if (x >= left && x < right && y >= top && y < bottom)
                        return [...tile.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
                }
            }"""
        ).json_value()

    screen.open("map=44.43,-79.37,10")  # Lake Simcoe
    expect(town("Beaverton")).to_be_visible()
    expect(page.locator(".leaflet-control-scale")).to_have_text("10 km")
    red, _, blue, _ = centre_colour()
    assert blue > red
    screen.open("map=51.67,-114.14,10")
    expect(town("Didsbury")).to_be_visible()
    red, _, blue, _ = centre_colour()
    assert red > blue


def test_the_free_streets_are_fetched_only_when_chosen(screen, monkeypatch):
    with serving(Response('<svg xmlns="http://www.w3.org/2000/svg"/>', content_type="image/svg+xml")) as tiles:
        monkeypatch.setattr("idfcast.site._BASE_MAP", f"{tiles.url}/BaseMaps/")
        screen.open("map=51.67,-114.14,10&lang=fr")
        expect(screen.page.locator(".map .town").get_by_text("Didsbury")).to_be_visible()
        assert tiles.requests == []
        # ArcGIS puts the row before the column.
        tile = "**/BaseMaps/{}_3857/MapServer/tile/10/339/187".format
        with screen.page.expect_response(tile("CBMT_CBCT_GEOM")), screen.page.expect_response(tile("CBCT_TXT")):
            screen.page.locator("select:has([value=street])").select_option("street")
        screen.sees("Ressources naturelles Canada")
        expect(screen.page.locator(".map .town")).to_have_count(0)
        screen.page.close()
