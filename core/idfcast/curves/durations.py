"""A table's depth at a duration between its rows."""

import numpy as np

from idfcast.errors import OptionError
from idfcast.values.arrays import Floats
from idfcast.values.duration import duration_label


def at_duration(durations_min: Floats, depth_mm: Floats, duration_min: float) -> Floats:
    """`[..., duration, return period]` to `[..., return period]`, along straight lines on log-log axes."""
    after = row_reaching(durations_min, duration_min)
    if durations_min[after] == duration_min:
        return depth_mm[..., after, :]
    shorter, longer = durations_min[after - 1 : after + 1]
    share = np.log(duration_min / shorter) / np.log(longer / shorter)
    low_mm, high_mm = (depth_mm[..., row, :].clip(min=0) for row in (after - 1, after))
    return np.asarray(low_mm ** (1 - share) * high_mm**share)


def row_reaching(durations_min: Floats, duration_min: float) -> int:
    """The first row that is at least this long. Curves are not carried past the durations that were measured."""
    if not durations_min[0] <= duration_min <= durations_min[-1]:
        span = " to ".join(dict.fromkeys(map(duration_label, durations_min[[0, -1]])))
        raise OptionError(
            f"The curves cover {span}, and not {duration_label(duration_min)}. Choose a --duration within them, or "
            "take other --durations from a dated record.",
            code="duration-outside-curves",
        )
    return int(np.searchsorted(durations_min, duration_min))
