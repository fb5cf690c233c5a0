"""A*C with a person choosing the merges."""

from collections import defaultdict
from collections.abc import Iterable

from lcsviz.model.errors import InputError
from lcsviz.model.events import TARGET, Label
from lcsviz.model.settings import Settings
from lcsviz.textbook.astar import AStarCompiler
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.builder import Events, Node

Choice = tuple[int, int]


class ChoiceNeeded(Exception):
    """The open list overflows, a merge is possible, and the choices given are used up."""


class GuidedCompiler(AStarCompiler):
    """Takes each pair to merge from `choices` instead of from the collectors."""

    def __init__(self, bounds: Bounds, settings: Settings, choices: Iterable[Choice]) -> None:
        super().__init__(bounds, settings)
        self.choices = iter(choices)

    def shrink(self) -> Events:
        while self.overflowing and self.groups():
            choice = self.choose()
            if objection := self.objection(*choice):
                raise InputError(objection)
            yield self.merge(self.nodes[choice[0]], self.nodes[choice[1]])

    def choose(self) -> Choice:
        choice = next(self.choices, None)
        if choice is None:
            raise ChoiceNeeded
        return choice

    def groups(self) -> list[list[Node]]:
        """The sets of two or more nodes that may merge with each other, shallowest nodes first."""
        by_label: dict[Label, list[Node]] = defaultdict(list)
        for node in sorted(self.open, key=lambda u: (u.z, u.id)):
            if not node.expanded:
                by_label[self.label(node)].append(node)
        return [group for group in by_label.values() if len(group) > 1]

    def suggestion(self) -> Choice:
        """The pair that a scan of Q by increasing Z^lp meets first."""
        first, second, *_ = min(self.groups(), key=lambda group: (group[1].z, group[1].id))
        return first.id, second.id

    def objection(self, first: int, second: int) -> str | None:
        """Why the two nodes may not merge, or None if they may."""
        if TARGET in (first, second):
            return "t never merges: it marks the end of every path and has no positions."
        if first == second:
            return "A merge needs two different nodes."
        for number in (first, second):
            if number not in self.nodes:
                return f"There is no node {number} in the diagram at this point."
            if self.nodes[number].expanded:
                return (
                    f"{f'Node {number}' if number else 'The root'} is already expanded. Changing "
                    "its state would mean recomputing every node after it."
                )
        labels = [self.label(self.nodes[number]) for number in (first, second)]
        if labels[0] != labels[1]:
            shown = [
                "(" + ",".join(p if isinstance(p, str) else str(p + 1) for p in label) + ")"
                for label in labels
            ]
            return (
                f"Node {first} has label {shown[0]} and node {second} has {shown[1]}. Only equal "
                "labels merge: that keeps the states alike and the diagram free of cycles."
            )
        return None
