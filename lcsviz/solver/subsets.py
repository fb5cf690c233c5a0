"""Choosing strings whose LCS is short. Pairwise lengths propose subsets, and beams rank them."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from lcsviz.native.encoding import encoder
from lcsviz.solver.beam import BeamSearch
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import EncodedStrings, Subset
from lcsviz.solver.kernels.pairs import compare_pairs

APART = 1 << 20  # a string's length with itself, so that it is never chosen twice
SUBSET_K_FACTOR = 1.3  # a few strings share longer words than many do; see `lower.Heuristic`
PROPOSALS = 12  # strings tried in each place of a subset, and as many more with each round


def compare_all(strings: Sequence[str], bounds: SharedBounds) -> np.ndarray:
    """`textbook.subsets.pair_lengths`, by the kernel."""
    joined = "".join(strings)
    letters = "".join(set(joined))
    codes, edges = encoder(letters)(joined), np.cumsum([0, *map(len, strings)])
    spans = np.column_stack([edges[:-1], edges[1:]])
    lengths = np.zeros((len(strings), len(strings)), np.int32)
    for i, (start, end) in enumerate(spans):
        later, row = spans[i + 1 :], lengths[i, i + 1 :]
        compare_pairs(codes[start:end], codes, later, len(letters), row, bounds.signal.flag)
        bounds.check()
    return lengths


def are_alike(strings: EncodedStrings, bounds: SharedBounds) -> bool:
    """Whether the strings are long, and one of middling length is nearly all in the next."""
    parameters, middle = bounds.parameters, (len(strings.starts) - 1) // 2
    index, *others = np.argsort(strings.lengths, kind="stable")[middle : middle + 3]
    length = strings.lengths[index]
    if length < parameters.alike_length:
        return False
    return bool(
        _compare(strings, index, np.array(others), bounds).max() >= parameters.alike_share * length
    )


def _compare(
    strings: EncodedStrings, index: int, others: np.ndarray, bounds: SharedBounds
) -> np.ndarray:
    """The LCS length of one string with each of the others; APART where a stop came first."""
    spans = np.column_stack([strings.starts, strings.starts + strings.lengths])[others]
    lengths, stop = np.full(len(others), APART, np.int32), bounds.signal.flag
    compare_pairs(strings.string(index), strings.codes, spans, len(strings.letters), lengths, stop)
    return lengths


class PairLengths:
    """The LCS lengths of pairs among the shortest strings, a row at a time as they are needed."""

    def __init__(self, strings: EncodedStrings, bounds: SharedBounds) -> None:
        self.strings, self.bounds = strings, bounds
        (least, most), affordable = bounds.parameters.pool, bounds.parameters.row_work
        shortest = np.argsort(strings.lengths, kind="stable")[:most]
        lengths = strings.lengths[shortest]
        work = np.cumsum(lengths) * (lengths // 64 + 1)
        self.pool = np.sort(shortest[: max(least, int((work <= affordable).sum()))])
        self._place = {index: place for place, index in enumerate(self.pool.tolist())}
        self.rows: dict[int, np.ndarray] = {}

    def row(self, index: int) -> np.ndarray:
        if index not in self.rows:
            strings, bounds = self.strings, self.bounds
            row = _compare(strings, index, self.pool, bounds)
            row[self._place[index]] = APART
            other = int(self.pool[row.argmin()])
            if row.min() < bounds.upper:
                bounds.offer_bound(
                    row.min(), f"the exact LCS of {strings.describe((index, other), bounds)}"
                )
            bounds.check()
            self.rows[index] = row
        return self.rows[index]

    def total(self, subset: Subset) -> int:
        """The sum of the LCS lengths of the subset's pairs."""
        places = [self._place[index] for index in subset]
        return sum(int(self.row(i)[places[n + 1 :]].sum()) for n, i in enumerate(subset[:-1]))

    def joined(self, subset: Subset, count: int) -> list[Subset]:
        """The subset with each of the `count` strings that have least in common with it."""
        totals = np.sum([self.row(index) for index in subset], axis=0)
        best = self.pool[np.argsort(totals, kind="stable")].tolist()
        others = [index for index in best[: count + len(subset)] if index not in subset]
        return [tuple(sorted((*subset, index))) for index in others[:count]]

    def grown(self, subset: Subset, size: int) -> Subset:
        while len(subset) < size:
            subset = self.joined(subset, 1)[0]
        return subset

    def hardest(self, subset: Subset, size: int) -> Subset:
        """So many of the subset's strings in the pool, with little in common."""
        members = [index for index in subset if index in self._place]
        chosen = [min(members, key=self.strings.lengths.__getitem__)]
        while len(chosen) < min(size, len(members)):
            totals = np.sum([self.row(index) for index in chosen], axis=0)
            chosen.append(min(members, key=lambda index: totals[self._place[index]]))
        return tuple(sorted(chosen))

    def seeds(self) -> Iterator[int]:
        """Every string of the pool: the shortest, then ever the most unlike those before it."""
        totals = self.strings.lengths[self.pool].astype(np.int64)
        for _ in self.pool:
            place = int(totals.argmin())
            yield int(self.pool[place])
            totals += self.row(int(self.pool[place]))
            totals[place] += 1 << 40


