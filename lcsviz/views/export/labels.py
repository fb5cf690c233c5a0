"""Slide arcs' letters apart where arcs cross: a still picture cannot be dragged or hovered."""

import math
from collections import defaultdict

from lcsviz.teaching.story import Link, Story
from lcsviz.views import layout
from lcsviz.views.layout import Layout, Point, Route

CLEARANCE = 24
SHARES = (0.26, 0.58, 0.16, 0.72)  # other places along an arc's first Bézier, the best first


def lay_out(story: Story) -> Layout:
    """The player's layout. A label that has to move keeps its new place for the whole run."""
    plain = layout.lay_out(story)
    taken: dict[int, list[Point]] = defaultdict(list)  # by band of height

    def room(point: Point) -> float:
        band = int(point[1] // CLEARANCE)
        near = (other for each in (band - 1, band, band + 1) for other in taken[each])
        return min([CLEARANCE, *(math.dist(point, other) for other in near)])

    routes: dict[Link, Route] = {}
    for link, route in plain.routes.items():
        label = route.label
        if room(label) < CLEARANCE:
            label = max([label, *(_along(route, share) for share in SHARES)], key=room)
        taken[int(label[1] // CLEARANCE)].append(label)
        routes[link] = route._replace(label=label)
    return Layout(plain.places, routes)


def _along(route: Route, t: float) -> Point:
    weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3)
    x, y = (
        sum(w * p[axis] for w, p in zip(weights, route.points, strict=False)) for axis in (0, 1)
    )
    return x, y
