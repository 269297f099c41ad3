"""A batch, from a table of assets to its results. The command, Python, the API and its jobs all come here."""

from dataclasses import dataclass, replace

import numpy as np

from idfcast.assets import columns
from idfcast.assets.checking import check_sample
from idfcast.assets.engine import work_out
from idfcast.assets.options import BatchOptions
from idfcast.assets.results import MAX_NUMBERS, Results, check_size
from idfcast.assets.singles import GaugeFinder, Singles
from idfcast.assets.tables import requests_of
from idfcast.errors import InputError, TooLargeError
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.gauges import station_gauge
from idfcast.language import say
from idfcast.readers.assets.rows import Size
from idfcast.store.chunks import keeping_chunks
from idfcast.values.assets import AssetResults, AssetTable
from idfcast.values.caveat import Caveat, listed
from idfcast.writers.assets import MOST_COLUMNS, MOST_NUMBERS

LOCAL_SIZE = Size(250_000, 200_000_000)


@dataclass(frozen=True, eq=False)
class Batch:
    table: AssetTable
    singles: Singles

    @classmethod
    def of(
        cls, table: AssetTable, options: BatchOptions, datasets: Datasets, gauge: GaugeFinder = station_gauge
    ) -> "Batch":
        datasets = options.shared.datasets(datasets)
        return cls(table, Singles(requests_of(table, options, datasets), datasets, gauge))

    def check_fits(self, format: str) -> None:
        numbers = numbers_in(self.singles)
        check_size(numbers, MOST_NUMBERS.get(format, MAX_NUMBERS))
        if (width := len(self.table.header) + numbers // self.table.count + 12) > MOST_COLUMNS.get(format, width):
            message = say(
                "The batch would have about {width} columns, and {format} holds {most}. Choose fewer {--durations} or "
                "{--return-periods}, or another format.",
                width=width,
                format=format,
                most=MOST_COLUMNS[format],
            )
            raise TooLargeError(message)

    def run(self) -> AssetResults:
        with keeping_chunks():
            check(self.singles)
            return self.beside(work_out(self.singles))

    def beside(self, results: Results) -> AssetResults:
        """No result takes the name of a column that the table has already."""
        requests, taken = self.singles.requests, {heading.strip().casefold() for heading in self.table.header}
        found, renamed = [*columns.number_columns(requests, results), *columns.text_columns(requests, results)], []
        for at, column in enumerate(found):
            while found[at].name.casefold() in taken:
                found[at] = replace(column, name=f"idfcast_{found[at].name}")
            renamed += [found[at].name] * (found[at] is not column)
        message = say(
            "The table already has some of the results' columns. They are kept, and the results are in {names}.",
            names=listed(renamed),
        )
        return AssetResults(
            self.table,
            requests.options.product,
            *columns.places(requests, results),
            columns=found,
            failed=len(results.errors),
            understood=requests.understood,
            warnings=(*[Caveat("columns-renamed", message)] * bool(renamed), *columns.warnings(requests, results)),
            provenance=columns.provenance(requests, results),
            crs=requests.options.crs or self.table.crs,
        )


def numbers_in(singles: Singles) -> int:
    """About how many the batch will give. Only the work tells how many scenarios there are."""
    requests, options = singles.requests, singles.requests.options
    scenarios = 0 if options.product == "idf" else len(requests.scenarios or options.shared.stated_scenarios()) or 4
    return int(
        requests.durations_min.size
        * requests.periods_yr.shape[1]
        * (1 + scenarios)
        * (3 if options.shared.intervals else 1)
    )


def check(singles: Singles, most_numbers: int = MAX_NUMBERS) -> None:
    """Refuse what is too large, or what no row could be given."""
    check_size(numbers_in(singles), most_numbers)
    requests = singles.requests
    lat = requests.lat.copy()
    lat[list(requests.errors)] = np.nan

    def outcome(row: int) -> object:
        result = singles.result(row, intervals=False)
        is_own = "duration" in requests.own and getattr(result, "code", "") == "duration-outside-curves"
        return InputError(str(result), code="bad-row") if is_own else result

    check_sample(singles.datasets, lat, requests.lon, requests.stations, outcome)
