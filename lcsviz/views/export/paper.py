"""Strips of text and tables that flow down A4 pages."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lcsviz.views.export import drawing as d
from lcsviz.views.export.drawing import Box, Drawing, Rect, Shape
from lcsviz.views.export.typeset import Type
from lcsviz.views.style import LIGHT

PAGE = Rect(0, 0, 595.28, 841.89)
BODY = Rect(44, 42, 507, 750)
PLAIN = Type(9.5)
QUIET = Type(8.5, LIGHT.muted)
CELL = Type(8.5)
RULE = d.Pen(d.tint(LIGHT.arc, 0.6), 0.6)
ROW = 14


class Strip(NamedTuple):
    """Shapes drawn from (0, 0), which no page break divides."""

    height: float
    shapes: Sequence[Shape] = ()
    width: float = BODY.width


Block = list[Strip]
"""Strips that share a page if any page can hold them."""


def gap(size: float) -> Strip:
    return Strip(size, width=0)


def height(block: Block) -> float:
    return sum(strip.height for strip in block)


def stacked(block: Block, left: float = 0, top: float = 0) -> list[Shape]:
    shapes: list[Shape] = []
    for strip in block:
        shapes.append(d.moved(strip.shapes, (left, top)))
        top += strip.height
    return shapes


def beside(left: Strip, right: Block) -> Block:
    """Side by side if there is room, or else one above the other."""
    width = max((strip.width for strip in right), default=0)
    if left.width + width > BODY.width or height(right) > BODY.height / 2:
        return [left, *right]
    tall = max(left.height, height(right))
    offset = min(BODY.width - width, max(left.width, BODY.width / 2))
    return [Strip(tall, [*left.shapes, *stacked(right, offset, (tall - height(right)) / 2)])]


def paragraph(text: str, style: Type = PLAIN, indent: float = 0) -> Block:
    lines = style.wrap(text, BODY.width - indent)
    return [Strip(1.42 * style.size, style.set((indent, style.size), line)) for line in lines]


def table(rows: Sequence[Sequence[str]], indent: float = 0) -> Block:
    """The first row and column are headings. Columns that do not fit go on in another table."""
    first = max(CELL.width(row[0]) for row in rows) + 12
    cell = max(28, max(CELL.width(text) for row in rows for text in row[1:]) + 10)
    cell = min(cell, BODY.width / 4)
    across = max(1, int((BODY.width - indent - first) // cell))
    block: Block = []
    for start in range(1, len(rows[0]), across):
        for number, row in enumerate(rows):
            shapes: list[Shape] = []
            left = indent
            for column, text in enumerate([row[0], *row[start : start + across]]):
                rect = Rect(left, 0, cell if column else first, ROW)
                shapes.append(Box(rect, None if number and column else LIGHT.panel, RULE))
                shapes += CELL._replace(verbatim=column > 0).set(
                    (rect.centre[0], 10.2), text, "middle", rect.width - 2
                )
                left = rect.right
            block.append(Strip(ROW, shapes, left))
        block.append(gap(6))
    return block


def flow(blocks: Iterable[Block]) -> Iterator[Block]:
    """The strips of each page."""
    page: Block = []
    for block in blocks:
        if page and BODY.height - height(page) < height(block) <= BODY.height:
            yield page
            page = []
        for strip in block:
            if height(page) + strip.height > BODY.height:
                yield page
                page = []
            page.append(strip)
    if page:
        yield page


def pages(blocks: Iterable[Block], footer: str) -> Iterator[Drawing]:
    flowed = list(flow(blocks))
    for number, page in enumerate(flowed, 1):
        foot = [
            *QUIET.set((BODY.left, BODY.bottom + 20), footer),
            *QUIET.set((BODY.right, BODY.bottom + 20), f"Page {number} of {len(flowed)}", "end"),
        ]
        yield Drawing(PAGE, [*stacked(page, BODY.left, BODY.top), *foot])
