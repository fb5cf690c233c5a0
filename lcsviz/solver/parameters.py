"""The numbers that share out the solver's time and memory."""

from dataclasses import dataclass
from typing import Literal

Reference = Literal["word", "string", "shortest", "lengths"]
"""The word so far, a random string, the shortest string, or only the lengths that are left."""


@dataclass(frozen=True)
class Parameters:
    """No value here can make a bound wrong. They were set by trial with `benchmarks/solve.py`."""

    plain_steps: int = 100_000
    """Work that is done in plain Python, with no wait for numba: about 20 ms."""
    quick_seconds: float = 1.0
    quick_steps: int = 30
    """`quick_subsequence` ends after this long or so many beams, whichever comes first."""
    table_share: float = 0.4
    """Of the memory: the most for the beams' next-occurrence table."""
    beam_share: float = 0.15
    """Of the memory that the table leaves: for a beam, and again for a window."""
    lower_share: float = 0.25
    """With one thread, the part of the time that goes to the lower bound."""

    first_work: int = 3_000_000
    """Width × depth × strings × (letters + 16) of the first beams: a few milliseconds each."""
    first_width: int = 32
    """The most for those beams, however small the input."""
    growth: int = 4
    """The factor by which beams widen from round to round."""

    trial_seconds: float = 1.0
    """The portfolio of beams and the window search share this long equally. After that …"""
    portfolio_odds: tuple[float, float] = (0.04, 8.0)
    """… the portfolio gets at least and at most so many seconds for each of the windows', …"""
    odds_step: tuple[float, int] = (3.0, 300)
    """… less by this factor for each letter that they lead by, or in a long word one in so many."""
    related: float = 1.05
    """Strings count as related while the windows' word is this many times the portfolio's."""
    depth_first_weight: float = 6.0
    """Seconds for the depth-first search, while it can lower the bound, for each of those two's."""

    start_width: int = 8
    """Of the beams that follow an alignment of the whole strings. Wider ones gain little."""
    window_width: int = 16
    widest_window: int = 1 << 14
    idle_passes: int = 5
    """The windows' beams double from the one width to the other, after so many passes in vain."""
    restarts: int = 2
    promising: float = 0.93
    """New words tried before each doubling. One that has this share of the best is worked on."""
    window_sizes: tuple[int, ...] = (30, 60, 120, 240, 480)
    """In letters of the word. This and the next two are drawn from at random."""
    references: tuple[Reference, ...] = ("word", "word", "word", "string", "shortest", "lengths")
    """What guides a window's beam. Most gains come from the word itself."""
    sharpness: tuple[float, ...] = (0.7, 1.5, 3.0, 6.0)
    """A string that is one letter further along weighs e to this power times as much."""
    binding: int = 64
    """With over twice as many strings, a window is solved for this many, …"""
    binding_rounds: int = 4
    """… and again with those that lack the result, this often at most."""

    row_work: int = 10**8
    """Word operations that comparing one string with all the pool may take: about 0.1 s."""
    pool: tuple[int, int] = (8, 1000)
    """The fewest and the most strings that subsets are drawn from."""
    estimate_widths: tuple[int, ...] = (8, 32, 128, 512)
    """The beams that estimate a subset's LCS, stage by stage."""
    surviving: int = 4
    """One subset in this many goes on to the next stage."""
    choosing_seconds: float = 0.02
    """The least time for a round of choosing subsets, …"""
    short_bound: int = 200
    """… but less in proportion when the upper bound is below this."""
    estimate_states: int = 60_000
    """Beam states spent on the chosen subset, for each second that solving it will take."""
    cost_growth: tuple[int, int] = (2, 10)
    """How many times longer the backward tables and the search take with one more string."""
    tables_time: float = 0.5
    """The part of a search's time that its backward tables may take."""
    most_tables: int = 48
    most_covered: int = 12
    """The most backward tables for one search, and the most strings they are drawn from."""
    fours_from: int = 6
    """Tables of four strings pay only in subsets of this many."""
    near: int = 20
    """A proof is tried early if the subsequence or the gap is no longer than this."""
    tableless_seconds: float = 0.1
    """A short subsequence is often proved in less time than tables would take to make."""
    idle_rounds: int = 3
    """Subsets tried in vain before a run that is short of memory ends."""
