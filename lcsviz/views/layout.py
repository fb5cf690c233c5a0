"""One fixed place for every node that ever exists in a story, so that nothing jumps.

Layers run from left to right. Units are pixels at full size, and y grows downward.
"""

import math
import threading
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

import networkx as nx

from lcsviz.model.events import ROOT
from lcsviz.teaching.story import Link, Story

Point = tuple[float, float]
Curve = tuple[Point, ...]
"""A chain of cubic Béziers, rim to rim: the start, then (control, control, end) repeated."""

RADIUS = 20
LAYER_GAP = 128
ROW_GAP = 72
LANE_GAP = 22  # for an arc that passes through a layer
LABEL_GAP = 24
LABEL_SHARES = (0.4, 0.26, 0.58, 0.16, 0.72)  # along an arc's first Bézier, the best first
MAX_DOT_NODES = 700  # waypoints included; Graphviz holds up the whole server while it works

_graphviz = threading.Lock()  # the library keeps global state


class Route(NamedTuple):
    points: Curve
    label: Point


@dataclass(frozen=True)
class Layout:
    places: dict[int, Point]
    routes: dict[Link, Route]


def story_graph(story: Story) -> nx.DiGraph:
    """Every node and arc of any step. A node's `layer` is the longest path to it among them."""
    graph = nx.DiGraph()
    graph.add_node(ROOT)
    graph.add_edges_from(link for step in story.steps for link in step.arcs)
    for layer, members in enumerate(nx.topological_generations(graph)):
        nx.set_node_attributes(graph, dict.fromkeys(members, layer), "layer")
    return graph


def lay_out(story: Story) -> Layout:
    graph = story_graph(story)
    layer = nx.get_node_attributes(graph, "layer")
    # An arc gets a waypoint in each layer it skips. Arcs into one node share their waypoints.
    layered = graph.copy()
    layered.clear_edges()
    chains: dict[Link, list[Hashable]] = {}
    for source, head in graph.edges:
        waypoints = [(head, skipped) for skipped in range(layer[source] + 1, layer[head])]
        layered.add_nodes_from((point, {"layer": point[1]}) for point in waypoints)
        chains[source, head] = [source, *waypoints, head]
        nx.add_path(layered, chains[source, head])
    heights = _by_graphviz(layered) or _by_barycentres(layered)
    at = {
        node: (float(depth * LAYER_GAP), float(round(heights[node] - heights[ROOT])))
        for node, depth in layered.nodes(data="layer")
    }
    return Layout(
        places={node: at[node] for node in graph},
        routes=_with_labels(
            {link: _curve([at[node] for node in chain]) for link, chain in chains.items()}
        ),
    )


def _room(node: Hashable) -> int:
    return ROW_GAP if isinstance(node, int) else LANE_GAP


def _by_graphviz(graph: nx.DiGraph) -> dict[Hashable, float] | None:
    """About half the crossings of barycentres. None for a large graph or without pygraphviz."""
    if len(graph) > MAX_DOT_NODES:
        return None
    try:
        import pygraphviz
    except ImportError:
        return None
    names = {node: str(index) for index, node in enumerate(graph)}
    with _graphviz:
        dot = pygraphviz.AGraph(directed=True, rankdir="LR", nodesep=0.02, splines="none")
        dot.graph_attr.update(nslimit=4, mclimit=1)
        dot.node_attr.update(shape="box", label="", fixedsize="true", width=0.5)
        for node, name in names.items():
            dot.add_node(name, height=_room(node) / 72)
        dot.add_edges_from((names[source], names[head]) for source, head in graph.edges)
        dot.layout(prog="dot")
        heights = {
            node: -float(dot.get_node(name).attr["pos"].split(",")[1])
            for node, name in names.items()
        }
        dot.close()
    return heights


def _by_barycentres(graph: nx.DiGraph) -> dict[Hashable, float]:
    """Order each layer by the mean height of its neighbours, sweeping right, left and right."""
    layers: dict[int, list[Hashable]] = defaultdict(list)
    for node, depth in sorted(graph.nodes(data="layer"), key=lambda item: item[1]):
        layers[depth].append(node)
    heights: dict[Hashable, float] = {}
    for neighbours, order in ((graph.pred, 1), (graph.succ, -1), (graph.pred, 1)):
        for members in list(layers.values())[::order]:
            wanted = {
                node: fmean(
                    [heights[other] for other in neighbours[node]] or [heights.get(node, 0)]
                )
                for node in members
            }
            members.sort(key=wanted.__getitem__)
            top = fmean(wanted.values()) - sum(map(_room, members)) / 2
            for node in members:
                heights[node] = top + _room(node) / 2
                top += _room(node)
    return heights


def _toward(start: Point, end: Point, distance: float) -> Point:
    share = distance / math.dist(start, end)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _curve(centres: list[Point]) -> Curve:
    """Straight between neighbouring layers; level while passing through a layer."""
    last = len(centres) - 1
    stops = [
        _toward(centres[0], centres[1], RADIUS + 1),
        *centres[1:-1],
        _toward(centres[-1], centres[-2], RADIUS + 7),
    ]
    points = [stops[0]]
    for index, (a, b) in enumerate(pairwise(stops)):
        third, level = math.dist(a, b) / 3, (b[0] - a[0]) / 2
        leave = _toward(a, b, third) if index == 0 else (a[0] + level, a[1])
        arrive = _toward(b, a, third) if index + 1 == last else (b[0] - level, b[1])
        points += [leave, arrive, b]
    return tuple((round(x), round(y)) for x, y in points)


def _along(curve: Curve, t: float) -> Point:
    weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3)
    x, y = (sum(w * p[axis] for w, p in zip(weights, curve, strict=False)) for axis in (0, 1))
    return round(x), round(y)


def _with_labels(curves: dict[Link, Curve]) -> dict[Link, Route]:
    """Place each arc's letters, sliding them along it where arcs cross."""
    taken: dict[int, list[Point]] = defaultdict(list)  # by band of height

    def room(point: Point) -> float:
        band = int(point[1] // LABEL_GAP)
        near = (other for each in (band - 1, band, band + 1) for other in taken[each])
        return min([LABEL_GAP, *(math.dist(point, other) for other in near)])

    routes = {}
    for link, curve in curves.items():
        label = _along(curve, LABEL_SHARES[0])
        if room(label) < LABEL_GAP:
            label = max((_along(curve, share) for share in LABEL_SHARES), key=room)
        taken[int(label[1] // LABEL_GAP)].append(label)
        routes[link] = Route(curve, label)
    return routes
