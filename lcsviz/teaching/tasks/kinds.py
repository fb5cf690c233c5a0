"""The table of all kinds of question and task on a compile. A new kind is a function and a row."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from lcsviz.model.errors import InputError
from lcsviz.model.events import Event
from lcsviz.model.settings import CUSTOM
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.steps.replay import Replay
from lcsviz.teaching.tasks import predictions, worked
from lcsviz.teaching.tasks.question import Question
from lcsviz.textbook.states import root_state

MAX_DECISIONS = 100
"""Of a compile by hand: about an hour's work."""


class Kind(NamedTuple):
    title: str
    make: Callable[[Replay, Sequence[Event]], Iterable[Question]]
    """The questions, if any, that the replay's next event answers."""
    hides: tuple[str, ...] = ()
    """What the player must not show while one is open: names of `host.hide`, or "rank" (each f and
    the order of Q), "waiting" (the marks of nodes that will rise) and "plane" (labels as cells)."""
    needs: tuple[str, ...] = ()
    """What it must show, even in a lesson that hides it."""


_PANELS = ("strings", "queue", "collectors", "code")
"""A task that hides all four gets their place for its card."""
_RANKING = {"hides": ("rank",), "needs": ("queue", "f", "ub")}
_LABELLING = {"hides": ("labels", "collectors", "plane"), "needs": ("queue", "states", "phi")}

KINDS = {
    "next": Kind("The next node", predictions.next_node, **_RANKING),
    "letters": Kind("Dominance", predictions.letters, _PANELS),
    "pair": Kind("Equal labels", predictions.pair, **_LABELLING),
    "worst": Kind("Too wide a layer", predictions.worst, **_RANKING),
    "state": Kind("The merged state", predictions.state),
    "long": Kind("Long arcs", predictions.long),
    "select": Kind("Select", predictions.select, **_RANKING),
    "arcs": Kind("Add the arcs", predictions.arcs, _PANELS),
    "shrink": Kind("Shrink Q", predictions.shrink, **_LABELLING),
    "expand": Kind("Expand", worked.expand, _PANELS),
    "bound": Kind("Bound and f", worked.bound, _PANELS),
    "merge": Kind("Merge", worked.merge, _PANELS),
    "reexpand": Kind("Re-expand", worked.reexpand, (*_PANELS, "waiting")),
    "join": Kind("Join", worked.join, _PANELS),
    "result": Kind("The bound", predictions.result, (*_PANELS, "bound"), ("layers",)),
}
"""Of two questions on one step, the earlier kind comes first: a later prompt may answer it."""
PREDICTIONS = ("next", "letters", "pair", "worst", "state", "long")
WORKED = ("expand", "bound", "merge", "reexpand")
DECISIONS = ("select", "expand", "reexpand", "arcs", "shrink", "worst", "merge", "result")
"""What a compile by hand asks."""


def offered(
    recording: Recording, kinds: Collection[str] = WORKED, steps: Collection[int] | None = None
) -> list[Question]:
    """Every question of these kinds, at these steps or at all, in the order of the run. A window on
    a large run has none, nor has a run whose merges a person chooses."""
    if recording.start is not None or recording.choices is not None:
        return []
    rows = [(name, kind) for name, kind in KINDS.items() if name in kinds]
    replay, found = Replay(recording), []
    for step, event in enumerate(recording.events):
        found += [
            replace(question, kind=name, title=kind.title, hides=kind.hides, needs=kind.needs)
            for name, kind in (rows if steps is None or step in steps else ())
            for question in kind.make(replay, recording.events)
        ]
        replay.apply(event)
    return found


def in_order(questions: Iterable[Question]) -> list[Question]:
    return sorted(questions, key=lambda question: (question.step, list(KINDS).index(question.kind)))


def by_hand(recording: Recording) -> list[Question]:
    """Every decision of a short run of A*C or TDC."""
    settings, instance = recording.settings, recording.instance
    if settings.method not in ("astar", "tdc") or recording.reduces or settings.labeling == CUSTOM:
        raise InputError("Compile by hand is for A*C with a named labelling, and for TDC.")
    if not worked.is_workable(instance, root_state(instance)):
        raise InputError(
            f"Compile by hand takes up to {worked.MAX_STRINGS} strings of up to "
            f"{worked.MAX_REMAINDER} letters, with up to {worked.MAX_LETTERS} different ones."
        )
    questions = offered(recording, DECISIONS) if recording.finished else []
    if not 0 < len(questions) <= MAX_DECISIONS:
        raise InputError(f"This run has over {MAX_DECISIONS} decisions, too many to make by hand.")
    return questions
