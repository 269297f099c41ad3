"""A job's record, its files, and the messages that carry its parts."""

import random
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from idfcast.accounts.backend import Backend
from idfcast.accounts.rows import Rows, of_user
from idfcast.errors import StoreError
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.files import Files
from idfcast.language import ENGLISH, say
from idfcast.products import product_named
from idfcast.schemas.accounts import JobStatus
from idfcast.schemas.tables import PartDocument
from idfcast.values.versions import versions_in

KEPT_SECONDS = 7 * 86400
PART_PLACES = 250
PART_ASSETS = 2000
PART_CELLS = 8000
UNFINISHED = ("queued", "running")

JobKind = Literal["batch", "assets", "map", "record", "answer", "simulation", "export"]


@dataclass(frozen=True)
class Order:
    """What to work out. `options` are the query's parameters that were given."""

    product: str = "idf"
    format: str = "json"
    options: dict[str, str | bool | int | float] = field(default_factory=dict)

    def chosen(self, uploads: Mapping[str, Files] | None = None, **changes: Any) -> Any:
        """The product's checked options. An order of format 1 holds other products' too."""
        product = product_named(self.product)
        return product.chosen(
            {name: one for name, one in (self.options | changes).items() if name in product.declared}, uploads
        )

    def datasets(self, live: Datasets) -> Datasets:
        return live.pinned(versions_in(str(self.options.get("data_versions", ""))), self.options.get("climate"))


@dataclass(frozen=True, kw_only=True)
class Job:
    """`versions` are the datasets' when the job began, and every part uses them. `failures` is by finished part.

    A job with a `fingerprint` answers for any later one that has the same.
    """

    FORMAT: ClassVar[int] = 2

    id: str
    owner: str
    email: str | None
    kind: JobKind
    status: JobStatus
    created: float
    updated: float
    order: Order
    result_name: str
    total: int = 1
    file: tuple[str, int] | None = None
    versions: dict[str, str] = field(default_factory=dict)
    failures: dict[int, int] = field(default_factory=dict)
    error: tuple[str, str] | None = None
    error_row: int | None = None
    error_column: int | None = None
    error_parts: list[PartDocument] = field(default_factory=list)
    language: str = ENGLISH
    progress: float | None = None
    about: str = ""
    fingerprint: str = ""
    wants_downloads: bool = False
    downloads: tuple[str, ...] = ()

    @staticmethod
    def upgraded(fields: dict[str, Any]) -> dict[str, Any]:
        """Format 1 had a field for each shared option, and kept the others under `reading` and `asked`."""
        old = {"reading": {}, "asked": {}} | fields["order"]
        own = old.pop("reading") | old.pop("asked")
        order = {name: old.pop(name) for name in ("product", "format") if name in old}
        return fields | {
            "order": order | {"options": {name: one for name, one in (old | own).items() if one is not None}}
        }

    @property
    def part_places(self) -> int:
        return {"assets": PART_ASSETS, "map": PART_CELLS}.get(self.kind, PART_PLACES)

    @property
    def parts(self) -> range:
        return range(-(-self.total // self.part_places))

    @property
    def folder(self) -> str:
        return f"jobs/{self.owner}/{self.id}"

    def download_key(self, number: int) -> str:
        return f"{self.folder}/download-{number}"

    @property
    def expires(self) -> int:
        return int(self.created) + KEPT_SECONDS


@dataclass(frozen=True)
class Message:
    owner: str
    job: str
    part: int


def plain_name(text: str) -> str:
    """A user's text as a name that any system takes for a file or a folder."""
    return re.sub(r"[^\w.,-]+", "_", text)[:80].strip("._")


def job_rows(backend: Backend, owner: str) -> Rows[Job]:
    return of_user(backend.table, owner, "job", Job)


def update_job(backend: Backend, owner: str, job_id: str, change: Callable[[Job], Job]) -> Job | None:
    """Apply `change`, again if another part gets in first. None if the job has been deleted."""
    rows = job_rows(backend, owner)
    for attempt in range(30):
        if (kept := rows.get(job_id)) is None:
            return None
        job = change(kept.value)
        if job == kept.value or backend.table.commit([rows.put(job_id, job, kept.revision, job.expires)]):
            return job
        time.sleep(random.uniform(0, 0.02 * attempt))
    raise StoreError(say("The job's record kept changing. Try again."))


def remove_files(backend: Backend, folder: str) -> None:
    backend.files.delete(list(backend.files.list(folder)))
