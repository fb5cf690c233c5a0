"""From strings and settings to steps, for any method."""

from collections.abc import Sequence
from typing import Any, Protocol

from lcsviz.formats.traces import SavedTrace
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.methods import METHODS
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.bnb_recording import record_search
from lcsviz.teaching.steps.bnb_story import tell_search
from lcsviz.teaching.steps.recording import record, too_large
from lcsviz.teaching.steps.story import tell
from lcsviz.teaching.windows.snapshots import Snapshots
from lcsviz.teaching.windows.window import window_at
from lcsviz.textbook.guided import Choice
from lcsviz.textbook.labelings import LabelTable


class AnyStory(Protocol):
    """What a compile and a search have in common. Code that must treat them differently, such as
    drawing, keeps a table by `view`."""

    @property
    def view(self) -> str:
        """ "diagram" or "search"."""

    @property
    def instance(self) -> Instance: ...

    @property
    def settings(self) -> Settings: ...

    @property
    def steps(self) -> Sequence[Any]:
        """Each has `kind`, `round`, `text` and `summary`."""

    @property
    def start(self) -> Moment: ...

    @property
    def following(self) -> Moment | None:
        """Where the run goes on, if a window can show that."""

    @property
    def start_step(self) -> int:
        """Where someone who has just set the run up begins: at a choice, or at the reduction."""

    @property
    def waiting(self) -> bool:
        """Whether the last step waits for a person to choose a merge."""

    @property
    def cut_short(self) -> bool:
        """Whether the steps end before the run does, at a limit on their size."""

    @property
    def bound(self) -> int | None:
        """The one that a finished compile ends on."""

    @property
    def notice(self) -> str | None:
        """Why the run is cut short, or has no merge or branch."""

    @property
    def advice(self) -> str | None:
        """What to do about the notice."""

    def saved(self) -> SavedTrace: ...


def story_for(
    instance: Instance,
    settings: Settings,
    start: Moment = BEGINNING,
    length: int | None = None,
    *,
    choices: Sequence[Choice] | None = None,
    labels: LabelTable | None = None,
    snapshots: Snapshots | None = None,
) -> AnyStory:
    """The run from its beginning where one picture can start there, and otherwise a window on it,
    of `length` steps. `choices` are a person's merges."""
    method, reason = METHODS[settings.method], too_large(instance)
    if choices is not None:
        return tell(record(instance, settings, choices))
    if start != BEGINNING or (reason and method.windows):
        return window_at(instance, settings, start, length, labels=labels, snapshots=snapshots)
    if method.compiler:
        return tell(record(instance, settings, labels=labels))
    if labels is not None:
        raise InputError("Branch-and-bound takes a labelling by name, not a function.")
    if reason:
        raise InputError(reason)
    return tell_search(record_search(instance, settings))
