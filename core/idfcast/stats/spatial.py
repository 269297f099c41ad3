"""Distances on the globe, and inverse-distance interpolation (Schardong et al. 2022, 3.1.4)."""

import math

import numpy as np

from idfcast.values.arrays import Floats

EARTH_RADIUS_KM = 6371.0088
KM_PER_DEGREE = EARTH_RADIUS_KM * math.pi / 180


def great_circle_km(lat: Floats | float, lon: Floats | float, to_lat: Floats, to_lon: Floats) -> Floats:
    north = np.sin(np.radians(to_lat - lat) / 2)
    east = np.sin(np.radians(to_lon - lon) / 2)
    haversine = north**2 + np.cos(np.radians(lat)) * np.cos(np.radians(to_lat)) * east**2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0))))


def inverse_distance_mean(values: Floats, distances_km: Floats) -> Floats:
    """The mean over the last axis, weighted by inverse squared distance. NaN takes no weight."""
    present = ~np.isnan(values)
    weights = present / np.maximum(distances_km, 1e-6) ** 2  # A place on a cell's centre takes that cell.
    with np.errstate(invalid="ignore"):
        return np.asarray((np.where(present, values, 0.0) * weights).sum(axis=-1) / weights.sum(axis=-1))
