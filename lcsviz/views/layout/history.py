"""What needs a place at each step of a story: its nodes, and the lanes of its long arcs."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.story import Arc, Story

Slot = tuple[int, int]
"""(node, layer): where the node stands, or else where the arcs into it pass that layer."""
Span = tuple[Slot, Slot]
"""An arc, while its source and its head stand in these slots."""


class Change(NamedTuple):
    """What one step does. A node or an arc that leaves has None."""

    layers: dict[int, int | None]
    spans: dict[Arc, Span | None]


@dataclass
class History:
    changes: list[Change] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    """How many nodes exist at each step."""
    stands: dict[Slot, range] = field(default_factory=dict)
    spans: dict[Span, range] = field(default_factory=dict)
    """Both in order of first use, with the steps at which each is in use."""
    near: dict[Slot, list[Slot]] = field(default_factory=dict)
    """What a node should lie near: its former slot, its partner in a merge, or its parents."""


def lanes(span: Span) -> list[Slot]:
    """Where an arc passes each layer that it skips. Arcs into one node share their lanes, and a
    node that slides leaves its slot to its own arcs."""
    (_, start), (head, end) = span
    side = 1 if end >= start else -1
    return [(head, skipped) for skipped in range(start + side, end, side)]


def follow(story: Story) -> History:
    """An arc that is taken away stays for that step, and a node until its round ends, since the
    picture may still show them."""
    history, end = History(), len(story.steps)
    heirs = {u: s.node for s in story.steps if s.table and s.node is not None for u in s.gone}
    layer: dict[int, int] = {}
    current: dict[Arc, Span] = {}
    touching: dict[int, set[Arc]] = defaultdict(set)
    ghosts: list[int] = []
    dropped: list[Arc] = []
    deepest = 0
    for index, step in enumerate(story.steps):
        change = Change({}, {})
        for arc in dropped:
            touching[arc[0]].discard(arc)
            touching[arc[1]].discard(arc)
            change.spans[arc] = None
        if index and step.round != story.steps[index - 1].round:
            change.layers.update(dict.fromkeys(ghosts))
            ghosts.clear()
        ghosts += step.gone
        dropped = [arc for arc, view in step.arcs.items() if view is None]

        wanted = {u: view.z for u, view in step.nodes.items() if view and u != TARGET}
        deepest = max([deepest, *wanted.values()])
        if TARGET in layer or step.nodes.get(TARGET):
            wanted[TARGET] = deepest + 1
        order = sorted(wanted, key=lambda u: (wanted[u], heirs.get(u, u), u in heirs))
        moved = {u: wanted[u] for u in order if layer.get(u) != wanted[u]}
        left = {u: (u, layer.pop(u)) for u in (*change.layers, *moved) if u in layer}
        for slot in left.values():
            history.stands[slot] = range(history.stands[slot].start, index)
        layer |= moved
        change.layers.update(moved)

        for arc in step.arcs:
            touching[arc[0]].add(arc)
            touching[arc[1]].add(arc)
        for node, z in moved.items():
            near = [(u, z) for u in step.gone if layer[u] == z]
            if layer.get(heir := heirs.get(node, node)) == z and heir != node:
                near = [(heir, z)]  # it will be merged into that node
            parents = [(u, layer[u]) for u, head in sorted(touching[node]) if head == node]
            history.stands[node, z] = range(index, end)
            history.near[node, z] = [left[node]] if node in left else near or parents
        for source, head in (*step.arcs, *(arc for u in moved for arc in sorted(touching[u]))):
            change.spans[source, head] = (source, layer[source]), (head, layer[head])
        for arc, span in change.spans.items():
            if former := current.pop(arc, None):
                history.spans[former] = range(history.spans[former].start, index)
            if span:
                current[arc] = span
                history.spans[span] = range(history.spans.get(span, range(index, end)).start, end)
        history.changes.append(change)
        history.sizes.append(len(layer) - len(ghosts))
    return history
