"""Redraw the ungauged grid's land mask: `python infra/land_mask.py countries-10m.json > land_mask.txt`.

The input is Natural Earth's 1:10m countries (public domain), as the npm package world-atlas 2.0.2 has them.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.ndimage import binary_dilation

from idfcast.refresh.land import LATTICE
from idfcast.values.arrays import Bools, Floats

SAMPLES = 9  # Each way, in a cell.
OFFSHORE_CELLS = 2


def rings(atlas: dict[str, Any], name: str) -> Iterator[Floats]:
    scale, shift = atlas["transform"]["scale"], atlas["transform"]["translate"]
    (country,) = (one for one in atlas["objects"]["countries"]["geometries"] if one["properties"]["name"] == name)
    for polygon in country["arcs"]:
        for ring in polygon:
            arcs = [np.cumsum(atlas["arcs"][max(arc, ~arc)], axis=0)[:: 1 if arc >= 0 else -1] for arc in ring]
            if (points := np.concatenate(arcs) * scale + shift)[:, 0].max() < 0:
                yield points


def touched(outline: list[Floats]) -> Bools:
    """The cells that hold any of the land, however small."""
    rows, columns = LATTICE.shape
    origin = np.array([LATTICE.lon[0, 0], LATTICE.lat[0, 0]])
    step = np.array([LATTICE.lon[0, 1], LATTICE.lat[1, 0]]) - origin
    placed = [(ring - origin) / step + 0.5 for ring in outline]
    (x0, y0), (x1, y1) = np.concatenate([one[:-1] for one in placed]).T, np.concatenate([one[1:] for one in placed]).T
    across = (np.arange(columns * SAMPLES) + 0.5) / SAMPLES
    cells = np.zeros((rows, columns), dtype=bool)
    for y in (np.arange(rows * SAMPLES) + 0.5) / SAMPLES:
        cut = (y0 <= y) != (y1 <= y)
        crossings = np.sort(x0[cut] + (y - y0[cut]) * (x1 - x0)[cut] / (y1 - y0)[cut])
        cells[int(y)] |= (np.searchsorted(crossings, across) % 2).reshape(columns, SAMPLES).any(axis=1)
    within = (x0 >= 0) & (x0 < columns) & (y0 >= 0) & (y0 < rows)
    cells[y0[within].astype(int), x0[within].astype(int)] = True
    return cells


if __name__ == "__main__":
    world = json.loads(Path(sys.argv[1]).read_text())
    canada = touched(list(rings(world, "Canada")))
    neighbours = ("United States of America", "Greenland", "St. Pierre and Miquelon")
    abroad = touched([ring for name in neighbours for ring in rings(world, name)])
    mask = canada | (binary_dilation(canada, np.ones((3, 3), bool), OFFSHORE_CELLS) & ~abroad)
    print(
        "# From Natural Earth, by infra/land_mask.py. For each row from the south, where its runs of land start and "
        "stop."
    )
    for row in mask:
        print(*np.flatnonzero(np.diff(row, prepend=False, append=False)).tolist() or [0, 0])
