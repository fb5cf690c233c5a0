"""Traces: a run's input, settings and events as versioned JSON.

Version 2 adds tokens, `start`, `labels`, and the methods and labellings beyond the paper's. A trace
that needs none of these is written as version 1.
"""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from lcsviz.formats.links import fits_version_1
from lcsviz.model.errors import InputError
from lcsviz.model.events import Event, State
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_SETTING
from lcsviz.model.methods import SEARCHES
from lcsviz.model.moment import Moment
from lcsviz.model.search_events import SearchEvent
from lcsviz.model.settings import CUSTOM, Settings, whole_number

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
    labels: dict[State, str] | None = None
    """What a custom labelling gave for each state, so that the trace opens without it."""

    def check(self, anew: "SavedTrace") -> None:
        """Refuse a trace that a new run does not bear out, so that no wrong bound is shown."""
        expected = json.loads(json.dumps(anew.events))
        if self.events != expected and not self._stopped_sooner(expected):
            pairs = zip(self.events, expected, strict=False)
            shorter = min(len(self.events), len(expected))
            wrong = next((i for i, (a, b) in enumerate(pairs) if a != b), shorter)
            raise InputError(
                f"Event {wrong} of the trace is not what its strings and settings give; "
                "the file was changed or damaged."
            )

    def _stopped_sooner(self, expected: list[Any]) -> bool:
        """Whether this is a search that stopped at limits which have since been raised."""
        before = self.events[:-1]
        longer = self.settings.method in SEARCHES and len(expected) > len(self.events) > 1
        return longer and before == expected[: len(before)] and _is_end(self.events[-1])


def _is_end(event: object) -> bool:
    return isinstance(event, dict) and event.get("event") == "End"


def plain_events(events: Sequence[Event | SearchEvent]) -> list[dict[str, Any]]:
    """With tokens, a letter is its stand-in, which the strings alone determine."""
    return [{"event": type(event).__name__, **vars(event)} for event in events]


def dumps(trace: SavedTrace) -> str:
    added: dict[str, object] = {}
    if trace.start is not None:
        added["start"] = trace.start._asdict()
    if trace.labels is not None:
        added["labels"] = list(trace.labels.items())
    is_new = not fits_version_1(trace.settings)
    return json.dumps(
        {
            "kind": "trace",
            "version": TRACE_VERSION if added or is_new or trace.instance.token_names else 1,
            "name": trace.instance.name,
            "strings": trace.instance.stored,
            "settings": asdict(trace.settings.as_run()),
            "choices": trace.choices,
            **added,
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
    labels = _labels(saved.get("labels")) if settings.labeling == CUSTOM else None
    start = _start(saved.get("start"))
    return SavedTrace(instance, settings, saved["events"], choices, start, labels)


def _labels(saved: object) -> dict[State, str]:
    fault = InputError("The trace's labels must be pairs of a state and a short text.")
    if not isinstance(saved, list):
        raise fault
    labels = {}
    for pair in saved:
        match pair:
            case [list(state), str(text)] if all(type(p) is int for p in state) and len(text) < 60:
                labels[tuple(state)] = text.encode(errors="replace").decode()
            case _:
                raise fault
    return labels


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
