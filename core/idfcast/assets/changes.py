"""How the curves at many places change: the projection methods, on arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import chain

import numpy as np

from idfcast.assets.climates import Layout, Runs, runs_by_model
from idfcast.assets.results import Results
from idfcast.assets.today import Today
from idfcast.curves.checks import usable
from idfcast.curves.screening import MAX_L_SKEWNESS
from idfcast.inputs.built_in import CANADA, REGIONAL_WARMING, regional_warming
from idfcast.inputs.options import FutureOptions
from idfcast.projection.regional_warming import ranked
from idfcast.projection.selection import MIN_PERIOD_YEARS
from idfcast.regional.warming import REFERENCE_YEAR, climate_years, warming_factor
from idfcast.stats.gev import gev_from_lmoments
from idfcast.stats.lmoments import LMoments, ascending_weights, sample_lmoments
from idfcast.values.arrays import Floats, Ints
from idfcast.values.period import Period
from idfcast.values.place import Point

# If the values of these ranks differ, a sample has the three that a fit needs. Every sample has 27 years or more.
_RANKS = [0, 13, 26]


@dataclass(frozen=True, eq=False)
class Change:
    """Each run's change at each place.

    Attributes
    ----------
    factors
        `[run, place]` if all depths change alike, or else `[run, place, duration]`.
    by_period
        Gives further factors as `[run, place, return period]`.
    rebased
        Each place's factor from the climate of its curves to that of its baseline.
    last_past_year
        The end of each place's baseline.
    """

    runs: Runs
    factors: Floats
    rebased: Floats
    by_period: Callable[[Floats], Floats] | None = None
    last_past_year: Floats | int = 0

    @property
    def uniform(self) -> Floats | None:
        """`[run, place]`, if one factor serves every duration and return period."""
        return self.factors * self.rebased if self.factors.ndim == 2 and not self.by_period else None

    def depths(self, today: Today, periods_yr: Floats) -> Floats:
        """`[run, place, duration, return period]`"""
        if self.by_period:
            depth_mm = today.curves.scaled(self.by_period, periods_yr)
        else:
            depth_mm = today.curves.depths(periods_yr) * np.atleast_3d(self.factors)[..., None]
            depth_mm = today.curves.uncrossed(depth_mm) if self.factors.ndim == 3 else depth_mm
        return usable(depth_mm * self.rebased[:, None, None])

    def models(self) -> dict[str, list[str]]:
        return {scenario: list(models) for scenario, models in self.runs.items()}

    def votes(self, by_run: Floats) -> dict[str, Floats]:
        """Each scenario's `[model, ...]`, in the order of `models`. A model's vote is the median of its runs."""
        return {
            scenario: by_run[rows]
            if len(rows := list(chain(*models.values()))) == len(models)
            else np.stack([np.median(by_run[runs], axis=0) for runs in models.values()])
            for scenario, models in self.runs.items()
        }


class Future:
    """Some places' change in any period. Those for which `sound` is not left true need a single request.

    With no layout, the options state the change. `values` are each place's. It `wants` some scenarios.
    """

    def __init__(
        self,
        today: Today,
        options: FutureOptions,
        layout: Layout | None,
        values: Sequence[Floats],
        wants: Callable[[str], bool],
    ) -> None:
        self.today, self.options, self.layout, self.wants = today, options, layout, wants
        self.sound = np.ones(today.rows.size, bool)
        self._values = values

    @property
    def name(self) -> str:
        return self.layout.name if self.layout else REGIONAL_WARMING * bool(self.options.warming_level)

    def change(self, periods: Sequence[Period], results: Results | None = None) -> Change | None:
        """For each place's own period. None if no place is sound. With `results`, their warnings are put there."""
        if not (layout := self.layout):
            return self._stated(results)
        years = np.ceil(self.today.record_year) * (layout.method == "temperature" and not self.options.baseline)
        choices = list(map(layout.choice, periods, years.astype(int).tolist()))
        if not (first := next(filter(None, choices), None)):
            self.sound[:] = False
            return None
        self.sound &= [one is not None and one.runs is first.runs for one in choices]
        kept = [one if one and one.runs is first.runs else first for one in choices]
        if results:
            for choice in set(kept):
                results.flag(self.today.rows[[one is choice for one in kept]], *choice.codes)
        baselines = [one.baseline for one in kept]
        rebased, last = self._rebased(baselines), np.array([one.last for one in baselines], np.float64)
        past, future = self._taken([one.past for one in kept]), self._taken([one.future for one in kept])
        if layout.method == "temperature":
            return Change(first.runs, self._factors(_mean(future) - _mean(past)), rebased, None, last)
        past_at, future_at = self._quantiles(past), self._quantiles(future)
        return Change(
            first.runs, np.ones(past.shape[:2]), rebased, lambda years: future_at(years) / past_at(years), last
        )

    def _taken(self, positions: Sequence[Ints]) -> Floats:
        """`[run, place, year]`"""
        found = np.empty((len(positions), len(positions[0]), max(one.shape[1] for one in positions)))
        missing = {key: np.nonzero(at < 0) for key, at in {id(at): at for at in positions}.items()}  # Mostly one.
        for own, values, at in zip(found, self._values, positions, strict=True):
            own[:, : at.shape[1]], own[:, at.shape[1] :] = values.take(at), np.nan
            own[missing[id(at)]] = np.nan
        return found.swapaxes(0, 1)

    def _quantiles(self, samples_mm: Floats) -> Callable[[Floats], Floats]:
        """`projection.eqm.positive_quantile` by return period. A sample that may be unfit leaves its place unsound."""
        samples_mm.sort()
        moments, (least_mm, low_mm, high_mm) = _lmoments(samples_mm), np.moveaxis(samples_mm[..., _RANKS], -1, 0)
        self.sound &= ((least_mm < low_mm) & (low_mm < high_mm) & (np.abs(moments.skewness) <= MAX_L_SKEWNESS)).all(
            axis=0
        )
        fitted = gev_from_lmoments(moments)
        return lambda periods_yr: np.maximum(fitted.return_level(periods_yr), least_mm[..., None] / 2)

    def _stated(self, results: Results | None) -> Change:
        options, today, ones = self.options, self.today, np.ones(self.sound.size)
        if not options.warming_level:
            run = {options.stated_scenarios()[0]: {"": [0]}}
            if options.uplift is not None:
                return Change(run, ones[None] * (1 + options.uplift / 100), ones)
            return Change(run, self._factors(ones[None] * float(options.warming or 0)), ones)
        self.sound &= CANADA.holds_each(today.lat, today.lon)
        warming, warming_c, baselines = regional_warming(), [], []
        for place, year in enumerate(climate_years(np.ceil(today.record_year).astype(np.int64)).tolist()):
            baselines.append(baseline := Period.centred(int(year), MIN_PERIOD_YEARS))
            at_level = partial(warming.at_level, Point(today.lat[place], today.lon[place]), baseline=baseline)
            warming_c.append(np.concatenate(list(map(at_level, options.warming_level))))
        if results:
            results.flag(today.rows, "screening-estimate")
        runs = tuple(one for name in options.stated_scenarios() for one in ranked(len(warming.by_level), name))
        return Change(runs_by_model(runs), self._factors(np.transpose(warming_c)), self._rebased(baselines))

    def _factors(self, warming_c: Floats) -> Floats:
        rate, durations_min = self.options.rate, self.today.curves.durations_min
        return (
            rate.factors(warming_c, durations_min)
            if rate.percents[1:]
            else rate.factors(warming_c, durations_min[:1])[..., 0]
        )

    def _rebased(self, baselines: Sequence[Period]) -> Floats:
        if (years := self.today.climate_year) is None:
            return np.ones(len(baselines))
        return warming_factor(years, REFERENCE_YEAR) * list(map(_from_reference, baselines))


@lru_cache(maxsize=512)
def _from_reference(baseline: Period) -> float:
    return float(warming_factor(REFERENCE_YEAR, range(baseline.first, baseline.last + 1)).mean())


def _lmoments(ordered: Floats) -> LMoments:
    """Of ascending samples. If none lacks a year, as is usual, they share their weights."""
    if np.isnan(ordered[..., -1]).any():
        return sample_lmoments(ordered)
    mean, scale, third = np.moveaxis(ordered @ ascending_weights(ordered.shape[-1]).T, -1, 0)
    return LMoments(mean, scale, third / scale)


def _mean(values: Floats) -> Floats:
    mean = values.mean(axis=-1)
    return np.asarray(np.nanmean(values, axis=-1) if np.isnan(mean).any() else mean)
