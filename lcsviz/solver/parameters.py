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

    alike_length: int = 3000
    alike_share: float = 0.9
    """Strings count as alike from this length, if a typical pair has this share in common."""
    alike_width: int = 4
    """For `start_width`. On genomes it finds a few letters less, in two thirds of the time."""
    alike_pool: int = 100
    """The shortest so many of them are searched for gaps, at about 3 ms for a genome."""
    alike_time: float = 0.6
    """The part of the time for their supersequences. The rest goes to subsets and tables."""
    first_gaps: int = 8
    """The gaps that the first relaxation keeps."""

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
    choosing_share: float = 1 / 16
    """A round takes this part of the time that solving the subset will, if that is more."""
    choosing_rounds: int = 2
    """The second round tries the neighbours of the first one's best."""
    final_estimates: int = 3
    """A wider beam may raise the best subset's estimate above another's. So many are checked."""
    least_estimate_width: int = 32
    estimate_states: int = 60_000
    """Beam states spent on the chosen subset, for each second that solving it will take."""
    cost_growth: tuple[int, int] = (2, 10)
    """How many times longer the backward tables and the search take with one more string."""
    optimism: float = 2.0
    """That is a guess, so a size is tried if it may take up to so many times the time left."""
    size_step: int = 6
    """Subsets grow by one string in so many. In a large one, a single string changes little."""
    first_patience: float = 2.0
    patience: float = 5.0
    """A search may take that many seconds, or this many times as long as the run has lasted. So a
    run with no time limit, or one that is cancelled, has good bounds on the way."""
    retry: float = 4.0
    """A search that ran short of time gets so many times as long, which keeps the waste small."""
    last_try: float = 6.0
    """A search gets all the time left unless that is this many times its own: room for a retry."""
    backward_share: float = 2 / 3
    """The most of a search's memory for its backward tables. It has what they leave unused."""
    tables_time: float = 0.5
    """The part of a search's time that its backward tables may take."""
    most_tables: int = 48
    most_covered: int = 12
    """The most backward tables for one search, and the most strings they are drawn from."""
    fours_from: int = 6
    fours_cost: float = 8.0
    """Tables of four pay only in subsets of that many, and take this many times as long."""
    near: int = 20
    near_share: float = 0.02
    """A proof is tried early if the subsequence or the gap is within that many letters, or this
    share of the subsequence. Such a try gets …"""
    early_seconds: float = 0.15
    early_share: float = 1 / 8
    """… that many seconds or half the time so far, but at most this share of the time left."""
    proof_tables: float = 1 / 3
    """The part of a proof's time after which its tables are enough."""
    tableless_seconds: float = 0.1
    """A short subsequence is often proved in less time than tables would take to make."""
    idle_rounds: int = 3
    """Subsets tried in vain before a run that is short of memory ends."""
