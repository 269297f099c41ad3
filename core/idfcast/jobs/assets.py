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
from idfcast.jobs.records import Job, Order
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


def result_name(order: Order) -> str:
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
    batch, format = _batch(caller, datasets, job), job.order.format
    results = new_results(batch.singles.requests).join(decode(Part, one, "A batch's part") for one in parts)
    if isinstance(batch, Batch):
        yield format, _with_provenance(batch.beside(results), format)
        return
    found = batch.beside(results)
    for name in dict.fromkeys((format, *(MAP_WRITERS if job.wants_downloads else ()))):
        yield name, MAP_WRITERS[name].content(found)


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
