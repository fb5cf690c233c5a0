"""Local search for the lower bound: cut a window out of the word, and solve it again.

In related strings a long word follows their alignment. A state that runs ahead of it in just one
string has lost that many letters, which beams guided by lengths cannot see. The beams here are
guided by progress along a reference: one of the strings, or the word itself.
"""

import random
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from lcsviz.solver.beam import BeamSearch
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import EncodedStrings
from lcsviz.solver.kernels.windows import cross_over, skip_word, tightness
from lcsviz.solver.parameters import Reference

ALIGNED = "a beam search along the strings' alignment"
WINDOWS = "solving windows of a shorter subsequence again"
FRESH: tuple[Reference, ...] = ("shortest", "string", "lengths")
"""The references that need no word."""
FRESH_SHARPNESS = 2.0
MOST_LETTERS = 1 << 25  # in a window; a kernel would take too long over more to mind a stop
NO_WORD = np.zeros(0, np.uint16)
LATENESS, REACH = (0.5, 1.0, 1.0), (0, 2, 6)
"""Ways to anchor the word; see `fill_progress`. None is best, and the variety helps."""


class WordWindow(NamedTuple):
    """For each string, the first and the last of its rows in the window."""

    first: np.ndarray
    last: np.ndarray


class Move(NamedTuple):
    """How one window is solved."""

    reference: Reference
    sharpness: float
    backward: bool
    width: int


