"""The unit of a column of readings, from its heading, the lines above it and the options."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from idfcast.errors import InputError
from idfcast.language import say
from idfcast.readers.readings.amounts import are_whole
from idfcast.readers.text import fold, words
from idfcast.readers.units import split_unit, to_depth_mm, unit_name
from idfcast.values.arrays import Floats
from idfcast.values.caveat import quoted
from idfcast.values.reading import UNITS, Reading

_COUNTS = re.compile(r"\b(tips?|counts?|pulses?|events?|cm|tenths?|hundredths?)\b|0[.,]0?1 ?(mm|in)|1/10|[(\[]m[)\]]")
_PARTS = re.compile(r"0[.,]0?1|1/10|enths?\b|edths?\b")
_COUNTS_IN_A_TITLE = re.compile(r"\b(tips?|counts?|pulses?|tenths?|hundredths?|dixiemes?)\b|0[.,]0?1 ?(mm|in)|1/10+ ")
_SIZE = re.compile(r"(?<![\d.,])(0[.,]\d{1,3}) ?(mm|in)")
_PER_HOUR = {"s|sec|second": 3600.0, "min|minute": 60.0, "d|day|j|jour": 1 / 24}
_STATEMENT = re.compile(r"\W*(?:value |data )?(?:units?|unites?)\W*[:=,;\t]\W*(\w.{0,20}?)[\s,;\"]*", re.I)


@dataclass(frozen=True)
class Unit:
    """`mm` turns a value into mm, or into mm/h. `doubts` are the errors for whole numbers, and for any others."""

    mm: float
    name: str
    per_hour: bool = False
    assumed: bool = False
    doubts: tuple[InputError | None, InputError | None] = (None, None)

    def describe(self, label: str) -> str:
        return say("{label}, in {unit}", label=label, unit=self.name)

    def check(self, values: Floats) -> None:
        """A title's word on tips may be about the gauge or about its values, and only the values tell which."""
        if any(self.doubts) and (error := self.doubts[not are_whole(values)]):
            raise error


def counts_of(mm_per_count: float) -> Unit:
    return Unit(mm_per_count, say("counts of {mm_per_count:g} mm", mm_per_count=mm_per_count))


def column_unit(name: str, heading: str, titles: Sequence[str], reading: Reading, at: int | None = None) -> Unit:
    if reading.mm_per_count:
        return counts_of(reading.mm_per_count)
    if not split_unit(heading)[1]:
        said = (match[1] for line in titles if len(line) < 200 and (match := _STATEMENT.fullmatch(line)))
        heading += "".join(f" ({text})" for text in list(said)[:1])
    stated, given = split_unit(heading)[1], reading.units
    hints = {split_unit(note)[1] for note in (*titles, name.replace("_", " "))}
    if re.search(r"intensit|\brate\b", words(heading)):
        if stated in ("mm", "in") and not re.search(r"/|\b(per|par)\b|-1", fold(heading).replace("_", " ")):
            hints, stated = {f"{stated}/h"}, None  # The two say different things.
        hints |= set() if "in/h" in hints else {"mm/h"}
    place = {"row": len(titles) + 1, "column": None if at is None else at + 1}
    if not given and _COUNTS.search(fold(heading).replace("_", " ")) and (not stated or _PARTS.search(heading)):
        problem = say(
            "{name}: {heading} is not in mm or inches. Say how many mm one unit is, with {--mm-per-count}.",
            name=name,
            heading=quoted(heading.strip()),
        )
        raise InputError(problem, code="ambiguous-units", row=place["row"], column=place["column"])
    if given and stated and given != stated:
        problem = say(
            "{name} says that its values are in {stated}, but {--units} says {units}. Drop the option, or correct "
            "the header.",
            name=name,
            stated=stated,
            units=given,
        )
        raise InputError(problem, code="conflicting-units", row=place["row"], column=place["column"])
    unit = given or stated or ("mm" if "mm" in hints else None)
    rates = [
        times
        for form, times in _PER_HOUR.items()
        if re.search(rf"(/| per |_per_) ?({form})\b| ({form})-1", fold(heading))
    ]
    hinted = _hinted(name, hints)
    return Unit(
        float(to_depth_mm(np.ones(1), unit or "mm", 60.0)[0]) * (rates[0] if rates else 1),
        unit_name(unit) + say(", as a rate") * bool(rates),
        per_hour=bool(rates) or (unit or "").endswith("/h"),
        assumed=not unit,
        doubts=(None, None) if given or stated else (_counted(name, titles) or hinted, hinted),
    )


def _hinted(name: str, hints: set[str | None]) -> InputError | None:
    for unit in (unit for unit in list(UNITS)[1:] if unit in hints):
        problem = say(
            "{name} hints at {unit}, but its column gives no unit. Use {--units:{option}} if that is right, or else "
            "write the unit in the heading.",
            name=name,
            unit=unit_name(unit),
            option=unit,
        )
        return InputError(problem, code="ambiguous-units")
    return None


def _counted(name: str, titles: Sequence[str]) -> InputError | None:
    if not (notes := [note for note in map(fold, titles) if _COUNTS_IN_A_TITLE.search(note)]):
        return None
    if size := _SIZE.search(" ".join(notes)):
        mm = f"{float(size[1].replace(',', '.')) * (25.4 if size[2] == 'in' else 1):g}"
        problem = say(
            "{name} seems to hold counts of {size}. Use {--mm-per-count:{mm}}.", name=name, size=size[0], mm=mm
        )
    else:
        problem = say(
            "{name}: {heading} is not in mm or inches. Say how many mm one unit is, with {--mm-per-count}.",
            name=name,
            heading=quoted(notes[0]),
        )
    return InputError(problem, code="ambiguous-units")
