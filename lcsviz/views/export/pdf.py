"""Drawings as the pages of a vector PDF, one unit to the point."""

from collections.abc import Iterable
from functools import cache
from html import escape
from typing import Any

from lcsviz.views.curves import Point
from lcsviz.views.export import drawing as d
from lcsviz.views.export import fonts
from lcsviz.views.export.drawing import Box, Circle, ClipRect, Curve, Drawing, Polygon, Rect, Text

LARGEST_PAGE = 14_400  # what PDF readers accept
KAPPA = 0.5523  # a quarter circle's control points, as a share of its radius
RIGHTS = (
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about=""'
    ' xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:rights><rdf:Alt><rdf:li xml:lang="x-default">'
    "{}</rdf:li></rdf:Alt></dc:rights></rdf:Description></rdf:RDF>"
)  # XMP, which a reader shows among a document's properties


def write(pages: Iterable[Drawing], title: str = "", compress: bool = True) -> bytes:
    from reportlab import rl_config
    from reportlab.pdfbase.pdfdoc import XMP
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(
        None, invariant=True, pageCompression=compress, initialFontName=fonts.name(False), lang="en"
    )
    canvas.setTitle(title)
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("lcsviz")
    canvas.setCatalogEntry("Metadata", XMP(creator=lambda _: RIGHTS.format(escape(fonts.notice()))))
    painter = _Painter(canvas)
    for rect, shapes, _ in pages:
        scale = min(1, LARGEST_PAGE / max(rect.width, rect.height))
        canvas.setPageSize((rect.width * scale, rect.height * scale))
        canvas.transform(scale, 0, 0, -scale, -rect.left * scale, rect.bottom * scale)
        canvas.setLineJoin(1)
        painter.draw(shapes)
        canvas.showPage()
    with fonts.lock:
        # ASCII85 would make the file a quarter larger, and take longer than all the drawing.
        former, rl_config.useA85 = rl_config.useA85, 0
        try:
            return canvas.getpdfdata()
        finally:
            rl_config.useA85 = former


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(colour[1:]))


def _points(*points: Point) -> str:
    return " ".join([f"{x:.2f} {y:.2f}" for x, y in points])


def _rounded(rect: Rect, radius: float) -> str:
    (left, top), (right, bottom) = rect.corners
    if not radius:
        return f"{_points((left, top), rect[2:])} re"
    r, k = radius, radius * (1 - KAPPA)
    corners = (
        ((right - r, top), (right - k, top), (right, top + k), (right, top + r)),
        ((right, bottom - r), (right, bottom - k), (right - k, bottom), (right - r, bottom)),
        ((left + r, bottom), (left + k, bottom), (left, bottom - k), (left, bottom - r)),
        ((left, top + r), (left, top + k), (left + k, top), (left + r, top)),
    )
    sides = (
        f"{_points(start)} {'l' if index else 'm'} {_points(*bend)} c"
        for index, (start, *bend) in enumerate(corners)
    )
    return " ".join(sides) + " h"


def _paint(path: str, fill: str | None, pen: d.Pen | None) -> str:
    state = f"{_rgb(fill)} rg " if fill else ""
    if pen:
        dash = " ".join(f"{length:g}" for length in pen.dash)
        state += f"{_rgb(pen.colour)} RG {pen.width:g} w [{dash}] 0 d {int(not dash)} J "
    return f"{state}{path} {'B' if fill and pen else 'f' if fill else 'S'}"


class _Painter:
    """Writes each mark's PDF operators once: most of a slide repeats the one before."""

    def __init__(self, canvas: Any) -> None:
        self.canvas = canvas
        self.written: dict[d.Mark, str] = {}
        self.runs: dict[tuple[str, float, bool], str] = {}

    def draw(self, shapes: Iterable[d.Shape]) -> None:
        for shape in shapes:
            if isinstance(shape, ClipRect):
                self.window(shape)
            elif isinstance(shape, Curve) and shape.pen.opacity < 1:
                self.canvas.setStrokeAlpha(shape.pen.opacity)
                self.canvas.addLiteral(self.operators(shape))
                self.canvas.setStrokeAlpha(1)
            else:
                if (operators := self.written.get(shape)) is None:
                    operators = self.written[shape] = self.operators(shape)
                self.canvas.addLiteral(operators)

    def window(self, window: ClipRect) -> None:
        scale, x, y = window.transform
        clip = f"{_rounded(window.frame, 0)} W n " if window.clipped else ""
        self.canvas.addLiteral(f"q {clip}{scale:.6f} 0 0 {scale:.6f} {_points((x, y))} cm")
        self.draw(window.shapes)
        self.canvas.addLiteral("Q")

    def operators(self, mark: d.Mark) -> str:
        match mark:
            case Text():
                return self.text(mark)
            case Circle(centre, radius, fill, pen):
                square = Rect.centred(centre, 2 * radius, 2 * radius)
                return _paint(_rounded(square, radius), fill, pen)
            case Box(rect, fill, pen, rounding):
                return _paint(_rounded(rect, rounding), fill, pen)
            case Polygon(points, fill, pen):
                sides = " ".join(f"{_points(point)} l" for point in points[1:])
                return _paint(f"{_points(points[0])} m {sides} h", fill, pen)
            case Curve(points, pen):
                bends = (f"{_points(*points[i : i + 3])} c" for i in range(1, len(points), 3))
                return _paint(f"{_points(points[0])} m {' '.join(bends)}", None, pen)

    def text(self, text: Text) -> str:
        key = text.text, text.size, text.bold
        if key not in self.runs:
            run = self.canvas.beginText()
            run.setFont(fonts.name(text.bold), text.size)
            run.textLine(fonts.printable(text.text))
            self.runs[key] = run.getCode()
        width = fonts.width(*key)
        patch = text.patch(width)
        backing = self.operators(patch) if text.fill else ""
        place = _points((patch.rect.centre[0] - width / 2, text.at[1]))
        return f"{backing} q {_rgb(text.colour)} rg 1 0 0 -1 {place} cm {self.runs[key]} Q"
