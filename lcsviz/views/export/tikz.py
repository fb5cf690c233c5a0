"""A figure as TikZ. The picture is plain ASCII and needs no library or preamble but tikz itself."""

import unicodedata

from lcsviz.views.export import drawing as d
from lcsviz.views.export.drawing import Box, Circle, Curve, Drawing, Pen, Polygon, Shape, Text
from lcsviz.views.layout import Point

ROOM = (300, 190)  # in pt: the body of a 4:3 Beamer frame, under a title
LARGEST_SCALE = 0.6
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
    picture = _Picture(drawing)
    commands = [picture.command(shape) for shape in drawing.shapes]
    top_left, bottom_right = map(picture.point, drawing.rect.corners)
    lines = [
        r"\documentclass[tikz]{standalone}",
        r"\begin{document}",
        r"% For Beamer, load tikz and paste the picture into a frame; \resizebox rescales it.",
        r"\begin{tikzpicture}[x=1pt, y=-1pt, line cap=round, line join=round,",
        r"    every node/.style={inner sep=1pt, font=\fontsize{10}{10}\sffamily}]",
        *(rf"  \definecolor{{lcs{c}}}{{HTML}}{{{c}}}" for c in sorted(picture.colours)),
        rf"  \useasboundingbox {top_left} rectangle {bottom_right};",
        *(f"  {command};" for command in commands),
        r"\end{tikzpicture}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def escape(letter: str) -> str:
    """LaTeX that prints the letter with pdflatex's default fonts, or else its code point."""
    if letter.isascii() and (letter.isalnum() or letter in " (),+"):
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


class _Picture:
    """Lengths are scaled here and not by TeX, whose numbers end at 16,383."""

    def __init__(self, drawing: Drawing) -> None:
        self.rect = drawing.rect
        self.scale = min(ROOM[0] / self.rect.width, ROOM[1] / self.rect.height, LARGEST_SCALE)
        self.colours: set[str] = set()

    def length(self, value: float) -> str:
        return f"{round(value * self.scale, 3):g}"

    def point(self, point: Point) -> str:
        return f"({self.length(point[0] - self.rect.left)},{self.length(point[1] - self.rect.top)})"

    def colour(self, colour: str) -> str:
        self.colours.add(colour[1:])
        return f"lcs{colour[1:]}"

    def path(self, fill: str | None, pen: Pen | None, *options: str) -> str:
        paint = [f"fill={self.colour(fill)}"] if fill else []
        if pen:
            paint += [f"draw={self.colour(pen.colour)}", f"line width={self.length(pen.width)}pt"]
            if pen.dash:
                on, off = map(self.length, pen.dash)
                paint.append(f"dash pattern=on {on}pt off {off}pt")
            paint += [f"draw opacity={pen.opacity:g}"] * (pen.opacity < 1)
        return rf"\path[{', '.join([*paint, *options])}]"

    def command(self, shape: Shape) -> str:
        match shape:
            case Circle(centre, radius, fill, pen):
                circle = f"circle[radius={self.length(radius)}pt]"
                return f"{self.path(fill, pen)} {self.point(centre)} {circle}"
            case Box(rect, fill, pen, rounding):
                path = self.path(fill, pen, f"rounded corners={self.length(rounding)}pt")
                return f"{path} {' rectangle '.join(map(self.point, rect.corners))}"
            case Polygon(points, fill, pen):
                return f"{self.path(fill, pen)} {' -- '.join(map(self.point, points))} -- cycle"
            case Curve(points, pen):
                start, *rest = map(self.point, points)
                bends = zip(rest[::3], rest[1::3], rest[2::3], strict=True)
                curve = "\n    ".join(f".. controls {a} and {b} .. {end}" for a, b, end in bends)
                return f"{self.path(None, pen)} {start} {curve}"
            case Text():
                return self.node(shape)
        raise TypeError(f"A figure cannot hold a {type(shape).__name__}.")

    def node(self, text: Text) -> str:
        options = [
            f"anchor={ANCHORS[text.anchor]}",
            f"scale={self.length(text.size * 0.112)}",  # Computer Modern is the smaller face
            f"text={self.colour(text.colour)}",
            *[f"fill={self.colour(d.WHITE)}"] * text.backed,
        ]
        body = r"\bfseries " * text.bold + "".join(map(escape, text.text))
        return rf"\node[{', '.join(options)}] at {self.point(text.at)} {{{body}}}"
