"""Alphabets, accents and case."""

import re
import unicodedata
from collections.abc import Sequence

from lcsviz.inputs.wording import TOKENS_FLAG, listed, quote
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_ALPHABET, MAX_LENGTH

_CHUNK = 2**18
_MAX_MARKS = 30  # Unicode's "stream-safe" limit; normalising is quadratic in a run of marks
_CASE_SAMPLE = 1_000
_SLACK = 4  # composing accents can shorten a string, or shrink an alphabet, by this factor


def check_length(string: str, name: object, composed: bool) -> None:
    if len(string) > MAX_LENGTH * (1 if composed else _SLACK):
        raise InputError(
            f"String {name} has {len(string):,} letters; the length limit is {MAX_LENGTH:,}."
        )


def check_alphabet(alphabet: set[str], composed: bool) -> None:
    if len(alphabet) > MAX_ALPHABET * (1 if composed else _SLACK):
        raise InputError(
            f"The strings use {len(alphabet):,} different letters; "
            f"the alphabet limit is {MAX_ALPHABET:,}."
        )


def distinct(text: str) -> set[str]:
    """`set(text)`, several times faster on long text."""
    if len(text) <= 4 * _CHUNK:
        return set(text)
    import numpy as np

    seen = np.zeros(0x110000, dtype=bool)
    for start in range(0, len(text), _CHUNK):
        chunk = text[start : start + _CHUNK]
        if chunk.isascii():
            known = bytes(np.flatnonzero(seen[:128]).tolist())
            seen[np.frombuffer(chunk.encode().translate(None, known), np.uint8)] = True
        else:
            seen[np.frombuffer(chunk.encode("utf-32-le", "surrogatepass"), "<u4")] = True
    return set(map(chr, np.flatnonzero(seen).tolist()))


def compose(strings: list[str], alphabet: set[str], notes: list[str]) -> list[str]:
    """The strings in Unicode's composed form (NFC), so that equal accents compare equal."""
    marks = "".join(
        c for c in alphabet if unicodedata.combining(unicodedata.normalize("NFD", c)[0])
    )
    if marks:
        pile = re.compile(f"[{marks}]{{{_MAX_MARKS + 1}}}")
        for number, string in enumerate(strings, 1):
            if pile.search(string):
                raise InputError(f"String {number} has over {_MAX_MARKS} accents on one letter.")
    composed = [unicodedata.normalize("NFC", string) for string in strings]
    if composed != strings:
        notes.append("Joined accents to their letters (Unicode NFC), so that they compare equal.")
    return composed


def _capital(letter: str) -> str:
    upper = letter.upper()
    return upper if len(upper) == 1 else letter


def upper_case(string: str) -> str:
    """Upper case, one letter for one: "ß" does not become "SS"."""
    upper = string.upper()
    if len(upper) == len(string):
        return upper
    return string.translate({ord(letter): _capital(letter) for letter in set(string)})


def case_keeps_apart(strings: Sequence[str], alphabet: str) -> bool:
    """Whether some string lacks one case of a letter, and ignoring case would match more of it.

    Where every string uses both cases of a letter, they are taken for two letters.
    """
    cases: dict[str, list[str]] = {}
    for letter in alphabet:
        cases.setdefault(_capital(letter), []).append(letter)
    starts = [string[:_CASE_SAMPLE] for string in strings]
    for forms in cases.values():
        if len(forms) > 1 and not all(form in string for string in strings for form in forms):
            counts = [[start.count(form) for form in forms] for start in starts]
            if min(map(sum, counts)) > sum(map(min, zip(*counts, strict=True))):
                return True
    return False


def hidden_letters_note(alphabet: str) -> str | None:
    """A note on the letters that a user cannot see, or sees as part of another."""
    hidden = [
        f"U+{ord(c):04X}"
        for c in alphabet
        if not c.isprintable() or c == "\ufffd" or unicodedata.category(c) in ("Mn", "Me")
    ]
    return (
        f"Invisible or unusual characters count as letters: {listed(hidden)}." if hidden else None
    )


def normalised(strings: list[str], ignore_case: bool, notes: list[str]) -> list[str]:
    """The strings with accents composed and case folded, and notes on letters that may surprise."""
    for number, string in enumerate(strings, 1):
        check_length(string, number, composed=string.isascii())
    alphabet = distinct("".join(strings))
    check_alphabet(alphabet, composed=False)
    given = strings
    if not all(map(str.isascii, alphabet)):
        strings = compose(strings, alphabet, notes)
    if ignore_case and (upper := [upper_case(string) for string in strings]) != strings:
        notes.append("Changed lower case to upper case, to ignore case.")
        strings = upper
    for number, string in enumerate(strings, 1):
        check_length(string, number, composed=True)
    if strings != given:
        alphabet = distinct("".join(strings))
    check_alphabet(alphabet, composed=True)
    ordered = "".join(sorted(alphabet))
    if case_keeps_apart(strings, ordered):
        notes.append(
            "Upper and lower case are different letters, and that seems to keep these strings "
            "apart. To match them, choose to ignore case (--ignore-case)."
        )
    if empty := [number for number, string in enumerate(strings, 1) if not string]:
        notes.append(f"Nothing is common to the strings, since some are empty: {listed(empty)}.")
    if " " in alphabet:
        notes.append(
            "Spaces inside a string count as letters. To compare word by word, set the letters "
            f"to tokens ({TOKENS_FLAG})."
        )
    if hidden := hidden_letters_note(ordered):
        notes.append(hidden)
    return strings


def normalised_tokens(
    rows: list[list[str]], ignore_case: bool, notes: list[str]
) -> list[list[str]]:
    """As `normalised`, for strings of words or numbers."""
    given = list(dict.fromkeys(token for row in rows for token in row))
    check_alphabet({*given}, composed=False)
    tokens = compose(given, distinct("".join(given)), notes)
    upper = [upper_case(token) for token in tokens]
    if ignore_case and upper != tokens:
        notes.append("Changed lower case to upper case, to ignore case.")
        tokens = upper
    elif len({*upper}) < len({*tokens}):
        notes.append("Some words differ only in case. To match them, ignore case (--ignore-case).")
    if marked := [quote(token) for token in tokens if re.fullmatch(r"\w+[.!?:]", token)]:
        notes.append(f"Punctuation is part of its word: {listed(marked, most=3)}.")
    new = dict(zip(given, tokens, strict=True))
    return rows if tokens == given else [[new[token] for token in row] for row in rows]
