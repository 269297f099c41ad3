"""Do one part of a job. A part may arrive twice, even at once: it writes the same bytes, and is counted once."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace

from idfcast.accounts.backend import Backend
from idfcast.accounts.callers import Caller
from idfcast.errors import IdfcastError, InputError
from idfcast.inputs.datasets import Datasets
from idfcast.inputs.files import File
from idfcast.inputs.limits import JOB
from idfcast.jobs import assets
from idfcast.jobs.account_data import export_everything
from idfcast.jobs.batches import batch_part
from idfcast.jobs.downloads import downloads_of
from idfcast.jobs.inputs import JobInput
from idfcast.jobs.records import PART_PLACES, UNFINISHED, Job, Message, remove_files, update_job
from idfcast.jobs.submitting import Places
from idfcast.language import say, speaking
from idfcast.language.mentions import addressing
from idfcast.products import product_named
from idfcast.progress import Listener, followed
from idfcast.store.objects import require
from idfcast.store.records import decode
from idfcast.writers.json import part_documents

ATTEMPTS = 3  # The queue's maxReceiveCount, in template.yaml.
REPORT_SECONDS = 1.0


class _StoppedError(Exception):
    """The job was deleted, or another delivery finished it."""


def work_on(backend: Backend, body: str, attempt: int) -> None:
    """Raises if the part should be tried again, or go to the dead-letter queue."""
    message = decode(Message, body.encode(), "A job's message")

    def update(**changes: object) -> Job | None:
        def change(job: Job) -> Job:
            return replace(job, **changes, updated=time.time()) if job.status in UNFINISHED else job  # type: ignore[arg-type]

        return update_job(backend, message.owner, message.job, change)

    job = update(status="running")
    if job is None or job.status != "running":
        return
    with speaking(job.language), addressing("api"), followed(_reporter(update)):
        try:
            latest = job if message.part in job.failures else _do_part(backend, job, message.part)
            if latest and latest.status == "running" and len(latest.failures) == len(latest.parts):
                latest = update(status="done", downloads=_assemble(backend, latest))
        except _StoppedError:
            return
        except InputError as error:
            place = {"error_row": error.row, "error_column": error.column, "error_parts": part_documents(str(error))}
            latest = update(status="failed", error=_fault(error), **place)
        except Exception as error:
            if attempt >= ATTEMPTS:
                update(status="failed", error=_fault(error))
            raise
    if latest is None:
        remove_files(backend, job.folder)  # It was deleted while this part was being written.


def _reporter(update: Callable[..., Job | None]) -> Listener:
    due = 0.0

    def report(share: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + REPORT_SECONDS
            if (job := update(progress=round(share, 3))) is None or job.status != "running":
                raise _StoppedError

    return report


def _fault(error: Exception) -> tuple[str, str]:
    if isinstance(error, IdfcastError):
        return error.code, str(error)
    return "internal-error", say("idfcast failed on this job. The cause is in its log.")


def _do_part(backend: Backend, job: Job, part: int) -> Job | None:
    caller, failures = Caller(backend, job.owner, job.email), 0
    datasets = job.order.datasets(Datasets(versions=job.versions))
    downloads: tuple[str, ...] = ()
    if job.kind == "export":
        content = export_everything(caller, named=job.order.options.get("folders") == "names")
    elif job.kind in assets.KINDS:
        content, failures = assets.assets_part(caller, datasets, job, part)
    elif job.kind != "batch":
        product, result = product_named(job.order.product), _result(caller, datasets, job)
        content = product.writers[job.order.format].content(product.view(result))
        downloads = _put_downloads(backend, job, downloads_of(product, result) if job.wants_downloads else ())
    else:
        places = decode(Places, require(backend.files, f"{job.folder}/input"), "A batch").places
        content, failures = batch_part(caller, datasets, job.order, places[part * PART_PLACES :][:PART_PLACES])
    backend.files.put(f"{job.folder}/{part if job.parts[1:] or job.kind in assets.KINDS else 'result'}", content)
    return update_job(
        backend,
        job.owner,
        job.id,
        lambda job: replace(job, failures={**job.failures, part: failures}, downloads=downloads or job.downloads),
    )


def _result(caller: Caller, datasets: Datasets, job: Job) -> object:
    given = require(caller.backend.files, f"{job.folder}/input")
    if job.file:
        return product_named(job.order.product).make((File(job.file[0], given),), job.order.chosen(), datasets, JOB)
    return decode(JobInput, given, "A job's input").result(caller, datasets, job.order)


def _assemble(backend: Backend, job: Job) -> tuple[str, ...]:
    """Gives the names of the job's downloads."""
    parts = (require(backend.files, f"{job.folder}/{part}") for part in job.parts)
    if job.kind in assets.KINDS:
        files = assets.assets_files(Caller(backend, job.owner, job.email), Datasets(versions=job.versions), job, parts)
        backend.files.put(f"{job.folder}/result", next(files)[1])
        return _put_downloads(backend, job, files)
    if len(job.parts) > 1:
        backend.files.put_joined(f"{job.folder}/result", parts)
    return job.downloads


def _put_downloads(backend: Backend, job: Job, files: Iterable[tuple[str, bytes]]) -> tuple[str, ...]:
    names: list[str] = []
    for name, content in files:
        backend.files.put(job.download_key(len(names)), content)
        names.append(name)
    return tuple(names)
