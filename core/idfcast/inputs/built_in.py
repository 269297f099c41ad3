"""The figures that ship with the package: the national atlas and regional warming. `make atlas` makes them again."""

import hashlib
import io
import json
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

import numpy as np

from idfcast.language import fill, restated, template
from idfcast.projection.regional_warming import KNOTS, SCENARIOS, RegionalWarming
from idfcast.regional.model import RegionalModel
from idfcast.regional.packing import from_bytes
from idfcast.schemas.tables import DatasetDocument
from idfcast.values.arrays import Ints
from idfcast.values.place import Box
from idfcast.values.provenance import DataSource
from idfcast.values.validation import Score, Validation
from idfcast.values.variable import TEMPERATURE

if TYPE_CHECKING:
    from idfcast.ungauged.compact import CompactGrid

ATLAS, REGIONAL_WARMING = "national-atlas", "regional-warming"
CANADA = Box(-141.5, 41.3, -52.0, 83.5)

_ATLAS_TITLE = template("Built-in national atlas")
_ATLAS_LICENCE = "Open Government Licence – Canada"
_ATLAS_CREDIT = template(
    "Fitted by idfcast to Environment and Climate Change Canada's Engineering Climate Datasets, IDF v3.30"
)
_WARMING_TITLE = template("Built-in regional warming (a screening estimate)")
_WARMING_CREDIT = template("CMIP6 models, through the IPCC AR6 Atlas (Iturbide et al. 2020), CC BY 4.0")


@cache
def national_model() -> RegionalModel:
    return from_bytes(_content("regional.bin"))


@cache
def national_grid() -> "CompactGrid":
    from idfcast.ungauged.compact import CompactGrid

    with np.load(io.BytesIO(_content("grid.npz"))) as arrays:
        return CompactGrid(arrays["has_data"], arrays["mean"], arrays["basis"], arrays["changes"])


@cache
def national_validation() -> Validation:
    """Of the grid."""
    with np.load(io.BytesIO(_content("grid.npz"))) as arrays:
        scores = tuple(Score(*row) for row in json.loads(arrays["scores"].tobytes()))
    return Validation("kriging", scores[0].stations, scores)


@cache
def regional_warming() -> RegionalWarming:
    with np.load(io.BytesIO(_content("warming.npz"))) as arrays:
        by_year = {scenario: arrays[scenario] / 100 for scenario in SCENARIOS}
        return RegionalWarming(tuple(arrays["models"].tolist()), by_year, arrays["by_level"] / 100)


def atlas_source(role: str = "rainfall") -> DataSource:
    return DataSource(role, fill(_ATLAS_TITLE), _version("atlas", "regional.bin", "grid.npz"), fill(_ATLAS_CREDIT))


def warming_source() -> DataSource:
    return DataSource("climate", REGIONAL_WARMING, _version("warming", "warming.npz"), fill(_WARMING_CREDIT))


def describe_warming() -> DatasetDocument:
    return {
        **_described(REGIONAL_WARMING, "climate", warming_source(), "CC BY 4.0", KNOTS),
        "title": fill(_WARMING_TITLE),
        "variables": [TEMPERATURE.name],
        "models": list(regional_warming().models),
        "scenarios": list(SCENARIOS),
    }


def describe_atlas() -> DatasetDocument:
    model = national_model()
    return {
        **_described(ATLAS, "grid", atlas_source(), restated(_ATLAS_LICENCE), model.years),
        "stations": len(model.ids),
        "scores": list(national_validation().scores),
    }


def _described(name: str, kind: str, source: DataSource, licence: str, years: Ints) -> DatasetDocument:
    return {
        "name": name,
        "kind": kind,
        "title": source.name,
        "version": source.version,
        "example": False,
        "built_in": True,
        "licence": licence,
        "credit": source.credit or "",
        "first_year": int(years[0]),
        "last_year": int(years[-1]),
        "coverage": [CANADA.bounds()],
        "stations": None,
        "variables": [],
        "models": [],
        "scenarios": [],
        "scores": [],
    }


@cache
def _version(kind: str, *names: str) -> str:
    """Its form tells it from a file's or a stored dataset's, so that a request for another release's is understood."""
    return f"{kind}-" + hashlib.sha256(b"".join(map(_content, names))).hexdigest()[:12]


def _content(name: str) -> bytes:
    return (files("idfcast") / "built_in" / name).read_bytes()
