"""The risk of exceeding a depth at many places: the product risk, on arrays."""

from collections.abc import Sequence

import numpy as np

from idfcast.assets.changes import Change, Future
from idfcast.assets.results import Results
from idfcast.assets.today import at_durations
from idfcast.curves.chances import LADDER_YR, life_chance
from idfcast.curves.fitted import SMALLEST_LIMIT_MM
from idfcast.inputs.best_estimate import VALIDATED_YR
from idfcast.products.risk import RiskOptions, anchor_years, period_around
from idfcast.projection.selection import MIN_PERIOD_YEARS
from idfcast.projection.uncertainty import LEVELS, lattice, limits
from idfcast.projection.votes import model_warnings
from idfcast.stats.gumbel import reduced_variate, return_period
from idfcast.values.arrays import Floats, Ints
from idfcast.values.duration import world_record_mm
from idfcast.values.ensemble import HISTORICAL
from idfcast.values.period import Period
from idfcast.values.results import LONGEST_RETURN_PERIOD_YR


class Risks:
    """For each place's duration, and its design depth or else today's depth for the return period.

    A ladder is `[rung, ..., place]`: depths at return periods from one year to a million.
    """

    def __init__(
        self,
        future: Future,
        options: RiskOptions,
        minutes: Floats,
        design_mm: Floats,
        period_yr: float,
        results: Results,
    ) -> None:
        self._future, self._options, self._minutes, self._results = future, options, minutes, results
        self._today = today = future.today
        self._ladder_yr = np.union1d(LADDER_YR, period_yr)
        self._today_mm = self._cut(today.curves.depths(self._ladder_yr))
        self._depth_mm = np.where(np.isnan(design_mm), self._today_mm[self._ladder_yr == period_yr][0], design_mm)
        self._rising_mm = _rising(self._today_mm.copy())
        plausible_mm = today.plausible_at(minutes, self._ladder_yr, LEVELS) if options.intervals else None
        self._ratios = self._plausible_mm = None
        if plausible_mm is not None:
            self._ratios = np.divide(
                np.moveaxis(plausible_mm, -1, 0), self._today_mm.clip(min=SMALLEST_LIMIT_MM)[:, None], order="C"
            )
            self._plausible_mm = _rising(self._today_mm[:, None] * self._ratios)
        # Only the single request checks the curves against the world record.
        future.sound &= (self._depth_mm > 0) & (self._depth_mm < world_record_mm(minutes) / 2)

    def put(self, lives: Sequence[Period]) -> None:
        rows, results, unchanged = self._today.rows, self._results, self._scaled(np.ones((1, len(lives))))
        results.put(rows, "", depth_mm=self._depth_mm)
        period_yr = self._put(HISTORICAL, unchanged[:1], 1 - (1 - unchanged) ** list(map(len, lives)))
        results.flag(rows[period_yr.round(1) > VALIDATED_YR], "beyond-record")
        results.flag(rows[np.isinf(period_yr)], "beyond-range")
        if not (found := self._changes(lives)):
            return
        anchors, changes = found
        models, votes = [one.models() for one in changes], list(map(self._votes, changes))
        chances = self._read_back if changes[0].uniform is None else self._scaled
        for scenario, members in models[0].items():
            common = set(members).intersection(*(window.get(scenario, ()) for window in models))
            results.flag(rows, *["simulations-left-out"] * (len(common) < len(members)))
            if not (common and self._future.wants(scenario)):
                continue
            first, *rest = (
                values[scenario][..., [name in common for name in names[scenario]], :]
                for names, values in zip(models, votes, strict=True)
            )
            by_place = np.ascontiguousarray(np.moveaxis(np.array(list(map(chances, rest))), -1, 0))
            over_life = [
                life_chance(np.array(own) - 0.5, annual[: len(own)], np.arange(life.first, life.last + 1.0))
                for own, annual, life in zip(anchors, by_place, lives, strict=True)
            ]
            self._put(scenario, chances(first, paired=False), np.transpose(over_life))

    def _changes(self, lives: Sequence[Period]) -> tuple[list[list[int]], list[Change]] | None:
        """Each place's anchor years; and the change in the period, and then at each of those in turn."""
        future, rows, results, period = self._future, self._today.rows, self._results, self._options.period
        if (layout := future.layout) and (year := self._options.year) is not None:
            future.sound &= 1950 <= year <= layout.last_year
            period = period_around(min(max(year, 1950), layout.last_year), layout.last_year)
        if (in_period := future.change([period] * rows.size, results)) is None:
            return None
        if not layout:
            return [[life.first] for life in lives], [in_period] * 2
        future.sound &= np.less(in_period.last_past_year, [life.first for life in lives])
        results.flag(rows[[life.last > layout.last_year for life in lives]], "life-beyond-data")
        results.flag(rows, *(one.code for one in model_warnings(in_period.models()) if not layout.ranked))
        anchors = [anchor_years(life, layout.last_year) for life in lives]
        changes = [
            future.change([Period.centred(own[min(turn, len(own) - 1)], MIN_PERIOD_YEARS) for own in anchors])
            for turn in range(max(map(len, anchors)))
        ]
        return (anchors, [in_period, *filter(None, changes)]) if future.sound.any() else None

    def _votes(self, change: Change) -> dict[str, Floats]:
        """By scenario: a factor as `[model, place]` if that will do, or else ladders."""
        if (factors := change.uniform) is not None:
            return change.votes(factors)
        whole = change.votes(change.depths(self._today, self._ladder_yr))
        return {scenario: self._cut(depth_mm) for scenario, depth_mm in whole.items()}

    def _scaled(self, factors: Floats, paired: bool = True) -> Floats:
        """The annual chances for `factors[member, place]`, and then those of the pairs that give the limits."""
        found = [self._chances(self._rising_mm[:, None], self._depth_mm / factors)]
        if paired and self._plausible_mm is not None:
            found += [self._chances(self._plausible_mm, self._depth_mm / factors[lattice(len(factors), LEVELS.size)])]
        return np.concatenate(found)

    def _read_back(self, ladders_mm: Floats, paired: bool = True) -> Floats:
        """The same, for each member's own ladder."""
        found = [ladders_mm.copy()]
        if paired and self._ratios is not None:
            found += [ladders_mm.take(lattice(ladders_mm.shape[1], LEVELS.size), axis=1)]
            found[1] *= self._ratios
        return np.concatenate([self._chances(_rising(one), self._depth_mm) for one in found])

    def _chances(self, rising_mm: Floats, depth_mm: Floats) -> Floats:
        """`curves.chances.annual_chance`, by bisection."""
        rungs, size = len(rising_mm), rising_mm[0].size
        flat, starts = rising_mm.ravel(), np.arange(size).reshape(rising_mm.shape[1:])

        def at(rung: Ints) -> Floats:
            return np.asarray(flat.take(rung * size + starts))

        below, span = np.zeros(np.broadcast_shapes(starts.shape, depth_mm.shape), np.int64), rungs - 1
        while span > 1:
            below += (at(below + span // 2) < depth_mm) * (span // 2)
            span -= span // 2
        low_mm, high_mm, variates = at(below), at(below + 1), reduced_variate(self._ladder_yr)
        share = ((depth_mm - low_mm) / np.maximum(high_mm - low_mm, 1e-12)).clip(0, 1)
        chance = 1 / return_period(variates[below] + share * np.diff(variates)[below])
        return np.where(low_mm >= depth_mm, 1.0, np.where(high_mm < depth_mm, 0.0, chance))

    def _cut(self, depth_mm: Floats) -> Floats:
        """The ladders of `[..., place, duration, return period]`."""
        found_mm = at_durations(self._today.curves.durations_min, depth_mm, self._minutes[:, None])[..., 0, :]
        return np.ascontiguousarray(np.moveaxis(np.nan_to_num(found_mm), -1, 0))

    def _put(self, scenario: str, annual: Floats, over_life: Floats) -> Floats:
        """Gives the return periods."""
        chance, median = np.median(annual, axis=0), np.median(over_life[: len(annual)], axis=0)
        period_yr = np.where(chance * LONGEST_RETURN_PERIOD_YR > 1 - 1e-9, 1 / chance.clip(min=1e-99), np.inf)
        self._results.put(self._today.rows, scenario, return_period_yr=period_yr, life_chance=median)
        if len(over_life) > len(annual):
            lower, upper = limits(np.sort(over_life[len(annual) :].T), self._options.confidence)
            bounds = {"life_lower": np.minimum(lower, median), "life_upper": np.maximum(upper, median)}
            self._results.put(self._today.rows, scenario, **bounds)
        return period_yr


def _rising(ladders_mm: Floats) -> Floats:
    """In place, with no rung under the one before."""
    for rung in range(1, len(ladders_mm)):
        np.maximum(ladders_mm[rung - 1], ladders_mm[rung], out=ladders_mm[rung])
    return ladders_mm
