"""Layer-by-layer compilation: relaxed (TDC, section 5) and restricted (beam search, section 2)."""

from collections import deque

from lcsviz.model import events as ev
from lcsviz.model.events import Event, State
from lcsviz.model.settings import Settings
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.builder import Builder, Events, Node
from lcsviz.textbook.states import merger


class TopDownCompiler(Builder):
    """TDC: the worst nodes of a layer wider than β are merged into one."""

    def __init__(self, bounds: Bounds, settings: Settings) -> None:
        super().__init__(bounds, settings)
        self.layer = deque([self.root])  # its nodes that are still to be expanded
        self.by_state = {}  # the next layer: one node for each state
        self.tightest = self.bound

    def iterate(self) -> Events:
        if not self.layer:
            self.done = self.completed = True
            self.finish()
            return
        yield from self.branch(self.layer.popleft(), self.follow)
        if not self.layer:
            yield from self.settle(list(self.by_state.values()))

    def settle(self, layer: list[Node]) -> Events:
        """Bring the next layer down to β nodes, and move on to it."""
        beta = self.settings.beta
        self.tighten(layer)
        if beta is not None and len(layer) > beta:
            layer.sort(key=lambda node: -node.f)
            yield self.narrow(layer, beta)
        self.layer, self.by_state = deque(layer), {}
        if layer:
            for node in layer:  # keep `nodes` in the layers' own order
                self.nodes[node.id] = self.nodes.pop(node.id)
            yield ev.Layer(layer[0].z, tuple(node.id for node in layer))

    def follow(self, parent: Node, letter: str, state: State) -> Event:
        known = state in self.by_state
        child = self.by_state[state] if known else self.add_node(state)
        child.z = parent.z + 1
        self.add_arc(parent, letter, child)
        if known:
            return ev.Reach(parent.id, letter, child.id)
        return ev.Create(parent.id, letter, child.id, state, child.ub)

    def tighten(self, layer: list[Node]) -> None:
        """Lower the running bound: a best path has ended or crosses this layer."""
        self.bound = min(self.bound, max([self.z_target, *(node.f for node in layer)]))

    def narrow(self, layer: list[Node], beta: int) -> Event:
        members = layer[beta - 1 :]
        del layer[beta - 1 :]
        self.merges += len(members) - 1
        state = merger(node.state for node in members)
        merged = self.by_state.get(state) or self.add_node(state)
        merged.z, merged.merged_at = members[0].z, self.expansions
        for member in members:
            if member is not merged:
                self.remove(member, heir=merged)
        if merged not in layer:
            layer.append(merged)
        return ev.Merge(tuple(node.id for node in members), merged.id, state, merged.ub)

    def finish(self) -> None:
        """The paper's TDC bound is the longest path, even where the running bound is smaller."""
        self.tightest = self.bound
        self.bound = self.target_length = self.z_target

    @property
    def running_bound(self) -> int:
        return min(self.bound, self.tightest)


class BeamSearch(TopDownCompiler):
    """The worst nodes are dropped, so every path is real and `target_length` is a lower bound."""

    def tighten(self, layer: list[Node]) -> None:
        """A restricted diagram says nothing about the paths it dropped."""

    def narrow(self, layer: list[Node], beta: int) -> Event:
        members = layer[beta:]
        del layer[beta:]
        for member in members:
            self.remove(member)
        return ev.Prune(tuple(node.id for node in members))

    def finish(self) -> None:
        self.target_length = self.z_target
