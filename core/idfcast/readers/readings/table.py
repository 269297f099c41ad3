"""Read every row of a table of dated readings. A row that is not understood is an error, never a guess."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from idfcast.errors import InputError
from idfcast.language import fill, say
from idfcast.readers.readings.amounts import UNREAD, flagged, read_numbers, without_codes
from idfcast.readers.readings.cells import SPACES, Block, as_text, decoded, distinct
from idfcast.readers.readings.columns import Known, choose_columns
from idfcast.readers.readings.file_readings import FileReadings
from idfcast.readers.readings.formats.archives import voided
from idfcast.readers.readings.gauges import Gauges
from idfcast.readers.readings.hours import by_step
from idfcast.readers.readings.layout import Layout, split
from idfcast.readers.readings.merge import are_tips
from idfcast.readers.readings.spill import Spill
from idfcast.readers.readings.stamps import Stamps
from idfcast.readers.readings.times import Clock, settle_order
from idfcast.readers.sheet import row_error
from idfcast.readers.text import fold, words
from idfcast.readers.units import split_unit
from idfcast.readers.yearly import NOTES, SUMMARY
from idfcast.values.arrays import Bools, Floats, Ints
from idfcast.values.caveat import Caveat, listed, quoted
from idfcast.values.reading import Reading

MAX_NOTES = 5000
_LIKE_DATA = re.compile(r"\d[-/.]\d+[-/.]\d|\d:\d\d|^\W*\d{4,}\W+\d")
_NOTHING_KNOWN = Known()


class _Table:
    def __init__(self, name: str, layout: Layout, reading: Reading, known: Known) -> None:
        self.name, self.layout, self.known = name, layout, known
        self.columns = columns = choose_columns(layout, name, reading, known)
        self.gauges, self.clock = Gauges(name, layout, columns, reading.gauge), Clock(layout)
        self.spill = Spill(layout, columns.values[-1]) if columns.values and not reading.mm_per_count else None
        self.in_tenths = known.in_tenths or reading.mm_per_count == 0.1
        self.notes: list[int] = []
        self.voided = self.doubted = self.short_rows = 0

    def read(self, content: bytes, first_line: int) -> tuple[Ints, Stamps, Floats]:
        """The values are in the file's own unit."""
        block, columns = Block(content, self.layout.separator), self.columns
        stamps = self.clock.read(block)
        found = [read_numbers(block.column(at)) for at in columns.values] or [np.ones(block.widths.size)]
        kept = ~block.remarks()
        if (undated := np.flatnonzero(kept & stamps.unread)).size:
            self._pass_over(block, undated, first_line, found[0] if columns.values else np.full(kept.size, np.nan))
            kept[undated] = False
        for letters, rows in distinct(block.column(self.known.only[0])) if self.known.only else ():
            kept[rows] &= letters.strip(' "') in (self.known.only or ())
        kept = self.gauges.ours(block, kept)
        self._check(block, kept, found, first_line)
        self._check_uniform(block, kept & np.isfinite(found[0]), first_line)
        if self.spill:
            self.spill.watch(block, kept, found[-1], first_line)
        values = np.column_stack([without_codes(column, self.in_tenths) for column in found])
        voids = []
        for flag in columns.flags:
            void, trace, doubt = flagged(block.column(flag.at), flag.voids)
            self.doubted += int((doubt & ~void & kept & (values[:, flag.of] > 0)).sum())
            values[trace & np.isnan(values[:, flag.of]), flag.of] = 0.0
            voids.append((void, flag.of))
        for void, column in voids:
            self.voided += int((void & kept & (values[:, column] > 0)).sum())
            values[void, column] = np.nan
        rows = np.flatnonzero(kept)
        if rows.size < kept.size:
            stamps.seconds, values = stamps.seconds[rows], values[rows]
            stamps.swapped = None if stamps.swapped is None else stamps.swapped[rows]
        return rows + first_line, stamps, values

    def _pass_over(self, block: Block, rows: Ints, first_line: int, values: Floats) -> None:
        layout = self.layout
        for row in rows.tolist():
            line = block.line(row).strip()
            cells = split(line, layout.separator)
            if (
                not re.search(r"\w", line)
                or cells == layout.header
                or (line[0] in ";#" and not re.match(r";+\s*[\d.,;\s]+$", line))
            ):
                continue
            moved = [
                at
                for at in self.columns.values
                if layout.header and layout.header[at] in cells and cells.index(layout.header[at]) != at
            ]
            renamed = (
                len(cells) == layout.width
                and cells[:1] == layout.header[:1]
                and any(cells[at] != layout.header[at] for at in self.columns.values)
            )
            if (moved or renamed) and layout.separator != SPACES:
                raise self._error(
                    row + first_line, say("a second header differs from the first. Keep the files apart.")
                )
            if (np.isfinite(values[row]) or _LIKE_DATA.search(line)) and not re.match(r"\W*[^\W\d]", line):
                raise self._error(
                    row + first_line,
                    say(
                        "{line} has no date or time that can be read. Write it like 2011-04-03 14:05.",
                        line=quoted(line, 60),
                    ),
                    "bad-date",
                    layout.time_column,
                )
            if np.isfinite(values[row]) and len(cells) == layout.width and not SUMMARY.fullmatch(fold(cells[0])):
                raise self._error(
                    row + first_line,
                    say("{line} has a value, but no date that can be read.", line=quoted(line, 60)),
                    "bad-date",
                    layout.time_column,
                )
            self.notes.append(row + first_line)
            if len(self.notes) > MAX_NOTES:
                raise self._error(
                    row + first_line,
                    say(
                        "over {max_notes} rows so far have no date. Check that the file is one table.",
                        max_notes=MAX_NOTES,
                    ),
                )

    def _check(self, block: Block, kept: Bools, found: list[Floats], first_line: int) -> None:
        layout, width = self.layout, self.layout.width
        faults = {at: values == UNREAD for at, values in zip(self.columns.values, found, strict=False)}
        if (block.widths > width).any():
            faults[width] = np.isfinite(read_numbers(block.column(width)))
        for at, rows in faults.items():
            for row in np.flatnonzero(rows & kept)[:1].tolist():
                cell = as_text(block.column(at)[row].tobytes().rstrip(b"\0")).strip(' "')
                problem = (
                    say(
                        "{cell} {where} is not a number. Correct it, or leave it blank.",
                        cell=quoted(cell),
                        where=self._heading(at),
                    )
                    if at < width
                    else say(
                        "{cell} is past the last column. If commas are decimal marks, separate columns with "
                        "semicolons.",
                        cell=quoted(cell),
                    )
                )
                raise self._error(row + first_line, problem, "bad-number", at)
        last = max(self.columns.values, default=width)
        if layout.separator == SPACES and (last < width - 1 or len(self.columns.values) > 1):
            short = np.flatnonzero(kept & (block.widths < width))
            # In a row for each day, the day that is not over yet may stop short.
            allowed = max((len(self.columns.values) > 1 and not self.columns.durations_min) - self.short_rows, 0)
            self.short_rows += short.size
            for row in short[allowed:][:1].tolist():
                raise self._error(
                    row + first_line, say("a value is absent, and spaces do not show which. Write NA in its place.")
                )

    def _check_uniform(self, block: Block, kept: Bools, first_line: int) -> None:
        for at in self.columns.uniform:
            for letters, rows in distinct(block.column(at)):
                label, lines = decoded(letters).strip(' "'), np.arange(kept.size)[rows][kept[rows]]
                if lines.size and label and fold(label) != fold(first := self.layout.cells(at)[0]):
                    problem = say(
                        "{label} {where} differs from {first} above. Keep the rain's rows, in one unit.",
                        label=quoted(label),
                        where=self._heading(at),
                        first=quoted(first),
                    )
                    raise self._error(lines[0] + first_line, problem, "mixed-rows", at)

    def _heading(self, at: int) -> str:
        return (
            say("under {header}", header=quoted(self.layout.header[at]))
            if self.layout.header
            else say("in column {column}", column=at + 1)
        )

    def _error(self, line: int, problem: str, code: str = "bad-row", at: int | None = None) -> InputError:
        return row_error(self.name, line, problem, code, at)


