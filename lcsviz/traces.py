"""The public face of a recorded run."""

from __future__ import annotations

import os
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance, InstanceLike, as_instance
from lcsviz.model.moment import Moment
from lcsviz.model.paths import write_file
from lcsviz.model.settings import Settings, whole_number

if TYPE_CHECKING:
    from lcsviz.teaching.steps.methods import AnyStory
    from lcsviz.textbook.labelings import LabelFunction, LabelTable


class Trace:
    """A small run or a window on a large one, step by step. In Jupyter it displays as the player.

    Made by `trace` and `read_trace`.
    """

    def __init__(self, story: AnyStory) -> None:
        self._story = story

    @property
    def instance(self) -> Instance:
        return self._story.instance

    @property
    def narration(self) -> tuple[str, ...]:
        """What happens at each step."""
        return tuple(step.text for step in self._story.steps)

    @property
    def notice(self) -> str | None:
        """Why the run is cut short or has no merge; None if neither holds."""
        story = self._story
        if story.following:
            start = max(story.following.expansion, story.start.expansion + 1)
            return f"{story.notice} Start at {start} to go on."
        return " ".join(filter(None, [story.notice, story.advice])) or None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the offline player (.html), the trace (.json), an animation or slides."""
        path = Path(path)
        write_file(path, self._render(path.suffix.lower()))

    def _render(self, suffix: str) -> str | bytes:
        from lcsviz.views.export import EXPORTS, Subject

        exports = {export.suffix: export for export in EXPORTS.values() if export.scope == "run"}
        if suffix not in exports:
            raise InputError(f"A trace's file name must end in one of {', '.join(exports)}.")
        return exports[suffix].make(Subject((self._story,)))

    def __repr__(self) -> str:
        return "\n".join([f"<Trace of {len(self._story.steps)} steps>", *self.instance.doubts])

    def _repr_html_(self) -> str:
        from lcsviz.views.player.page import notebook_html

        doubts = "".join(f"<p>{escape(doubt)}</p>" for doubt in self.instance.doubts)
        return doubts + notebook_html(self._story)


def trace(
    instance: InstanceLike,
    *,
    method: str = "astar",
    phi: int | None = 2,
    beta: int | None = 2,
    labeling: str | LabelFunction = "l1",
    k: int = 2,
    complete: bool = False,
    dominance: bool = True,
    absorption: bool = True,
    start: int = 0,
) -> Trace:
    """Record a run, with defaults under which a small input merges.

    `method` is "astar", "tdc", "beam", "bnb", "bnb-tdc" or "reduce". `labeling` may be a function
    of a state. A large run gives some hundred steps: those after its first `start` expansions.

    >>> trace(["AB", "BA"]).narration[2][:26]
    'Expand the root by A and B'
    """
    from lcsviz.textbook.labelings import split_labeling

    name, labels = split_labeling(labeling)
    settings = Settings(method, phi, beta, name, k, complete, dominance, absorption)
    return trace_with(as_instance(instance), settings, start, labels)


def trace_with(
    instance: Instance, settings: Settings, start: int = 0, labels: LabelTable | None = None
) -> Trace:
    from lcsviz.teaching.steps.methods import story_for
    from lcsviz.teaching.windows.snapshots import Snapshots
    from lcsviz.teaching.windows.window import END

    start = whole_number("start", start, 0, END.expansion - 1)
    return Trace(story_for(instance, settings, Moment(start), labels=labels, snapshots=Snapshots()))


def read_trace(path: str | os.PathLike[str]) -> Trace:
    """Open a JSON trace, and check its events against a new run."""
    from lcsviz.formats.traces import MAX_TRACE_BYTES
    from lcsviz.teaching.steps.trace_file import from_json

    try:
        with open(path, "rb") as file:
            story = from_json(file.read(MAX_TRACE_BYTES + 1))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    return Trace(story)
