"""Other cores for the pages' own small pieces of work, which would queue for one interpreter."""

import math
import queue
import threading
import time
from collections.abc import Callable
from functools import partial

from lcsviz.runs.pool import Pool
from lcsviz.runs.tasks import Value
from lcsviz.runs.worker_main import Order, boxed
from lcsviz.server.turns import pages

HELPERS = 2
BUSY_SECONDS = 0.25
"""Work that comes this soon after the last is a class's, not one person's."""
RUN_SECONDS = 10
"""Far more than light work takes."""


class Helpers:
    """Workers at the server's own priority. They start only once it is busy, and nobody waits
    for one: work that finds none free is done in the caller's thread."""

    def __init__(self) -> None:
        self._free: queue.SimpleQueue[Pool] = queue.SimpleQueue()
        self._pools = [Pool(low_priority=False) for _ in range(HELPERS)]
        self._unstarted = list(self._pools)
        self._lock = threading.Lock()
        self._last = -math.inf

    def run(self, work: Callable[[], Value]) -> Value:
        """`work` and its value must pickle, and it must be safe to do twice."""
        order = Order(partial(boxed, work), time_limit=RUN_SECONDS)
        try:
            pool = self._free.get_nowait()
        except queue.Empty:
            self._start_if_busy(order)
            return work()
        value = self._run(pool, order)
        return work() if value is None else value[0]  # so that a failure is raised as it is

    def close(self) -> None:
        for pool in self._pools:
            pool.close()

    def _run(self, pool: Pool, order: Order[Value]) -> Value | None:
        try:
            with pages.aside():
                return pool.run(order).value
        finally:
            self._free.put(pool)

    def _start_if_busy(self, order: Order[object]) -> None:
        """A new helper does the order too, and so has its imports before anyone depends on it."""
        with self._lock:
            before, self._last = self._last, time.monotonic()
            if self._unstarted and self._last - before < BUSY_SECONDS:
                first = partial(self._run, self._unstarted.pop(), order)
                threading.Thread(target=first, name="lcsviz-helper", daemon=True).start()
