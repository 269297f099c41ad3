"""Units of rainfall, as people write them."""

import re

from idfcast.errors import OptionError
from idfcast.language import say
from idfcast.readers.text import fold
from idfcast.values.arrays import Floats
from idfcast.values.caveat import listed, quoted
from idfcast.values.reading import UNITS

FLUX = "mm/s"  # A climate model's kg m-2 s-1.

_PER_HOUR = r"( ?(/|per |par |_) ?(hours?|heures?|hre?s?|h)|[ .·]?hr?\^?[-−]1)"
_SPELLINGS = {
    "mm/h": rf"(mm|millimet(re|er)s?){_PER_HOUR}|mmp?hr?",
    "in/h": rf"(inch(es)?|in|po){_PER_HOUR}|iph",
    "mm": r"mm|millimet(re|er)s?",
    "in": r"inch(es)?|pouces?|in(?![a-z]| +[a-z0-9(])|(?<=\()po",
}
_UNIT = re.compile(
    "(?<![a-z])(?:" + "|".join(f"(?P<u{at}>{form})" for at, form in enumerate(_SPELLINGS.values())) + ")(?![a-z])"
)


def split_unit(text: str) -> tuple[str, str | None]:
    """The folded text without its unit, and that unit as one of UNITS."""
    folded = fold(text)
    match = _UNIT.search(folded)
    if match is None:
        return folded, None
    unit = next(name for at, name in enumerate(_SPELLINGS) if match[f"u{at}"])
    return f"{folded[: match.start()]} {folded[match.end() :]}", unit


def unit_name(unit: str | None) -> str:
    return say("mm (assumed)") if unit is None else say("inches") if unit == "in" else unit


def to_depth_mm(values: Floats, unit: str, durations_min: Floats | float) -> Floats:
    if unit not in UNITS:
        raise OptionError(
            say("{unit} is not a known unit. Choose from {units}.", unit=quoted(unit), units=listed(UNITS))
        )
    millimetres = values * 25.4 if unit.startswith("in") else values
    return millimetres * durations_min / 60.0 if unit.endswith("/h") else millimetres
