"""A column of numbers, with its missing-value codes and flags."""

import re
from collections.abc import Callable

import numpy as np

from idfcast.readers.readings.cells import Bytes, decoded, digits, distinct, shapes, tidy
from idfcast.readers.text import words
from idfcast.readers.yearly import BLANKS
from idfcast.values.arrays import Bools, Floats

UNREAD = np.inf

_NUMBER = re.compile(
    r" *(?P<sign>[-+<]?) *(?P<whole>0{0,13})(?:[.,](?P<part>0*))?(?:e(?P<down>[-+]?)(?P<power>0{1,3}))?"
    r" *(?P<flag>mm|[a-z*^]?) *",
    re.I,
)
_TRACES = ("t", "tr", "trace")
# ECCC's: missing; accumulated over earlier days; or fallen, in an unknown amount. None is this step's rain.
_NO_VALUE = frozenset("MAFCL")
_FAILED = re.compile(
    r"^m$|\b(missing|invalid|bad|error|erroneous|reject(ed)?|fail(ed)?|unusable|not valid|non valide|"
    r"(manquant|invalid|mauvais|errone|rejet|inutilisabl)e{0,2}s?|erreur)\b"
)
_CLEARED = re.compile(r"\b(no|not|sans|aucune?|pas d|pas de) (?!valid)")
_DOUBTED = re.compile(r"\b(suspecte?|suspicious|questionable|doubtful|poor|douteu(x|se)|incertaine?)\b")
_KEPT = ("", "e", "t", "s", "*", "^", "mm")
_CODES = (99.99, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99999, 999999, 25399.75)
_ROUNDING = (-1e-3, 1e-10)  # What is left of nothing, after one total is taken from another.

# Whether a flag's text voids the value beside it.
Voids = Callable[[str], bool]


def read_numbers(cells: Bytes) -> Floats:
    """NaN where missing, and UNREAD where not a number."""
    values = np.full(len(cells), UNREAD)
    for shape, rows in shapes(cells):
        text = tidy(shape)
        word, match = decoded(text).strip().lower(), _NUMBER.fullmatch(text)
        if word in BLANKS or not word.strip("-–—*"):
            values[rows] = np.nan
        elif word in _TRACES or (match and match["sign"] == "<" and "0" in text):
            values[rows] = 0.0
        elif match and (match["whole"] or match["part"]):
            if match["flag"] in _NO_VALUE:
                values[rows] = np.nan
            elif match["flag"].lower() in _KEPT:
                values[rows] = _value(cells[rows], match)
    return values


def without_codes(values: Floats, in_tenths: bool = False) -> Floats:
    """Negative numbers and runs of nines are missing. In tenths of a mm, 999 can be rain."""
    rows = np.flatnonzero(((values < _ROUNDING[1]) & (values != 0)) | (values > 99))
    odd = values[rows]
    odd[(odd > _ROUNDING[0]) & (odd < _ROUNDING[1])] = 0.0
    odd[(odd < 0) | np.isin(odd, _CODES) | ((odd == 999) & (not in_tenths))] = np.nan
    values[rows] = odd
    return values


def are_whole(values: Floats) -> bool:
    """With enough wet ones that it is no chance."""
    wet = values[values > 0]
    return bool(wet.size >= 10 and (wet % 1 == 0).all())


def flagged(cells: Bytes, voids: Voids) -> tuple[Bools, Bools, Bools]:
    """The rows whose flag voids the value, those that it marks as a trace, and those that it only doubts."""
    void, trace, doubt = np.zeros((3, len(cells)), bool)
    for text, rows in distinct(cells):
        flag = decoded(tidy(text)).strip()
        void[rows], trace[rows] = voids(flag), flag.partition(",")[0].upper() == "T"
        doubt[rows] = bool(_DOUBTED.search(words(flag)))
    return void, trace, doubt


def eccc_voids(flag: str) -> bool:
    return flag.upper() in _NO_VALUE


def plainly_voids(flag: str) -> bool:
    return bool(_FAILED.search(text := words(flag)) and not _CLEARED.search(text))


def _value(cells: Bytes, match: re.Match[str]) -> Floats:
    start, stop = match.span("part")
    places = min(stop - start, 17 - len(match["whole"]))
    value = (digits(cells, match.span("whole")) * 10**places + digits(cells, (start, start + places))) / 10**places
    if match["power"]:
        value = value * 10.0 ** (digits(cells, match.span("power")).clip(max=99) * (-1 if match["down"] == "-" else 1))
    return np.asarray(-value if match["sign"] == "-" else value)
