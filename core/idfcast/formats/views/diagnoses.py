"""A fit's diagnostics."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple, fields

import numpy as np

from idfcast.formats.charts.chart import Axis, Chart, Series
from idfcast.formats.views.figures import level
from idfcast.formats.views.view import Block, Row, View, rounded
from idfcast.values.diagnosis import Diagnosis, DurationDiagnosis, Trend
from idfcast.values.duration import duration_label


class DiagnosisView(View[Diagnosis]):
    def subject(self) -> str:
        return f"checks of the {self.result.provenance.method} fit"

    def blocks(self) -> Iterator[Block]:
        fits = [["Duration", "Years", "Location", "Scale", "Shape", "A–D", "p", "K–S", "p"]]
        trends = [["Duration", "Line (mm)", "p", "Log line", "p", "Sen (mm)", "p", "Log Sen", "p", "Lag 1"]]
        outliers = [["Duration", "Year", "Depth (mm)", "Side"]]
        for one in self.result.durations:
            label = duration_label(one.duration_min)
            tests = (f"{value:.3f}" for test in one.fit_tests for value in (test.statistic, test.p_value))
            parameters = f"{one.location_mm:.2f}", f"{one.scale_mm:.2f}", f"{one.shape:+.3f}"
            fits.append([label, str(one.years.size), *parameters, *tests])
            slopes = (text for trend in one.trends for text in (_slope(trend), f"{trend.adjusted_p_value:.3f}"))
            trends.append([label, *slopes, f"{_sen(one).lag1_correlation:+.2f}"])
            outliers += [[label, str(found.year), f"{found.depth_mm:g}", found.side] for found in one.outliers]
        yield Block("Goodness of fit, by Anderson–Darling and Kolmogorov–Smirnov. A p under 0.05 rejects it", fits)
        yield Block("Trends in a decade. Each p allows for serial correlation, and Sen's is Mann–Kendall's", trends)
        yield Block("Outliers, by Grubbs–Beck", outliers) if outliers[1:] else Block("No outliers, by Grubbs–Beck.")

    def rows(self) -> Iterator[Row]:
        """The points of the return-level plots."""
        yield ["duration_min", "kind", "year", "return_period_yr", "depth_mm", "lower_mm", "upper_mm", "outlier"]
        for one in self.result.durations:
            sides = {found.year: found.side for found in one.outliers}
            for year, *point in zip(one.years.tolist(), one.observed_return_periods_yr, one.observed_mm, strict=True):
                yield [one.duration_min, "observed", year, *map(rounded, point), None, None, sides.get(year)]
            for at, period_yr in enumerate(self.result.return_periods_yr.tolist()):
                curves = (None if mm is None else rounded(mm[at]) for mm in (one.fitted_mm, one.lower_mm, one.upper_mm))
                yield [one.duration_min, "fitted", None, period_yr, *curves, None]

    def sheets(self) -> Iterator[tuple[str, Iterable[Row]]]:
        fits: list[Row] = [["duration_min", "location_mm", "scale_mm", "shape", "test", "statistic", "p_value"]]
        trends: list[Row] = [["duration_min", *(field.name for field in fields(Trend))]]
        for one in self.result.durations:
            fits += [
                [one.duration_min, one.location_mm, one.scale_mm, one.shape, *astuple(test)] for test in one.fit_tests
            ]
            trends += [[one.duration_min, *astuple(trend)] for trend in one.trends]
        yield "Fit", fits
        yield "Trends", trends

    def charts(self) -> Iterator[Chart]:
        confidence, depth = self.result.confidence, Axis("Depth (mm)")
        for one in self.result.durations:
            band = None if one.lower_mm is None or one.upper_mm is None else (one.lower_mm, one.upper_mm)
            series = [
                Series("Observed", one.observed_return_periods_yr, one.observed_mm, "points"),
                Series("Fitted", self.result.return_periods_yr, one.fitted_mm, band=band),
            ]
            title, note = (
                f"{duration_label(one.duration_min)}: return levels",
                f"Shaded: the {level(confidence)} limits." if confidence else "",
            )
            yield Chart(title, Axis("Return period (years)", log=True), depth, series, note)
        for one in self.result.durations:
            years, trend = one.years.astype(np.float64), _sen(one)
            ends, slope = np.array([years.min(), years.max()]), trend.slope_mm_yr or 0
            line_mm = np.median(one.observed_mm - slope * years) + slope * ends
            series = [
                Series("Observed", years, one.observed_mm, "points"),
                Series("Sen's slope", ends, line_mm.clip(min=0)),
            ]
            note = f"{_slope(trend)} mm a decade, with a p-value of {trend.adjusted_p_value:.2f}"
            yield Chart(
                f"{duration_label(one.duration_min)}: annual maxima", Axis("Year", from_zero=False), depth, series, note
            )


def _sen(diagnosis: DurationDiagnosis) -> Trend:
    return next(trend for trend in diagnosis.trends if trend.model == "sen")


def _slope(trend: Trend) -> str:
    if trend.slope_percent_yr is None:
        return f"{10 * (trend.slope_mm_yr or 0):+.2f}"
    return f"{(1 + trend.slope_percent_yr / 100) ** 10 - 1:+.1%}"
