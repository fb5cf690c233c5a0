"""Strings written as lists: letters, numbers or words with separators between them."""

import re
from collections.abc import Sequence

from lcsviz.inputs.grammar import QUOTED, unquoted
from lcsviz.inputs.notes import AS_CHARS
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_ALPHABET, MAX_LENGTH

NUMBER = r"[+−-]?(?:0|[1-9][0-9]*+)(?:\.[0-9]++)?"
LETTER = rf"""{NUMBER}|[^\W_]|[^\0-\x7f]|"\w"|'\w'"""
GAPS = ("->", *",;，；、|→")

_QUOTES = "\"'“„”‘’«「`"
_ITEM = re.compile(rf"(?:{QUOTED})(?![^\s,;，；、|→])|(?:[^\s,;，；、|→>-]++|-(?!>)|(?<!-)>)++")
_DASHED = re.compile(r"[^\W_](?: ?[-–] ?[^\W_])++")


def cut(text: str, gaps: Sequence[str] = GAPS) -> list[str]:
    """What stands between `gaps` and spaces. Quotes hold an item together.

    >>> cut("10, -2 'New York'")
    ['10', '-2', "'New York'"]
    """
    if gaps is GAPS and len(text) < 30 * MAX_LENGTH and any(mark in text for mark in _QUOTES):
        return _ITEM.findall(text)
    for gap in gaps:
        text = text.replace(gap, " ") if gap[0] in text else text
    return text.split(maxsplit=MAX_LENGTH)


def split(
    texts: Sequence[str], item: str = "(?s).*", gaps: Sequence[str] = GAPS
) -> list[list[str]] | None:
    """Each text's items; None unless all match the pattern `item`."""
    letters: dict[str, str] = {}  # each different item is checked once, and stored once
    rows: list[list[str]] = [[] for _ in texts]
    for place in sorted(range(len(texts)), key=lambda place: -len(texts[place])):
        found = cut(texts[place], gaps)  # the longest first, to be refused soon
        try:
            rows[place] = list(map(letters.__getitem__, found))
        except KeyError:
            for new in set(found[:MAX_LENGTH]).difference(letters):
                if not re.fullmatch(item, new):
                    return None
                letters[new] = unquoted(new) if re.fullmatch(QUOTED, new) else new
            rows[place] = list(map(letters.__getitem__, found[:MAX_LENGTH]))
        if len(found) > MAX_LENGTH:
            raise InputError(f"A list passes the length limit of {MAX_LENGTH:,}. {AS_CHARS}")
        if len(letters) > MAX_ALPHABET * (1 if item == LETTER else 4):  # case may make words one
            raise InputError(f"The lists pass the alphabet limit of {MAX_ALPHABET:,}. {AS_CHARS}")
    return rows


def letter_lists(texts: Sequence[str], gaps: Sequence[str] = GAPS) -> list[list[str]] | None:
    """The texts as lists, if all are single letters or numbers with separators between them."""
    if gaps and all(map(_DASHED.fullmatch, texts)):
        return split(texts, gaps="-–")
    starts = [cut(text[:40], gaps) for text in texts]
    lists = [start for start in starts if len(start) > 1]
    has_long_loner = any(len(start) == 1 and len(start[0]) > 2 for start in starts)
    is_binary = all(re.fullmatch("[01]{4,}", start[0]) for start in lists)  # in blocks
    is_numbered = all(len(s) == 2 and s[0] == str(n) and s[1][2:] for n, s in enumerate(starts, 1))
    is_amount = all(re.fullmatch(r"\d{1,3}(?:,\d{3}){0,2}", text) for text in texts)
    is_amount = is_amount and any(len(start[0]) < 3 for start in lists)  # "1,200"
    if is_binary or is_numbered or is_amount or (has_long_loner and 2 * len(lists) < len(texts)):
        return None
    return None if any("||" in text[:200] for text in texts) else split(texts, LETTER, gaps)
