"""Recordings to and from saved traces."""

from lcsviz.formats.traces import SavedTrace, dumps, loads, plain_events
from lcsviz.model.errors import InputError
from lcsviz.teaching.recording import MAX_EVENTS, Recording, record
from lcsviz.teaching.window import window_at


def to_json(recording: Recording) -> str:
    start = None if recording.excerpt is None else recording.excerpt.start
    events = plain_events(recording.events)
    return dumps(
        SavedTrace(recording.instance, recording.settings, events, recording.choices, start)
    )


def from_json(data: bytes | str) -> Recording:
    return rerun(loads(data))


def rerun(saved: SavedTrace) -> Recording:
    """The run that a trace holds, made anew and checked against its events."""
    if saved.start is None:
        recording = record(saved.instance, saved.settings, saved.choices)
    elif saved.choices is not None or not 0 < len(saved.events) <= MAX_EVENTS:
        raise InputError(f"A trace with a start has 1 to {MAX_EVENTS:,} events and no choices.")
    else:
        recording = window_at(saved.instance, saved.settings, saved.start, len(saved.events))
    saved.check(recording.events)
    return recording
