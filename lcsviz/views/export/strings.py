"""An input string as a row of letters, with positions marked."""

from collections.abc import Sequence

from lcsviz.model.instance import Instance
from lcsviz.teaching.steps.notation import glyph
from lcsviz.views import style
from lcsviz.views.export import drawing as d
from lcsviz.views.export import fonts
from lcsviz.views.export.drawing import Box, Mark, Rect
from lcsviz.views.export.typeset import LEAST_SHARE, Type
from lcsviz.views.style import LIGHT

END = "⊣"


def cell_widths(instance: Instance, size: float) -> dict[str, float]:
    """Characters all get one width, so that positions line up from string to string."""
    widths = {
        a: max(1.2 * size, fonts.width(style.arc_text([glyph(a, instance)]), size) + size / 2)
        for a in instance.alphabet
    }
    widest = min(2.6 * size, max(widths.values(), default=size))
    tokens = {a: min(width, 7 * size) for a, width in widths.items()}
    return tokens if instance.token_names else dict.fromkeys(widths, widest)


def row(
    instance: Instance,
    index: int,
    size: float,
    room: float,
    here: int = -1,
    taken: Sequence[int] = (),
) -> d.Shape:
    """From x = 0 on the baseline y = 0, with the next unread letter or the matched ones marked.

    A string that is too long to shrink is cut to the part around the last mark.
    """
    string, widths = instance.strings[index], cell_widths(instance, size)
    slots = len(string) + (here == len(string))

    def width(place: int) -> float:
        return widths.get(string[place : place + 1], size)

    first, last = 0, slots
    shrink = min(1, room / (sum(map(width, range(min(slots, int(room))))) or 1))
    if shrink < LEAST_SHARE:
        first = last = max(0, here, *taken[-1:])
        shrink, used = 1, 2 * size  # for an ellipsis on each side
        for backward, share in ((False, 0), (True, 0.85 if taken else 0.45), (False, 1), (True, 1)):
            while 0 <= (place := first - 1 if backward else last) < slots:
                if first < last and used + width(place) > share * room:
                    break
                used += width(place)
                first, last = min(first, place), max(last, place + 1)
    marks: list[Mark] = [*Type(size, LIGHT.muted).set((0, 0), "…" * (first > 0))]
    x = size * (first > 0)
    for place in range(first, last):
        text = style.arc_text([glyph(string[place], instance)]) if place < len(string) else END
        colour = d.tint(LIGHT.muted, 2 / 3) if place < here else LIGHT.ink
        if place == here or place in taken:
            cell = Rect(x + 0.5, -size, width(place) - 1, 1.3 * size)
            marks.append(Box(cell, LIGHT.open if place == here else LIGHT.lit, rounding=size / 4))
            colour = LIGHT.paper if place == here else colour
        fitted = size * min(1, (width(place) - 1) / (fonts.width(text, size) or 1))
        marks += Type(fitted, colour, verbatim=True).set((x + width(place) / 2, 0), text, "middle")
        x += width(place)
    marks += Type(size, LIGHT.muted).set((x, 0), "…" * (last < slots))
    return d.moved(marks, (0, 0), shrink)
