"""`lcsviz course`."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from lcsviz.cli.output import tell
from lcsviz.formats.links import MAX_SEED
from lcsviz.inputs.wording import counted, visible
from lcsviz.model.errors import InputError
from lcsviz.model.settings import whole_number
from lcsviz.teaching.lessons.library import FOLDER_VARIABLE, folder_fault, lesson_files
from lcsviz.views.course.site import DATA, INDEX, MARK, build_site
from lcsviz.views.workbench.files import build_workbench
from lcsviz.views.workbench.runtime import load_runtime

MAX_EXERCISES = 1000
_DATA_FILE = re.compile(r"(lesson|example|exercise|workbench|runtime|plotly)-[0-9a-f]{12}\.js")


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="FOLDER", help="where to write the pages")
    add("--lessons", type=Path, metavar="FOLDER", help=f"your own (default: ${FOLDER_VARIABLE})")
    add("--exercises", type=int, default=20, metavar="N", help="how many (default: 20)")
    add("--seed", type=int, default=1, help="of the first exercise (default: 1)")
    add("--title", default="Decision diagrams, step by step", help="of the first page")
    add("--workbench", action="store_true", help="let students run their own strings and code")
    add("--runtime", type=Path, metavar="FOLDER", help="its npm tarballs, if there is no network")


def run(arguments: Namespace) -> int:
    out, own = arguments.out, arguments.lessons
    count = whole_number("--exercises", arguments.exercises, 0, MAX_EXERCISES)
    first = whole_number("--seed", arguments.seed, 0, MAX_SEED + 1 - count)
    if own is None and folder_fault():
        raise InputError(f"{FOLDER_VARIABLE} does not name a folder.")
    if own is not None and not own.is_dir():
        raise InputError(f"--lessons: {own} is not a folder.")
    if arguments.runtime and not arguments.workbench:
        raise InputError("--runtime is for the workbench: add --workbench.")
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file, and --out takes a folder.")
    ours = _is_course(out)
    if (out / INDEX).exists() and not ours:
        raise _in_the_way(out / INDEX)
    lessons = lesson_files(own)
    workbench = None
    if arguments.workbench:
        tell("Packing the workbench.")
        workbench = build_workbench(load_runtime(arguments.runtime), tell)
    tell("Compiling the maps. On a new installation this first waits for numba.")
    former = (out / INDEX).read_text("utf-8", "replace") if ours else ""
    files = build_site(lessons, range(first, first + count), arguments.title, workbench, former)
    for name in files:
        if not ours and (out / name).exists():
            raise _in_the_way(out / name)
    _write(out, files, ours)
    held = f"{counted(len(lessons), 'lesson')} and {counted(count, 'exercise')}"
    held += ", with the workbench" * arguments.workbench
    tell(f"Wrote {held}. Open {visible(str(out / INDEX))}")
    return 0


def _is_course(folder: Path) -> bool:
    return (folder / INDEX).is_file() and MARK.encode() in (folder / INDEX).read_bytes()


def _in_the_way(path: Path) -> InputError:
    return InputError(f"{path} exists and is not of an earlier course. Choose another --out.")


def _write(out: Path, files: dict[str, str], replacing: bool) -> None:
    """A new folder gets its index first, so that a write which fails can be tried again. An old one
    gets it last, so that it never names a file that is not there yet."""
    (out / DATA).mkdir(parents=True, exist_ok=True)
    for name in sorted(files, key=lambda name: (name == INDEX) == replacing):
        (out / name).write_bytes(files[name].encode(errors="replace"))
    for path in (out / DATA).iterdir():
        if _DATA_FILE.fullmatch(path.name) and f"{DATA}/{path.name}" not in files:
            path.unlink()
