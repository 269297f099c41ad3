"""Whatever happens to a refresh, readers get the old dataset or the new one, whole, and a rerun completes."""

import itertools
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest

from idfcast.errors import SourceError, StoreError
from idfcast.refresh import steps
from idfcast.refresh.requests import ClimateRequest, StationRequest
from idfcast.refresh.runner import refresh
from idfcast.store import history
from idfcast.store.catalogue import read_catalogue
from idfcast.store.climate import read_ensemble
from idfcast.store.objects import Memory
from idfcast.store.opening import Store
from idfcast.values.place import Point
from tests.support.synthetic import candcs, saved

ENDS = (Point(42.96, -82.4), Point(43.04, -79.9))  # In different tiles.


class Killed(BaseException):
    pass


class Doomed(Memory):
    """Dies at its nth write, and writes nothing after."""

    def __init__(self, start, writes):
        self._objects, self._left = dict(start._objects), itertools.count(writes, -1)

    def put(self, key, content):
        if next(self._left) <= 0:
            raise Killed
        super().put(key, content)

    def delete(self, keys):
        for key in keys:
            if next(self._left) <= 0:
                raise Killed
            super().delete([key])


@pytest.fixture
def source(tmp_path):
    """Write a synthetic source in which every value is `depth_mm`, and give the request that loads it."""

    def source(depth_mm, name="source.nc", rows=2, columns=32):
        dataset = candcs(1, rows, columns, ["ssp245"], temperature=False).isel(time=slice(3))
        dataset.ssp245_rx1day[:] = depth_mm
        return ClimateRequest(sources=(str(saved(dataset, tmp_path / name)),))

    return source


def seen(objects, dataset=None):
    dataset = dataset or Store(objects).live()["local"]
    (depth_mm,) = {*np.ravel([read_ensemble.__wrapped__(dataset, "rx1day", place).values for place in ENDS]).round(2)}
    return depth_mm


def up_to_validation(objects, request):
    run, reads = steps.plan(objects, request)
    for task in reads:
        steps.perform(objects, run, "read", task)
    for task in steps.arrange(objects, run):
        steps.perform(objects, run, "tile", task)
    return run


def outcomes_of_killing(start, request, look):
    """Kill at each write in turn, until one run survives."""
    for writes in itertools.count():
        objects = Doomed(start, writes)
        try:
            refresh(objects, request)
            return
        except Killed:
            survivor = Doomed(objects, 10**9)
        after_death = look(survivor)
        refresh(survivor, request)
        yield after_death, look(survivor)


def test_a_climate_refresh_killed_at_every_write(source):
    refresh(start := Memory(), source(20))
    outcomes = list(outcomes_of_killing(start, source(30), seen))
    assert [outcome for outcome, _ in itertools.groupby(outcomes)] == [(20, 30), (30, 30)]
    assert len(outcomes) > 40


def test_a_station_refresh_killed_at_every_write(eccc_files):
    refresh(start := Memory(), StationRequest(sources=(str(eccc_files[0]),)))
    request = StationRequest(sources=tuple(map(str, eccc_files[:3])))
    outcomes = outcomes_of_killing(
        start, request, lambda objects: len(read_catalogue(Store(objects).live()["stations"]))
    )
    assert [outcome for outcome, _ in itertools.groupby(outcomes)] == [(1, 3), (3, 3)]


