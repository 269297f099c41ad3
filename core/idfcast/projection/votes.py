"""Reduce an ensemble to one table for each scenario, with one vote for each model."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from idfcast.curves.checks import usable
from idfcast.curves.estimate import Estimate, build_table
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat, counted, listed
from idfcast.values.ensemble import Simulation
from idfcast.values.provenance import Provenance
from idfcast.values.results import IdfTable, Member, ScenarioTable

FEW_MODELS = 5
# Warming of 7 °C at twice the Clausius–Clapeyron rate multiplies rain by 2.5.
PLAUSIBLE_CHANGE = (1 / 3, 3.0)


def scenario_tables(
    historical: IdfTable, simulations: Sequence[Simulation], depth_mm: Floats, provenance: Provenance
) -> dict[str, ScenarioTable]:
    """`depth_mm` is `[simulation, duration, return period]`, on the historical table's axes."""
    rows: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row, simulation in enumerate(simulations):
        rows[simulation.scenario][simulation.model].append(row)
    depth_mm = usable(depth_mm)
    tables = {}
    for scenario in sorted(rows):
        members = tuple(
            Member(model, tuple(simulations[row].run for row in runs), _median(depth_mm[runs]))
            for model, runs in rows[scenario].items()
        )
        tables[scenario] = _summarise(historical, members, provenance)
    return tables


def ensemble_warnings(tables: dict[str, ScenarioTable]) -> Iterator[Caveat]:
    models = {scenario: {member.model for member in table.members} for scenario, table in tables.items()}
    if (most := max(map(len, models.values()))) < FEW_MODELS:
        yield Caveat(
            "few-models",
            f"This projection rests on {counted(most, 'climate model')}. Models disagree widely on extreme rain, "
            "so use a larger ensemble for design.",
        )
    if len({frozenset(names) for names in models.values()}) > 1:
        sizes = listed(f"{scenario} has {len(names)}" for scenario, names in models.items())
        yield Caveat(
            "unequal-ensembles",
            f"The scenarios rest on different models ({sizes}), so part of the gap between them is due to that.",
        )


def _median(runs_mm: Floats) -> Floats:
    return np.asarray(runs_mm[0] if len(runs_mm) == 1 else np.median(runs_mm, axis=0))


def _summarise(historical: IdfTable, members: tuple[Member, ...], provenance: Provenance) -> ScenarioTable:
    votes_mm = np.stack([member.depth_mm for member in members])
    least, lower, median, upper, most = np.quantile(votes_mm, [0, 0.25, 0.5, 0.75, 1], axis=0)
    estimate = Estimate(median, warnings=tuple(_extreme_changes(members, votes_mm / historical.depth_mm)))
    table = build_table(
        historical.durations_min, historical.return_periods_yr, estimate, provenance, historical.station
    )
    return ScenarioTable(**vars(table), members=members, min_mm=least, q25_mm=lower, q75_mm=upper, max_mm=most)


def _extreme_changes(members: tuple[Member, ...], change: Floats) -> Iterator[Caveat]:
    extreme = ((change < PLAUSIBLE_CHANGE[0]) | (change > PLAUSIBLE_CHANGE[1])).any(axis=(1, 2))
    if extreme.any():
        yield Caveat(
            "extreme-change",
            f"Some depths more than triple, or fall under a third, in "
            f"{listed(members[row].model for row in np.flatnonzero(extreme))}. Check that the baseline and the "
            "future share their units, and treat those values with doubt.",
        )
