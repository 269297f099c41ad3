"""Synthetic climate files, laid out as real ones are. Nothing here is real weather."""

import cftime
import numpy as np
import xarray as xr

LAT, LON = np.array([42.9, 43.0, 43.1]), np.array([-81.3, -81.2, -81.1, -81.0])


def daily(first=2001, last=2003, calendar="noleap", seed=0, lat=LAT, lon=LON, **attributes):
    """Rain in mm/day and temperature in K, with times not decoded."""
    units = "days since 1950-01-01"
    start, stop = (cftime.date2num(cftime.datetime(year, 1, 1, calendar=calendar), units) for year in (first, last + 1))
    random = np.random.default_rng(seed)
    shape, axes = (stop - start, len(lat), len(lon)), ("time", "lat", "lon")
    season = 12 * np.cos(2 * np.pi * np.arange(shape[0]) / 365)[:, None, None]
    return xr.Dataset(
        {
            "pr": (axes, random.gamma(0.4, 8, shape).astype("f4"), {"units": "mm/day"}),
            "tas": (axes, (random.normal(280, 3, shape) - season).astype("f4"), {"units": "K"}),
        },
        {
            "time": ("time", np.arange(start, stop) + 0.5, {"units": units, "calendar": calendar}),
            "lat": ("lat", lat, {"units": "degrees_north"}),
            "lon": ("lon", lon, {"units": "degrees_east"}),
        },
        {"source_id": "Synthetic", "variant_label": "r1i1p1f1", "experiment_id": "ssp245", **attributes},
    )


def candcs(models=26, rows=8, columns=10, scenarios=("ssp126", "ssp245", "ssp585"), rain="rx1day", temperature=True):
    """CanDCS's layout around London. From 2015, rain is 10% higher in the first scenario, 20% in the second..."""
    random = np.random.default_rng(1)
    axes, shape = ("realization", "time", "lat", "lon"), (models, 151, rows, columns)
    past = 35 + 9 * random.gumbel(size=shape).astype("f4").clip(-2, 12)
    variables = {}
    for number, scenario in enumerate(scenarios, 1):
        change = np.where(np.arange(1950, 2101) >= 2015, 1 + number / 10, 1).astype("f4")[:, None, None]
        variables[f"{scenario}_{rain}"] = (axes, past * change, {"units": "mm d-1"})
        if temperature:
            variables[f"{scenario}_tg_mean"] = (axes, 270 + past / 20 + 10 * change, {"units": "K"})
    return xr.Dataset(
        variables,
        {
            "realization": [f"SYNTHETIC-{number}:r1i1p1f1" for number in range(models)],
            "time": ("time", 365.0 * np.arange(151), {"units": "days since 1950-01-01", "calendar": "noleap"}),
            "lat": ("lat", 43.04 + (np.arange(rows) - min(rows // 2, 15)) / 12, {"units": "degrees_north"}),
            "lon": ("lon", -81.12 + (np.arange(columns) - columns // 2) / 12, {"units": "degrees_east"}),
        },
    )


def saved(dataset, path, **options):
    path.parent.mkdir(parents=True, exist_ok=True)
    dataset.to_netcdf(path, engine="netcdf4", **options)
    return path


def atmosphere(years=30, seed=2):
    """Annual fields over southern Ontario. Rain follows the first two, and the others are noise."""
    random = np.random.default_rng(seed)
    lat, lon = np.arange(42.0, 46.1, 0.5), np.arange(-83.0, -76.9, 0.5)
    fields = {}
    for name in ("P-mean", "CAPE-max", "AT-mean", "MSLP-max", "TCC-mean"):
        values = random.normal(size=(years, 1, 1)) + 0.2 * random.normal(size=(years, lat.size, lon.size))
        fields[name] = (("year", "lat", "lon"), 10 + values)
    # A hill of instability between the stations, which only the predictor shows.
    fields["CAPE-max"][1][:] += 2 * np.exp(-(((lat[:, None] - 44) / 0.6) ** 2 + ((lon + 80) / 0.8) ** 2))
    return xr.Dataset(fields, {"year": 1980 + np.arange(years), "lat": lat, "lon": lon})


MINUTES = np.array([5, 10, 15, 30, 60, 120, 360, 720, 1440])


def planted_maxima(fields, lat, lon):
    """[year, duration]"""
    here = fields.interp(lat=lat, lon=lon)
    return (25 + 1.5 * (here["P-mean"] - 10) + 4 * (here["CAPE-max"] - 10)).values[:, None] * (MINUTES / 60) ** 0.3


def network_csv(fields, path, stations=30):
    random = np.random.default_rng(3)
    rows = ["station_id,province,lat,lon,year," + ",".join(f"{minutes} min" for minutes in MINUTES)]
    for number, (lat, lon) in enumerate(random.uniform((42.3, -82.7), (45.7, -77.3), (stations, 2)).round(3)):
        maxima = planted_maxima(fields, lat, lon) * random.lognormal(0, 0.04, (fields.year.size, 1))
        rows += [
            f"S{number},ON,{lat},{lon},{year}," + ",".join(f"{depth:.2f}" for depth in row)
            for year, row in zip(fields.year.values, maxima, strict=True)
        ]
    path.write_text("\n".join(rows))
    return path


def temperature_table(folder, degrees_a_year=(0.02, 0.03, 0.04, 0.05, 0.06)):
    """A model for each rate of warming, which starts after 2005. Every 30 years hold the same noise."""
    years = np.arange(1950, 2101)
    values = 7 + 0.4 * (-1) ** years[:, None] + np.outer((years - 2005).clip(min=0), degrees_a_year)
    header = ",".join(["year", *(f"SYNTHETIC-{number} rcp85" for number in range(len(degrees_a_year)))])
    np.savetxt(path := folder / "degrees.csv", np.column_stack([years, values]), "%g", ",", header=header, comments="")
    return path
