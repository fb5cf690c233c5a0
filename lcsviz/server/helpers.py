"""Other cores for the pages' own small pieces of work, which would queue for one interpreter."""

import math
import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from lcsviz.runs.pool import Pool
from lcsviz.runs.tasks import Value
from lcsviz.runs.worker_main import Order, as_tuple
from lcsviz.server.turns import pages

HELPERS = 2
BUSY_SECONDS = 0.25
"""A visitor or a piece of work that comes this soon after the last is one of a class."""
WAIT_SECONDS = 0.1
"""For a helper that has other work: about as long as the longest light work takes."""
RUN_SECONDS = 10
"""Far more than light work takes."""


class Helpers:
    """Workers at the server's own priority. They start only once it is busy, and nobody waits
    long for one: work that finds none free is done in the caller's thread."""

    def __init__(self) -> None:
        self._free: queue.SimpleQueue[Pool] = queue.SimpleQueue()
        self._pools = [Pool(low_priority=False) for _ in range(HELPERS)]
        self._unstarted = list(self._pools)
        self._lock = threading.Lock()
        self._last = {"visitor": -math.inf, "work": -math.inf}
        self._any_ready = False

    def run(self, work: Callable[[], Value]) -> Value:
        """`work` and its value must pickle, and it must be safe to do twice."""
        value = None
        if self._free.empty():
            self._start_if_busy("work", work)
        if self._any_ready:
            with pages.released(), suppress(queue.Empty):
                value = self._run(self._free.get(timeout=WAIT_SECONDS), work)
        return work() if value is None else value[0]  # so that a failure is raised as it is

    def note_visitor(self, work: Callable[[], object]) -> None:
        """Someone has come who may ask for such work. Starting a helper takes a second of
        processor time, which is easier to spare while a class arrives than once it is at work."""
        self._start_if_busy("visitor", work)

    def close(self) -> None:
        for pool in self._pools:
            pool.close()

    def _run(self, pool: Pool, work: Callable[[], Value]) -> tuple[Value] | None:
        try:
            return pool.run(Order(partial(as_tuple, work), time_limit=RUN_SECONDS)).value
        finally:
            self._free.put(pool)
            self._any_ready = True

    def _start_if_busy(self, sign: str, work: Callable[[], object]) -> None:
        """A new helper does the work too, and so has its imports before anyone depends on it."""
        with self._lock:
            before, self._last[sign] = self._last[sign], time.monotonic()
            if self._unstarted and self._last[sign] - before < BUSY_SECONDS:
                first = partial(self._run, self._unstarted.pop(), work)
                threading.Thread(target=first, name="lcsviz-helper", daemon=True).start()
