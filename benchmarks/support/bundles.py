"""The api function as it is deployed: its bundle, on Lambda's Python, with nothing else on the path."""

import io
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from infra import bundle
from infra.template import ROOT, properties

RELEASE = "4e23bb8"
LAMBDA = {"AWS_LAMBDA_FUNCTION_NAME": "Api", "POWERTOOLS_METRICS_DISABLED": "true"}
LAMBDA["OPENBLAS_NUM_THREADS"] = properties("Api")["Environment"]["Variables"]["OPENBLAS_NUM_THREADS"]
PYTHON = bundle.find_python(bundle.runtime_version()) or sys.executable


def api_bundle(scratch):
    bundle.bundle("api", folder := Path(scratch, "api"), to_run_here=True)
    return folder


def released_bundle(scratch, ours):
    """The last release's code, over the same libraries."""
    folder, source = Path(scratch, "released"), Path(scratch, "source")
    shutil.copytree(ours, folder, ignore=lambda at, _: ["idfcast", "handler.py", "__pycache__"] * (Path(at) == ours))
    archive = subprocess.check_output(["git", "archive", RELEASE, "core", "functions/api"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(source, filter="data")
    shutil.copytree(source / "core/idfcast", folder / "idfcast")
    shutil.copy(source / "functions/api/handler.py", folder)
    bundle.add_bytecode(folder, PYTHON)
    return folder


def start(folder, code):
    command = [PYTHON, "-S", "-E", "-B", "-c", code]
    return subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
