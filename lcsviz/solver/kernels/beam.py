"""Beam search's kernel: keep the best-scored states of each layer that are not dominated."""

import math
from typing import NamedTuple

import numpy as np

from lcsviz.native.arrays import empty, zeros
from lcsviz.native.encoding import ABSENT, LANES
from lcsviz.native.jit import inline, kernel, routine
from lcsviz.native.simd import above, load, lowest_bit

DOMINATORS = 64  # the best states of a layer, against which the rest are tested: a bit each
SCREENED = 2 * LANES  # strings in which a state is compared with all of those at once
INFEASIBLE = -1e30
STEPS = 32  # units of progress that weigh e times as much
MIDDLE = 32 * STEPS
WEIGHTS = np.exp(np.arange(-MIDDLE, MIDDLE) / STEPS).astype(np.float32)


class Guidance(NamedTuple):
    """A state's score is Σ log P(k random letters fit into what is left of string i)."""

    k_share: float
    """k, as a share of the shortest remainder."""
    match: float
    """The chance that two letters match, when P depends on the remainder's length alone."""
    chances: np.ndarray
    """[k, row]: P for the actual remainder. Empty to go by length alone."""
    progress: np.ndarray
    """If not empty, the score is instead −log Σ exp(progress[row] / STEPS): a soft maximum."""


class BeamTables(NamedTuple):
    """The strings to search. String i's position p has the row `starts[i] + p`."""

    following: np.ndarray
    """[row, letter]: the position just past the letter's next occurrence."""
    starts: np.ndarray
    own_starts: np.ndarray
    """The same for the guidance's table, which holds the searched strings only."""
    lengths: np.ndarray


class Memo(NamedTuple):
    """Scores by string and slot, a slot being a position's low bits. Good for one layer."""

    stamps: np.ndarray
    """[0 for gains or 1 for terms, string, slot]: the layer and position that the entry is for."""
    terms: np.ndarray
    gains: np.ndarray
    """[string × slots + slot, letter]: the term of the position that the letter leads to."""


@kernel
def fill_chances(codes: np.ndarray, shares: np.ndarray, fewer: np.ndarray, out: np.ndarray) -> None:
    """From the chances for k − 1 random letters drawn with these shares, those for k."""
    by_letter = zeros(len(shares), np.float64)
    total = 0.0
    for row in range(len(codes) - 1, -1, -1):
        letter = codes[row]
        if letter == ABSENT:  # the end of a string
            total = 0.0
            for other in range(len(shares)):
                by_letter[other] = 0.0
        else:
            chance = shares[letter] * fewer[row + 1]
            total += chance - by_letter[letter]
            by_letter[letter] = chance
        out[row] = total if total > 1e-33 else 0.0


@routine
def _log_chance_by_length(k: int, left: int, match: float) -> float:
    """log P(Binomial(left, match) ≥ k): the literature's P(k, q), by a normal approximation."""
    z = (left * match - k + 0.5) / math.sqrt((left + 1) * match * (1 - match))
    if z < -20:
        return -z * z / 2 - math.log(-z * 2.5066282746)
    tail = math.erfc(abs(z) * 0.7071067812) / 2
    return math.log(tail) if z < 0 else math.log1p(-tail)


@routine
def _order(scores: np.ndarray, wanted: int) -> np.ndarray:
    """The feasible children, best first, by a bucket sort. May leave out all but `wanted`."""
    best, worst, total, count = INFEASIBLE, -INFEASIBLE, 0.0, 0
    for score in scores:
        if score > INFEASIBLE:
            best, worst = max(best, score), min(worst, score)
            total, count = total + score, count + 1
    mean, above = total / max(count, 1), 0
    for score in scores:
        above += score >= mean
    if above >= wanted:
        worst, count = mean, above
    buckets = 4 * count + 16
    scale = (buckets - 1) / max(best - worst, 1e-9)
    starts = zeros(buckets + 1, np.int32)
    order = zeros(count, np.int32)
    for score in scores:
        if score >= worst:
            starts[int((best - score) * scale) + 1] += 1
    for bucket in range(buckets):
        starts[bucket + 1] += starts[bucket]
    for child in range(len(scores)):
        if scores[child] >= worst:
            bucket = int((best - scores[child]) * scale)
            order[starts[bucket]] = child
            starts[bucket] += 1
    return order


@inline
def _is_dominated(front: np.ndarray, state: int, dominators: np.ndarray) -> bool:
    """Whether one of the front's first states dominates this one.

    `dominators` has them as [string, state] for the first few strings, which rule most of them out.
    """
    alive, stride = -1, front.shape[1]
    for string in range(len(dominators)):
        position, ahead = front[state, string], 0
        for dominator in range(DOMINATORS):
            ahead |= (dominators[string, dominator] <= position) << dominator
        alive &= ahead
        if not alive:
            return False
    while alive:
        other, at = lowest_bit(alive), SCREENED
        while at < stride and not above(
            load(front, other * stride + at), load(front, state * stride + at)
        ):
            at += LANES
        if at >= stride:
            return True
        alive &= alive - 1
    return False


@inline
def _term(strings: BeamTables, guidance: Guidance, k: int, i: int, position: int) -> float:
    """What string i adds to the score of a state that is at this position in it."""
    if position == ABSENT:
        return 2 * INFEASIBLE
    if len(guidance.chances):
        row = strings.own_starts[i] + position
        chance = guidance.chances[min(k, len(guidance.chances) - 1), row]
        return math.log(chance + 1e-37) - 1e-4 * position  # earlier wins where chances vanish
    return _log_chance_by_length(k, strings.lengths[i] - position, guidance.match)


