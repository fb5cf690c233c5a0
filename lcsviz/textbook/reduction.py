"""The exact diagram, and then its reduction from t backward."""

from dataclasses import replace
from graphlib import TopologicalSorter

from lcsviz.model import events as ev
from lcsviz.model.events import TARGET, Event
from lcsviz.model.reduction import equivalent_nodes
from lcsviz.model.settings import Settings
from lcsviz.textbook.astar import AStarCompiler
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.builder import Events, Node


def exact_settings(settings: Settings) -> Settings:
    """The complete exact diagram, which is the one that is reduced."""
    return replace(settings, method="astar", phi=None, complete=True)


class ReducingCompiler(AStarCompiler):
    def __init__(self, bounds: Bounds, settings: Settings) -> None:
        super().__init__(bounds, exact_settings(settings))

    def run(self) -> Events:
        for event in super().run():
            if isinstance(event, ev.Finish):
                yield from self.reduce()
            yield event

    def reduce(self) -> Events:
        """Nodes nearest to t come first, so those that join visibly share all their arcs' heads."""
        arcs = {
            u.id: {a: v.id for a, v in u.children.items()} or {"": TARGET}
            for u in self.nodes.values()
        }
        backward = list(TopologicalSorter({u: arcs[u].values() for u in arcs}).static_order())
        backward.remove(TARGET)
        words, height = {TARGET: 1}, {TARGET: 0}
        for u in backward:
            words[u] = sum(words[v] for v in arcs[u].values())
            height[u] = 1 + max(height[v] for v in arcs[u].values())
        yield ev.Reduce(words[self.root.id])
        classes = map(sorted, equivalent_nodes(backward, arcs, TARGET))
        for members in sorted(classes, key=lambda members: (height[members[0]], members)):
            if len(members) > 1:
                yield self.join([self.nodes[u] for u in members])

    def join(self, members: list[Node]) -> Event:
        """The oldest node takes the others' incoming arcs. It has their outgoing ones already."""
        kept, *others = members
        for node in others:
            for child in node.children.values():
                child.parents = [arc for arc in child.parents if arc[0] is not node]
            self.remove(node, heir=kept)
        kept.z = max(node.z for node in members)
        return ev.Join(tuple(node.id for node in members), kept.id)
