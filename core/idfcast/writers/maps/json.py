"""A national map as JSON."""

import numpy as np

from idfcast.values.assets import NationalMap
from idfcast.writers.assets.cells import column_document
from idfcast.writers.json import dump, record_document, warning_documents


def write_cells(found: NationalMap) -> str:
    """A `MapDocument`. The layers are written one at a time, to bound the memory."""
    rows, columns = np.nonzero(found.has_data)
    start = {
        "warnings": warning_documents(found.warnings),
        "provenance": record_document(found.provenance),
        **dict(zip(("lat_step", "lon_step"), found.steps, strict=True)),
        "lat": found.lat[rows].tolist(),
        "lon": found.lon[columns].tolist(),
    }
    layers = (dump({**column_document(one.name, one), "values": one.cells()}).rstrip() for one in found.layers)
    return f'{dump(start)[:-2]},"layers":[{",".join(layers)}]}}\n'
