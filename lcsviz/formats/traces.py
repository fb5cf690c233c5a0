"""Traces: a run's input, settings and events as versioned JSON.

Version 2 adds tokens and `start`. A trace that needs neither is written as version 1.
"""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from lcsviz.model.errors import InputError
from lcsviz.model.events import Event
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_SETTING
from lcsviz.model.moment import Moment
from lcsviz.model.settings import Settings, whole_number

TRACE_VERSION = 2
MAX_TRACE_BYTES = 8 * 2**20


@dataclass(frozen=True)
class SavedTrace:
    instance: Instance
    settings: Settings
    events: list[Any]
    """As JSON has them. They are only ever compared with those of a new run."""
    choices: tuple[tuple[int, int], ...] | None = None
    start: Moment | None = None
    """Where a window on a larger run begins."""

    def check(self, events: Sequence[Event]) -> None:
        """Refuse a trace that a new run does not bear out, so that no wrong bound is shown."""
        expected = json.loads(json.dumps(plain_events(events)))
        if self.events != expected:
            pairs = zip(self.events, expected, strict=False)
            shorter = min(len(self.events), len(expected))
            wrong = next((i for i, (a, b) in enumerate(pairs) if a != b), shorter)
            raise InputError(
                f"Event {wrong} of the trace is not what its strings and settings give; "
                "the file was changed or damaged."
            )


def plain_events(events: Sequence[Event]) -> list[dict[str, Any]]:
    """With tokens, a letter is its stand-in, which the strings alone determine."""
    return [{"event": type(event).__name__, **vars(event)} for event in events]


def dumps(trace: SavedTrace) -> str:
    window = {} if trace.start is None else {"start": trace.start._asdict()}
    return json.dumps(
        {
            "kind": "trace",
            "version": TRACE_VERSION if window or trace.instance.token_names else 1,
            "name": trace.instance.name,
            "strings": trace.instance.stored,
            "settings": asdict(trace.settings.as_run()),
            "choices": trace.choices,
            **window,
            "events": trace.events,
        }
    )


def loads(data: bytes | str) -> SavedTrace:
    if len(data) > MAX_TRACE_BYTES:
        raise InputError(f"The file is larger than a trace can be ({MAX_TRACE_BYTES >> 20} MB).")
    try:
        saved = json.loads(data)
    except (ValueError, RecursionError):
        raise InputError("The trace is not valid JSON; the file may be cut off.") from None
    if not isinstance(saved, dict) or saved.get("kind") != "trace":
        raise InputError('This file is not an lcsviz trace: it lacks "kind": "trace".')
    if saved.get("version") not in (1, TRACE_VERSION):
        raise InputError(
            f"The trace has version {saved.get('version')!r:.20}; "
            f"this release reads 1 and {TRACE_VERSION}."
        )
    for key, kind in (("name", str), ("strings", list), ("settings", dict), ("events", list)):
        if not isinstance(saved.get(key), kind):
            raise InputError(f'The trace\'s "{key}" is missing or of the wrong type.')
    if saved["settings"].keys() != asdict(Settings()).keys():
        raise InputError(f"The trace's settings must be {', '.join(asdict(Settings()))}.")
    instance = Instance(
        saved["strings"], name=saved["name"][:200].encode(errors="replace").decode()
    )
    settings, choices = Settings(**saved["settings"]), _choices(saved.get("choices"))
    return SavedTrace(instance, settings, saved["events"], choices, _start(saved.get("start")))


def _start(saved: object) -> Moment | None:
    if saved is None:
        return None
    if not isinstance(saved, dict) or saved.keys() != set(Moment._fields):
        raise InputError("The trace's start must hold expansion and skip.")
    return Moment(*(whole_number(key, saved[key], 0, MAX_SETTING) for key in Moment._fields))


def _choices(saved: object) -> tuple[tuple[int, int], ...] | None:
    if saved is None:
        return None
    if not isinstance(saved, list) or not all(
        isinstance(pair, list) and list(map(type, pair)) == [int, int] for pair in saved
    ):
        raise InputError("The trace's choices must be pairs of node numbers.")
    return tuple((first, second) for first, second in saved)
