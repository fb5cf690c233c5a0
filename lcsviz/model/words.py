"""Whether, and where, a word fits into strings."""

from collections.abc import Iterable


def embed(word: str, string: str) -> list[int]:
    """The leftmost 0-based positions of `word`'s letters in `string`, as far as they fit.

    >>> embed("ABA", "CAB")
    [1, 2]
    """
    places: list[int] = []
    place = -1
    for letter in word:
        place = string.find(letter, place + 1)
        if place < 0:
            break
        places.append(place)
    return places


def is_common_subsequence(word: str, strings: Iterable[str]) -> bool:
    return all(len(embed(word, string)) == len(word) for string in strings)
