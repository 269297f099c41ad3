"""An asset's cells to numbers. One that is not understood raises ValueError, and is never guessed at."""

import math
import re
from numbers import Real

from idfcast.readers.yearly import BLANKS

_NUMBER = r"[0-9]+(?:[.,][0-9]*)?"
_SECONDS = rf"""(?:({_NUMBER}) ?(?:["″”]|'')?)?"""
_ARC_MINUTES = rf"(?:({_NUMBER}) ?(?:['\u2032’: ] ?{_SECONDS})?)?"
_ANGLE = re.compile(
    rf"(?P<before>[nsewo])? ?(?P<sign>[-+])?({_NUMBER}) ?(?:[°ºd: ] ?{_ARC_MINUTES})? ?(?P<after>[nsewo])?"
)
_MINUTES_IN = {"m": 1, "h": 60, "d": 1440, "j": 1440}
_DURATION = re.compile(rf"({_NUMBER})[ -]?(m|mn|mins?|minutes?|h|hrs?|hours?|heures?|d|days?|j|jours?)\.?")
_YEARS = re.compile(r"(?:1 ?(?::|in|/) ?)?(.*?)[ -]?(?:y|yrs?|years?|ans?)?")


def text(cell: object) -> str:
    """Empty for a cell that is blank or marked as missing. A spreadsheet's error, such as #N/A, is not."""
    found = " ".join(re.sub("[\ufeff\u200b-\u200f\u2060]", "", str(cell)).split()).removeprefix("'")
    if isinstance(cell, float) and cell.is_integer():
        found = str(int(cell))
    is_blank = found.casefold() in BLANKS or found in ("<NA>", "NaT") or not found.strip("-–—")
    return "" if is_blank and not found.startswith("#") else found


def number(cell: object) -> float:
    """NaN for a blank. A comma is a decimal mark, unless it could part thousands."""
    if isinstance(cell, Real) and not isinstance(cell, bool):
        return float(cell)
    if not (plain := re.sub("[−–—]", "-", text(cell))):
        return math.nan
    if re.fullmatch(r"-?[1-9][0-9]{0,2}(( [0-9]{3})+([.,][0-9]+)?|(,[0-9]{3}){2,}|(,[0-9]{3})+\.[0-9]+)", plain):
        plain = plain.replace(" " if " " in plain else ",", "")
    elif re.fullmatch(r"-?[1-9][0-9]{0,2},[0-9]{3}", plain) or "_" in plain:
        raise ValueError
    return float(plain.replace(",", "."))


def degrees(cell: object) -> float:
    """Also from degrees, minutes and seconds, and with a letter for the hemisphere."""
    if not (match := _ANGLE.fullmatch(re.sub("[−–—]", "-", text(cell).lower()))):
        return number(cell)
    whole, minutes, seconds = (float((match[at] or "0").replace(",", ".")) for at in (3, 4, 5))
    if max(minutes, seconds) >= 60 or (match[4] and whole % 1):
        raise ValueError
    is_negative = match["sign"] == "-" or (match["before"] or match["after"] or "n") in "swo"
    return (whole + minutes / 60 + seconds / 3600) * (-1 if is_negative else 1)


def minutes(cell: object, unit: str | None) -> float:
    """`unit` is the heading's, if it has one."""
    if match := _DURATION.fullmatch(text(cell).lower()):
        cell, unit = match[1], match[2]
    if (unit or "")[:1] == "m" and re.fullmatch("[1-9][0-9]?,[0-9]{3}", text(cell)):  # Minutes are whole: 1,440.
        cell = text(cell).replace(",", "")
    if not math.isnan(value := number(cell)) and not unit:
        raise ValueError
    return round(value * _MINUTES_IN[(unit or "m")[0]], 6)


def millimetres(cell: object) -> float:
    return number(cell.strip().lower().removesuffix("mm") if isinstance(cell, str) else cell)


def years(cell: object) -> float:
    """Also such as 100-year and 1:100."""
    match = _YEARS.fullmatch(cell.strip().lower()) if isinstance(cell, str) and text(cell) else None
    return number(match[1] if match else cell)
