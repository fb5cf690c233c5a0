"""What the page may ask of a worker. Requests and answers are JSON.

A worker may be ended at any time, to cancel its work. So the page holds the session's state, as a
text that it passes back with each request, and any worker can carry on from that.
"""

import base64
import json
import pickle
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, replace
from functools import lru_cache
from typing import Any
from urllib.parse import parse_qsl, urlencode

from lcsviz.formats.links import ShareLink
from lcsviz.inputs import doubts
from lcsviz.inputs.notes import explain
from lcsviz.inputs.reader import parse, parse_all
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.teaching.steps.recording import too_large
from lcsviz.views import prepared, session
from lcsviz.views.export import EXPORTS
from lcsviz.views.prepared import Opened, Order
from lcsviz.views.session import State
from lcsviz.views.workbench import experiments

Json = dict[str, Any]
Report = Callable[[Json], None]

MAX_TEXT_BYTES = 2**20
"""Fifty times the letters that can be stepped. More is refused at once, unread."""
USE_THE_APP = "That is too much for a browser. The app takes it: install lcsviz, run `lcsviz app`."
_TRACE = re.compile(rb'\s*\{.*"kind":\s*"trace"', re.DOTALL)
_LINK = re.compile(r"(?:https?|file)://\S*?[?#&]((?:v|s|z|example)=[^\s#]*)\S*")
_NEW_STRINGS = ("input", "example", "generate", "exercise", "trace")
_NEEDS_FILES = ("html",)
"""Exports made of the player's sources, which the worker does not have."""


class BrowserHost(session.Host):
    def open_run(self, order: Order) -> Opened | None:
        _check_size(order.link.instance)
        return super().open_run(order)


_HOST = BrowserHost()
_latest: dict[str, State] = {}
"""The state last handed out, by its text. Unlike the text, it still has its steps."""


def answer(name: str, request: str, report: Callable[[str], None]) -> str:
    """A fault of the input is answered with {"refusal": a note}."""
    asked = json.loads(request)
    try:
        result = _CALLS[name](asked, lambda part: report(json.dumps(part)))
    except InputError as error:
        result = {"refusal": _note(str(error))}
    except MemoryError:
        result = {"refusal": _note(f"The memory ran out. {USE_THE_APP}")}
    return json.dumps(result)


def _state(request: Json) -> State:
    """Only this module's own `_view` ever writes the text; no link or file can supply one."""
    text = request.get("state")
    if text is None:
        return State()
    return _latest.get(text) or pickle.loads(base64.b64decode(text))


def _shown_state(request: Json) -> State:
    state = _state(request)
    if state.opened or not request.get("state"):
        return state
    return session.respond(state, None, _HOST)[0]


def _session(request: Json, _: Report) -> Json:
    """The messages of `session.respond`, and "read" and "labels", which become such messages."""
    state = _shown_state(request)
    message = _read(request) if request["type"] == "read" else request
    if message["type"] == "open":
        query = dict(parse_qsl(message["query"]))
        paired = any(key.startswith("right_") for key in query) if query else state.paired
        message = {"type": "open", "query": query, "paired": paired}
    elif message["type"] == "labels":
        link, built_in = experiments.labelled_link(state, message["labels"])
        state, message = replace(state, paired=True, right=built_in), {"type": "link", "link": link}
    elif state.link.labels is not None and message["type"] in _NEW_STRINGS:
        state = replace(state, paired=False)  # or the built-in run would stand beside itself
    return _view(*session.respond(state, message, _HOST))


def _read(request: Json) -> Json:
    """Typed text or files: strings, a link, or a trace."""
    files: list[tuple[str, bytes | str]] = [
        (file["name"], base64.b64decode(file["data"])) for file in request.get("files", ())
    ] or [("", request["text"])]
    first = files[0][1]
    data = first.encode(errors="replace") if isinstance(first, str) else first
    if _TRACE.match(data):
        return {"type": "trace", "data": data}
    if isinstance(first, str) and (link := _LINK.fullmatch(first.strip())):
        return {"type": "open", "query": link[1]}
    if sum(len(content) for _, content in files) > MAX_TEXT_BYTES:
        raise InputError(f"The input is over {MAX_TEXT_BYTES >> 20} MB. {USE_THE_APP}")
    instance = parse_all(files, **request.get("options", {}))
    _check_size(instance)
    return {"type": "input", "given": instance}


def _check_size(instance: Instance) -> None:
    if reason := too_large(instance):
        raise InputError(f"{reason} {USE_THE_APP}")


def _view(state: State, view: session.View) -> Json:
    text = base64.b64encode(pickle.dumps(replace(state, on_show=None))).decode()
    _latest.clear()
    _latest[text] = state
    instance = state.link.instance
    notes = instance.warnings or doubts.about(instance)
    return asdict(view) | {
        "query": None if view.query is None else urlencode(view.query, safe=","),
        "state": text,
        "paired": state.paired,
        "seed": state.generator_seed,
        "input": {
            "digest": instance.digest,
            "name": instance.name,
            "headline": instance.headline,
            "text": _as_text(instance),
            "notes": [_note(note) for note in notes],
        },
        "downloads": [
            {"kind": export.kind, "label": export.label}
            for export in session.downloads(state)
            if export.plain and export.kind not in _NEEDS_FILES
        ],
    }


def _note(message: str) -> Json:
    note = explain(message)
    return note._asdict() | {"remedies": [remedy._asdict() for remedy in note.remedies]}


@lru_cache(maxsize=1)
def _as_text(instance: Instance) -> str:
    """For the text area: one string to a line, if the reader takes that as the same strings."""
    lines = "\n".join(map(instance.spell, instance.strings))
    with suppress(InputError):
        if parse(lines).digest == instance.digest:
            return lines
    return json.dumps(instance.stored, ensure_ascii=False)


def _export(request: Json, _: Report) -> Json:
    state, export = _shown_state(request), EXPORTS[request["kind"]]
    order, steps = session.export_order(state, request["step"], request["whole"])
    text = prepared.export_file(order, steps, export.kind)
    return {"name": export.file_name(order.link.step), "mime": export.mime, "text": text}


def _link(request: Json) -> ShareLink:
    link = _state(request).link
    _check_size(link.instance)
    return link


_CALLS: dict[str, Callable[[Json, Report], Json]] = {
    "session": _session,
    "export": _export,
    "plot": lambda asked, report: experiments.plot(
        _link(asked), asked["phis"], asked["betas"], report
    ),
    "label": lambda asked, _: experiments.label(_state(asked), asked["source"]),
    "check": lambda asked, _: experiments.check(asked["name"], asked["source"]),
}
