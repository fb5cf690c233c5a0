"""Runs for the Step and Side by side pages: made once for a class, and if heavy, in a worker."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from cachetools import LRUCache, cached

from lcsviz.formats.links import ShareLink
from lcsviz.formats.traces import loads
from lcsviz.model.instance import Instance
from lcsviz.model.moment import BEGINNING
from lcsviz.model.settings import Settings
from lcsviz.server.registry import registry
from lcsviz.teaching.windows.window import needs_engine
from lcsviz.views import prepared
from lcsviz.views.prepared import Move, Opened

Value = TypeVar("Value")

CACHE_CHARACTERS = 48_000_000
_ENTRY_CHARACTERS = 100_000  # charged for any entry, since its key holds the strings


def _size(value: Opened | str | None) -> int:
    text = value.payload if isinstance(value, Opened) else value or ""
    return min(len(text) + _ENTRY_CHARACTERS, CACHE_CHARACTERS)


_made: LRUCache[Hashable, Any] = LRUCache(CACHE_CHARACTERS, _size)
# With a condition, those who ask for a run that is being made wait for it instead of making it too.
_shared = cached(_made, condition=threading.Condition())


def _in_worker(work: Callable[[], Value], link: ShareLink, export: bool = False) -> Value:
    engine = needs_engine(link.instance, link.settings, link.start)
    return registry().prepare(work, "lcsviz.engine" if engine else None, export=export)


def identity(link: ShareLink) -> ShareLink:
    """The link without what leaves its steps as they are."""
    mode = "compiler" if prepared.is_choosing(link) else "watch"
    choices = link.choices if mode == "compiler" else ()
    return replace(link, step=0, mode=mode, choices=choices, reference=None)


def is_light(link: ShareLink) -> bool:
    return link.start == BEGINNING and prepared.is_light(link.instance, link.settings)


def note_visitor(link: ShareLink) -> None:
    if is_light(link):
        registry().helpers.note_visitor(partial(prepared.open_run, identity(link)))


def open_run(link: ShareLink, move: Move = None, objection: str | None = None) -> Opened | None:
    opened: Opened | None = _open_run(identity(link), move, objection)
    return opened


@_shared
def _open_run(link: ShareLink, move: Move, objection: str | None) -> Opened | None:
    if is_light(link):
        return registry().helpers.run(partial(prepared.open_run, link, move, objection))
    memory = registry().limits.memory_bytes
    return _in_worker(partial(prepared.open_run, link, move, objection, memory), link)


@_shared
def open_pair(instance: Instance, left: Settings, right: Settings) -> str:
    work = partial(prepared.open_pair, instance, left, right)
    if prepared.is_light(instance, left) and prepared.is_light(instance, right):
        return work()
    return registry().prepare(work)


def open_trace(data: bytes) -> ShareLink:
    saved = loads(data)
    if saved.start is None and prepared.is_light(saved.instance, saved.settings):
        return prepared.open_trace(data)
    link = ShareLink(saved.instance, saved.settings, start=saved.start or BEGINNING)
    return _in_worker(partial(prepared.open_trace, data), link)


def export_file(link: ShareLink, steps: int, kind: str) -> str | bytes:
    if kind in ("svg", "dot", "tikz", "html", "json") and is_light(link):
        return registry().helpers.run(partial(prepared.export_file, link, steps, kind))
    work = partial(prepared.export_file, link, steps, kind, registry().limits.memory_bytes)
    return _in_worker(work, link, export=True)
