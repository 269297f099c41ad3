"""Limits for the future: the error of today's curves, combined with the spread between models.

A projected depth is close to today's times a model's change, so the two errors multiply. Evenly spaced quantiles of the
first are paired with the models on a golden-ratio lattice, which is far steadier than random pairs.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from idfcast.curves.estimate import Interval
from idfcast.curves.fitted import SMALLEST_LIMIT_MM, Curves, tails
from idfcast.stats.quantiles import sorted_quantiles
from idfcast.values.arrays import Floats, Ints
from idfcast.values.results import Uncertainty

LEVELS = (np.arange(1000) + 0.5) / 1000


@dataclass(frozen=True, eq=False)
class RecordError:
    """`ratios[duration, return period, level]` of plausible true depths to the estimated one, ascending."""

    ratios: Floats
    confidence: float

    @cached_property
    def log_variance(self) -> Floats:
        """Every scenario has the same."""
        with np.errstate(invalid="ignore"):
            return np.asarray(np.log(self.ratios).var(axis=-1))

    def paired(self, ordered_mm: Floats) -> Floats:
        """The limits of both errors together, from the models' depths in order along the last axis."""
        pairs_mm = ordered_mm.take(lattice(ordered_mm.shape[-1], LEVELS.size), axis=-1)
        pairs_mm *= self.ratios
        pairs_mm.sort()
        return limits(pairs_mm, self.confidence)

    def combined(self, curves: Curves, votes_mm: Floats) -> tuple[Interval, Uncertainty]:
        """`votes_mm` is `[model, duration, return period]`."""
        ordered_mm = np.sort(np.moveaxis(votes_mm, 0, -1))
        median_mm = limits(ordered_mm, 0.0)[0]
        both_mm, record_mm, models_mm = curves.uncrossed(
            np.array(
                [
                    self.paired(ordered_mm),
                    median_mm * limits(self.ratios, self.confidence),
                    limits(ordered_mm, self.confidence),
                ]
            )
        )
        with np.errstate(invalid="ignore"):
            of_record, of_models = self.log_variance, np.log(votes_mm).var(axis=0)
            record_share = of_record / (of_record + of_models)
        parts = Uncertainty(
            record_lower_mm=np.minimum(record_mm[0], median_mm),
            record_upper_mm=np.maximum(record_mm[1], median_mm),
            models_lower_mm=models_mm[0],
            models_upper_mm=models_mm[1],
            record_share=record_share,
            models_share=1 - record_share,
        )
        return Interval(both_mm[0], both_mm[1], self.confidence), parts


def record_error(depth_mm: Floats, plausible_mm: Floats, confidence: float) -> RecordError:
    """From today's depths, and the plausible ones at each of LEVELS."""
    with np.errstate(invalid="ignore"):
        ratios = plausible_mm.clip(min=SMALLEST_LIMIT_MM) / depth_mm.clip(min=SMALLEST_LIMIT_MM)
    return RecordError(np.ascontiguousarray(np.moveaxis(ratios, 0, -1)), confidence)


def lattice(members: int, count: int) -> Ints:
    """Which member goes with each of `count` ascending levels."""
    return np.asarray(members * ((np.arange(count) + 0.5) * (np.sqrt(5) - 1) / 2 % 1), np.int64)


def limits(ordered: Floats, confidence: float) -> Floats:
    """The lower and upper limits, along a new first axis, of equally likely values sorted along the last."""
    with np.errstate(invalid="ignore"):
        found = sorted_quantiles(ordered, tails(confidence))
    # NaN sorts last, and one missing member leaves the limits unknown.
    return np.moveaxis(np.where(np.isnan(ordered[..., -1:]), np.nan, found), -1, 0)
