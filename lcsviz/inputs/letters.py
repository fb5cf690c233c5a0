"""Alphabets, accents and case."""

import re
import unicodedata
from collections.abc import Sequence

from lcsviz.inputs.notes import AS_TOKENS, IGNORE_CASE
from lcsviz.inputs.wording import listed, quote
from lcsviz.model.errors import InputError
from lcsviz.model.instance import DOUBT
from lcsviz.model.limits import MAX_ALPHABET, MAX_LENGTH
from lcsviz.model.tokens import check_alphabet

_CHUNK = 2**16
_MAX_MARKS = 30  # Unicode's "stream-safe" limit; normalising is quadratic in a run of marks
_CASE_SAMPLE = 1_000
_SLACK = 4  # composing accents can shorten a string, or shrink an alphabet, by this factor


def check_length(string: str, name: object) -> None:
    """Refuse at once what composing accents cannot bring within the limit."""
    if len(string) > MAX_LENGTH * (1 if string.isascii() else _SLACK):
        raise InputError(
            f"String {name} has {len(string):,} letters; the length limit is {MAX_LENGTH:,}."
        )


def distinct(text: str) -> set[str]:
    """`set(text)`, many times faster on long text: a stretch with nothing new is passed over."""
    seen: set[str] = set()
    for start in range(0, len(text), _CHUNK):
        chunk, known = text[start : start + _CHUNK], "".join(seen)
        if chunk.isascii():
            seen.update(chunk.encode().translate(None, known.encode("ascii", "ignore")).decode())
        elif not (known and re.fullmatch(f"[{re.escape(known)}]*+", chunk)):
            seen.update(chunk)
        if len(seen) > MAX_ALPHABET * _SLACK:
            raise InputError(f"There are more letters than the alphabet limit of {MAX_ALPHABET:,}.")
    return seen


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


def _folded(texts: list[str], ignore_case: bool, notes: list[str]) -> tuple[list[str], str]:
    """The texts with accents composed and case folded, and their alphabet."""
    given, alphabet = texts, distinct("".join(texts))
    if not all(map(str.isascii, alphabet)):
        texts = compose(texts, alphabet, notes)
    if ignore_case and (upper := [upper_case(text) for text in texts]) != texts:
        notes.append("Changed lower case to upper case, to ignore case.")
        texts = upper
    return texts, "".join(sorted(alphabet if texts == given else distinct("".join(texts))))


def normalised(strings: list[str], ignore_case: bool, notes: list[str]) -> list[str]:
    """The strings with accents composed and case folded, and notes on letters that may surprise."""
    for number, string in enumerate(strings, 1):
        check_length(string, number)
    strings, alphabet = _folded(strings, ignore_case, notes)
    check_alphabet(len(alphabet))
    if case_keeps_apart(strings, alphabet):
        is_stark = any(map(str.isupper, strings)) and any(map(str.islower, strings))
        note = "Upper and lower case are different letters, which seems to keep the strings apart."
        notes.append(f"{DOUBT * is_stark}{note} {IGNORE_CASE}")
    if empty := [number for number, string in enumerate(strings, 1) if not string]:
        notes.append(f"{DOUBT}Nothing is common, since some strings are empty: {listed(empty)}.")
    if " " in alphabet:
        notes.append(f"Spaces inside a string count as letters. {AS_TOKENS}")
    odd = [c for c in alphabet if not c.isprintable() or unicodedata.category(c) in ("Mn", "Me")]
    if hidden := [f"U+{ord(c):04X}" for c in odd + ["\ufffd"] * ("\ufffd" in alphabet)]:
        notes.append(f"Invisible or unusual characters count as letters: {listed(hidden)}.")
    return strings


def normalised_tokens(
    rows: list[list[str]], ignore_case: bool, notes: list[str]
) -> list[list[str]]:
    """As `normalised`, for strings of words or numbers."""
    given = sorted(set[str]().union(*rows))
    tokens, _ = _folded(given, ignore_case, notes)
    check_alphabet(len({*tokens}))
    if len({*map(upper_case, tokens)}) < len({*tokens}):
        notes.append(f"Some words differ only in case. {IGNORE_CASE}")
    if marked := [quote(token) for token in tokens if re.fullmatch(r"\w+[.!?:]", token)]:
        notes.append(f"Punctuation is part of its word: {listed(marked, most=3)}.")
    new = dict(zip(given, tokens, strict=True))
    return rows if tokens == given else [[new[token] for token in row] for row in rows]
