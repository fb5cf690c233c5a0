"""Beyond the paper: a common subsequence, a tight upper bound, and a proof where they meet.

Importing this package does not import numba; the first run that needs a kernel does.
"""

from lcsviz.solver.entry import is_warm, quick_subsequence, solve, subset_bound, warm

__all__ = ["is_warm", "quick_subsequence", "solve", "subset_bound", "warm"]
