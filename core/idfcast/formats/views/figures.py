"""Numbers as a reader sees them. A dash is a missing one."""

import math


def number(value: float) -> str:
    return f"{value:.{1 if value >= 1 else 2}f}" if math.isfinite(value) else "-"


def span(low: float, high: float) -> str:
    return f"{number(low)}-{number(high)}" if math.isfinite(low) else "-"


def with_change(future: float, past: float) -> str:
    change = future / past - 1
    return f"{number(future)} {f'{round(100 * change):+d}%':>5}" if math.isfinite(change) else number(future)


def percent(chance: float) -> str:
    """Nothing is shown as certain or impossible."""
    if not math.isfinite(chance):
        return "-"
    if not 0.0001 <= chance <= 0.995:
        return "<0.01%" if chance < 0.5 else ">99%"
    return f"{100 * chance:.2g}%" if chance < 0.0995 else f"{chance:.0%}"


def level(confidence: float) -> str:
    return f"{100 * confidence:g}%"


def years(return_period_yr: float) -> str:
    return f"{return_period_yr:.10g} yr"
