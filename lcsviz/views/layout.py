"""Where each node and arc of a story stands at each step.

Layers run from left to right. A node stands in the layer of its Z^lp at that step, and t one past
the deepest layer so far. Each layer that a node visits keeps a spot for it, so nothing moves but
a node whose Z^lp rises. Units are pixels at full size, and y grows downward.
"""

import threading
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count, pairwise
from statistics import median_low
from typing import NamedTuple

import networkx as nx

from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.story import Arc, Story
from lcsviz.views import curves
from lcsviz.views.curves import Curve, Point
from lcsviz.views.style import FADE_ABOVE, RADIUS

__all__ = ["LAYER_GAP", "RADIUS", "Curve", "Layout", "Placement", "Point", "Route", "lay_out"]

Spot = tuple[int, int]
"""(node, layer)."""
Way = tuple[Spot, Spot]
"""An arc, while its source and its head stand at these spots."""

LAYER_GAP = 132
ROW_GAP = 76
LANE_GAP = 20  # for an arc that passes through a layer
GUTTER = -31  # from a row's centre to the lane above it, between the nodes and the captions
MAX_DOT_NODES = 60  # beyond, the room kept for all that ever exists drives neighbours far apart
CLUTTER = (-30 + 34j, -15 + 34j, 15 + 34j, 30 + 34j, 30 - 17j, 44 - 17j)  # a caption and a tag

_graphviz = threading.Lock()  # the library keeps global state


class Route(NamedTuple):
    points: Curve
    label: Point


@dataclass(frozen=True)
class Placement:
    """One step's picture. A node or an arc that is gone keeps its last place."""

    places: dict[int, Point]
    routes: dict[Arc, Route]


@dataclass(frozen=True)
class Layout:
    spots: dict[Spot, Point]
    ways: dict[Way, Route]
    moves: tuple[dict[int, int], ...]
    """For each step, the layer of each node that appears or slides."""
    reroutes: tuple[tuple[Way, ...], ...]
    """For each step, the arcs that appear or are stretched."""

    def at(self, index: int) -> Placement:
        moves, reroutes = self.moves[: index + 1], self.reroutes[: index + 1]
        return Placement(
            {spot[0]: self.spots[spot] for moved in moves for spot in moved.items()},
            {(way[0][0], way[1][0]): self.ways[way] for ways in reroutes for way in ways},
        )


@dataclass
class _History:
    """The spots and ways that a story uses, in order of their first use."""

    moves: list[dict[int, int]] = field(default_factory=list)
    reroutes: list[tuple[Way, ...]] = field(default_factory=list)
    spots: dict[Spot, range] = field(default_factory=dict)
    ways: dict[Way, range] = field(default_factory=dict)
    """With the steps at which each is in use."""
    neighbours: dict[Spot, list[Spot]] = field(default_factory=dict)
    """What a spot should lie near: the node's former spot, its partner in a merge, or parents."""
    calm: int = 0
    """How many steps pass before the picture first fades."""


def lay_out(story: Story) -> Layout:
    history = _follow(story)
    if heights := _by_graphviz(history):
        lanes = {way: [heights[lane] for lane in _lanes(way)] for way in history.ways}
    else:
        heights = _by_rows(history)
        lanes = {way: [heights[way[1]] + GUTTER] * len(_lanes(way)) for way in history.ways}
    spots = {spot: (float(spot[1] * LAYER_GAP), heights[spot]) for spot in history.spots}
    shapes = {
        way: curves.curve(
            spots[way[0]],
            [(lane[1] * LAYER_GAP, y) for lane, y in zip(_lanes(way), ys, strict=True)],
            spots[way[1]],
        )
        for way, ys in lanes.items()
    }
    routes = _with_labels(shapes, spots, history)
    return Layout(spots, routes, tuple(history.moves), tuple(history.reroutes))


def _follow(story: Story) -> _History:
    history, end = _History(), len(story.steps)
    round_ends = {step.round: index + 1 for index, step in enumerate(story.steps)}
    heirs = {u: s.node for s in story.steps if s.table and s.node is not None for u in s.gone}
    layer: dict[int, int] = {}
    current: dict[Arc, Way] = {}
    links: dict[int, set[Arc]] = defaultdict(set)
    deepest = shown = 0
    for index, step in enumerate(story.steps):
        wanted = {u: view.z for u, view in step.nodes.items() if view and u != TARGET}
        deepest = max([deepest, *wanted.values()])
        if TARGET in layer or step.nodes.get(TARGET):
            wanted[TARGET] = deepest + 1
        order = sorted(wanted, key=lambda u: (wanted[u], heirs.get(u, u), u in heirs))
        moved = {u: wanted[u] for u in order if layer.get(u) != wanted[u]}
        left = {u: (u, layer[u]) for u in (*moved, *step.gone) if u in layer}
        for spot in left.values():  # a ghost may be shown until its round ends
            history.spots[spot] = range(history.spots[spot].start, round_ends[step.round])
        shown += sum(u not in layer for u in moved) - len(step.gone)
        history.calm += history.calm == index and shown <= FADE_ABOVE
        layer |= moved
        for link, arc in step.arcs.items():
            for node in link:
                (links[node].add if arc else links[node].discard)(link)
        for node, z in moved.items():
            near = [left[u] for u in step.gone if u in left and layer[u] == z]
            if layer.get(heir := heirs.get(node, node)) == z and heir != node:
                near = [(heir, z)]  # it will be merged into that node
            parents = [(u, layer[u]) for u, head in sorted(links[node]) if head == node]
            history.spots[node, z] = range(index, end)
            history.neighbours[node, z] = [left[node]] if node in left else near or parents
        rerouted = []
        for link in dict.fromkeys([*step.arcs, *(x for u in moved for x in sorted(links[u]))]):
            source, head = link
            way = (source, layer[source]), (head, layer[head])
            if link in links[head] and current.get(link) == way:
                continue
            if former := current.pop(link, None):
                history.ways[former] = range(history.ways[former].start, index)
            if link in links[head]:
                current[link], history.ways[way] = way, range(index, end)
                rerouted.append(way)
        history.moves.append(moved)
        history.reroutes.append(tuple(rerouted))
    return history


