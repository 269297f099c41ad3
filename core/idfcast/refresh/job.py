"""What each kind of refresh provides, and the scratch space that its steps share."""

from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, TypeVar, cast

from idfcast.store.history import work_key
from idfcast.store.manifest import Dataset, Manifest
from idfcast.store.objects import Objects, require
from idfcast.store.records import decode, encode
from idfcast.threads import concurrently
from idfcast.values.caveat import Caveat

Shape = TypeVar("Shape")
Stage = Literal["read", "tile"]

UPSTREAM_CONNECTIONS = 4


@dataclass(frozen=True)
class Report:
    """`held` means that the source is the one that was rolled back from."""

    dataset: str
    status: Literal["published", "unchanged", "held"]
    version: str | None
    summary: str
    added: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    warnings: tuple[Caveat, ...] = ()


@dataclass(frozen=True, eq=False)
class Work:
    """One build's scratch records. A task's record is written last, so it also marks the task as done."""

    objects: Objects
    name: str
    build: str
    fingerprint: str
    _loaded: dict[str, Any] = field(default_factory=dict)

    def key(self, path: str) -> str:
        return f"{work_key(self.name)}/{self.build}/{path}"

    def has(self, path: str) -> bool:
        return self.objects.get(self.key(f"{path}.json")) is not None

    def save(self, path: str, record: object) -> None:
        self.objects.put(self.key(f"{path}.json"), encode(record))

    def load(self, shape: type[Shape], path: str) -> Shape:
        if path not in self._loaded:
            key = self.key(f"{path}.json")
            self._loaded[path] = decode(shape, require(self.objects, key), key)
        return cast("Shape", self._loaded[path])

    def results(self, shape: type[Shape], stage: Stage, count: int) -> list[Shape]:
        return concurrently(lambda task: self.load(shape, f"{stage}/{task}"), range(count))

    def pending(self, stage: Stage, count: int) -> list[int]:
        done = self.objects.list(self.key(stage))
        return [task for task in range(count) if self.key(f"{stage}/{task}.json") not in done]

    def discard(self) -> None:
        # Records first: if this is cut short, none may be left to vouch for data that have gone.
        keys = self.objects.list(self.key("").rstrip("/"))
        self.objects.delete(sorted(keys, key=lambda key: not key.endswith(".json")))


class Job(Protocol):
    """Given the same sources, every method writes the same bytes, so running one twice does no harm."""

    name: str
    request_key: str
    replaces_all: bool
    remote: bool

    def survey(self, objects: Objects) -> object:
        """Cheaply, something whose text changes when the result would."""

    def plan(self, work: Work) -> int:
        """Cut the reading into tasks, and count them."""

    def read(self, work: Work, task: int) -> object:
        """Fetch one piece of the sources. Gives the task's record."""

    def arrange(self, work: Work) -> int:
        """Decide the dataset's layout from what was read, and count its tiles."""

    def tile(self, work: Work, task: int) -> object:
        """Write one tile. Gives the task's record."""

    def validate(self, work: Work) -> None:
        """Finish the build, and check that it reads back whole."""

    def revise(self, work: Work, live: Dataset | None) -> Manifest:
        """The manifest that should follow the live one. May refuse."""

    def report(self, work: Work, before: Dataset | None, after: Dataset) -> Report: ...
