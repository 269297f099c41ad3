"""Choose the simulations and the years that a projection rests on."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from idfcast.curves.screening import sample_faults
from idfcast.errors import InputError, OptionError
from idfcast.language import mention, say
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat, listed, quoted
from idfcast.values.ensemble import HISTORICAL, Ensemble, Simulation
from idfcast.values.period import Period

MIN_PERIOD_YEARS = 30
ADVISED_PERIOD_YEARS = 50
FIRST_BASELINE_YEAR = 1950
# Several models stop in 2099, so a simulation need not fill its period to the last year.
MIN_COVERAGE = 0.9

_Faults = Callable[[Floats, int], list[str]]


@dataclass(frozen=True, eq=False)
class Selection:
    """Annual values as `[simulation][year]`, for scenario runs that are fit to use."""

    simulations: tuple[Simulation, ...]
    baseline: Period
    past: Floats
    future: Floats
    warnings: tuple[Caveat, ...]


def select_maxima(ensemble: Ensemble, period: Period, baseline: Period | None) -> Selection:
    ensemble = replace(ensemble, values=np.where(ensemble.values > 0, ensemble.values, np.nan))
    chosen = _select(ensemble, period, baseline, sample_faults)
    if len(period) >= ADVISED_PERIOD_YEARS:
        return chosen
    short = Caveat(
        "short-period",
        say(
            "The period {period} is {count} years long. With fewer than {advised_period_years}, chance in a model's "
            "few largest storms can outweigh the climate signal at long return periods.",
            period=period,
            count=len(period),
            advised_period_years=ADVISED_PERIOD_YEARS,
        ),
    )
    return replace(chosen, warnings=(*chosen.warnings, short))


def select_years(ensemble: Ensemble, period: Period, baseline: Period | None) -> Selection:
    """For annual values that need only be there, such as temperatures."""

    def faults(samples: Floats, min_years: int) -> list[str]:
        return ["too-few-years" * bool(count < min_years) for count in np.count_nonzero(~np.isnan(samples), axis=-1)]

    return _select(ensemble, period, baseline, faults)


def _select(ensemble: Ensemble, period: Period, baseline: Period | None, faults: _Faults) -> Selection:
    joined = join_historical(ensemble)
    if not joined.simulations:
        raise InputError(
            say("The climate data hold a historical run only. Add a scenario's run, such as rcp85 or ssp245."),
            code="no-scenario",
        )
    baseline = baseline or _default_baseline(ensemble)
    _check_periods(joined, period, baseline)

    past, future = (joined.values[:, years.holds(joined.years)] for years in (baseline, period))
    # A baseline barely drifts, so any 30 years of it will do. Part of a future period is a different climate.
    pairs = zip(
        _unfit(faults, past, baseline, min(MIN_PERIOD_YEARS, _most_of(baseline))),
        _unfit(faults, future, period, _most_of(period)),
        strict=True,
    )
    reasons = [of_past or of_future for of_past, of_future in pairs]
    for row in np.flatnonzero(np.isnan(past).all(axis=-1)):
        if replace(joined.simulations[row], scenario=HISTORICAL) not in ensemble.simulations:
            reasons[row] = say("no historical series of the same model and run")
    kept = [row for row, reason in enumerate(reasons) if not reason]
    left_out = [f"{name} ({reason})" for name, reason in zip(joined.simulations, reasons, strict=True) if reason]
    if not kept:
        raise InputError(
            say(
                "No climate simulation can be used: {left_out}. Add what is missing, or choose another {--period} or "
                "{--baseline}.",
                left_out=listed(left_out, 4),
            ),
            code="no-usable-simulation",
        )
    warnings = list(ensemble.warnings)
    if period.first <= baseline.last:
        message = say(
            "The period {period} shares years with the baseline {baseline}, which understates the change.",
            period=period,
            baseline=baseline,
        )
        warnings.append(Caveat("period-overlaps-baseline", message))
    if left_out:
        message = say(
            "Left out {count} {count:simulation|simulations}: {left_out}.",
            count=len(left_out),
            left_out=listed(left_out),
        )
        warnings.append(Caveat("simulations-left-out", message))
    return Selection(joined.take(kept).simulations, baseline, past[kept], future[kept], tuple(warnings))


def join_historical(ensemble: Ensemble) -> Ensemble:
    """The scenario runs, each with the years before its start taken from the same run's historical series."""
    rows = {simulation: row for row, simulation in enumerate(ensemble.simulations)}
    joined = ensemble.take([row for name, row in sorted(rows.items()) if name.scenario != HISTORICAL])
    parents = {(name.model, name.run): row for name, row in rows.items() if name.scenario == HISTORICAL}
    for simulation, series in zip(joined.simulations, joined.values, strict=True):
        if (parent := parents.get((simulation.model, simulation.run))) is not None:
            start = int(np.argmax(~np.isnan(series)))
            series[:start] = ensemble.values[parent, :start]
    return joined


