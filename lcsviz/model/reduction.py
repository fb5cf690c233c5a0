"""Which nodes of a diagram have the same completions: the same words on their paths to t."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    import networkx as nx

Node = TypeVar("Node", bound=Hashable)


def equivalent_nodes(
    backward: Iterable[Node], arcs: Mapping[Node, Mapping[str, Node]], target: Node
) -> list[list[Node]]:
    """The nodes with a path to the target, in classes of equal completions, the last ones first.

    `backward` lists every node after its children; `arcs[u][letter]` is a child of u. No node has
    two arcs with one letter, so two nodes have the same completions exactly when they have the
    same letters, each into the same class (Revuz, 1992).

    >>> equivalent_nodes("bar", {"r": {"A": "a", "B": "b"}, "a": {"": "t"}, "b": {"": "t"}}, "t")
    [['b', 'a'], ['r']]
    """
    class_of: dict[Node, Node] = {target: target}
    classes: dict[frozenset[tuple[str, Node]], list[Node]] = {}
    for node in backward:
        signature = frozenset((a, class_of[v]) for a, v in arcs[node].items() if v in class_of)
        if signature:
            members = classes.setdefault(signature, [])
            members.append(node)
            class_of[node] = members[0]
    return list(classes.values())


def reduced_graph(graph: nx.MultiDiGraph) -> nx.MultiDiGraph:
    """`Diagram.to_networkx()`'s graph with each class made one node, and the same words to t.

    A class keeps the number and attributes of its oldest node, and lists all in `members`. Nodes
    with no path to t spell no word, so they go, but for the root.
    """
    import networkx as nx

    arcs = {u: {d["letter"]: v for _, v, d in graph.out_edges(u, data=True)} for u in graph}
    backward = reversed(list(nx.topological_sort(graph)))
    classes = [sorted(members) for members in equivalent_nodes(backward, arcs, "t")] or [[0]]
    kept = {node: members[0] for members in classes for node in members}
    reduced = nx.MultiDiGraph(**graph.graph)
    for members in sorted(classes):
        depth = max(graph.nodes[node]["depth"] for node in members)
        joined = {"depth": depth, "members": tuple(members)}
        reduced.add_node(members[0], **graph.nodes[members[0]] | joined)
    if "t" in graph:
        kept["t"] = "t"
        reduced.add_node("t", **graph.nodes["t"])
    for source, head, data in graph.out_edges(list(reduced), data=True):
        if head in kept:
            reduced.add_edge(source, kept[head], **data)
    return reduced
