"""What a question is about: a gauge or an ungauged place, and where its climate comes from."""

from collections.abc import Callable
from dataclasses import dataclass

from idfcast.service.climates import Climate, no_place, stored_climate
from idfcast.service.gauges import Gauge
from idfcast.service.holdings import Holdings
from idfcast.service.options import Options
from idfcast.service.points import point_today
from idfcast.service.today import Today, gauge_today
from idfcast.values.place import Point
from idfcast.values.variable import Variable

ClimateReader = Callable[[Variable, Point | None], Climate]


@dataclass(frozen=True, eq=False)
class Subject:
    """`climate` is a dataset's name, a reader of the caller's own files, or None for the best dataset."""

    holdings: Holdings
    rain: Gauge | Point
    climate: str | ClimateReader | None = None
    at: Point | None = None

    def today(self, options: Options) -> Today:
        if isinstance(self.rain, Point):
            return point_today(self.holdings, self.rain, options)
        return gauge_today(self.rain, options)

    def read_climate(self, variable: Variable) -> Climate:
        rain = self.rain
        point = self.at or (rain if isinstance(rain, Point) else rain.station.point if rain.station else None)
        if callable(self.climate):
            return self.climate(variable, point)
        return stored_climate(self.holdings, self.climate, variable, point or no_place())
