"""What each row of a batch asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from idfcast.assets.options import BatchOptions
from idfcast.values.arrays import Floats
from idfcast.values.caveat import Caveat
from idfcast.values.duration import STANDARD_MIN
from idfcast.values.ensemble import HISTORICAL


@dataclass(frozen=True, eq=False)
class Requests:
    """Rows count from 0. Each has coordinates, or else is among `stations` or `errors`.

    `own` has the values that rows set for themselves, by the name of risk's option. Only a design depth or, beside
    one, a return period may be NaN. If there are `scenarios`, the others need not be worked out.
    """

    options: BatchOptions
    lat: Floats
    lon: Floats
    own: Mapping[str, Floats] = field(default_factory=dict)
    stations: Mapping[int, str] = field(default_factory=dict)
    errors: Mapping[int, str] = field(default_factory=dict)
    understood: tuple[str, ...] = ()
    warnings: tuple[Caveat, ...] = ()
    scenarios: tuple[str, ...] = ()

    def wants(self, scenario: str | None) -> bool:
        return not self.scenarios or (scenario or HISTORICAL) in self.scenarios

    @property
    def has_durations(self) -> bool:
        """Otherwise, a row gets the curves' whole table."""
        return "duration" in self.own or bool(self.options.passed.keys() & {"duration", "durations"})

    @property
    def durations_min(self) -> Floats:
        """`[row, duration]`"""
        shared = self.options.shared
        usual = [shared.duration] if self.options.product == "risk" else shared.durations_min() or STANDARD_MIN
        return self._each("duration", usual)

    @property
    def periods_yr(self) -> Floats:
        """`[row, return period]`"""
        shared = self.options.shared
        return self._each(
            "return_period", [shared.return_period] if self.options.product == "risk" else shared.return_periods
        )

    def of_risk(self, name: str) -> Floats:
        """Each row's depth, life or start."""
        return self._each(name, [getattr(self.options.shared, name) or np.nan])[:, 0]

    def single(self, row: int, **changes: Any) -> Any:
        """The options of the single request that gives this row."""
        own = {name: float(values[row]) for name, values in self.own.items() if not np.isnan(values[row])}
        chosen: dict[str, Any] = {
            name: one if name in ("depth", "return_period") else int(one) for name, one in own.items()
        }
        if self.options.product != "risk":
            chosen = {f"{name}s": str(value) for name, value in chosen.items()}
        elif "depth" in own:
            chosen["return_period"] = None
        elif "return_period" in own:
            chosen["depth"] = None
        return self.options.shared.replace(**chosen | changes)

    def _each(self, name: str, usual: Any) -> Floats:
        if name in self.own:
            return self.own[name][:, None]
        return np.broadcast_to(np.array(usual, np.float64), (self.lat.size, len(usual)))
