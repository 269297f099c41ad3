"""Towns and stations by name. Towns' coordinates are those of general atlases, to a few kilometres."""

import json
import shutil
from dataclasses import replace
from importlib.resources import files

import pytest

import idfcast
from idfcast.errors import InputError
from idfcast.inputs import example
from idfcast.places import nearest_place, places_within
from idfcast.places.search import is_name, search_towns
from idfcast.places.towns import towns
from idfcast.values.place import Box, Point
from tests.support.gateway import call


def found(query):
    return call(f"/v1/places?{query}").json


@pytest.mark.parametrize(
    ("typed", "name", "province", "lat", "lon"),
    [
        ("Didsbury", "Didsbury", "AB", 51.66, -114.14),
        ("missis", "Mississauga", "ON", 43.59, -79.64),
        ("Ayr", "Ayr", "ON", 43.29, -80.45),
        ("trois rivieres, Québec", "Trois-Rivières", "QC", 46.35, -72.55),
        ("Saint Johns Nfld", "St. John's", "NL", 47.56, -52.71),
        ("St John", "Saint John", "NB", 45.27, -66.06),
        ("Windsor, Nouvelle-Écosse", "Windsor", "NS", 44.99, -64.13),
        ("Stratford, P.E.I., Canada", "Stratford", "PE", 46.22, -63.09),
        ("Ft. McMurray", "Fort McMurray", "AB", 56.73, -111.38),
        ("Pt Alberni, B.C.", "Port Alberni", "BC", 49.23, -124.81),
        ("Fort Saskatchewan", "Fort Saskatchewan", "AB", 53.71, -113.21),
        ("Quebec City", "Québec", "QC", 46.81, -71.21),
        ("Sudbury", "Greater Sudbury", "ON", 46.49, -80.99),
        ("val d or", "Val-d'Or", "QC", 48.10, -77.78),
    ],
)
def test_the_best_match_is_the_town_that_was_meant(typed, name, province, lat, lon):
    best = found(f"q={typed}")["features"][0]
    assert (best["properties"]["name"], best["properties"]["province"]) == (name, province)
    assert best["geometry"]["coordinates"] == pytest.approx([lon, lat], abs=0.04)


def test_a_search_says_how_many_it_left_out_and_refuses_long_text():
    page = found("q=saint&limit=3")
    assert len(page["features"]) == 3 < 100 < page["total"]
    assert [found(query)["total"] for query in ("q=", "q=.*", "q=Didsbury, ON")] == [0, 0, 0]
    assert call("/v1/places?q=" + "a" * 201).status == 400


@pytest.mark.parametrize(
    ("typed", "similar"),
    [
        ("St Catherines", ["St. Catharines, ON", "Sainte-Catherine, QC"]),
        ("Kitchener-Waterloo", ["Kitchener, ON", "Waterloo, ON"]),
        ("Didsbury, ON", ["Didsbury, AB"]),
        ("qqqq", []),
    ],
)
def test_a_name_that_no_town_has_is_not_guessed_but_those_like_it_are_offered(typed, similar):
    page = found(f"q={typed}")
    assert (page["features"], page["similar"][:2]) == ([], similar)


def test_a_town_offers_its_gauges():
    (gauge,) = found("q=London")["features"][0]["properties"]["stations"]
    assert (gauge["id"], round(gauge["distance_km"])) == ("6144478", 9)
    assert found("q=Didsbury")["features"][0]["properties"]["stations"] == []


def test_the_names_are_small_and_each_is_found_and_names_its_own_point():
    assert len((files("idfcast.places") / "data" / "towns.json.gz").read_bytes()) < 200_000
    assert len(towns()) > 3000
    assert all(is_name(town.name) for town in towns())
    for town in towns()[::160]:
        assert search_towns(str(town))[0].name == town.name
        assert nearest_place(town.point) == (town, pytest.approx(0, abs=1e-3))


