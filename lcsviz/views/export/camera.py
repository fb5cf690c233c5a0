"""Which part of a picture a page shows, so that every node that is named can be read."""

from collections import defaultdict
from itertools import pairwise

from lcsviz.views import style
from lcsviz.views.curves import Point
from lcsviz.views.export import diagram, symbols
from lcsviz.views.export import drawing as d
from lcsviz.views.export.drawing import Box, Circle, ClipRect, Pen, Rect, Shape
from lcsviz.views.export.picture import ROW_GAP, Picture, close_up, tightened
from lcsviz.views.export.typeset import Type
from lcsviz.views.style import LIGHT

LARGEST_SCALE = 1.1
LEGIBLE_SCALE = 0.58
SMALLEST_SCALE = 0.39  # at which a small diagram is still better whole than in part
FOLLOWING_SCALE = 0.75
TITLE = Type(11, LIGHT.muted)
HEADING = 20  # the strip above a picture that names its layers
MINIMAP = 46  # the strip below a part of one
FEW = 3  # of the nodes wished for, in a close-up


def fitting_scale(subject: Rect, frame: Rect) -> float:
    return min(frame.width / subject.width, frame.height / subject.height)


def closed_up(picture: Picture, frame: Rect) -> Picture | None:
    """A small diagram, no tighter than helps, if it can then show whole in the frame."""
    if sum("ghost" not in look.kinds for look in picture.nodes.values()) > style.FADE_ABOVE:
        return None
    across, down = style.TIGHTEST
    # The tags of a large run, and those on a cut, need all the room between the layers.
    wide = any(look.widening for look in picture.nodes.values())
    wide |= any("inexact" in look.kinds for look in picture.arcs.values())
    xs = (1,) if wide else (1, (1 + across) / 2, across)
    options = [tightened(picture, x, y) for y in (1, down) for x in xs]
    scales = [fitting_scale(diagram.extent(each), frame) for each in options]
    enough = max(SMALLEST_SCALE, min(LEGIBLE_SCALE, 0.95 * max(scales)))
    return next(
        (each for each, scale in zip(options, scales, strict=True) if scale >= enough), None
    )


def _view(subject: Rect, frame: Rect, largest: float) -> Rect:
    scale = min(fitting_scale(subject, frame), largest) / 1.001
    return Rect.centred(subject.centre, frame.width / scale, frame.height / scale)


def staged(picture: Picture, frame: Rect, view: Rect) -> list[Shape]:
    """A view of the picture in a frame, with the names of its layers above that."""
    columns: dict[int, list[float]] = defaultdict(list)  # a close-up may give a layer several
    for look in sorted(picture.nodes.values(), key=lambda look: look.at):
        if look.name != "t" and view.left < look.at[0] < view.right:
            columns[look.layer].append(look.at[0])
    spans = {z: Rect(xs[0], view.top, xs[-1] - xs[0], view.height) for z, xs in columns.items()}
    half_band = style.LAYER_BAND / 2 + max(look.widening for look in picture.nodes.values())
    bands = [Box(span.grown(half_band, 0), LIGHT.panel) for span in spans.values()]
    window = ClipRect(frame, view, [*bands, *diagram.draw(picture, view)])
    scale, shift, _ = window.transform
    titles = {span.centre[0] * scale + shift: str(z) for z, span in spans.items()}
    gap = min((b - a for a, b in pairwise(titles)), default=2 * frame.width)
    worded = {x: f"{style.TITLES['layer']} {z}" for x, z in titles.items()}
    if max(map(TITLE.width, worded.values()), default=0) + 14 <= gap:
        titles = worded
    for a, b in pairwise(spans):
        if b > a + 1 and spans[b].left - spans[a].right < 1.4 * style.LAYER_GAP:
            titles[(spans[a].right + spans[b].left) / 2 * scale + shift] = "⋯"
    shapes: list[Shape] = [window]
    free = frame.left - 4
    for x, title in sorted(titles.items()):  # one that has no room is left out
        if free <= x - (half := TITLE.width(title) / 2) and x + half <= frame.right + 4:
            shapes += TITLE.set((x, frame.top - 6), title, "middle")
            free = x + half + (2 if title == "⋯" else 3)
    return shapes


