"""Letters and positions as the 16-bit numbers that kernels work on."""

from collections.abc import Callable

import numpy as np

ABSENT = 0xFFFF
"""No letter, or no position. The limits on an instance keep every real one below it."""
LANES = 16
"""16-bit numbers in a SIMD vector."""
LETTER_GROUP = 4
"""16-bit numbers in a 64-bit word."""


def encoder(letters: str) -> Callable[[str], np.ndarray]:
    """A function from a string to its letters' indices in `letters`, ABSENT for any other.

    >>> encoder("AC")("CAT").tolist()
    [1, 0, 65535]
    """
    points = [ord(letter) for letter in letters]
    code_of = np.full(max(points, default=0) + 2, ABSENT, np.uint16)
    code_of[points] = range(len(points))
    return lambda string: code_of.take(
        np.frombuffer(string.encode("utf-32-le"), "<u4"), mode="clip"
    )
