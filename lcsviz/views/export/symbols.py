"""How each kind of node and arc is drawn, in the lines and colours of `views.style`."""

from collections.abc import Collection, Sequence

from lcsviz.views import style
from lcsviz.views.export import drawing as d
from lcsviz.views.export import fonts
from lcsviz.views.export.drawing import Box, Circle, Curve, Mark, Pen, Polygon, Rect, Text
from lcsviz.views.export.picture import ArcLook, NodeLook, toward
from lcsviz.views.layout import Point
from lcsviz.views.style import LIGHT

RADIUS = style.RADIUS - 1
DIAMOND = 1.25  # how much further than a circle a diamond reaches
CAPTION_ROOM = 122
LETTER_ROOM = 66
GLOW = Pen.of(style.GLOW)._replace(opacity=style.GLOW_OPACITY)
BAND = Pen.of(style.BAND)


def pale(colour: str) -> str:
    return d.tint(colour, 1.5 * style.FADED)


def rim(kinds: Collection[str]) -> Pen:
    if "ghost" in kinds:
        return Pen(LIGHT.arc, 1.5, (2, 3))
    pen = Pen.of(style.RIMS[next((kind for kind in style.RIMS if kind in kinds), "closed")])
    if "faded" in kinds:
        return Pen(pale(pen.colour), 2)
    return pen._replace(dash=style.RELAXED_DASH) if "relaxed" in kinds else pen


def arc_pen(kinds: Collection[str]) -> Pen:
    if "pointer" in kinds:
        return Pen.of(style.POINTER)
    pen = Pen.of(style.ARCS[next((kind for kind in style.ARCS if kind in kinds), "plain")])
    return Pen(pale(pen.colour), 1, pen.dash) if "faded" in kinds else pen


def _outline(look: NodeLook, radius: float, fill: str | None, pen: Pen) -> Mark:
    if "merged" not in look.kinds:
        return Circle(look.at, radius, fill, pen)
    (x, y), reach = look.at, radius * DIAMOND
    return Polygon(((x - reach, y), (x, y - reach), (x + reach, y), (x, y + reach)), fill, pen)


def behind(look: NodeLook) -> list[Mark]:
    """The marks around a node."""
    at, kinds, marks = look.at, look.kinds, list[Mark]()
    if kinds & {"current", "picked"}:
        dotted = Pen(LIGHT.ink, 2.5, (3, 3)) if "picked" in kinds else None
        marks.append(Circle(at, RADIUS + 7, LIGHT.lit, dotted))
    if "collecting" in kinds:
        marks.append(Box(Rect(*at, 0, 0).grown(RADIUS + 5, RADIUS + 5), pen=Pen(LIGHT.collect, 3)))
    if "selected" in kinds:
        marks.append(_outline(look, RADIUS + 4, None, Pen(LIGHT.active, 8)))
    return marks


def body(look: NodeLook) -> list[Mark]:
    (x, y), kinds, pen = look.at, look.kinds, rim(look.kinds)
    marks = [_outline(look, RADIUS, LIGHT.done if "expanded" in kinds else LIGHT.paper, pen)]
    if "target" in kinds:
        marks.append(Circle(look.at, RADIUS - 4.5, pen=pen._replace(width=2)))
    if "dropped" in kinds:
        for dy in (RADIUS, -RADIUS):
            marks.append(d.line((x - RADIUS, y - dy), (x + RADIUS, y + dy), Pen(LIGHT.merge, 2.5)))
    return marks


def name(look: NodeLook) -> list[Text]:
    """The numbers of a large run are too long for a node, and take two lines."""
    (x, y), kinds, text = look.at, look.kinds, look.name
    colour = pale(LIGHT.ink) if "faded" in kinds else LIGHT.muted if "ghost" in kinds else LIGHT.ink
    if len(text) > 4:
        lines = (text[:-3], y - 7.5), (text[-3:], y + 4)
        return [_centred((x, row), line, 12, 24, colour, bold=True) for line, row in lines]
    line = _centred(look.at, text, 18, 27 if "merged" in kinds else 31, colour, bold=True)
    return [line._replace(fill=LIGHT.paper if "dropped" in kinds else None)] * bool(text)


def notes(look: NodeLook) -> list[Box | Text]:
    """What is written and marked beside a node."""
    (x, y), kinds, marks = look.at, look.kinds, list[Box | Text]()
    if "collector" in kinds:
        marks.append(Box(Rect(x + 11, y + 11, 14, 14), LIGHT.collect, Pen(LIGHT.paper, 1.5)))
    if look.caption:
        colour = LIGHT.muted if "ghost" in kinds else LIGHT.ink
        fill = LIGHT.shared if "labelled" in kinds else LIGHT.paper
        marks.append(
            _centred((x, y + 36), look.caption, 13, CAPTION_ROOM, colour)._replace(fill=fill)
        )
    if look.tag:
        marks.append(Text((x + 18, y - 15), look.tag, 12.5, LIGHT.paper, True, "start", LIGHT.open))
    if "waiting" in kinds:
        waits = style.LEGEND["waiting"]
        marks.append(Text((x - 14, y - 17), waits, 12.5, LIGHT.paper, True, "end", LIGHT.muted))
    return marks


def node(look: NodeLook) -> list[Mark]:
    return [*behind(look), *body(look), *name(look), *notes(look)]


def arrow(points: Sequence[Point], kinds: Collection[str]) -> list[Mark]:
    """A curve that ends in an arrowhead, or for an absorption in a hollow ring."""
    pen, tip = arc_pen(kinds), toward(points[-1], points[-2], -2)
    back = toward(tip, points[-2], 11)
    # From the head, so that the dashes of arcs that share a lane agree.
    shaft = Curve((back, *reversed(points[:-1])), pen)
    if "absorbed" in kinds:
        return [shaft, Circle(toward(tip, back, 6), 5.5, LIGHT.paper, pen._replace(dash=()))]
    dx, dy = (tip[1] - back[1]) * 0.45, (back[0] - tip[0]) * 0.45
    barbs = (back[0] + dx, back[1] + dy), (back[0] - dx, back[1] - dy)
    return [shaft, Polygon((tip, *barbs), pen.colour)]


def letters(look: ArcLook, at: Point) -> Text:
    """On the arc and in its colour."""
    pen = arc_pen(look.kinds)
    colour = pen.colour if look.kinds & {"long", "absorbed"} else LIGHT.ink
    text = _centred(at, look.text, 14 if len(look.text) > 3 else 16, LETTER_ROOM, colour, bold=True)
    fill = LIGHT.lit if "lit" in look.kinds else LIGHT.paper
    return text._replace(fill=fill, rim=Pen(pen.colour, 1.2))


def _centred(
    at: Point, text: str, size: float, room: float, colour: str, bold: bool = False
) -> Text:
    """Smaller if it is wider than `room`, but no smaller than can be read."""
    size = round(max(11, size * room / max(room, fonts.portable_width(text, size, bold))), 1)
    return Text((at[0], at[1] + 0.36 * size), text, size, colour, bold, "middle")


def cover(mark: Box | Text) -> Rect:
    return (mark if isinstance(mark, Box) else mark.patch(fonts.width(*mark[1:3], mark.bold))).rect
