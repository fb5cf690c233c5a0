"""A run's questions on paper, and their key."""

from collections.abc import Iterator

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.teaching import notation
from lcsviz.teaching.questions import Question, ask
from lcsviz.teaching.recording import Recording
from lcsviz.teaching.story import Story, tell
from lcsviz.views.export import camera, diagram, givens, legend, paper, strings
from lcsviz.views.export import drawing as d
from lcsviz.views.export.drawing import Box, Drawing, Rect, Shape, Window
from lcsviz.views.export.paper import BODY, PLAIN, QUIET, Block, Strip
from lcsviz.views.export.typeset import Type
from lcsviz.views.layout import Layout, lay_out

INDENT = 22
STAGE = Rect(INDENT, 0, BODY.width - INDENT, 210)
SCALE = 0.54
PRINT_SHRINK = 0.75  # paper is legible at this share of what a slide needs
MAX_PRINTED_LETTERS = 200
TITLE = Type(17, bold=True)
STRONG = Type(9.5, bold=True)
PENCIL = d.Pen(d.INK, 0.7)


def pages(recording: Recording, seed: int) -> Iterator[Drawing]:
    questions = ask(recording, seed)
    if not questions:
        raise InputError(
            "This run has no choice to ask about. Try longer strings, or strings that differ more."
        )
    story = tell(recording)
    layout = lay_out(story)
    subtitle = f"{notation.title(recording.settings)} · seed {seed}"
    sheet = [_heading(recording, subtitle)]
    for number, question in enumerate(questions, 1):
        if any(givens.spoils(question, q) for q in questions[max(0, number - 3) : number - 1]):
            sheet.append([])
        sheet.append(_question(story, layout, number, question))
    key = [[*paper.paragraph("Key", TITLE), *paper.paragraph(subtitle), paper.gap(8)]]
    key += [_solution(number, question) for number, question in enumerate(questions, 1)]
    yield from paper.pages(sheet, f"Worksheet · seed {seed}")
    yield from paper.pages(key, f"Key · seed {seed}")


def _heading(recording: Recording, subtitle: str) -> Block:
    name_line: list[Shape] = [
        *TITLE.set((0, 17), "Worksheet"),
        *PLAIN.set((250, 17), "Name"),
        d.line((283, 19), (BODY.width, 19), PENCIL),
    ]
    own = PLAIN._replace(verbatim=True)
    source = own.cut(recording.instance.name, BODY.width - 1)
    shown = legend.entries(recording.settings)
    del shown["best path"], shown["this step"]
    return [
        Strip(28, name_line),
        *paper.paragraph(subtitle),
        *([Strip(13.5, own.set((0, own.size), source))] if source else []),
        paper.gap(4),
        *_strings(recording.instance, [strings.Marks()] * len(recording.instance.strings)),
        *paper.paragraph(
            "Answer in order and do not look ahead: later pictures show how the run went on. "
            "A state holds the position of the next unread letter in each string, counted from 1. "
            "Z^lp is the length of the longest path found to a node, and UB bounds the number of "
            "letters that can still follow it.",
            QUIET,
        ),
        Strip(24, [d.moved(legend.line(shown), (0, 11), 0.72)]),
    ]


def _grid(instance: Instance) -> strings.Grid | None:
    """None if the strings are too long for a line each."""
    grid = strings.Grid.fitting(instance.alphabet, 9.5, BODY.width - 2 * INDENT)
    return grid if max(instance.lengths) < grid.columns else None


def _strings(instance: Instance, marks: list[strings.Marks], indent: float = 0) -> Block:
    grid, block = _grid(instance), Block()
    width = indent + INDENT + (grid.cell * (max(instance.lengths) + 1) if grid else BODY.width)
    if grid:
        ruler = [
            d.Text(((p + 0.5) * grid.cell, 7), str(p + 1), 6, d.MUTED, anchor="middle")
            for p in range(max(instance.lengths))
        ]
        block.append(Strip(9, [d.moved(ruler, (indent + INDENT, 0))]))
    for number, (string, marked) in enumerate(zip(instance.strings, marks, strict=True), 1):
        if grid:
            rows = [Strip(13.5, [d.moved(grid.row(string, marked), (indent + INDENT, 10))])]
        else:
            text = notation.spell(string, MAX_PRINTED_LETTERS)
            text += f" ({notation.count(len(string), 'letter')})"
            rows = paper.paragraph(text, Type(8.5, verbatim=True), indent + INDENT)
        block += _numbered(QUIET.set((indent, 9.5), str(number)), rows)
    return [*(strip._replace(width=width) for strip in block), paper.gap(6)]


