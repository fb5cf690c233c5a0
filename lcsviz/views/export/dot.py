"""A frame for Graphviz. Its nodes and arcs stay a graph; what only decorates has class "mark"."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from lcsviz.model.events import TARGET
from lcsviz.teaching import notation
from lcsviz.teaching.story import Link, Story
from lcsviz.views.export import diagram, fonts, symbols
from lcsviz.views.export import drawing as d
from lcsviz.views.export.drawing import Pen
from lcsviz.views.export.frames import Frame
from lcsviz.views.layout import RADIUS, Layout, Point

Attributes = dict[str, object]
FONT = "Helvetica"


def write(story: Story, layout: Layout, frame: Frame) -> str:
    # nop2 is the engine of `neato -n2`, which keeps the places of nodes, arcs and labels.
    graph = {"layout": "nop2", "outputorder": "edgesfirst", "pad": 0.2}
    node = {"shape": "circle", "fixedsize": "true", "width": _inches(RADIUS), "pin": "true"}
    font = {"fontname": FONT, "fontsize": diagram.NAME_SIZE, "fontcolor": d.INK}
    statements = [
        _statement("graph", graph),
        _statement("node", node | font),
        _statement("edge", font),
        *_nodes(story, layout, frame),
        *_arcs(layout, frame),
        *_ghosts(layout, frame),
    ]
    return "digraph diagram {\n" + "".join(f"  {each};\n" for each in statements) + "}\n"


def _quoted(value: object) -> str:
    return '"' + fonts.portable(str(value)).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _statement(subject: str, attributes: Attributes) -> str:
    return f"{subject} [{', '.join(f'{k}={_quoted(v)}' for k, v in attributes.items())}]"


def _inches(radius: float) -> float:
    return round(2 * radius / 72, 3)


def _point(point: Point) -> str:
    return f"{round(point[0], 1):g},{round(0 - point[1], 1):g}"


def _stroke(pen: Pen) -> Attributes:
    style = "solid" if not pen.dash else "dotted" if pen.dash[0] < 1 else "dashed"
    alpha = f"{round(255 * pen.opacity):02X}" * (pen.opacity < 1)
    return {"color": pen.colour + alpha, "penwidth": pen.width, "style": style}


def _mark(name: str, at: Point, attributes: Attributes) -> str:
    return _statement(_quoted(name), {"class": "mark", "pos": f"{_point(at)}!"} | attributes)


def _edge(link: Link, attributes: Attributes) -> str:
    return _statement(" -> ".join(_quoted(notation.name(node)) for node in link), attributes)


def _arrow(points: Sequence[Point]) -> str:
    shaft = [*points[:-1], symbols.toward(points[-1], points[-2], 10)]
    return f"e,{_point(points[-1])} {' '.join(map(_point, shaft))}"


def _nodes(story: Story, layout: Layout, frame: Frame) -> Iterator[str]:
    for node, view in frame.scene.nodes.items():
        name, at = notation.name(node), layout.places[node]
        outer = {"label": "", "width": _inches(symbols.OUTER)}
        look = _stroke(symbols.node_pen(view)) | {"fillcolor": symbols.node_fill(view)}
        look["style"] = f"filled,{look['style']}"
        if node == TARGET:
            look |= {"shape": "doublecircle", "width": _inches(RADIUS - 4), "color": d.INK}
        elif view.merged_from:
            look |= {"shape": "diamond", "width": outer["width"], "height": outer["width"]}
        yield _statement(_quoted(name), {"pos": f"{_point(at)}!"} | look)
        if view.collector:
            yield _mark(
                f"collector {name}", at, outer | _stroke(symbols.FRAME) | {"shape": "square"}
            )
        if node == frame.selected:
            yield _mark(f"selected {name}", at, outer | _stroke(symbols.RING))
        if caption := diagram.caption(story, node):
            below = at[0], at[1] + diagram.CAPTION_DROP - 3
            font = {"fontsize": diagram.CAPTION_SIZE, "fontcolor": d.MUTED}
            plain = {"label": caption, "shape": "plain", "fixedsize": "false"}
            yield _mark(f"state {name}", below, plain | font)


def _arcs(layout: Layout, frame: Frame) -> Iterator[str]:
    for link in pairwise(frame.path):
        points = " ".join(map(_point, layout.routes[link].points))
        yield _edge(link, {"class": "mark", "pos": points, "dir": "none"} | _stroke(symbols.BAND))
    for link, arc in frame.scene.arcs.items():
        route = layout.routes[link]
        look = _stroke(symbols.arc_pen(arc, link in frame.lit)) | {"pos": _arrow(route.points)}
        if arc.letters:
            above = route.label[0] - 4, route.label[1] - 11
            look |= {"label": diagram.letters(arc), "lp": _point(above)}
        yield _edge(link, look | ({"arrowhead": "odot"} if arc.absorbed else {}))


def _ghosts(layout: Layout, frame: Frame) -> Iterator[str]:
    for node, heir in frame.ghosts.items():
        at = layout.places[node]
        faint = _stroke(symbols.GHOST) | {"fontcolor": symbols.GHOST_NAME}
        yield _mark(notation.name(node), at, faint)
        if heir is not None:
            bow = {"class": "mark", "pos": _arrow(symbols.bow(at, layout.places[heir]))}
            yield _edge((node, heir), bow | _stroke(symbols.GHOST_ARROW))
