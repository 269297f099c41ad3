"""Dates and times, as people and loggers write them."""

import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import lru_cache

import numpy as np

from idfcast.readers.readings.cells import Bytes, decoded, digits, shapes, tidy
from idfcast.readers.text import fold
from idfcast.values.arrays import Bools, Ints

BAD = np.iinfo(np.int64).min // 2
FIRST_YEAR, LAST_YEAR = 1700, 2400

_NAME = r"(?P<name>[A-Za-z\x80-\xff]{3,10})\.?"
_DATES = (
    r"(?P<year>0000)[-/.](?P<month>00?)[-/.](?P<day>00?)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<either>00?)[-/.](?P<other>00?)[-/.](?P<year>0000|00)",
    rf"(?P<day>00?)(?:st|nd|rd|th|er)?[-/ ]?{_NAME}[-/, ]*(?P<year>0000|00)",
    rf"{_NAME}[-/ ](?P<day>00?)(?:st|nd|rd|th)?[-/, ]+(?P<year>0000)",
    rf"(?P<year>0000)[-/ ]{_NAME}[-/ ](?P<day>00?)",
    r"(?P<year>0000)-(?P<ordinal>000)",
)
# No "10.30" and no comma in the seconds: either could be the rain that follows a date.
_CLOCK = r"(?P<hour>00?)(?:(?::| ?h ?)(?P<minute>00)(?::(?P<second>00)(?:\.0+)?)?| ?h|(?= *[ap]\.?m))"
_COMPACT_CLOCK = r"(?P<hour>00)(?:(?P<minute>00)(?P<second>00)?)?"
_ZONE = (
    r"(?: *(?P<half>[ap])(?:\.?m\.?)?)?"
    r"(?: *(?P<zone>z|utc|gmt|[ecmpan][sd]t|ls?t)?(?:(?P<sign>[-+])(?P<east>00)(?::?(?P<east_min>00))?)?)"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_STAMPS = [
    re.compile(rf" *{_WEEKDAY}{date}{clock} *", re.I)
    for date in _DATES
    for clock in (rf"(?:(?:T|_|,? +){_CLOCK}{_ZONE})?", rf"T{_COMPACT_CLOCK}{_ZONE}")
] + [re.compile(rf" *{_DATES[1]}{_COMPACT_CLOCK} *")]
_TIME = re.compile(rf" *{_CLOCK}{_ZONE} *", re.I)
_MONTHS = "jan|feb fev|mar|apr avr|may mai|jun juin|jul juil|aug aou|sep|oct|nov|dec"
_ZONE_HOURS = {"n": -3.5, "a": -4, "e": -5, "c": -6, "m": -7, "p": -8}
_MONTH_STARTS = (
    np.arange(12 * (FIRST_YEAR - 1970), 12 * (LAST_YEAR - 1969) + 1).astype("M8[M]").astype("M8[D]").astype(np.int64)
)


@dataclass(eq=False)
class Stamps:
    """Seconds since 1970, or BAD. `swapped` reads dates such as 03/04/2011 month first, if there are any."""

    seconds: Ints
    swapped: Ints | None = None
    offsets_s: frozenset[int] = frozenset()
    has_24: bool = False
    short_years: bool = False

    @property
    def unread(self) -> Bools:
        return np.asarray((self.seconds < BAD // 2) & (True if self.swapped is None else self.swapped < BAD // 2))

    def add(self, time: "Stamps") -> "Stamps":
        def plus(seconds: Ints) -> Ints:
            return np.asarray(np.maximum(seconds + time.seconds, BAD))

        swapped = None if self.swapped is None else plus(self.swapped)
        return replace(self.noting(time), seconds=plus(self.seconds), swapped=swapped)

    def noting(self, other: "Stamps") -> "Stamps":
        """These times, with what the other's way of writing showed."""
        offsets_s, short_years = self.offsets_s | other.offsets_s, self.short_years or other.short_years
        return Stamps(self.seconds, self.swapped, offsets_s, self.has_24 or other.has_24, short_years)


def read_stamps(cells: Bytes, *, times: bool = False) -> Stamps:
    """Dates with or without a time; or with `times`, times of day."""
    found = Stamps(np.full(len(cells), BAD))
    swaps: list[tuple[Ints | slice, Ints]] = []
    for shape, rows in shapes(cells):
        if (match := _match(shape, times)) is None:
            continue
        group = cells[rows]
        number = {
            name: digits(group, match.span(name)) for name, text in match.groupdict().items() if text and text[0] == "0"
        }
        clock, offsets_s = _clock(match, number)
        found.offsets_s |= offsets_s
        found.has_24 |= "hour" in number and bool((number["hour"] == 24).any())
        if times:
            found.seconds[rows] = clock
            continue
        year = number["year"]
        if len(match["year"]) == 2:
            found.short_years, year = True, year + np.where(year <= datetime.now(UTC).year % 100, 2000, 1900)
        if "either" in number:
            found.seconds[rows] = civil_seconds(year, number["other"], number["either"]) + clock
            swaps.append((rows, civil_seconds(year, number["either"], number["other"]) + clock))
        elif "ordinal" in number:
            found.seconds[rows] = ordinal_seconds(year, number["ordinal"]) + clock
        else:
            month = number["month"] if "month" in number else np.full_like(year, month_named(match["name"]))
            found.seconds[rows] = civil_seconds(year, month, number["day"]) + clock
    np.maximum(found.seconds, BAD, out=found.seconds)
    if swaps:
        found.swapped = found.seconds.copy()
        for rows, seconds in swaps:
            found.swapped[rows] = np.maximum(seconds, BAD)
    return found


def is_stamp(text: str, *, times: bool = False) -> bool:
    shape = re.sub("[0-9]", "0", text[:80].encode().decode("latin-1"))
    match = _match(shape, times)
    # A long number is a date only if it starts like one.
    return match is not None and (
        not text.strip().isdigit() or bool(re.match(r"\s*(1[789]|2[0-3])\d\d(0[1-9]|1[012])[0-3]", text))
    )


def civil_seconds(year: Ints, month: Ints, day: Ints) -> Ints:
    sound = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12) & (day >= 1)
    index = np.where(sound, 12 * (year - FIRST_YEAR) + month - 1, 0)
    days = _MONTH_STARTS[index] + day - 1
    return np.where(sound & (days < _MONTH_STARTS[index + 1]), days * 86400, BAD)


def ordinal_seconds(year: Ints, day: Ints) -> Ints:
    one = np.ones_like(year)
    seconds = civil_seconds(year, one, one) + (day - 1) * 86400
    return np.where((day >= 1) & (seconds <= civil_seconds(year, 12 * one, 31 * one)), seconds, BAD)


def clock_seconds(hour: Ints, minute: Ints | int, second: Ints | int) -> Ints:
    seconds = hour * 3600 + minute * 60 + second
    return np.where(
        (hour >= 0) & (minute >= 0) & (minute < 60) & (second >= 0) & (second < 60) & (seconds <= 86400), seconds, BAD
    )


def month_named(letters: str) -> int:
    """1 to 12, or 0."""
    name = fold(decoded(letters))
    return next((at for at, starts in enumerate(_MONTHS.split("|"), 1) if name.startswith(tuple(starts.split()))), 0)


@lru_cache(maxsize=4096)
def _match(shape: str, times: bool) -> re.Match[str] | None:
    matches = (pattern.fullmatch(tidy(shape)) for pattern in ([_TIME] if times else _STAMPS))
    return next((match for match in matches if match and month_named(match.groupdict().get("name") or "jan")), None)


def _clock(match: re.Match[str], number: dict[str, Ints]) -> tuple[Ints | int, frozenset[int]]:
    """Seconds into the day, in UTC if the stamp has a zone; and the zones' offsets."""
    if "hour" not in number:
        return 0, frozenset()
    words = {name: (text or "").lower() for name, text in match.groupdict().items()}
    hour = number["hour"]
    if half := words.get("half"):
        hour = np.where(hour <= 12, hour % 12 + 12 * (half == "p"), -1)
    seconds = clock_seconds(hour, number.get("minute", 0), number.get("second", 0))
    zone = words.get("zone", "")
    if "east" in number:
        offset = (number["east"] * 3600 + number.get("east_min", 0) * 60) * (-1 if words["sign"] == "-" else 1)
    elif zone and zone[0] != "l":
        offset = np.array([int(3600 * (_ZONE_HOURS[zone[0]] + (zone[1] == "d"))) if zone[0] in _ZONE_HOURS else 0])
    else:
        return seconds, frozenset()
    return seconds - offset, frozenset(np.unique(offset).tolist())