def _numbered(number: list[d.Text], block: Block) -> Block:
    return [Strip(block[0].height, [*number, *block[0].shapes]), *block[1:]]


def _question(story: Story, layout: Layout, number: int, question: Question) -> Block:
    instance = story.recording.instance
    if question.kind == "letters" and _grid(instance):
        facts = _strings(instance, strings.at_state(story.states[question.focus[0]]), INDENT)
    else:
        rows = givens.facts(story, question)
        facts = paper.table(rows, INDENT) if rows else []
    prompt = paper.paragraph(question.prompt, STRONG, INDENT)
    return [
        Strip(9, [d.line((0, 0), (BODY.width, 0), paper.RULE)]),
        *_numbered(STRONG.set((0, STRONG.size), f"{number}."), prompt),
        *paper.beside(_picture(story, layout, question), facts),
        *_blanks(question),
        paper.gap(8),
    ]


def _picture(story: Story, layout: Layout, question: Question) -> Strip:
    """All of the diagram if it stays legible, or else the part that is asked about."""
    frame = givens.frame(story, question)
    marks = diagram.draw(story, layout, frame)
    view = diagram.extent(marks).grown(6, 6)
    scale = min(camera.fitting_scale(view, STAGE), SCALE)
    if scale >= camera.LEGIBLE_SCALE * PRINT_SHRINK:
        stage = Rect(INDENT, 2, view.width * scale, view.height * scale)
        return Strip(stage.bottom + 4, [Window(stage, view, marks)], stage.right)
    places = [layout.places[node] for node in sorted(question.focus, reverse=True)]
    stage = STAGE._replace(top=4)
    lens = Rect(0, 0, stage.width / PRINT_SHRINK, stage.height / PRINT_SHRINK)
    view = camera.Camera(story, layout, lens).follow(places)
    window = Window(stage, view, diagram.draw(story, layout, frame, view))
    note = QUIET.set((stage.right, stage.bottom + 10), "Part of the diagram", "end")
    return Strip(stage.bottom + 15, [window, Box(stage, pen=paper.RULE), *note])


def _blanks(question: Question) -> Block:
    """A box to tick for each option, or one to fill for each position."""
    lines: list[list[Shape]] = [[*QUIET.set((INDENT, 12), "Answer")]]
    x = start = INDENT + 44.0
    for option in question.options or [""] * len(question.answers[0]):
        box = Rect(0, 4, 9, 9) if option else Rect(0, 0, 28, 17)
        width = box.width + (PLAIN.width(option) + 20 if option else 5)
        if x + width > BODY.width:
            lines.append([])
            x = start
        lines[-1] += [Box(box._replace(left=x), pen=PENCIL), *PLAIN.set((x + 13, 12), option)]
        x += width
    return [Strip(18, shapes) for shapes in lines]


def _solution(number: int, question: Question) -> Block:
    if question.kind == "state":
        answers = [f"({','.join(answer)})" for answer in question.answers]
    else:
        answers = [notation.listing(answer, len(answer)) for answer in question.answers]
    answer = paper.paragraph(" — or — ".join(answers), STRONG, INDENT)
    reasons = [question.explanation]
    if question.kind == "letters":
        reasons += [fact for a, fact in question.facts.items() if a not in question.answers[0]]
    return [
        *_numbered(STRONG.set((0, STRONG.size), f"{number}."), answer),
        *paper.paragraph(" ".join(reasons), PLAIN, INDENT),
        paper.gap(8),
    ]