def test_a_city_is_not_named_for_its_neighbourhoods():
    assert nearest_place(Point(43.6532, -79.3832))[0].name == "Toronto"
    assert [town.name for town in places_within(Box(-114.2, 50.95, -113.95, 51.15))] == ["Calgary"]


def test_a_name_is_a_source_and_the_result_carries_it(run):
    table = idfcast.idf("Didsbury, AB")
    assert table.site.name == "Didsbury, AB"
    assert (table.depth_mm == idfcast.idf(table.site.point).depth_mm).all()
    assert idfcast.storm("Kitsilano").point_name == "Kitsilano, BC"
    assert run("idf", "St.", "John's,", "NL")[1].startswith("St. John's, NL (47.5")
    assert json.loads(run("idf", "51.7,-114.3", "--format", "json")[1])["site"]["name"] == "12 km from Didsbury, AB"
    assert call("/v1/point/idf?lat=51.7&lon=-114.3&lang=fr").json["site"]["name"].endswith("km de Didsbury, AB")
    (gauge,) = call("/v1/stations?near=London, Ontario").json["features"]
    assert gauge["properties"]["distance_km"] == pytest.approx(9, abs=1)


def test_a_file_and_then_a_stations_id_come_before_a_town(tmp_path, monkeypatch, folder_store):
    monkeypatch.chdir(tmp_path)
    shutil.copy(files("idfcast") / "example" / "annual_maxima.csv", "Didsbury, AB")
    assert idfcast.idf("Didsbury, AB").site is None
    monkeypatch.setattr(example, "LONDON", replace(example.LONDON, id="GUELPH"))
    example.publish_stations(folder_store.objects)
    assert idfcast.idf("Guelph").station.id == "GUELPH"


@pytest.mark.parametrize(
    ("source", "code", "words"),
    [
        ("Windsor", "ambiguous-place", ["Windsor, ON (42.3", "Windsor, QC", "Windsor, NS"]),
        ("Fairview, AB", "ambiguous-place", ["(50.9", "(56.0"]),
        ("Missisauga", "unknown-station", ["Mississauga, ON"]),
        ("Didsb", "unknown-station", ["Didsbury, AB"]),
        ("Didsbury, ON", "unknown-station", ["Didsbury, AB"]),
        ("London airport", "unknown-station", ["LONDON CS (6144478)"]),
        ("Didsbury.ab", "no-such-file", ["Didsbury.ab"]),
        ("./Didsbury", "no-such-file", ["Didsbury"]),
    ],
)
def test_a_source_is_never_guessed(source, code, words):
    with pytest.raises(InputError) as refusal:
        idfcast.idf(source)
    assert refusal.value.code == code
    assert all(word in str(refusal.value) for word in words)


def test_stations_are_found_as_people_name_them(canada):
    def names(text):
        return list(idfcast.stations(text).name)

    best = {
        "London, Ontario": "LONDON CS",
        "Saskatoon, Saskatchewan": "SASKATOON RCS",
        "Calgary airport": "CALGARY INT'L CS",
        "Ottawa international airport": "OTTAWA MACDONALD-CARTIER INT'L A",
        "Saint John's": "ST JOHN'S A",
        "Sainte-Agathe-des-Monts, Qué.": "STE AGATHE DES MONTS",
        "Rocky Mountain House": "ROCKY MTN HOUSE (AUT)",
        "North Vancouver Lynn": "N VANCOUVER LYNN CREEK",
        "assomption": "L'ASSOMPTION",
        "702s006": "MONTREAL PIERRE ELLIOTT TRUDEAU INTL",
        "ON london 4478": "LONDON CS",
    }
    assert {text: names(text)[0] for text in best} == best
    assert names("Ayr") == names("London, Alberta") == []
    assert names("Victoria airport") == ["VICTORIA INTL A"]
    assert len(names("Toronto")) == 11
    every = idfcast.stations()
    assert set(idfcast.stations("Nova Scotia").id) == set(every.id[every.province == "NS"])