@routine
def _score_by_chance(
    strings: BeamTables,
    guidance: Guidance,
    front: np.ndarray,
    memo: Memo,
    stamp: int,
    scores: np.ndarray,
    stop: np.ndarray,
) -> None:
    """Fill `scores[state, letter]`. The states of a layer share few positions, hence the memo."""
    following, starts, (stamps, terms, gains) = strings.following, strings.starts, memo
    (count, slots), letters = terms.shape, following.shape[1]
    shortest = ABSENT
    for i in range(count):
        shortest = min(shortest, strings.lengths[i] - front[0, i])
    k = max(1, int(shortest * guidance.k_share))
    for state in range(len(scores)):
        if stop[0]:
            return
        for letter in range(letters):
            scores[state, letter] = 0
        for i in range(count):
            position = front[state, i]
            slot = np.uint64(position & slots - 1)
            row = np.uint64(i * slots) + slot
            if stamps[0, i, slot] != stamp + position:
                stamps[0, i, slot] = stamp + position
                for letter in range(letters):
                    past = following[np.uint64(starts[i] + position), letter]
                    at = np.uint64(past & slots - 1)
                    if stamps[1, i, at] != stamp + past:
                        stamps[1, i, at] = stamp + past
                        terms[i, at] = _term(strings, guidance, k, i, past)
                    gains[row, letter] = terms[i, at]
            for letter in range(letters):
                scores[state, letter] += gains[row, letter]


@routine
def _score_by_progress(
    strings: BeamTables,
    progress: np.ndarray,
    front: np.ndarray,
    scores: np.ndarray,
    stop: np.ndarray,
) -> None:
    """Fill `scores[state, letter]`. Weights are relative to the best state's furthest string."""
    following, starts, own_starts = strings.following, strings.starts, strings.own_starts
    furthest = progress[front[0, 0]]
    for i in range(len(starts)):
        furthest = max(furthest, progress[own_starts[i] + front[0, i]])
    for state in range(len(scores)):
        if stop[0]:
            return
        for letter in range(following.shape[1]):
            total = 0.0
            for i in range(len(starts)):
                past = following[np.uint64(starts[i] + front[state, i]), letter]
                if past == ABSENT:
                    total = 0.0
                    break
                lead = progress[np.uint64(own_starts[i] + past)] - furthest + MIDDLE
                total += WEIGHTS[np.uint64(min(max(lead, 0), 2 * MIDDLE - 1))]
            scores[state, letter] = -math.log(total) if total else 2 * INFEASIBLE


@routine
def _select(
    strings: BeamTables,
    front: np.ndarray,
    order: np.ndarray,
    salts: np.ndarray,
    next_front: np.ndarray,
    parents: np.ndarray,
    stop: np.ndarray,
) -> int:
    """Fill the next front with children in `order`, but for repeated and dominated ones.

    Repeats are told by a 64-bit hash. A collision loses a state, which a beam may do anyway.
    """
    following, starts, width = strings.following, strings.starts, len(parents)
    count, letters = len(starts), following.shape[1]
    bits = 2
    while 1 << bits < 2 * min(width, len(order)):
        bits += 1
    seen = zeros(1 << bits, np.int64)
    dominators = empty((min(count, SCREENED), DOMINATORS), np.uint16)
    for i in range(len(dominators)):
        for dominator in range(DOMINATORS):
            dominators[i, dominator] = ABSENT
    made = 0
    for child in order:
        parent, step = np.uint64(child // letters), np.uint64(child % letters)
        key = 1
        for i in range(count):
            past = following[np.uint64(starts[i] + front[parent, i]), step]
            next_front[made, i] = past
            key += past * salts[i]
        entry = key >> (64 - bits) & len(seen) - 1
        while seen[entry] and seen[entry] != key:
            entry = entry + 1 & len(seen) - 1
        if made and (seen[entry] or _is_dominated(next_front, made, dominators)):
            continue
        seen[entry] = key
        for i in range(len(dominators) if made < DOMINATORS else 0):
            dominators[i, made] = next_front[made, i]
        parents[made] = child
        made += 1
        if made == width or stop[0]:
            break
    return made


@kernel
def beam_layers(
    strings: BeamTables, guidance: Guidance, parents: np.ndarray, slots: int, stop: np.ndarray
) -> tuple[int, int]:
    """Search with the width of `parents`. Returns the depth, and the most children of any layer.

    `parents[layer, state]` gets parent × letters + letter. `slots` is a power of two.
    """
    count, letters, width = len(strings.starts), strings.following.shape[1], parents.shape[1]
    states = zeros((2, width, -(-count // LANES) * LANES), np.uint16)
    salts, salt = empty(count, np.int64), 1
    for i in range(count):
        salts[i] = salt = (salt ^ salt >> 29) * 0x2545F4914F6CDD1D + 1
    memo = Memo(
        zeros((2, count, slots), np.int64),
        zeros((count, slots), np.float32),
        zeros((count * slots, letters), np.float32),
    )
    scores = zeros((width, letters), np.float32)
    size, widest = 1, 1
    for depth in range(len(parents)):
        front = states[depth & 1]
        if len(guidance.progress):
            _score_by_progress(strings, guidance.progress, front, scores[:size], stop)
        else:
            _score_by_chance(strings, guidance, front, memo, (depth + 1) << 16, scores[:size], stop)
        if stop[0]:
            return depth, widest
        order = _order(scores[:size].reshape(size * letters), 3 * width)
        size = _select(strings, front, order, salts, states[~depth & 1], parents[depth], stop)
        if size == 0:
            return depth, widest
        widest = max(widest, len(order))
    return len(parents), widest