def test_a_killed_pool_is_resumed(source, folder_store):
    objects, root = folder_store.objects, Path(os.environ["IDFCAST_DATA"])
    refresh(objects, source(20))
    request = source(30, rows=120, columns=240)
    command = [sys.executable, "-m", "idfcast", "refresh", "climate", "--from", *request.sources, "--workers", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        while process.poll() is None and not any(root.glob("work/local/*/tile/*.json")):
            time.sleep(0.01)
        process.send_signal(signal.SIGKILL)
        process.communicate(timeout=60)  # The pipe closes only when the workers have gone too.
    assert seen(objects) == 20
    run, reads = steps.plan(objects, request)
    assert (reads, 0 < len(steps.arrange(objects, run)) < 32) == ([], True)
    refresh(os.environ["IDFCAST_DATA"], request, workers=2)
    assert (seen(objects), objects.list("work")) == (30, {})


def test_a_failed_tile_is_the_only_one_done_again(source, s3_store, aws):
    objects = s3_store.objects
    refresh(objects, source(20))
    request = source(30)
    refusal = lambda environ, start: (start("400 Bad Request", []), [b""])[1]  # noqa: E731
    aws.intercept = lambda environ: (
        environ["PATH_INFO"].endswith("/c/0/0/0/15") and environ["REQUEST_METHOD"] == "PUT" and refusal
    )
    with pytest.raises(StoreError):
        refresh(objects, request)
    aws.reset()
    assert seen(objects) == 20
    refresh(objects, request)
    assert [path[-11:] for method, path, _ in aws.requests if method == "PUT" and "/rx1day/c/" in path] == [
        "/c/0/0/0/15"
    ]
    assert seen(objects) == 30


@pytest.mark.parametrize("harm", ["lost", "garbled", "swapped"])
def test_a_damaged_build_is_not_published(source, harm):
    refresh(objects := Memory(), source(20))
    old = objects.get(min(key for key in objects.list("datasets") if "/rx1day/c/" in key))
    run = up_to_validation(objects, request := source(30))
    key = f"datasets/local/{run.build}/0.zarr/rx1day/c/0/0/0/{3 if harm == 'lost' else 0}"
    objects.delete([key]) if harm == "lost" else objects.put(key, old if harm == "swapped" else b"junk")
    for step in (steps.validate, steps.publish):
        with pytest.raises(StoreError, match="nothing was published"):
            step(objects, run)
    assert seen(objects) == 20
    refresh(objects, request)
    assert seen(objects) == 30


def test_a_source_that_changes_midway_is_not_published(source):
    run = up_to_validation(objects := Memory(), source(20))
    source(30)
    with pytest.raises(SourceError, match="changed while"):
        steps.validate(objects, run)
    assert Store(objects).live() == {}


def test_two_runs_of_one_request_both_end_well(source, objects):
    request = source(30)
    slow, reads = steps.plan(objects, request)
    steps.perform(objects, slow, "read", reads[0])
    first = refresh(objects, request)
    steps.perform(objects, slow, "read", reads[1])
    assert steps.arrange(objects, slow) == []
    steps.validate(objects, slow)
    assert (steps.publish(objects, slow).version, seen(objects)) == (first.version, 30)


def test_racing_refreshes_lose_no_load_and_readers_see_whole_data(source, objects):
    refresh(objects, source(20))
    runs = [up_to_validation(objects, source(depth_mm, f"{depth_mm}.nc")) for depth_mm in (30, 40)]
    for run in runs:
        steps.validate(objects, run)
    with ThreadPoolExecutor(2) as pool:
        racing = [pool.submit(steps.publish, objects, run) for run in runs]
        while not all(race.done() for race in racing):
            assert seen(objects) in (20, 30, 40)
    assert [race.result().status for race in racing] == ["published"] * 2
    assert len(Store(objects).live()["local"].manifest.loads) == 3


def test_pruning_spares_readers_in_flight_and_shared_builds(source, objects):
    refresh(objects, source(20))
    in_flight = Store(objects).live()["local"]
    refresh(objects, source(30))
    refresh(objects, source(40, "more.nc"))
    assert (history.prune(objects, "local", keep=0).objects_deleted, seen(objects, in_flight)) == (0, 20)
    time.sleep(1 if "Bucket" in repr(objects) else 0)  # S3 stamps to the second.
    assert history.prune(objects, "local", keep=1, grace=timedelta(0)).objects_deleted > 16
    assert not any(in_flight.version in key for key in objects.list("datasets"))
    history.roll_back(objects, "local", None)
    assert seen(objects) == 30


def test_pruning_waits_for_a_refresh_and_one_that_it_overtakes_cannot_publish(source, run, folder_store):
    refresh(objects := folder_store.objects, source(20))
    stalled = up_to_validation(objects, request := source(30))
    steps.validate(objects, stalled)
    assert "a refresh may be under way" in run("prune")[1]
    proof = objects.list("work")
    saved_work = {key: objects.get(key) for key in proof}
    assert "deleted" in run("prune", "--grace-hours", "0")[1]
    for key, content in saved_work.items():
        objects.put(key, content)
    with pytest.raises(StoreError, match="pruned during"):
        steps.publish(objects, stalled)
    refresh(objects, request)
    assert seen(objects) == 30


def test_force_never_writes_into_a_published_build(source):
    refresh(objects := Memory(), request := source(20))
    before = objects.list("datasets")
    assert refresh(objects, replace(request, force=True)).status == "published"
    assert before.items() < objects.list("datasets").items()


def test_a_rollback_needs_somewhere_to_go(source, refused, folder_store):
    assert "no dataset" in refused("rollback", "local")
    refresh(folder_store.objects, source(20))
    assert "no earlier version" in refused("rollback", "local")
