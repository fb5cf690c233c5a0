"""A story's diagram as it changes, with the look-ups that a scene needs at each step."""

from collections import defaultdict

from lcsviz.teaching.steps.story import Arc, ArcView, NodeView, Step, Story


class Diagram:
    def __init__(self, story: Story) -> None:
        self.story = story
        self._rewind()

    def _rewind(self) -> None:
        self.index = -1
        self.nodes: dict[int, NodeView] = {}
        self.arcs: dict[Arc, ArcView] = {}
        self.sources: dict[int, list[int]] = defaultdict(list)
        self.heads: dict[int, list[int]] = defaultdict(list)
        self.parents: dict[int, int] = {}
        """Each node's deepest source, which comes before it on a longest path."""
        self.new_parents: dict[int, int] = {}
        """Those that the latest step changed."""

    def seek(self, index: int) -> "Diagram":
        if index < self.index:
            self._rewind()
        while self.index < index:
            self.index += 1
            self._apply(self.story.steps[self.index])
        return self

    def _apply(self, step: Step) -> None:
        for (source, head), arc in step.arcs.items():
            if arc is None:
                del self.arcs[source, head]
                self.sources[head].remove(source)
                self.heads[source].remove(head)
                continue
            if (source, head) not in self.arcs:
                self.sources[head].append(source)
                self.heads[source].append(head)
            self.arcs[source, head] = arc
        for node, view in step.nodes.items():
            if view is None:
                del self.nodes[node]
            else:
                self.nodes[node] = view
        self.new_parents = {}
        for head in (*(v for _, v in step.arcs), *(v for u in step.nodes for v in self.heads[u])):
            parent = max(self.sources[head], key=lambda u: self.nodes[u].z, default=None)
            if parent is not None and parent != self.parents.get(head):
                self.parents[head] = self.new_parents[head] = parent
