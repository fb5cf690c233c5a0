"""A recording as the steps that people see, with what can be said of it as a whole."""

from dataclasses import dataclass

from lcsviz.model.events import TARGET, State
from lcsviz.teaching.ending import greedy_word
from lcsviz.teaching.recording import MAX_NODES, Recording
from lcsviz.teaching.replay import Replay
from lcsviz.teaching.stepping import Stepper
from lcsviz.teaching.steps import ArcView, Ending, Link, NodeView, Row, Scene, Step

__all__ = ["ArcView", "Link", "NodeView", "Row", "Scene", "Step", "Story", "tell"]

EXAMPLE_LETTERS = 3


@dataclass(frozen=True)
class Story:
    """Step i shows event i of the recording."""

    recording: Recording
    steps: tuple[Step, ...]
    states: dict[int, State]
    """Of every node that ever exists, except t."""
    ending: Ending | None
    """None unless the run finished."""
    root_bound: int

    @property
    def window(self) -> None:
        return None

    @property
    def example_word(self) -> str:
        """A short common subsequence, to show what is looked for without giving the answer."""
        return greedy_word(self.recording.instance, EXAMPLE_LETTERS)

    @property
    def debuts(self) -> dict[str, int]:
        """The first step at which each panel matters. One that never does is left out."""
        if self.steps[0].kind != "start":
            return dict.fromkeys(("strings", "bound", "code", "queue", "collectors"), 0)
        numbered = list(enumerate(self.steps))
        firsts = {
            "queue": next((index for index, step in numbered if step.size > 1), None),
            "collectors": next((index for index, step in numbered if step.collectors), None),
        }
        later = {panel: index for panel, index in firsts.items() if index is not None}
        return {"strings": 0, "bound": 0, "code": 1} | later

    def scene(self, index: int) -> Scene:
        scene = Scene()
        for step in self.steps[: index + 1]:
            scene.apply(step)
        return scene

    def where(self, kind: str) -> list[int]:
        """The steps of one kind; "long" gives those at which an arc becomes long."""
        return [
            index
            for index, step in enumerate(self.steps)
            if step.kind == kind or (kind == "long" and step.long)
        ]

    @property
    def notice(self) -> str | None:
        """Why the run is cut short or has no merge, and what to do about it."""
        if self.recording.truncated:
            return (
                f"This run is too large to step to its end (about {MAX_NODES} nodes at most), so "
                "this is its start. The Compile page runs all of it."
            )
        if self.recording.waiting:
            return "You choose the merges. After each, step on or press End to reach the next."
        if not self.ending or self.where("merge") or self.where("prune"):
            return None
        settings, peak = self.recording.settings, max(step.size for step in self.steps)
        symbol, limit = ("φ", settings.phi) if settings.method == "astar" else ("β", settings.beta)
        if limit is None:
            return f"No merges: with no {symbol}, the diagram is exact. Set {symbol} to relax it."
        if settings.method == "astar" and len(self.recording.instance.strings) == 2:
            return "No merges: with two strings a label is the whole state. Add a third string."
        if not self.where("overflow"):
            holder = "|Q|" if settings.method == "astar" else "a layer's width"
            cure = f"Lower {symbol} below {peak}" if peak > 1 else "Try strings that differ more"
            return f"No merges: {holder} never stays above {symbol} = {limit}. {cure}."
        cure = "longer strings or fewer letters" if settings.labeling == "l1" else "L1 labels"
        return f"No merges: Q passes φ, but no two open nodes ever share a label. Try {cure}."


def tell(recording: Recording) -> Story:
    stepper = Stepper(replay := Replay(recording))
    steps = tuple(stepper.steps(recording.events))
    states = {u: node.state for u, node in replay.nodes.items() if u != TARGET}
    return Story(recording, steps, states, stepper.ending, replay.root_bound)
