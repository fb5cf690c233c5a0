"""Stories to and from saved traces."""

from lcsviz.formats.traces import SavedTrace, dumps, loads
from lcsviz.model.errors import InputError
from lcsviz.model.moment import BEGINNING
from lcsviz.teaching.steps.methods import AnyStory, story_for
from lcsviz.teaching.steps.recording import MAX_EVENTS
from lcsviz.teaching.windows.snapshots import Snapshots
from lcsviz.textbook.labelings import LabelTable


def to_json(story: AnyStory) -> str:
    return dumps(story.saved())


def from_json(data: bytes | str) -> AnyStory:
    return rerun(loads(data), Snapshots())


def rerun(saved: SavedTrace, snapshots: Snapshots | None) -> AnyStory:
    """The run that a trace holds, made anew and checked against its events."""
    if saved.start is not None and not 0 < len(saved.events) <= MAX_EVENTS:
        raise InputError(f"A trace with a start has 1 to {MAX_EVENTS:,} events.")
    if saved.choices is not None and (saved.start is not None or saved.labels is not None):
        raise InputError("A trace with choices has neither a start nor labels of its own.")
    story = story_for(
        saved.instance,
        saved.settings,
        saved.start or BEGINNING,
        len(saved.events),
        choices=saved.choices,
        labels=None if saved.labels is None else LabelTable(None, saved.labels),
        snapshots=snapshots,
    )
    saved.check(story.saved())
    return story
