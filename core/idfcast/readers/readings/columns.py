"""Which columns of a table are the rain, and which flag it."""

import re
from dataclasses import dataclass, replace

import numpy as np

from idfcast.errors import InputError
from idfcast.language import say
from idfcast.readers.duration_columns import duration_columns, settle_columns
from idfcast.readers.gauge_names import gauge_rank
from idfcast.readers.readings.amounts import UNREAD, Voids, eccc_voids, plainly_voids, read_numbers
from idfcast.readers.readings.cells import as_cells
from idfcast.readers.readings.column_units import Unit, column_unit, counts_of
from idfcast.readers.readings.hours import hour_columns
from idfcast.readers.readings.layout import Layout
from idfcast.readers.sheet import Row, Sheet
from idfcast.readers.text import fold, words
from idfcast.readers.units import split_unit, to_depth_mm, unit_name
from idfcast.readers.yearly import REMARK
from idfcast.values.caveat import listed, quoted
from idfcast.values.reading import Reading

_RAIN = re.compile(r"rain|precip|prcp|pluie|\b(ppt|prec|pcp|[hq]pcp|qgag|p01[im]|pr|rr|tips?|events?)\b|niederschlag")
_ABOUT_RAIN = re.compile(r"\b(type|duration|hours|days|timestamp)\b")
_NOT_RAIN = re.compile(
    r"temp|wind|snow|neige|humid|pressure|batt|volt|flow|level|discharge|stage|"
    r"^(no|n|index|row|record|unnamed 0|lat|lon|elev|x|y|year|month|day)(itude|gitude|ation)?\b"
)
# These list rain and precipitation side by side. The second is by far the fuller, and is used unless it is empty.
_PREFERRED = re.compile(r"total precip(itation)?( mm)?|precip tot mm|hourly precipitation")
_VALUE = re.compile(r"(data )?(value|valeur|result|reading)\b")
_DERIVED = re.compile(r"cumul|\b(rate|intensity|intensite|today|ytd|since)\b")
_UNIT_COLUMN = re.compile(r"units?|unites?|uom")
_KIND_COLUMN = re.compile(r"param(eter|etre)?( name)?|variable|element|data ?type")
_KIND_STATED = re.compile(r"\W*(?:value )?(?:parameter|param[eè]tre)\W*[:=,;\t]\W*([^\W\d].{0,60}?)[\s,;\"]*", re.I)
_TRAILING = re.compile(r"\b(?:last|past|previous|rolling) ?(\d*) ?(min|h|d)")
_PLAIN_FLAG = re.compile(
    r"((qc|qa|quality|data) )?(flags?|status)|(data )?quality|q[ac]|qualifiers?|grade( name)?|validity|"
    r"(code de |indicateur de )?(qualite|validite)|statut|indicateur"
)


@dataclass(frozen=True)
class Flag:
    """The column `at` flags the values in the `of`th column of rain."""

    at: int
    voids: Voids
    of: int = 0


@dataclass(frozen=True)
class Known:
    """What a named format says, and its headings do not. `only` is a column, and the text of the rows to read."""

    rain: int | None = None
    unit: str = ""
    flags: tuple[Flag, ...] = ()
    only: tuple[int, str] | None = None
    in_tenths: bool = False


@dataclass(frozen=True)
class Columns:
    """Several `values` are the day's maxima for `durations_min`, or else its steps. With none, each row is one tip."""

    values: tuple[int, ...]
    units: tuple[Unit, ...]
    description: str
    durations_min: tuple[float, ...] = ()
    start_min: int = 0  # Of the day that its steps make up.
    covers_min: int = 0
    flags: tuple[Flag, ...] = ()
    uniform: tuple[int, ...] = ()  # Columns that say what a row holds, and so must not vary.


def choose_columns(layout: Layout, name: str, reading: Reading, known: Known) -> Columns:
    several = None if reading.column else _by_hour(layout, name, reading) or _for_the_day(layout, name, reading)
    chosen = several or _one_column(layout, name, reading, known)
    names = map(words, layout.header)
    uniform = tuple(at for at, text in enumerate(names) if _UNIT_COLUMN.fullmatch(text) or _KIND_COLUMN.fullmatch(text))
    return replace(chosen, uniform=uniform, flags=known.flags or chosen.flags)


def format_column(layout: Layout, name: str, reading: Reading, form: str) -> int | None:
    """The first column with a format's own heading for rain, unless the caller has asked for another."""
    found = [at for at, heading in enumerate(layout.header) if re.fullmatch(form, words(split_unit(heading)[0]))]
    if found and reading.column:
        return at if (at := _named(layout, name, reading.column)) in found else None
    return next(iter(found), None)


