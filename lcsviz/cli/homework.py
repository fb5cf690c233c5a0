"""`lcsviz homework`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from tqdm import tqdm

from lcsviz.cli.output import check_out, tell
from lcsviz.inputs.decode import ENCODING_FLAG
from lcsviz.inputs.wording import counted, quote, visible
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_FILE_BYTES
from lcsviz.teaching.homework.assignment import Homework
from lcsviz.teaching.homework.class_list import COLUMN_FLAG, ClassList, read_class_list
from lcsviz.teaching.tasks.exercises import TOPICS
from lcsviz.views.homework import package, sheets


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--name", required=True, metavar="TEXT", help="its title, which also chooses the strings")
    add("--out", type=Path, required=True, metavar="FILE", help=".zip: SCORM 1.2; .pdf: sheets")
    add(
        "--topics",
        nargs="+",
        default=TOPICS,
        metavar="TOPIC",
        help=f"one for each task; a topic may come again (default: {' '.join(TOPICS)})",
    )
    add_class_flags(parser, "a class list; no two of its students get the same strings")


def add_class_flags(parser: ArgumentParser, about: str) -> None:
    add = parser.add_argument
    add("--students", type=Path, metavar="FILE", help=about)
    add(COLUMN_FLAG, metavar="HEADING", help="the list's column of ids, by heading or number")
    add(ENCODING_FLAG, metavar="NAME", help="of the list, if it is not Unicode or Windows-1252")


def class_list(arguments: Namespace) -> ClassList:
    """It is empty without --students."""
    if arguments.students is None:
        if arguments.id_column or arguments.encoding:
            raise InputError(f"{COLUMN_FLAG} and {ENCODING_FLAG} need a class list (--students).")
        return ClassList(())
    with arguments.students.open("rb") as file:
        data = file.read(MAX_FILE_BYTES + 1)
    try:
        listed = read_class_list(data, arguments.id_column, arguments.encoding)
    except InputError as error:
        raise InputError(f"The class list {arguments.students} cannot be used. {error}") from None
    first, last = listed.students[0].id, listed.students[-1].id
    column = f" from the column {quote(listed.heading)}" * bool(listed.heading)
    tell(f"Read {counted(len(listed.students), 'id')}{column}: {quote(first)} to {quote(last)}.")
    for note in listed.notes:
        tell(f"note: {note}")
    return listed


def run(arguments: Namespace) -> int:
    out, suffix = arguments.out, arguments.out.suffix.lower()
    topics = [topic for word in arguments.topics for topic in word.replace(",", " ").split()]
    homework = Homework(" ".join(arguments.name.split()), tuple(topics))
    if suffix not in (".zip", ".pdf"):
        raise InputError(f"--out must end in .zip or .pdf, and {out} does not.")
    key = out.with_stem(f"{out.stem}-key")
    paths = (out, key) if suffix == ".pdf" else (out,)
    for path in paths:
        check_out(path, [str(arguments.students)] if arguments.students else [])
    listed, tasks = class_list(arguments), counted(len(topics), "task")
    count = len(listed.students)
    total = max(count, 1) if suffix == ".pdf" else count + max(homework.pools)
    files: tuple[bytes, ...]
    with tqdm(total=total, unit="variant", leave=False, disable=None) as bar:
        if suffix == ".pdf":
            files = sheets.write(homework, listed.students, bar.update)
            wrote = f"{counted(total, 'sheet')} of {tasks} to {out}, and the key to {key}"
        else:
            files = (package.write(homework, listed, bar.update),)
            wrote = f"{tasks} to {out}. Upload it as SCORM 1.2, or unzip it and open index.html"
    for path, data in zip(paths, files, strict=True):
        path.write_bytes(data)
    tell(visible(f"Wrote {wrote}"))
    return 0
