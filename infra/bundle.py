"""Fill a folder with one function's code and libraries, for the template's runtime and architecture."""

import argparse
import hashlib
import platform
import shutil
import subprocess
import sys
from pathlib import Path

from uv import find_uv_bin

from infra.template import ROOT, properties

ZIP_LIMIT_BYTES = 250 * 2**20
IMAGE_LIMIT_BYTES = 10 * 2**30
# `runtime` is what Lambda supplies beside a function. It is built only to run the others here.
NAMES = ("site", "api", "jobs", "refresh", "runtime")
_MACHINES = {"arm64": "aarch64", "x86_64": "x86_64"}
_GLIBC = "manylinux_2_34"  # Amazon Linux 2023.
_SITE_FILES = ("__init__.py", "errors.py", "version.py", "site.py")
# botocore describes over 400 services. STS is for its own credentials.
_SERVICES = {"dynamodb", "s3", "sqs", "sts"}
# Large, and imported by nothing that a job runs.
_UNUSED = ("scipy/cluster", "scipy/io", "scipy/signal", "sklearn/cluster", "sklearn/datasets", "sklearn/ensemble")
# A job checks no sign-in token and writes no Zarr metadata, and its bundle needs the room.
_API_ONLY = ("cryptography", "jwt", "zarr")


def runtime_version() -> str:
    return str(properties("Api")["Runtime"]).removeprefix("python")


def find_python(version: str) -> str | None:
    """On PATH or through pyenv. Each is tried, because pyenv's shim is on PATH even when it will not run."""
    candidates = [shutil.which(f"python{version}")]
    if pyenv := shutil.which("pyenv"):
        root = subprocess.run([pyenv, "root"], capture_output=True, text=True, check=False).stdout.strip()
        candidates += map(str, sorted(Path(root).glob(f"versions/{version}.*/bin/python{version}")))
    for candidate in filter(None, candidates):
        asked = [candidate, "-c", "import sys; print(sys.executable)"]
        if not (answer := subprocess.run(asked, capture_output=True, text=True, check=False)).returncode:
            return answer.stdout.strip()
    return None


def copy_code(function: str, folder: Path) -> None:
    package, copy = ROOT / "core" / "idfcast", folder / "idfcast"
    if function == "site":
        shutil.copytree(package / "static", copy / "static")
        for name in _SITE_FILES:
            shutil.copy(package / name, copy)
    else:
        shutil.copytree(package, copy, ignore=shutil.ignore_patterns("static", "__pycache__"))
    shutil.copy(ROOT / "functions" / function / "handler.py", folder)


def install(requirements: str, folder: Path, version: str, machine: str) -> None:
    """With uv, as pip would choose among the lock's versions by the Python that runs it, not by the one asked for."""
    target = [f"--python={sys.executable}", f"--python-version={version}", f"--python-platform={machine}-{_GLIBC}"]
    strictly = ["--no-deps", "--only-binary=:all:", "--require-hashes", "--link-mode=copy"]
    lock = f"--requirement={ROOT / 'requirements' / requirements}"
    subprocess.run([find_uv_bin(), "pip", "install", "-q", *target, *strictly, f"--target={folder}", lock], check=True)


def slim(folder: Path, also: tuple[str, ...] = ()) -> None:
    services = [path for path in folder.glob("botocore/data/*/") if path.name not in _SERVICES]
    tests = [path for name in ("h5py", "numpy", "scipy", "sklearn") for path in folder.glob(f"{name}/**/tests/")]
    for unused in (*services, *tests, *map(folder.joinpath, _UNUSED + also), *folder.glob("bin/")):
        shutil.rmtree(unused, ignore_errors=True)


def add_bytecode(folder: Path, python: str) -> None:
    """Lambda cannot write its own. A zip loses file times, so these are trusted without them."""
    options = ["-q", "-j0", "--invalidation-mode=unchecked-hash", "-s", str(folder), "-p", "/var/task"]
    subprocess.run([python, "-m", "compileall", *options, str(folder)], check=True)


def libraries(version: str, machine: str, python: str | None) -> Path:
    """Those that the api and jobs functions share. Compiling them is most of a build, so they are kept for the next."""
    recipe = (ROOT / "requirements/api.txt").read_bytes() + Path(__file__).read_bytes() + str(python).encode()
    kept = ROOT / "build" / "libraries" / f"{version}-{machine}"
    if not (folder := kept / hashlib.sha256(recipe).hexdigest()[:16]).exists():
        shutil.rmtree(kept, ignore_errors=True)
        install("api.txt", unfinished := kept / "unfinished", version, machine)
        slim(unfinished)
        if python:
            add_bytecode(unfinished, python)
        unfinished.rename(folder)
    return folder


def checked_size(name: str, folder: Path) -> str:
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    limit = IMAGE_LIMIT_BYTES if name == "refresh" else ZIP_LIMIT_BYTES
    figures = f"{size / 2**20:.1f} MB, against Lambda's {limit / 2**20:.0f} MB"
    if size > limit:
        raise SystemExit(f"The {name} bundle is too large: {figures}.")
    return figures


def bundle(name: str, folder: Path, to_run_here: bool) -> None:
    version, machine = runtime_version(), _MACHINES[properties("Api")["Architectures"][0]]
    python = find_python(version)
    if to_run_here:
        machine = platform.machine()
    if python is None and to_run_here:
        wanted, version, python = version, ".".join(platform.python_version_tuple()[:2]), sys.executable
        print(f"WARNING: no python{wanted} on PATH or in pyenv. {name} falls back to {version}, which is not Lambda's.")
    elif python is None:
        print(f"WARNING: no python{version} on PATH or in pyenv. {name} has no bytecode, so it will start slowly.")
    folder.mkdir(parents=True, exist_ok=True)
    if name == "runtime":
        install("runtime.txt", folder, version, machine)
        (folder / "python").symlink_to(python or sys.executable)
        return
    copy_code(name, folder)
    if name == "refresh":  # The image keeps all that its requirements hold, and its Dockerfile compiles them.
        install("refresh.txt", folder, version, machine)
    elif python:
        add_bytecode(folder, python)
    if name == "jobs":
        # What it has beyond the api's gets no bytecode. There is no room, and only a slow method imports it.
        install("jobs.txt", folder, version, machine)
    if name in ("api", "jobs"):
        shutil.copytree(libraries(version, machine, python), folder, dirs_exist_ok=True)
        slim(folder, _API_ONLY if name == "jobs" else ())
    if name == "api":
        from idfcast.api.caching import STAMP, fingerprint

        (folder / "idfcast" / STAMP).write_text(f"{version}-{machine}-{fingerprint(folder / 'idfcast', folder)}")
    print(f"{name}, for Python {version} on {machine}: {checked_size(name, folder)}.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=NAMES)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--to-run-here", action="store_true", help="build for this machine, which must run Linux")
    arguments = parser.parse_args()
    bundle(arguments.name, arguments.folder.absolute(), arguments.to_run_here)
