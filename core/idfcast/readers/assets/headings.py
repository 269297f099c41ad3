"""Which of a table's columns say where an asset is, and what it asks for."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from idfcast.errors import InputError
from idfcast.language import say
from idfcast.readers.sheet import MAX_COLUMNS
from idfcast.readers.text import fold
from idfcast.values.caveat import listed, quoted

_YEARS = r"( in| en)?( (yrs?|years?|ans?|annees?|y|a))?"
_DURATION = r"(storm |design |rain )?(duration|duree)"
# By the name of risk's option. A duration's unit is in its heading, or else in each cell.
# A shapefile cuts the usual headings to ten letters.
FACTS = {
    "duration": rf"{_DURATION}(( in| en)? (?P<unit>m|min|mins|mn|minutes|h|hr|hrs|hours|heures))?",
    "return_period": rf"(design )?(return period|periode de retour|recurrence){_YEARS}|return per",
    "depth": r"((existing )?design depth|existing depth|hauteur de conception)( in| en)? mm|design dep",
    "life": rf"((remaining )?(service |design )?life|(duree de )?vie( utile)?( restante)?){_YEARS}"
    r"|service li|design lif",
    "start": r"start( year| yr)",
    "station": r"(climate |eccc )?station( id)?|climate id",
    "place": r"place( name)?|lieu",
}
# A heading that has one of these words may have been meant as that fact.
HINTS = {
    "duration": r"\b(dur|duration|tc|concentration)\b|\bduree\b(?! de v)|^time of co",
    "return_period": r"\b(return|retour|recurrence|ari|rp|aep|frequency|frequence)\b"
    r"|^(tr?( ans| yrs?| years)?|periode de)$|^(design|pluie de) (storm|sto|event|flood|projet)",
    "depth": r"\b(design|existing) .*\b(depth|rain\w*)\b|^(depth mm|capacity mm|rain\w* mm|existing d)$"
    r"|^hauteur de($| pluie| conception)",
    "life": r"\b(life\w*|vie)\b|^(remaining|duree de v)$|\b(years?|yrs|annees) (left|remaining|restantes)",
    "start": r"^(start|first year|annee de debut)\b",
}
_DEGREES = {"lat": 0, "latitude": 0, "latdd": 0, "lon": 1, "long": 1, "lng": 1, "longitude": 1, "londd": 1, "longdd": 1}
_PLANE = dict.fromkeys(("y", "northing", "northings", "ycoord", "north", "nord"), 0) | dict.fromkeys(
    ("x", "easting", "eastings", "xcoord", "east", "est"), 1
)
_NOISE = {
    "deg",
    "degrees",
    "degres",
    "dd",
    "decimal",
    "n",
    "e",
    "w",
    "o",
    "north",
    "east",
    "west",
    "nord",
    "ouest",
    "m",
}


def words(heading: str) -> str:
    """Such as "return period yr" for ReturnPeriod_(yr)."""
    return " ".join(re.findall("[a-z0-9]+", fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading[:200]))))


def fact_column(name: str, header: Sequence[str], fact: str) -> int | None:
    found = [at for at, heading in enumerate(header) if re.fullmatch(FACTS[fact], words(heading))]
    if found[1:]:
        raise _unclear(name, [header[at] for at in found])
    return found[0] if found else None


def coordinate_columns(name: str, header: Sequence[str], *, projected: bool) -> tuple[int, int] | None:
    """The north's and the east's. Latitude and longitude come first, unless the coordinates are `projected`."""
    for axes in (_PLANE, _DEGREES) if projected else (_DEGREES, _PLANE):
        pairs = _pairs(header, axes)
        found = [pairs[()]] if () in pairs else list(pairs.values())
        if found[1:] or any(len(columns) > 1 for pair in found for columns in pair):
            raise _unclear(name, [header[at] for pair in found for columns in pair for at in columns])
        if found:
            return found[0][0][0], found[0][1][0]
    return None


def find_header(rows: Iterable[Sequence[str]]) -> tuple[int, list[str]] | None:
    """Among a file's first rows, its number and headings. A title block may qualify too, but has fewer words."""
    found: dict[tuple[int, bool, int], list[str]] = {}
    above: Sequence[str] = ()
    for number, cells in enumerate(rows):
        first = cells[:MAX_COLUMNS]
        has_axes = bool(_pairs(first, _DEGREES) or _pairs(first, _PLANE))
        if has_axes or any(re.fullmatch(f"{FACTS['station']}|{FACTS['place']}", words(cell)) for cell in first):
            header = _joined(above, cells)
            found[sum(any(map(str.isalpha, cell[:200])) for cell in header), has_axes, -number] = header
        above = cells
    return (-max(found)[2], found[max(found)]) if found else None


def is_west(heading: str) -> bool:
    return bool({"w", "o", "west", "ouest"} & set(words(heading).split()))


def _joined(above: Sequence[str], cells: Sequence[str]) -> list[str]:
    """In a header of two rows, a blank or a bare unit takes the words over it. A title has only one cell."""
    if sum(bool(cell.strip()) for cell in above) < 2:
        return list(cells)
    pairs = zip_longest(above, cells, fillvalue="")
    return [f"{upper} {own}".strip() if re.fullmatch(r"\s*([(\[].*[)\]])?\s*", own) else own for upper, own in pairs]


def no_places(name: str) -> InputError:
    message = say(
        "{name} does not say where its assets are. Give it the columns lat and lon, x and y, station or place.",
        name=name,
    )
    return InputError(message, code="no-header")


def _pairs(header: Sequence[str], axes: dict[str, int]) -> dict[tuple[str, ...], tuple[list[int], list[int]]]:
    """The two axes' columns, by the rest of their headings: inlet_lat goes with inlet_lon."""
    found: dict[tuple[str, ...], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for at, heading in enumerate(header):
        parts = words(heading).split()
        named = [part for part in parts if part in axes and (part not in _NOISE or len(parts) < 3)]
        if len({axes[part] for part in named}) == 1:
            found[tuple(part for part in parts if part not in axes and part not in _NOISE)][axes[named[0]]].append(at)
    return {rest: pair for rest, pair in found.items() if all(pair)}


def _unclear(name: str, headings: Sequence[str]) -> InputError:
    message = say(
        "In {name}, the columns {headings} could give the same thing. Rename those that are not meant.",
        name=name,
        headings=listed(map(quoted, headings)),
    )
    return InputError(message, code="ambiguous-columns")
