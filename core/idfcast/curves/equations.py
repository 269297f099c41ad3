"""The two IDF equations, fitted by least squares on log intensity.

ECCC's is i = A·t^B and IDF_CC's is i = A·(t + t₀)^B, with t in hours. For a given t₀ the second is a straight
line in logs too, so only t₀ needs a search.
"""

from typing import Literal

import numpy as np

from idfcast.stats.search import minimise
from idfcast.values.arrays import Floats
from idfcast.values.results import Equation

LARGEST_OFFSET_H = 24.0
# The search for t₀ is even in log(t₀ + this), which keeps it fine near zero, where most optima lie.
_OFFSET_SCALE_H = 0.01


def fit_equations(durations_min: Floats, return_periods_yr: Floats, depth_mm: Floats) -> tuple[Equation, ...]:
    """Each form for each return period with no missing depth, given more durations than coefficients."""
    whole = ~np.isnan(depth_mm).any(axis=0)
    hours = durations_min / 60.0
    log_intensity = np.log(depth_mm[:, whole].T / hours)
    offsets_h: dict[Literal["eccc", "idf_cc"], Floats] = {}
    if hours.size > 2:
        offsets_h["eccc"] = np.zeros(len(log_intensity))
    if hours.size > 3:
        offsets_h["idf_cc"] = _best_offset_h(hours, log_intensity)

    equations: list[Equation] = []
    for form, t0_h in offsets_h.items():
        log_a, b, residuals = _line(np.log(hours + t0_h[:, None]), log_intensity)
        error_percent = 100 * np.abs(np.expm1(residuals)).max(axis=-1)
        rows = np.stack([return_periods_yr[whole], np.exp(log_a), b, t0_h, error_percent], axis=-1)
        equations += [Equation(form, *row) for row in rows.tolist()]
    return tuple(equations)


def _best_offset_h(hours: Floats, log_intensity: Floats) -> Floats:
    dy = (log_intensity.T - log_intensity.mean(axis=-1)).copy()[..., None]

    def offset_h(position: Floats) -> Floats:
        return np.asarray(_OFFSET_SCALE_H * np.expm1(position * np.log1p(LARGEST_OFFSET_H / _OFFSET_SCALE_H)))

    def cost(position: Floats) -> Floats:
        """`_line`'s squared residuals, with the durations first: numpy is slow to sum a short last axis."""
        dx = np.log(hours[:, None, None] + offset_h(position))
        dx -= dx.sum(axis=0) / hours.size
        residuals = dx * ((dx * dy).sum(axis=0) / (dx * dx).sum(axis=0)) - dy
        return np.asarray((residuals * residuals).sum(axis=0))

    return offset_h(minimise(cost))


def _line(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """Intercept, slope and fitted-minus-given residuals along the last axis."""
    x_mean, y_mean = x.mean(axis=-1, keepdims=True), y.mean(axis=-1, keepdims=True)
    dx, dy = x - x_mean, y - y_mean
    slope = (dx * dy).sum(axis=-1, keepdims=True) / (dx * dx).sum(axis=-1, keepdims=True)
    return (y_mean - slope * x_mean)[..., 0], slope[..., 0], slope * dx - dy