class SubsetSelector:
    """The best subset known of each size. An estimate is a length that the subset does reach."""

    def __init__(self, pairs: PairLengths, beams: BeamSearch | None) -> None:
        self.pairs, self.beams, self.bounds = pairs, beams, pairs.bounds
        self.estimates: dict[Subset, int] = {}
        self._widths: dict[Subset, int] = {}
        self._finalists: dict[int, set[Subset]] = {}
        self._rounds: dict[int, int] = {}

    def best(self, size: int) -> Subset | None:
        finalists = sorted(self._finalists.get(size, ()))
        return min(finalists, key=self.estimates.__getitem__, default=None)

    def raise_estimate(self, subset: Subset, length: int) -> None:
        self.estimates[subset] = max(self.estimates.get(subset, 0), length)

    def estimate(self, subset: Subset, width: int) -> int:
        """The subset's estimate, after beams at least this wide."""
        self.bounds.check()
        self.raise_estimate(subset, self.bounds.lower)
        beams = self.beams
        if beams and self._widths.get(subset, 0) < width:
            word = self._beam(beams, subset, width)
            if subset == beams.strings.indices:
                self.bounds.offer_word(beams.strings.spell(word), "beam search")
            self.raise_estimate(subset, len(word))
            self._widths[subset] = width
        return self.estimates[subset]

    def _beam(self, beams: BeamSearch, subset: Subset, width: int) -> list[int]:
        lengths = beams.strings.lengths[list(subset)]
        depth, widths = int(lengths.min()), self.bounds.parameters.estimate_widths
        if self.bounds.related and len(subset) <= self.bounds.parameters.most_covered:
            # By length alone, the subset on which the beam fails worst would look the hardest.
            part = beams.strings.cut(beams.strings.starts[list(subset)], lengths, 1)
            own = BeamSearch(part, self.bounds, beams.memory // 2)
            aligned = own.by_alignment(int(lengths.argmin()), sharpness=1.0)
            return own.search(part.indices, aligned, min(width, widths[-1]), depth).codes
        word = beams.search(subset, beams.by_length(SUBSET_K_FACTOR), width, depth).codes
        if width >= widths[2] and (guidance := beams.by_content(word, subset)):
            word = max(word, beams.search(subset, guidance, width, depth).codes, key=len)
        return word

    def improve(self, size: int, seconds: float) -> None:
        """Look for a better subset for about that long."""
        control = self.bounds.control
        started = control.seconds
        candidates = self._propose(size, started + seconds / 3)
        for stage, width in enumerate(self.bounds.parameters.estimate_widths, 1):
            deadline = control.seconds + (started + seconds - control.seconds) / 2
            estimated: list[Subset] = []
            for subset in candidates:
                self.estimate(subset, width)
                estimated.append(subset)
                if control.seconds > deadline:
                    break
            estimated.sort(key=self.estimates.__getitem__)
            candidates = estimated[: len(estimated) // self.bounds.parameters.surviving + 1]
            if control.seconds > started + seconds and stage > 1:
                break
        self._finalists.setdefault(size, set()).add(candidates[0])

    def _propose(self, size: int, deadline: float) -> list[Subset]:
        """Subsets near the best so far, and others grown from single strings. Likeliest first."""
        pairs, control = self.pairs, self.bounds.control
        if size > len(pairs.pool):
            return [pairs.strings.indices]
        self._rounds[size] = rounds = self._rounds.get(size, 0) + 1
        found: set[Subset] = set()
        for group in self._groups(size, PROPOSALS * rounds):
            found.update(subset for subset in group if subset not in self._finalists.get(size, ()))
            if found and control.seconds > deadline:
                break
        if not found:
            return [self.best(size) or pairs.strings.indices]
        known = [subset for subset in found if all(i in pairs.rows for i in subset[:-1])]
        return sorted(known, key=lambda s: (pairs.total(s), s)) + sorted(found.difference(known))

    def _groups(self, size: int, count: int) -> Iterator[Iterable[Subset]]:
        pairs = self.pairs
        smaller = next(filter(None, map(self.best, range(size - 1, 2, -1))), None)
        if smaller:
            yield pairs.joined(pairs.grown(smaller, size - 1), count)
        if best := self.best(size):
            for left_out in best:
                yield pairs.joined(tuple(index for index in best if index != left_out), count)
        for _, seed in zip(range(2 * count), pairs.seeds(), strict=False):
            yield pairs.joined(pairs.grown((seed,), size - 1), 2)
