"""The strings whose longest common subsequence is wanted."""

import copy
import hashlib
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from lcsviz.model.display import html_table
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_LENGTH, MAX_STRINGS
from lcsviz.model.tokens import check_alphabet, encode, spell

DOUBT = "Check: "
"""Starts each note that says why the strings may not be the ones that were meant."""

_SHOWN_STRINGS = 3
_SHOWN_LETTERS = 20


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """Two or more strings, with where they came from.

    A letter is one Unicode code point or, in strings given as lists, a number or a word.

    >>> Instance(["ABCDBA", "ACBDBA"]).alphabet
    'ABCD'
    >>> Instance([[10, 22], [22, 9]]).tokens
    (('10', '22'), ('22', '9'))
    """

    strings: tuple[str, ...]
    """One code point a letter. With `token_names` these are stand-ins, not to be shown."""
    token_names: Mapping[str, str] = field(hash=False)
    """The token that each stand-in stands for; empty when the letters are characters."""
    name: str
    format: str
    ids: tuple[str, ...]
    """One title for each string, or empty when the format has none."""
    warnings: tuple[str, ...]
    """Everything the reader changed, skipped or doubts."""

    def __init__(
        self,
        strings: Iterable[str | Iterable[object]],
        *,
        name: str = "",
        format: str = "strings",
        ids: Iterable[str] = (),
        warnings: Iterable[str] = (),
    ) -> None:
        if isinstance(strings, str | bytes) or not isinstance(strings, Iterable):
            raise InputError("An instance is made from a list of strings.")
        encoded, token_names = encode(tuple(strings))
        object.__setattr__(self, "strings", encoded)
        object.__setattr__(self, "token_names", token_names)
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "format", format)
        object.__setattr__(self, "ids", tuple(ids))
        object.__setattr__(self, "warnings", tuple(warnings))
        self._check()

    def _check(self) -> None:
        count = len(self.strings)
        if count < 2:
            raise InputError(f"An instance needs at least two strings; found {count}.")
        if count > MAX_STRINGS:
            raise InputError(f"There are {count:,} strings; the limit is {MAX_STRINGS:,}.")
        for number, string in enumerate(self.strings, 1):
            if len(string) > MAX_LENGTH:
                raise InputError(
                    f"String {number} has {len(string):,} letters; "
                    f"the length limit is {MAX_LENGTH:,}."
                )
        check_alphabet(self.alphabet_size)
        if any("\ud800" <= letter <= "\udfff" for letter in "".join(self.letters)):
            raise InputError("A string holds half of a surrogate pair, which is not a letter.")

    def with_warnings(self, warnings: Iterable[str]) -> "Instance":
        """A copy with these notes, each once, and the doubts first."""
        other = copy.copy(self)
        ordered = sorted(dict.fromkeys(warnings), key=lambda note: not note.startswith(DOUBT))
        object.__setattr__(other, "warnings", tuple(ordered))
        return other

    @property
    def doubts(self) -> tuple[str, ...]:
        """Those of `warnings` that belong beside a result too."""
        return tuple(note for note in self.warnings if note.startswith(DOUBT))

    @cached_property
    def alphabet(self) -> str:
        """The letters in use, in code-point order. Compilers try letters in this order."""
        return "".join(sorted(self.token_names or set().union(*self.strings)))

    @property
    def alphabet_size(self) -> int:
        return len(self.alphabet)

    @property
    def lengths(self) -> tuple[int, ...]:
        return tuple(map(len, self.strings))

    @property
    def letters(self) -> tuple[str, ...]:
        """The alphabet as the user wrote it, in the order of `alphabet`."""
        return self.tokens_of(self.alphabet)

    @cached_property
    def tokens(self) -> tuple[tuple[str, ...], ...]:
        """Each string, letter by letter, as the user wrote it."""
        return tuple(map(self.tokens_of, self.strings))

    def tokens_of(self, word: str) -> tuple[str, ...]:
        """The letters of `word`, a text over `alphabet`, as the user wrote them."""
        return tuple(self.token_names.get(letter, letter) for letter in word)

    def word_of(self, tokens: Iterable[str]) -> str:
        """The inverse of `tokens_of`."""
        letters = dict(zip(self.letters, self.alphabet, strict=True))
        try:
            return "".join(letters[token] for token in tokens)
        except (KeyError, TypeError):
            raise InputError("The subsequence has a letter that the strings lack.") from None

    def spell(self, word: str) -> str:
        """`word`, a text over `alphabet`, for a user to read.

        >>> numbers = Instance([[10, 22], [22, 9]])
        >>> numbers.spell(numbers.strings[0])
        '10 22'
        """
        return spell(self.tokens_of(word)) if self.token_names else word

    @property
    def stored(self) -> list[str] | list[list[str]]:
        """The strings for JSON. `Instance(stored)` has the same strings and stand-ins."""
        return [list(row) for row in self.tokens] if self.token_names else list(self.strings)

    @cached_property
    def digest(self) -> str:
        """SHA-256 of `stored` as compact JSON in UTF-8: the same however a file was laid out."""
        text = json.dumps(self.stored, ensure_ascii=False, separators=(",", ":"))
        return "sha256:" + hashlib.sha256(text.encode()).hexdigest()

    def _repr_html_(self) -> str:
        def start(word: str) -> str:
            return self.spell(word[:_SHOWN_LETTERS]) + "…" * (len(word) > _SHOWN_LETTERS)

        shown = self.strings[:_SHOWN_STRINGS]
        rows = [(f"s{number}", start(string)) for number, string in enumerate(shown, 1)]
        rows += [("…", f"{len(self.strings) - len(shown):,} more")] * (shown != self.strings)
        rows += [("Alphabet", start(self.alphabet))]
        rows += [("Note", note) for note in self.warnings[:_SHOWN_STRINGS]]
        return html_table(": ".join(filter(None, [self.name, self.headline])), rows)

    def __repr__(self) -> str:
        starts = [
            repr(self.spell(string[:_SHOWN_LETTERS]) + "…" * (len(string) > _SHOWN_LETTERS))
            for string in self.strings[:_SHOWN_STRINGS]
        ] + ["…"] * (len(self.strings) > _SHOWN_STRINGS)
        name = f" {self.name!r}" if self.name else ""
        return f"<Instance{name}: {self.headline}: {', '.join(starts)}>"

    @property
    def headline(self) -> str:
        """The size in a few words."""
        shortest, longest = min(self.lengths), max(self.lengths)
        lengths = f"{longest:,}" if shortest == longest else f"{shortest:,} to {longest:,}"
        noun = ("token" if self.token_names else "letter") + "s" * (lengths != "1")
        count = len(self.strings)
        return f"{count:,} strings of {lengths} {noun}, alphabet of {self.alphabet_size:,}"


InstanceLike = Instance | Sequence[str] | Sequence[Sequence[object]]


def as_instance(value: object) -> Instance:
    """`value` if it is an Instance; else the Instance of a list or tuple of strings, as they are.

    >>> as_instance(["ABC", "ACB"]).strings
    ('ABC', 'ACB')
    """
    if isinstance(value, Instance):
        return value
    if isinstance(value, list | tuple):
        return Instance(value)
    found = "one string" if isinstance(value, str) else type(value).__name__
    found = "a path" if isinstance(value, os.PathLike) else found
    raise InputError(
        f'Expected an Instance or a list of strings, such as ["ABC", "ACB"], not {found}. '
        "To read a file, use lcsviz.read(path)."
    )
