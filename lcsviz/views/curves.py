"""The shape of an arc between two places. y grows downward.

Only arithmetic and square roots are used, which give the same digits on every platform.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from lcsviz.views.style import ARROW_GAP, RADIUS

Point = tuple[float, float]
Curve = tuple[Point, ...]
"""A chain of cubic Béziers, rim to rim: the start, then (control, control, end) repeated."""

STEEPEST = 1.5  # slope at a rim; a steeper arc would cut the node's neighbours and caption
LONGEST_CONTROL = 56
LEVEL_REACH = 26  # an arc passes a layer level for so far on either side of its middle
BULGE = 74  # of the controls of an arc within one layer; it clears the captions


def _length(z: complex) -> float:
    return math.sqrt(z.real * z.real + z.imag * z.imag)


def _points(numbers: Sequence[complex]) -> Curve:
    return tuple((round(z.real), round(z.imag)) for z in numbers)


def _heading(start: complex, end: complex) -> complex:
    """The unit vector toward `end`, flattened smoothly so that it is never too steep."""
    across, down = (end - start).real, (end - start).imag
    flat = complex(math.copysign(_length(complex(across, down / STEEPEST)), across), down)
    return flat * (1 / _length(flat))


def curve(source: Point, lanes: Sequence[Point], head: Point, widening: float = 0) -> Curve:
    """From node to node, by way of a point in each layer between them. Each node reaches
    `widening` further to the left and right than a circle."""
    side = -1 if head[0] < source[0] else 1
    start, end = complex(*source) + side * widening, complex(*head)
    if source[0] == head[0]:
        end, out = end + widening, complex(0.94, math.copysign(0.34, head[1] - source[1]))
        back = out.conjugate()
        ends = start + out * (RADIUS + 1), end + back * (RADIUS + ARROW_GAP)
        return _points([ends[0], start + out * BULGE, end + back * BULGE, ends[1]])
    end -= side * widening
    stops: list[complex] = []
    for x, y in lanes:
        if stops and stops[-1].imag == y:
            stops.pop()
        else:
            stops.append(complex(x - side * LEVEL_REACH, y))
        stops.append(complex(x + side * LEVEL_REACH, y))
    leave, arrive = _heading(start, [*stops, end][0]), _heading(end, [start, *stops][-1])
    stops = [start + leave * (RADIUS + 1), *stops, end + arrive * (RADIUS + ARROW_GAP)]
    headings = [leave, *[side] * (len(stops) - 2), -arrive]
    points = [stops[0]]
    for (a, out), (b, into) in pairwise(zip(stops, headings, strict=True)):
        reach = min(_length(b - a) / 2.6, LONGEST_CONTROL)
        points += [a + out * reach, b - into * reach, b]
    return _points(points)


def along(points: Curve, shares: Sequence[float]) -> list[complex]:
    """The points at these shares of each Bézier in turn."""
    z = [complex(*point) for point in points]
    return [
        (1 - t) * (1 - t) * ((1 - t) * a + 3 * t * b) + t * t * (3 * (1 - t) * c + t * d)
        for a, b, c, d in zip(z[::3], z[1::3], z[2::3], z[3::3], strict=False)
        for t in shares
    ]
