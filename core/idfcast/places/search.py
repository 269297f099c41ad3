"""Canada's populated places, by name."""

import difflib
import re

from idfcast.errors import InputError, OptionError
from idfcast.language import say
from idfcast.places.names import HOLDS, HOLDS_LIKE, SAME, STARTS, STARTS_LIKE, matching, words_of
from idfcast.places.towns import Town, towns
from idfcast.values.caveat import quoted
from idfcast.values.place import Place, Point

LONGEST_NAME = 200
_MOST_SUGGESTED = 5


def search_towns(text: str) -> list[Town]:
    """The best match first. Of those as good, the largest, but that a town comes before a district of its name."""

    def order(found: tuple[int, Town]) -> tuple[int, bool]:
        rank, town = found
        # A city's name that is half typed may be a whole word of some hamlet's.
        return {STARTS_LIKE: STARTS, HOLDS_LIKE: HOLDS}.get(rank, rank), rank == SAME and town.district

    return [town for _, town in sorted(_matches(text), key=order)]


def town_named(text: str) -> Town | None:
    """The one place of that name. It never guesses: a name that several share is an error."""
    same = [town for rank, town in _matches(text) if rank == SAME]
    if len(same) > 1:
        raise InputError(
            say(
                "{name} could be {count} places: {places}. Give one with its province, or its coordinates.",
                name=quoted(text),
                count=len(same),
                places="; ".join(f"{town} ({town.point})" for town in same),
            ),
            code="ambiguous-place",
        )
    return same[0] if same else None


def similar_towns(text: str) -> list[Town]:
    """For a name that no place has, those that it may stand for: elsewhere, spelt otherwise, or joined in a pair."""
    name = text.partition(",")[0]
    like = search_towns(text) or [town for rank, town in _matches(name) if rank <= HOLDS]
    if not like:
        spelt = {" ".join(words_of(town.name)): town for town in reversed(towns())}
        like = [spelt[one] for one in difflib.get_close_matches(" ".join(words_of(name)), spelt, cutoff=0.8)]
    if not like and len(pair := re.split("[-/\u2013]", name)) == 2:
        like = [town for part in pair for rank, town in _matches(part) if rank == SAME]
    return like[:_MOST_SUGGESTED]


def suggestions(text: str) -> str:
    """A sentence on the similar towns, after a space; or else ""."""
    places = "; ".join(map(str, similar_towns(text)))
    return " " + say("Places with a similar name: {places}.", places=places) if places else ""


def is_name(text: str) -> bool:
    """Whether it could be a place's name, and not coordinates."""
    return len(text) <= LONGEST_NAME and bool(re.match(r"\W*(?:[0-9]+ )?[^\W\d_]{2}|\W*[^\W\d_]\W+[^\W\d_]{2}", text))


def locate(given: Place, _: str = "") -> Point:
    """From coordinates, or a place's name."""
    if not (isinstance(given, str) and is_name(given)):
        return Point.parse(given)
    if town := town_named(given):
        return town.point
    raise OptionError(
        say("No place is named {name}. Give its coordinates as LAT,LON.", name=quoted(given)) + suggestions(given)
    )


def _matches(text: str) -> list[tuple[int, Town]]:
    return matching(text, ((town.name, town.province, town) for town in towns()))
