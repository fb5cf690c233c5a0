"""Beam search on all the strings or on some, within a memory allowance."""

from typing import NamedTuple

import numpy as np

from lcsviz.native.encoding import LANES
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import EncodedStrings, Subset, starts_of
from lcsviz.solver.kernels.beam import STEPS, BeamTables, Guidance, beam_layers, fill_chances
from lcsviz.solver.kernels.tables import fill_following
from lcsviz.solver.kernels.windows import BY_ALIGNMENT, fill_progress

MOST_CHILDREN = 1 << 23  # in a layer; sorting more would hold up a stop
MOST_SLOTS = 256
MOST_CHANCES = 1 << 26
FILL_CELLS = 1 << 24  # of the table, between two checks
ALIGNMENT_REACH = 6  # anchors averaged on either side, since an LCS has many chance matches
NO_PROGRESS = np.zeros(0, np.int32)
NO_CHANCES = np.zeros((0, 0), np.float32)


class Found(NamedTuple):
    codes: list[int]
    truncated: bool
    """Whether some layer had more states than the beam had room for."""


class BeamSearch:
    """Beams over the strings' next-occurrence table. `memory` is for one search."""

    def __init__(self, strings: EncodedStrings, bounds: SharedBounds, memory: int) -> None:
        self.strings, self.bounds, self.memory = strings, bounds, memory
        self.letters = len(strings.letters)
        self.following = np.empty((len(strings.codes), self.letters), np.uint16)
        count = FILL_CELLS // (self.letters * (int(strings.lengths.max()) + 1)) + 1
        for first in range(0, len(strings.starts), count):
            bounds.check()
            fill_following(strings.codes, strings.starts[first : first + count], self.following)

    def by_length(self, k_factor: float, match: float | None = None) -> Guidance:
        """The literature's guidance, with `k_factor` times its k.

        A `match` above the literature's 1/|Σ| suits strings that are alike: the higher it is, the
        more the shortest remainders decide.
        """
        match = match or 1 / max(self.letters, 2)
        return Guidance(k_factor * match, match, NO_CHANCES, NO_PROGRESS)

    def by_content(self, word: list[int], subset: Subset) -> Guidance | None:
        """Guidance by the strings' actual letters, for random words that resemble `word`.

        Its table has a row for each position of the subset's strings. None if that is too large.
        """
        strings, rows = self.strings, int(self.strings.lengths[list(subset)].sum()) + len(subset)
        longest = len(word) * 5 // 4 + 2
        if longest * rows > min(MOST_CHANCES, self.memory // 8):
            return None
        ends = strings.starts + strings.lengths + 1
        codes = np.concatenate([strings.codes[strings.starts[i] : ends[i]] for i in subset])
        shares = np.bincount(np.array(word, np.int64), minlength=self.letters) + 1.0
        shares /= shares.sum()
        chances = np.empty((longest, rows), np.float32)
        chances[0] = 1
        for k in range(1, longest):
            if self.bounds.signal.is_set:
                return None
            fill_chances(codes, shares, chances[k - 1], chances[k])
        k_share = len(word) / max(1, strings.lengths[list(subset)].min())
        return Guidance(k_share, 0.5, chances, NO_PROGRESS)

    def by_progress(
        self, reference: np.ndarray, sharpness: float, lateness: float, reach: int
    ) -> Guidance:
        """Guidance for all the strings by progress along a reference; see `fill_progress`."""
        strings, progress = self.strings, np.empty(len(self.strings.codes), np.int32)
        smoothing, stop = (lateness, reach, STEPS * sharpness), self.bounds.signal.flag
        fill_progress(strings.arrays, reference, self.letters, smoothing, progress, stop)
        self.bounds.check()
        return Guidance(0.0, 0.5, NO_CHANCES, progress)

    def by_alignment(self, index: int, sharpness: float) -> Guidance:
        """Progress along one of the strings, which has some two letters for each of a word's."""
        return self.by_progress(
            self.strings.string(index), sharpness / 2, BY_ALIGNMENT, ALIGNMENT_REACH
        )

    def widest(self, strings: int, depth: int) -> int:
        """The width that a quarter of the memory allows."""
        state_bytes = 4 * depth + 4 * (strings + LANES) + 24 * self.letters + 32
        return max(1, min(self.memory // 4 // state_bytes, MOST_CHILDREN // self.letters))

    def search(self, subset: Subset, guidance: Guidance, width: int, depth: int) -> Found:
        """A common subsequence of the subset, of at most `depth` letters."""
        strings, chosen = self.strings, np.array(subset)
        lengths = strings.lengths[chosen]
        own_starts = starts_of(lengths)
        tables = BeamTables(self.following, strings.starts[chosen], own_starts, lengths)
        width = min(width, self.widest(len(subset), depth))
        slot_bytes = len(subset) * (4 * self.letters + 20)
        room = 1 if len(guidance.progress) else self.memory // 4 // slot_bytes
        slots = 1 << max(1, min(MOST_SLOTS, 32 * width, room)).bit_length() - 1
        parents = np.empty((depth, width), np.int32)
        depth, most_children = beam_layers(
            tables, guidance, parents, slots, self.bounds.signal.flag
        )
        codes, state = [], 0
        for layer in range(depth - 1, -1, -1):
            state, code = divmod(parents.item(layer, state), self.letters)
            codes.append(code)
        return Found(codes[::-1], most_children >= width)
