"""What one still picture shows, and which pictures tell a run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from lcsviz.model.settings import whole_number
from lcsviz.teaching.story import Link, Row, Scene, Step, Story

PAUSES = {"start": 2500, "merge": 3500, "absorb": 3500, "prune": 2500}
USUAL_PAUSE = 1300
ROUND_PAUSE = 2000
LAST_PAUSE = 6000


@dataclass(frozen=True)
class Frame:
    index: int
    """The step whose scene it shows."""
    scene: Scene
    text: str = ""
    selected: int | None = None
    lit: tuple[Link, ...] = ()
    ghosts: dict[int, int | None] = field(default_factory=dict)
    """Each node that has just gone, and the node it was merged into, if any."""
    path: tuple[int, ...] = ()
    """The best path, on the last step of a finished run."""
    table: tuple[Row, ...] = ()
    note: str = ""
    """What the frames leave out."""
    milliseconds: int = USUAL_PAUSE


def at_step(story: Story, index: int) -> Frame:
    index = whole_number("The step index", index, 0, len(story.steps) - 1)
    return _frame(story, [index], story.scene(index))


def of_run(story: Story, most: int, most_steps: int | None = None) -> Iterator[Frame]:
    """Each step if they fit (in `most_steps`, if given); else each round; else the first rounds
    and the last."""
    indices = range(len(story.steps))
    if len(indices) <= (most_steps or most):
        spans = [[index] for index in indices]
    else:
        spans = [list(span) for _, span in groupby(indices, lambda i: story.steps[i].round)]
    notes = [story.notice or ""] * story.recording.truncated
    if len(spans) > most:
        first, last = spans[most - 1][0], spans[-2][-1]
        notes.insert(0, f"Steps {first:,} to {last:,} are left out, to keep to {most} slides.")
        spans = [*spans[: most - 1], spans[-1]]
    scene, applied = Scene(), 0
    for span in spans:
        for step in story.steps[applied : span[-1] + 1]:
            scene.apply(step)
        applied = span[-1] + 1
        frame = _frame(story, span, Scene(dict(scene.nodes), dict(scene.arcs)))
        if span is spans[-1]:
            frame = replace(frame, note=" ".join(notes), milliseconds=LAST_PAUSE)
        yield frame


def _frame(story: Story, span: Sequence[int], scene: Scene) -> Frame:
    steps = [story.steps[index] for index in span]
    last, whole_round = steps[-1], len(steps) > 1
    ending = story.ending if span[-1] == len(story.steps) - 1 else None
    return Frame(
        index=span[-1],
        scene=scene,
        text=(whole_round and last.summary) or last.text,
        selected=last.selected,
        lit=tuple(link for step in steps for link in step.lit if link in scene.arcs),
        ghosts={node: _heir(step) for step in steps for node in step.gone},
        path=ending.path if ending else (),
        table=next((step.table for step in reversed(steps) if step.table), ()),
        milliseconds=ROUND_PAUSE if whole_round else PAUSES.get(last.kind, USUAL_PAUSE),
    )


def _heir(step: Step) -> int | None:
    return step.node if step.kind == "merge" else None
