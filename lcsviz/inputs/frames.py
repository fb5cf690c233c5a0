"""The net behind the grammar: strings that share a frame which it did not explain are refused.

A frame is in every string, so it would be in the answer too. Prose, dates, paths, formulas and
random punctuation share none of these, and pass.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lcsviz.inputs.grammar import CLOSING, LABEL, OPENING
from lcsviz.inputs.wording import KEEP_LINES, TOKENS_FLAG, quote
from lcsviz.model.errors import InputError

_SAMPLE_STRINGS, _SAMPLE_LETTERS = 50, 300
_OPEN, _CLOSE = re.escape(OPENING + "\"'“‘«"), re.escape(CLOSING + "\"'”’»")
_is_sequence = re.compile(r"[A-Z]{2,}+|[acgtu]{4,}+|[01]{4,}+").fullmatch
_SHORT = r"(?:-?[0-9.]++|\w)"
_LABELS = 'Write every string as "name = string", or without its name.'
_LISTS = (
    f"If each item is a letter, set the letters to tokens ({TOKENS_FLAG}); "
    'if each is a string, set the format to "list".'
)
_DELETE = "Delete what is no part of the strings."


class Frame(NamedTuple):
    what: str
    advice: str
    patterns: tuple[str, ...]
    least: int | None = None
    """How many strings must match one pattern; all, if None."""


_FRAMES = (
    Frame(
        "a label",
        _LABELS,
        (
            rf"^(?:{LABEL})(?:\s*+[\w{_OPEN}{_CLOSE},;.-]*+|.*[,;] ?\w[,;].*)$",
            r"^(?i:seq|sequence|string|str|s|text)[ _]?(?:[0-9]+|(?<=[ _])\w)[\s,;]++\S++$",
        ),
        least=2,
    ),
    Frame("a label", _LABELS, (rf"^(?:{LABEL})(?<!:)", r"^\w+ ?(?: -|=>|->|→| ==) ?\w+$")),
    Frame(
        "brackets or quotes",
        _DELETE,
        (
            rf"^(?!')[{_OPEN}]++[\w ,]*+[{_CLOSE}]*+[,;.]?$",
            r"""\(["']\w++["']|^["']\w++["']\S|[\[{(]-?[0-9]++, ?-?[0-9]""",
        ),
    ),
    Frame(
        "marks around its letters",
        _DELETE,
        (r"^([^\w\s]++) ?\w++ ?\1$", r"^(?=.*\W)(?:\d?\W++)?[A-Z]{2,}+(?:[^\w!?\s]++\d?\W?)?$"),
    ),
    Frame("a table's columns", _LISTS, (r"\t| \| ",)),
    Frame(
        "separators",
        _LISTS,
        (
            r"^\W?[\w.-]++(?:[,;|][\w.-]++)++\W?$|\b\w, ?\w, ?\w\b",
            r"^[A-Z0-9]++(?:[,;.] [A-Z0-9]++)++[,;.]?$",
            r"^[^\W\d](\W)(?:\w\1){2,}+\w$",
        ),
    ),
    Frame(
        "separators",
        _LISTS,
        (rf"^\W?(?:{_SHORT}(?:,? |,)){{2,}}+{_SHORT}\W?$", r"^\w++(?:[,;] \w++){2,}+$"),
        least=1,
    ),
    Frame(
        "spaces between blocks",
        _LISTS,
        (r"^(?:[ACGTUN]{3,}+ )++[A-Z]++$|^(?:[acgtun]{4,}+ )++[acgtun]++$|^[0-9]++ [0-9 ]++$",),
    ),
)


def refuse(strings: Sequence[str], letters: str, *, is_split: bool) -> None:
    """Raise an InputError if `strings` are in doubt. `is_split` says that they shared a line."""
    if (
        is_split
        and len(strings) > 2
        and len({*strings}) > 1
        and all(len(string) == 1 for string in strings)
    ):
        raise InputError(
            "This looks like one string with separators between its letters, and an instance "
            "needs at least two strings. Put each string on a line of its own."
        )
    if is_split and (word := _word_between(strings[:_SAMPLE_STRINGS])):
        raise InputError(
            f"{quote(word)} seems to be part of a sentence around the strings, not a string. "
            "Put each string on a line of its own, with nothing else."
        )
    if found := doubt(strings, letters):
        raise InputError(f"{found} {KEEP_LINES}")


def doubt(strings: Sequence[str], letters: str = "auto") -> str | None:
    """What the strings seem to hold besides letters, and what would settle it."""
    starts = [string[:_SAMPLE_LETTERS] for string in strings[:_SAMPLE_STRINGS]]
    if len(starts) < 2:
        return None
    for frame in _FRAMES:
        for pattern in frame.patterns if frame.advice != _LISTS or letters == "auto" else ():
            framed = [start for start in starts if re.search(pattern, start)]
            if len(framed) >= (frame.least or len(starts)):
                shown = quote(framed[0])
                return f"{shown} seems to hold {frame.what}, not only letters. {frame.advice}"
    if name := _name_beside(starts):
        return f"{quote(name)} seems to be a string's name or label, not its letters. {_LABELS}"
    return None


def _word_between(parts: Sequence[str]) -> str | None:
    """A part of a line that speaks of the LCS, or is a word of other letters than the strings."""
    strings = [part for part in parts if _is_sequence(part)]
    letters = {*"".join(strings).lower()}
    for part in parts:
        is_word = len(strings) > 1 and part.isalpha() and part.islower() and {*part} - letters
        if is_word or re.search(r"(?i)\b(?:lcs|subsequence)\b", part[:_SAMPLE_LETTERS]):
            return part
    return None


def _name_beside(starts: list[str]) -> str | None:
    """A name before, after or above each string, where the strings are plainly not words."""
    before = [start.rpartition(" ")[::2] for start in starts]
    after = [start.partition(" ")[::-2] for start in starts]
    above = list(zip(starts[::2], starts[1::2], strict=False)) if len(starts) % 2 == 0 else []
    for pairs in (before, after, above):
        letters = {letter for _, string in pairs for letter in string}
        is_dna = letters <= {*"ACGTUN"} and all(len(string) > 3 for _, string in pairs)
        if len(pairs) > 1 and all(
            _is_sequence(string)
            and {*name} - letters - {" "}
            and (is_dna or not re.fullmatch(r"[A-Z][A-Z ,'!?.]+", name))
            for name, string in pairs
        ):
            return pairs[0][0]
    numbered = [start for start in starts if re.match(r"[A-Za-z]++[ _]?[0-9]++(?!\S)", start)]
    rest = [part for start in {*starts} - {*numbered} for part in start.split()]
    if numbered and rest and all(map(_is_sequence, rest)):
        return numbered[0]
    names = {name for name, string in before if re.fullmatch(r"[b-zA-HJ-Z]", name)}
    return before[0][0] if len(names) == len(starts) else None


def are_digit_strings(rows: list[list[str]]) -> bool:
    """Whether rows of numbers are more like binary strings in blocks, or numbered strings."""
    is_binary = all(re.fullmatch("[01]{4,}", row[0]) for row in rows if row)
    is_numbered = all(
        len(row) == 2 and row[0] == str(number) and len(row[1]) > 2
        for number, row in enumerate(rows, 1)
    )
    return is_numbered or (is_binary and {*"".join(map("".join, rows))} <= {*"01"})
