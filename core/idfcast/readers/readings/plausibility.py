"""Signs that a record is not what it seems. One that would change the maxima unnoticed is an error."""

from collections.abc import Iterator

import numpy as np

from idfcast.errors import InputError
from idfcast.language import say
from idfcast.rainfall.clock import DAY_MIN, shown, year_of
from idfcast.rainfall.running import looks_like_amounts, looks_like_running_total, rolling_window_min
from idfcast.rainfall.series import Series
from idfcast.rainfall.windows import window_maxima
from idfcast.readers.readings.amounts import are_whole
from idfcast.values.arrays import Floats, Ints
from idfcast.values.caveat import Caveat, listed
from idfcast.values.duration import duration_label, world_record_mm

# The median year's wettest day, from the high Arctic to the wettest coast. Outside it, mm cannot be assumed.
PLAUSIBLE_DAY_MM = (7.0, 250.0)
SUSPECT_SHARE = 0.25  # Of the world record: 32 mm in 5 minutes, 105 in an hour and 477 in a day.
STUCK_DAYS = 150
_LIKELY_CODE, _LEAST_CODE = 99.9, 25.0
_SAMPLE_ROWS = 2_000_000
_STRETCH_ROWS = 530_000  # A year of minutes. The checks of totals need ten times the memory of their rows.


def drop_impossible(minutes: Ints, amounts: Floats, step_min: int, per_hour: bool) -> Iterator[Caveat]:
    """Makes those of `amounts` missing that cannot be rain, and flags those that hardly can."""
    limit = float(world_record_mm(np.array(float(step_min)))) * (60 / step_min if per_hour else 1)
    large = np.flatnonzero(amounts > min(SUSPECT_SHARE * limit, _LIKELY_CODE - 1))
    codes = np.isclose(amounts[large], _LIKELY_CODE)
    dropped = (amounts[large] > limit) | (codes & (codes.sum() >= 3))
    if dropped.any():
        first = shown(60 * minutes[large[dropped][0]])
        yield Caveat(
            "values-dropped",
            say(
                "Took {count} {count:reading|readings} as missing, being above the world record or a repeated "
                "{likely_code}, first on {first}.",
                count=int(dropped.sum()),
                likely_code=_LIKELY_CODE,
                first=first,
            ),
        )
    if (rows := large[~dropped & (codes | (amounts[large] > SUSPECT_SHARE * limit))]).size:
        named = listed(
            say("{amount:g} on {time}", amount=amounts[row], time=shown(60 * minutes[row])) for row in rows[:1000]
        )
        yield Caveat(
            "suspect-value", say("Kept, but extreme for one step or like a code for missing: {named}.", named=named)
        )
    amounts[large[dropped]] = np.nan
    yield from _recurring_top(amounts)


def _recurring_top(amounts: Floats) -> Iterator[Caveat]:
    """A logger's own code, such as 99 or 255, is the greatest value several times over, as rain is not."""
    tops, counts = np.unique(amounts[amounts > 1], return_counts=True)
    if tops.size > 5 and tops[-1] >= _LEAST_CODE and counts[-1] >= 3 > counts[-4:-1].max():
        message = say(
            "The greatest reading, {amount:g}, comes {count} times, as a code for missing would. If it is one, "
            "blank it.",
            amount=tops[-1],
            count=int(counts[-1]),
        )
        yield Caveat("suspect-value", message)


