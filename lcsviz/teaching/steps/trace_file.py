"""Recordings to and from saved traces."""

from dataclasses import replace

from lcsviz.formats.traces import SavedTrace, dumps, loads, plain_events
from lcsviz.model.errors import InputError
from lcsviz.model.moment import BEGINNING
from lcsviz.model.settings import REDUCE
from lcsviz.teaching.steps.bnb_recording import SearchRecording
from lcsviz.teaching.steps.methods import AnyRecording, record_from
from lcsviz.teaching.steps.recording import MAX_EVENTS, record
from lcsviz.textbook.labelings import CustomLabels, LabelTable


def to_json(recording: AnyRecording) -> str:
    saved = SavedTrace(recording.instance, recording.settings, plain_events(recording.events))
    if isinstance(recording, SearchRecording):
        return dumps(saved)
    bounds = recording.own_bounds
    return dumps(
        replace(
            saved,
            settings=replace(saved.settings, method=REDUCE)
            if recording.reduces
            else saved.settings,
            choices=recording.choices,
            start=None if recording.excerpt is None else recording.excerpt.start,
            labels=bounds.table.texts if isinstance(bounds, CustomLabels) else None,
        )
    )


def from_json(data: bytes | str) -> AnyRecording:
    return rerun(loads(data))


def rerun(saved: SavedTrace) -> AnyRecording:
    """The run that a trace holds, made anew and checked against its events."""
    run = saved.instance, saved.settings
    if saved.start is not None and not 0 < len(saved.events) <= MAX_EVENTS:
        raise InputError(f"A trace with a start has 1 to {MAX_EVENTS:,} events.")
    recording: AnyRecording
    if saved.choices is None:
        labels = None if saved.labels is None else LabelTable(None, saved.labels)
        recording = record_from(*run, saved.start or BEGINNING, len(saved.events), labels=labels)
    elif saved.start is None and saved.labels is None:
        recording = record(*run, saved.choices)
    else:
        raise InputError("A trace with choices has neither a start nor labels of its own.")
    saved.check(recording.events)
    return recording
