"""What a run knows, shared by its threads. Both bounds are valid at every moment."""

import math
import threading

from lcsviz.model.control import Control, Progress
from lcsviz.model.instance import Instance
from lcsviz.model.results import MemoryShortfall, SolveResult
from lcsviz.native.memory import usable_memory
from lcsviz.native.stop import StopSignal
from lcsviz.solver.parameters import Parameters

EXACT_SEARCH = "an exact search of all the strings"
ONE_LETTER = "repeating one letter"
LETTER_COUNTS = "the counts of the letters"
GRACE = 0.3
"""Seconds that a stopped run may still spend on checking its last subsequence."""
MORE_MEMORY = 4
"""A search of one more string needs at least about so many times the memory."""


class SharedBounds:
    def __init__(
        self, instance: Instance, control: Control, parameters: Parameters, is_part: bool = False
    ) -> None:
        """If the instance `is_part` of the caller's, its lower bound is not reported."""
        self._is_part = is_part
        self.strings, self.control, self.parameters = instance.strings, control, parameters
        self.word, self.word_source = "", ""
        self.upper, self.source = min(instance.lengths), "the length of the shortest string"
        self.phase = "indexing the strings"
        self.expansions = 0
        self.last_gain: float | None = None
        self.table_memory = 0
        """The limit at which the tables of all the strings and letters fit."""
        self.alike = False
        """Whether the strings are long and differ little, as genomes of one species do."""
        self.related = False
        """Whether following the strings' alignment has proved far better than going by length."""
        self.signal = StopSignal(control, lambda seconds: self.report(self.phase, seconds))
        self.check = self.signal.check
        """Raises Stopped once the run is proved, out of time or cancelled."""
        self.memory = usable_memory(control.memory_limit)
        self._lock = threading.Lock()
        self._compare()

    @property
    def lower(self) -> int:
        return len(self.word)

    @property
    def proved(self) -> bool:
        return self.lower == self.upper

    def offer_repeated(self, letter: str) -> None:
        """Offer the letter as often as every string has it. Counting is the check."""
        self._keep(letter * min(string.count(letter) for string in self.strings), ONE_LETTER)

    def offer_word(self, word: str, source: str) -> None:
        """Keep `word` if it is the longest yet, after checking it against every string."""
        if len(word) <= self.lower:
            return
        deadline = math.inf
        for string in self.strings:
            rest = iter(string)
            if not all(letter in rest for letter in word):
                raise AssertionError("The solver found a word that is not a common subsequence.")
            if self.signal.is_set or self.control.stop_reason():
                deadline = min(deadline, self.control.seconds + GRACE)
                if self.control.seconds > deadline:
                    return
        self._keep(word, source)

    def _keep(self, word: str, source: str) -> None:
        with self._lock:
            if len(word) > self.lower:
                self.word, self.word_source = word, source
                self.last_gain = self.control.seconds
                self._compare()

    def offer_bound(self, bound: int, source: str) -> None:
        with self._lock:
            if bound < self.upper:
                self.upper, self.source = int(bound), source
                self.last_gain = self.control.seconds
                self._compare()

    def _compare(self) -> None:
        if self.lower > self.upper:
            raise AssertionError(f"The solver's upper bound is wrong: {self.source}.")
        if self.proved:
            self.signal.set()

    def report(self, phase: str, seconds: float) -> None:
        lower = None if self._is_part else self.lower
        self.control.report(Progress(phase, seconds, self.upper, lower, expansions=self.expansions))

    def result(self) -> SolveResult:
        """With the gap open and time left, only memory can have ended the run."""
        seconds = self.control.seconds
        self.report("done", seconds)
        status = "finished" if self.proved else self.control.stop_reason() or "memory_limit"
        return SolveResult(
            status=status,
            subsequence=self.word,
            lower_bound_source=self.word_source,
            upper_bound=self.upper,
            upper_bound_source=self.source,
            seconds=seconds,
            shortfall=self._shortfall() if status == "memory_limit" else None,
            last_gain=self.last_gain,
        )

    def _shortfall(self) -> MemoryShortfall:
        if self.table_memory > self.memory:
            return MemoryShortfall(self.memory, self.table_memory, "tables")
        return MemoryShortfall(self.memory, MORE_MEMORY * self.memory, "nodes")
