"""A line that explains the symbols in use."""

from collections.abc import Iterable

from lcsviz.views import style
from lcsviz.views.export import drawing as d
from lcsviz.views.export import symbols
from lcsviz.views.export.drawing import Mark, Shape
from lcsviz.views.export.picture import ArcLook, NodeLook, Picture
from lcsviz.views.export.typeset import Type

LABEL = Type(10.5, style.LIGHT.muted)
ARC = ((-26, 0), (-26, 0), (-26, 0), (26, 0))


def kinds_in(picture: Picture) -> set[str]:
    looks: list[NodeLook | ArcLook] = [*picture.nodes.values(), *picture.arcs.values()]
    return {kind for look in looks if "faded" not in look.kinds for kind in look.kinds}


def _symbol(kind: str) -> list[Mark]:
    if kind in style.ARCS or kind == "best":
        under = {"lit": symbols.GLOW, "best": symbols.BAND}.get(kind)
        return [*([d.Curve(ARC, under)] if under else []), *symbols.arrow(ARC, {kind})]
    return symbols.node(NodeLook(frozenset([kind, *["open"] * (kind in ("collector", "relaxed"))])))


def line(kinds: Iterable[str], room: float) -> Shape:
    """From x = 0, centred on y = 0, and smaller if it needs more room."""
    shapes: list[Shape] = []
    x = 0.0
    for kind in sorted(style.LEGEND.keys() & kinds, key=list(style.LEGEND).index):
        label = style.LEGEND[kind]
        shapes += [d.moved(_symbol(kind), (x + 12, 0), 0.38), *LABEL.set((x + 27, 3.8), label)]
        x += 27 + LABEL.width(label) + 10
    return d.moved(shapes, (0, 0), room / max(room, x))
