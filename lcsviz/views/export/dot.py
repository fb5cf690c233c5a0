"""A still for Graphviz. Its nodes and arcs stay a graph; what only decorates has class "mark"."""

from collections.abc import Callable, Iterator

from lcsviz.teaching.steps.bnb_story import name
from lcsviz.views.curves import Point
from lcsviz.views.export import diagram, fonts, search_tree, symbols
from lcsviz.views.export.drawing import Box, Circle, Mark, Pen, Polygon, Rect, Text
from lcsviz.views.export.picture import Picture, toward
from lcsviz.views.export.typeset import Type
from lcsviz.views.scenes.search import SearchScenes
from lcsviz.views.style import LIGHT, TITLES

Attributes = dict[str, object]
FONT = {"fontname": "Helvetica", "fontsize": 15, "fontcolor": LIGHT.ink}


def write(picture: Picture | None, title: str, aside: Callable[[Point], list[str]]) -> str:
    """`aside` gives more statements, for what stands to the right of a corner."""
    # nop2 is the engine of `neato -n2`, which keeps the places of nodes, arcs and labels.
    graph = {"layout": "nop2", "outputorder": "edgesfirst", "pad": 0.2}
    label = {"label": title, "labelloc": "t"}
    statements = [
        _statement("graph", graph | label | FONT),
        _statement("node", {"fixedsize": "true", "pin": "true"} | FONT),
        _statement("edge", FONT),
    ]
    extent = diagram.extent(picture) if picture else Rect(0, 0, 0, 0)
    if picture:
        statements += [*_nodes(picture, extent.top), *_arcs(picture, extent)]
    statements += aside((extent.right + 100, extent.top))
    return "digraph diagram {\n" + "".join(f"  {each};\n" for each in statements) + "}\n"


def _quoted(value: object) -> str:
    """Graphviz reads escapes and HTML's entities even in a plain label."""
    text = fonts.portable(str(value)).replace("&", "&amp;")
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _statement(subject: str, attributes: Attributes) -> str:
    return f"{subject} [{', '.join(f'{k}={_quoted(v)}' for k, v in attributes.items())}]"


def _point(point: Point) -> str:
    return f"{round(point[0], 1):.10g},{round(0 - point[1], 1):.10g}"


def _paint(pen: Pen | None, fill: str | None = None) -> Attributes:
    pen = pen or Pen(fill or LIGHT.paper, 0)
    line = "solid" if not pen.dash else "dotted" if pen.dash[0] < 4 else "dashed"
    alpha = f"{round(255 * pen.opacity):02X}" * (pen.opacity < 1)
    paint: Attributes = {"color": pen.colour + alpha, "penwidth": pen.width, "style": line}
    return paint | ({"style": f"filled,{line}", "fillcolor": fill} if fill else {})


def _shape(mark: Mark) -> Attributes:
    """A mark as the attributes of a node."""
    words: Attributes = {"label": ""}
    match mark:
        case Circle(centre, radius, fill, pen):
            shape, rect = "circle", Rect.centred(centre, 2 * radius, 2 * radius)
        case Polygon(points, fill, pen):
            shape, rect = "diamond", Rect.around(points)
        case Box(rect, fill, pen, rounding):
            shape = "ellipse" if 2 * rounding == rect.height else "box"
        case _:
            assert isinstance(mark, Text)
            shape, rect, fill, pen = "box", symbols.cover(mark), mark.fill, mark.rim
            words = {
                "label": mark.text,
                "fontsize": mark.size,
                "fontcolor": mark.colour,
                "margin": 0,
            }
    size = {"width": round(rect.width / 72, 3), "height": round(rect.height / 72, 3)}
    return {"pos": f"{_point(rect.centre)}!", "shape": shape} | size | words | _paint(pen, fill)


def _nodes(picture: Picture, top: float) -> Iterator[str]:
    for layer, x in {n.layer: n.at[0] for n in picture.nodes.values() if n.name != "t"}.items():
        title = Text((x, top - 8), f"{TITLES['layer']} {layer}", 14, LIGHT.muted, anchor="middle")
        yield _statement(_quoted(title.text), {"class": "mark"} | _shape(title))
    for look in picture.nodes.values():
        behind, [text, *_] = symbols.behind(look), symbols.name(look)
        size = min(text.size, (60 + 3 * look.widening) / len(look.name))
        own = {"label": look.name, "fontsize": round(size, 1), "fontcolor": text.colour}
        own |= {"class": "mark"} if "ghost" in look.kinds else {}
        own |= {"shape": "doublecircle", "width": 0.42, "height": 0.42} if look.name == "t" else {}
        for index, mark in enumerate([*behind, symbols.body(look)[0], *symbols.notes(look)]):
            if index == len(behind):
                yield _statement(_quoted(look.name), _shape(mark) | own)
            else:
                yield _statement(
                    _quoted(f"{look.name} mark {index}"), {"class": "mark"} | _shape(mark)
                )


def _arcs(picture: Picture, extent: Rect) -> Iterator[str]:
    letters = diagram.letters(picture, extent.grown(50, 50))
    for link, look in picture.arcs.items():
        edge, points = " -> ".join(_quoted(picture.nodes[u].name) for u in link), look.points
        for kind, pen in (("best", symbols.BAND), ("lit", symbols.GLOW)):
            if kind in look.kinds:
                under = {"class": "mark", "pos": " ".join(map(_point, points)), "dir": "none"}
                yield _statement(edge, under | _paint(pen))
        shaft = " ".join(map(_point, [*points[:-1], toward(points[-1], points[-2], 10)]))
        own = {"pos": f"e,{_point(points[-1])} {shaft}"} | _paint(symbols.arc_pen(look.kinds))
        if link in letters:
            x, y = letters[link].at
            own |= {"label": look.text, "lp": _point((x - 4, y - 16))}
        own |= {"arrowhead": "odot"} if "absorbed" in look.kinds else {}
        yield _statement(
            edge, own | ({"class": "mark"} if look.kinds & {"pointer", "former"} else {})
        )


def tree(scenes: SearchScenes, index: int, corner: Point) -> Iterator[str]:
    story, views = scenes.story, scenes.story.tree(index)
    for node, (level, row) in scenes.places(index).items():
        (bound, status), subproblem = views[node], scenes.subproblems[node]
        fill, pen = search_tree.LOOKS[status]
        fill = LIGHT.lit if node == story.steps[index].subproblem else fill
        box = Box(Rect(corner[0] + 230 * level, corner[1] + 32 * row, 180, 24), fill, pen)
        word = Type(12).cut(story.recording.spell(subproblem.word), 90)
        own = {"class": status, "label": f"{name(node)}  {word}  ≤ {bound}", "fontsize": 12}
        yield _statement(_quoted(name(node)), _shape(box) | own)
        if subproblem.parent is not None:
            edge = f"{_quoted(name(subproblem.parent))} -> {_quoted(name(node))}"
            yield _statement(edge, {"tailport": "e", "headport": "w"} | _paint(Pen(LIGHT.arc)))
