"""The lower bound: a portfolio of differently guided beams, ever wider and ever fewer."""

from collections.abc import Iterator
from typing import NamedTuple

from lcsviz.solver.beam import BeamSearch
from lcsviz.solver.kernels.beam import Guidance


class Heuristic(NamedTuple):
    """How a beam reckons the chance that k random letters fit into what is left of each string."""

    by_content: bool
    """From the actual letters, or from the lengths alone."""
    k_factor: float
    """Times the usual k. A larger k weighs the worst string more, and a smaller one all alike."""
    match: float | None = None
    """The chance that two letters match, if it is not 1/|Σ|."""


HEURISTICS = {
    # Unrelated strings. The usual k is what one string holds on average; a good word is longer.
    "lengths, long words": Heuristic(False, 1.2),
    # Uneven composition. Here the usual k follows the best word so far.
    "letters": Heuristic(True, 1.0),
    "letters, long words": Heuristic(True, 1.15),
    # Near copies: nearly every letter matches, so the shortest remainder decides.
    "near copies": Heuristic(False, 1.0, match=0.9),
    # The literature's own.
    "lengths": Heuristic(False, 1.0),
    "letters, short words": Heuristic(True, 0.85),
    # Between near copies and unrelated strings.
    "distant copies": Heuristic(False, 0.9, match=0.6),
    # Very many strings, whose common words are shorter than one string's.
    "lengths, short words": Heuristic(False, 0.7),
}
"""No one is best on every input. The numbers were set by trial, and ties go to the earlier."""
FIRST = HEURISTICS["lengths, long words"]
STATE_OVERHEAD = 16
"""Choosing a state costs about as much as scoring so many more letters."""
STALE = 1.02
"""The table of chances is made again once the best word is this many times as long."""
DROPPED, FINALISTS = 2, 2
"""Heuristics dropped after each round, and kept while the time allows more than one."""


class BeamPortfolio:
    def __init__(self, beams: BeamSearch) -> None:
        self.beams, self.bounds = beams, beams.bounds
        self.indices = beams.strings.indices
        self.best: list[int] = []
        self.exhausted = False
        """Whether a beam had room for every state, so that no wider one can do better."""
        self.share = 1.0
        """The part of the time left that its last beams are sized to."""
        self._content: Guidance | None = None

    def run(self, heuristic: Heuristic, width: int) -> int:
        """Run one beam, and return the length it found: 0 if its guidance does not fit."""
        self.bounds.check()
        guidance = self.beams.by_length(heuristic.k_factor, heuristic.match)
        if heuristic.by_content:
            if self._content is None:
                return 0
            guidance = self._content._replace(k_share=self._content.k_share * heuristic.k_factor)
        found = self.beams.search(self.indices, guidance, width, self.bounds.upper)
        if len(found.codes) > len(self.best):
            self.best = found.codes
            self.bounds.offer_word(self.beams.strings.spell(found.codes), "beam search")
        self.exhausted |= not found.truncated
        return len(found.codes)

    def refresh_content(self) -> None:
        self._content = None  # so that two tables are never held at once
        self._content = self.beams.by_content(self.best, self.indices)

    def rounds(self) -> Iterator[None]:
        """Yield after each beam."""
        control, parameters = self.bounds.control, self.bounds.parameters
        factor = parameters.growth
        depth = max(1, self.run(FIRST, 1))
        work = depth * len(self.indices) * (self.beams.letters + STATE_OVERHEAD)
        width = max(factor, min(parameters.first_width, parameters.first_work // work))
        self.run(FIRST, width)
        yield
        active, refreshed = list(HEURISTICS.values()), 0
        scores = dict.fromkeys(active, 0.0)  # each round counts twice as much as the one before
        while not self.exhausted:
            if len(self.best) > STALE * refreshed:
                refreshed = len(self.best)
                self.refresh_content()
            slowest = 1e-6
            for heuristic in active:
                started = control.seconds
                scores[heuristic] = scores[heuristic] / 2 + self.run(heuristic, width)
                slowest = max(slowest, control.seconds - started)
                yield
                if self.exhausted:
                    return
            widest = self.beams.widest(len(self.indices), self.bounds.upper)
            affordable = self.share * control.remaining / slowest  # beams of this width
            places = max(FINALISTS, len(active) - DROPPED)
            places = max(1, int(min(places, affordable / factor)))
            active = sorted(active, key=lambda heuristic: -scores[heuristic])[:places]
            growth = affordable / places
            if width >= widest or growth < 1:
                return
            # The last round takes what time is left, if that is too little for two.
            width = min(widest, int(width * (growth if growth < 2 * factor else factor)) + 1)
