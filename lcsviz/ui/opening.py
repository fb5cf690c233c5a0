"""Steps for the Step and Side by side pages: made once for a class, and if heavy, in a worker."""

import threading
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, TypeVar

from cachetools import LRUCache, cached

from lcsviz.formats.links import ShareLink
from lcsviz.formats.traces import loads
from lcsviz.model.control import Control
from lcsviz.model.moment import BEGINNING
from lcsviz.server.registry import registry
from lcsviz.teaching.windows.snapshots import Snapshots
from lcsviz.teaching.windows.window import needs_engine
from lcsviz.views import prepared
from lcsviz.views.export import EXPORTS
from lcsviz.views.prepared import Opened, Order

Value = TypeVar("Value")

CACHE_CHARACTERS = 48_000_000
_ENTRY_CHARACTERS = 100_000  # charged for any entry, since its key holds the strings


def _size(value: Opened | None) -> int:
    return min(len(value.payload if value else "") + _ENTRY_CHARACTERS, CACHE_CHARACTERS)


_made: LRUCache[Hashable, Any] = LRUCache(CACHE_CHARACTERS, _size)


def is_light(order: Order) -> bool:
    link = order.link
    runs = filter(None, (link.settings, order.right))
    return link.start == BEGINNING and all(prepared.is_light(link.instance, each) for each in runs)


def _with_snapshots(work: Callable[[Snapshots], Value], memory: float | None) -> Value:
    return work(Snapshots(Control(memory_limit=memory)))


def _in_worker(work: Callable[[Snapshots], Value], order: Order, export: bool = False) -> Value:
    link = order.link
    engine = not order.right and needs_engine(link.instance, link.settings, link.start)
    return registry().prepare(
        partial(_with_snapshots, work, registry().limits.memory_bytes),
        "lcsviz.engine" if engine else None,
        export=export,
    )


def note_visitor(order: Order) -> None:
    if is_light(order):
        registry().helpers.note_visitor(partial(prepared.open_run, order))


# With a condition, those who ask for a run that is being made wait for it instead of making it too.
@cached(_made, condition=threading.Condition())
def open_run(order: Order) -> Opened | None:
    work = partial(prepared.open_run, order)
    return registry().helpers.run(work) if is_light(order) else _in_worker(work, order)


def open_trace(data: bytes | str) -> ShareLink:
    saved, work = loads(data), partial(prepared.open_trace, data)
    order = Order(ShareLink(saved.instance, saved.settings, start=saved.start or BEGINNING))
    return work() if is_light(order) else _in_worker(work, order)


def export_file(order: Order, steps: int, kind: str) -> str | bytes:
    work = partial(prepared.export_file, order, steps, kind)
    if EXPORTS[kind].plain and is_light(order):
        return registry().helpers.run(work)
    return _in_worker(work, order, export=True)
