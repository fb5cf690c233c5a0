"""Layer-by-layer compilation: relaxed (TDC, section 5) and restricted (beam search, section 2)."""

from lcsviz.model import events as ev
from lcsviz.model.events import Event, State
from lcsviz.textbook.builder import Builder, Events, Node
from lcsviz.textbook.states import merger


class TopDownCompiler(Builder):
    """TDC: the worst nodes of a layer wider than β are merged into one."""

    def run(self) -> Events:
        yield ev.Start(self.root.state, self.root.ub)
        layer = [self.root]
        while layer:
            self.by_state = {}  # one node for each state within a layer
            for node in layer:
                yield from self.branch(node, self.follow)
            layer = list(self.by_state.values())
            beta = self.settings.beta
            self.tighten(layer)
            if beta is not None and len(layer) > beta:
                layer.sort(key=lambda node: -node.f)
                yield self.narrow(layer, beta)
            if layer:
                for node in layer:  # keep `nodes` in the layers' own order
                    self.nodes[node.id] = self.nodes.pop(node.id)
                yield ev.Layer(layer[0].z, tuple(node.id for node in layer))
        self.finish()
        yield ev.Finish(self.z_target)

    def follow(self, parent: Node, letter: str, state: State) -> Event:
        known = state in self.by_state
        child = self.by_state[state] if known else self.add_node(state)
        child.z = parent.z + 1
        self.add_arc(parent, letter, child)
        if known:
            return ev.Reach(parent.id, letter, child.id)
        return ev.Create(parent.id, letter, child.id, state, child.ub)

    def tighten(self, layer: list[Node]) -> None:
        """Keep a bound for a run that is stopped: a best path has ended or crosses this layer."""
        self.bound = min(self.bound, max([self.z_target, *(node.f for node in layer)]))

    def narrow(self, layer: list[Node], beta: int) -> Event:
        members = layer[beta - 1 :]
        del layer[beta - 1 :]
        self.merges += len(members) - 1
        state = merger(node.state for node in members)
        merged = self.by_state.get(state) or self.add_node(state)
        merged.z = members[0].z
        for member in members:
            if member is not merged:
                self.remove(member, heir=merged)
        if merged not in layer:
            layer.append(merged)
        return ev.Merge(tuple(node.id for node in members), merged.id, state, merged.ub)

    def finish(self) -> None:
        """The paper's TDC bound is the longest path, even where UB(r) is smaller."""
        self.completed = True
        self.bound = self.target_length = self.z_target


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
        self.completed = True
        self.target_length = self.z_target
