"""A batch of assets, or a map, as a job. Each part is a band of latitude, so that few chunks are read by two."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from functools import partial

from idfcast.accounts.callers import Caller
from idfcast.assets.batch import Batch
from idfcast.assets.engine import in_order, new_results, work_out
from idfcast.assets.maps import GridBatch, MapOptions
from idfcast.assets.options import BatchOptions
from idfcast.assets.results import Part
from idfcast.inputs.datasets import Datasets
from idfcast.jobs.inputs import any_gauge
from idfcast.jobs.records import Job, JobKind, Order
from idfcast.language import fill
from idfcast.progress import stage
from idfcast.readers.assets import UNNAMED, read_assets
from idfcast.readers.assets.rows import Size
from idfcast.readers.text import MAX_TABLE_BYTES
from idfcast.store.objects import require
from idfcast.store.records import decode, encode
from idfcast.values.assets import AssetResults
from idfcast.writers.assets import ASSET_WRITERS
from idfcast.writers.assets.cells import facts_document
from idfcast.writers.json import dump
from idfcast.writers.maps import MAP_WRITERS

KINDS = ("assets", "map")
JOB_SIZE = Size(100_000, 2 * MAX_TABLE_BYTES)
JOB_NUMBERS = 10_000_000


def batch_of(caller: Caller, datasets: Datasets, order: Order, content: bytes) -> Batch:
    options = BatchOptions.of(order.options | {"product": order.product})
    table = read_assets(fill(UNNAMED), content, JOB_SIZE, options.sheet)
    return Batch.of(table, options, datasets, partial(any_gauge, caller))


def map_of(datasets: Datasets, order: Order) -> GridBatch:
    return GridBatch.of(MapOptions.of(order.options | {"product": order.product}), datasets)


def formats_of(kind: JobKind, order: Order, downloads: bool) -> list[str]:
    """The result's, and then those of any downloads."""
    others = MAP_WRITERS if kind == "map" else ("csv", "xlsx")
    return list(dict.fromkeys((order.format, *(others if downloads else ()))))


def result_name(kind: JobKind, order: Order) -> str:
    if kind == "map":
        return f"map-{order.product}.{MAP_WRITERS[order.format].ending}"
    return "assets.zip" if order.format == "csv" else f"assets.{ASSET_WRITERS[order.format].ending}"


def assets_part(caller: Caller, datasets: Datasets, job: Job, part: int) -> tuple[bytes, int]:
    """The part's record, and how many of its rows failed."""
    singles = _batch(caller, datasets, job).singles
    rows = in_order(singles.requests)[part * job.part_places :][: job.part_places]
    with stage(part, len(job.parts)):
        results = work_out(singles, rows)
    return encode(results.part(rows)), len(results.errors)


def assets_files(caller: Caller, datasets: Datasets, job: Job, parts: Iterable[bytes]) -> Iterator[tuple[str, bytes]]:
    """By format: the result, and then any downloads."""
    batch = _batch(caller, datasets, job)
    results = new_results(batch.singles.requests).join(decode(Part, one, "A batch's part") for one in parts)
    found = batch.beside(results)
    for name in formats_of(job.kind, job.order, job.wants_downloads):
        yield (
            name,
            _with_provenance(found, name) if isinstance(found, AssetResults) else MAP_WRITERS[name].content(found),
        )


def _with_provenance(results: AssetResults, format: str) -> bytes:
    """CSV has no room for it, so the two are zipped."""
    content = ASSET_WRITERS[format].content(results)
    if format != "csv":
        return content
    with zipfile.ZipFile(zipped := io.BytesIO(), "w") as archive:
        for name, data in {
            "assets.csv": content,
            "assets.provenance.json": dump(facts_document(results)).encode(),
        }.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 4)
    return zipped.getvalue()


def _batch(caller: Caller, datasets: Datasets, job: Job) -> Batch | GridBatch:
    if job.kind == "map":
        return map_of(datasets, job.order)
    return batch_of(caller, datasets, job.order, require(caller.backend.files, f"{job.folder}/input"))
