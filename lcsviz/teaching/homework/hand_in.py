"""The hand-in file, which views/homework/web/hand_in.js writes. It holds answers, and no marks."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from lcsviz.inputs.decode import decode
from lcsviz.model.errors import InputError
from lcsviz.teaching.homework.assignment import VERSION, Homework, digest, plain_id
from lcsviz.teaching.tasks.question import Question

FORMAT = "lcsviz hand-in"
MAX_BYTES = 2**20
_CHECKED = {"homework": str, "student": str, "draw": int, "saved": str, "tasks": list}
_TASK = {"topic": str, "strings": list, "answers": dict}


@dataclass(frozen=True)
class HandIn:
    file: str
    homework: Homework
    student: str
    draw: int
    saved: str
    """When, by the student's clock: ISO 8601 in UTC, which sorts as text."""
    questions: tuple[list[Question], ...]
    answers: tuple[dict[str, Any], ...]
    """For each task, the first answers by their question's id."""


def read_hand_in(file: str, data: bytes) -> HandIn:
    content = _content(data)
    if content.get("version") != VERSION:
        raise InputError(
            f"It has version {content.get('version')!r:.20}; this lcsviz reads version {VERSION}."
        )
    if not (_has(content, _CHECKED) and all(_has(task, _TASK) for task in content["tasks"])):
        raise InputError("It is damaged: a part is missing.")
    if content.get("checksum") != checksum(content):
        raise InputError("It is damaged, or was edited: its checksum does not fit.")
    name, student, draw, saved, tasks = (content[key] for key in _CHECKED)
    homework = Homework(name, tuple(task["topic"] for task in tasks))
    given = homework.tasks(student, draw)
    strings = [list(task.recording.instance.strings) for task in given]
    if not plain_id(student) or strings != [task["strings"] for task in tasks]:
        raise InputError("Its strings are not those that its student was given.")
    questions, answers = tuple(t.questions for t in given), tuple(t["answers"] for t in tasks)
    return HandIn(file, homework, student, draw, saved, questions, answers)


def checksum(content: dict[str, Any]) -> str:
    """It shows damage. It is no signature, since a page can keep no secret."""
    checked = [content[key] for key in _CHECKED]
    return f"{digest(json.dumps(checked, ensure_ascii=False, separators=(',', ':'))):016x}"


def _content(data: bytes) -> dict[str, Any]:
    try:
        content = json.loads(decode(data, None, [])) if len(data) <= MAX_BYTES else None
    except (InputError, ValueError, RecursionError):
        if not data.strip() or FORMAT.encode() in data:
            raise InputError("It is damaged: empty, cut off or garbled.") from None
        content = None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError("It is no hand-in file.")
    return content


def _has(table: object, types: Mapping[str, type]) -> bool:
    return isinstance(table, dict) and all(type(table.get(k)) is t for k, t in types.items())
