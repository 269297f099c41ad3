"""Results as aligned text, for reading in a terminal."""

import math
from collections.abc import Callable, Iterable, Sequence

from idfcast.values.arrays import Floats
from idfcast.values.caveat import counted
from idfcast.values.duration import duration_label
from idfcast.values.ensemble import scenario_label
from idfcast.values.provenance import Provenance
from idfcast.values.results import IdfTable, Projection, ScenarioTable

_COMPARED_MIN = (10, 60, 360, 1440)
_EQUATIONS = {"eccc": "ECCC's equation, i = A t^B", "idf_cc": "IDF_CC's equation, i = A (t + t0)^B"}


def write_table(result: IdfTable | Projection) -> str:
    blocks = _projection(result) if isinstance(result, Projection) else _historical(result)
    return "\n\n".join([*blocks, _footer(result.provenance)]) + "\n"


def aligned(rows: Sequence[Sequence[str]], left: int = 1) -> str:
    """Rows in columns. The first `left` columns are text; the rest are numbers, set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if at < left else cell.rjust(max(width, 7))
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


def _historical(table: IdfTable) -> Iterable[str]:
    yield _title(table, f"historical curves ({table.provenance.method})")
    yield _grid("Depth (mm)", table, _number, table.depth_mm)
    if table.lower_mm is not None and table.upper_mm is not None and table.confidence:
        title = f"{100 * table.confidence:g}% {'prediction' if table.site else 'confidence'} limits of the depth (mm)"
        yield _grid(title, table, _span, table.lower_mm, table.upper_mm)
    yield _grid("Intensity (mm/h)", table, _number, table.intensity_mm_h)
    yield from _equations(table)
    yield from _site(table)


def _projection(projection: Projection) -> Iterable[str]:
    historical = projection.historical
    method = projection.provenance.method
    yield _title(historical, f"curves for {projection.period} ({method}, baseline {projection.baseline})")
    yield _grid("Historical: depth (mm)", historical, _number, historical.depth_mm)
    for name, table in projection.scenarios.items():
        yield from _scenario(scenario_label(name), table, historical)
    yield from _site(historical)


def _site(table: IdfTable) -> Iterable[str]:
    if (site := table.site) is None:
        return
    shown = [row for row, minutes in enumerate(table.durations_min) if minutes in _COMPARED_MIN]
    rows = [
        ["", "km", "Years", *(duration_label(table.durations_min[row]) for row in shown)],
        ["This place", "", "", *map(_number, table.depth_mm[shown, -1])],
    ]
    for one in site.nearest_stations:
        facts = [f"{one.station.name} ({one.station.id})", f"{one.distance_km:.0f}", str(one.record_years)]
        rows.append([*facts, *map(_number, one.depth_mm[shown, -1])])
    yield f"Nearest stations: historical {table.return_periods_yr[-1]:.10g}-year depth (mm)\n{aligned(rows)}"
    if errors := [
        f"{one.error_percent:.1f}% in {one.group or 'all'} ({counted(one.stations, 'station')})" for one in site.scores
    ]:
        yield f"The grid's mean error at stations left out of it: {'; '.join(errors)}."


def _scenario(label: str, table: ScenarioTable, historical: IdfTable) -> Iterable[str]:
    models = f"median of {counted(len(table.members), 'model')}" if len(table.members) > 1 else "1 model"
    title = f"{label}, {models}: depth (mm) and change from historical"
    yield _grid(title, table, _with_change, table.depth_mm, historical.depth_mm)
    if len(table.members) > 1:
        yield _grid(f"{label}: lowest to highest model (mm)", table, _span, table.min_mm, table.max_mm)
    yield _grid(f"{label}: intensity (mm/h)", table, _number, table.intensity_mm_h)


def _title(table: IdfTable, subject: str) -> str:
    if table.site:
        return f"Ungauged place {table.site.point}: {subject}"
    station = table.station
    return f"{station.name} ({station.id}): {subject}" if station else f"{table.provenance.data[0].name}: {subject}"


def _grid(title: str, table: IdfTable, show: Callable[..., str], *grids: Floats) -> str:
    header = ["Duration", *(f"{period:.10g} yr" for period in table.return_periods_yr)]
    rows = [
        [duration_label(minutes), *map(show, *(grid[row] for grid in grids))]
        for row, minutes in enumerate(table.durations_min)
    ]
    return f"{title}\n{aligned([header, *rows])}"


def _equations(table: IdfTable) -> Iterable[str]:
    for form, title in _EQUATIONS.items():
        if fitted := [equation for equation in table.equations if equation.form == form]:
            rows = [
                ["", *(f"{equation.return_period_yr:.10g} yr" for equation in fitted)],
                ["A", *(f"{equation.a:.2f}" for equation in fitted)],
                ["B", *(f"{equation.b:.3f}" for equation in fitted)],
                *([["t0", *(f"{equation.t0_h:.3f}" for equation in fitted)]] if form == "idf_cc" else []),
                ["Worst fit", *(f"{equation.max_error_percent:.0f}%" for equation in fitted)],
            ]
            yield f"{title} (i in mm/h, t in hours)\n{aligned(rows)}"


def _footer(provenance: Provenance) -> str:
    lines = [
        f"{source.role.capitalize()}: {source.name}, version {source.version}. {source.credit or ''}".rstrip()
        for source in provenance.data
    ]
    understood = [line for source in provenance.data for line in source.understood]
    return "\n".join([*lines, *understood, f"Made with {provenance.software}."])


def _number(value: float) -> str:
    return f"{value:.{1 if value >= 1 else 2}f}" if math.isfinite(value) else "-"


def _span(low: float, high: float) -> str:
    return f"{_number(low)}-{_number(high)}" if math.isfinite(low) else "-"


def _with_change(future: float, past: float) -> str:
    change = future / past - 1
    return f"{_number(future)} {f'{round(100 * change):+d}%':>5}" if math.isfinite(change) else _number(future)
