"""Drawings as the pages of a vector PDF, one unit to the point."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from lcsviz.views.export import fonts
from lcsviz.views.export.drawing import (
    WHITE,
    Box,
    Circle,
    Curve,
    Drawing,
    Pen,
    Polygon,
    Rect,
    Shape,
    Text,
    Window,
)
from lcsviz.views.layout import Point

LARGEST_PAGE = 14_400  # what PDF readers accept
KAPPA = 0.5523  # a quarter circle's control points, as a share of its radius


def write(pages: Iterable[Drawing], title: str = "", compress: bool = True) -> bytes:
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(
        None, invariant=True, pageCompression=compress, initialFontName=fonts.name(False), lang="en"
    )
    canvas.setTitle(title)
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("lcsviz")
    for rect, shapes, _ in pages:
        scale = min(1, LARGEST_PAGE / max(rect.width, rect.height))
        canvas.setPageSize((rect.width * scale, rect.height * scale))
        canvas.transform(scale, 0, 0, -scale, -rect.left * scale, rect.bottom * scale)
        canvas.setLineCap(1)
        canvas.setLineJoin(1)
        for shape in shapes:
            _draw(canvas, shape)
        canvas.showPage()
    with fonts.lock:
        return canvas.getpdfdata()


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


def _paint(canvas: Any, path: str, fill: str | None, pen: Pen | None) -> None:
    """Paths go in as PDF operators: the canvas's own methods spend most of a run on numbers."""
    state = f"{_rgb(fill)} rg " if fill else ""
    if pen:
        state += f"{_rgb(pen.colour)} RG {pen.width:g} w [{' '.join(map(str, pen.dash))}] 0 d "
    translucent = pen is not None and pen.opacity < 1
    if pen and translucent:
        canvas.setStrokeAlpha(pen.opacity)
    canvas.addLiteral(f"{state}{path} {'B' if fill and pen else 'f' if fill else 'S'}")
    if translucent:
        canvas.setStrokeAlpha(1)


def _draw(canvas: Any, shape: Shape) -> None:
    match shape:
        case Text():
            _text(canvas, shape)
        case Circle(centre, radius, fill, pen):
            square = Rect.centred(centre, 2 * radius, 2 * radius)
            _paint(canvas, _rounded(square, radius), fill, pen)
        case Box(rect, fill, pen, rounding):
            _paint(canvas, _rounded(rect, rounding), fill, pen)
        case Polygon(points, fill, pen):
            sides = " ".join(f"{_points(point)} l" for point in points[1:])
            _paint(canvas, f"{_points(points[0])} m {sides} h", fill, pen)
        case Curve(points, pen):
            bends = " ".join(f"{_points(*points[i : i + 3])} c" for i in range(1, len(points), 3))
            _paint(canvas, f"{_points(points[0])} m {bends}", None, pen)
        case Window(frame, view, shapes, clipped):
            canvas.saveState()
            if clipped:
                canvas.addLiteral(f"{_rounded(frame, 0)} W n")
            scale = frame.width / view.width
            shift = frame.left - view.left * scale, frame.top - view.top * scale
            canvas.addLiteral(f"{scale:.6f} 0 0 {scale:.6f} {_points(shift)} cm")
            for each in shapes:
                _draw(canvas, each)
            canvas.restoreState()


def _text(canvas: Any, text: Text) -> None:
    patch = text.patch(fonts.width(text.text, text.size, text.bold))
    if text.backed:
        _paint(canvas, _rounded(patch, 4), WHITE, None)
    canvas.addLiteral(f"{_rgb(text.colour)} rg")
    run = canvas.beginText()
    run.setFont(fonts.name(text.bold), text.size)
    run.setTextTransform(1, 0, 0, -1, patch.left + 2, text.at[1])
    run.textLine(fonts.printable(text.text))
    canvas.drawText(run)
