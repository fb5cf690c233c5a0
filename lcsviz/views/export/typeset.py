"""Lines, paragraphs and cuts of text, measured in the font of pages."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from lcsviz.views.curves import Point
from lcsviz.views.export import fonts
from lcsviz.views.export.drawing import Anchor, Text
from lcsviz.views.style import LIGHT

Z_LP = re.compile(r"Z\^lp(?![^“]*”)")  # between quotes it is a token
SUPERSCRIPT = 0.68
LEAST_SHARE = 0.72  # of its size, that text shrinks to before it is cut


class Type(NamedTuple):
    size: float
    colour: str = LIGHT.ink
    bold: bool = False
    verbatim: bool = False
    """Users' own words, in which "Z^lp" is just four letters."""

    def _runs(self, text: str) -> Iterator[tuple[str, float]]:
        """Each stretch of one size."""
        *heads, tail = [text] if self.verbatim else Z_LP.split(text)
        for head in heads:
            yield head + "Z", self.size
            yield "lp", self.size * SUPERSCRIPT
        if tail:
            yield tail, self.size

    def width(self, text: str) -> float:
        return sum(fonts.width(run, size, self.bold) for run, size in self._runs(text))

    def set(
        self, at: Point, text: str, anchor: Anchor = "start", room: float = math.inf
    ) -> list[Text]:
        """Smaller, and then cut, if it is wider than `room`."""
        if self.width(text) > room:
            small = self._replace(size=self.size * max(LEAST_SHARE, 0.99 * room / self.width(text)))
            return small.set(at, small.cut(text, room), anchor)
        if self.verbatim or not Z_LP.search(text):
            return [Text(at, text, self.size, self.colour, self.bold, anchor)] * bool(text)
        x = at[0] - self.width(text) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        runs = []
        for run, size in self._runs(text):
            runs.append(Text((x, at[1] - (self.size - size) * 1.1), run, size, *self[1:3]))
            x += fonts.width(run, size, self.bold)
        return runs

    def _fitting(self, text: str, room: float) -> int:
        """How many of the first letters fit."""
        for index, letter in enumerate(text):
            room -= fonts.width(letter, self.size, self.bold)
            if room < 0:
                return index
        return len(text)

    def cut(self, text: str, room: float) -> str:
        if self._fitting(text, room) == len(text):
            return text
        return text[: self._fitting(text, room - self.width("…"))] + "…"

    def wrap(self, text: str, room: float) -> list[str]:
        """Lines that fit. They break inside a sum, or a word, only where they must."""
        for sign in "=+→":
            text = text.replace(f" {sign} ", f"\0{sign}\0")
        lines: list[str] = []
        used = 0.0
        for word in (word.replace("\0", " ") for word in text.split(" ")):
            used += self.width(f" {word}")
            if lines and used <= room:
                lines[-1] += f" {word}"
                continue
            while self.width(word) > room:
                fitting = max(1, self._fitting(word, room))
                lines.append(word[:fitting])
                word = word[fitting:]
            lines.append(word)
            used = self.width(word)
        return lines
