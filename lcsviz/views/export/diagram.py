"""A picture as shapes, in the layout's own coordinates."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from lcsviz.teaching.steps.story import Arc
from lcsviz.views import curves
from lcsviz.views.curves import Point
from lcsviz.views.export import symbols
from lcsviz.views.export.drawing import Curve, Mark, Rect, Text
from lcsviz.views.export.picture import NodeLook, Picture
from lcsviz.views.style import RADIUS

SHARES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88, 0.06, 0.94)
CLEAR = 9  # from the middle of an arc's letters to another arc
SAMPLES = [i / 20 for i in range(21)]


@lru_cache(maxsize=4096)
def room_for(look: NodeLook) -> Rect:
    """What a node covers, with all that is written beside it."""
    rects = [Rect(*look.at, 0, 0).grown(RADIUS + 9 + look.widening, RADIUS + 9)]
    return union(rects + [symbols.cover(mark) for mark in symbols.notes(look)]).grown(3, 3)


def union(rects: Iterable[Rect]) -> Rect:
    return Rect.around([p for x, y, w, h in rects for p in ((x, y), (x + w, y + h))])


def extent(picture: Picture) -> Rect:
    bends = [point for look in picture.arcs.values() for point in look.points]
    arcs = [Rect.around(bends).grown(0, 14)] if bends else []
    return union([*map(room_for, picture.nodes.values()), *arcs])


def draw(picture: Picture, view: Rect) -> list[Mark]:
    """Back to front, what is faded first. A node is drawn only if all of it lies in `view`."""
    near = view.grown(20, 20)
    nodes = [look for look in picture.nodes.values() if view.holds(room_for(look).grown(-1, -1))]
    faded: list[Mark] = []
    bands: list[Mark] = []
    lines: list[Mark] = []
    for look in sorted(picture.arcs.values(), key=lambda look: "lit" in look.kinds):
        if not (points := _within(look.points, near)):
            continue
        if look.kinds & {"faded", "former"}:
            faded.append(Curve(points[::-1], symbols.arc_pen(look.kinds)))
        elif points[-1] == look.points[-1]:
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
        if not look.kinds & {"faded", "former"} and _within(look.points, view)
    }
    cells: dict[tuple[float, float], list[tuple[Arc, complex]]] = defaultdict(list)
    for link, look in arcs.items():
        for z in curves.along(_within(look.points, view), SAMPLES):
            cells[z.real // CLEAR, z.imag // CLEAR].append((link, z))

    def crowding(link: Arc, at: complex) -> float:
        x, y = at.real // CLEAR, at.imag // CLEAR
        near = (each for i in (-1, 0, 1) for k in (-1, 0, 1) for each in cells[x + i, y + k])
        return CLEAR - min([CLEAR, *(abs(z - at) for other, z in near if other != link)])

    taken: list[Rect] = []
    for node in picture.nodes.values():
        if "faded" not in node.kinds and view.meets(room_for(node)):
            taken.append(Rect(*node.at, 0, 0).grown(RADIUS + node.widening, RADIUS))
            taken += [symbols.cover(mark).grown(-2, -3) for mark in symbols.notes(node)]
    placed = {}
    for link, look in arcs.items():
        if not look.text:
            continue
        options: list[tuple[float, int, Text]] = []
        # Beyond its first Bézier, an arc shares its way with the others into its head.
        for at in curves.along(look.points[:4], SHARES):
            if view.holds(rect := symbols.cover(text := symbols.letters(look, (at.real, at.imag)))):
                hidden = sum(rect.overlap(other) for other in taken if rect.meets(other))
                options.append((hidden + 5 * crowding(link, at), len(options), text))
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
