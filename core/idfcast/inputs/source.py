"""What a product is about: a station, an ungauged place or a gauge's files."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from idfcast.errors import InputError, OptionError
from idfcast.inputs.best_estimate import pooled_curves
from idfcast.inputs.climates import Climate, file_climate, for_a_place, no_place, stored_climate
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.files import Files, open_files
from idfcast.inputs.gauges import Gauge, file_gauge, station_gauge
from idfcast.inputs.given import given_curves
from idfcast.inputs.historical import Historical, gauge_curves
from idfcast.inputs.likelihood import checked
from idfcast.inputs.limits import LOCAL, Capacity
from idfcast.inputs.options import ClimateOptions, FitOptions
from idfcast.inputs.points import point_curves
from idfcast.language import fill, mention, say
from idfcast.projection import METHODS
from idfcast.regional import REGIONAL
from idfcast.values.given_curve import CurveFoundError, GivenCurve
from idfcast.values.place import Point
from idfcast.values.provenance import UNNAMED
from idfcast.values.reading import Reading
from idfcast.values.station import Station
from idfcast.values.variable import Variable

# Text is a published station's ID.
Rain = Gauge | Point | GivenCurve | str | Files


@dataclass(frozen=True, eq=False)
class Source:
    """It serves one set of options, and keeps what it reads and fits, so that costing a product wastes no work.

    `station` is the one that files belong to, if the caller knows better than they do. `at` is their place, if
    they give none.
    """

    given: Rain
    reading: Reading
    datasets: Datasets
    capacity: Capacity = LOCAL
    station: Station | None = None
    at: Point | None = None
    _fits: dict[str, Historical] = field(default_factory=dict, init=False)
    _climates: dict[Variable, Climate] = field(default_factory=dict, init=False)

    @cached_property
    def rain(self) -> Gauge | Point | GivenCurve:
        if isinstance(self.given, tuple):
            try:
                gauge = self.read(self.given, self.reading)
            except CurveFoundError as found:
                if self.given[1:] or self.reading.changed().keys() - {"units", "sheet", "durations"}:
                    raise
                unnamed = found.curve.name == fill(UNNAMED["rainfall"])
                return found.curve.renamed(fill(UNNAMED["curve"])) if unnamed else found.curve
            return checked(replace(gauge, station=self.station or gauge.station), self.at)
        changed = self.reading.changed().items()
        unused = (name for name, value in changed if (name, value) != ("units", "mm"))
        if idle := [name for name in unused if not (name == "durations" and self.reading.interpolating)]:
            raise OptionError(say("Only a file can have {option}. Drop it.", option=mention(idle[0])))
        if isinstance(self.given, Gauge):
            return self.given if self.given.is_published else checked(self.given, self.at)
        return station_gauge(self.datasets, self.given) if isinstance(self.given, str) else self.given

    @property
    def place(self) -> Point | None:
        if isinstance(rain := self.rain, GivenCurve):
            return None
        return rain if isinstance(rain, Point) else rain.station.point if rain.station else None

    def read(self, files: Files, reading: Reading) -> Gauge:
        """The options are for the source's own files, so other files need not have a use for them all."""
        shared = files is not self.given
        try:
            return file_gauge(open_files(files), reading, self.capacity.files, shared=shared)
        except InputError as error:
            if not (shared and reading.gauge and error.code == "bad-option"):
                raise
        return self.read(files, reading.replace(gauge=None))

    def gauge(self) -> Gauge:
        if isinstance(self.rain, Point):
            raise InputError(say("An ungauged place has no readings. Give a gauge's files."), code="no-readings")
        if isinstance(self.rain, GivenCurve):
            raise CurveFoundError(self.rain)
        return self.rain

    def chosen_years(self, options: FitOptions) -> Gauge:
        gauge = self.gauge()
        return replace(gauge, maxima=options.years.of(gauge.maxima)) if options.years else gauge

    def historical(self, options: FitOptions) -> Historical:
        if options.dist not in self._fits:
            today, wanted = self._fit(options), options.durations_min()
            # Durations that a record has are left as they were fitted, and so is the word on any that could not be.
            is_read = isinstance(self.rain, Gauge) and self.rain.maxima.durations_min.tolist() == wanted
            is_whole = not wanted or (is_read and options.dist != REGIONAL)
            self._fits[options.dist] = today if is_whole else today.at_durations(np.array(wanted, np.float64))
        return self._fits[options.dist]

    def climate(self, options: ClimateOptions, variable: Variable) -> Climate:
        if variable not in self._climates:
            at = options.at or self.place
            if isinstance(options.climate, tuple):
                climate = file_climate(options.climate, variable, at)
            else:
                is_named = "temperature" in (getattr(options, "method", ""), *getattr(options, "methods", ()))
                datasets = for_a_place(self.datasets, options) if isinstance(self.given, Point) else self.datasets
                climate = stored_climate(datasets, options.climate, variable, at or no_place(), is_named)
            self._climates[variable] = climate.seen_from(self.place)
        return self._climates[variable]

    def hold(self, variable: Variable, climate: Climate) -> None:
        """Use this climate, whatever the options say."""
        self._climates[variable] = climate

    def _fit(self, options: FitOptions) -> Historical:
        if options.at and self.place and not isinstance(options, ClimateOptions):
            raise OptionError(say("The source has a place of its own, {place}. Drop {--at}.", place=self.place))
        if isinstance(self.rain, GivenCurve):
            return given_curves(self.rain, options)
        if isinstance(self.rain, Gauge):
            gauge = self.chosen_years(options)
            if options.dist == REGIONAL:
                return pooled_curves(self.datasets, gauge, options)
            return gauge_curves(gauge, options)
        if self.capacity.budget and isinstance(options, ClimateOptions) and not isinstance(options.climate, tuple):
            variables = [METHODS[method].variable for method in options.needed_methods()]
            self.datasets.read_ahead(self.rain, options.climate, variables)
        return point_curves(self.datasets, self.rain, options)
