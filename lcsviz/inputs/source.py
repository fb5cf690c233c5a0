"""The text being read, as numbered lines, with the notes taken on the way."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from lcsviz.inputs.wording import counted, listed, quote
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_STRINGS

BLANKS = " \t\f\v"
COMMENT_MARKS = ("#", ";", "//", "%", "!")

_HEAD_LINES = 200
_MAX_LINES = 5 * MAX_STRINGS  # room for comments and empty rows
_BLANK_RUN = re.compile(r"[ \t\f\v\n]*")

Strings = Sequence[str | list[str]]
"""Each as text, or as a list of its letters."""


class Line(NamedTuple):
    number: int
    text: str
    """Without the blanks at its ends."""
    raw: str


class Records(NamedTuple):
    """What a format's reader returns."""

    strings: Strings
    ids: Sequence[str] = ()
    format: str = ""
    lines: Sequence[Line] = ()
    """Each string's line, where the strings are whole lines."""
    numbers: Sequence[int] = ()
    """What `skip` calls each string, where that is known."""


def too_many_strings() -> InputError:
    return InputError(f"There are more strings than the limit of {MAX_STRINGS:,}.")


@dataclass
class Source:
    text: str
    name: str
    notes: list[str]
    letters: str = "auto"
    least: int = 2
    """How many strings are due: one, if the text is one of several files."""

    @property
    def is_sheet(self) -> bool:
        return self.name.lower().removesuffix(".gz").endswith((".csv", ".tsv"))

    def _scan(self) -> Iterator[Line]:
        text, number, end = self.text, 1, 0
        while (blanks := _BLANK_RUN.match(text, end)) and (first := blanks.end()) < len(text):
            number += text.count("\n", end, first)
            start = text.rfind("\n", end, first) + 1
            end = text.find("\n", first)
            end = len(text) if end < 0 else end
            raw = text[start:end]
            yield Line(number, raw.strip(BLANKS), raw)

    @cached_property
    def head(self) -> list[Line]:
        """The first lines that are not blank: enough to tell the format."""
        return list(islice(self._scan(), _HEAD_LINES))

    @cached_property
    def lines(self) -> list[Line]:
        """Every line that is not blank."""
        lines = list(islice(self._scan(), _MAX_LINES + 1))
        if len(lines) > _MAX_LINES:
            raise too_many_strings()
        return lines

    def note_skipped(self, lines: Sequence[Line], why: str, advice: str = "") -> None:
        if lines:
            shown = listed([f"{line.number} ({quote(line.text)})" for line in lines], most=3)
            note = f"Skipped {why}: line{'s' if len(lines) > 1 else ''} {shown}. {advice}"
            self.notes.append(note.rstrip())

    def note_blanks(self) -> None:
        if blank := self.lines[-1].number - len(self.lines):
            self.notes.append(f"Skipped {counted(blank, 'blank line')}.")
        if trimmed := sum(len(line.raw) != len(line.text) for line in self.lines):
            self.notes.append(f"Dropped spaces at the start or end of {counted(trimmed, 'line')}.")
