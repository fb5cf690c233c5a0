"""A picture as shapes, in the layout's own coordinates."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from lcsviz.teaching.steps.story import Arc
from lcsviz.views import curves
from lcsviz.views.export import symbols
from lcsviz.views.export.drawing import Curve, Mark, Rect, Text
from lcsviz.views.export.picture import NodeLook, Picture
from lcsviz.views.layout import RADIUS, Point

SHARES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88, 0.06, 0.94)
SAMPLES = [i / 20 for i in range(21)]


@lru_cache(maxsize=4096)
def room_for(look: NodeLook) -> Rect:
    """What a node covers, with all that is written beside it."""
    rects = [Rect(*look.at, 0, 0).grown(RADIUS + 12, RADIUS + 12)]
    return union(rects + [symbols.cover(mark) for mark in symbols.notes(look)]).grown(3, 3)


def union(rects: Iterable[Rect]) -> Rect:
    return Rect.around([p for x, y, w, h in rects for p in ((x, y), (x + w, y + h))])


def extent(picture: Picture) -> Rect:
    bends = [point for look in picture.arcs.values() for point in look.route.points]
    arcs = [Rect.around(bends).grown(0, 14)] if bends else []
    return union([*map(room_for, picture.nodes.values()), *arcs])


def draw(picture: Picture, view: Rect) -> list[Mark]:
    """Back to front, what is faded first. What lies wholly outside `view` is left out."""
    near = view.grown(20, 20)
    nodes = [look for look in picture.nodes.values() if near.meets(room_for(look))]
    faded: list[Mark] = []
    bands: list[Mark] = []
    lines: list[Mark] = []
    for look in sorted(picture.arcs.values(), key=lambda look: "lit" in look.kinds):
        if not (points := _within(look.route.points, near)):
            continue
        if "faded" in look.kinds:
            faded.append(Curve(points[::-1], symbols.arc_pen(look.kinds)))
        elif points[-1] == look.route.points[-1]:
            lines += symbols.arrow(points, look.kinds)
        else:
            lines.append(Curve(points[::-1], symbols.arc_pen(look.kinds)))
        bands += [Curve(points, symbols.BAND)] * ("best" in look.kinds)
        bands += [Curve(points, symbols.GLOW)] * ("lit" in look.kinds)
    for each in nodes:
        (faded if "faded" in each.kinds else lines).extend(symbols.node(each))
    return [*faded, *bands, *lines, *letters(picture, view).values()]


def letters(picture: Picture, view: Rect) -> dict[Arc, Text]:
    """Each arc's letters, in sight and as clear of nodes, other letters and arcs as can be.

    The step's own arcs choose first. Another with no free place in a part of a picture gets none.
    """
    arcs = {
        link: look
        for link, look in sorted(picture.arcs.items(), key=lambda arc: "lit" not in arc[1].kinds)
        if "faded" not in look.kinds and _within(look.route.points, view)
    }
    lines = {link: curves.along(look.route.points, SAMPLES) for link, look in arcs.items()}
    taken: list[Rect] = []
    for node in picture.nodes.values():
        if "faded" not in node.kinds and view.meets(room_for(node)):
            taken.append(Rect(*node.at, 0, 0).grown(RADIUS, RADIUS))
            taken += [symbols.cover(mark).grown(-2, -3) for mark in symbols.notes(node)]
    placed = {}
    for link, look in arcs.items():
        if not look.text:
            continue
        others = [z for other, line in lines.items() if other != link for z in line]
        spots = curves.along(look.route.points, SHARES)
        options: list[tuple[float, int, Text]] = []
        for at in (look.route.label, *((z.real, z.imag) for z in spots)):
            if view.holds(rect := symbols.cover(text := symbols.letters(look, at))):
                hidden = sum(rect.overlap(other) for other in taken)
                crowding = 9 - min([9, *(abs(z - complex(*at)) for z in others)])
                options.append((hidden + 5 * crowding, len(options), text))
                if not options[-1][0]:
                    break
        if options and (
            min(options)[0] < 100 or all(view.holds(room_for(picture.nodes[u])) for u in link)
        ):
            placed[link] = min(options)[2]
            taken.append(symbols.cover(placed[link]))
    return placed


def _within(points: tuple[Point, ...], near: Rect) -> tuple[Point, ...]:
    """A route from its first Bézier whose ends span a part of `near` to its last."""
    (left, top), (right, bottom) = near.corners
    seen = [
        3 * index
        for index, ((x0, y0), (x1, y1)) in enumerate(pairwise(points[::3]))
        if min(x0, x1) <= right and max(x0, x1) >= left
        if min(y0, y1) <= bottom and max(y0, y1) >= top
    ]
    return points[seen[0] : seen[-1] + 4] if seen else ()
