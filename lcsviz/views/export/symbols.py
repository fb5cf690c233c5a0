"""How each kind of node and arc is drawn, in the sizes, lines and colours of `views.style`."""

from collections.abc import Collection, Sequence

from lcsviz.views import style
from lcsviz.views.curves import Point
from lcsviz.views.export import drawing as d
from lcsviz.views.export import fonts
from lcsviz.views.export.drawing import Box, Circle, Curve, Mark, Pen, Polygon, Rect, Text
from lcsviz.views.export.picture import ArcLook, NodeLook, toward
from lcsviz.views.style import BODY, LIGHT

LETTER_ROOM = 66
STUB = 30  # the length of the arrow that stands for arcs from nodes that are left out
QUIET = {"ghost", "outside"}
GLOW = Pen.of(style.GLOW)._replace(opacity=style.GLOW_OPACITY)
BAND = Pen.of(style.BAND)


def pale(colour: str) -> str:
    return d.tint(colour, 1.5 * style.FADED)


def rim(kinds: Collection[str]) -> Pen:
    pen = Pen.of(style.RIMS[next((kind for kind in style.RIMS if kind in kinds), "closed")])
    if "faded" in kinds:
        return Pen(pale(pen.colour), 2)
    return pen._replace(dash=style.RELAXED_DASH) if "relaxed" in kinds else pen


def arc_pen(kinds: Collection[str]) -> Pen:
    pen = Pen.of(style.ARCS[next((kind for kind in style.ARCS if kind in kinds), "plain")])
    if "former" in kinds:
        return pen._replace(colour=d.tint(pen.colour, style.FORMER_OPACITY))
    return Pen(pale(pen.colour), 1, pen.dash) if "faded" in kinds else pen


def _outline(look: NodeLook, shape: str, radius: float, fill: str | None, pen: Pen | None) -> Mark:
    (x, y), wider = look.at, look.widening
    if shape == "own" and "merged" in look.kinds:
        reach = radius * style.DIAMOND
        half = (wider, -reach), (wider + reach, 0), (wider, reach)
        corners = dict.fromkeys((x + s * dx, y + s * dy) for s in (1, -1) for dx, dy in half)
        return Polygon(tuple(corners), fill, pen)
    if shape == "square" or wider:
        rect = Rect(x, y, 0, 0).grown(radius + wider, radius)
        return Box(rect, fill, pen, 0 if shape == "square" else radius)
    return Circle(look.at, radius, fill, pen)


def _ring(look: NodeLook, ring: style.Ring) -> Mark:
    fill, pen = ring.fill and getattr(LIGHT, ring.fill), ring.line and Pen.of(ring.line)
    return _outline(look, ring.shape, ring.radius, fill, pen)


def behind(look: NodeLook) -> list[Mark]:
    """The marks around a node."""
    return [_ring(look, ring) for kind, ring in style.RINGS.items() if kind in look.kinds]


def body(look: NodeLook) -> list[Mark]:
    (x, y), kinds = look.at, look.kinds
    fill = LIGHT.done if "expanded" in kinds and "outside" not in kinds else LIGHT.paper
    marks = [_outline(look, "own", BODY, fill, rim(kinds))]
    if "target" in kinds:
        marks.append(_ring(look, style.TARGET_RING))
    if "dropped" in kinds:
        for dy in (BODY, -BODY):
            marks.append(d.line((x - BODY, y - dy), (x + BODY, y + dy), Pen.of(style.CROSS)))
    return marks


def name(look: NodeLook) -> list[Text]:
    kinds, text = look.kinds, look.name
    colour = pale(LIGHT.ink) if "faded" in kinds else LIGHT.muted if kinds & QUIET else LIGHT.ink
    room = 2 * (BODY + look.widening) - (11 if "merged" in kinds else 7)
    line = _centred(look.at, text, style.NAME_SIZES[len(text) > 2], room, colour)
    return [line._replace(fill=LIGHT.paper if "dropped" in kinds else None)] * bool(text)


def notes(look: NodeLook) -> list[Box | Text]:
    """What is written and marked beside a node."""
    (x, y), kinds, marks = look.at, look.kinds, list[Box | Text]()
    if "collector" in kinds:
        offset, ring = style.COLLECTOR
        square = _ring(NodeLook(kinds, (x + look.widening + offset, y + offset)), ring)
        assert isinstance(square, Box)
        marks.append(square)
    texts = {
        "label" if "labelled" in kinds else "state": look.caption,
        "tag": look.tag,
        "waiting": style.LEGEND["waiting"] * ("waiting" in kinds),
    }
    for note, text in ((style.NOTES[kind], text) for kind, text in texts.items() if text):
        colour = LIGHT.muted if kinds & QUIET else getattr(LIGHT, note.colour)
        start = x + note.x + style.PATCH[0] * {"start": 1, "middle": 0, "end": -1}[note.anchor]
        at, fill = (start, y + note.y + 0.36 * note.size), getattr(LIGHT, note.fill)
        marks.append(Text(at, text, note.size, colour, note.bold, note.anchor, fill))
    if "stub" in kinds:
        at = _stub(look)[0][0] - 2, y + 5
        marks.append(Text(at, "⋯", style.LETTER_SIZES[1], LIGHT.muted, True, "end"))
    return marks


def _stub(look: NodeLook) -> tuple[Point, ...]:
    x, y = look.at[0] - look.widening - style.RADIUS - style.ARROW_GAP, look.at[1]
    return *[(x - STUB, y)] * 3, (x, y)


def node(look: NodeLook) -> list[Mark]:
    stub = arrow(_stub(look), ()) if "stub" in look.kinds else []
    return [*stub, *behind(look), *body(look), *name(look), *notes(look)]


def arrow(points: Sequence[Point], kinds: Collection[str]) -> list[Mark]:
    """A curve that ends in an arrowhead, or for an absorption in a hollow ring."""
    (length, half), pen = style.ARROW, arc_pen(kinds)
    tip = toward(points[-1], points[-2], -length / 4)
    back = toward(tip, points[-2], length)
    # From the head, so that the dashes of arcs that share a lane agree.
    shaft = Curve((back, *reversed(points[:-1])), pen)
    if "absorbed" in kinds:
        centre = toward(tip, back, length / 2)
        return [shaft, Circle(centre, half, LIGHT.paper, pen._replace(dash=()))]
    dx, dy = (tip[1] - back[1]) * half / length, (back[0] - tip[0]) * half / length
    barbs = (back[0] + dx, back[1] + dy), (back[0] - dx, back[1] - dy)
    return [shaft, Polygon((tip, *barbs), pen.colour)]


def letters(look: ArcLook, at: Point) -> Text:
    """On the arc and in its colour."""
    pen = arc_pen(look.kinds)
    colour = pen.colour if look.kinds & {"long", "absorbed"} else LIGHT.ink
    text = _centred(at, look.text, style.LETTER_SIZES[len(look.text) > 3], LETTER_ROOM, colour)
    fill = LIGHT.lit if "lit" in look.kinds else LIGHT.paper
    return text._replace(fill=fill, rim=Pen(pen.colour, 1.2))


def _centred(at: Point, text: str, size: float, room: float, colour: str) -> Text:
    """Bold, and smaller if it is wider than `room`, but no smaller than can be read."""
    size = round(max(11, size * room / max(room, fonts.portable_width(text, size, True))), 1)
    return Text((at[0], at[1] + 0.36 * size), text, size, colour, True, "middle")


def cover(mark: Box | Text) -> Rect:
    return (mark if isinstance(mark, Box) else mark.patch(fonts.width(*mark[1:3], mark.bold))).rect
