"""The scenes of branch-and-bound: each is a diagram of one subproblem, beside the search tree."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property

from lcsviz.model.events import ROOT, TARGET
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.bnb_story import SearchStory, name
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.steps.story import tell
from lcsviz.textbook.branch_and_bound import Subproblem
from lcsviz.views import style
from lcsviz.views.scenes.compile import stress
from lcsviz.views.scenes.diagram import Diagram
from lcsviz.views.scenes.scene import MAX_WISHED, Scene, Stress, Telling, once

MAX_TAGS = 12  # more would cover the diagram, and only fill the close-up
HIDE = ("f", "collectors", "labels")  # they belong to the compile, which is over
CUT_KEY = (
    "The cut: the orange arcs, which are inexact, and the tagged nodes, not yet expanded. "
    "Faded: outside the exact part."
)


class SearchScenes:
    def __init__(self, story: SearchStory) -> None:
        self.story = story
        self.subproblems = story.recording.subproblems
        self._diagrams: dict[str, Diagram] = {}

    def diagram(self, key: str) -> Diagram:
        """The key is a subproblem's number and "beam" or "relaxed", as in "3-beam"."""
        if key not in self._diagrams:
            number, kind = key.split("-")
            recording = Recording(*getattr(self.subproblems[int(number)], kind))
            self._diagrams[key] = Diagram(tell(recording))
        return self._diagrams[key]

    def tellings(self, index: int) -> list[Telling]:
        return ["event", "round"] if self.story.steps[index].summary else ["event"]

    @cached_property
    def children(self) -> dict[int | None, list[Subproblem]]:
        children = defaultdict(list)
        for subproblem in self.subproblems:
            children[subproblem.parent].append(subproblem)
        return children

    def places(self, index: int) -> dict[int, tuple[int, float]]:
        """Each subproblem's (level, row) in the tree as it is at a step.

        A leaf has a row of its own, and a parent lies midway between its first and last child.
        """
        places: dict[int, tuple[int, float]] = {}
        made, leaves = self.story.tree(index), iter(range(len(self.subproblems)))

        def place(subproblem: int, level: int) -> float:
            rows = [place(c.id, level + 1) for c in self.children[subproblem] if c.id in made]
            places[subproblem] = (level, (rows[0] + rows[-1]) / 2 if rows else next(leaves))
            return places[subproblem][1]

        place(0, 0)
        return places

    def at(self, index: int, telling: Telling = "event") -> Scene:
        step = self.story.steps[index]
        text = step.summary if telling == "round" and step.summary else step.text
        shown = self.subproblems[step.shown]
        who = name(shown.id) + f", after {self.story.recording.spell(shown.word)}" * bool(
            shown.word
        )
        kind = "beam" if step.stage in ("root", "beam") else "relaxed"
        if getattr(shown, kind) is None:
            return Scene(text, None, caption=f"{who}: too large to draw")
        key = f"{shown.id}-{kind}"
        if step.stage == "root":
            rest = "what is left of the strings" if shown.word else "all of the strings"
            return Scene(text, key, named=(ROOT,), hide=HIDE, caption=f"{who}: {rest}")
        told = self.diagram(key).story
        diagram = self.diagram(key).seek(len(told.steps) - 1)
        assert told.ending is not None
        path = told.ending.path if step.stage == "relaxed" else _path(diagram, step.found)
        scene = Scene(text, key, diagram.index, path=path, hide=HIDE)
        if step.stage == "cut":
            scene = replace(scene, path=path * bool(step.found))
            return self._cut(index, replace(scene, caption=f"{who}: the exact part, and the cut"))
        compiler = notation.METHOD_NAMES[told.recording.settings.method]
        whose = "the beam's restricted" if step.stage == "beam" else f"{compiler}'s relaxed"
        fades = len(diagram.nodes) > style.FADE_ABOVE
        return replace(
            scene,
            named=path[-1:],
            stress=stress(diagram, path[-1:], path=path) if fades else None,
            caption=f"{who}: {whose} diagram",
        )

    def _cut(self, index: int, scene: Scene) -> Scene:
        step = self.story.steps[index]
        found, made = self.subproblems[step.shown].frontier, self.story.tree(index)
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
        own_name = name(step.subproblem)
        words = {place: _brief([*filter(None, each)], own_name) for place, each in tags.items()}
        node_tags = {v: tag for (u, v), tag in words.items() if u is None}
        arc_tags = {(u, v): tag for (u, v), tag in words.items() if u is not None}
        cut = once(node_tags, *arc_tags)
        # The head of an inexact arc is pale, but shows its state, to be held against the letter's.
        heads = [v for _, v in arc_tags if v not in found.exact and (v in named or not crowded)]
        marks: dict[int, tuple[str, ...]] = dict.fromkeys(heads, ("outside",))
        marks |= {u: (*marks.get(u, ()), "picked") for u in named[:1]}
        return replace(
            scene,
            named=named or cut[: len(cut) if len(cut) <= MAX_TAGS else 1] or (ROOT,),
            wished=once(cut, [ROOT])[:MAX_WISHED],
            marks=marks,
            tags=node_tags,
            arc_marks=dict.fromkeys(arc_tags, ("lit", "inexact")),
            arc_tags=arc_tags,
            stress=Stress(once(found.exact, heads), (*arc_tags, *found.true_arcs)),
            hide=(*HIDE, "relaxed"),
            key=CUT_KEY,
        )


def _brief(tags: list[str], own: str) -> str:
    """One tag of several, the step's own if it is there; all would reach the arc's nodes."""
    first = min(tags, key=lambda tag: tag.split()[0] != own, default="")
    return first + "…" * (len(tags) > 1)


def _path(diagram: Diagram, word: str) -> tuple[int, ...]:
    path = [ROOT]
    for letter in word:
        node = path[-1]
        path.append(next(v for v in diagram.heads[node] if letter in diagram.arcs[node, v].letters))
    return (*path, TARGET) if TARGET in diagram.heads[path[-1]] else tuple(path)
