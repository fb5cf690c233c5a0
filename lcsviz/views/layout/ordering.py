"""One order of each layer for a whole run, under which few arcs cross.

Sugiyama's barycentre sweeps, and then sifting (Matuszewski, Schönfeld and Molitor, 1999). A
crossing counts once for each step at which both arcs exist.
"""

from collections import defaultdict
from itertools import combinations, pairwise

import networkx as nx

from lcsviz.views.layout.history import History, Slot, lanes


def slot_graph(history: History) -> nx.Graph:
    """Each edge joins adjacent layers, and has the steps at which it is drawn as a set of bits."""
    graph = nx.Graph()
    graph.add_nodes_from(history.stands)
    for span, steps in history.spans.items():
        bits = (1 << steps.stop) - (1 << steps.start)
        for a, b in pairwise([span[0], *lanes(span), span[1]]):
            if a[1] != b[1]:
                graph.add_edge(a, b, steps=bits | graph.get_edge_data(a, b, {}).get("steps", 0))
    return graph


def ranks(graph: nx.Graph) -> dict[Slot, int]:
    """Each slot's place in its layer, from the top."""
    by_layer: dict[int, list[Slot]] = defaultdict(list)
    for slot in graph:
        by_layer[slot[1]].append(slot)
    layers = [by_layer[z] for z in sorted(by_layer)]
    rank = {slot: place for layer in layers for place, slot in enumerate(layer)}
    edges = {slot: [(other, at["steps"]) for other, at in graph[slot].items()] for slot in graph}

    def barycentre(slot: Slot, side: int) -> float:
        beside = [
            (rank[o], steps.bit_count()) for o, steps in edges[slot] if o[1] - slot[1] == side
        ]
        weight = sum(weight for _, weight in beside)
        return sum(place * weight for place, weight in beside) / weight if weight else rank[slot]

    def crossings_saved(upper: Slot, lower: Slot) -> int:
        """By swapping the two."""
        return sum(
            (then & steps).bit_count() * ((rank[a] > rank[b]) - (rank[a] < rank[b]))
            for a, then in edges[upper]
            for b, steps in edges[lower]
            if a[1] == b[1]
        )

    for side in (-1, 1, -1):
        for layer in layers[::-side]:
            layer.sort(key=lambda slot: barycentre(slot, side))
            rank.update({slot: place for place, slot in enumerate(layer)})
    for layer in layers[::-1] + layers:  # on random runs, more sweeps save no crossing
        saved = {(a, b): crossings_saved(a, b) for a, b in combinations(layer, 2)}
        _sift(layer, saved | {(b, a): -gain for (a, b), gain in saved.items()})
        rank.update({slot: place for place, slot in enumerate(layer)})
    return rank


def _sift(layer: list[Slot], saved: dict[tuple[Slot, Slot], int]) -> None:
    """Move each slot in turn to its best place, and of equally good ones to the nearest."""
    for slot in list(layer):
        start = layer.index(slot)
        del layer[start]
        gains = [0]
        for other in layer:
            gains.append(gains[-1] + saved[slot, other])
        layer.insert(max(range(len(gains)), key=lambda i: (gains[i], -abs(i - start))), slot)