def _lanes(way: Way) -> list[Spot]:
    """Where an arc passes each layer that it skips. Arcs into one node share their lanes, and a
    node that slides leaves its spot to its own arcs."""
    (_, start), (head, end) = way
    side = 1 if end >= start else -1
    return [(head, skipped) for skipped in range(start + side, end, side)]


def _by_graphviz(history: _History) -> dict[Spot, float] | None:
    """Few crossings. None for a large graph or one in pieces, and without pygraphviz."""
    if len({node for node, _ in history.spots}) > MAX_DOT_NODES:
        return None
    try:
        import pygraphviz
    except ImportError:
        return None
    graph = nx.DiGraph()
    graph.add_nodes_from(history.spots)
    for way in history.ways:
        for a, b in pairwise([way[0], *_lanes(way), way[1]]):
            if a[1] != b[1]:
                graph.add_edge(*sorted((a, b), key=lambda spot: spot[1]))
    # In one piece, with each edge one layer long, dot's ranks are exactly the layers.
    if not nx.is_weakly_connected(graph):
        return None
    names = {spot: str(index) for index, spot in enumerate(graph)}
    with _graphviz:
        dot = pygraphviz.AGraph(directed=True, rankdir="LR", nodesep=0.02, splines="none")
        dot.graph_attr.update(nslimit=4, mclimit=1)
        dot.node_attr.update(shape="box", label="", fixedsize="true", width=0.5)
        for spot, name in names.items():
            dot.add_node(name, height=(ROW_GAP if spot in history.spots else LANE_GAP) / 72)
        for a, b in graph.edges:  # a slide or a lane should be level
            dot.add_edge(names[a], names[b], weight=4 if a[0] == b[0] else 1)
        dot.layout(prog="dot")
        ups = {s: float(dot.get_node(name).attr["pos"].split(",")[1]) for s, name in names.items()}
        dot.close()
    first = ups[next(iter(history.spots))]
    return {spot: float(round(first - up)) for spot, up in ups.items()}


def _by_rows(history: _History) -> dict[Spot, float]:
    """Each node in turn takes the free row nearest to its neighbours. Rows are used again."""
    rows: dict[Spot, int] = {}
    free_from: dict[tuple[int, int], int] = defaultdict(int)  # by layer and row
    previous: tuple[list[Spot], int] = [], 0
    for spot, steps in history.spots.items():
        near = history.neighbours[spot]
        wanted = median_low([rows[other] for other in near if other in rows] or [0])
        if near == previous[0] and abs(previous[1] - wanted) > 2:
            wanted = previous[1]  # siblings that find no room by their parent stay together
        nearest = (wanted + side * away for away in count() for side in (1, -1))
        rows[spot] = row = next(r for r in nearest if free_from[spot[1], r] <= steps.start)
        free_from[spot[1], row] = steps.stop
        previous = near, row
    return {spot: float(row * ROW_GAP) for spot, row in rows.items()}


def _with_labels(
    shapes: dict[Way, Curve], spots: dict[Spot, Point], history: _History
) -> dict[Way, Route]:
    """Put each arc's letters where no other arc passes. A faded picture has letters on few arcs,
    so the middle will do for an arc that comes later."""
    labels = {way: curves.middle(shape) for way, shape in shapes.items()}
    early = {way: steps for way, steps in history.ways.items() if steps.start < history.calm}
    lines = {way: curves.along(shapes[way], [i / 24 for i in range(25)]) for way in early}
    ends = dict.fromkeys(spot for way in early for spot in way)
    clutter = [complex(*spots[spot]) + offset for spot in ends for offset in CLUTTER]
    settled: set[Way] = set()
    for way, steps in early.items():
        others = [
            other
            for other, then in early.items()
            if other != way and then.start < steps.stop and steps.start < then.stop
        ]
        labels[way] = curves.clearest(
            shapes[way],
            [*clutter, *(z for other in others for z in lines[other])],
            [labels[other] for other in others if other in settled],
        )
        settled.add(way)
    return {way: Route(shape, labels[way]) for way, shape in shapes.items()}
