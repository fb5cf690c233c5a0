"""What a step of branch-and-bound shows beside its narration, in the player and in exports."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from lcsviz.model.events import ROOT, TARGET
from lcsviz.teaching.steps.bnb_story import SearchStep, SearchStory, name
from lcsviz.teaching.steps.notation import METHOD_NAMES
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.steps.story import Arc, Story, tell
from lcsviz.textbook.branch_and_bound import Subproblem

DiagramKey = tuple[int, str]
"""A subproblem, and "beam" or "relaxed"."""
MAX_TAGS = 12  # more would cover the diagram
CUT_NOTE = (
    "The cut: unexpanded nodes, and lit arcs, whose letter truly leads elsewhere. Faded: not exact."
)


@dataclass(frozen=True)
class SearchScene:
    diagram: DiagramKey | None
    """None if the search stopped before the subproblem had one."""
    caption: str
    step: int = 0
    """Of that diagram's own story."""
    path: tuple[int, ...] = ()
    exact: tuple[int, ...] = ()
    """If given, all but these nodes, the true arcs and the cut fades."""
    true_arcs: tuple[Arc, ...] = ()
    cut_nodes: dict[int, str] = field(default_factory=dict)
    """The unexpanded nodes on the cut, each with its tag. Likewise the arcs that are not true."""
    cut_arcs: dict[Arc, str] = field(default_factory=dict)
    named: tuple[int, ...] = ()
    """The nodes at which the step's own subproblem lies."""
    note: str = ""
    """In place of the legend."""


class SearchScenes:
    def __init__(self, story: SearchStory) -> None:
        self.story = story
        self.at = story.recording.subproblems
        self._stories: dict[DiagramKey, Story] = {}

    def diagram(self, key: DiagramKey) -> Story:
        if key not in self._stories:
            self._stories[key] = tell(Recording(*getattr(self.at[key[0]], key[1])))
        return self._stories[key]

    @cached_property
    def children(self) -> dict[int | None, list[Subproblem]]:
        children = defaultdict(list)
        for subproblem in self.at:
            children[subproblem.parent].append(subproblem)
        return children

    def places(self, index: int) -> dict[int, tuple[int, float]]:
        """Each subproblem's (level, row) in the tree as it is at a step.

        A leaf has a row of its own, and a parent lies midway between its first and last child.
        """
        places: dict[int, tuple[int, float]] = {}
        made, leaves = self.story.tree(index), iter(range(len(self.at)))

        def place(subproblem: int, level: int) -> float:
            rows = [place(c.id, level + 1) for c in self.children[subproblem] if c.id in made]
            places[subproblem] = (level, (rows[0] + rows[-1]) / 2 if rows else next(leaves))
            return places[subproblem][1]

        place(0, 0)
        return places

    def scene(self, index: int) -> SearchScene:
        step = self.story.steps[index]
        shown = self.at[step.shown]
        spelled = self.story.recording.spell(shown.word)
        who = name(shown.id) + f", after {spelled}" * bool(shown.word)
        key = (shown.id, "beam" if step.stage in ("root", "beam") else "relaxed")
        if getattr(shown, key[1]) is None:
            return SearchScene(None, f"{who}: too large to draw")
        if step.stage == "root":
            rest = "what is left of the strings" if shown.word else "all of the strings"
            return SearchScene(key, f"{who}: {rest}")
        told = self.diagram(key)
        last = len(told.steps) - 1
        if step.stage == "cut":
            return self._cut(step, index, key, f"{who}: the exact part, and the cut", last)
        assert told.ending is not None
        compiler = METHOD_NAMES[told.recording.settings.method]
        kind = "the beam's restricted" if step.stage == "beam" else f"{compiler}'s relaxed"
        path = told.ending.path if step.stage == "relaxed" else self._path(told, step.found)
        return SearchScene(key, f"{who}: {kind} diagram", last, path=tuple(path))

    def _path(self, told: Story, word: str) -> list[int]:
        arcs = told.scene(len(told.steps) - 1).arcs
        head = {(u, a): v for (u, v), arc in arcs.items() for a in arc.letters}
        path = [ROOT]
        for letter in word:
            path.append(head[path[-1], letter])
        return path + [TARGET] * ((path[-1], TARGET) in arcs)

    def _cut(
        self, step: SearchStep, index: int, key: DiagramKey, caption: str, last: int
    ) -> SearchScene:
        found, made = self.at[step.shown].frontier, self.story.tree(index)
        assert found is not None
        child_at = {c.point: c.id for c in self.children[step.shown] if c.id in made}
        tags: dict[tuple[int | None, int], list[str]] = defaultdict(list)
        named: tuple[int, ...] = ()
        own = [point for point in found.cut if child_at.get(point) == step.subproblem]
        crowded = len(found.cut) > MAX_TAGS
        for rank, point in enumerate(own if own and crowded else found.cut):
            child = child_at.get(point)
            tag = "cut" if child is None else name(child) + " ✗" * (made[child].status == "pruned")
            if crowded and point.tail is not None and rank >= MAX_TAGS // 2:
                tag = ""  # the narration names only the first few
            tags[point.tail, point.node] += [tag] * (tag not in tags[point.tail, point.node])
            if child == step.subproblem:
                named = (point.node,) if point.tail is None else (point.node, point.tail)
        return SearchScene(
            key,
            caption,
            last,
            path=tuple(self._path(self.diagram(key), step.found)) if step.found else (),
            exact=found.exact,
            true_arcs=found.true_arcs,
            cut_nodes={v: " ".join(each).strip() for (u, v), each in tags.items() if u is None},
            cut_arcs={
                (u, v): " ".join(each).strip() for (u, v), each in tags.items() if u is not None
            },
            named=named,
            note=CUT_NOTE,
        )
