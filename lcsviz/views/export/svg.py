"""A figure as SVG, with its text as text."""

from html import escape

from lcsviz.views.curves import Point
from lcsviz.views.export import drawing as d
from lcsviz.views.export import fonts
from lcsviz.views.export.drawing import Box, Circle, ClipRect, Curve, Drawing, Polygon, Text
from lcsviz.views.style import LIGHT

FAMILY = "'DejaVu Sans', Verdana, sans-serif"


def write(drawing: Drawing) -> str:
    rect = drawing.rect
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{rect.width:.0f}" '
        f'height="{rect.height:.0f}" viewBox="{" ".join(map(_number, rect))}" '
        f'font-family="{FAMILY}" stroke-linejoin="round">',
        f"<title>{escape(fonts.portable(drawing.description))}</title>",
        *map(_element, [Box(rect, LIGHT.paper), *drawing.shapes]),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"


def _number(value: float) -> str:
    return f"{round(value, 1):.10g}"


def _points(*points: Point) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


def _paint(fill: str | None, pen: d.Pen | None) -> str:
    paint = f'fill="{fill or "none"}"'
    if pen:
        paint += f' stroke="{pen.colour}" stroke-width="{pen.width:g}"'
        dash = " ".join(map(_number, pen.dash))
        paint += f' stroke-dasharray="{dash}"' if dash else ' stroke-linecap="round"'
        paint += f' stroke-opacity="{pen.opacity:g}"' * (pen.opacity < 1)
    return paint


def _element(shape: d.Shape) -> str:
    match shape:
        case Circle(centre, radius, fill, pen):
            x, y = map(_number, centre)
            return f'<circle cx="{x}" cy="{y}" r="{radius:g}" {_paint(fill, pen)}/>'
        case Box(rect, fill, pen, rounding):
            x, y, width, height = map(_number, rect)
            size = f'width="{width}" height="{height}" rx="{rounding:g}"'
            return f'<rect x="{x}" y="{y}" {size} {_paint(fill, pen)}/>'
        case Polygon(points, fill, pen):
            return f'<polygon points="{_points(*points)}" {_paint(fill, pen)}/>'
        case Curve(points, pen):
            return f'<path d="M{_points(points[0])} C{_points(*points[1:])}" {_paint(None, pen)}/>'
        case Text():
            return _text(shape)
        case ClipRect(frame, _, shapes, clipped):
            inner = "\n".join(map(_element, shapes))
            group = '<g transform="matrix({0:g} 0 0 {0:g} {1:.2f} {2:.2f})">'.format(
                *shape.transform
            )
            x, y, width, height = box = list(map(_number, frame))
            clip = f'x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{" ".join(box)}"'
            return f"<svg {clip}>{group}\n{inner}</g></svg>" if clipped else f"{group}{inner}</g>"


def _text(text: Text) -> str:
    x, y = map(_number, text.at)
    patch = text.patch(fonts.portable_width(text.text, text.size, text.bold))
    weight = ' font-weight="bold"' * text.bold
    shown, spelled = fonts.portable(text.text), fonts.printable(text.text)
    tooltip = f"<title>{escape(spelled)}</title>" * (spelled != shown)  # the viewer may lack it too
    return _element(patch) * bool(text.fill) + (
        f'<text x="{x}" y="{y}" font-size="{text.size:g}" text-anchor="{text.anchor}" '
        f'fill="{text.colour}"{weight}>{escape(shown)}{tooltip}</text>'
    )
