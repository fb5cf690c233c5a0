"""The parent's end of a worker process: gives it an order, and holds it to its limits."""

import contextlib
import math
import pickle
import queue
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import psutil

from lcsviz.model.control import WARMING, Progress
from lcsviz.runs.process import spawn
from lcsviz.runs.tasks import Kernels, Outcome, Value
from lcsviz.runs.worker_main import LOADING, Order

POLL_SECONDS = 0.1
CANCEL_GRACE_SECONDS = 3
TIME_GRACE_SECONDS = 10
MAX_LOADING_SECONDS = 1_800
MEMORY_GRACE = 1.25
INTERPRETER_BYTES = 600 * 2**20
"""Python, numba and the kernels, which a run's memory limit does not count."""
MAX_CURVE_POINTS = 400

CANCELLED = "The run was cancelled."
LOST = "The worker process was killed, or crashed."

Curve = tuple[Progress, ...]


class Worker:
    """A run stops itself at its limits. One that fails to is ended here, and keeps its curve."""

    def __init__(self, low_priority: bool) -> None:
        self.kernels: set[Kernels | None] = set()
        """Those that it has loaded."""
        self._process = spawn("lcsviz.runs.worker_main", low_priority)
        self._messages: queue.Queue[Progress | Outcome[Any] | None] = queue.Queue()
        threading.Thread(target=self._read, name="lcsviz-worker-pipe", daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def memory(self) -> int:
        """Resident bytes. On Windows a virtual environment's python is a child of its launcher."""
        try:
            process = psutil.Process(self.pid)
            family = [process, *process.children()] if psutil.WINDOWS else [process]
            return sum(member.memory_info().rss for member in family)
        except psutil.Error:
            return 0

    def run(
        self, order: Order[Value], cancelled: Callable[[], bool], on_curve: Callable[[Curve], None]
    ) -> Outcome[Value]:
        """Block until the order has an outcome."""
        self.kernels.add(order.kernels)
        most_seconds = (order.time_limit or math.inf) + TIME_GRACE_SECONDS
        most_bytes = (order.memory_limit or math.inf) * MEMORY_GRACE + INTERPRETER_BYTES
        curve: Curve = (Progress(LOADING, 0),)
        on_curve(curve)
        self._send(order)
        ordered = started = time.monotonic()
        cancelled_at = None
        while True:
            with contextlib.suppress(queue.Empty):
                message = self._messages.get(timeout=POLL_SECONDS)
                if message is None:
                    return self._end(LOST, curve)
                if isinstance(message, Outcome):
                    return replace(message, curve=(*curve[:-1], replace(curve[-1], run_map=None)))
                curve = extended(curve, message)
                on_curve(curve)
            now = time.monotonic()
            loading = curve[-1].phase in (LOADING, WARMING)
            if cancelled_at is None and cancelled():
                cancelled_at = now
                self._send(None)
            if cancelled_at is not None and (loading or now - cancelled_at > CANCEL_GRACE_SECONDS):
                return self._end(CANCELLED, curve)
            if loading and now - ordered < MAX_LOADING_SECONDS:
                started = now
            elif now - started > most_seconds:
                return self._end("The run was ended at its time limit.", curve)
            elif self.memory() > most_bytes:
                return self._end("The run was ended at its memory limit.", curve)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            if self._process.stdin:
                self._process.stdin.close()

    def _end(self, reason: str, curve: Curve) -> Outcome[Any]:
        self.close()
        return Outcome(error=reason, curve=curve)

    def _send(self, order: Order[object] | None) -> None:
        # A dead worker is noticed by the reading thread.
        with contextlib.suppress(OSError, ValueError):
            if self._process.stdin:
                pickle.dump(order, self._process.stdin)
                self._process.stdin.flush()

    def _read(self) -> None:
        assert self._process.stdout
        try:
            with self._process.stdout as pipe:
                while True:
                    self._messages.put(pickle.load(pipe))
        except (EOFError, OSError, pickle.UnpicklingError):
            pass
        finally:
            self._messages.put(None)


def extended(curve: Curve, report: Progress) -> Curve:
    """The curve of best bounds so far, ending in `report`. A level stretch keeps only its ends.

    The last point holds the newest map, and no other holds one.
    """
    last = curve[-1]
    if newest := report.run_map or last.run_map:
        report, curve = replace(report, run_map=newest), (*curve[:-1], replace(last, run_map=None))
    uppers = [bound for bound in (last.upper_bound, report.upper_bound) if bound is not None]
    lowers = [bound for bound in (last.lower_bound, report.lower_bound) if bound is not None]
    report = replace(
        report, upper_bound=min(uppers, default=None), lower_bound=max(lowers, default=None)
    )
    levels = {(point.upper_bound, point.lower_bound) for point in (*curve[-2:], report)}
    if len(curve) > 1 and len(levels) == 1:
        curve = curve[:-1]
    if len(curve) >= MAX_CURVE_POINTS:
        curve = curve[::2]
    return (*curve, report)
