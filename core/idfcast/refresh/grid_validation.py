"""Cross-validate a grid method on the published stations, and keep the result with the grid that it describes."""

from dataclasses import replace

from idfcast.errors import StoreError
from idfcast.refresh.grid import GridJob
from idfcast.refresh.job import Work
from idfcast.refresh.requests import GridRequest
from idfcast.refresh.steps import settled
from idfcast.store.grid import GRID
from idfcast.store.manifest import Dataset, Manifest
from idfcast.store.objects import Memory, Objects
from idfcast.store.pointer import publish, read_pointer
from idfcast.store.records import digest
from idfcast.values.validation import Validation


def validate_grid(objects: Objects, request: GridRequest) -> tuple[Validation, bool]:
    """The result, and whether it was stored: only the live grid's own method and data describe it."""
    job = GridJob(settled(objects, request))
    work = Work(Memory(), GRID, "validation", digest(job.survey(objects)))
    for task in range(job.plan(work)):
        work.save(f"read/{task}", job.read(work, task))
    validation = job.fitting(work, objects).cross_validate()

    entry = read_pointer(objects).entry(GRID)
    load = Dataset(objects, GRID, entry.version).manifest.loads[-1] if entry.version else None
    if load is None or (load.request, load.fingerprint) != (job.request_key, work.fingerprint):
        return validation, False

    def revise(live: Dataset | None) -> Manifest:
        if live is None or live.version != entry.version:
            raise StoreError("The grid changed during its validation. Run the validation again.", code="grid-changed")
        return replace(live.manifest, loads=(replace(load, validation=validation),))

    if load.validation != validation:
        publish(objects, GRID, entry.generation, revise)
    return validation, True
