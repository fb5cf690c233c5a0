"""A class's marks, worked out from the answers in its hand-in files."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from lcsviz.inputs.wording import quote
from lcsviz.model.errors import InputError
from lcsviz.teaching.homework.assignment import Homework, plain_id
from lcsviz.teaching.homework.hand_in import HandIn
from lcsviz.teaching.tasks.question import Question, credit

MARKS_VERSION = 1


class Marks(NamedTuple):
    student: str
    credits: tuple[float, ...]
    """For each task, from 0 to 1."""
    finished: int
    """How many tasks have an answer to every question."""
    files: tuple[str, ...]


class Marking(NamedTuple):
    homework: Homework
    students: list[Marks]
    notes: list[str]
    """One for each file that is of another homework, or repeats a student."""


def percent(credits: Sequence[float]) -> float:
    """The mean, to two places. Halves go up, as in the page, whatever the sum's last bit is.

    >>> percent([1, 0, 0]), percent([1 / 32])
    (33.33, 3.13)
    """
    return math.floor(10_000 * sum(credits) / len(credits) + 0.500001) / 100


def mark_class(hand_ins: Sequence[HandIn], name: str | None = None) -> Marking:
    """The homework is the one that most students handed in, among those of this `name`."""
    pairs = dict.fromkeys((each.homework, plain_id(each.student)) for each in hand_ins)
    counts = Counter(homework for homework, _ in pairs if name in (None, homework.name))
    if not counts:
        raise InputError(f"No file is a whole hand-in{f' of {quote(name)}' if name else ''}.")
    ((homework, _),) = counts.most_common(1)
    notes, by_student = [], defaultdict(list)
    for each in hand_ins:
        if each.homework == homework:
            by_student[plain_id(each.student)].append(each)
        else:
            tasks = " with other tasks" * (each.homework.name == homework.name)
            other = quote(each.homework.name)
            notes.append(f"{each.file}: not marked. It is of another homework, {other}{tasks}.")
    students = [_marks(by_student[student], notes) for student in sorted(by_student)]
    return Marking(homework, students, notes)


def _marks(hand_ins: list[HandIn], notes: list[str]) -> Marks:
    """Of one student. Where files differ, each question's first answer counts."""
    first, *later = sorted(hand_ins, key=lambda each: each.saved)
    answers, files = list(first.answers), [first.file]
    for each in later:
        joined = [new | old for old, new in zip(answers, each.answers, strict=True)]
        if each.draw != first.draw:
            outcome = "It has other strings, and is not marked"
        elif joined == answers:
            outcome = "It answers no further question, and the first answers count"
        else:
            outcome = "Its further answers count too"
            answers, files = joined, [*files, each.file]
        notes.append(f"{each.file}: repeats {quote(first.student)}, of {first.file}. {outcome}.")
    tasks = list(zip(first.questions, answers, strict=True))
    finished = sum(all(q.id in given for q in questions) for questions, given in tasks)
    return Marks(first.student, tuple(_credit(*task) for task in tasks), finished, tuple(files))


def _credit(questions: Sequence[Question], answers: dict[str, Any]) -> float:
    return sum(credit(question, answers.get(question.id)) for question in questions) / len(
        questions
    )


def task_columns(homework: Homework) -> list[str]:
    return [f"task_{number}_{topic}" for number, topic in enumerate(homework.topics, 1)]


def rows(marking: Marking, names: dict[str, str]) -> Iterable[dict[str, object]]:
    """For the CSV file. `names` are the students', by plain id."""
    for marks in marking.students:
        tasks = zip(task_columns(marking.homework), marks.credits, strict=True)
        yield {
            "student": marks.student,
            "name": names.get(plain_id(marks.student), ""),
            "score": percent(marks.credits),
            **{column: percent([value]) for column, value in tasks},
            "tasks_finished": marks.finished,
            "homework": marking.homework.name,
            "files": "; ".join(marks.files),
            "version": MARKS_VERSION,
        }


class Missed(NamedTuple):
    task: int
    students: int
    """How many did not get it wholly right."""
    mean: float


def most_missed(marking: Marking) -> list[Missed]:
    """The tasks that someone missed, the lowest mean mark first."""
    columns = zip(*(marks.credits for marks in marking.students), strict=True)
    tasks = [Missed(n, sum(c < 1 for c in each), percent(each)) for n, each in enumerate(columns)]
    return sorted((task for task in tasks if task.students), key=lambda t: (t.mean, -t.students))
