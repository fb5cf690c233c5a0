"""A homework on paper: a sheet for each student, and the key apart."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from lcsviz.teaching.homework.assignment import Homework
from lcsviz.teaching.homework.class_list import Student
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.steps.story import tell
from lcsviz.teaching.tasks.exercises import BY_HAND, Practice
from lcsviz.textbook.states import root_state
from lcsviz.views.export import drawing as d
from lcsviz.views.export import paper, pdf, worksheet
from lcsviz.views.export.drawing import Drawing
from lcsviz.views.export.paper import BODY, PLAIN, QUIET, Block, Strip
from lcsviz.views.export.typeset import Type
from lcsviz.views.export.worksheet import INDENT, PENCIL, STRONG, TITLE

DRAWING_ROOM = 170  # the default topics then take both sides of one leaf
TERMS = (
    "A state holds the position of the next unread letter in each string, counted from 1. Z^lp is "
    "the length of the longest path found to a node, and UB bounds the number of letters that can "
    "still follow it. Each task has its own strings."
)


def write(
    homework: Homework, students: Sequence[Student], made: Callable[[], object]
) -> tuple[bytes, bytes]:
    """The sheets and the key. With no students there is one sheet, for whoever signs it."""
    students = students or [Student("")]
    sheets: list[Drawing] = []
    key: list[Block] = [[*_verbatim(f"Key: {homework.name}", TITLE), paper.gap(4)]]
    for student, (_, tasks) in zip(students, homework.deal(s.id for s in students), strict=True):
        who = " · ".join(filter(None, student))
        asked, solved = [_heading(homework.name, who)], [*_verbatim(who, STRONG), paper.gap(4)]
        for number, (topic, task) in enumerate(zip(homework.topics, tasks, strict=True), 1):
            asked.append(_task(number, topic, task))
            solved += _solution(number, topic, task)
        sheets += paper.pages(asked, f"Student {student.id}" * bool(who))
        key.append([Strip(9, [d.line((0, 0), (BODY.width, 0), paper.RULE)]), *solved])
        made()
    keyed = paper.pages(key, "Key")
    return pdf.write(sheets, homework.name), pdf.write(keyed, f"Key: {homework.name}")


def _verbatim(text: str, style: Type) -> Block:
    return paper.paragraph(text, style._replace(verbatim=True))


def _heading(name: str, who: str) -> Block:
    to_sign = Strip(26, [*PLAIN.set((0, 18), "Name and id"), d.line((64, 20), (330, 20), PENCIL)])
    return [
        *_verbatim(name, TITLE),
        *(_verbatim(who, STRONG) if who else [to_sign]),
        paper.gap(4),
        *paper.paragraph(TERMS, QUIET),
        paper.gap(8),
    ]


def _task(number: int, topic: str, task: Practice) -> Block:
    """In a compile by hand, later questions give away earlier ones, so paper asks the last."""
    recording, (*_, last) = task
    if topic not in BY_HAND:
        return worksheet.question_block(recording.instance, number, last)
    prompt = f"{BY_HAND[topic]}. Draw the diagram, with each node's state, Z^lp and f."
    root, asked = root_state(recording.instance), last.prompt.rpartition(". ")[2]
    whole = replace(last, prompt=f"{prompt} {asked}", state=root, given=())
    return [
        *worksheet.question_block(recording.instance, number, whole),
        *paper.paragraph(_rules(recording), QUIET, INDENT),
        paper.gap(DRAWING_ROOM),
    ]


def _rules(recording: Recording) -> str:
    settings, bounds = recording.settings, recording.bounds
    pairs = (f"s{i + 1}–s{j + 1}" for i, j in sorted({*bounds.neighbours, *bounds.pairs}))
    both = (
        "Dominated letters get no arc. UB is the smallest of UB1 and the LCS lengths of the "
        f"remainders of {notation.listing(pairs)}. Letters are tried in alphabetical order."
    )
    if settings.method == "tdc":
        return (
            f"β = {settings.beta}: in a wider layer, the nodes with the smallest f merge into one. "
            f"Among equal f, the older node stays. {both}"
        )
    first, second = bounds.label_pairs[0]
    return (
        f"φ = {settings.phi}, with absorption. A label is the positions in s{first + 1} and "
        f"s{second + 1}. Ties in f go to t, then to the larger Z^lp, then to the older node. {both}"
    )


def _solution(number: int, topic: str, task: Practice) -> Block:
    recording, (*_, last) = task
    lines = [" ".join(recording.instance.strings)]
    if topic in BY_HAND:
        lines += (step.summary for step in tell(recording).steps if step.summary)
    *answer, gap = worksheet.key_block(number, last)
    return [*answer, *(s for line in lines for s in paper.paragraph(line, QUIET, INDENT)), gap]
