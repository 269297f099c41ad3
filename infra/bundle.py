"""Fill a folder with one zip function's code, for `sam build`: `python infra/bundle.py FUNCTION FOLDER`."""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
PYTHON = "3.13"
PLATFORMS = ("manylinux_2_28_aarch64", "manylinux2014_aarch64")
_SITE_FILES = ("__init__.py", "errors.py", "version.py", "site.py")


def copy_code(function: str, folder: Path) -> None:
    package, copy = ROOT / "core" / "idfcast", folder / "idfcast"
    if function == "site":
        shutil.copytree(package / "static", copy / "static")
        for name in _SITE_FILES:
            shutil.copy(package / name, copy)
    else:
        shutil.copytree(package, copy, ignore=shutil.ignore_patterns("static", "__pycache__"))
    shutil.copy(ROOT / "functions" / function / "handler.py", folder)


def bundle(function: str, folder: Path) -> None:
    copy_code(function, folder)
    if function != "site":
        requirements = ROOT / "requirements" / "api.txt"
        target = [f"--python-version={PYTHON}", *(f"--platform={platform}" for platform in PLATFORMS)]
        install = ["install", "--quiet", "--no-deps", "--no-compile", "--only-binary=:all:", "--require-hashes"]
        subprocess.run(
            [sys.executable, "-m", "pip", *install, *target, f"--target={folder}", "-r", requirements], check=True
        )
    # Lambda cannot write bytecode, so without it every cold start compiles every import.
    compiler = [shutil.which(f"python{PYTHON}") or "", "-m", "compileall", "-q", "--invalidation-mode=unchecked-hash"]
    if not compiler[0] or subprocess.run([*compiler, folder], check=False).returncode:
        print(f"No bytecode in the {function} bundle. Put python{PYTHON} on PATH for faster cold starts.")


if __name__ == "__main__":
    bundle(sys.argv[1], Path(sys.argv[2]))
