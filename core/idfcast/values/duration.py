"""Storm durations, and the most rain that can fall in one."""

from idfcast.values.arrays import Floats

STANDARD_MIN = (5, 10, 15, 30, 60, 120, 360, 720, 1440)


def duration_label(duration_min: float) -> str:
    if duration_min >= 60 and duration_min % 60 == 0:
        return f"{duration_min / 60:g} h"
    return f"{duration_min:g} min"


def world_record_mm(durations_min: Floats) -> Floats:
    """The usual envelope of the greatest point rainfalls ever measured: 422 mm × hours^0.475."""
    return 422.0 * (durations_min / 60.0) ** 0.475
