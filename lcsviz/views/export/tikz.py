"""A figure as TikZ. The picture is plain ASCII and needs no library or preamble but tikz itself."""

import unicodedata
from typing import NamedTuple

from lcsviz.views.curves import Point
from lcsviz.views.export import drawing as d
from lcsviz.views.export.drawing import Box, Circle, ClipRect, Curve, Drawing, Pen, Polygon, Text

ROOM = (300, 190)  # in pt: the body of a 4:3 Beamer frame, under a title
LARGEST_SCALE = 0.6
FARTHEST = 4000  # in pt. TeX's numbers end at 16,383, and what lies that far out is clipped anyway
ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
COMMANDS = {
    "␣": r"\textvisiblespace{}",
    "…": r"\dots{}",
    "‹": r"$\langle$",
    "›": r"$\rangle$",
    "“": "``",
    "”": "''",
    "≤": r"$\le$",
    "✗": r"$\times$",
    "⋯": r"$\cdots$",
    "ß": r"\ss{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
}
GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"


def write(drawing: Drawing) -> str:
    rect = drawing.rect
    scale = min(ROOM[0] / rect.width, ROOM[1] / rect.height, LARGEST_SCALE)
    picture = _Scope(scale, -rect.left * scale, -rect.top * scale, set())
    commands = [picture.command(shape) for shape in drawing.shapes]
    top_left, bottom_right = map(picture.point, rect.corners)
    lines = [
        r"\documentclass[tikz]{standalone}",
        r"\begin{document}",
        r"% For Beamer, load tikz and paste the picture into a frame; \resizebox rescales it.",
        r"\begin{tikzpicture}[x=1pt, y=-1pt, line cap=round, line join=round,",
        r"    every node/.style={inner sep=1pt, font=\fontsize{10}{10}\sffamily}]",
        *(rf"  \definecolor{{lcs{c}}}{{HTML}}{{{c}}}" for c in sorted(picture.colours)),
        rf"  \useasboundingbox {top_left} rectangle {bottom_right};",
        *(f"  {command}" for command in commands),
        r"\end{tikzpicture}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def escape(letter: str) -> str:
    """LaTeX that prints the letter with pdflatex's default fonts, or else its code point."""
    if letter.isascii() and (letter.isalnum() or letter in " (),.+"):
        return letter
    if "!" <= letter <= "~":  # by number, so that neither a catcode nor babel can interfere
        return rf"\texttt{{\symbol{{{ord(letter)}}}}}"
    if letter in COMMANDS:
        return COMMANDS[letter]
    if letter in GREEK:
        name = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{name.capitalize() if letter.isupper() else name}$"
    parts = unicodedata.normalize("NFD", letter)
    base, mark = parts[0], parts[1:]
    plain = base.isascii() and base.isalpha() and unicodedata.is_normalized("NFC", letter)
    if plain and mark in ACCENTS:
        dotless = "\\" * (base in "ij")
        return f"\\{ACCENTS[mark]}{{{dotless}{base}}}"
    return rf"$\langle${ord(letter):X}$\rangle$"


class _Scope(NamedTuple):
    """Lengths are scaled here and not by TeX, whose numbers are too small for a large diagram."""

    scale: float
    x: float
    y: float
    colours: set[str]

    def length(self, value: float) -> str:
        return f"{round(value * self.scale, 3):g}"

    def point(self, point: Point) -> str:
        place = point[0] * self.scale + self.x, point[1] * self.scale + self.y
        return "({:g},{:g})".format(*(round(max(-FARTHEST, min(v, FARTHEST)), 2) for v in place))

    def colour(self, colour: str) -> str:
        self.colours.add(colour[1:])
        return f"lcs{colour[1:]}"

    def paint(self, fill: str | None, pen: Pen | None, *options: str) -> str:
        paint = [f"fill={self.colour(fill)}"] if fill else []
        if pen:
            paint += [f"draw={self.colour(pen.colour)}", f"line width={self.length(pen.width)}pt"]
            dash = (f"{('on', 'off')[i % 2]} {self.length(x)}pt" for i, x in enumerate(pen.dash))
            paint += ["line cap=butt", f"dash pattern={' '.join(dash)}"] * bool(pen.dash)
            paint += [f"draw opacity={pen.opacity:g}"] * (pen.opacity < 1)
        return f"[{', '.join([*paint, *options])}]"

    def command(self, shape: d.Shape) -> str:
        match shape:
            case Circle(centre, radius, fill, pen):
                circle = f"circle[radius={self.length(radius)}pt]"
                return rf"\path{self.paint(fill, pen)} {self.point(centre)} {circle};"
            case Box(rect, fill, pen, rounding):
                paint = self.paint(fill, pen, f"rounded corners={self.length(rounding)}pt")
                return rf"\path{paint} {' rectangle '.join(map(self.point, rect.corners))};"
            case Polygon(points, fill, pen):
                corners = " -- ".join(map(self.point, points))
                return rf"\path{self.paint(fill, pen)} {corners} -- cycle;"
            case Curve(points, pen):
                start, *rest = map(self.point, points)
                bends = zip(rest[::3], rest[1::3], rest[2::3], strict=True)
                curve = "\n    ".join(f".. controls {a} and {b} .. {end}" for a, b, end in bends)
                return rf"\path{self.paint(None, pen)} {start} {curve};"
            case Text():
                return self.node(shape)
            case ClipRect(frame, _, shapes, clipped):
                scale, x, y = (part * self.scale for part in shape.transform)
                inner = _Scope(scale, self.x + x, self.y + y, self.colours)
                body = "\n  ".join(map(inner.command, shapes))
                clip = rf"\clip {' rectangle '.join(map(self.point, frame.corners))};"
                return f"\\begin{{scope}} {clip}\n  {body}\n  \\end{{scope}}" if clipped else body

    def node(self, text: Text) -> str:
        options = [
            f"anchor={ANCHORS[text.anchor]}",
            f"scale={self.length(text.size * 0.112)}",  # Computer Modern is the smaller face
            f"text={self.colour(text.colour)}",
        ]
        if text.fill:
            options += [f"inner sep=2pt, rounded corners={self.length(text.size * 0.42)}pt"]
        body = r"\bfseries " * text.bold + "".join(map(escape, text.text))
        paint = self.paint(text.fill, text.rim, *options)
        return rf"\node{paint} at {self.point(text.at)} {{{body}}};"
