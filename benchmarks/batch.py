"""A batch against a loop over the single Python call, by processor time. Each asset has its own storm.

The stations are ECCC's, and the climate is synthetic. The loop is timed on a sample of the same places.
"""

import os
import resource
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

import idfcast
from benchmarks.support.measure import PEAK_MEMORY, REAL_DATA, report
from idfcast.inputs.built_in import national_grid
from idfcast.refresh.land import LATTICE
from tests.support.country import COVERED, load_country, on_moto

TURNS = 4
COMMAND = f"import sys; from idfcast.cli import main; assert main(sys.argv[1:]) == 0; {PEAK_MEMORY}"


def assets(count, anywhere):
    """On land in all of Canada, or where the climate data are."""
    random = np.random.default_rng(count)
    places = random.uniform(*COVERED, (count, 2))
    if anywhere:
        cells = np.column_stack([axis[national_grid().has_data] for axis in LATTICE.centres()])
        places = random.choice(cells, count) + random.uniform(-0.04, 0.04, (count, 2))
    storms = {
        "duration_min": random.integers(5, 1441, count),
        "return_period_yr": random.choice([10, 25, 50, 100], count),
    }
    return pd.DataFrame({"id": range(count), "lat": places[:, 0].round(5), "lon": places[:, 1].round(5), **storms})


def seconds(work):
    started = time.process_time()
    return work(), time.process_time() - started


def against_loop(what, frame, product, single, sampled, at_least, **options):
    """`single` gives a row's number for the batch's last column of numbers."""
    idfcast.batch(frame[:10], product=product, **options)
    # Means, in turns. Minima would favour the loop, whose short sample can fall wholly in a quiet spell.
    loop_s = batch_s = 0.0
    for turn in range(TURNS):
        rows = frame[turn * sampled :][:sampled]  # Other places each time, as the single call keeps what it reads.
        expected, taken_s = seconds(lambda rows=rows: [single(row) for row in rows.itertuples()])
        found, whole_s = seconds(lambda: idfcast.batch(frame, product=product, **options))
        loop_s, batch_s = loop_s + taken_s / sampled / TURNS, batch_s + whole_s / TURNS
        assert not found["error"].any()
        np.testing.assert_allclose(found.select_dtypes("number").iloc[rows.index, -1], expected, rtol=1e-7)
    basis = f"{len(frame):,} take {batch_s:.1f} s; one call takes {1000 * loop_s:.1f} ms"
    report(f"A batch of {what}: times as fast as a loop", loop_s * len(frame) / batch_s, at_least=at_least, basis=basis)


def own(row):
    return {"dist": "regional", "durations": str(row.duration_min), "return_periods": row.return_period_yr}


def command(*arguments):
    """Its processor seconds, and its peak in MB."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(
        [sys.executable, "-c", COMMAND, *map(str, arguments)], capture_output=True, text=True, check=True
    )
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, int(done.stdout.split()[-1]) / 1024


def batch_command(frame, *arguments):
    frame.to_csv(path := Path(scratch, "assets.csv"), index=False)
    return command("batch", path, "--output", Path(scratch, "out.csv"), *arguments)


os.environ["OMP_NUM_THREADS"] = "1"
with TemporaryDirectory() as scratch, threadpool_limits(1):
    os.environ["IDFCAST_DATA"] = str(store := load_country(REAL_DATA, scratch))
    national, covered = assets(10_000, True), assets(10_000, False)
    against_loop(
        "best estimates with limits",
        national,
        "idf",
        lambda row: idfcast.idf((row.lat, row.lon), **own(row)).upper_mm[0, 0],
        300,
        50,
    )
    against_loop(
        "26 models in 3 scenarios, with limits",
        covered,
        "projection",
        lambda row: idfcast.project((row.lat, row.lon), **own(row)).scenarios["ssp585"].upper_mm[0, 0],
        150,
        20,
    )

    single_s = min(command("idf", "51.05,-114.07", "--dist", "regional")[0] for _ in range(3))
    small_s = min(batch_command(national)[0] for _ in range(2))
    basis = f"{small_s:.1f} s against {single_s:.1f} s"
    report("`idfcast batch` of 10,000 places, over one `idfcast idf`", small_s / single_s, at_most=10, basis=basis)
    large_s, large_mb = batch_command(assets(100_000, True))
    report("A batch's time at 100,000 places, over 10,000", large_s / small_s, at_most=11, basis=f"{large_s:.1f} s")
    report("A batch's peak memory at 100,000 places, in MB", large_mb, at_most=1000)

    with on_moto(store) as aws:
        aws.requests.clear()
        idfcast.batch(covered[:2000], product="projection", intervals=False)
        reads = Counter(str(request) for request in aws.requests if "/rx1day/c/" in str(request))
        basis = f"{len(reads)} chunks for 2,000 places, and {len(aws.requests)} requests in all"
        report(
            "A batch's S3 requests for each chunk that it touches", reads.total() / len(reads), at_most=1, basis=basis
        )
