"""The labels, thresholds and colours of a decision diagram, for the player and the exports."""

from collections.abc import Sequence
from typing import NamedTuple


class Palette(NamedTuple):
    """After Okabe and Ito, darkened where a colour carries text. Each is "#RRGGBB"."""

    paper: str
    panel: str
    ink: str
    muted: str
    rule: str
    done: str
    """The inside of an expanded node that is not open again."""
    arc: str
    open: str
    active: str
    """The ring of the selected node, and the glow under this step's arcs."""
    lit: str
    merge: str
    collect: str
    long: str
    absorb: str
    best: str
    shared: str
    """Behind a label, and the positions that make it."""


LIGHT = Palette(
    paper="#FFFFFF",
    panel="#F4F6F9",
    ink="#1A1D23",
    muted="#565E6B",
    rule="#D5DAE1",
    done="#D9DEE5",
    arc="#7B8492",
    open="#0067A3",
    active="#F0A500",
    lit="#FFE9B3",
    merge="#B84A00",
    collect="#007A59",
    long="#A0348E",
    absorb="#00768A",
    best="#9FE3C5",
    shared="#D3ECF9",
)
DARK = Palette(
    paper="#0E1117",
    panel="#1A1F29",
    ink="#F2F4F7",
    muted="#AAB3C0",
    rule="#363E4C",
    done="#3C4554",
    arc="#8791A1",
    open="#56B4E9",
    active="#E69F00",
    lit="#56400A",
    merge="#FF8F4D",
    collect="#35CFA0",
    long="#EC93DC",
    absorb="#4FD3E6",
    best="#16624A",
    shared="#17425C",
)


class Line(NamedTuple):
    colour: str
    """A field of `Palette`."""
    width: float
    dash: tuple[float, ...] = ()


ARCS = {
    "waiting": Line("muted", 2, (9, 4, 2, 4)),
    "long": Line("long", 3, (12, 6)),
    "absorbed": Line("absorb", 3, (3, 4)),
    "lit": Line("ink", 2),
    "plain": Line("arc", 2),
}
"""An arc takes the first kind that it is. This step's arcs also lie on `GLOW`, so that a long
arc looks long in the step that makes it."""
GLOW = Line("active", 10)
GLOW_OPACITY = 0.42
BAND = Line("best", 17)
POINTER = Line("merge", 2, (3, 4))
"""From a merged node's ghost to the node that replaces it."""

RIMS = {
    "merged": Line("merge", 3.5),
    "open": Line("open", 3.5),
    "closed": Line("muted", 2),
}
"""A node takes the first kind that it is. A merged node is a diamond."""
RELAXED_DASH = (6, 4)
"""Of the rim of a relaxed node that is not itself merged."""

LEGEND = {
    "open": "open",
    "selected": "selected",
    "expanded": "expanded",
    "collector": "collector",
    "merged": "merged",
    "relaxed": "relaxed",
    "waiting": "waits",
    "dropped": "dropped",
    "target": "target",
    "lit": "this step",
    "long": "long arc",
    "absorbed": "absorption",
    "best": "best path",
}
TITLES = {
    "bound": "Bound so far",
    "upper": "Upper bound",
    "lower": "Lower bound",
    "depth": "Depth so far",
    "queue": "Open list Q",
    "merge": "Merge",
    "absorb": "Absorption",
    "best": "Best path",
    "close_up": "close-up",
}
MERGE_RULE = "Positions take the minimum, Z^lp the maximum."

RADIUS = 20
LAYER_BAND = 64
MAX_CAPTIONED_STRINGS = 5
"""A state of more positions is wider than the gap between layers, and is not written."""
MAX_ARC_LETTERS = 3
MAX_TOKEN_LENGTH = 9
MAX_GHOSTS = 12
MAX_TABLE_MEMBERS = 4
MAX_TABLE_COLUMNS = 6
"""Of the table that works a merge out. One more is shown rather than "+1"."""
MAX_NEIGHBOURS = 24
"""More arcs than this at the step's nodes would bury the step's own."""
STRING_ROWS = 6
FADE_ABOVE = 40
"""With more nodes than this on show, all but the step's own fade to `FADED`."""
FADED = 0.22


def arc_text(glyphs: Sequence[str]) -> str:
    """Parted by spaces, since a comma can be a letter and a space is shown as ␣.

    >>> arc_text("ABCDE"), arc_text(["extraordinary", "10"])
    ('A B +3', 'extraord… 10')
    """
    shown = [g if len(g) <= MAX_TOKEN_LENGTH else g[: MAX_TOKEN_LENGTH - 1] + "…" for g in glyphs]
    if len(shown) > MAX_ARC_LETTERS:
        shown[MAX_ARC_LETTERS - 1 :] = [f"+{len(shown) - MAX_ARC_LETTERS + 1}"]
    return " ".join(shown)


def css_colours(selector: str) -> str:
    """Both palettes as CSS variables; `data-theme="dark"` on the element picks the dark one."""

    def rule(where: str, palette: Palette, scheme: str) -> str:
        colours = "".join(f"--{name}: {value}; " for name, value in palette._asdict().items())
        return f"{where} {{ {colours}color-scheme: {scheme}; }}\n"

    return rule(selector, LIGHT, "light") + rule(f'{selector}[data-theme="dark"]', DARK, "dark")
