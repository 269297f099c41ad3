"""A batch's numbers, warnings and errors, as they are gathered."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from idfcast.errors import TooLargeError
from idfcast.language import say
from idfcast.language.mentions import Mention
from idfcast.values.arrays import Bools, Floats, Ints
from idfcast.values.provenance import DataSource

MAX_NUMBERS = 40_000_000
# A row that has a warning, its message or that message's parts, and whether it is only a note.
Example = tuple[int, str | tuple[str | Mention, ...], bool]


@dataclass(frozen=True)
class Part:
    """Some rows' results, as a job keeps them until all its parts are done. Rows count from 0."""

    FORMAT: ClassVar[int] = 1

    rows: list[int]
    numbers: list[tuple[str, str, list[float | None]]]
    flags: dict[str, list[int]]
    climates: dict[str, list[int]]
    errors: dict[int, str]
    examples: dict[str, Example]
    sources: list[DataSource]
    methods: list[str]
    places: dict[int, tuple[float, float]]


@dataclass(eq=False)
class Results:
    """`shape` is rows by durations by return periods.

    Attributes
    ----------
    numbers
        By scenario and quantity. Today's have "" as their scenario.
    flags, climates
        The rows that have each warning's code, and that rest on each climate dataset.
    examples
        One for each code.
    places
        Where each row that names a station is.
    """

    shape: tuple[int, int, int]
    numbers: dict[tuple[str, str], Floats] = field(default_factory=dict)
    errors: dict[int, str] = field(default_factory=dict)
    examples: dict[str, Example] = field(default_factory=dict)
    sources: dict[DataSource, None] = field(default_factory=dict)
    methods: dict[str, None] = field(default_factory=dict)
    places: dict[int, tuple[float, float]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.flags: dict[str, Bools] = defaultdict(lambda: np.zeros(self.shape[0], bool))
        self.climates: dict[str, Bools] = defaultdict(lambda: np.zeros(self.shape[0], bool))

    def put(self, rows: Ints | int, scenario: str, **quantities: ArrayLike | None) -> None:
        """Each is `[row, duration, return period]`, or has one number for each row."""
        for name, values in quantities.items():
            if values is not None:
                if (scenario, name) not in self.numbers:
                    check_size(int(np.prod(self.shape)) * (len(self.numbers) + 1), MAX_NUMBERS)
                    self.numbers[scenario, name] = np.full(self.shape, np.nan)
                self.numbers[scenario, name][rows] = np.reshape(values, (*np.shape(rows), *self.shape[1:]))

    def flag(self, rows: Ints | int, *codes: str) -> None:
        for code in codes if np.size(rows) else ():
            self.flags[code][rows] = True

    def clear(self, row: int) -> None:
        for values in self.numbers.values():
            values[row] = np.nan
        for chosen in (*self.flags.values(), *self.climates.values()):
            chosen[row] = False

    def part(self, rows: Ints) -> Part:
        def listing(masks: dict[str, Bools]) -> dict[str, list[int]]:
            return {name: np.flatnonzero(chosen).tolist() for name, chosen in masks.items()}

        numbers: Any = [(*key, values[rows].ravel().tolist()) for key, values in self.numbers.items()]
        masks = listing(self.flags), listing(self.climates)
        return Part(
            rows.tolist(), numbers, *masks, self.errors, self.examples, [*self.sources], [*self.methods], self.places
        )

    def join(self, parts: Iterable[Part]) -> "Results":
        for part in parts:
            for scenario, name, values in part.numbers:
                self.put(np.array(part.rows), scenario, **{name: np.array(values, np.float64)})
            masks: Any = ((self.flags, part.flags), (self.climates, part.climates))
            for ours, theirs in masks:
                for name, rows in theirs.items():
                    ours[name][rows] = True
            self.errors |= part.errors
            self.examples = part.examples | self.examples
            self.sources |= dict.fromkeys(part.sources)
            self.methods |= dict.fromkeys(part.methods)
            self.places |= part.places
        return self


def check_size(numbers: int, most: int) -> None:
    if numbers > most:
        raise TooLargeError(
            say(
                "The batch would give {count:,} numbers or more, and the limit is {most:,}. Choose fewer {--durations} "
                "or {--return-periods}, or split it.",
                count=numbers,
                most=most,
            )
        )
