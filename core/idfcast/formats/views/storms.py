"""A design storm."""

from collections.abc import Iterator

import numpy as np

from idfcast.formats.charts.chart import Axis, Chart, Series
from idfcast.formats.views.figures import level, number, span
from idfcast.formats.views.view import Block, Row, View
from idfcast.values.answers import Storm
from idfcast.values.arrays import Floats
from idfcast.values.duration import duration_label
from idfcast.values.ensemble import scenario_label

DECIMALS = 6


class StormView(View[Storm]):
    def subject(self) -> str:
        storm = self.result
        when = f"{scenario_label(storm.scenario)} in {storm.period}" if storm.period else "historical"
        return f"{storm.return_period_yr:.10g}-year, {duration_label(storm.duration_min)} {storm.shape} storm, {when}"

    def summary(self) -> str:
        storm, limits = self.result, ""
        if storm.confidence and storm.total_lower_mm and storm.total_upper_mm:
            limits = f" ({level(storm.confidence)} limits {span(storm.total_lower_mm, storm.total_upper_mm)})"
        peak = f"{number(storm.intensity_mm_h.max())} mm/h for {duration_label(storm.step_min)}"
        return f"Total {number(storm.total_mm)} mm{limits}. Peak {peak}."

    def written_mm(self) -> Floats:
        """The steps, rounded so that their sum is the rounded total."""
        return np.diff(self.result.depth_mm.cumsum().round(DECIMALS), prepend=0).round(DECIMALS)

    def blocks(self) -> Iterator[Block]:
        yield Block(self.summary())
        rows = [
            [f"{start:g}-{end:g}", f"{depth:.2f}", f"{intensity:.1f}", f"{total:.1f}"]
            for start, end, depth, intensity, total in self._steps()
        ]
        yield Block("Steps", [["Minutes", "Depth (mm)", "Intensity (mm/h)", "So far (mm)"], *rows])

    def rows(self) -> Iterator[Row]:
        header, notes = ["start_min", "end_min", "depth_mm", "intensity_mm_h", "cumulative_mm"], " ".join(self.codes())
        yield [*header, "notes"]
        for step in self._steps():
            yield [*step, notes]

    def charts(self) -> Iterator[Chart]:
        storm = self.result
        unit, minutes = ("minutes", 1) if storm.duration_min <= 360 else ("hours", 60)
        edges, time = self._edges_min() / minutes, Axis(f"Time from the start ({unit})")
        steps = Series(f"{duration_label(storm.step_min)} steps", edges, storm.intensity_mm_h, "steps")
        yield Chart("Hyetograph", time, Axis("Intensity (mm/h)"), [steps], self.summary())
        yield Chart(
            "Mass curve", time, Axis("Depth (mm)"), [Series("So far", edges, np.append(0, storm.depth_mm.cumsum()))]
        )

    def _edges_min(self) -> Floats:
        return np.arange(self.result.depth_mm.size + 1.0) * self.result.step_min

    def _steps(self) -> list[list[float]]:
        edges_min, depth_mm = self._edges_min(), self.written_mm()
        columns = [edges_min[:-1], edges_min[1:], depth_mm, self.result.intensity_mm_h, depth_mm.cumsum()]
        steps: list[list[float]] = np.column_stack(columns).round(DECIMALS).tolist()
        return steps
