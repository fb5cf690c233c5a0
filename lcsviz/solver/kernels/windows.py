"""Kernels that cut windows out of strings, fit words into them, and align them.

`codes` holds strings end to end, and string i is `codes[starts[i] : starts[i] + lengths[i]]`. An
*anchor* j of a string is its position that corresponds to letter j of some reference. A position's
*progress* is the inverse: how far along the reference it is, in fractions of a letter.
"""

import numpy as np

from lcsviz.native.arrays import empty, zeros
from lcsviz.native.encoding import ABSENT
from lcsviz.native.jit import kernel, routine
from lcsviz.solver.kernels.pairs import align, match_bits

BY_ALIGNMENT = -1.0  # as a lateness; see `fill_progress`
OUTER_SLOPE = 0.3  # progress for each position outside the anchors: about that of random strings


@kernel
def skip_word(codes: np.ndarray, rows: np.ndarray, word: np.ndarray, step: int) -> np.ndarray:
    """From each of these rows of `codes`, the row just past the word, going by `step` (±1).

    The word must fit.
    """
    after = empty(len(rows), np.int64)
    for i in range(len(rows)):
        row, matched = rows[i], 0
        while matched < len(word):
            matched += codes[np.uint64(row)] == word[np.uint64(matched)]
            row += step
        after[i] = row
    return after


@kernel
def cut(
    codes: np.ndarray, rows: np.ndarray, lengths: np.ndarray, step: int, window: np.ndarray
) -> None:
    """Copy so many codes from each of these rows, going by `step`, and ABSENT after each."""
    at = 0
    for i in range(len(rows)):
        for offset in range(lengths[i]):
            window[np.uint64(at + offset)] = codes[np.uint64(rows[i] + step * offset)]
        at += lengths[i] + 1
        window[at - 1] = ABSENT


@routine
def _leftmost(string: np.ndarray, word: np.ndarray, anchors: np.ndarray) -> int:
    """anchors[j]: the first position after word[:j]. Returns how many letters fit."""
    anchors[0] = matched = 0
    for position in range(len(string)):
        if matched == len(word):
            break
        anchors[np.uint64(matched + 1)] = position + 1
        matched += string[position] == word[np.uint64(matched)]
    return matched


@routine
def _rightmost(string: np.ndarray, word: np.ndarray, anchors: np.ndarray) -> None:
    """anchors[j]: the last position from which word[j:] fits. The word must fit."""
    left, position = len(word), len(string)
    anchors[left] = position
    while left:
        position -= 1
        anchors[np.uint64(left - 1)] = position
        left -= string[np.uint64(position)] == word[np.uint64(left - 1)]


@routine
def _invert(anchors: np.ndarray, reach: int, scale: float, progress: np.ndarray) -> None:
    """Progress × scale for each position, from anchors averaged with `reach` on either side."""
    last, sums = len(anchors) - 1, zeros(len(anchors) + 1, np.float64)
    for j in range(len(anchors)):
        sums[j + 1] = sums[j] + anchors[j]
    position, before = 0, 0.0
    for j in range(len(anchors)):
        own = min(reach, j, last - j)
        here = (sums[j + own + 1] - sums[j - own]) / (2 * own + 1)
        slope = 1 / max(here - before, 1e-9) if j else OUTER_SLOPE
        while position < here:
            progress[np.uint64(position)] = scale * (j - (here - position) * slope)
            position += 1
        before = here
    for rest in range(position, len(progress)):
        progress[rest] = scale * (last + (rest - before) * OUTER_SLOPE)


@kernel
def fill_progress(
    strings: tuple[np.ndarray, np.ndarray, np.ndarray],
    reference: np.ndarray,
    letters: int,
    smoothing: tuple[float, int, float],
    progress: np.ndarray,
    stop: np.ndarray,
) -> np.ndarray:
    """Each row's progress along `reference`. `smoothing` is (lateness, reach, scale).

    A reference that is a common subsequence is anchored between its leftmost fit (lateness 0) and
    its rightmost (1). With BY_ALIGNMENT it is any string, and anchored by alignment.
    Returns the last string's anchors.
    """
    (codes, starts, lengths), (lateness, reach, scale) = strings, smoothing
    anchors = zeros(len(reference) + 1, np.float64)
    early = zeros(len(anchors), np.float64)
    matches = match_bits(reference if lateness < 0 else reference[:0], letters)
    for i in range(len(starts)):
        if stop[0]:
            break
        string = codes[starts[i] : starts[i] + lengths[i]]
        if lateness < 0:
            align(string, reference, matches, anchors)
        else:
            _rightmost(string, reference, anchors)
        if 0 <= lateness < 1:
            _leftmost(string, reference, early)
            for j in range(len(anchors)):
                anchors[j] = early[j] + lateness * (anchors[j] - early[j])
        _invert(anchors, reach, scale, progress[starts[i] : starts[i] + lengths[i] + 1])
    return anchors


@kernel
def tightness(strings: tuple[np.ndarray, np.ndarray, np.ndarray], word: np.ndarray) -> np.ndarray:
    """How little room each string leaves the word: Σ 1 / (1 + rightmost − leftmost anchor)."""
    codes, starts, lengths = strings
    late, early = zeros(len(word) + 1, np.float64), zeros(len(word) + 1, np.float64)
    totals = zeros(len(starts), np.float64)
    for i in range(len(starts)):
        string = codes[starts[i] : starts[i] + lengths[i]]
        _rightmost(string, word, late)
        _leftmost(string, word, early)
        for j in range(len(late)):
            totals[i] += 1 / (1 + late[j] - early[j])
    return totals


@kernel
def cross_over(
    strings: tuple[np.ndarray, np.ndarray, np.ndarray], new: np.ndarray, old: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each k, the least j for which new[:k] + old[j:] fits every string, and which lack `new`.

    `old` must fit them all. Where new[:k] itself does not, j is ABSENT.
    """
    codes, starts, lengths = strings
    late, early = zeros(len(old) + 1, np.float64), zeros(len(new) + 1, np.float64)
    resume, lacking = zeros(len(new) + 1, np.int64), zeros(len(starts), np.bool_)
    for i in range(len(starts)):
        string = codes[starts[i] : starts[i] + lengths[i]]
        _rightmost(string, old, late)
        fitting, j = _leftmost(string, new, early), 0
        lacking[i] = fitting < len(new)
        for k in range(fitting + 1):
            j = max(j, resume[k])
            while j < len(old) and late[np.uint64(j)] < early[k]:
                j += 1
            resume[k] = j
        for k in range(fitting + 1, len(resume)):
            resume[k] = ABSENT
    return resume, lacking
