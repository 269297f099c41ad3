"""Which rows of a table are of the gauge that is wanted."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from idfcast.errors import InputError
from idfcast.language import say
from idfcast.readers.gauge_names import SURE, gauge_rank, no_such_gauge, several_gauges
from idfcast.readers.readings.amounts import UNREAD, read_numbers
from idfcast.readers.readings.cells import Block, as_cells, decoded, distinct
from idfcast.readers.readings.columns import Columns, is_remark, leading_labels
from idfcast.readers.readings.layout import Layout, split
from idfcast.readers.text import fold, words
from idfcast.readers.yearly import REMARK
from idfcast.values.arrays import Bools, Ints
from idfcast.values.station import Station

_MOST_COLUMNS, _MOST_LABELS = 6, 250
_FEWEST_ROWS = 10  # Of a gauge under a heading that does not say that it is one.
_FACTS = {
    "name": r"(station )?name|nom de la station",
    "lat": r"lat(itude)?( y)?|y",
    "lon": r"lon(gitude)?( x)?|x",
    "province": r"province( code)?",
}


class Gauges:
    """A gauge may be chosen by any column of labels. Labels that share a stretch of time are different gauges."""

    def __init__(self, name: str, layout: Layout, columns: Columns, wanted: str | None) -> None:
        self._name, self._layout, self._wanted = name, layout, wanted
        taken = {*layout.roles.values(), *columns.values, *columns.uniform, *(flag.at for flag in columns.flags)}
        free = [at for at in range(layout.width) if at not in taken]
        ranks = {at: _rank(layout, at) for at in free}
        self._named = sorted((at for at in free if ranks[at] is not None), key=lambda at: ranks[at] or 0)
        self._sure = next((at for at in self._named if (ranks[at] or 0) < SURE), None)
        self._is_all_wet = (
            not columns.values or not (read_numbers(as_cells(layout.cells(columns.values[0]))) == 0).any()
        )
        others = [at for at in free if ranks[at] is None and _are_labels(layout, at)]
        self._doubtful = {at for at in others if _may_be_facts(layout, at)}
        self._columns = [*self._named, *sorted(others, key=self._doubtful.__contains__)][:_MOST_COLUMNS]
        self._labels: dict[int, dict[str, str]] = {at: {} for at in self._columns}
        self._kept: dict[int, dict[str, int]] = {at: {} for at in self._columns}
        self._codes = {at: bytearray() for at in self._columns}
        self._first: list[str] = []
        self._is_titled = bool(wanted) and self._sure is None and _is_titled(name, layout, wanted or "")

    def ours(self, block: Block, kept: Bools) -> Bools:
        groups = {at: self._groups(block, at, kept) for at in self._columns}
        if self._wanted:
            matched = np.zeros(kept.size, bool)
            for label, rows in (group for found in groups.values() for group in found):
                matched[rows] |= label == fold(self._wanted)
            self._is_titled &= not matched.any()
            kept = kept & (matched | self._is_titled)
        elif self._sure is not None and len(self._labels[self._sure]) > 1:
            raise several_gauges(self._name, self._labels[self._sure].values())
        for at in self._columns:
            codes = np.zeros(kept.size, np.uint8)
            for label, rows in groups[at]:
                codes[rows] = min(self._kept[at].setdefault(label, len(self._kept[at]) + 1), _MOST_LABELS)
            self._codes[at] += codes[kept].data
        if not self._first and kept.any():
            self._first = split(block.line(int(kept.argmax())), self._layout.separator)
        return kept

    def check_found(self) -> None:
        if self._wanted and not self._first:
            labels = (label for at in self._named for label in self._labels.get(at, {}).values())
            raise no_such_gauge(self._name, self._wanted, labels)

    def check_one(self, seconds: Ints, are_tips: Callable[[], bool]) -> None:
        """Two gauges' steps clash, which shows them up. Two gauges' tips would just be added."""
        for at in self._columns:
            codes = np.frombuffer(self._codes[at], np.uint8)
            if not 1 < len(self._kept[at]) < _MOST_LABELS:
                continue
            if at not in self._named and not (self._is_all_wet or are_tips()):
                continue
            if at in self._doubtful and not _take_turns(codes[np.argsort(seconds, kind="stable")]):
                continue
            least = 1 if at in self._named else _FEWEST_ROWS
            times = {label: seconds[codes == code] for label, code in self._kept[at].items()}
            spans = sorted((one.min(), one.max(), label) for label, one in times.items() if one.size >= least)
            if any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
                error = several_gauges(self._name, (self._labels[at][label] for *_, label in spans))
                doubt = say(" If column {column} does not name gauges, delete it.", column=at + 1)
                raise error if at in self._named else InputError(error.args[0] + doubt, code=error.code)

    def describe(self) -> tuple[str | None, Station | None]:
        """The gauge's ID, and its place if the file gives it, in columns or in lines above the header."""
        layout = self._layout
        pairs = [cells[:2] for line in layout.titles if len(cells := split(line, layout.separator)) >= 2]
        stated = {words(key): value for key, value in [*pairs, *zip(layout.header, self._first, strict=False)]}
        gauge = "" if self._sure is None else _plain("".join(self._first[self._sure :][:1]))
        gauge = gauge or next((value for key, value in stated.items() if key.startswith("climate id")), "")
        gauge = gauge or self._wanted or ""
        facts = {fact: text for fact, form in _FACTS.items() for key, text in stated.items() if re.fullmatch(form, key)}
        lat, lon = read_numbers(as_cells([facts.get("lat", ""), facts.get("lon", "")])).tolist()
        if not (gauge and abs(lat) <= 90 and abs(lon) <= 180):
            return gauge or None, None
        title, province = (_plain(facts.get(fact, ""))[:120] for fact in ("name", "province"))
        return gauge, Station(gauge, title or gauge, province or None, round(lat, 4), round(lon, 4), None)

    def _groups(self, block: Block, at: int, kept: Bools) -> list[tuple[str, Ints | slice]]:
        found = []
        if at in self._named or len(self._labels[at]) < _MOST_LABELS:
            for letters, rows in distinct(block.column(at)):
                if (label := _plain(decoded(letters))) and kept[rows].any():
                    self._labels[at].setdefault(fold(label), label)
                    found.append((fold(label), rows))
        return found