def headed(layout: Layout, form: str) -> list[int]:
    return [at for at, heading in enumerate(layout.header) if re.fullmatch(form, words(heading))]


def is_remark(heading: str) -> bool:
    """Whether the column is about a value, or is some other measurement."""
    return bool(REMARK.search(words(heading)) or _NOT_RAIN.search(words(heading)))


def is_rain(heading: str) -> bool:
    text = words(heading)
    return bool(_RAIN.search(text) and not REMARK.search(text) and not _ABOUT_RAIN.search(text))


def leading_labels(layout: Layout) -> list[int]:
    """With no header, what comes before the date names the gauge, unless it is a count or an amount."""
    found = []
    for at in range(min(layout.roles.values())):
        cells = layout.cells(at)
        is_last = layout.width == len(layout.roles) + 1
        is_amount = is_last and ("0" in cells or not all(map(str.isdigit, cells)))
        is_count = len(set(cells)) > max(len(cells) // 2, 2)
        if not (np.isfinite(read_numbers(as_cells(cells))).all() and (is_amount or is_count)):
            found.append(at)
    return found


def several_columns(name: str, layout: Layout, rivals: list[int]) -> InputError:
    choices = listed((quoted(layout.header[at]) if layout.header else at + 1 for at in rivals), 12)
    return InputError(
        say(
            "{name}: any of the columns {choices} could be the rain. Choose one with {--column}.",
            name=name,
            choices=choices,
        ),
        code="ambiguous-column",
    )


def not_rain(name: str, kind: str) -> InputError:
    return InputError(
        say("{name} says that it holds {kind}, and not rain. Export the rain.", name=name, kind=quoted(kind)),
        code="not-rain",
    )


def _by_hour(layout: Layout, name: str, reading: Reading) -> Columns | None:
    found, start_min = hour_columns(layout)
    if not found:
        return None
    unit = column_unit(name, _heading(layout, found[0]), layout.titles, reading, found[0])
    label = say("a row for each day, of {count} steps", count=len(found))
    return Columns(found, (unit,) * len(found), unit.describe(label), start_min=start_min)


def _for_the_day(layout: Layout, name: str, reading: Reading) -> Columns | None:
    if len(duration_columns(layout.header)) < 2:
        return None
    sheet = Sheet(name, layout.titles, layout.header, [Row(0, row) for row in layout.below_header if any(row)], False)
    columns = sorted(settle_columns(sheet, reading.units)[1], key=lambda column: column.minutes)
    factors = (
        reading.mm_per_count or float(to_depth_mm(np.ones(1), one.unit or "mm", one.minutes)[0]) for one in columns
    )
    return Columns(
        tuple(column.at for column in columns),
        tuple(Unit(mm, "") for mm in factors),
        say("maxima for the day, in {unit}", unit=unit_name(columns[0].unit)),
        tuple(column.minutes for column in columns),
    )


def _one_column(layout: Layout, name: str, reading: Reading, known: Known) -> Columns:
    if reading.column:
        at: int | None = _named(layout, name, reading.column)
    else:
        at = _rain_column(layout, name) if known.rain is None else known.rain
    if at is None:
        if reading.mm_per_count is None or reading.cumulative:
            raise InputError(
                say(
                    "{name} has dates, but no column that looks like rain. Name one with {--column}. If each row is "
                    "one tip of a bucket, give its size with {--mm-per-count}.",
                    name=name,
                ),
                code="ambiguous-column",
            )
        label = say("one tip of {mm_per_count:g} mm for each row", mm_per_count=reading.mm_per_count)
        return Columns((), (counts_of(reading.mm_per_count),), label)
    heading = _heading(layout, at)
    label = say("the column {heading}", heading=quoted(heading)) if heading else say("column {column}", column=at + 1)
    unit = column_unit(name, f"{heading} ({known.unit})" if known.unit else heading, layout.titles, reading, at)
    trailing = _TRAILING.search(words(heading))
    return Columns(
        (at,),
        (unit,),
        unit.describe(label),
        covers_min=int(trailing[1][:5] or 1) * {"min": 1, "h": 60, "d": 1440}[trailing[2]] if trailing else 0,
        flags=_flags(layout, at),
    )


def _heading(layout: Layout, at: int) -> str:
    heading = " ".join(row[at] for row in (layout.header, *layout.below_header) if at < len(row) and row[at].strip("-"))
    units = [layout.cells(other)[0] for other in headed(layout, _UNIT_COLUMN.pattern)]
    return heading.strip() + (f" ({units[0]})" if len(units) == 1 and units[0] else "")


def _named(layout: Layout, name: str, wanted: str) -> int:
    for spelling in (fold, words, lambda text: words(split_unit(text)[0])):
        if len(found := [at for at, heading in enumerate(layout.header) if spelling(heading) == spelling(wanted)]) == 1:
            return found[0]
    if re.fullmatch("[0-9]{1,4}", wanted) and 1 <= int(wanted) <= layout.width:
        return int(wanted) - 1
    offer = listed(map(quoted, layout.header), 40) or say("1 to {width}", width=layout.width)
    raise InputError(
        say(
            "{name} has no column {wanted}. Give a heading or a number: {offer}.",
            name=name,
            wanted=quoted(wanted),
            offer=offer,
        ),
        code="no-such-column",
    )


def _rain_column(layout: Layout, name: str) -> int | None:
    names = [words(heading) for heading in layout.header]
    numbers = {at: read_numbers(as_cells(layout.cells(at))) for at in _unclaimed(layout)}
    found = [at for at in numbers if names and is_rain(names[at])]
    if preferred := [at for at in found if _PREFERRED.fullmatch(names[at])]:
        filled = [at for at in (*preferred, *found) if np.isfinite(numbers[at]).any()]
        return preferred[0] if preferred[0] in filled or len(layout.rows) > 366 else next(iter(filled), preferred[0])
    found = [at for at in found if np.mean(numbers[at] == UNREAD) < 0.5] or found
    if not found:
        _refuse_other_quantity(layout, name)
        found = [
            at
            for at, values in numbers.items()
            if np.mean(values == UNREAD) < 0.5
            and (any(layout.cells(at)) or (names and names[at]))
            and not (names and (is_remark(names[at]) or _ABOUT_RAIN.search(names[at]) or layout.header[at] == "#"))
            # A gauge's number.
            and not (len(set(layout.cells(at))) == 1 and UNREAD > values[0] > 99 and len(numbers) > 1)
        ]
        found = [at for at in found if names and _VALUE.match(names[at])] or found
    if len(found) > 1:
        # Row numbers, and a running total or a rate beside the amounts that make it, are not rivals.
        derived = [
            at
            for at in found
            if (numbers[at][1:] == numbers[at][:-1] + 1).all() or (names and _DERIVED.search(names[at]))
        ]
        found = [at for at in found if at not in derived] or found
    if len(found) in (24, 25) and not layout.header:
        raise InputError(
            say("{name} has no header. If its columns are the hours of the day, head them 1 to 24.", name=name),
            code="bad-header",
        )
    if len(found) > 1:
        raise several_columns(name, layout, found)
    return next(iter(found), None)


def _unclaimed(layout: Layout) -> list[int]:
    """The columns that give neither the time nor the gauge. Under "Rain gauge", decimals are its readings."""
    labels = [
        at
        for at, heading in enumerate(layout.header)
        if gauge_rank(heading) is not None
        and not (is_rain(heading) and all(re.fullmatch(r"0|\d*[.,]\d+|", cell) for cell in layout.cells(at)[:5]))
    ]
    taken = {*layout.roles.values(), *(labels if layout.header else leading_labels(layout))}
    return [at for at in range(layout.width) if at not in taken]


def _refuse_other_quantity(layout: Layout, name: str) -> None:
    """An export of water levels is laid out like one of rain."""
    stated = [match[1] for line in layout.titles if len(line) < 200 and (match := _KIND_STATED.fullmatch(line))]
    stated += [layout.cells(at)[0] for at in headed(layout, _KIND_COLUMN.pattern)]
    for kind in (kind for kind in stated if _NOT_RAIN.search(words(kind)) and not _RAIN.search(words(kind))):
        raise not_rain(name, kind)


def _flags(layout: Layout, at: int) -> tuple[Flag, ...]:
    if not layout.header:
        return ()
    stem = re.escape(words(split_unit(layout.header[at])[0]))
    if own := headed(layout, rf"{stem} (flag|indicateur)|measurement flag"):
        return (Flag(own[0], lambda flag: eccc_voids(flag) or plainly_voids(flag)),)
    return tuple(Flag(column, plainly_voids) for column in headed(layout, _PLAIN_FLAG.pattern))
