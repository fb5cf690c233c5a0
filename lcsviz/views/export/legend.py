"""A line that explains the symbols a method can use."""

from dataclasses import replace

from lcsviz.model.settings import Settings
from lcsviz.teaching.story import ArcView, NodeView
from lcsviz.views.export import drawing as d
from lcsviz.views.export import symbols
from lcsviz.views.export.drawing import Mark, Shape
from lcsviz.views.export.typeset import Type

ORIGIN = (0, 0)
OPEN = NodeView(0, "", open=True, expanded=False, collector=False, relaxed=False, merged_from=())
SYMBOL_SCALE = 0.3
LABEL = Type(10.5, d.MUTED)


def _arc(long: bool = False, absorbed: bool = False, lit: bool = False) -> list[Mark]:
    pen = symbols.arc_pen(ArcView((), long, absorbed), lit)
    return symbols.arrow(((-18, 0), (-18, 0), (-18, 0), (18, 0)), pen, ring=absorbed)


def _node(view: NodeView, selected: bool = False) -> list[Mark]:
    """With a bolder line, to bear being small."""
    return [
        mark._replace(pen=d.Pen(pen.colour, 1.8 * pen.width, tuple(2 * x for x in pen.dash)))
        for mark in symbols.node(ORIGIN, view, selected)
        if not isinstance(mark, d.Text) and (pen := mark.pen)
    ]


def node_symbol(view: NodeView, selected: bool = False) -> Shape:
    return d.moved(_node(view, selected), ORIGIN, SYMBOL_SCALE)


def entries(settings: Settings) -> dict[str, Shape]:
    astar = settings.method == "astar"
    relaxes = (settings.phi if astar else settings.beta) is not None and settings.method != "beam"
    closed = replace(OPEN, open=False)
    nodes = {
        "open": (True, OPEN),
        "expanded": (True, replace(closed, expanded=True)),
        "selected": (True, closed),
        "collector": (astar and relaxes, replace(OPEN, collector=True)),
        "merged": (relaxes, replace(OPEN, merged_from=(0,))),
        "relaxed": (relaxes, replace(OPEN, relaxed=True)),
    }
    arcs: dict[str, tuple[bool, list[Mark]]] = {
        "this step": (True, _arc(lit=True)),
        "long": (astar, _arc(long=True)),
        "absorbed": (astar and relaxes and settings.absorbs, _arc(absorbed=True)),
        "best path": (True, [d.line((-9, 0), (9, 0), symbols.BAND._replace(width=16))]),
    }
    shown = {k: node_symbol(view, k == "selected") for k, (used, view) in nodes.items() if used}
    return shown | {k: d.moved(marks, ORIGIN, 0.6) for k, (used, marks) in arcs.items() if used}


def line(shown: dict[str, Shape]) -> list[Shape]:
    """From x = 0, centred on y = 0."""
    shapes: list[Shape] = []
    x = 0.0
    for label, symbol in shown.items():
        shapes += [d.moved([symbol], (x + 10, 0)), *LABEL.set((x + 25, 3.8), label)]
        x += 25 + LABEL.width(label) + 17
    return shapes
