"""The few shapes that every format can draw. y grows downward, and colours are "#RRGGBB"."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Literal, NamedTuple

from lcsviz.views.curves import Point
from lcsviz.views.style import LIGHT, PATCH, Line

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

    def overlap(self, other: "Rect") -> float:
        across = min(self.right, other.right) - max(self.left, other.left)
        down = min(self.bottom, other.bottom) - max(self.top, other.top)
        return max(0, across) * max(0, down)

    def holds(self, other: "Rect") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom


class Pen(NamedTuple):
    """Joins are round, and so are the ends of a line with no dashes."""

    colour: str
    width: float = 1
    dash: tuple[float, ...] = ()
    opacity: float = 1

    @classmethod
    def of(cls, line: Line) -> "Pen":
        return cls(getattr(LIGHT, line.colour), line.width, line.dash)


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
    """A chain of cubic Béziers, as in `curves.Curve`."""
    pen: Pen
    """Only a curve's may be translucent."""


class Text(NamedTuple):
    at: Point
    """On the baseline."""
    text: str
    size: float
    colour: str = LIGHT.ink
    bold: bool = False
    anchor: Anchor = "start"
    fill: str | None = None
    rim: Pen | None = None
    """Both of the rounded patch that the text lies on, if any."""

    def patch(self, width: float) -> Box:
        """Given the text's width in the font at hand."""
        height = self.size + PATCH[1]
        middle = self.at[0] + width * {"start": 0.5, "middle": 0, "end": -0.5}[self.anchor]
        centre = middle, self.at[1] - 0.36 * self.size
        rect = Rect.centred(centre, max(height, width + 2 * PATCH[0]), height)
        return Box(rect, self.fill, self.rim, height / 2.4)


Mark = Circle | Box | Polygon | Curve | Text


class ClipRect(NamedTuple):
    """The part `view` of other shapes, scaled to fill `frame`."""

    frame: Rect
    view: Rect
    shapes: Sequence["Shape"]
    clipped: bool = True

    @property
    def transform(self) -> tuple[float, float, float]:
        """The scale, and then the shift in x and in y."""
        frame, view = self.frame, self.view
        scale = frame.width / view.width
        return scale, frame.left - view.left * scale, frame.top - view.top * scale


Shape = Mark | ClipRect


class Drawing(NamedTuple):
    rect: Rect
    shapes: Sequence[Shape]
    description: str = ""


def line(start: Point, end: Point, pen: Pen) -> Curve:
    return Curve((start, start, end, end), pen)


def moved(shapes: Sequence[Shape], to: Point, scale: float = 1) -> ClipRect:
    """Shapes drawn about the origin, put elsewhere."""
    return ClipRect(Rect(*to, scale, scale), Rect(0, 0, 1, 1), shapes, clipped=False)


@cache
def tint(colour: str, share: float, ground: str = LIGHT.paper) -> str:
    """
    >>> tint("#000000", 0.2)
    '#CCCCCC'
    """
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(ground[1:]), strict=True)
    return "#" + bytes(round(a * share + b * (1 - share)) for a, b in pairs).hex().upper()
