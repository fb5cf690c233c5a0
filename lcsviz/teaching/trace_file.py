"""Recordings as versioned JSON."""

import json
from dataclasses import asdict
from typing import Any

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.teaching.recording import Recording, record

TRACE_VERSION = 1
MAX_TRACE_BYTES = 8 * 2**20


def _events(recording: Recording) -> list[dict[str, Any]]:
    return [{"event": type(event).__name__, **vars(event)} for event in recording.events]


def to_json(recording: Recording) -> str:
    return json.dumps(
        {
            "kind": "trace",
            "version": TRACE_VERSION,
            "name": recording.instance.name,
            "strings": recording.instance.strings,
            "settings": asdict(recording.settings.as_run()),
            "choices": recording.choices,
            "events": _events(recording),
        }
    )


def from_json(data: bytes | str) -> Recording:
    """Open a trace. Its events are checked against a new run, so a wrong bound cannot be shown."""
    if len(data) > MAX_TRACE_BYTES:
        raise InputError(f"The file is larger than a trace can be ({MAX_TRACE_BYTES >> 20} MB).")
    try:
        saved = json.loads(data)
    except (ValueError, RecursionError):
        raise InputError("The trace is not valid JSON; the file may be cut off.") from None
    if not isinstance(saved, dict) or saved.get("kind") != "trace":
        raise InputError('This file is not an lcsviz trace: it lacks "kind": "trace".')
    if saved.get("version") != TRACE_VERSION:
        raise InputError(
            f"The trace has version {saved.get('version')!r:.20}; "
            f"this release reads version {TRACE_VERSION}."
        )
    for key, kind in (("name", str), ("strings", list), ("settings", dict), ("events", list)):
        if not isinstance(saved.get(key), kind):
            raise InputError(f'The trace\'s "{key}" is missing or of the wrong type.')
    if saved["settings"].keys() != asdict(Settings()).keys():
        raise InputError(f"The trace's settings must be {', '.join(asdict(Settings()))}.")
    instance = Instance(
        saved["strings"], name=saved["name"][:200].encode(errors="replace").decode()
    )
    recording = record(instance, Settings(**saved["settings"]), _choices(saved.get("choices")))
    _check_events(saved["events"], recording)
    return recording


def _choices(saved: object) -> list[tuple[int, int]] | None:
    if saved is None:
        return None
    if not isinstance(saved, list) or not all(
        isinstance(pair, list) and list(map(type, pair)) == [int, int] for pair in saved
    ):
        raise InputError("The trace's choices must be pairs of node numbers.")
    return [(first, second) for first, second in saved]


def _check_events(saved: list[object], recording: Recording) -> None:
    expected = json.loads(json.dumps(_events(recording)))
    if saved != expected:
        pairs = zip(saved, expected, strict=False)
        wrong = next(
            (i for i, (a, b) in enumerate(pairs) if a != b), min(len(saved), len(expected))
        )
        raise InputError(
            f"Event {wrong} of the trace is not what its strings and settings give; "
            "the file was changed or damaged."
        )
