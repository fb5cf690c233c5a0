"""A run's questions on paper, and their key."""

from collections.abc import Iterator, Sequence

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.methods import AnyStory
from lcsviz.teaching.tasks.question import Field, Question, key_text
from lcsviz.views.export import camera, diagram, legend, paper, question_data, strings
from lcsviz.views.export import drawing as d
from lcsviz.views.export.drawing import Box, Drawing, Rect, Shape
from lcsviz.views.export.paper import BODY, PLAIN, QUIET, Block, Strip
from lcsviz.views.export.picture import Picture, close_up
from lcsviz.views.export.question_data import Item
from lcsviz.views.export.typeset import Type
from lcsviz.views.style import LIGHT

INDENT = 22
STAGE = Rect(INDENT, 0, BODY.width - INDENT, 280)
SCALE = 0.54
LEGIBLE_SCALE = 0.44  # paper is read from closer than a slide
ROWS = 7  # of a close-up
MAX_NODES = 12  # of a close-up that also shows parents
MAX_PRINTED_LETTERS = 200
TITLE = Type(17, bold=True)
STRONG = Type(9.5, bold=True)
PENCIL = d.Pen(LIGHT.ink, 0.7)
TERMS = (
    "A state holds the position of the next unread letter in each string, counted from 1. Z^lp is "
    "the length of the longest path found to a node, which is its layer, and UB bounds the number "
    "of letters that can still follow it. Each question is about another moment of the run."
)
SEARCH_TERMS = (
    "A subproblem asks what can follow its word. Its bound limits the length of every common "
    "subsequence that it leads to. Each question is about another moment of the search."
)


def pages(story: AnyStory, seed: int) -> Iterator[Drawing]:
    items = [legible(item) for item in question_data.items(story, seed)]
    if not items:
        raise InputError(
            "This run has no choice to ask about. Try longer strings, or strings that differ more."
        )
    subtitle = f"{notation.title(story.settings)} · seed {seed}"
    sheet = [_heading(story, subtitle, items)]
    key = [[*paper.paragraph("Key", TITLE), *paper.paragraph(subtitle), paper.gap(8)]]
    for number, item in enumerate(items, 1):
        sheet.append(question_block(story.instance, number, item.question, item))
        key.append(key_block(number, item.question))
    yield from paper.pages(sheet, f"Worksheet · seed {seed}")
    yield from paper.pages(key, f"Key · seed {seed}")


def legible(item: Item) -> Item:
    """With all of the diagram if that may be shown and can be read, or else a close-up."""
    picture = item.picture
    if not picture or (item.whole and _scale(picture) >= LEGIBLE_SCALE):
        return item
    family = {*picture.named, *picture.wished}
    near = close_up(picture, family, ROWS)
    if len(family) > MAX_NODES or _scale(near) < LEGIBLE_SCALE:
        near = close_up(picture, picture.named, ROWS)
    # A table gives all that is needed of nodes that are too many to draw.
    drawn = _scale(near) >= LEGIBLE_SCALE or not item.facts
    return item._replace(picture=near if drawn else None, whole=False)


def _scale(picture: Picture) -> float:
    return min(camera.fitting_scale(diagram.extent(picture), STAGE), SCALE)


def _heading(story: AnyStory, subtitle: str, items: list[Item]) -> Block:
    name_line: list[Shape] = [
        *TITLE.set((0, 17), "Worksheet"),
        *PLAIN.set((250, 17), "Name"),
        d.line((283, 19), (BODY.width, 19), PENCIL),
    ]
    instance, own = story.instance, PLAIN._replace(verbatim=True)
    kinds = {kind for item in items if item.picture for kind in legend.kinds_in(item.picture)}
    return [
        Strip(28, name_line),
        *paper.paragraph(subtitle),
        *[Strip(13.5, own.set((0, own.size), instance.name, room=BODY.width))]
        * bool(instance.name),
        paper.gap(4),
        *string_rows(instance),
        *paper.paragraph({"diagram": TERMS, "search": SEARCH_TERMS}[story.view], QUIET),
        Strip(24 if kinds else 8, [d.moved([legend.line(kinds, BODY.width / 0.8)], (0, 11), 0.8)]),
    ]


def _cell(instance: Instance) -> float | None:
    """The width of a letter, if all have one and each string fits on a line."""
    cell = max(strings.cell_widths(instance, PLAIN.size).values(), default=0)
    fits = cell * (max(instance.lengths) + 1) <= BODY.width - 2 * INDENT
    return cell if fits and not instance.token_names else None


