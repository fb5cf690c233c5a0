"""The one supervisor of worker processes, for the server's jobs and for `lcsviz bench`."""

import math
import threading
import time
import traceback
from collections.abc import Callable

from lcsviz.runs.tasks import Outcome, Value
from lcsviz.runs.worker import CANCELLED, INTERPRETER_BYTES, Curve, Worker
from lcsviz.runs.worker_main import Order


class Pool:
    """Starts a worker when none is idle, so its callers decide how many run at once."""

    def __init__(self, *, low_priority: bool) -> None:
        self._low_priority = low_priority
        self._lock = threading.Lock()
        self._idle_since: dict[Worker, float] = {}
        self._busy: set[Worker] = set()
        self._closed = False

    def run(
        self,
        order: Order[Value],
        cancelled: Callable[[], bool] = lambda: False,
        on_curve: Callable[[Curve], None] = lambda curve: None,
    ) -> Outcome[Value]:
        """Block until the order has an outcome."""
        worker = outcome = None
        try:
            worker = self._take(order)
            outcome = worker.run(order, cancelled, on_curve) if worker else Outcome(error=CANCELLED)
        except Exception:  # such as the system refusing a new process
            traceback.print_exc()
        finally:
            if worker:
                self._give_back(worker, outcome is not None and worker.memory() < INTERPRETER_BYTES)
        return outcome or Outcome(error="No worker process could be run; see the log.")

    def pids(self) -> list[int]:
        with self._lock:
            return [worker.pid for worker in (*self._idle_since, *self._busy) if worker.alive]

    def retire(self, idle_seconds: float, keep: int = 0) -> None:
        """End the workers that have been idle that long, but for the `keep` used last."""
        with self._lock:
            due = time.monotonic() - idle_seconds
            oldest = list(self._idle_since)[: -keep or None]
            old = [worker for worker in oldest if self._idle_since[worker] <= due]
            for worker in old:
                del self._idle_since[worker]
        for worker in old:
            worker.close()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            busy = list(self._busy)
        for worker in busy:
            worker.close()
        self.retire(-math.inf)

    def _take(self, order: Order[object]) -> Worker | None:
        """Of the idle workers, the last used of those that need not load the order's kernels."""
        with self._lock:
            if self._closed:
                return None
            idle = [worker for worker in reversed(self._idle_since) if worker.alive]
            worker = max(idle, key=lambda each: order.kernels in each.kernels, default=None)
            worker = worker or Worker(self._low_priority)
            self._idle_since.pop(worker, None)
            self._busy.add(worker)
            return worker

    def _give_back(self, worker: Worker, sound: bool) -> None:
        with self._lock:
            self._busy.remove(worker)
            if sound and worker.alive and not self._closed:
                self._idle_since[worker] = time.monotonic()
                return
        worker.close()
