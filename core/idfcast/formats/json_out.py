"""Results as JSON. Numbers keep every digit, and a missing one is null."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import cast

import numpy as np

from idfcast.formats.documents import (
    DataDocument,
    EquationDocument,
    Grid,
    MaximaDocument,
    ProjectionDocument,
    ProvenanceDocument,
    ReadMaximaDocument,
    ScenarioDocument,
    ScoreDocument,
    SiteDocument,
    StationDocument,
    TableDocument,
    WarningDocument,
)
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat
from idfcast.values.ensemble import scenario_label
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.provenance import DataSource, Provenance
from idfcast.values.results import Equation, IdfTable, Projection, ScenarioTable, Site
from idfcast.values.station import Station
from idfcast.values.validation import Score


def write_json(result: IdfTable | Projection) -> str:
    return dump(projection_document(result) if isinstance(result, Projection) else table_document(result))


def dump(document: object) -> str:
    return json.dumps(document, allow_nan=False, separators=(",", ":")) + "\n"


def table_document(table: IdfTable) -> TableDocument:
    return {
        "station": station_document(table.station) if table.station else None,
        "site": _site(table.site) if table.site else None,
        "durations_min": _axis(table.durations_min),
        "return_periods_yr": _axis(table.return_periods_yr),
        "depth_mm": _grid(table.depth_mm),
        "intensity_mm_h": _grid(table.intensity_mm_h),
        "lower_mm": None if table.lower_mm is None else _grid(table.lower_mm),
        "upper_mm": None if table.upper_mm is None else _grid(table.upper_mm),
        "confidence": table.confidence,
        "equations": [_equation(equation) for equation in table.equations],
        "warnings": _warnings(table.warnings),
        "provenance": _provenance(table.provenance),
    }


def projection_document(projection: Projection) -> ProjectionDocument:
    return {
        "period": str(projection.period),
        "baseline": str(projection.baseline),
        "historical": table_document(projection.historical),
        "scenarios": {name: _scenario(name, table) for name, table in projection.scenarios.items()},
        "warnings": _warnings(projection.warnings),
        "provenance": _provenance(projection.provenance),
    }


def maxima_document(maxima: AnnualMaxima) -> MaximaDocument:
    return {
        "years": maxima.years.tolist(),
        "durations_min": _axis(maxima.durations_min),
        "depth_mm": _grid(maxima.depth_mm),
    }


def read_maxima_document(maxima: AnnualMaxima) -> ReadMaximaDocument:
    return {**maxima_document(maxima), "warnings": _warnings(maxima.warnings), "understood": list(maxima.understood)}


def station_document(station: Station) -> StationDocument:
    return {
        "id": station.id,
        "name": station.name,
        "province": station.province,
        "lat": station.lat,
        "lon": station.lon,
        "elevation_m": station.elevation_m,
    }


def data_document(source: DataSource) -> DataDocument:
    return {
        "role": source.role,
        "name": source.name,
        "version": source.version,
        "credit": source.credit,
        "understood": list(source.understood),
    }


def score_documents(scores: Iterable[Score]) -> list[ScoreDocument]:
    return [cast("ScoreDocument", asdict(score)) for score in scores]


def _site(site: Site) -> SiteDocument:
    return {
        "lat": site.point.lat,
        "lon": site.point.lon,
        "station_km": round(site.station_km, 2),
        "nearest_stations": [
            {
                **station_document(one.station),
                "distance_km": round(one.distance_km, 2),
                "record_years": one.record_years,
                "depth_mm": _grid(one.depth_mm),
            }
            for one in site.nearest_stations
        ],
        "scores": score_documents(site.scores),
    }


def _scenario(name: str, table: ScenarioTable) -> ScenarioDocument:
    return {
        **table_document(table),
        "label": scenario_label(name),
        "min_mm": _grid(table.min_mm),
        "q25_mm": _grid(table.q25_mm),
        "q75_mm": _grid(table.q75_mm),
        "max_mm": _grid(table.max_mm),
        "members": [
            {"model": member.model, "runs": list(member.runs), "depth_mm": _grid(member.depth_mm)}
            for member in table.members
        ],
    }


def _equation(equation: Equation) -> EquationDocument:
    return {
        "form": equation.form,
        "return_period_yr": _plain(equation.return_period_yr),
        "a": equation.a,
        "b": equation.b,
        "t0_h": equation.t0_h,
        "max_error_percent": equation.max_error_percent,
    }


def _warnings(warnings: Iterable[Caveat]) -> list[WarningDocument]:
    return [
        {
            "code": warning.code,
            "message": warning.message,
            "cells": [
                {"duration_min": _plain(cell.duration_min), "return_period_yr": _plain(cell.return_period_yr)}
                for cell in warning.cells
            ],
        }
        for warning in warnings
    ]


def _provenance(provenance: Provenance) -> ProvenanceDocument:
    return {
        "software": provenance.software,
        "method": provenance.method,
        "options": dict(provenance.options),
        "data": [data_document(source) for source in provenance.data],
        "seed": provenance.seed,
    }


def _grid(values: Floats) -> Grid:
    missing = ~np.isfinite(values)
    cells = values.astype(object)
    cells[missing] = None
    grid: Grid = cells.tolist()
    return grid


def _axis(values: Floats) -> list[float]:
    return [_plain(value) for value in values.tolist()]


def _plain(value: float) -> float:
    return int(value) if value.is_integer() and value < 1e15 else value
