"""Seeded small runs, and a few known ones."""

import random
from functools import cache

from lcsviz.model.instance import Instance
from lcsviz.model.settings import LABELINGS, Settings
from lcsviz.teaching.steps.recording import record
from lcsviz.textbook.compile import compile_diagram
from tests.brute import random_strings

METHODS = ("astar", "tdc", "beam")
"""Those that compile one diagram, and do no more."""
MERGING = Instance(["CBCCABCBA", "CCBABCAAB", "CBAACABAB", "BAACACBBA"])
"""Under φ = β = 2 and L1: optimum 4 < A*C 5 < UB(r) 6 < TDC 7, with an absorption."""
MARKUP = Instance(
    ["</script><b>😀x", "<img onerror=😀x>", "**x**$😀$=1+1</b>"], name="</title><i>x"
)
DEGENERATE = {
    ("ABCAB", "ABCAB", "ABCAB"): 5,
    ("AAA", "BB", "C"): 0,
    ("AAAA", "AA", "AAA"): 2,
    ("A", "A"): 1,
    ("", "AB"): 0,
}


def random_runs(count, methods=("astar",), length=(8, 16), **fixed):
    """(instance, settings) pairs over every switch, except those in `fixed`."""
    rng = random.Random(count)
    for _ in range(count):
        drawn = {
            "method": rng.choice(methods),
            "phi": rng.randint(1, 4),
            "beta": rng.randint(1, 4),
            "labeling": rng.choice(LABELINGS),
            "k": rng.randint(1, 3),
            "complete": rng.random() < 0.4,
            "dominance": rng.random() < 0.8,
            "absorption": rng.random() < 0.8,
        }
        strings = random_strings(rng, count=(2, 6), length=length, alphabet=(2, 4))
        yield Instance(strings), Settings(**drawn | fixed)


@cache
def reopening_runs():
    """Runs that expand a node again, which is rare on short strings."""
    runs = random_runs(100, length=(18, 26))
    return [run for run in runs if compile_diagram(*run).reexpansions and record(*run).finished][
        :12
    ]
