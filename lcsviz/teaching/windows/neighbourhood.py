"""Steps from the middle of a run, with as much of the diagram around them as a picture can hold."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from lcsviz.model.events import TARGET, Event
from lcsviz.model.moment import Moment
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.steps.replay import Replay
from lcsviz.teaching.steps.step import Ending, Step
from lcsviz.teaching.steps.stepping import Stepper
from lcsviz.teaching.steps.story import Story

FEW = 4
"""Of the members of one merge, and of the sources of the arcs that one step moves."""
ANCESTORS = 2
PATH_END = 40
"""Nodes of the best path."""


def tell_window(
    replay_at_start: Callable[[], Replay],
    recording: Recording,
    around: tuple[Event | None, Event | None],
    following: Moment | None,
    partial: bool,
) -> Story:
    """If `partial`, the steps are told twice: first with no picture, to learn what it must hold."""
    events, replay, shown = recording.events, replay_at_start(), None
    if partial:
        first_pass = Stepper(replay, shown=set())
        shown = _neighbourhood(first_pass.steps(events, *around), first_pass.ending, replay)
        replay = replay_at_start()
    first_event = replay.index + 1
    stepper = Stepper(replay, shown)
    steps = stepper.steps(events, *around)
    if unseen := steps[0].gone:  # it was never in this picture
        named = tuple(u for u in steps[0].named if u not in unseen)
        steps[0] = replace(steps[0], named=named, gone=())
    drawn = {u for step in steps for u in step.nodes} - {TARGET}
    states = {u: replay.nodes[u].state for u in sorted(drawn)}
    if ending := stepper.ending:
        culprit = -1 if ending.culprit is None else ending.culprit - first_event
        ending = replace(
            ending,
            path=ending.path[-PATH_END:] if partial else ending.path,
            culprit=None if culprit < 0 else culprit,
        )
    return Story(recording, tuple(steps), states, ending, replay.root_bound, following, partial)


def _neighbourhood(steps: Iterable[Step], ending: Ending | None, replay: Replay) -> set[int]:
    shown = set(ending.path[-PATH_END:] if ending else ())
    for step in steps:
        shown.update(step.named, step.summary_named, step.stretch_named, step.front)
        shown.update(step.gone[:FEW], *step.lit[:FEW])
        shown.update(u for u in (step.node, step.selected) if u is not None)
        for number in step.named[:1]:
            shown.update(_ancestors(number, replay))
    return shown


def _ancestors(number: int, replay: Replay) -> Iterable[int]:
    """The end of a longest path to the node."""
    for _ in range(ANCESTORS):
        if sources := [source for source, _ in replay.nodes[number].incoming]:
            number = max(sources, key=lambda u: (replay.nodes[u].z, -u))
            yield number
