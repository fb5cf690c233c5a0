"""A picture as shapes, in the layout's own coordinates."""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from lcsviz.teaching.steps.story import Arc
from lcsviz.views import curves
from lcsviz.views.curves import Point
from lcsviz.views.export import symbols
from lcsviz.views.export.drawing import Curve, Mark, Rect, Text
from lcsviz.views.export.picture import ArcLook, NodeLook, Picture
from lcsviz.views.style import RADIUS

SHARES = sorted((n / 20 for n in range(1, 20)), key=lambda share: abs(share - 0.5))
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
    lettered = letters(picture, view).values()
    covers = [symbols.cover(text).grown(-3, -4) for text in lettered]
    for each in nodes:
        if each.caption and any(map(_caption_box(each).overlap, covers)):
            each = each._replace(caption="")  # it gives way, as in the player
        (faded if "faded" in each.kinds else lines).extend(symbols.node(each))
    return [*faded, *bands, *lines, *lettered]


def _caption_box(look: NodeLook) -> Rect:
    bare = NodeLook(frozenset(), look.at, caption=look.caption)
    return symbols.cover(symbols.notes(bare)[0]).grown(-4, -3)


def letters(picture: Picture, view: Rect) -> dict[Arc, Text]:
    """Each arc's letters, in sight and as clear of nodes, other letters and arcs as can be.

    The step's own arcs choose first, and then the shortest. In a part of a picture, an arc with no
    free place gets none.
    """

    def turn(arc: tuple[Arc, ArcLook]) -> tuple[bool, float]:
        return "lit" not in arc[1].kinds, math.dist(arc[1].points[0], arc[1].points[3])

    arcs = {
        link: look
        for link, look in sorted(picture.arcs.items(), key=turn)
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

    taken: list[tuple[Rect, float]] = []  # each with what covering it costs
    for node in picture.nodes.values():
        if "faded" not in node.kinds and view.meets(room_for(node)):
            taken.append((Rect(*node.at, 0, 0).grown(RADIUS + node.widening, RADIUS), 1))
            notes = symbols.notes(node._replace(caption=""))
            taken += [(symbols.cover(mark).grown(-2, -3), 1) for mark in notes]
            taken += [(_caption_box(node), 0.2)] if node.caption else []
    placed = {}
    for link, look in arcs.items():
        if not look.text:
            continue
        options: list[tuple[float, int, Text]] = []
        # Beyond its first Bézier, an arc shares its way with the others into its head.
        reach = Rect.around(look.points[:4]).grown(symbols.LETTER_ROOM, 15)
        near = [each for each in taken if reach.meets(each[0])]
        for at in curves.along(look.points[:4], SHARES):
            if view.holds(rect := symbols.cover(text := symbols.letters(look, (at.real, at.imag)))):
                hidden = sum(rect.overlap(other) * cost for other, cost in near)
                options.append((hidden + 5 * crowding(link, at), len(options), text))
                if not options[-1][0]:
                    break
        if options and (
            min(options)[0] < 100 or all(view.holds(room_for(picture.nodes[u])) for u in link)
        ):
            placed[link] = min(options)[2]
            taken.append((symbols.cover(placed[link]).grown(-1, -1), 3))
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
