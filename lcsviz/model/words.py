"""Whether, and where, a word fits into strings."""

from collections.abc import Iterable
from math import log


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


def runs_in(word: str, string: str) -> list[tuple[int, int]]:
    """A place for a subsequence that keeps its letters together, as runs of (start, length).

    Each run is the longest that leaves room for the rest of the word, less a charge for the
    letters skipped: among d letters of an alphabet of σ, a run of log_σ(d) is mere chance. The
    charge is three times that, since at twice, a hundred random strings still made far jumps.

    >>> runs_in("GATC", "GTGATC"), embed("GATC", "GTGATC")
    ([(2, 4)], [0, 3, 4, 5])
    """
    # A run leaves room just if its first letter lies no later than in the rightmost embedding.
    latest = [len(string) - 1 - place for place in reversed(embed(word[::-1], string[::-1]))]
    runs: list[tuple[int, int]] = []
    done, end, letters = 0, 0, max(2, len(set(word)))
    while done < len(word):
        offers, length, start = [], 0, string.find(word[done], end)
        while start >= 0:
            while done + length < len(word) and string[start + length] == word[done + length]:
                length += 1
            offers.append((length - 3 * log(1 + start - end, letters), start, length))
            if done + length == len(word):
                break
            longer = word[done : done + length + 1]
            start = string.find(longer, start + 1, latest[done] + len(longer))
        _, start, length = max(offers)
        runs.append((start, length))
        done, end = done + length, start + length
    return runs


def is_common_subsequence(word: str, strings: Iterable[str]) -> bool:
    return all(len(embed(word, string)) == len(word) for string in strings)
