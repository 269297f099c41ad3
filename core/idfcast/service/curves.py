"""Today's curves and the future's, for a gauge."""

from collections.abc import Mapping
from dataclasses import replace

from idfcast.curves import FITS
from idfcast.curves.estimate import Estimate, build_table
from idfcast.curves.screening import extrapolation, flagged, screen
from idfcast.projection import METHODS
from idfcast.projection.selection import Selection, select
from idfcast.projection.votes import ensemble_warnings, scenario_tables
from idfcast.service.climates import Climate
from idfcast.service.gauges import Gauge
from idfcast.service.options import CONFIDENCE, CurveOptions, ProjectionOptions
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.provenance import OptionValue, Provenance
from idfcast.values.results import IdfTable, Projection


def annual_maxima(gauge: Gauge) -> AnnualMaxima:
    return flagged(gauge.maxima)


def historical_curves(gauge: Gauge, options: CurveOptions) -> IdfTable:
    return _fit(replace(gauge, maxima=screen(gauge.maxima)), options)


def projected_curves(gauge: Gauge, climate: Climate, options: ProjectionOptions) -> Projection:
    gauge = replace(gauge, maxima=screen(gauge.maxima))
    periods_yr = options.return_periods_yr
    historical = _fit(gauge, CurveOptions("gev", periods_yr, CONFIDENCE))
    chosen = select(climate.ensemble, options.period, options.baseline, options.models)
    estimate = METHODS[options.method](gauge.maxima.depth_mm.T, chosen.baseline_mm, chosen.future_mm, periods_yr)
    return assemble_projection(historical, chosen, estimate, climate, options, gauge.options)


def assemble_projection(
    historical: IdfTable,
    chosen: Selection,
    estimate: Estimate,
    climate: Climate,
    options: ProjectionOptions,
    source_options: Mapping[str, OptionValue],
) -> Projection:
    recorded: dict[str, OptionValue] = {
        "return_periods": options.return_periods_yr.tolist(),
        "period": str(options.period),
        "baseline": str(chosen.baseline),
        "models": sorted({simulation.model for simulation in chosen.simulations}),
        "at": str(climate.point) if climate.point else None,
        **source_options,
    }
    provenance = Provenance(options.method, recorded, (*historical.provenance.data, climate.source))
    scenarios = scenario_tables(historical, chosen.simulations, estimate.depth_mm, provenance)
    return Projection(
        historical=historical,
        scenarios=scenarios,
        period=options.period,
        baseline=chosen.baseline,
        warnings=(*chosen.warnings, *estimate.warnings, *ensemble_warnings(scenarios)),
        provenance=provenance,
    )


def _fit(screened: Gauge, options: CurveOptions) -> IdfTable:
    maxima, periods_yr = screened.maxima, options.return_periods_yr
    estimate = FITS[options.dist](maxima, periods_yr, options.confidence)
    warnings = (*maxima.warnings, *estimate.warnings, *extrapolation(maxima, periods_yr))
    recorded: dict[str, OptionValue] = {
        "return_periods": periods_yr.tolist(),
        "confidence": options.confidence,
        **screened.options,
    }
    provenance = Provenance(options.dist, recorded, (screened.source,))
    return build_table(
        maxima.durations_min, periods_yr, replace(estimate, warnings=warnings), provenance, screened.station
    )
