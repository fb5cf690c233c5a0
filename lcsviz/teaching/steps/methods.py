"""One way to record and tell a run of any method."""

from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.settings import METHODS, SEARCHES, Settings
from lcsviz.teaching.steps.bnb_recording import SearchRecording, record_search
from lcsviz.teaching.steps.bnb_story import SearchStory, tell_search
from lcsviz.teaching.steps.recording import Recording, record, too_large
from lcsviz.teaching.steps.story import Story, tell
from lcsviz.teaching.windows.window import window_at
from lcsviz.textbook.labelings import LabelTable

AnyRecording = Recording | SearchRecording


def record_from(
    instance: Instance,
    settings: Settings,
    start: Moment = BEGINNING,
    length: int | None = None,
    *,
    labels: LabelTable | None = None,
    control: Control | None = None,
) -> AnyRecording:
    """A first recording where one can be made, and otherwise a window of `length` steps."""
    reason = too_large(instance)
    if start != BEGINNING or (reason and settings.method in METHODS):
        return window_at(instance, settings, start, length, labels=labels, control=control)
    if settings.method not in SEARCHES:
        return record(instance, settings, labels=labels)
    if labels is not None:
        raise InputError("Branch-and-bound takes a labelling by name, not a function.")
    if reason:
        raise InputError(reason)
    return record_search(instance, settings)


def story_of(recording: AnyRecording) -> Story | SearchStory:
    return tell(recording) if isinstance(recording, Recording) else tell_search(recording)