class WindowSearch:
    """A window's strings, its tables and its beam each get a quarter of `memory`."""

    def __init__(self, strings: EncodedStrings, bounds: SharedBounds, memory: int) -> None:
        self.strings, self.bounds, self.memory = strings, bounds, memory
        self.parameters = bounds.parameters
        self.whole = WordWindow(strings.starts, strings.starts + strings.lengths - 1)
        self.best = NO_WORD
        self.word = NO_WORD
        """The word being worked on: the best, or after a restart another."""
        self._source = WINDOWS
        self._random = random.Random(0)
        self._next_offer = 0.0

    def steps(self) -> Iterator[None]:
        """Yield after each window. Ends when the widest beams that fit have found nothing."""
        parameters = self.parameters
        width = parameters.alike_width if self.bounds.alike else parameters.start_width
        for reference in FRESH[:2]:
            move = Move(reference, FRESH_SHARPNESS, False, width)
            for word in islice(self._fresh(self.whole, move), 2):
                self._keep(word, ALIGNED)
                yield
        width = parameters.window_width
        state_bytes = 4 * (len(self.strings.starts) + max(parameters.window_sizes))
        while width <= min(parameters.widest_window, self.memory // 4 // state_bytes):
            self.word = self.best
            yield from self._descend(width)
            for _ in range(parameters.restarts):
                yield from self._restart()
            width *= 2
        self._next_offer = 0.0
        self._keep(self.best)

    def adopt(self, word: list[int]) -> None:
        """Go on from another method's word, if it is the longest."""
        if len(word) > len(self.best):
            self.word = self.best = np.array(word, np.uint16)

    def _restart(self) -> Iterator[None]:
        """Strings that overlap only in part fit together in many ways, too unlike for a window."""
        reference, width = self._random.choice(FRESH), self.parameters.window_width
        for word in self._fresh(self.whole, Move(reference, FRESH_SHARPNESS, False, width)):
            self.word = word
            yield
        if len(self.word) > self.parameters.promising * len(self.best):
            yield from self._descend(width)
        for step in (1, -1):
            self._keep(self._cross(self.whole, self.word, self.best, step))

    def _descend(self, width: int) -> Iterator[None]:
        idle = 0
        while idle < self.parameters.idle_passes:
            before = len(self.word)
            yield from self._pass(self._random.choice(self.parameters.window_sizes), width)
            idle = idle + 1 if len(self.word) == before else 0

    def _pass(self, size: int, width: int) -> Iterator[None]:
        """Solve windows of `size` letters from left to right, each overlapping the last by half."""
        codes, word, draw, (first, last) = self.strings.codes, self.word, self._random, self.whole
        # A window changes only what lies before its end, so each tail is fitted just once.
        tails, reverse = [(0, last)], word[::-1].copy()
        for tail in range(draw.randrange(size // 2) + 1, len(word) - size // 2, size // 2):
            self.bounds.check()
            last = skip_word(codes, last, reverse[tails[-1][0] : tail], -1)
            tails.append((tail, last))
        start = 0
        for tail, last in reversed(tails):
            end = len(word) - tail
            skipped = word[start : max(start, end - size)]
            first, start = skip_word(codes, first, skipped, 1), start + len(skipped)
            middle = self._improve(WordWindow(first, last), word[start:end], width)
            self.word = word = np.concatenate([word[:start], middle, word[end:]])
            self._keep(word)
            yield
            if self.word is not word:  # a longer one was adopted
                return

    def _improve(self, window: WordWindow, old: np.ndarray, width: int) -> np.ndarray:
        """A word for the window that is no shorter than `old`, and if it can be, another."""
        parameters, draw = self.parameters, self._random
        reference, sharpness = draw.choice(parameters.references), draw.choice(parameters.sharpness)
        move = Move(reference, sharpness, draw.random() < 0.5, width)
        if reference == "word":
            return self._solve(window, old, move)
        move = move._replace(width=max(parameters.start_width, width // 4))  # it takes some four
        *_, new = self._fresh(window, move)
        return self._cross(window, new, old, draw.choice([1, -1]))

    def _fresh(self, window: WordWindow, move: Move) -> Iterator[np.ndarray]:
        """A word that owes nothing to the best, then solved again back and forth while it grows."""
        word, idle = self._solve(window, NO_WORD, move), 0
        yield word
        while idle < 2 and len(word):
            sharpness = self._random.choice(self.parameters.sharpness)
            move = Move("word", sharpness, not move.backward, move.width)
            before, word = len(word), self._solve(window, word, move)
            idle = idle + 1 if len(word) == before else 0
            yield word

    def _cut(self, window: WordWindow, step: int) -> EncodedStrings | None:
        self.bounds.check()
        lengths = window.last - window.first + 1
        if lengths.sum() > min(MOST_LETTERS, self.memory // 8):
            return None
        return self.strings.cut(window.first if step > 0 else window.last, lengths, step)

    def _cross(self, window: WordWindow, new: np.ndarray, old: np.ndarray, step: int) -> np.ndarray:
        if (strings := self._cut(window, step)) is None:
            return old
        return _crossed(strings, new[::step].copy(), old[::step].copy())[0][::step].copy()

    def _solve(self, window: WordWindow, old: np.ndarray, move: Move) -> np.ndarray:
        """Cross `old` with a beam's word. Of many strings, the beam sees only those that bind."""
        step, binding = -1 if move.backward else 1, self.parameters.binding
        if (strings := self._cut(window, step)) is None:
            return old
        best, chosen = old[::step].copy(), np.arange(len(strings.starts))
        # Over a long stretch nearly every string binds somewhere.
        if 0 < len(old) < len(self.word) // 2 and len(chosen) > 2 * binding:
            chosen = np.argsort(-tightness(strings.arrays, best))[:binding]
        for _ in range(self.parameters.binding_rounds):
            lengths = strings.lengths[chosen]
            if (lengths + 1).sum() * (2 * len(strings.letters) + 6) > self.memory // 4:
                break
            new = self._beam(strings.cut(strings.starts[chosen], lengths, 1), best, move)
            best, lacking = _crossed(strings, new, best)
            if len(new) <= len(best):
                break
            chosen = np.concatenate([chosen, np.flatnonzero(lacking)])
        return best[::step].copy()

    def _beam(self, strings: EncodedStrings, word: np.ndarray, move: Move) -> np.ndarray:
        beams, draw = BeamSearch(strings, self.bounds, self.memory), self._random
        if move.reference == "word":
            lateness, reach = draw.choice(LATENESS), draw.choice(REACH)
            guidance = beams.by_progress(word, move.sharpness, lateness, reach)
        elif move.reference == "lengths":
            guidance = beams.by_length(1.0, draw.choice([None, 0.6, 0.9]))
        elif move.reference == "string":
            guidance = beams.by_alignment(draw.choice(strings.indices), move.sharpness)
        else:
            guidance = beams.by_alignment(int(strings.lengths.argmin()), move.sharpness)
        found = beams.search(strings.indices, guidance, move.width, int(strings.lengths.min()))
        return np.array(found.codes, np.uint16)

    def _keep(self, word: np.ndarray, source: str = WINDOWS) -> None:
        """Checking a word against many strings is slow, so offers get a twentieth of the time."""
        control = self.bounds.control
        if len(word) > len(self.best):
            self._source = source
        if len(word) >= len(self.best):
            self.best = word
        if len(self.best) > self.bounds.lower and control.seconds >= self._next_offer:
            started = control.seconds
            self.bounds.offer_word(self.strings.spell(self.best.tolist()), self._source)
            pause = min(20 * (control.seconds - started), control.remaining / 4)
            self._next_offer = control.seconds + pause


def _crossed(
    strings: EncodedStrings, new: np.ndarray, old: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The longest common subsequence that starts as `new` and ends as `old`, and who lacks `new`.

    Of equally long ones it takes most from `new`, so that the search drifts over plateaus.
    """
    resume, lacking = cross_over(strings.arrays, new, old)
    gains = np.arange(len(resume)) - resume
    kept = len(gains) - 1 - int(gains[::-1].argmax())
    return np.concatenate([new[:kept], old[resume[kept] :]]), lacking