def string_rows(instance: Instance, state: Sequence[int] = (), indent: float = 0) -> Block:
    cell, block, left = _cell(instance), Block(), indent + INDENT
    width = left + (cell * (max(instance.lengths) + 1) if cell else BODY.width)
    if cell:
        ruler = [
            d.Text((left + (p + 0.5) * cell, 7), str(p + 1), 6, LIGHT.muted, anchor="middle")
            for p in range(max(instance.lengths))
        ]
        block.append(Strip(9, ruler))
    for index, string in enumerate(instance.strings):
        if cell:
            row = strings.row(
                instance, index, PLAIN.size, BODY.width, state[index] if state else -1
            )
            rows = [Strip(13.5, [d.moved([row], (left, 10))])]
        else:
            text = notation.spell(string, MAX_PRINTED_LETTERS, instance)
            text += f" ({notation.count(len(string), 'letter')})"
            rows = paper.paragraph(text, Type(8.5, verbatim=True), left)
        block += numbered(QUIET.set((indent, 9.5), str(index + 1)), rows)
    return [*(strip._replace(width=width) for strip in block), paper.gap(6)]


def numbered(number: list[d.Text], block: Block) -> Block:
    return [Strip(block[0].height, [*number, *block[0].shapes]), *block[1:]]


def question_block(
    instance: Instance, number: int, question: Question, item: Item | None = None
) -> Block:
    """With its blanks. A task brings all that it needs; a prediction's `item` has the rest."""
    table: Sequence[Sequence[str]] = item.facts if item else question.given
    if table and "Z^lp" in table[0]:  # only a table's first column is set as a formula
        table = list(zip(*table, strict=True))
    facts = string_rows(instance, question.state, INDENT) if question.state else []
    facts += paper.table(table, INDENT) if table else []
    if item and item.picture:
        facts = paper.beside(_picture(item.picture, item.whole), facts)
    prompt = paper.paragraph(question.prompt, STRONG, INDENT)
    return [
        Strip(9, [d.line((0, 0), (BODY.width, 0), paper.RULE)]),
        *numbered(STRONG.set((0, STRONG.size), f"{number}."), prompt),
        paper.gap(3),
        *facts,
        *_blanks(question),
        paper.gap(8),
    ]


def _picture(picture: Picture, whole: bool) -> Strip:
    view, scale = diagram.extent(picture).grown(8, 0), _scale(picture) / 0.72
    stage = Rect(0, camera.HEADING, view.width * scale, view.height * scale)
    shapes: list[Shape] = [d.moved(camera.staged(picture, stage, view), (INDENT, -3), 0.72)]
    bottom = stage.bottom * 0.72
    note = "" if whole else "Part of the diagram; ⋯ stands for nodes left out"
    shapes += QUIET.set((INDENT, bottom + 7), note)
    return Strip(
        bottom + 3 + 10 * (not whole), shapes, INDENT + max(stage.width * 0.72, QUIET.width(note))
    )


def _blanks(question: Question) -> Block:
    """A line for each row of fields: a box to fill for a number, and one to tick for an option."""
    rows: dict[str, list[Field]] = {}
    for field in question.fields:
        caption = field.row or (field.label if question.fields[1:] else "Answer")
        rows.setdefault(caption, []).append(field)
    own, block = PLAIN._replace(verbatim=True), Block()
    start = INDENT + min(max(map(QUIET.width, rows)) + 14, BODY.width / 3)
    for caption, fields in rows.items():
        lines: list[list[Shape]] = [[*QUIET.set((INDENT, 12), caption, room=start - INDENT)]]
        x = start
        for field in fields:
            for text in field.options or [field.label]:
                width = own.width(text) + (29 if field.options else 44)
                if x + width > BODY.width:
                    lines.append([])
                    x = start
                if field.options:
                    box = Rect(x, 4, 9, 9)
                    words = own.set((x + 13, 12), text, room=STAGE.width - 60)
                else:
                    box, words = Rect(x + width - 40, 0, 28, 17), PLAIN.set((x, 12), text)
                lines[-1] += [Box(box, pen=PENCIL), *words]
                x += width
        block += [Strip(20, shapes) for shapes in lines]
    return block


def key_block(number: int, question: Question) -> Block:
    picks = any(field.options for field in question.fields) and not question.fields[1:]
    answer = paper.paragraph(key_text(question), STRONG._replace(verbatim=picks), INDENT)
    reasons = [question.explanation]
    if question.kind == "letters":
        (field,) = question.fields
        reasons += [why for a, why in field.feedback.items() if a not in field.accepted[0].split()]
    return [
        *numbered(STRONG.set((0, STRONG.size), f"{number}."), answer),
        *paper.paragraph(" ".join(reasons), PLAIN, INDENT),
        paper.gap(8),
    ]
