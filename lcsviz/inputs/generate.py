"""Seeded random instances. Links and exercises store the seed, so its strings never change."""

import random
from string import ascii_lowercase, ascii_uppercase, digits

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_LENGTH, MAX_STRINGS
from lcsviz.model.settings import one_of, whole_number

KINDS = ("uniform", "similar")
LETTERS = ascii_uppercase + ascii_lowercase + digits + "αβγδεζηθικλμνξπρστφχψωбгджзиклмнптфцчш"
MAX_LETTERS = 2_000_000
MAX_SEED = 2**63 - 1

_DELETION = 0.1
_SHORT_DELETIONS = 2.5


def generate(kind: str, count: int, length: int, alphabet_size: int, seed: int) -> Instance:
    """`count` strings over the first `alphabet_size` of A, B, C, …

    "uniform" draws every letter independently. "similar" follows Blum and Blesa's benchmark: it
    draws one string of `length` letters, and each copy loses every letter with chance 0.1 (up to
    0.25 in strings shorter than 25, whose copies would otherwise often be equal).
    """
    one_of("kind", kind, KINDS)
    count = whole_number("The number of strings", count, 2, MAX_STRINGS)
    length = whole_number("The length", length, 1, MAX_LENGTH)
    size = whole_number("The alphabet size", alphabet_size, 1, len(LETTERS))
    seed = whole_number("The seed", seed, 0, MAX_SEED)
    if count * length > MAX_LETTERS:
        raise InputError(
            f"That makes {count * length:,} letters; the generator's limit is {MAX_LETTERS:,}."
        )
    draw = random.Random(seed).random  # the only method whose sequence Python promises to keep

    def uniform() -> str:
        return "".join([LETTERS[int(draw() * size)] for _ in range(length)])

    if kind == "uniform":
        strings = [uniform() for _ in range(count)]
    else:
        base = uniform()
        chance = max(_DELETION, min(0.25, _SHORT_DELETIONS / length))
        strings = ["".join([c for c in base if draw() >= chance]) or base[0] for _ in range(count)]
    name = f"{kind} {count}x{length}, alphabet {size}, seed {seed}"
    return Instance(strings, name=name, format="generated")
