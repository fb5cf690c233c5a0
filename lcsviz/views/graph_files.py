"""A compiled diagram as GraphML or DOT text, with the nodes and attributes of `to_networkx`.

The text is written straight from the arrays: going through networkx takes many times the memory.
"""

from collections.abc import Iterator
from xml.sax.saxutils import escape

from lcsviz.model.diagram import MAX_GRAPH_NODES, NO_LETTER, Diagram
from lcsviz.model.errors import InputError
from lcsviz.model.results import CompileResult

MAX_EXPORT_POSITIONS = 50_000_000
"""Nodes times strings: about 200 MB of text."""
MAX_EXPORT_ARCS = 5_000_000

_GRAPHML_HEAD = """\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="state" for="node" attr.name="state" attr.type="string"/>
<key id="depth" for="node" attr.name="depth" attr.type="int"/>
<key id="letter" for="edge" attr.name="letter" attr.type="string"/>
<key id="length" for="edge" attr.name="length" attr.type="int"/>
<graph edgedefault="directed">"""


def to_graphml(result: CompileResult) -> str:
    """Nodes have `state` (positions from 1) and `depth` (Z^lp); arcs have `letter` and `length`."""
    diagram = _exportable(result)
    letters = [escape(_visible(letter)) for letter in diagram.alphabet]
    lines = [_GRAPHML_HEAD]
    for node, state, depth in _nodes(diagram):
        data = f'<data key="state">{state}</data>' if state else ""
        lines.append(f'<node id="{node}">{data}<data key="depth">{depth}</data></node>')
    for source, head, code in _arcs(diagram):
        data = "" if code == NO_LETTER else f'<data key="letter">{letters[code]}</data>'
        data += f'<data key="length">{int(code != NO_LETTER)}</data>'
        lines.append(f'<edge source="{source}" target="{head}">{data}</edge>')
    return "\n".join([*lines, "</graph>", "</graphml>", ""])


def to_dot(result: CompileResult) -> str:
    """Nodes have `state` and `depth`; arcs are labelled with their letter, or dashed into t."""
    diagram = _exportable(result)
    letters = [_dot_text(_visible(letter)) for letter in diagram.alphabet]
    lines = ["digraph diagram {"]
    for node, state, depth in _nodes(diagram):
        look = f'state="{state}"' if state else "shape=doublecircle"
        lines.append(f"  {node} [{look}, depth={depth}];")
    for source, head, code in _arcs(diagram):
        look = "style=dashed" if code == NO_LETTER else f'label="{letters[code]}"'
        lines.append(f"  {source} -> {head} [{look}, length={int(code != NO_LETTER)}];")
    return "\n".join([*lines, "}", ""])


def _exportable(result: CompileResult) -> Diagram:
    diagram = result.diagram
    if diagram is None:
        raise InputError("This result has no diagram: only its bounds and counts were kept.")
    for what, size, limit in (
        ("nodes", len(diagram.states), MAX_GRAPH_NODES),
        ("arcs", len(diagram.arcs), MAX_EXPORT_ARCS),
        ("positions in its states", diagram.states.size, MAX_EXPORT_POSITIONS),
    ):
        if size > limit:
            raise InputError(f"The diagram has {size:,} {what}; the limit for export is {limit:,}.")
    return diagram


def _nodes(diagram: Diagram) -> Iterator[tuple[int | str, str, int]]:
    """Each node's name, state and depth. t has no state."""
    numerals = [str(position + 1) for position in range(int(diagram.states.max()) + 1)]
    for node, depth in enumerate(diagram.depths.tolist()):
        yield node, ",".join([numerals[p] for p in diagram.states[node].tolist()]), depth
    dead_ends = diagram.arcs[diagram.arcs[:, 2] == NO_LETTER, 0]
    if len(dead_ends):
        yield "t", "", int(diagram.depths[dead_ends].max())


def _arcs(diagram: Diagram) -> Iterator[tuple[int, int | str, int]]:
    for source, head, code in zip(*diagram.arcs.T.tolist(), strict=True):
        yield source, "t" if code == NO_LETTER else head, code


def _visible(letter: str) -> str:
    """XML cannot hold most control characters, and no viewer shows them."""
    return letter if letter.isprintable() else f"U+{ord(letter):04X}"


def _dot_text(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
