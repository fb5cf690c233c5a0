"""The worker process: reads pickled orders from the server, and answers with reports.

It sends any number of `Progress` for an order and then one `Outcome`. None from the server
cancels the order in hand. The pipes join only this process and its parent.
"""

import importlib
import os
import pickle
import queue
import threading
import time
import traceback
from typing import BinaryIO, NamedTuple

import psutil

from lcsviz.model.control import WARMING, Control, Progress
from lcsviz.model.errors import InputError
from lcsviz.runs.perform import perform
from lcsviz.runs.process import settle
from lcsviz.runs.tasks import Outcome, Task

LOADING = "starting a worker"
STARTED = "starting"
REPORT_SECONDS = 0.2
BOUND_REPORT_SECONDS = 0.01


class Order(NamedTuple):
    task: Task
    time_limit: float
    memory_limit: int
    warming_pid: int | None
    """A process that is compiling the kernels already."""


class _Reporter:
    """Writes to the server, leaving out progress that comes faster than a page can use."""

    def __init__(self, pipe: BinaryIO) -> None:
        self._pipe = pipe
        self._lock = threading.Lock()
        self._last = Progress("", 0)

    def send(self, message: Progress | Outcome) -> None:
        with self._lock:
            if isinstance(message, Progress):
                self._last = message
            try:
                pickle.dump(message, self._pipe)
                self._pipe.flush()
            except OSError:
                os._exit(0)

    def progress(self, now: Progress) -> None:
        last = self._last
        moved = (now.upper_bound, now.lower_bound) != (last.upper_bound, last.lower_bound)
        pause = BOUND_REPORT_SECONDS if moved else REPORT_SECONDS
        if now.phase != last.phase or now.seconds - last.seconds >= pause:
            self.send(now)


def _listen(
    pipe: BinaryIO, orders: "queue.Queue[tuple[Order, Control]]", reporter: _Reporter
) -> None:
    control = None
    try:
        while True:
            order = pickle.load(pipe)
            if order is not None:
                control = Control(order.time_limit, order.memory_limit, reporter.progress)
                orders.put((order, control))
            elif control is not None:
                control.cancel()
    finally:
        os._exit(0)


def _load_kernels(name: str, warming_pid: int | None, reporter: _Reporter) -> None:
    package = importlib.import_module(name)
    if not package.is_warm():
        reporter.send(Progress(WARMING, 0))
        while warming_pid and psutil.pid_exists(warming_pid) and not package.is_warm():
            time.sleep(0.3)
    package.warm()


def main() -> None:
    from_server, to_server = settle()
    reporter = _Reporter(to_server)
    orders: queue.Queue[tuple[Order, Control]] = queue.Queue()
    threading.Thread(target=_listen, args=(from_server, orders, reporter), daemon=True).start()
    loaded = set()
    while True:
        order, control = orders.get()
        try:
            if order.task.package and order.task.package not in loaded:
                _load_kernels(order.task.package, order.warming_pid, reporter)
                loaded.add(order.task.package)
            reporter.send(Progress(STARTED, 0))
            control.restart()
            value = perform(order.task, control)
            outcome = Outcome(value, "A run was stopped with no result." if value is None else "")
        except InputError as error:
            outcome = Outcome(error=str(error))
        except MemoryError:
            outcome = Outcome(error="The machine ran out of memory.")
        except Exception as error:
            traceback.print_exc()
            outcome = Outcome(error=f"The run failed ({type(error).__name__}); see the server log.")
        reporter.send(outcome)
        value = None  # an idle worker holds no diagram
        del order, outcome


if __name__ == "__main__":
    main()
