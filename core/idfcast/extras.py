"""Libraries that only some features need."""

from importlib.util import find_spec

from idfcast.errors import InputError
from idfcast.language import say


def require_gis(what: str) -> None:
    if not all(map(find_spec, ("pyarrow", "pyogrio", "pyproj", "shapely"))):
        raise InputError(
            say(
                "{what} needs the GIS libraries, which are not installed here. Install idfcast with its extra, "
                "idfcast[gis], or use CSV, Excel or GeoJSON in latitude and longitude.",
                what=what,
            ),
            code="missing-extra",
        )
