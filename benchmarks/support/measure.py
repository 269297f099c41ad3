"""Timing, and holding a figure to its target."""

import math
import timeit


def best_seconds(work, repeats):
    return min(timeit.repeat(work, number=1, repeat=repeats))


def report(what, figure, at_least=-math.inf, at_most=math.inf):
    target = f"at least {at_least:g}" if at_least > -math.inf else f"at most {at_most:g}"
    print(f"{what}: {figure:.3g} (target: {target})", flush=True)
    if not at_least <= figure <= at_most:
        raise SystemExit("The target was missed.")
