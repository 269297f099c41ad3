"""A batch's results as columns, with its warnings and provenance."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from idfcast.assets.requests import Requests
from idfcast.assets.results import Results
from idfcast.inputs.built_in import REGIONAL_WARMING
from idfcast.language import mention, say
from idfcast.language.mentions import Message
from idfcast.values.arrays import Bools, Floats
from idfcast.values.assets import Column
from idfcast.values.caveat import Caveat, Note, listed
from idfcast.values.ensemble import HISTORICAL
from idfcast.values.options import with_commas
from idfcast.values.provenance import OptionValue, Provenance

_DECIMALS = {
    **dict.fromkeys(("depth_mm", "intensity_mm_h", "lower_mm", "upper_mm"), 3),
    "return_period_yr": 2,
    **dict.fromkeys(("life_chance", "life_lower", "life_upper"), 6),
}


def number_columns(requests: Requests, results: Results) -> Iterator[Column]:
    """A name has the scenario, and the duration and the return period where a row has several of either."""
    durations_min, periods_yr, numbers = requests.durations_min, requests.periods_yr, dict(results.numbers)
    is_wide = results.shape[1:] != (1, 1)
    usual = [
        "depth_mm",
        *["lower_mm", "upper_mm"] * (requests.options.shared.intervals and requests.options.product != "risk"),
    ]
    for quantity in (one for one in usual if ("", one) not in numbers):  # Even if every row failed.
        numbers["", quantity] = np.full(results.shape, np.nan)
    for scenario in sorted(
        {scenario for scenario, _ in numbers}, key=lambda name: (name != "", name != HISTORICAL, name)
    ):
        if not is_wide and (scenario, "depth_mm") in numbers:
            numbers[scenario, "intensity_mm_h"] = numbers[scenario, "depth_mm"] * 60 / durations_min[..., None]
        for row, column in np.ndindex(results.shape[1:]):
            minutes, years = float(durations_min[0, row]), float(periods_yr[0, column])
            cell = [f"{minutes:g}min"] * (results.shape[1] > 1) + [f"{years:.10g}yr"] * (results.shape[2] > 1)
            shared = (
                minutes if "duration" not in requests.own else None,
                years if "return_period" not in requests.own else None,
            )
            for quantity in (one for one in _DECIMALS if (scenario, one) in numbers):
                name = "_".join(filter(None, (quantity, scenario, *cell)))
                yield Column(
                    name,
                    numbers[scenario, quantity][:, row, column],
                    _DECIMALS[quantity],
                    quantity,
                    scenario or None,
                    *shared,
                )


def text_columns(requests: Requests, results: Results) -> Iterator[Column]:
    count = results.shape[0]
    if results.climates:
        yield Column("climate", _names(results.climates, count), quantity="climate")
    yield Column("warnings", _names(results.flags, count), quantity="warnings")
    yield Column("error", [results.errors.get(row, "") for row in range(count)], quantity="error")


def places(requests: Requests, results: Results) -> tuple[Floats, Floats]:
    lat, lon = requests.lat.copy(), requests.lon.copy()
    for row, place in results.places.items():
        lat[row], lon[row] = place
    return lat, lon


def of_rows(count: int, total: int, row: int, message: str) -> str:
    return say(
        "{count:,} of {total:,}, such as number {row}: {message}",
        count=count,
        total=total,
        row=str(row + 1),
        message=message,
    )


def warnings(
    requests: Requests, results: Results, counted: Callable[[int, int, int, str], str] = of_rows
) -> Iterator[Caveat]:
    """`counted` words how many rows have a warning, with one of them and its message."""
    yield from requests.warnings
    if len(used := [name for name, chosen in sorted(results.climates.items()) if chosen.any()]) > 1:
        message = say(
            "The places rest on different climate data ({names}), so they cannot all be compared. Choose one before "
            "ranking them, such as with {option}.",
            names=listed(used),
            option=mention("climate", REGIONAL_WARMING if REGIONAL_WARMING in used else used[0]),
        )
        yield Caveat("mixed-climates", message)
    for code, chosen in sorted(results.flags.items()):
        if count := int(chosen.sum()):
            row, parts, is_note = results.examples.get(code, (int(chosen.argmax()), code, False))
            yield (Note if is_note else Caveat)(code, counted(count, chosen.size, row, Message(parts)))


def provenance(requests: Requests, results: Results) -> Provenance:
    """Its options are those that were given, and the defaults of those that bear on every row."""
    options, shared = requests.options, requests.options.shared
    recorded: dict[str, OptionValue] = {"product": options.product}
    recorded |= {name: getattr(shared, name) for name in ("dist", "confidence", "intervals")}
    if options.product != "idf" and not shared.stated_change() and not (options.product == "risk" and shared.year):
        recorded["period"] = str(shared.period)
    if "temperature" in results.methods or {"warming", "warming-level"} & results.methods.keys():
        recorded["rate"] = shared.rate.recorded()
    if options.product == "risk":
        usual = (
            "life",
            "start",
            *["return_period"] * (not shared.depth and bool(np.isnan(requests.of_risk("depth")).any())),
        )
        recorded |= {name: getattr(shared, name) for name in usual if name not in requests.own}
    elif "return_period" not in requests.own:
        recorded["return_periods"] = shared.return_periods.tolist()
    for name, value in {**options.passed, **{name: options.given.get(name) for name in options.OWN}}.items():
        if value is not None and name != "data":
            recorded.setdefault(name, value if isinstance(value, bool | int | float) else with_commas(value))
    return Provenance(", ".join(results.methods) or shared.dist, recorded, tuple(results.sources), shared.seed)


def _names(masks: Mapping[str, Bools], count: int) -> list[str]:
    """Each row's, in the alphabet's order, with spaces between."""
    names = sorted(masks)
    bits = sum(
        (masks[name].astype(object if len(names) > 62 else np.int64) << at for at, name in enumerate(names)),
        np.zeros(count, np.int64),
    )
    texts = {one: " ".join(name for at, name in enumerate(names) if one >> at & 1) for one in set(bits.tolist())}
    return [texts[one] for one in bits.tolist()]
