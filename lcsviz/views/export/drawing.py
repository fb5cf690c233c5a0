"""The few shapes that every format can draw. y grows downward, and colours are "#RRGGBB"."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from lcsviz.views.layout import Point

WHITE = "#FFFFFF"
INK = "#1F2933"
MUTED = "#5F6B78"
FAINT = "#B4BCC6"
GREY = "#D9DDE3"
PANEL = "#F0F4F8"
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILLION = "#D55E00"
PURPLE = "#AA4499"
TEAL = "#00768A"

PADDING = 2  # of a patch, on each side of its text

Anchor = Literal["start", "middle", "end"]


class Rect(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Rect":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))

    @classmethod
    def centred(cls, centre: Point, width: float, height: float) -> "Rect":
        return cls(centre[0] - width / 2, centre[1] - height / 2, width, height)

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def centre(self) -> Point:
        return self.left + self.width / 2, self.top + self.height / 2

    @property
    def corners(self) -> tuple[Point, Point]:
        return (self.left, self.top), (self.right, self.bottom)

    def grown(self, x: float, y: float) -> "Rect":
        return Rect(self.left - x, self.top - y, self.width + 2 * x, self.height + 2 * y)

    def meets(self, other: "Rect") -> bool:
        across = self.left <= other.right and other.left <= self.right
        return across and self.top <= other.bottom and other.top <= self.bottom

    def holds(self, other: "Rect") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom


class Pen(NamedTuple):
    """Ends and joins are round."""

    colour: str
    width: float = 1
    dash: tuple[float, ...] = ()
    opacity: float = 1


class Circle(NamedTuple):
    centre: Point
    radius: float
    fill: str | None = None
    pen: Pen | None = None


class Box(NamedTuple):
    rect: Rect
    fill: str | None = None
    pen: Pen | None = None
    rounding: float = 0


class Polygon(NamedTuple):
    points: tuple[Point, ...]
    fill: str | None = None
    pen: Pen | None = None


class Curve(NamedTuple):
    points: tuple[Point, ...]
    """A chain of cubic Béziers, as in `layout.Route`."""
    pen: Pen
    """Only a curve's may be translucent."""


class Text(NamedTuple):
    at: Point
    """On the baseline."""
    text: str
    size: float
    colour: str = INK
    bold: bool = False
    anchor: Anchor = "start"
    backed: bool = False
    """Set on a white patch, to stay legible over arcs."""

    def patch(self, width: float) -> Rect:
        """What the text covers, given its width in the font at hand."""
        left = self.at[0] - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        return Rect(left, self.at[1] - 0.88 * self.size, width, 1.08 * self.size).grown(PADDING, 0)


Mark = Circle | Box | Polygon | Curve | Text


class Window(NamedTuple):
    """The part `view` of other shapes, scaled to fill `frame`. For pages only."""

    frame: Rect
    view: Rect
    shapes: Sequence["Shape"]
    clipped: bool = True


Shape = Mark | Window


class Drawing(NamedTuple):
    rect: Rect
    shapes: Sequence[Shape]
    description: str = ""


def line(start: Point, end: Point, pen: Pen) -> Curve:
    return Curve((start, start, end, end), pen)


def moved(shapes: Sequence[Shape], to: Point, scale: float = 1) -> Window:
    """Shapes drawn about the origin, put elsewhere."""
    return Window(Rect(*to, scale, scale), Rect(0, 0, 1, 1), shapes, clipped=False)


def tint(colour: str, share: float, ground: str = WHITE) -> str:
    """
    >>> tint("#000000", 0.2)
    '#CCCCCC'
    """
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(ground[1:]), strict=True)
    return "#" + bytes(round(a * share + b * (1 - share)) for a, b in pairs).hex().upper()
