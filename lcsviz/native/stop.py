"""How a run's threads and kernels learn that it must end."""

import math
import threading
from collections.abc import Callable

import numpy as np

from lcsviz.model.control import Control, Status

REPORT_EVERY = 0.1  # seconds


class Stopped(Exception):
    """The run is over. What it has found so far stands."""

    def __init__(self, status: Status = "cancelled") -> None:
        self.status = status


class StopSignal:
    """Work is cut into slices of some milliseconds, with a `check` between them.

    `report` gets the run's seconds now and then, always in the thread that made the signal.
    """

    def __init__(self, control: Control, report: Callable[[float], None]) -> None:
        self.control = control
        self.flag = np.zeros(1, np.uint8)
        """For kernels to poll, where a slice would be too long."""
        self._report = report
        self._owner = threading.get_ident()
        self._reported = -math.inf

    def set(self) -> None:
        """End the run, in every thread."""
        self.flag[0] = 1

    @property
    def is_set(self) -> bool:
        return bool(self.flag[0])

    def check(self) -> None:
        """Report progress if it is time, and raise Stopped if the run must end. For any thread."""
        seconds = self.control.seconds
        if seconds - self._reported >= REPORT_EVERY and threading.get_ident() == self._owner:
            self._reported = seconds
            self._report(seconds)
        reason = self.control.stop_reason()
        if reason or self.flag[0]:
            self.set()
            raise Stopped(reason or "cancelled")
