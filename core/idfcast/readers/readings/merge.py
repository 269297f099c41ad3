"""Several files' readings as one record, in order, with each time once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from idfcast.errors import InputError
from idfcast.language import say
from idfcast.rainfall.clock import shown, to_standard_time
from idfcast.rainfall.series import heartbeat
from idfcast.readers.readings.file_readings import FileReadings
from idfcast.values.arrays import Floats, Ints
from idfcast.values.caveat import Caveat, listed, quoted

_MIN_TIPS = 10


@dataclass(frozen=True, eq=False)
class Merged:
    """With `tips`, rows are events, and several may share a time. With `heartbeat`, dry rows come regularly too."""

    seconds: Ints
    values: Floats
    tips: bool
    heartbeat: bool
    warnings: tuple[Caveat, ...]


def merge(logs: Sequence[FileReadings], cumulative: bool) -> Merged:
    _check_alike(logs)
    tips, beats = (False, False) if logs[0].durations_min or logs[0].step_min else are_tips(logs, cumulative)
    offset_s = min((log.utc_offset_s for log in logs if log.utc_offset_s is not None), default=0)
    warnings, clocks, summers = [], [], 0
    for log in logs:
        if log.utc_offset_s is not None or tips:
            clocks.append(log.seconds + offset_s * (log.utc_offset_s is not None))
        else:
            seconds, moved = to_standard_time(log.seconds)
            clocks.append(seconds)
            summers += moved
    if summers:
        message = say(
            "An hour repeats in {count} {count:autumn|autumns}, so those summers' times were moved to standard time.",
            count=summers,
        )
        warnings.append(Caveat("daylight-saving", message))
    seconds, values = (
        (clocks[0], logs[0].values)
        if len(logs) == 1
        else (np.concatenate(clocks), np.concatenate([log.values for log in logs]))
    )
    if (seconds[1:] > seconds[:-1]).all():
        return Merged(seconds, values, tips, beats, tuple(warnings))
    # A bucket can tip twice in a moment, so only another download's copy of a tip is a repeat.
    parts = [part for clock in clocks for part in _downloads(clock)] if tips else []
    turns = np.concatenate([_turns(part) for part in parts]) if tips else np.zeros(seconds.size, np.int8)
    order = np.lexsort((turns, seconds))
    seconds, values = seconds[order], values[order]
    firsts = np.flatnonzero(np.append(True, (np.diff(seconds) > 0) | (np.diff(turns[order]) != 0)))
    if parts[1:]:
        wet = firsts[values[firsts, 0] > 0]
        _refuse_mixed_tips(logs, seconds[wet], np.repeat(np.arange(len(parts)), list(map(len, parts)))[order[wet]])
    if firsts.size < seconds.size:
        most, least = np.fmax.reduceat(values, firsts), np.fmin.reduceat(values, firsts)
        for group, column in np.argwhere(most - least > 1e-9)[:1].tolist():
            rows = np.flatnonzero(seconds == seconds[firsts[group]])
            places = [
                _place(logs, int(order[rows[pick(values[rows, column])]])) for pick in (np.nanargmin, np.nanargmax)
            ]
            one, other = (say("{name}, row {line}", name=name, line=line) for name, line in places)
            raise InputError(
                say(
                    "{one} and {other} give different values for {time}. Keep one. If they are different gauges, read "
                    "each alone.",
                    one=one,
                    other=other,
                    time=shown(seconds[rows[0]]),
                ),
                code="repeated-time",
                row=max(line for _, line in places) if len(logs) == 1 else None,
            )
        if not logs[0].in_parts:
            message = say("Dropped {count} {count:row|rows} that repeat others.", count=seconds.size - firsts.size)
            warnings.append(Caveat("repeated-rows", message))
        seconds, values = seconds[firsts], most
    return Merged(seconds, values, tips, beats, tuple(warnings))


def _refuse_mixed_tips(logs: Sequence[FileReadings], seconds: Ints, downloads: Ints) -> None:
    """Tips that two downloads do not share would be added. One gauge's meet only where one download ends."""
    mixed = np.unique(seconds[1:][(np.diff(downloads) != 0) & (np.diff(seconds // 3600) == 0)] // 3600)
    if mixed.size > downloads.max(initial=0) + 2:
        message = say(
            "{names}: two sets of tips cover the same storms at different times, first on {time}, and would be added. "
            "If they are different gauges, read each alone. If not, keep one copy of each period.",
            names=listed((log.name for log in logs), 3),
            time=shown(3600 * mixed[0]),
        )
        raise InputError(message, code="ambiguous-gauge")


def _check_alike(logs: Sequence[FileReadings]) -> None:
    if len(gauges := sorted({log.gauge for log in logs if log.gauge})) > 1:
        raise InputError(
            say(
                "The files are of different gauges: {gauges}. Give one gauge's files.",
                gauges=listed(map(quoted, gauges)),
            ),
            code="ambiguous-gauge",
        )
    for log in logs:
        if (log.durations_min, log.per_hour) != (logs[0].durations_min, logs[0].per_hour):
            raise InputError(
                say(
                    "{name} and {other_name} hold different kinds of data. Read each alone.",
                    name=logs[0].name,
                    other_name=log.name,
                ),
                code="mixed-files",
            )


def are_tips(logs: Sequence[FileReadings], cumulative: bool) -> tuple[bool, bool]:
    """Each wet row adds the same amount, or they come at any second or minute. And whether dry rows lie between."""
    values = np.concatenate([log.values[:100_000, 0] for log in logs])
    seconds = np.concatenate([log.seconds[:100_000] for log in logs])
    seconds, values = seconds[~np.isnan(values)], values[~np.isnan(values)]
    seconds, amounts = (seconds[1:], np.diff(values)) if cumulative else (seconds, values)
    if (wet := amounts > 0).sum() < _MIN_TIPS:
        return False, False
    alike = np.mean(np.isclose(amounts[wet], np.median(amounts[wet]))) > 0.99
    any_second = np.unique(seconds[wet] % 60).size > 5
    if wet.mean() >= 0.9:
        return bool(np.unique(np.diff(seconds)).size > 3 and (alike or any_second)), False
    order = np.argsort(seconds, kind="stable")
    any_minute = np.bincount(seconds[wet] // 60 % 5).max() < 0.5 * wet.sum()
    beats = (alike or any_second or any_minute) and heartbeat(seconds[order] // 60, amounts[order].clip(min=0)) > 1
    return bool(beats), bool(beats)


def _downloads(seconds: Ints) -> list[Ints]:
    """A file that is in order but for a few steps back is several downloads, one after another."""
    steps = np.diff(seconds)
    back = np.flatnonzero(steps * np.sign(np.sign(steps).sum()) < 0) + 1
    return np.split(seconds, back) if back.size < seconds.size / 50 else [seconds]


def _turns(seconds: Ints) -> Ints:
    """How many earlier rows have the same time."""
    order = np.argsort(seconds, kind="stable")
    turns = np.empty_like(order)
    turns[order] = np.arange(order.size) - np.searchsorted(seconds[order], seconds[order])
    return turns


def _place(logs: Sequence[FileReadings], row: int) -> tuple[str, int]:
    ends = np.cumsum([log.lines.size for log in logs])
    at = int(np.searchsorted(ends, row, "right"))
    return logs[at].name, int(logs[at].lines[row - ends[at]])
