"""Submitting jobs, and following them."""

import time
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any

from idfcast.accounts.backend import Backend
from idfcast.accounts.callers import Caller
from idfcast.accounts.rows import new_id
from idfcast.assets.batch import check
from idfcast.errors import (
    ConflictError,
    ForbiddenError,
    NotFoundError,
    OptionError,
    StoreError,
    ThrottledError,
    TooLargeError,
)
from idfcast.inputs.datasets import Datasets
from idfcast.jobs import assets
from idfcast.jobs.batches import check_batch
from idfcast.jobs.inputs import JobInput
from idfcast.jobs.records import (
    KEPT_SECONDS,
    UNFINISHED,
    Job,
    JobKind,
    Message,
    Order,
    job_rows,
    plain_name,
    remove_files,
    update_job,
)
from idfcast.language import language, say, speaking
from idfcast.readers.batch import Wanted
from idfcast.schemas.accounts import JobDocument, NewFileDocument
from idfcast.store.records import digest, encode
from idfcast.version import VERSION
from idfcast.writers.formats import WRITERS

MAX_UPLOAD_BYTES = 500_000_000
MAX_UNFINISHED = 5
MAX_JOBS = 500
MAX_REUSABLE = 10
SPARE_EXPORTS = 20  # Someone at the limit can still take their data away.
# A part that kills its worker reports nothing. By now the queue has given up on it.
STALLED_SECONDS = 4 * 3600


@dataclass(frozen=True)
class Places:
    places: tuple[Wanted, ...]


def submit_batch(caller: Caller, order: Order, places: list[Wanted]) -> JobDocument:
    if order.product == "maxima" or order.format not in ("json", "csv"):
        raise OptionError(say("A batch gives the product idf or projection, in the format json or csv."))
    check_batch(caller, order.datasets(Datasets()), order, places)
    job = _create(
        caller, "batch", order, f"{order.product}.{'jsonl' if order.format == 'json' else 'csv'}.gz", total=len(places)
    )
    caller.backend.files.put(f"{job.folder}/input", encode(Places(tuple(places))))
    return _start(caller.backend, job)


def submit_assets(caller: Caller, order: Order, content: bytes, *, downloads: bool = False) -> JobDocument:
    batch = assets.batch_of(caller, Datasets(), order, content)
    for format in assets.formats_of("assets", order, downloads):
        batch.check_fits(format)
    check(batch.singles, assets.JOB_NUMBERS)
    job = _create(
        caller, "assets", order, assets.result_name("assets", order), total=batch.table.count, wants_downloads=downloads
    )
    caller.backend.files.put(f"{job.folder}/input", content)
    return _start(caller.backend, job)


def submit_map(caller: Caller, order: Order, *, reuse: bool = False, downloads: bool = False) -> JobDocument:
    fingerprint = _fingerprint(order, downloads) if reuse else ""
    (cells := assets.map_of(Datasets(), order)).check(assets.JOB_NUMBERS)
    if fingerprint and (same := _reusable(caller, fingerprint)):
        return _document(caller.backend, same)
    facts = {"total": int(cells.wanted.sum()), "fingerprint": fingerprint, "wants_downloads": downloads}
    return _start(caller.backend, _create(caller, "map", order, assets.result_name("map", order), **facts))


def prepare_record(caller: Caller, order: Order, file: NewFileDocument) -> JobDocument:
    """The job waits until its file is uploaded and it is started."""
    if file["size"] > MAX_UPLOAD_BYTES:
        raise TooLargeError(
            say(
                "An upload may have {megabytes:g} MB, which is the limit. Compress it.",
                megabytes=MAX_UPLOAD_BYTES / 1000000.0,
            )
        )
    order.chosen()
    job = _create(caller, "record", order, _result_name(order, file["name"]), file=(file["name"], file["size"]))
    return _document(caller.backend, job)


def submit_product(
    caller: Caller, kind: JobKind, order: Order, sent: JobInput, *, reuse: bool = False, downloads: bool = False
) -> JobDocument:
    sent.check(caller, order)
    (about, revision), content = sent.subject(caller, order), encode(sent)
    fingerprint = _fingerprint(order, downloads, content, revision) if reuse else ""
    if fingerprint and (same := _reusable(caller, fingerprint)):
        return _document(caller.backend, same)
    name = _result_name(order, about)
    job = _create(caller, kind, order, name, about=about, fingerprint=fingerprint, wants_downloads=downloads)
    caller.backend.files.put(f"{job.folder}/input", content)
    return _start(caller.backend, job)


def submit_export(caller: Caller, folders: str = "ids") -> JobDocument:
    order = Order(options={"folders": folders})
    return _start(caller.backend, _create(caller, "export", order, "idfcast-export.zip"))


def start_job(caller: Caller, job_id: str) -> JobDocument:
    job = _find(caller, job_id)
    if job.status != "waiting":
        return _document(caller.backend, job)
    if f"{job.folder}/input" not in caller.backend.files.list(job.folder):
        raise ConflictError(
            say("The job's file has not been uploaded. PUT it to the upload_url first."), code="not-uploaded"
        )
    _check_unfinished(job_rows(caller.backend, caller.user).all())
    return _start(caller.backend, job)


def describe_job(caller: Caller, job_id: str) -> JobDocument:
    return _document(caller.backend, _find(caller, job_id))


def list_jobs(caller: Caller) -> list[JobDocument]:
    jobs = sorted(job_rows(caller.backend, caller.user).all(), key=lambda job: -job.created)
    return [_document(caller.backend, job) for job in jobs if not (caller.by_key and job.kind == "export")]


