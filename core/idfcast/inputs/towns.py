"""Find towns by name, with the gauges in each, and tell a town's name from a station's ID."""

import math

import numpy as np

from idfcast.errors import NotFoundError
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.stations import Search, search_stations, station_summary
from idfcast.language import say
from idfcast.places.search import is_name, search_towns, similar_towns, suggestions, town_named
from idfcast.places.towns import CREDIT, Town
from idfcast.schemas.places import TownFeatureDocument, TownsDocument
from idfcast.stats.spatial import great_circle_km
from idfcast.store.catalogue import Listing, read_catalogue
from idfcast.values.caveat import quoted
from idfcast.values.place import Point

# A town's gauges are those this near its centre. A city's airport lies further out than a village's.
_LEAST_KM, _MOST_KM, _KM_PER_ROOT_PERSON = 10, 20, 0.025
_MOST_SUGGESTED = 5


def find_towns(datasets: Datasets, text: str, limit: int) -> TownsDocument:
    found, listings = search_towns(text), list(read_catalogue(datasets.stations).values())
    features = [_feature(town, listings) for town in found[:limit]]
    similar = list(map(str, similar_towns(text))) if not found and is_name(text) else []
    return {
        "type": "FeatureCollection",
        "features": features,
        "total": len(found),
        "similar": similar,
        "credit": CREDIT,
    }


def station_or_town(datasets: Datasets, text: str) -> str | Point:
    """A loaded station's ID comes first, as an agency's may be a word."""
    if text.strip().upper() in read_catalogue(datasets.stations):
        return text
    if town := town_named(text):
        return town.point
    if any(map(str.isdigit, text)):
        return text
    like = [one["properties"] for one in search_stations(datasets, Search(q=text), limit=_MOST_SUGGESTED)["features"]]
    stations = "; ".join(f"{one['name']} ({one['id']})" for one in like)
    raise NotFoundError(
        say("There is no station {name}, and no place or file of that name.", name=quoted(text))
        + suggestions(text)
        + (" " + say("Stations with a similar name: {stations}.", stations=stations) if like else "")
        + " "
        + say("Give a town with its province, a station's ID, or LAT,LON."),
        code="unknown-station",
    )


def _feature(town: Town, listings: list[Listing]) -> TownFeatureDocument:
    lat, lon = np.reshape([(one.station.lat, one.station.lon) for one in listings], (-1, 2)).T
    km = great_circle_km(town.lat, town.lon, lat, lon)
    reach_km = min(max(_KM_PER_ROOT_PERSON * math.sqrt(town.population), _LEAST_KM), _MOST_KM)
    return {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [town.lon, town.lat]},
        "properties": {
            "name": town.name,
            "province": town.province,
            "lat": town.lat,
            "lon": town.lon,
            "population": town.population or None,
            "stations": [
                {**station_summary(listings[at]), "distance_km": round(float(km[at]), 2)}
                for at in np.argsort(km, kind="stable")[: np.count_nonzero(km <= reach_km)]
            ],
        },
    }
