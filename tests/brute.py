"""Slow, obvious answers to check the algorithms against."""

from itertools import combinations


def fits(word, string):
    letters = iter(string)
    return all(letter in letters for letter in word)


def common_subsequences(strings):
    shortest = min(strings, key=len)
    words = {
        "".join(letters)
        for size in range(len(shortest) + 1)
        for letters in combinations(shortest, size)
    }
    return {word for word in words if all(fits(word, string) for string in strings)}


def lcs_length(strings):
    """Grow every common subsequence by a letter until none can grow."""
    alphabet = set(strings[0])
    ends, length = {(0,) * len(strings)}, -1
    while ends:
        grown = {
            tuple(s.find(a, p) + 1 for s, p in zip(strings, end, strict=True))
            for end in ends
            for a in alphabet
        }
        ends, length = {end for end in grown if all(end)}, length + 1
    return length


def random_strings(rng, count=(2, 5), length=(4, 12), alphabet=(2, 4)):
    """Strings from a random.Random; each argument is an inclusive range."""
    letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"[: rng.randint(*alphabet)]
    return [
        "".join(rng.choices(letters, k=rng.randint(*length))) for _ in range(rng.randint(*count))
    ]
