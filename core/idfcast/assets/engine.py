"""Work out a batch's rows, from south to north, so that neighbours share their stations and their chunks."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from idfcast.assets.changes import Future
from idfcast.assets.climates import ClimateFinder, Layout
from idfcast.assets.depths import Tables
from idfcast.assets.requests import Requests
from idfcast.assets.results import Results
from idfcast.assets.risks import Risks
from idfcast.assets.singles import Singles
from idfcast.assets.today import Today, todays
from idfcast.curves.durations import gap_warnings
from idfcast.inputs.best_estimate import VALIDATED_YR
from idfcast.inputs.points import point_curves
from idfcast.products.risk import RiskOptions
from idfcast.progress import advance
from idfcast.store.chunks import keeping_chunks
from idfcast.values.arrays import Bools, Floats, Ints
from idfcast.values.period import Period
from idfcast.values.place import Point

# Places worked on together: for today's curves, for reading the climate, and for the thousand levels of the limits.
_KRIGED, _READ, _PAIRED = 4096, 256, 36


def in_order(requests: Requests) -> Ints:
    """Every row. Those with no coordinates come last."""
    return np.lexsort((requests.lon, requests.lat))


def new_results(requests: Requests) -> Results:
    return Results((*requests.durations_min.shape, requests.periods_yr.shape[1]))


def work_out(singles: Singles, rows: Ints | None = None) -> Results:
    """The results of all the rows, or of a run of them from `in_order`."""
    rows = in_order(singles.requests) if rows is None else rows
    engine = _Engine(singles, rows.size)
    with keeping_chunks():
        for block in _slices(rows, _KRIGED):
            engine.work(block)
    return engine.results


class _Engine:
    def __init__(self, singles: Singles, total: int) -> None:
        self.singles, self.requests, self.datasets = singles, singles.requests, singles.datasets
        self.options, self.results = self.requests.options.shared, new_results(self.requests)
        self.product = self.requests.options.product
        self.durations_min, self.periods_yr = self.requests.durations_min, self.requests.periods_yr
        self.first_yr, self.life_yr = self.periods_yr[:, 0], np.zeros(self.requests.lat.size)
        if self.product == "risk":
            self.design_mm, self.start, self.life_yr = map(self.requests.of_risk, ("depth", "start", "life"))
            self.first_yr = np.where(np.isnan(self.design_mm), self.first_yr, RiskOptions.return_period.implied)
        self.finder = None if self.product == "idf" else ClimateFinder(self.datasets, self.options)
        self.done, self.total, self.finished = np.zeros(self.requests.lat.size, bool), total, 0
        self.place_codes: dict[tuple[str, int], list[str]] = {}
        self.described: set[object] = set()

    def work(self, rows: Ints) -> None:
        requests = self.requests
        faults = {row: requests.errors[row] for row in rows.tolist() if row in requests.errors}
        self.results.errors |= faults
        self._finish(np.array(list(faults), np.int64))
        placed = rows[~self.done[rows] & ~np.isnan(requests.lat[rows])]
        found = list(todays(self.datasets, self.options, placed, requests.lat[placed], requests.lon[placed]))
        for part in _slices(rows, _READ if self.finder else _KRIGED):
            for today in found:
                if (at := np.flatnonzero(np.isin(today.rows, part) & self._covered(today))).size:
                    self._work_on(today.take(at))
            for row in part[~self.done[part]].tolist():
                self.singles.put(row, self.results)
                self._finish(np.array([row]))

    def _covered(self, today: Today) -> Bools:
        held_min, wanted_min = today.curves.durations_min, self.durations_min[today.rows]
        if not self.requests.has_durations:
            return np.full(today.rows.size, np.array_equal(held_min, wanted_min[0]))
        return np.asarray(((wanted_min >= held_min[0]) & (wanted_min <= held_min[-1])).all(axis=1))

    def _work_on(self, today: Today) -> None:
        self._flag_places(today)
        if not self.finder:
            for at in self._alike(today, np.arange(today.rows.size), _KRIGED):
                self._tables(today.take(at)).put_today()
                self._finish(today.rows[at], today.origin)
        elif self.options.stated_change():
            for at in self._alike(today, np.arange(today.rows.size), self._step()):
                self._project(today.take(at), None, [])
        else:
            for climates in self.finder.at(today.lat, today.lon):
                for at in self._alike(today, climates.at, self._step()):
                    self._project(today.take(at), climates.layout, list(map(climates.values, at.tolist())))

    def _step(self) -> int:
        if self.product == "risk":
            return _PAIRED // 3 if self.options.intervals else _PAIRED
        return max(_PAIRED // self.periods_yr.shape[1], 4) if self.options.intervals else 4 * _PAIRED

    def _project(self, today: Today, layout: Layout | None, values: list[Floats]) -> None:
        future, rows = Future(today, self.options, layout, values, self.requests.wants), today.rows
        with np.errstate(invalid="ignore", divide="ignore"):  # From places that turn out not to be sound.
            if self.product == "risk":
                storms = self.durations_min[rows, 0], self.design_mm[rows], self.first_yr[rows[0]]
                spans = zip(self.start[rows].tolist(), self.life_yr[rows].tolist(), strict=True)
                lives = [Period(int(start), int(start + years) - 1) for start, years in spans]
                Risks(future, self.options, *storms, self.results).put(lives)
            else:
                (tables := self._tables(today)).put_today()
                tables.put_future(future)
        if future.name:
            self.results.climates[future.name][rows] = True
        self._finish(rows[future.sound], (today.origin, layout and (layout.name, layout.method)))

    def _tables(self, today: Today) -> Tables:
        wanted_min = self.durations_min[today.rows] if self.requests.has_durations else None
        periods_yr = self.periods_yr[today.rows[0]]
        self.results.flag(today.rows, *["beyond-record"] * bool(periods_yr.max() > VALIDATED_YR))
        return Tables(today, self.options, wanted_min, periods_yr, self.results)

    def _flag_places(self, today: Today) -> None:
        for kind in np.unique(today.kind).tolist():
            at = np.flatnonzero(today.kind == kind)
            if (today.origin, kind) not in self.place_codes:
                single = point_curves(
                    self.datasets, Point(float(today.lat[at[0]]), float(today.lon[at[0]])), self.options
                )
                self.place_codes[today.origin, kind] = [one.code for one in single.warnings(np.array([2.0]))]
            self.results.flag(today.rows[at], *self.place_codes[today.origin, kind])
        held_min, wanted_min = today.curves.durations_min, self.durations_min[today.rows]
        if self.requests.has_durations and any(gap_warnings(held_min, held_min[0], held_min[-1])):
            for minutes in np.unique(wanted_min).tolist():
                codes = (one.code for one in gap_warnings(held_min, minutes, minutes))
                self.results.flag(today.rows[(wanted_min == minutes).any(axis=1)], *codes)

    def _alike(self, today: Today, at: Ints, most: int) -> Iterator[Ints]:
        """The places in groups with the same return periods, and with lives of much the same length."""
        groups, at = defaultdict(list), at[np.argsort(self.life_yr[today.rows[at]], kind="stable")]
        for place, period_yr in zip(at.tolist(), self.first_yr[today.rows[at]].tolist(), strict=True):
            groups[period_yr].append(place)
        for group in groups.values():
            yield from _slices(np.array(group), most)

    def _finish(self, rows: Ints, origin: object = None) -> None:
        """With an `origin`, the arrays gave these rows. The first of its rows, and of each warning's, is described."""
        if origin and rows.size:
            firsts = {origin: rows} | {code: rows[chosen[rows]] for code, chosen in self.results.flags.items()}
            for key, chosen in firsts.items():
                if chosen.size and key not in self.described and key not in self.results.examples:
                    self.described.add(key)
                    self.singles.describe(int(chosen[0]), self.results)
        self.done[rows] = True
        self.finished += rows.size
        advance(self.finished / self.total)


def _slices(values: Ints, most: int) -> list[Ints]:
    """As even as may be."""
    return np.array_split(values, -(-values.size // most)) if values.size else []
