"""Many stations' records as arrays."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from idfcast.curves.screening import MIN_YEARS, screen
from idfcast.errors import InputError
from idfcast.stats.gev import gev_from_lmoments
from idfcast.stats.lmoments import LMoments, sample_lmoments
from idfcast.stats.spatial import great_circle_km
from idfcast.ungauged.tables import DURATIONS_MIN, KNOTS_YR
from idfcast.values.arrays import Bools, Floats, Ints
from idfcast.values.maxima import AnnualMaxima
from idfcast.values.station import Station

USEFUL_YEARS = 5  # Too few for a curve of their own, but they say something about the region.
REFERENCE_YEARS = 20
# Two stations this close, with this many years alike, are one gauge under two names.
_TWIN_KM, _TWIN_YEARS, _TWIN_DURATIONS = 50.0, 3, 5


@dataclass(frozen=True, eq=False)
class Network:
    """`depth_mm` is `[station, duration, year]`, and holds only the durations that pass screening."""

    stations: tuple[Station, ...]
    listed_years: Ints
    years: Ints
    depth_mm: Floats

    @cached_property
    def lat(self) -> Floats:
        return np.array([station.lat for station in self.stations])

    @cached_property
    def lon(self) -> Floats:
        return np.array([station.lon for station in self.stations])

    @cached_property
    def counts(self) -> Ints:
        return np.asarray(np.count_nonzero(~np.isnan(self.depth_mm), axis=-1))

    @cached_property
    def moments(self) -> LMoments:
        return sample_lmoments(self.depth_mm)

    @cached_property
    def own_mm(self) -> Floats:
        """Each station's own GEV table, at the knots."""
        depth_mm = gev_from_lmoments(self.moments).return_level(KNOTS_YR)
        return np.where(depth_mm > 0, depth_mm, np.nan)

    @property
    def complete(self) -> Bools:
        return np.asarray((self.counts >= MIN_YEARS).all(axis=1))

    @property
    def reference(self) -> Bools:
        """The stations whose own tables are good enough to judge a prediction by."""
        return self.complete & (self.listed_years >= REFERENCE_YEARS)

    def take(self, kept: Bools) -> "Network":
        stations = tuple(station for station, keep in zip(self.stations, kept, strict=True) if keep)
        return Network(stations, self.listed_years[kept], self.years, self.depth_mm[kept])


def gather(records: Iterable[tuple[Station, AnnualMaxima, int]]) -> Network:
    """From each station, its maxima and the number of years that its source lists."""
    usable = []
    for station, maxima, listed_years in records:
        try:
            screened = screen(maxima, USEFUL_YEARS)
        except InputError:
            continue
        if np.isin(screened.durations_min, DURATIONS_MIN).any():
            usable.append((station, screened, listed_years))
    years = np.unique(np.concatenate([np.empty(0, np.int64), *(maxima.years for _, maxima, _ in usable)]))
    depth_mm = np.full((len(usable), DURATIONS_MIN.size, years.size), np.nan)
    for table, (_, maxima, _) in zip(depth_mm, usable, strict=True):
        _, rows, columns = np.intersect1d(DURATIONS_MIN, maxima.durations_min, return_indices=True)
        table[np.ix_(rows, np.searchsorted(years, maxima.years))] = maxima.depth_mm[:, columns].T
    network = Network(tuple(one[0] for one in usable), np.array([one[2] for one in usable]), years, depth_mm)
    return network.take(~_shorter_twins(network))


def _shorter_twins(network: Network) -> Bools:
    """A twin would count one record twice, and would give away its sibling in cross-validation."""
    close = great_circle_km(network.lat[:, None], network.lon[:, None], network.lat, network.lon) < _TWIN_KM
    shorter = np.zeros(len(network.stations), dtype=bool)
    for one, other in np.argwhere(np.triu(close, 1)):
        alike = (network.depth_mm[one] == network.depth_mm[other]).sum(axis=0) >= _TWIN_DURATIONS
        if alike.sum() >= _TWIN_YEARS:
            shorter[min((one, other), key=lambda row: network.counts[row].sum())] = True
    return shorter
