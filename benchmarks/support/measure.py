"""Timing, and holding a figure to its target."""

import math
import os
import timeit
from pathlib import Path

REAL_DATA = Path(os.environ.get("IDFCAST_TEST_DATA") or Path(__file__).parents[3] / "shared" / "data")
# Code for a child process to print its peak in kB. Linux's figure for the parent to read counts the parent's own too.
PEAK_MEMORY = r"import re; print(re.search(r'VmHWM:\s*(\d+)', open('/proc/self/status').read())[1])"


def best_seconds(work, repeats):
    return min(timeit.repeat(work, number=1, repeat=repeats))


def report(what, figure, at_least=-math.inf, at_most=math.inf):
    target = f"at least {at_least:g}" if at_least > -math.inf else f"at most {at_most:g}"
    print(f"{what}: {figure:.3g} (target: {target})", flush=True)
    if not at_least <= figure <= at_most:
        raise SystemExit("The target was missed.")
