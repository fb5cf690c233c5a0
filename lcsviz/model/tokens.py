"""Numbers and words as letters. The algorithms see one code point, a stand-in, for each."""

import re
from collections.abc import Iterable, Mapping, Sequence, Set
from numbers import Number

from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_ALPHABET

# Unicode's private use area: no text has these, and each is one code unit in JavaScript too.
_FIRST_STAND_IN = 0xE000
_NUMBER = re.compile(r"[+-]?[0-9]{1,30}(\.[0-9]{1,30})?")


def encode(given: Sequence[object]) -> tuple[tuple[str, ...], dict[str, str]]:
    """Strings of one code point a letter, and the token that each stand-in stands for.

    Tokens of one character each need no stand-ins. Otherwise the stand-ins depend on the set of
    tokens alone and keep its natural order, so equal tokens always give equal strings.

    >>> encode([[1, 2], [2]])
    (('12', '2'), {})
    >>> list(encode([[10, 9], [9, "to"]])[1].values())
    ['9', '10', 'to']
    """
    if all(isinstance(string, str) for string in given):
        return tuple(map(str, given)), {}
    rows = [_row(string, number) for number, string in enumerate(given, 1)]
    if texts_given := [n for n, string in enumerate(given, 1) if isinstance(string, str)]:
        raise InputError(f"String {texts_given[0]} is text, but others are lists. Use one form.")
    texts = _texts(rows)
    if all(len(text) == 1 for text in texts.values()):
        letters, names = texts, {}
    else:
        ordered = sorted(texts, key=lambda token: _natural(texts[token]))
        letters = {token: chr(_FIRST_STAND_IN + rank) for rank, token in enumerate(ordered)}
        names = {letter: texts[token] for token, letter in letters.items()}
    return tuple("".join(map(letters.__getitem__, row)) for row in rows), names


def check_alphabet(size: int) -> None:
    if size > MAX_ALPHABET:
        raise InputError(
            f"The strings use {size:,} different letters; the alphabet limit is {MAX_ALPHABET:,}."
        )


def spell(tokens: Iterable[str]) -> str:
    """Tokens with spaces between them, and quotes around any that holds a space itself.

    >>> spell(["to", "New York"])
    'to "New York"'
    """
    return " ".join(token if token.split() == [token] else f'"{token}"' for token in tokens)


def _row(string: object, number: int) -> list[object]:
    kind = type(string).__name__
    if isinstance(string, bytes | bytearray | Set | Mapping) or not isinstance(string, Iterable):
        raise InputError(f"String {number} is {kind}, not text or a list of letters.")
    return string if isinstance(string, list) else list(string)


def _texts(rows: list[list[object]]) -> dict[object, str]:
    """Each distinct token's text. Equal tokens, such as 1 and 1.0, are one letter."""
    texts: dict[object, str] = {}
    for number, row in enumerate(rows, 1):
        try:
            new: Iterable[object] = set(row).difference(texts)
        except TypeError:  # it holds a list or the like, which is named below
            new = row
        for token in new:
            if not isinstance(token, str | Number):
                kind = type(token).__name__
                raise InputError(f"String {number} holds {kind}; a letter is a number or text.")
            texts.setdefault(token, str(token))
    check_alphabet(len(texts))
    seen: dict[str, object] = {}
    for token, text in texts.items():
        if (other := seen.setdefault(text, token)) is not token:
            raise InputError(
                f"The letters {other!r:.40} and {token!r:.40} differ, but are written alike."
            )
    return texts


def _natural(text: str) -> tuple[bool, float, str]:
    return (False, float(text), text) if _NUMBER.fullmatch(text) else (True, 0.0, text)
