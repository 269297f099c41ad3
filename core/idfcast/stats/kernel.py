"""A Gaussian kernel density over the members of an ensemble, which lie along the last axis."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from idfcast.stats.normal import normal_cdf
from idfcast.values.arrays import Floats

_HALVINGS = 32


@dataclass(frozen=True, eq=False)
class KernelDensity:
    members: Floats
    bandwidth: Floats

    def cdf(self, values: Floats) -> Floats:
        """The chance of not exceeding one value for each density."""
        return np.asarray(normal_cdf((values[..., None] - self.members) / self.bandwidth[..., None]).mean(axis=-1))

    def quantile(self, probability: float) -> Floats:
        reach = 6 * self.bandwidth
        return _bisect(
            lambda values: probability - self.cdf(values),
            self.members.min(axis=-1) - reach,
            self.members.max(axis=-1) + reach,
        )

    def resultant(self) -> Floats:
        """The members' mean, each weighted by the kernel at its distance from the plain mean (Solaiman 2011, 4.5)."""
        squares = ((self.members - self.members.mean(axis=-1, keepdims=True)) / self.bandwidth[..., None]) ** 2
        weights = np.exp(-(squares - squares.min(axis=-1, keepdims=True)) / 2)
        return np.asarray((weights * self.members).sum(axis=-1) / weights.sum(axis=-1))


def fit_density(members: Floats) -> KernelDensity:
    return KernelDensity(members, sheather_jones(members))


def sheather_jones(members: Floats) -> Floats:
    """The solve-the-equation bandwidth (Sheather and Jones 1991), with the pilots and the search range of R's bw.SJ."""
    count = members.shape[-1]
    deviation = members.std(axis=-1, ddof=1)
    quartile_scale = np.subtract(*np.quantile(members, [0.75, 0.25], axis=-1)) / 1.349
    # Members that are all alike, or mostly, still need a width above zero.
    least = 1e-9 * np.abs(members).max(axis=-1)
    scale = np.maximum(np.where(quartile_scale > least, np.minimum(deviation, quartile_scale), deviation), least)
    one, other = np.triu_indices(count, 1)
    squares = ((members[..., one] - members[..., other]) / scale[..., None]) ** 2

    def roughness(width: Floats, order: int) -> Floats:
        """The integral of the density's squared second derivative, or third."""
        u = squares / np.square(width)[..., None]
        hermite, at_zero = ((u - 6) * u + 3, 3) if order == 2 else (15 - ((u - 15) * u + 45) * u, 15)
        total = 2 * (hermite * np.exp(-u / 2)).sum(axis=-1) + count * at_zero
        return np.asarray(total / (count * (count - 1) * width ** (2 * order + 1) * math.sqrt(2 * math.pi)))

    ones = np.ones_like(scale)
    ratio = roughness(1.24 * count ** (-1 / 7) * ones, 2) / roughness(1.23 * count ** (-1 / 9) * ones, 3)

    def excess(width: Floats) -> Floats:
        pilot = 1.357 * ratio ** (1 / 7) * width ** (5 / 7)
        return np.asarray((2 * math.sqrt(math.pi) * count * roughness(pilot, 2)) ** -0.2 - width)

    high = 1.144 * count**-0.2 * ones
    low = high / 10
    for _ in range(40):
        too_high, too_low = excess(low) < 0, excess(high) > 0
        if not (too_high | too_low).any():
            break
        low, high = np.where(too_high, low / 1.5, low), np.where(too_low, high * 1.2, high)
    return np.asarray(scale * _bisect(excess, low, high, 16))


def _bisect(excess: Callable[[Floats], Floats], low: Floats, high: Floats, halvings: int = _HALVINGS) -> Floats:
    """Where `excess` falls through zero."""
    for _ in range(halvings):
        middle = (low + high) / 2
        under = excess(middle) > 0
        low, high = np.where(under, middle, low), np.where(under, high, middle)
    return (low + high) / 2
