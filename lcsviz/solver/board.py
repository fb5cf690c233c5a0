"""What a run knows, shared by its threads. Both bounds are valid at every moment."""

import math
import threading
from collections.abc import Sequence

import numpy as np

from lcsviz.engine.memory import DEFAULT_SHARE, LARGEST_SHARE, available_memory
from lcsviz.model.control import Control, Progress
from lcsviz.model.instance import Instance
from lcsviz.model.results import SolveResult

REPORT_EVERY = 0.1
GRACE = 0.3
"""Seconds that a stopped run may still spend on checking its last subsequence."""
MOST_NAMED = 12


class Stopped(Exception):
    """The run is over: proved, out of time or cancelled."""


class Board:
    def __init__(self, instance: Instance, control: Control, *, is_part: bool = False) -> None:
        """If the instance `is_part` of the caller's, its lower bound is not reported."""
        self._is_part = is_part
        self.strings = instance.strings
        self.control = control
        self.word = ""
        self.upper = min(instance.lengths)
        self.source = "the length of the shortest string"
        self.phase = "indexing the strings"
        self.expansions = 0
        self.stop = np.zeros(1, np.uint8)
        """The flag that kernels poll."""
        available, asked = available_memory(), control.memory_limit
        share = DEFAULT_SHARE if asked is None else LARGEST_SHARE
        self.memory = int(min(asked or available, share * available))
        self._lock = threading.Lock()
        self._owner = threading.get_ident()
        self._reported = -math.inf

    @property
    def lower(self) -> int:
        return len(self.word)

    @property
    def proved(self) -> bool:
        return self.lower == self.upper

    def offer_word(self, word: str) -> None:
        """Keep `word` if it is the longest yet, after checking it against every string."""
        if len(word) <= self.lower:
            return
        deadline = math.inf
        for string in self.strings:
            rest = iter(string)
            if not all(letter in rest for letter in word):
                raise AssertionError("The solver found a word that is not a common subsequence.")
            if self.stop[0] or self.control.stop_reason():
                deadline = min(deadline, self.control.seconds + GRACE)
                if self.control.seconds > deadline:
                    return
        with self._lock:
            self.word = max(self.word, word, key=len)
            self._settle()

    def offer_bound(self, bound: int, source: str) -> None:
        with self._lock:
            if bound < self.upper:
                self.upper, self.source = int(bound), source
                self._settle()

    def _settle(self) -> None:
        if self.lower > self.upper:
            raise AssertionError(f"The solver's upper bound is wrong: {self.source}.")
        if self.proved:
            self.stop[0] = 1

    def check(self) -> None:
        """Raise Stopped if the run must end. In the caller's thread, report progress too."""
        seconds = self.control.seconds
        if threading.get_ident() == self._owner and seconds - self._reported >= REPORT_EVERY:
            self._reported = seconds
            self.report(self.phase, seconds)
        if self.stop[0] or self.proved or self.control.stop_reason():
            self.stop[0] = 1
            raise Stopped

    def report(self, phase: str, seconds: float) -> None:
        lower = None if self._is_part else self.lower
        self.control.report(Progress(phase, seconds, self.upper, lower, expansions=self.expansions))

    def result(self) -> SolveResult:
        """With the gap open and time left, only memory can have ended the run."""
        seconds = self.control.seconds
        self.report("done", seconds)
        return SolveResult(
            status="finished" if self.proved else self.control.stop_reason() or "memory_limit",
            subsequence=self.word,
            upper_bound=self.upper,
            upper_bound_source=self.source,
            seconds=seconds,
        )


def name_strings(indices: Sequence[int]) -> str:
    """Two or more strings, counted from 1.

    >>> name_strings([8, 1, 2])
    'strings 2, 3 and 9'
    """
    if len(indices) > MOST_NAMED:
        return f"{len(indices)} of the strings"
    *others, last = (str(index + 1) for index in sorted(indices))
    return f"strings {', '.join(others)} and {last}"
