"""The worker process: reads pickled orders from its parent, and answers with reports.

It sends any number of `Progress` for an order and then one `Outcome`. None from the parent
cancels the order in hand. The pipes join only this process and its parent.
"""

import importlib
import os
import pickle
import queue
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import BinaryIO, Generic

from lcsviz.model.control import WARMING, Control, Progress
from lcsviz.model.errors import InputError
from lcsviz.runs.process import settle
from lcsviz.runs.tasks import Kernels, Outcome, Value

LOADING = "starting a worker"
STARTED = "starting"
REPORT_SECONDS = 0.2
BOUND_REPORT_SECONDS = 0.01


@dataclass(frozen=True)
class Order(Generic[Value]):
    work: Callable[[Control], Value | None]
    """It must pickle, and so must its value."""
    kernels: Kernels | None = None
    time_limit: float | None = None
    memory_limit: int | None = None


def as_tuple(work: Callable[[], Value], control: Control) -> tuple[Value]:
    """Work that takes no control, as an order's. The tuple lets None be a value."""
    return (work(),)


class _Reporter:
    """Writes to the parent, leaving out progress that comes faster than a page can use."""

    def __init__(self, pipe: BinaryIO) -> None:
        self._pipe = pipe
        self._lock = threading.Lock()
        self._last = Progress("", 0)

    def send(self, message: Progress | Outcome[object]) -> None:
        with self._lock:
            if isinstance(message, Progress):
                self._last = message
            try:
                pickle.dump(message, self._pipe, protocol=5)  # arrays arrive with no second copy
                self._pipe.flush()
            except OSError:
                os._exit(0)

    def progress(self, now: Progress) -> None:
        last = self._last
        moved = (now.upper_bound, now.lower_bound) != (last.upper_bound, last.lower_bound)
        pause = BOUND_REPORT_SECONDS if moved else REPORT_SECONDS
        if now.phase != last.phase or now.run_map or now.seconds - last.seconds >= pause:
            self.send(now)


def _listen(
    pipe: BinaryIO, orders: "queue.Queue[tuple[Order[object], Control]]", reporter: _Reporter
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
    except EOFError:
        pass
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def _load_kernels(name: Kernels, reporter: _Reporter) -> None:
    package = importlib.import_module(name)
    if not package.is_warm():
        reporter.send(Progress(WARMING, 0))
    package.warm()


def main() -> None:
    from_parent, to_parent = settle()
    reporter = _Reporter(to_parent)
    orders: queue.Queue[tuple[Order[object], Control]] = queue.Queue()
    threading.Thread(target=_listen, args=(from_parent, orders, reporter), daemon=True).start()
    loaded = set()
    while True:
        order, control = orders.get()
        try:
            if order.kernels and order.kernels not in loaded:
                _load_kernels(order.kernels, reporter)
                loaded.add(order.kernels)
            reporter.send(Progress(STARTED, 0))
            control.restart()
            value = order.work(control)
            outcome = Outcome(value, "A run was stopped with no result." if value is None else "")
        except InputError as error:
            outcome = Outcome(error=str(error))
        except MemoryError:
            outcome = Outcome(error="The machine ran out of memory.")
        except Exception as error:
            traceback.print_exc()
            outcome = Outcome(error=f"The run failed ({type(error).__name__}); see the log.")
        reporter.send(outcome)
        value = None  # an idle worker holds no diagram
        del order, outcome


if __name__ == "__main__":
    main()