def delete_job(caller: Caller, job_id: str) -> None:
    """This also cancels it."""
    job = _find(caller, job_id)
    caller.backend.table.commit([job_rows(caller.backend, caller.user).delete(job.id)])
    remove_files(caller.backend, job.folder)


def resume_jobs(caller: Caller) -> None:
    """What the queue and the bucket's lifecycle do on AWS: carry on with unfinished jobs, and delete old files."""
    backend = caller.backend
    for job in job_rows(backend, caller.user).all():
        if job.status in UNFINISHED:
            _start(backend, job)
    old = [
        key for key, written in backend.files.list("jobs").items() if written.timestamp() < time.time() - KEPT_SECONDS
    ]
    backend.files.delete(old)


def _fingerprint(order: Order, downloads: bool, *subject: object) -> str:
    asked = order.product, order.format, sorted(order.options.items()), downloads, language()
    return digest(asked, *subject, sorted(Datasets().versions.items()), VERSION)


def _reusable(caller: Caller, fingerprint: str) -> Job | None:
    """If there is none, the oldest such jobs make way for the new one."""
    jobs = [_as_of_now(job) for job in job_rows(caller.backend, caller.user).all() if job.fingerprint]
    for job in jobs:
        if job.fingerprint == fingerprint and job.status in (*UNFINISHED, "done"):
            return job
    ended = sorted((job for job in jobs if job.status not in UNFINISHED), key=lambda job: -job.created)
    for job in ended[MAX_REUSABLE - 1 :]:
        delete_job(caller, job.id)
    return None


def _result_name(order: Order, about: str) -> str:
    return f"{plain_name(about)}-{order.product}.{WRITERS[order.format].ending}".lstrip("-")


def _create(caller: Caller, kind: JobKind, order: Order, result_name: str, **facts: Any) -> Job:
    order.datasets(Datasets())  # A version that is gone is refused now, and not by the job.
    rows, now = job_rows(caller.backend, caller.user), time.time()
    if len(earlier := rows.all()) >= MAX_JOBS + SPARE_EXPORTS * (kind == "export"):
        raise TooLargeError(
            say("You have {max_jobs} jobs, which is the limit. Delete some first.", max_jobs=MAX_JOBS), code="quota"
        )
    _check_unfinished(earlier)
    job = Job(
        id=new_id(),
        owner=caller.user,
        email=caller.email,
        kind=kind,
        status="waiting",
        created=now,
        updated=now,
        order=order,
        result_name=result_name,
        language=language(),
        **facts,
    )
    caller.backend.table.commit([rows.put(job.id, job, expires=job.expires)])
    return job


def _check_unfinished(jobs: list[Job]) -> None:
    if sum(_as_of_now(job).status in UNFINISHED for job in jobs) >= MAX_UNFINISHED:
        raise ThrottledError(
            say(
                "You have {max_unfinished} unfinished jobs, which is the limit. Wait for one to end.",
                max_unfinished=MAX_UNFINISHED,
            ),
            30,
        )


def _start(backend: Backend, job: Job) -> JobDocument:
    versions = Datasets().versions

    def queue(job: Job) -> Job:
        job = replace(job, updated=time.time())
        return replace(job, status="queued", versions=versions) if job.status == "waiting" else job

    job = update_job(backend, job.owner, job.id, queue) or job
    try:
        backend.enqueue([encode(Message(job.owner, job.id, part)).decode() for part in job.parts])
    except StoreError as error:
        fault = (error.code, str(error))
        update_job(backend, job.owner, job.id, lambda job: replace(job, status="failed", error=fault))
        raise
    return _document(backend, job)


def _find(caller: Caller, job_id: str) -> Job:
    if (kept := job_rows(caller.backend, caller.user).get(job_id)) is None:
        raise NotFoundError(say("You have no such job. Jobs are kept for {days} days.", days=KEPT_SECONDS // 86400))
    if caller.by_key and kept.value.kind == "export":
        raise ForbiddenError(say("An API key cannot reach an export. Sign in."))
    return kept.value


def _as_of_now(job: Job) -> Job:
    if job.status not in UNFINISHED or time.time() - job.updated <= STALLED_SECONDS:
        return job
    with speaking(job.language):
        return replace(
            job, status="failed", error=("stalled", say("The job stopped making progress. Submit it again."))
        )


def _document(backend: Backend, job: Job) -> JobDocument:
    job = _as_of_now(job)
    return {
        "id": job.id,
        "kind": job.kind,
        "product": None if job.kind == "export" else job.order.product,
        "about": job.about or (job.file[0] if job.file else None),
        "status": job.status,
        "created": datetime.fromtimestamp(job.created, UTC).isoformat(),
        "total": job.total,
        "finished": sum(min(job.part_places, job.total - part * job.part_places) for part in job.failures),
        "failed": sum(job.failures.values()),
        "progress": job.progress if job.status == "running" else None,
        "error": {
            "code": job.error[0],
            "detail": job.error[1],
            "row": job.error_row,
            "column": job.error_column,
            "parts": job.error_parts,
        }
        if job.error
        else None,
        "upload_url": backend.links.upload(f"{job.folder}/input", job.file[1])
        if job.file and job.status == "waiting"
        else None,
        "result_url": backend.links.download(f"{job.folder}/result", job.result_name) if job.status == "done" else None,
        "downloads": {
            name: backend.links.download(job.download_key(number), _download_name(job, name))
            for number, name in enumerate(job.downloads)
        },
    }


def _download_name(job: Job, name: str) -> str:
    format, _, scenario = name.partition(":")
    order = replace(job.order, format=format)
    if job.kind in assets.KINDS:
        return assets.result_name(job.kind, order)
    return _result_name(order, f"{job.about} {scenario}")