def refuse_other_totals(name: str, minutes: Ints, values: Floats, step_min: int, cumulative: bool) -> None:
    """Running and rolling totals would count the same rain many times, and amounts taken for totals would lose it."""
    count = -(-min(minutes.size, _SAMPLE_ROWS) // _STRETCH_ROWS) or 1
    for times, stretch in zip(*(np.array_split(one[:_SAMPLE_ROWS], count) for one in (minutes, values)), strict=True):
        _refuse_totals_in(name, times, stretch, step_min, cumulative)


def _refuse_totals_in(name: str, minutes: Ints, values: Floats, step_min: int, cumulative: bool) -> None:
    if window_min := rolling_window_min(minutes, values, step_min):
        raise InputError(
            say(
                "{name}: the values are rolling totals, each of the last {duration}, so they overlap. Give the rain "
                "of each step.",
                name=name,
                duration=duration_label(window_min),
            ),
            code="ambiguous-totals",
        )
    if cumulative and looks_like_amounts(minutes, values):
        raise InputError(
            say("{name}: the values rise and fall, as no running total does. Drop {--cumulative}.", name=name),
            code="ambiguous-totals",
        )
    if not cumulative and looks_like_running_total(minutes, values):
        raise InputError(
            say(
                "{name}: the values keep rising, as a running total does. If they are one, use {--cumulative}.",
                name=name,
            ),
            code="ambiguous-totals",
        )


def refuse_extra_rows(name: str, minutes: Ints, amounts: Floats, step_min: int) -> None:
    """A wet row between two that are one step apart is usually a total, and would be counted twice."""
    wet = np.flatnonzero(amounts[1:-1] > 0) + 1
    extra = wet[(minutes[wet + 1] - minutes[wet - 1] == step_min) & (step_min > 2)]
    if not extra.size:
        return
    problem = say(
        "{name} has a reading at {time}, between two steps of {duration}. If such rows are totals, delete them.",
        name=name,
        time=shown(60 * minutes[extra[0]]),
        duration=duration_label(step_min),
    )
    # Totals come at one time of day, and a report of the step so far is never more than the step's own.
    are_totals = np.unique(minutes[extra] % DAY_MIN).size <= min(4, extra.size / 3)
    if not are_totals and np.mean(amounts[extra] <= amounts[extra + 1]) < 0.9:
        problem += say(" If they are more rain, use {--record-step:{step_min}}.", step_min=step_min)
    raise InputError(problem, code="ambiguous-rows")


def refuse_daily_totals(name: str, minutes: Ints, amounts: Floats) -> None:
    """In a listing of wet steps, a day's total looks like one more step. Only its value gives it away."""
    wet = np.flatnonzero(amounts[:_SAMPLE_ROWS] > 0)
    for shift in (0, 1):  # A total may be stamped at either midnight.
        _, firsts, counts = np.unique((minutes[wet] - shift) // DAY_MIN, return_index=True, return_counts=True)
        if (busy := counts >= 4).sum() < 10:
            continue
        totals, largest = (how.reduceat(amounts[wet], firsts)[busy] for how in (np.add, np.maximum))
        if (doubled := np.isclose(totals, 2 * largest, rtol=0.01)).mean() > 0.7:
            raise InputError(
                say(
                    "{name}: on most wet days, such as {day}, one row is the sum of the others. Delete the rows of "
                    "daily totals.",
                    name=name,
                    day=shown(60 * minutes[wet[firsts[busy][doubled][0]]])[:10],
                ),
                code="ambiguous-rows",
            )


def refuse_falling_days(name: str, values: Floats) -> None:
    rises, falls = (np.count_nonzero(test) for test in (values[:, 1:] > values[:, :-1], values[:, 1:] < values[:, :-1]))
    if falls > max(rises / 2, 10):
        raise InputError(
            say(
                "{name}: the values often fall from one duration to the next, so they are not each day's maximum "
                "depths. For intensities, use {--units:mm/h}. If the columns are hours of the day, give all 24.",
                name=name,
            ),
            code="not-depths",
        )


def check_millimetres(name: str, series: Series, years: Ints) -> None:
    days = window_maxima(series, DAY_MIN)[0][np.isin(series.years, years)]
    typical = float(np.median(days))
    if not PLAUSIBLE_DAY_MM[0] <= typical <= PLAUSIBLE_DAY_MM[1]:
        remedy = _unit_remedy(series, typical)
        problem = say(
            "a typical year's wettest day is {typical:.3g}, which is unlikely in mm. {remedy}",
            typical=typical,
            remedy=remedy,
        )
    elif (low := days < min(typical / 10, PLAUSIBLE_DAY_MM[0])).any():
        problem = say(
            "{years} may be in inches and other years not. Put each file's unit in its header",
            years=listed(years[low]),
        )
    else:
        return
    raise InputError(say("{name} gives no unit, and {problem}.", name=name, problem=problem), code="ambiguous-units")


def _unit_remedy(series: Series, typical: float) -> str:
    """It names a unit only where the values bear it out. Whole numbers may be tenths, hundredths or tips."""
    if are_whole(series.depth_mm):
        return say("Say how many mm one unit is, with {--mm-per-count}")
    low, high = PLAUSIBLE_DAY_MM
    if low <= 25.4 * typical <= high / 2:
        return say("Use {--units:in} for inches, or write the unit in the heading")
    if low <= typical * series.steps_min.min() / 60 <= high:
        return say("Use {--units:mm/h} for intensities, or write the unit in the heading")
    return say("Check that the column is each step's rain, and write its unit in the heading")


def whole_numbers(name: str, series: Series) -> Iterator[Caveat]:
    if series.depth_mm.size >= 100 and (series.depth_mm % 1 == 0).all():
        yield Caveat(
            "suspect-units",
            say(
                "{name} gives no unit, and holds whole numbers only. If they are tips or tenths, use {--mm-per-count}.",
                name=name,
            ),
        )


def stuck_spells(series: Series, years: Ints) -> Iterator[Caveat]:
    """A plugged gauge reports zeros, which pass for a complete year. Frozen winters are left out."""
    times = series.wet_min
    long = np.flatnonzero(np.diff(times) > STUCK_DAYS * DAY_MIN)
    dry_days = (times[long + 1] - times[long] - series.missing_min(times[long], times[long + 1])) / DAY_MIN
    spans = [(year_of(times[row]), year_of(times[row + 1])) for row in long[dry_days > STUCK_DAYS]]
    if stuck := [first for first, last in spans if first == last and first in years]:
        yield Caveat(
            "long-dry-spell",
            say(
                "No rain is recorded for over {stuck_days} days in {stuck}. If the gauge was stuck, blank those "
                "readings.",
                stuck_days=STUCK_DAYS,
                stuck=listed(stuck),
            ),
        )
