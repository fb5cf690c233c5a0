"""What is known at the root without any table: the letters, UB1, the pairs, and their LCS."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lcsviz.engine.kernels.layout import tile_count
from lcsviz.engine.run import EngineRun
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.results import RootBounds
from lcsviz.native.encoding import encoder
from lcsviz.native.stop import Stopped
from lcsviz.textbook import exact

Pair = tuple[int, int]

CHEAP_TILES = 1_500_000
CHEAP_LETTERS = 10**6
"""Limits on the work, about half a second, that goes into a bound when the tables do not fit."""


class EncodedStrings(NamedTuple):
    strings: tuple[str, ...]
    codes: list[np.ndarray]
    """Each string as indices into the instance's alphabet."""
    counts: np.ndarray
    """A row for each letter, with its count in each string."""

    @property
    def ub1(self) -> int:
        return int(self.counts.min(axis=1).sum())


def encode(instance: Instance, run: EngineRun) -> EncodedStrings:
    codes_of, letters = encoder(instance.alphabet), instance.alphabet_size
    text = EncodedStrings(
        instance.strings, [], np.zeros((letters, len(instance.strings)), np.uint16)
    )
    for index, string in enumerate(instance.strings):
        if index % 64 == 63:
            run.check()
        text.codes.append(codes_of(string))
        text.counts[:, index] = np.bincount(text.codes[-1], minlength=letters)
    return text


def choose_pairs(text: EncodedStrings, run: EngineRun) -> list[Pair]:
    """The set P, in the paper's order.

    Going through all pairs by increasing UB1 keeps a pair just when it is the first to hold one
    of its strings. So P is each string's best pair, and the m² pairs need no sorting.
    """
    best = set()
    for i in range(len(text.codes)):
        run.check()
        shared = np.minimum(text.counts, text.counts[:, i, None]).sum(axis=0, dtype=np.uint16)
        shared[i] = np.iinfo(np.uint16).max
        j = int(shared.argmin())
        best.add((int(shared[j]), min(i, j), max(i, j)))
    return [(i, j) for _, i, j in sorted(best)]


def neighbours(text: EncodedStrings) -> list[Pair]:
    """The pairs of UB2."""
    return list(pairwise(range(len(text.codes))))


def pair_length(text: EncodedStrings, pair: Pair, run: EngineRun) -> int:
    run.check()
    down, across = sorted((text.strings[i] for i in pair), key=len)
    return exact.pair_length(across, down)


def bound_without_tables(text: EncodedStrings, pairs: Iterable[Pair], run: EngineRun) -> None:
    """Lower the run's bound by as many of the pairs as is cheap, and by at least one."""
    tiles = letters = 0
    for pair in pairs:
        run.bound_root(pair_length(text, pair, run))
        lengths = [len(text.codes[i]) for i in pair]
        tiles += tile_count(*lengths)
        letters += min(lengths) + 16 * len(text.counts)
        if tiles > CHEAP_TILES or letters > CHEAP_LETTERS:
            return


def root_bounds(instance: Instance, control: Control | None = None) -> RootBounds:
    """UB1, UB2 and UB3 at the root. If `control` stops the work they are weaker, but valid.

    >>> root_bounds(Instance(["ABCDBA", "ACBDBA"]))
    RootBounds(ub1=6, ub2=5, ub3=5)
    """
    shortest = min(instance.lengths)
    bounds = dict.fromkeys(("ub1", "ub2", "ub3"), shortest)
    run = EngineRun(control or Control(), shortest)
    run.phase = "comparing pairs"
    lengths: dict[Pair, int] = {}
    with suppress(Stopped):
        text = encode(instance, run)
        bounds["ub1"] = text.ub1
        run.bound_root(text.ub1)
        for name, pairs in (("ub3", choose_pairs(text, run)), ("ub2", neighbours(text))):
            for pair in pairs:
                if pair not in lengths:
                    lengths[pair] = pair_length(text, pair, run)
                bounds[name] = min(bounds[name], lengths[pair])
                run.bound_root(lengths[pair])
    return RootBounds(**bounds)
