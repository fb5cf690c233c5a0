"""The visual vocabulary: how each sort of node and arc is drawn."""

import math
from collections.abc import Sequence

from lcsviz.teaching.story import ArcView, NodeView
from lcsviz.views.export import drawing as d
from lcsviz.views.export.drawing import Box, Circle, Curve, Mark, Pen, Polygon, Rect
from lcsviz.views.layout import RADIUS, Point

OUTER = RADIUS + 5
"""How far a diamond's corners, a collector's frame and the selection ring reach."""
RING = Pen(d.ORANGE, 4.5)
FRAME = Pen(d.GREEN, 2)
BAND = Pen(d.GREEN, 20, opacity=0.28)
GHOST = Pen(d.FAINT, 1.4)
GHOST_NAME = d.tint(d.MUTED, 0.7)
GHOST_ARROW = Pen(d.VERMILLION, 1.2)


def node_fill(view: NodeView) -> str:
    return d.GREY if view.expanded else d.WHITE


def node_pen(view: NodeView) -> Pen:
    colour = d.VERMILLION if view.merged_from else d.BLUE if view.open else d.MUTED
    return Pen(colour, 1.6 if colour == d.MUTED else 2.4, (4.5, 5.2) if view.relaxed else ())


def arc_pen(view: ArcView, lit: bool) -> Pen:
    colour = d.ORANGE if lit else d.PURPLE if view.long else d.TEAL if view.absorbed else d.MUTED
    width = 3.6 if lit else 2.4 if view.absorbed else 2 if view.long else 1.5
    dash = (7, 3 + width) if view.long else (0.1, 2.2 * width) if view.absorbed else ()
    return Pen(colour, width, dash)


def node(at: Point, view: NodeView, selected: bool = False) -> list[Mark]:
    (x, y), marks = at, list[Mark]()
    if view.collector:
        marks.append(Box(Rect.centred(at, 2 * OUTER, 2 * OUTER), pen=FRAME, rounding=3))
    if selected:
        marks.append(Circle(at, OUTER, pen=RING))
    if view.merged_from:
        corners = ((x - OUTER, y), (x, y - OUTER), (x + OUTER, y), (x, y + OUTER))
        return [*marks, Polygon(corners, node_fill(view), node_pen(view))]
    return [*marks, Circle(at, RADIUS, node_fill(view), node_pen(view))]


def target(at: Point, selected: bool = False) -> list[Mark]:
    pen = Pen(d.INK, 1.6)
    rings: list[Mark] = [Circle(at, RADIUS, d.WHITE, pen), Circle(at, RADIUS - 4, pen=pen)]
    return [Circle(at, OUTER, pen=RING), *rings] if selected else rings


def ghost(at: Point) -> list[Mark]:
    return [Circle(at, RADIUS, pen=GHOST)]


def arrow(points: Sequence[Point], pen: Pen, ring: bool = False) -> list[Mark]:
    """A curve that ends in an arrowhead or a hollow ring."""
    tip, length = points[-1], 10 if ring else 7 + 1.5 * pen.width
    back = toward(tip, points[-2], length)
    shaft = Curve((*points[:-1], back), pen)
    if ring:
        return [shaft, Circle(toward(tip, back, 5), 5, d.WHITE, Pen(pen.colour, 2))]
    dx, dy = (tip[1] - back[1]) * 0.42, (back[0] - tip[0]) * 0.42
    barbs = (back[0] + dx, back[1] + dy), (back[0] - dx, back[1] - dy)
    return [shaft, Polygon((tip, *barbs), pen.colour)]


def bow(start: Point, end: Point) -> tuple[Point, ...]:
    """From rim to rim, bent so as to pass the nodes in between."""
    distance = math.dist(start, end)
    bend = min(0.5 * distance, 80) / distance * (1 if end[1] > start[1] else -1)
    x = (start[0] + end[0]) / 2 + (end[1] - start[1]) * bend
    y = (start[1] + end[1]) / 2 - (end[0] - start[0]) * bend
    a, b = toward(start, (x, y), RADIUS), toward(end, (x, y), OUTER + 2)
    leave, arrive = (toward(p, (x, y), math.dist(p, (x, y)) * 2 / 3) for p in (a, b))
    return a, leave, arrive, b


def toward(start: Point, end: Point, distance: float) -> Point:
    share = distance / (math.dist(start, end) or 1)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
