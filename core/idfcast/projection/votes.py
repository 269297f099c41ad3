"""Reduce an ensemble to one table for each scenario, with one vote for each model."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import starmap

import numpy as np

from idfcast.curves.checks import usable
from idfcast.curves.estimate import Estimate, build_table
from idfcast.curves.fitted import Curves
from idfcast.language import say
from idfcast.projection.method import Projected
from idfcast.projection.uncertainty import RecordError
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat, listed
from idfcast.values.provenance import Provenance
from idfcast.values.results import IdfTable, Member, ScenarioTable

FEW_MODELS = 5
# Warming of 7 °C at twice the Clausius–Clapeyron rate multiplies rain by 2.5.
PLAUSIBLE_CHANGE = (1 / 3, 3.0)


def votes(projected: Projected) -> dict[str, tuple[Member, ...]]:
    """Each scenario's models."""
    rows: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row, simulation in enumerate(projected.simulations):
        rows[simulation.scenario][simulation.model].append(row)
    depth_mm, warming_c = np.ascontiguousarray(usable(projected.depth_mm)), projected.warming_c

    def member(model: str, runs: list[int]) -> Member:
        names, runs_mm = tuple(projected.simulations[row].run for row in runs), depth_mm.take(runs, axis=0)
        own_c = None if warming_c is None else float(_median(warming_c[runs]))
        return Member(model, names, _median(runs_mm), runs_mm, own_c)

    return {scenario: tuple(starmap(member, rows[scenario].items())) for scenario in sorted(rows)}


def scenario_table(
    curves: Curves, historical: IdfTable, members: tuple[Member, ...], error: RecordError | None, provenance: Provenance
) -> ScenarioTable:
    votes_mm = np.stack([member.depth_mm for member in members])
    least, q10, q25, median, q75, q90, most = np.quantile(votes_mm, [0, 0.1, 0.25, 0.5, 0.75, 0.9, 1], axis=0)
    interval, uncertainty = error.combined(curves, votes_mm) if error else (None, None)
    estimate = Estimate(median, interval, tuple(_extreme_changes(members, votes_mm / historical.depth_mm)))
    table = build_table(
        historical.durations_min, historical.return_periods_yr, estimate, provenance, historical.station
    )
    table = replace(table, record=historical.record)
    spread = {"min_mm": least, "q10_mm": q10, "q25_mm": q25, "q75_mm": q75, "q90_mm": q90, "max_mm": most}
    return ScenarioTable(**vars(table), **spread, members=members, uncertainty=uncertainty)


def ensemble_warnings(scenarios: Mapping[str, Sequence[Member]]) -> Iterator[Caveat]:
    return model_warnings({scenario: {member.model for member in members} for scenario, members in scenarios.items()})


def model_warnings(models: Mapping[str, Collection[str]]) -> Iterator[Caveat]:
    """From the names of each scenario's models."""
    if (most := max(map(len, models.values()))) < FEW_MODELS:
        yield Caveat(
            "few-models",
            say(
                "This projection rests on {count} {count:climate model|climate models}. Models and their runs "
                "disagree widely on extreme rain. So few cannot show that, so the limits are too narrow. Use a larger "
                "ensemble for design.",
                count=most,
            ),
        )
    if len({frozenset(names) for names in models.values()}) > 1:
        sizes = listed(
            say("{scenario} has {count}", scenario=scenario, count=len(names)) for scenario, names in models.items()
        )
        yield Caveat(
            "unequal-ensembles",
            say(
                "The scenarios rest on different models ({sizes}), so part of the gap between them is due to that.",
                sizes=sizes,
            ),
        )


def _median(runs_mm: Floats) -> Floats:
    return np.asarray(runs_mm[0] if len(runs_mm) == 1 else np.median(runs_mm, axis=0))


def _extreme_changes(members: tuple[Member, ...], change: Floats) -> Iterator[Caveat]:
    extreme = ((change < PLAUSIBLE_CHANGE[0]) | (change > PLAUSIBLE_CHANGE[1])).any(axis=(1, 2))
    if extreme.any():
        yield Caveat(
            "extreme-change",
            say(
                "Some depths more than triple, or fall under a third, in {models}. Check that the baseline and the "
                "future share their units, and treat those values with doubt.",
                models=listed(members[row].model for row in np.flatnonzero(extreme)),
            ),
        )
