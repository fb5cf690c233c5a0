"""The scenes of a compile: each is the run's one diagram, at the step itself."""

from collections.abc import Sequence
from itertools import pairwise

from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.story import Arc, Step, Story
from lcsviz.views import style
from lcsviz.views.scenes.diagram import Diagram
from lcsviz.views.scenes.scene import MAX_NAMED, MAX_WISHED, Scene, Stress, Telling, kinds, once

MAX_GHOSTS = 12  # besides those that the narration names


class CompileScenes:
    """Quickest when asked in the order of the steps."""

    def __init__(self, story: Story) -> None:
        self.story = story
        self._diagram = Diagram(story)

    def diagram(self, key: str = "") -> Diagram:
        return self._diagram

    def tellings(self, index: int) -> list[Telling]:
        step = self.story.steps[index]
        briefs: dict[Telling, str | None] = {"round": step.summary, "stretch": step.stretch}
        return ["event", *(telling for telling, text in briefs.items() if text)]

    def at(self, index: int, telling: Telling = "event") -> Scene:
        """A step that ends no round or stretch is told as its own event."""
        story, diagram = self.story, self._diagram.seek(index)
        step = story.steps[index]
        first, text, spoken = self._told(index, telling)
        told = story.steps[first : index + 1]
        losses = [each for each in told if each.gone]
        lit = [arc for each in told for arc in (*each.lit, *each.long) if arc in diagram.arcs]
        path = story.ending.path if story.ending and step.kind == "finish" else ()

        layer = [u for u, view in diagram.nodes.items() if view.open] * (step.kind == "layer")
        about = spoken or once([step.node, step.selected], layer, path[-1:])[:1]
        redirected = [u for arc in step.lit for u in reversed(arc)] * bool(step.gone)
        named = once(about, path[-1:], redirected)[: max(MAX_NAMED, len(about))]
        gone = [u for each in reversed(losses) for u in each.gone][:MAX_GHOSTS]
        ghosts = [u for u in once(named, gone) if u not in diagram.nodes]
        children = diagram.heads[step.selected] if step.selected is not None and not losses else []
        ends = (u for arc in lit for u in reversed(arc))
        wished = path[::-1] or once([step.node, step.selected], ghosts, ends, layer, children)
        wished = tuple(u for u in wished if u not in named)[:MAX_WISHED]

        marks = _own_marks(step, diagram) | dict.fromkeys(ghosts, ("ghost",))
        heirs = {}
        for loss, node in ((each, u) for each in losses for u in each.gone if u in ghosts):
            if loss.kind == "prune":
                marks[node] = ("ghost", "dropped")
            elif loss.node is not None and (loss.node in diagram.nodes or loss.node in ghosts):
                heirs[node] = loss.node
        fades = story.partial or len(diagram.nodes) > style.FADE_ABOVE
        own = once([step.node, step.selected])
        return Scene(
            text,
            step=index,
            events=len(told),
            named=named,
            wished=wished,
            marks=marks,
            arc_marks=dict.fromkeys(lit, ("lit",)),
            former_arcs=tuple(
                (u, v)
                for (u, v), arc in step.arcs.items()
                if not arc and v in ghosts
                if u in diagram.nodes
            ),
            heirs=heirs,
            path=path,
            stress=stress(diagram, named, wished, lit, path, own) if fades else None,
            hide=("rank",) * (step.kind == "start"),
            loss=next((i for i in range(index, first - 1, -1) if story.steps[i].table), None),
        )

    def _told(self, index: int, telling: Telling) -> tuple[int, str, tuple[int, ...]]:
        """The first step that is told, the words, and the nodes that they name."""
        steps, first = self.story.steps, index
        step = steps[index]
        if telling == "round" and step.summary:
            while first and steps[first - 1].round == step.round:
                first -= 1
            return first, step.summary, step.summary_named
        if telling == "stretch" and step.stretch:
            while first and steps[first - 1].passing:
                first -= 1
            return first, step.stretch, step.stretch_named
        return index, step.text, step.named


def _own_marks(step: Step, diagram: Diagram) -> dict[int, tuple[str, ...]]:
    """Of the node being expanded, and the one that the step is about."""
    marks = {}
    for node in once([step.selected, step.node] * (step.kind != "start")):
        if view := diagram.nodes.get(node):
            selected, current = node == step.selected, node == step.node
            collecting = current and view.collector and step.kind in ("collect", "merge")
            about_queue = step.kind in ("overflow", "rescale")
            marks[node] = kinds(
                selected=selected,
                current=not selected and not collecting,
                collecting=collecting,
                ranked=selected and current and node != TARGET and not about_queue,
            )
    return marks


def stress(
    diagram: Diagram,
    named: Sequence[int],
    wished: Sequence[int] = (),
    lit: Sequence[Arc] = (),
    path: Sequence[int] = (),
    own: Sequence[int] = (),
) -> Stress:
    """The step's nodes and arcs, and then its path; or else the other arcs of its `own` nodes, the
    main one first, and their longest paths from the root."""
    among = [(u, v) for u in named for v in diagram.heads[u] if v in named]
    arcs = dict.fromkeys([*lit, *pairwise(path), *among])
    own = () if path else own
    beside = [(u, v) for u in own for v in diagram.heads[u]]
    beside += [(u, v) for v in own[:1] for u in diagram.sources[v]]
    minor = [arc for arc in dict.fromkeys(beside) if arc not in arcs][: style.MAX_NEIGHBOURS]
    nodes = [u for u in once(named, wished, own, *arcs, *minor) if u in diagram.nodes]
    return Stress(tuple(nodes), tuple(arcs), tuple(minor), tuple(own))
