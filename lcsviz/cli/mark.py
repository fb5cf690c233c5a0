"""`lcsviz mark`."""

import zipfile
import zlib
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO

from lcsviz.cli.homework import add_class_flags, class_list
from lcsviz.cli.output import check_out, tell
from lcsviz.inputs.tables import to_csv
from lcsviz.inputs.wording import counted, listed, visible
from lcsviz.model.errors import InputError
from lcsviz.teaching.homework import marks
from lcsviz.teaching.homework.assignment import plain_id
from lcsviz.teaching.homework.hand_in import MAX_BYTES, HandIn, read_hand_in
from lcsviz.teaching.tasks.exercises import TITLES

_UNREADABLE = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error)


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="hand-ins, or folders or zips of them")
    add("--out", type=Path, required=True, metavar="FILE.csv", help="where to write the marks")
    add("--name", help="of the homework (default: the one that most students handed in)")
    add_class_flags(parser, "a class list, for names and for who has handed in nothing")


def run(arguments: Namespace) -> int:
    out = arguments.out
    if out.suffix.lower() != ".csv":
        raise InputError(f"--out must end in .csv, and {out} does not.")
    check_out(out, [str(arguments.students)] if arguments.students else [])
    students = class_list(arguments).students
    hand_ins: list[HandIn] = []
    for given in arguments.files:
        for name, open_file in _files(given, out):
            try:
                with open_file() as file:
                    hand_ins.append(read_hand_in(name, file.read(MAX_BYTES + 1)))
            except InputError as error:
                tell(visible(f"{name}: not marked. {error}"))
            except _UNREADABLE as error:
                cause = getattr(error, "strerror", None) or error
                tell(visible(f"{name}: not marked. It cannot be read: {cause}."))
    marking = marks.mark_class(hand_ins, arguments.name)
    for note in marking.notes:
        tell(visible(note))
    names = {plain_id(student.id): student.name for student in students}
    text = to_csv(list(marks.rows(marking, names)))
    # Excel takes a file for UTF-8 only if it has a byte-order mark.
    out.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace"))
    if students:
        marked = {plain_id(each.student): each.student for each in marking.students}
        _name("No hand-in from", [s.id for s in students if plain_id(s.id) not in marked])
        _name("Not on the class list:", [s for plain, s in marked.items() if plain not in names])
    _summary(marking, out)
    return 0


def _files(path: Path, out: Path) -> Iterator[tuple[str, Callable[[], IO[bytes]]]]:
    """Each file's name, and how to open it. Platforms pack a class's uploads as one zip."""
    if path.is_dir():
        for inner in sorted(path.rglob("[!.]*")):
            if inner.is_file() and inner.resolve() != out.resolve():
                yield from _files(inner, out)
        return
    try:
        archive = zipfile.ZipFile(path) if path.suffix.lower() == ".zip" else None
    except _UNREADABLE:
        archive = None
    if archive is None:
        yield str(path), lambda: path.open("rb")
        return
    with archive:
        for member in archive.infolist():
            if not member.is_dir() and not Path(member.filename).name.startswith("."):
                yield f"{path}/{member.filename}", partial(archive.open, member)


def _name(what: str, students: list[str]) -> None:
    if students:
        tell(visible(f"{what} {listed(students, len(students))}."))


def _summary(marking: marks.Marking, out: Path) -> None:
    count, missed = len(marking.students), marks.most_missed(marking)
    mean = marks.percent([credit for each in marking.students for credit in each.credits])
    name = marking.homework.name
    print(visible(f'Marked {counted(count, "student")} of "{name}" into {out}; mean {mean:g}%.'))
    print("Missed most:" if missed else "No task was missed.")
    for task in missed:
        title = TITLES[marking.homework.topics[task.task]]
        print(f"  Task {task.task + 1}, {title}: mean {task.mean:g}%, missed by {task.students}")
