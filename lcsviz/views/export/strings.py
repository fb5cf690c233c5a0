"""The input strings as rows of letters, with positions marked."""

from collections.abc import Sequence
from typing import NamedTuple

from lcsviz.model.events import State
from lcsviz.model.words import embed
from lcsviz.teaching.notation import glyph
from lcsviz.views.export import drawing as d
from lcsviz.views.export import fonts
from lcsviz.views.export.drawing import Box, Mark, Rect, Text

NEXT = d.tint(d.ORANGE, 5 / 12)
MATCHED = d.tint(d.GREEN, 4 / 12)
READ = d.tint(d.MUTED, 7 / 12)


class Marks(NamedTuple):
    """How one string is marked."""

    read: int = 0
    """The letters before this position are faint."""
    boxed: Sequence[int] = ()
    colour: str = NEXT


def at_state(state: State) -> list[Marks]:
    return [Marks(position, (position,)) for position in state]


def of_word(word: str, strings: Sequence[str]) -> list[Marks]:
    """Green where the word fits, and vermillion as far as it gets where it does not."""
    failed = d.tint(d.VERMILLION, 4 / 12)
    fits = (embed(word, string) for string in strings)
    return [Marks(0, places, MATCHED if len(places) == len(word) else failed) for places in fits]


class Grid(NamedTuple):
    """Cells of one width, so that positions line up from string to string."""

    size: float
    cell: float
    columns: int

    @classmethod
    def fitting(cls, alphabet: str, size: float, room: float) -> "Grid":
        widest = max((fonts.width(glyph(letter), size) for letter in alphabet), default=0)
        cell = max(1.3 * size, min(widest + 2, 2.6 * size))
        return cls(size, cell, int(room // cell))

    def row(self, string: str, marks: Marks) -> list[Mark]:
        """From x = 0 on the baseline y = 0. A long string is cut to the part near its mark."""
        slots = len(string) + (len(string) in marks.boxed)
        first = max(0, min(marks.read - 2, slots - self.columns))
        shapes: list[Mark] = []
        for column, position in enumerate(range(first, min(slots, first + self.columns))):
            left, text = column * self.cell, "".join(map(glyph, string[position : position + 1]))
            if (first and not column) or (column == self.columns - 1 and position < slots - 1):
                text = "…"
            elif position in marks.boxed:
                cell = Rect(left + 0.5, -self.size, self.cell - 1, 1.3 * self.size)
                shapes.append(Box(cell, marks.colour, rounding=self.size / 4))
            if text:
                size = self.size * min(1, (self.cell - 1) / (fonts.width(text, self.size) or 1))
                colour = READ if position < marks.read else d.INK
                shapes.append(Text((left + self.cell / 2, 0), text, size, colour, anchor="middle"))
        return shapes
