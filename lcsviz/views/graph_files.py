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
<key id="ub" for="node" attr.name="ub" attr.type="int"/>
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="expanded" for="node" attr.name="expanded" attr.type="boolean"/>
<key id="merged" for="node" attr.name="merged" attr.type="boolean"/>
<key id="letter" for="edge" attr.name="letter" attr.type="string"/>
<key id="length" for="edge" attr.name="length" attr.type="int"/>
<graph edgedefault="directed">"""


def to_graphml(result: CompileResult) -> str:
    """Nodes have `state` and `label` (positions from 1), `depth` (Z^lp), `ub`, `expanded` and
    `merged`; arcs have `letter` and `length`."""
    diagram = _exportable(result)
    letters = [escape(letter) for letter in _letters(result, diagram)]
    lines = [_GRAPHML_HEAD]
    for node, attributes in _nodes(diagram):
        data = "".join(f'<data key="{key}">{value}</data>' for key, value in attributes.items())
        lines.append(f'<node id="{node}">{data}</node>')
    for source, head, code in _arcs(diagram):
        data = "" if code == NO_LETTER else f'<data key="letter">{letters[code]}</data>'
        data += f'<data key="length">{int(code != NO_LETTER)}</data>'
        lines.append(f'<edge source="{source}" target="{head}">{data}</edge>')
    return "\n".join([*lines, "</graph>", "</graphml>", ""])


def to_dot(result: CompileResult) -> str:
    """Arcs are labelled with their letter, or dashed into t. Nodes have GraphML's attributes.

    DOT draws a node's `label` as its text, so the label that merges go by is `merge_label`.
    """
    diagram = _exportable(result)
    letters = [_dot_text(letter) for letter in _letters(result, diagram)]
    lines = ["digraph diagram {"]
    for node, attributes in _nodes(diagram):
        pairs = [
            f'{"merge_label" if key == "label" else key}="{value}"'
            for key, value in attributes.items()
        ]
        lines.append(f"  {node} [{', '.join(pairs + ['shape=doublecircle'] * (node == 't'))}];")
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


def _nodes(diagram: Diagram) -> Iterator[tuple[int | str, dict[str, int | str]]]:
    """Each node's name and attributes. t has only a depth."""
    numerals = [str(position + 1) for position in range(int(diagram.states.max()) + 1)]
    columns = (diagram.depths, diagram.bounds, diagram.labels(), diagram.expanded, diagram.merged)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    for node, (depth, ub, label, expanded, merged) in enumerate(rows):
        attributes = {
            "state": ",".join([numerals[p] for p in diagram.states[node].tolist()]),
            "depth": depth,
            "ub": ub,
            "label": ",".join([numerals[p] for p in label]),
            "expanded": "true" if expanded else "false",
            "merged": "true" if merged else "false",
        }
        yield node, attributes
    dead_ends = diagram.arcs[diagram.arcs[:, 2] == NO_LETTER, 0]
    if len(dead_ends):
        yield "t", {"depth": int(diagram.depths[dead_ends].max())}


def _arcs(diagram: Diagram) -> Iterator[tuple[int, int | str, int]]:
    for source, head, code in zip(*diagram.arcs.T.tolist(), strict=True):
        yield source, "t" if code == NO_LETTER else head, code


def _letters(result: CompileResult, diagram: Diagram) -> list[str]:
    """As the user wrote them. XML cannot hold most control characters, and no viewer shows them."""
    tokens = (result.token_names.get(letter, letter) for letter in diagram.alphabet)
    return ["".join(c if c.isprintable() else f"U+{ord(c):04X}" for c in token) for token in tokens]


def _dot_text(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
