"""The shape of an arc between two places, and where its letters stand. y grows downward."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from lcsviz.views.style import RADIUS

Point = tuple[float, float]
Curve = tuple[Point, ...]
"""A chain of cubic Béziers, rim to rim: the start, then (control, control, end) repeated."""

STEEPEST = math.radians(58)  # at a rim; a steeper arc would cut the node's neighbours and caption
LONGEST_CONTROL = 56
LEVEL_REACH = 26  # an arc passes a layer level for so far on either side of its middle
BULGE = 74  # of the controls of an arc within one layer; it clears the captions
LABEL_SHARES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)  # the best first
LABEL_RADIUS = 13


def _points(numbers: Sequence[complex]) -> Curve:
    return tuple((round(z.real), round(z.imag)) for z in numbers)


def _heading(start: complex, end: complex) -> complex:
    """The unit vector toward `end`, flattened smoothly so that it is never too steep."""
    across, down = (end - start).real, (end - start).imag
    angle = STEEPEST * math.tanh(math.atan2(down, abs(across)) / STEEPEST)
    return complex(math.copysign(math.cos(angle), across), math.sin(angle))


def curve(source: Point, lanes: Sequence[Point], head: Point) -> Curve:
    """From node to node, by way of a point in each layer between them."""
    start, end = complex(*source), complex(*head)
    if start.real == end.real:
        out = cmath.rect(1, math.copysign(0.35, end.imag - start.imag))
        back = out.conjugate()
        ends = start + out * (RADIUS + 1), end + back * (RADIUS + 7)
        return _points([ends[0], start + out * BULGE, end + back * BULGE, ends[1]])
    side = math.copysign(1, end.real - start.real)
    stops: list[complex] = []
    for x, y in lanes:
        if stops and stops[-1].imag == y:
            stops.pop()
        else:
            stops.append(complex(x - side * LEVEL_REACH, y))
        stops.append(complex(x + side * LEVEL_REACH, y))
    leave, arrive = _heading(start, [*stops, end][0]), _heading(end, [start, *stops][-1])
    stops = [start + leave * (RADIUS + 1), *stops, end + arrive * (RADIUS + 7)]
    headings = [leave, *[side] * (len(stops) - 2), -arrive]
    points = [stops[0]]
    for (a, out), (b, into) in pairwise(zip(stops, headings, strict=True)):
        reach = min(abs(b - a) / 2.6, LONGEST_CONTROL)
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


def middle(points: Curve) -> Point:
    """Of the first Bézier. Further on, arcs into one node share their way."""
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = points[:4]
    return round((x0 + 3 * (x1 + x2) + x3) / 8), round((y0 + 3 * (y1 + y2) + y3) / 8)


def clearest(points: Curve, lines: Sequence[complex], labels: Sequence[Point]) -> Point:
    """The place on the first Bézier that keeps letters clear of other lines' points and labels."""
    xs = [x for x, _ in points[:4]]
    near = [z for z in lines if min(xs) - LABEL_RADIUS < z.real < max(xs) + LABEL_RADIUS]

    def room(at: complex) -> float:
        apart = (abs(at - complex(*label)) / 2 for label in labels)
        return round(min(LABEL_RADIUS, *apart, *(abs(at - z) for z in near), LABEL_RADIUS), 3)

    return _points([max(along(points[:4], LABEL_SHARES), key=room)])[0]
