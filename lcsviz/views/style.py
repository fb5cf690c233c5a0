"""The labels, sizes, thresholds and colours of a diagram, for the player and the exports."""

from collections.abc import Sequence
from typing import Literal, NamedTuple


class Palette(NamedTuple):
    """After Okabe and Ito, darkened to WCAG's AA contrast. Each is "#RRGGBB"."""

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
    """The ring of the selected node."""
    glow: str
    """Under this step's arcs."""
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
    active="#B87800",
    glow="#F0A500",
    lit="#FFE9B3",
    merge="#AD4500",
    collect="#007253",
    long="#A0348E",
    absorb="#006E81",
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
    glow="#E69F00",
    lit="#4A3708",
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


class Ring(NamedTuple):
    """An outline about a node's centre."""

    shape: Literal["round", "square", "own"]
    """A merged node's own is a diamond."""
    radius: float
    fill: str | None = None
    line: Line | None = None


class Note(NamedTuple):
    """Text by a node, with its middle `y` below the node's. Colours are fields of `Palette`."""

    x: float
    y: float
    anchor: Literal["start", "middle", "end"]
    size: float
    colour: str
    fill: str
    bold: bool = False


class Reach(NamedTuple):
    above: int
    below: int
    left: int
    right: int


RADIUS = 20
LAYER_GAP = 132
ROW_GAP = 76
LANE_GAP = 16  # between the arcs of two heads that pass through a layer
LAYER_BAND = 64
TIGHTEST = (0.72, 0.68)
"""The shares of their usual gaps to which layers and rows may close up, so that a small diagram
shows whole. An arc's letters still fit between the layers, and a tag between the rows."""
NODE_REACH = Reach(30, 44, 40, 62)
"""From a node's centre to the end of its rings, its tag and a short caption."""

ARCS = {
    "inexact": Line("merge", 3, (2, 4)),
    "waiting": Line("muted", 2, (9, 4, 2, 4)),
    "long": Line("long", 3, (12, 6)),
    "absorbed": Line("absorb", 3, (3, 4)),
    "pointer": Line("merge", 2, (3, 4)),
    "lit": Line("ink", 2),
    "plain": Line("arc", 2),
}
"""An arc takes the first kind that it is. This step's arcs also lie on `GLOW`, so that a long
arc looks long in the step that makes it. A pointer leads from a ghost to the node that replaces it.
"""
GLOW = Line("glow", 10)
GLOW_OPACITY = 0.42
BAND = Line("best", 17)
FORMER_OPACITY = 0.2  # of an arc in the step that takes it away
ARROW = (12, 5.5)  # its length, and half its width, which is also the radius of an absorption's
ARROW_GAP = 7  # between a rim and the end of an arc's curve
LETTER_SIZES = (17, 14)  # on an arc: of up to three characters, and of more
PATCH = (4, 5)  # what the patch under a text adds on each side, and to its height

RIMS = {
    "ghost": Line("arc", 1.5, (2, 3)),
    "outside": Line("arc", 1),  # of the exact part, at the head of an inexact arc
    "merged": Line("merge", 3.5),
    "open": Line("open", 3.5),
    "closed": Line("muted", 2),
}
"""A node takes the first kind that it is."""
RELAXED_DASH = (6, 4)
"""Of the rim of a relaxed node that is not itself merged."""
DIAMOND = 1.25  # how much further than a circle a diamond reaches
BODY = RADIUS - 1
RINGS = {
    "current": Ring("round", 26, "lit"),
    "picked": Ring("round", 26, "lit", Line("ink", 2.5, (3, 3))),
    "collecting": Ring("square", 24, None, Line("collect", 3)),
    "selected": Ring("own", 21.5, None, Line("active", 8)),
}
"""Behind a node, from the back. Nearly every open node is a collector, so only the step's own gets
a whole frame."""
TARGET_RING = Ring("round", 14.5, None, Line("muted", 2))
COLLECTOR = (18, Ring("square", 7, "collect", Line("paper", 1.5)))  # so far right and down
CROSS = Line("merge", 2.5)  # over a dropped node
NAME_SIZES = (19, 16)  # of up to two digits, and of more
NOTES = {
    "state": Note(0, 36, "middle", 14, "ink", "paper"),
    "label": Note(0, 36, "middle", 14, "ink", "shared"),
    "tag": Note(14, -19, "start", 13.5, "paper", "open", bold=True),
    "waiting": Note(-10, -21, "end", 13.5, "paper", "muted", bold=True),
}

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
    "best_word": "Best word",
    "tree": "Search tree",
    "layer": "layer",
    "close_up": "close-up",
}

MAX_CAPTIONED_STRINGS = 5
"""Of more strings, a node shows its label in place of its state."""
MAX_ARC_LETTERS = 3
MAX_TOKEN_LENGTH = 9
MAX_NEIGHBOURS = 24
"""More arcs than this at the step's nodes would bury the step's own."""
STRING_ROWS = 6
FADE_ABOVE = 40
"""With more nodes than this on show, all but the step's own fade to `FADED`."""
FADED = 0.22

# In ems of DejaVu Sans, the widest of the fonts that a picture may be set in.
DIGIT = 0.64
BOLD_DIGIT = 0.7
PUNCTUATION = 0.36


def widening_for(digits: int) -> int:
    """How much further than a circle a node reaches to either side, to hold so long a number.

    >>> widening_for(3), widening_for(5)
    (0, 13)
    """
    return round(digits * BOLD_DIGIT * NAME_SIZES[1] / 2) + 4 - BODY if digits > 3 else 0


def layer_gap(widening: float) -> float:
    """Wide nodes leave their arcs as much room as round ones."""
    return LAYER_GAP + 2 * widening


def caption(text: str) -> str:
    """A state or a label, without the positions that would reach the next layer's.

    >>> caption("(11,12,13,14,15)"), caption("(16553,16552,16554)")
    ('(11,12,13,14,15)', '(16553,16552,…)')
    """

    def fits(text: str) -> bool:
        ems = sum(PUNCTUATION if a in "(,)" else DIGIT if a.isdigit() else 1 for a in text)
        return ems * NOTES["state"].size <= LAYER_GAP - 2 * PATCH[0]

    if fits(text):
        return text
    cuts = [text[: end + 1] + "…)" for end, a in enumerate(text) if a == ","]
    return next(filter(fits, reversed(cuts)), text[:7] + "…)")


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
