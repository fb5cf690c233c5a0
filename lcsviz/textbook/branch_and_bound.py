"""Branch-and-bound over decision diagrams (Bergman, Cire, van Hoeve and Hooker, 2016).

A subproblem is a word that fits into every string, and asks for the LCS of what is left of them.
Beam search offers a word for it, a relaxed diagram bounds it, and that diagram's cut splits it.
Throughout, some longest common subsequence is either `best` or passes through an open subproblem.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lcsviz.model import search_events as ev
from lcsviz.model.events import Event, State
from lcsviz.model.instance import Instance
from lcsviz.model.methods import SEARCHES
from lcsviz.model.search_events import SearchEvent
from lcsviz.model.settings import Settings
from lcsviz.textbook.branch_cut import CutPoint, Frontier, frontier
from lcsviz.textbook.builder import Builder
from lcsviz.textbook.compile import COMPILERS
from lcsviz.textbook.labelings import bounds_for
from lcsviz.textbook.states import root_state


class SearchLimits(NamedTuple):
    """Counts and not seconds, so that a run stops at the same event on every machine."""

    compiles: int
    nodes: int
    """Created in all diagrams together, the beams' too."""
    nodes_each: int
    subproblems: int


class _TooLargeError(Exception):
    pass


class Compile(NamedTuple):
    """A finished run of a compiler on what is left of the strings."""

    instance: Instance
    settings: Settings
    events: tuple[Event, ...]


@dataclass(eq=False)
class Subproblem:
    id: int
    parent: int | None
    word: str
    state: State
    bound: int
    """No common subsequence that starts with `word` is longer."""
    point: CutPoint | None = None
    """Where it lies on its parent's cut."""
    beam: Compile | None = field(default=None, repr=False)
    relaxed: Compile | None = field(default=None, repr=False)
    frontier: Frontier | None = field(default=None, repr=False)


def remainders(instance: Instance, state: State) -> Instance:
    """What is left of each string after a state. Tokens keep their stand-ins."""
    rest = Instance([string[p:] for string, p in zip(instance.strings, state, strict=True)])
    object.__setattr__(rest, "token_names", instance.token_names)
    return rest


class BranchAndBound:
    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        limits: SearchLimits,
        beam_width: int | None = None,
    ) -> None:
        """The beam is β wide unless `beam_width` is given."""
        self.instance, self.limits = instance, limits
        self.relaxed = replace(settings, method=SEARCHES[settings.method])
        self.restricted = replace(settings, method="beam", beta=beam_width or settings.beta)
        self.whole = bounds_for(instance, settings)
        start = root_state(instance)
        self.subproblems = [Subproblem(0, None, "", start, self.whole.ub(start))]
        self.open = {self.subproblems[0]}
        self.deepest_at = {start: self.subproblems[0]}
        self.best = ""
        self.compiles = self.created = 0
        self.nodes = 0  # left in the relaxed diagrams

    @property
    def upper_bound(self) -> int:
        return max([len(self.best), *(subproblem.bound for subproblem in self.open)])

    def run(self) -> Iterator[SearchEvent]:
        yield ev.Begin(self.upper_bound)
        try:
            while self.open:
                if self.compiles >= self.limits.compiles:
                    raise _TooLargeError
                yield from self.explore(min(self.open, key=priority))
        except _TooLargeError:
            pass  # the subproblem in hand is still open, so both bounds hold
        yield ev.End(len(self.best), self.upper_bound)

    def explore(self, current: Subproblem) -> Iterator[SearchEvent]:
        """The subproblem stays open until it is pruned, or its children take its place."""
        yield ev.Take(current.id)
        bounds = self.whole
        if current.id:
            bounds = bounds_for(remainders(self.instance, current.state), self.relaxed)

        beam = COMPILERS["beam"](bounds, self.restricted)
        current.beam = self.compile(beam)
        yield ev.Offer(current.id, self.offer(current.word + frontier(beam).word))
        yield from self.prune()
        if current not in self.open:
            return

        diagram = COMPILERS[self.relaxed.method](bounds, self.relaxed)
        current.relaxed = self.compile(diagram)
        self.compiles += 1
        nodes = len(diagram.nodes) + 1
        self.nodes += nodes
        current.bound = min(current.bound, len(current.word) + diagram.bound)
        yield ev.Relax(current.id, diagram.bound, nodes)
        yield from self.prune()
        if current not in self.open:
            return

        current.frontier = found = frontier(diagram)
        yield ev.Cut(current.id, self.offer(current.word + found.word), len(found.cut))
        yield from self.prune()
        if current not in self.open:
            return

        if len(self.subproblems) + len(found.cut) > self.limits.subproblems:
            raise _TooLargeError
        children = tuple(self.add_child(current, point) for point in found.cut)
        self.open.remove(current)
        yield ev.Branch(current.id, children)
        yield from self.prune()

    def compile(self, compiler: Builder) -> Compile:
        allowed = min(self.limits.nodes_each, self.limits.nodes - self.created)
        events = []
        for event in compiler.run():
            events.append(event)
            if compiler.created > allowed:
                raise _TooLargeError
        self.created += compiler.created
        return Compile(compiler.instance, compiler.settings, tuple(events))

    def offer(self, word: str) -> str:
        self.best = max(self.best, word, key=len)
        return word

    def add_child(self, parent: Subproblem, point: CutPoint) -> tuple[int, int]:
        state = tuple(p + q for p, q in zip(parent.state, point.state, strict=True))
        # Every word through the child is one through the parent, so the parent's bound holds too.
        bound = min(parent.bound, len(parent.word) + point.bound)
        word = parent.word + point.word
        child = Subproblem(len(self.subproblems), parent.id, word, state, bound, point)
        self.subproblems.append(child)
        self.open.add(child)
        if len(word) > len(self.deepest_at.setdefault(state, child).word):
            self.deepest_at[state] = child
        return child.id, bound

    def prune(self) -> Iterator[SearchEvent]:
        """Drop each subproblem that cannot beat the best word, or whose state another holds.

        The same words can follow a state however it was reached, so the deepest subproblem there
        answers for the rest. It cannot be waiting on them: a child's state is further on.
        """
        for subproblem in sorted(self.open, key=lambda each: each.id):
            twin = self.deepest_at[subproblem.state]
            if subproblem.bound <= len(self.best):
                self.open.remove(subproblem)
                yield ev.Discard(subproblem.id)
            elif twin is not subproblem:
                self.open.remove(subproblem)
                yield ev.Discard(subproblem.id, twin.id)


def priority(subproblem: Subproblem) -> tuple[int, int, int]:
    """The largest bound comes first; then the longest word; then the oldest."""
    return -subproblem.bound, -len(subproblem.word), subproblem.id
