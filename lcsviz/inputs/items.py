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
    seen: set[str] = set()
    for text in sorted(texts, key=len, reverse=True):  # the longest first, to be refused soon
        found = cut(text, gaps)
        if not seen.issuperset(found):  # each different item is checked once
            new = set(found[:MAX_LENGTH]) - seen
            if not all(map(re.compile(item).fullmatch, new)):
                return None
            seen |= new
        if len(found) > MAX_LENGTH:
            raise InputError(f"A list passes the length limit of {MAX_LENGTH:,}. {AS_CHARS}")
        if len(seen) > MAX_ALPHABET * (1 if item == LETTER else 4):  # case may make words one
            raise InputError(f"The lists pass the alphabet limit of {MAX_ALPHABET:,}. {AS_CHARS}")
    letters = {each: unquoted(each) if re.fullmatch(QUOTED, each) else each for each in seen}
    return [list(map(letters.__getitem__, cut(text, gaps))) for text in texts]  # sharing the items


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
