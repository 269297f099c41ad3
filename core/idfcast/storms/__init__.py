"""From one return period's curve to a design storm. To add a shape, write its function and list it here."""

from collections.abc import Callable

from idfcast.storms.shapes import Mass, alternating_block, chicago, uniform
from idfcast.values.arrays import Floats

# The mass curve, the number of steps and the peak ratio in; each step's depth out.
Shape = Callable[[Mass, int, float], Floats]

SHAPES: dict[str, Shape] = {
    "chicago": chicago,
    "alternating-block": alternating_block,
    "uniform": uniform,
}
