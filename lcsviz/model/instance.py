"""The strings whose longest common subsequence is wanted."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_ALPHABET, MAX_LENGTH, MAX_STRINGS


@dataclass(frozen=True, init=False)
class Instance:
    """Two or more strings, with where they came from. A letter is one Unicode code point.

    >>> Instance(["ABCDBA", "ACBDBA"]).alphabet
    'ABCD'
    """

    strings: tuple[str, ...]
    name: str
    format: str
    ids: tuple[str, ...]
    """One title for each string, or empty when the format has none."""
    warnings: tuple[str, ...]
    """Everything the reader changed, skipped or doubts."""

    def __init__(
        self,
        strings: Iterable[str],
        *,
        name: str = "",
        format: str = "strings",
        ids: Iterable[str] = (),
        warnings: Iterable[str] = (),
    ) -> None:
        if isinstance(strings, str | bytes) or not isinstance(strings, Iterable):
            raise InputError("An instance is made from a list of strings.")
        object.__setattr__(self, "strings", tuple(strings))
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
            if not isinstance(string, str):
                raise InputError(f"String {number} is {type(string).__name__}, not text.")
            if len(string) > MAX_LENGTH:
                raise InputError(
                    f"String {number} has {len(string):,} letters; "
                    f"the length limit is {MAX_LENGTH:,}."
                )
        if self.alphabet_size > MAX_ALPHABET:
            raise InputError(
                f"The strings use {self.alphabet_size:,} different letters; "
                f"the alphabet limit is {MAX_ALPHABET:,}."
            )
        if any("\ud800" <= letter <= "\udfff" for letter in self.alphabet):
            raise InputError("A string holds half of a surrogate pair, which is not a letter.")

    @cached_property
    def alphabet(self) -> str:
        """The letters in use, in code-point order. Compilers try letters in this order."""
        return "".join(sorted(set().union(*self.strings)))

    @property
    def alphabet_size(self) -> int:
        return len(self.alphabet)

    @property
    def lengths(self) -> tuple[int, ...]:
        return tuple(map(len, self.strings))