def read_table(
    name: str, layout: Layout, blocks: Iterable[bytes], reading: Reading, known: Known = _NOTHING_KNOWN
) -> FileReadings:
    """`blocks` start at the layout's first row."""
    headings = [words(split_unit(heading)[0]) for heading in layout.header]
    if reading.gauge and not reading.column and words(reading.gauge) in headings:  # A column for each gauge.
        reading = reading.replace(gauge=None, column=layout.header[headings.index(words(reading.gauge))])
    table, line = _Table(name, layout, reading, known), layout.start + 1
    # These grow in place. Joining a list of arrays would hold a long record twice.
    line_bytes, time_bytes, value_bytes = bytearray(), bytearray(), bytearray()
    swaps: list[tuple[int, Ints]] = []
    seen = Stamps(np.empty(0, np.int64))
    for content in filter(None, blocks):
        if b"\0" in content:
            raise InputError(say("{name} is not a text file. Save the table as CSV.", name=name), code="not-text")
        lines, stamps, values = table.read(content, line)
        if stamps.swapped is not None:
            swaps.append((len(time_bytes) // 8, stamps.swapped))
        seen = seen.noting(stamps)
        line_bytes += lines.astype(np.int32).data
        time_bytes += stamps.seconds.data
        value_bytes += values.ravel().data
        line += content.count(b"\n")
    numbers = np.frombuffer(line_bytes, np.int32)
    table.gauges.check_found()
    if not numbers.size:
        raise InputError(say("{name} has no readings.", name=name), code="no-data")
    if table.spill and (spilt := table.spill.line()):
        problem = say(
            "the decimals seem to be in the next column. If commas are decimal marks, separate columns with semicolons."
        )
        raise row_error(name, spilt, problem, "bad-number", table.columns.values[-1])
    seen.seconds = np.frombuffer(time_bytes, np.int64)
    if swaps:
        seen.swapped = seen.seconds.copy()
        for start, swapped in swaps:
            seen.swapped[start : start + swapped.size] = swapped
    seconds, order = settle_order(name, numbers, seen, reading, layout.roles.get("date"))
    columns, values = table.columns, np.frombuffer(value_bytes).reshape(numbers.size, -1)
    (unit, *_), (gauge, station) = columns.units, table.gauges.describe()
    unit.check(values)
    values *= [one.mm for one in columns.units]
    log = FileReadings(
        name=name,
        lines=numbers,
        seconds=seconds,
        values=values,
        durations_min=columns.durations_min,
        unit_mm=unit.mm,
        heeded=frozenset(("day_first", "month_first") if swaps else ()),
        per_hour=unit.per_hour,
        covers_min=columns.covers_min,
        units_assumed=unit.assumed,
        stamped_at_end=seen.has_24,
        utc_offset_s=min(seen.offsets_s, default=None),
        gauge=gauge,
        station=station,
        understood=columns.description + order,
        warnings=tuple(_warnings(table)),
    )
    table.gauges.check_one(seconds, lambda: are_tips([log], reading.cumulative)[0])
    return by_step(log, columns.start_min) if len(columns.values) > 1 and not columns.durations_min else log


def _warnings(table: _Table) -> Iterator[Caveat]:
    if notes := table.notes:
        yield Caveat("rows-skipped", fill(NOTES["rows-skipped"], name=table.name, count=len(notes), rows=listed(notes)))
    yield from voided(table.name, table.voided)
    if table.doubted:
        message = say(
            "{name}: kept {count} {count:value|values} flagged as suspect. Blank any that are wrong.",
            name=table.name,
            count=table.doubted,
        )
        yield Caveat("suspect-value", message)
