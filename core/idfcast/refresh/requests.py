"""What an operator asks for. The fields are the command's options, and the JSON that starts the state machine."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import ConfigDict, Field, with_config

from idfcast.ungauged.model import POOL

RADIUS_KM = 25.0
YEARS = "1950-2100"

_strict = with_config(ConfigDict(extra="forbid"))


@_strict
@dataclass(frozen=True, kw_only=True)
class StationRequest:
    kind: Literal["stations"] = "stations"
    sources: tuple[str, ...] = ()
    units: str | None = None
    force: bool = False


@_strict
@dataclass(frozen=True, kw_only=True)
class ClimateRequest:
    kind: Literal["climate"] = "climate"
    preset: str | None = None
    sources: tuple[str, ...] = ()
    name: str | None = None
    near: str | None = None
    radius_km: float = RADIUS_KM
    bbox: str | None = None
    years: str = YEARS
    only_models: tuple[str, ...] = ()
    model: str = ""
    run: str = ""
    scenario: str = ""
    units: tuple[str, ...] = ()
    precipitation: str | None = None
    temperature: str | None = None
    licence: str | None = None
    credit: str | None = None
    skip_bad: bool = False
    replace: bool = False
    force: bool = False


@_strict
@dataclass(frozen=True, kw_only=True)
class GridRequest:
    """`as_before` takes the live grid's method and predictors, if there is one."""

    kind: Literal["grid"] = "grid"
    method: str = "kriging"
    predictors: tuple[str, ...] = ()
    pool: int = POOL
    as_before: bool = False
    force: bool = False


Request = Annotated[StationRequest | ClimateRequest | GridRequest, Field(discriminator="kind")]
