"""A recording as the steps that people see, with what can be said of it as a whole."""

from dataclasses import dataclass, replace
from typing import ClassVar

from lcsviz.formats.traces import SavedTrace, plain_events
from lcsviz.model.events import TARGET, State
from lcsviz.model.instance import Instance
from lcsviz.model.methods import REDUCE
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.ending import greedy_word
from lcsviz.teaching.steps.recording import MAX_NODES, Recording, moments
from lcsviz.teaching.steps.replay import Replay
from lcsviz.teaching.steps.step import Arc, ArcView, Ending, NodeView, Row, Scene, Step
from lcsviz.teaching.steps.stepping import Stepper
from lcsviz.textbook.labelings import CustomLabels

__all__ = ["Arc", "ArcView", "NodeView", "Row", "Scene", "Step", "Story", "tell"]

EXAMPLE_LETTERS = 3


@dataclass(frozen=True)
class RunWindow:
    """Where some steps lie in a longer run."""

    first_expansion: int
    before: bool
    after: bool
    partial: bool
    """Whether the scene is only the neighbourhood of the action."""


@dataclass(frozen=True)
class Story:
    """Step i shows event i of the recording."""

    view: ClassVar[str] = "diagram"

    recording: Recording
    steps: tuple[Step, ...]
    states: dict[int, State]
    """Of every node that ever exists, except t."""
    ending: Ending | None
    """None unless the run finished."""
    root_bound: int
    following: Moment | None = None
    """Where the run goes on, if a window can show that."""
    partial: bool = False
    """Whether the scene is only the neighbourhood of the action."""

    @property
    def instance(self) -> Instance:
        return self.recording.instance

    @property
    def settings(self) -> Settings:
        """Those that make this run again."""
        settings = self.recording.settings
        return replace(settings, method=REDUCE) if self.recording.reduces else settings

    @property
    def start(self) -> Moment:
        return self.recording.start or BEGINNING

    @property
    def cut_short(self) -> bool:
        return self.recording.truncated

    @property
    def waiting(self) -> bool:
        return self.recording.waiting is not None

    @property
    def start_step(self) -> int:
        return len(self.steps) - 1 if self.waiting else next(iter(self.where("reduce")), 0)

    @property
    def bound(self) -> int | None:
        return self.steps[-1].bound if self.ending else None

    def saved(self) -> SavedTrace:
        run, bounds = self.recording, self.recording.own_bounds
        labels = bounds.table.texts if isinstance(bounds, CustomLabels) else None
        events = plain_events(run.events)
        return SavedTrace(run.instance, self.settings, events, run.choices, run.start, labels)

    @property
    def window(self) -> RunWindow | None:
        """None if the steps are all that there are."""
        start, after = self.start, self.following is not None
        if self.recording.start is None and not after:
            return None
        return RunWindow(start.expansion, start != BEGINNING, after, self.partial)

    @property
    def example_word(self) -> str:
        """A short common subsequence, to show what is looked for."""
        return greedy_word(self.recording.instance, EXAMPLE_LETTERS)

    @property
    def first_steps(self) -> dict[str, int]:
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
        """Why the run is cut short or has no merge."""
        return self._remark()[0]

    @property
    def advice(self) -> str | None:
        """What to do about the notice, where the run can be changed."""
        return self._remark()[1]

    def _remark(self) -> tuple[str | None, str | None]:
        if window := self.window:
            first, last = window.first_expansion, self.steps[-1].expansion
            span = f"expansions {first:,} to {last:,}"
            if first == last:
                span = f"steps after expansion {last:,}"
            around = ", with the nodes around them" * window.partial
            return f"Part of a larger run: {span}{around}.", None
        if self.recording.truncated and self.recording.reduces:
            fact = f"The exact diagram has over {MAX_NODES} nodes, too many to show its reduction."
            return fact, "Try shorter strings."
        if self.recording.truncated:
            return f"Merges can be chosen for about {MAX_NODES} nodes, so this is the start.", None
        if self.recording.waiting:
            return "You choose the merges.", "After each, step on to reach the next."
        if not self.ending or self.where("merge") or self.where("prune") or self.recording.reduces:
            return None, None
        settings, peak = self.recording.settings, max(step.size for step in self.steps)
        symbol, limit = ("φ", settings.phi) if settings.method == "astar" else ("β", settings.beta)
        if limit is None:
            cure = "Use A*C with a φ" if settings.method == "astar" else "Set β"
            return f"No merges: with no {symbol}, the diagram is exact.", f"{cure} to relax it."
        if settings.method == "astar" and settings.needs_textbook and self.where("overflow"):
            return "No merges: no two open nodes ever share a label.", "Try a coarser label."
        if (
            settings.method == "astar"
            and not settings.needs_textbook
            and len(self.recording.instance.strings) == 2
        ):
            return "No merges: with two strings a label is the whole state.", "Add a third string."
        if not self.where("overflow"):
            holder = "|Q|" if settings.method == "astar" else "a layer's width"
            cure = f"Lower {symbol} below {peak}" if peak > 1 else "Try strings that differ more"
            return f"No merges: {holder} never stays above {symbol} = {limit}.", f"{cure}."
        cure = "longer strings or fewer letters" if settings.labeling == "l1" else "L1 labels"
        return "No merges: Q passes φ, but no two open nodes ever share a label.", f"Try {cure}."


def tell(recording: Recording) -> Story:
    """The steps of a run that was recorded from its beginning."""
    stepper = Stepper(replay := Replay(recording))
    steps = tuple(stepper.steps(recording.events))
    states = {u: node.state for u, node in replay.nodes.items() if u != TARGET}
    following = None
    if recording.truncated and recording.choices is None and not recording.reduces:
        *_, (last, _) = moments(recording.events, recording.settings)
        following = Moment(last.expansion, last.skip + 1)  # within its last expansion
    return Story(recording, steps, states, stepper.ending, replay.root_bound, following)