def only_models(ensemble: Ensemble, models: Sequence[str]) -> Ensemble:
    if not models:
        return ensemble
    known = sorted({simulation.model for simulation in ensemble.simulations})
    for model in models:
        if model.casefold() not in map(str.casefold, known):
            raise OptionError(
                say(
                    "The climate data have no model {model}. They have {known}.",
                    model=quoted(model),
                    known=listed(known, 60),
                ),
                code="unknown-model",
            )
    wanted = {model.casefold() for model in models}
    return ensemble.take([row for row, name in enumerate(ensemble.simulations) if name.model.casefold() in wanted])


def _default_baseline(ensemble: Ensemble) -> Period:
    """The historical run: to 2005 beside CMIP5's RCPs, to 2014 beside CMIP6's SSPs, from 1950 at the earliest."""
    scenarios = np.array([simulation.scenario for simulation in ensemble.simulations])
    present = ~np.isnan(ensemble.values)
    last = 2005 if any(name.startswith("rcp") for name in scenarios) else 2014
    if (historical := present[scenarios == HISTORICAL].any(axis=0)).any():
        last = min(last, int(ensemble.years[historical][-1]))
    years = ensemble.years[present.any(axis=0) & (ensemble.years >= FIRST_BASELINE_YEAR) & (ensemble.years <= last)]
    if years.size < _most_of(Period(1, MIN_PERIOD_YEARS)):
        raise InputError(
            say(
                "The climate data have {count} {count:year|years} between {first_baseline_year} and {last}, and a "
                "baseline needs {min_period_years}. Add the model's historical run, or choose a {--baseline}.",
                count=years.size,
                first_baseline_year=FIRST_BASELINE_YEAR,
                last=last,
                min_period_years=MIN_PERIOD_YEARS,
            ),
            code="no-baseline",
        )
    return Period(int(years[0]), int(years[-1]))


def _check_periods(ensemble: Ensemble, period: Period, baseline: Period) -> None:
    years = ensemble.years[~np.isnan(ensemble.values).all(axis=0)]
    for flag, name, span in (("period", say("period"), period), ("baseline", say("baseline"), baseline)):
        if len(span) < MIN_PERIOD_YEARS:
            raise OptionError(
                say(
                    "The {name} {span} is {count} {count:year|years} long. Give at least {min_period_years}.",
                    name=name,
                    span=span,
                    count=len(span),
                    min_period_years=MIN_PERIOD_YEARS,
                ),
                code="period-too-short",
            )
        if years.size and (span.first < years[0] - 1 or span.last > years[-1] + 1):
            raise OptionError(
                say(
                    "The {name} {span} reaches outside the climate data, which cover {first}-{last}. Choose a {flag} "
                    "within those years.",
                    name=name,
                    span=span,
                    first=years[0],
                    last=years[-1],
                    flag=mention(flag),
                ),
                code="period-outside-data",
            )
    if period.last <= baseline.last:
        raise OptionError(
            say(
                "The period {period} is no later than the baseline {baseline}. Choose a later {--period}.",
                period=period,
                baseline=baseline,
            ),
            code="period-not-future",
        )


def _most_of(period: Period) -> int:
    return math.ceil(MIN_COVERAGE * len(period))


def _unfit(faults: _Faults, samples: Floats, period: Period, min_years: int) -> list[str]:
    counts = np.count_nonzero(~np.isnan(samples), axis=-1)
    if not counts.any():
        return [say("no year of {period}", period=period)] * len(counts)

    def reason(fault: str, count: int) -> str:
        if fault == "too-few-years":
            return say(
                "{count} complete years of {period}, and {min_years} are needed",
                count=count,
                period=period,
                min_years=min_years,
            )
        return say("almost no spread, or one wild value, in {period}", period=period)

    return [fault and reason(fault, count) for fault, count in zip(faults(samples, min_years), counts, strict=True)]
