"""Today's depths and the future's at many places: the products idf and projection, on arrays."""

from collections.abc import Callable
from functools import partial

import numpy as np

from idfcast.assets.changes import Future
from idfcast.assets.results import Results
from idfcast.assets.today import Today, at_durations
from idfcast.curves.checks import impossible, usable
from idfcast.curves.fitted import SMALLEST_LIMIT_MM, tails
from idfcast.inputs.options import FitOptions
from idfcast.projection.uncertainty import LEVELS, limits, record_error
from idfcast.projection.votes import PLAUSIBLE_CHANGE, model_warnings
from idfcast.values.arrays import Floats


class Tables:
    """`wanted_min[place, duration]` is None for the curves' own durations."""

    def __init__(
        self, today: Today, options: FitOptions, wanted_min: Floats | None, periods_yr: Floats, results: Results
    ) -> None:
        self._today, self._options, self._periods_yr, self._results = today, options, periods_yr, results
        held_min = today.curves.durations_min
        self._minutes = held_min[None] if wanted_min is None else wanted_min
        self._is_whole = wanted_min is None or np.array_equal(wanted_min[0], held_min)
        self._read: Callable[[Floats], Floats] = (
            np.asarray if self._is_whole else partial(at_durations, held_min, wanted_min=self._minutes)
        )
        self._today_mm = usable(self._read(today.curves.depths(periods_yr)))

    def put_today(self) -> None:
        limits_mm = self._plausible(tails(self._options.confidence))
        self._put(
            "", self._today_mm, None if limits_mm is None else self._uncrossed(limits_mm.clip(min=SMALLEST_LIMIT_MM))
        )

    def put_future(self, future: Future) -> None:
        rows, results, confidence = self._today.rows, self._results, self._options.confidence
        if (change := future.change([future.options.period] * rows.size, results)) is None:
            return
        if (factors := change.uniform) is not None:
            runs_mm = self._today_mm * factors[..., None, None]
        else:
            runs_mm = self._read(change.depths(self._today, self._periods_yr))
        if future.layout and not future.layout.ranked:
            results.flag(rows, *(one.code for one in model_warnings(change.models())))
        plausible_mm = self._plausible(LEVELS)
        error = None if plausible_mm is None else record_error(self._today_mm, plausible_mm, confidence)
        for scenario, votes_mm in change.votes(runs_mm).items():
            if not future.wants(scenario):
                continue
            ordered_mm = np.sort(np.moveaxis(votes_mm, 0, -1))
            limits_mm = self._uncrossed(error.paired(ordered_mm)) if error else None
            self._put(scenario, limits(ordered_mm, 0.0)[0], limits_mm)
            growth = votes_mm / self._today_mm
            is_extreme = ((growth < PLAUSIBLE_CHANGE[0]) | (growth > PLAUSIBLE_CHANGE[1])).any(axis=(0, 2, 3))
            results.flag(rows[is_extreme], "extreme-change")

    def _plausible(self, levels: Floats) -> Floats | None:
        curves = self._today.curves
        found_mm = curves.plausible(self._periods_yr, levels, 0) if self._options.intervals else None
        if found_mm is None or self._is_whole:
            return found_mm
        return self._read(curves.uncrossed(found_mm.clip(min=SMALLEST_LIMIT_MM)))

    def _uncrossed(self, limits_mm: Floats) -> Floats:
        return self._today.curves.uncrossed(limits_mm) if self._is_whole else limits_mm

    def _put(self, scenario: str, depth_mm: Floats, limits_mm: Floats | None) -> None:
        rows, results = self._today.rows, self._results
        results.put(rows, scenario, depth_mm=depth_mm)
        if limits_mm is not None:
            lower_mm, upper_mm = np.minimum(limits_mm[0], depth_mm), np.maximum(limits_mm[1], depth_mm)
            results.put(rows, scenario, lower_mm=lower_mm, upper_mm=upper_mm)
        for code, chosen in impossible(self._minutes, depth_mm).items():
            results.flag(rows[chosen], code)