class Camera:
    """Shows all of a picture that is small or legible; else all of its best path, or the part with
    the nodes that are named, or a close-up of those. It moves only when it must."""

    def __init__(self, stage: Rect, home: Rect | None = None) -> None:
        """`home` holds all the pictures to come."""
        self.frame = Rect(stage.left, stage.top + HEADING, stage.width, stage.height - HEADING)
        self.upper = self.frame._replace(height=self.frame.height - MINIMAP)
        fits = home and fitting_scale(home, self.frame) >= LEGIBLE_SCALE
        self.whole = _view(home, self.frame, LARGEST_SCALE) if home and fits else None
        self.part: Rect | None = None

    def shoot(self, picture: Picture) -> list[Shape]:
        extent = diagram.extent(picture)
        if fitting_scale(extent, self.frame) >= LEGIBLE_SCALE:
            if not (self.whole and self.whole.holds(extent)):
                view = _view(extent, self.frame, FOLLOWING_SCALE if self.whole else LARGEST_SCALE)
                self.whole = view._replace(left=max(view.left, extent.left - 20))
            return staged(picture, self.frame, self.whole)
        if tight := closed_up(picture, self.frame):
            view = _view(diagram.extent(tight), self.frame, FOLLOWING_SCALE)
            return staged(tight, self.frame, view)
        rooms = {u: diagram.room_for(look) for u, look in picture.nodes.items()}
        vital = picture.named or picture.wished[:1] or (max(picture.nodes),)
        subject = diagram.union(rooms[u] for u in (*vital, *picture.path))
        if fitting_scale(subject, self.upper) < LEGIBLE_SCALE and not picture.path:
            near = self._close_up(picture, vital)
            view = _view(diagram.extent(near), self.upper, FOLLOWING_SCALE)
            note = f"A {style.TITLES['close_up']} of nodes that lie far apart"
            return [*staged(near, self.upper, view), *self._minimap(picture, extent, None, note)]
        for node in picture.wished:
            if (
                fitting_scale(wider := diagram.union([subject, rooms[node]]), self.upper)
                >= LEGIBLE_SCALE
            ):
                subject = wider
        if not (self.part and self.part.holds(subject)):
            view = _view(subject, self.upper, FOLLOWING_SCALE)
            self.part = view._replace(
                left=_slid(view.left, view.width, extent.left, extent.width),
                top=_slid(view.top, view.height, extent.top, extent.height),
            )
        minimap = self._minimap(picture, extent, self.part, "The framed part of the diagram")
        return [*staged(picture, self.upper, self.part), *minimap]

    def _close_up(self, picture: Picture, vital: tuple[int, ...]) -> Picture:
        rows = int(self.upper.height / LEGIBLE_SCALE / ROW_GAP)
        extra = [u for u in picture.wished if u not in vital][:FEW]
        near = close_up(picture, [*vital, *extra], rows)
        fits = fitting_scale(diagram.extent(near), self.upper) >= LEGIBLE_SCALE
        return near if fits else close_up(picture, vital, rows)

    def _minimap(self, picture: Picture, extent: Rect, view: Rect | None, note: str) -> list[Shape]:
        """Every node as a dot, squeezed into a strip."""
        left, top = self.upper.left, self.upper.bottom + 4
        strip = Rect(left + 130, top, self.upper.width - 130, MINIMAP - 6)
        inner = strip.grown(-4, -4)

        def at(point: Point) -> Point:
            x = min(1, max(0, (point[0] - extent.left) / extent.width))
            y = min(1, max(0, (point[1] - extent.top) / extent.height))
            return round(inner.left + x * inner.width), round(inner.top + y * inner.height)

        dots = {at(n.at): symbols.rim(n.kinds - {"faded"}).colour for n in picture.nodes.values()}
        shapes: list[Shape] = [Box(strip, pen=Pen(LIGHT.rule))]
        for (source, head), look in picture.arcs.items():
            if "best" in look.kinds:
                ends = at(picture.nodes[source].at), at(picture.nodes[head].at)
                shapes.append(d.line(*ends, symbols.BAND._replace(width=5)))
        shapes += [Box(Rect.centred(dot, 2, 2), d.tint(c, 0.6)) for dot, c in dots.items()]
        shapes += [Circle(at(picture.nodes[u].at), 3, LIGHT.active) for u in picture.named]
        if view:
            shapes.append(Box(Rect.around(map(at, view.corners)).grown(2, 2), pen=Pen(LIGHT.open)))
        for row, text in enumerate(TITLE.wrap(note, 124)):
            shapes += TITLE.set((left, top + 17 + 14 * row), text)
        return shapes


def _slid(start: float, size: float, low: float, room: float) -> float:
    """The start of a stretch of `size`, moved to show as little as it can outside the room."""
    return low + (room - size) / 2 if size > room else min(max(start, low), low + room - size)
