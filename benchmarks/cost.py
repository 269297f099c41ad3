"""The cost of a million projections, with limits, as gzipped JSON. The work is measured, and the prices are not."""

import json
import os
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.support.bundles import LAMBDA, api_bundle, released_bundle, start
from benchmarks.support.measure import REAL_DATA, report
from idfcast.inputs.datasets import Datasets
from idfcast.store.catalogue import read_catalogue
from idfcast.values.place import Box
from infra.template import properties
from tests.support.country import COVERED, load_country, on_moto
from tests.support.gateway import event_for

# USD in us-east-1.
GATEWAY, INVOCATIONS, GETS = 3.50, 0.20, 0.40  # For a million.
GB_SECOND, LOG_GB, OUT_GB = 0.0000133334, 0.50, 0.09
FREE_OUT_GB = 100  # Each month, for the whole account.
# Assumed: Graviton against a core here, one round of S3 requests, and Lambda's own three lines of log.
SLOWER, WAIT_SECONDS, LAMBDA_LOG_BYTES = 1.5, 0.03, 400
WHOLE_CORE_MB = 1769

FUNCTION = """
import json, sys, time
from handler import handler
for line in sys.stdin:
    event, started = json.loads(line), time.process_time()
    response = handler(event, None)
    json.dumps(response)
    print("=", response["statusCode"], time.process_time() - started, len(response["body"]) * 3 // 4, flush=True)
"""


def measure(function, target):
    """Seconds of processor, S3 requests, bytes sent and bytes logged."""
    aws.requests.clear()
    print(json.dumps(event_for(target, headers={"Accept-Encoding": "gzip"})), file=function.stdin, flush=True)
    logged = 0
    while not (line := next(function.stdout)).startswith("="):
        logged += len(line)
    status, seconds, sent = map(float, line.split()[1:])
    assert status == 200, target
    return seconds, len(aws.requests), sent, logged


def dollars(seconds, gets, sent, logged, with_lambdas_lines):
    megabytes = properties("Api")["MemorySize"]
    billed = seconds * SLOWER * max(WHOLE_CORE_MB / megabytes, 1) + WAIT_SECONDS * min(gets, 1)
    return {
        "gateway": GATEWAY,
        "Lambda": INVOCATIONS + 1e6 * billed * megabytes / 1024 * GB_SECOND,
        "S3": gets * GETS,
        "logs": (logged + LAMBDA_LOG_BYTES * with_lambdas_lines) / 1000 * LOG_GB,
        "data out": max(sent / 1000 - FREE_OUT_GB, 0) * OUT_GB,
    }


with TemporaryDirectory() as scratch, on_moto(load_country(REAL_DATA, scratch)) as aws:
    (south, west), (north, east) = COVERED
    listings = read_catalogue(Datasets().stations).values()
    stations = [one.station.id for one in listings if Box(west, south, east, north).holds(one.station.point)]
    places = np.random.default_rng(0).uniform(*COVERED, (200, 2))
    kinds = {
        "stations": [f"/v1/stations/{station}/projection" for station in stations],
        "places": [f"/v1/point/projection?lat={lat}&lon={lon}" for lat, lon in places],
    }
    os.environ.update(LAMBDA)
    ours = api_bundle(scratch)
    with start(ours, FUNCTION) as function, start(released_bundle(scratch, ours), FUNCTION) as released:

        def both(target):
            return measure(function, target), measure(released, target)

        both("/v1/point/projection?lat=43.2&lon=-81")
        # Each process has been in use across the country, but has read the climate of none of these.
        for listing in listings:
            both(f"/v1/stations/{listing.station.id}/idf?return_periods=3")
        # The few stations are spread among the places, or one slow second of the machine's would decide their figure.
        turns = sorted((at / len(targets), one) for targets in kinds.values() for at, one in enumerate(targets))
        measured = {target: both(target) for _, target in turns}
        found = {kind: np.mean([measured[one] for one in targets], axis=0) for kind, targets in kinds.items()}

for kind, ((seconds, gets, sent, logged), before) in found.items():
    parts = dollars(seconds, gets, sent, logged, properties("Api")["LoggingConfig"].get("SystemLogLevel") != "WARN")
    print(", ".join(f"{name} {usd:.2f}" for name, usd in parts.items()))
    basis = f"{1000 * seconds:.0f} ms of processor, {gets:.1f} GETs and {sent / 1000:.0f} kB each"
    report(f"USD for a million projections at {kind}", sum(parts.values()), at_most=7, basis=basis)
    # The dollars follow this machine's speed, and this ratio does not.
    basis = f"It took {1000 * before[0]:.0f} ms, for {sum(dollars(*before, with_lambdas_lines=True).values()):.2f} USD"
    report(f"Their processor time at {kind}: times the last release's", seconds / before[0], at_most=1, basis=basis)