def _rank(layout: Layout, at: int) -> int | None:
    if not layout.header:
        return 1 if at in leading_labels(layout) else None
    rank, cells = gauge_rank(layout.header[at]), layout.cells(at)
    numbers_rows = rank is not None and rank >= SURE and len(set(cells)) == len(cells) > 2 and cells[0].isdigit()
    return None if numbers_rows else rank


def _are_labels(layout: Layout, at: int) -> bool:
    cells, heading = layout.cells(at), words(layout.header[at]) if layout.header else ""
    is_place = any(re.fullmatch(_FACTS[axis], heading) for axis in ("lat", "lon"))
    is_measured = is_remark(heading) and not (is_place or REMARK.search(heading))
    return all(cells) and len(set(cells)) <= max(len(cells) // 10, 2) and not is_measured


def _may_be_facts(layout: Layout, at: int) -> bool:
    """Whether the labels are remarks or decimals, which one gauge's rows could have too."""
    cells = layout.cells(at)
    is_plain = (read_numbers(as_cells(cells)) == UNREAD).all() or all(cell.isdigit() for cell in cells)
    return not is_plain or bool(layout.header and is_remark(layout.header[at]))


def _take_turns(codes: NDArray[np.uint8]) -> bool:
    """As the tips of a few gauges do in a storm."""
    return bool(codes.max() <= _MOST_COLUMNS and np.mean(codes[1:] != codes[:-1]) > 0.25)


def _is_titled(name: str, layout: Layout, wanted: str) -> bool:
    """Whether the file's name, its sheet's or a title gives the gauge."""
    return any(f" {words(wanted)} " in f" {words(line)} " for line in (name, *layout.titles))


def _plain(label: str) -> str:
    return "".join(filter(str.isprintable, label)).strip(' "')
