"""What a map's file says of itself and of each layer. Programs read these, so they are in English."""

import json

from idfcast.values.assets import Column, NationalMap
from idfcast.writers.json import record_document, warning_documents

NO_DATA = -9999.0
_QUANTITIES = {
    "depth_mm": ("Rainfall depth", "mm"),
    "intensity_mm_h": ("Rainfall intensity", "mm h-1"),
    "lower_mm": ("Lower limit of the rainfall depth", "mm"),
    "upper_mm": ("Upper limit of the rainfall depth", "mm"),
    "return_period_yr": ("Return period of the depth", "year"),
    "life_chance": ("Chance of one or more exceedances in the service life", "1"),
    "life_lower": ("Lower limit of the chance in the service life", "1"),
    "life_upper": ("Upper limit of the chance in the service life", "1"),
}


def of_layer(layer: Column) -> dict[str, str]:
    title, units = _QUANTITIES[layer.quantity]
    return {"long_name": ", ".join(filter(None, (title, layer.scenario))), "units": units}


def of_map(found: NationalMap) -> dict[str, str]:
    provenance = found.provenance
    return {
        "title": "Design rainfall for Canada",
        "source": provenance.software,
        "history": f"Made by {provenance.software}",
        "references": "; ".join(dict.fromkeys(source.credit for source in provenance.data if source.credit)),
        "provenance": json.dumps(record_document(provenance)),
        "warnings": json.dumps(warning_documents(found.warnings)),
    }
