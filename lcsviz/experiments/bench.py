"""A batch: files against a grid of settings, with one row for each run."""

import glob
import hashlib
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lcsviz.inputs.reader import parse, read_bytes
from lcsviz.inputs.wording import visible
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.settings import Settings

BENCH_VERSION = 1
FAILED = "failed"

SETTING_COLUMNS = ("method", "phi", "beta", "labeling", "k", "complete", "dominance", "absorption")
OPTION_COLUMNS = ("time_limit", "memory_limit", "threads", "read_as")
RESULT_COLUMNS = (
    *("status", "upper_bound", "target_length", "longest_path", "root_bound", "nodes", "arcs"),
    *("expansions", "reexpansions", "merges", "absorptions", "seconds"),
)
INPUT_COLUMNS = ("format", "strings", "min_length", "max_length", "alphabet_size", "notes")
COLUMNS = (
    *("version", "file", *SETTING_COLUMNS, *RESULT_COLUMNS, "error"),
    *(*INPUT_COLUMNS, *OPTION_COLUMNS, "sha256"),
)

Row = dict[str, object]


class Options(NamedTuple):
    """What all the runs of a batch share."""

    format: str = "auto"
    ignore_case: bool = False
    encoding: str | None = None
    time_limit: float | None = None
    memory_limit: int | None = None
    threads: int = 1


class Task(NamedTuple):
    file: str
    sha256: str
    settings: Settings
    options: Options

    def row(self) -> Row:
        """The cells known before the run. A setting that the method does not use is left empty."""
        settings, options = self.settings.as_run(), self.options
        used = ["method", "dominance"]
        if settings.method != "astar":
            used += ["beta"]
        else:
            used += ["phi", "labeling", "complete", "absorption"]
            used += ["k"] * (settings.labeling == "dynamic")
        reading = (options.format, "ignore-case" * options.ignore_case, options.encoding)
        return {
            "version": BENCH_VERSION,
            "file": visible(self.file),
            **{name: _cell(getattr(settings, name)) for name in used},
            "time_limit": options.time_limit,
            "memory_limit": options.memory_limit,
            "threads": options.threads,
            "read_as": " ".join(filter(None, reading)),
            "sha256": self.sha256,
        }

    def failed(self, cause: str) -> Row:
        return self.row() | {"status": FAILED, "error": visible(cause[:500])}

    def load(self) -> bytes:
        """The file's bytes. They travel with the task, so that workers need no shared disk."""
        data = read_bytes(self.file)
        if hashlib.sha256(data).hexdigest() != self.sha256:
            raise InputError("The file changed while the batch ran.")
        return data


def _cell(value: object) -> object:
    return str(value).lower() if value is None or isinstance(value, bool) else value


def find_files(given: Iterable[str], skip: Path) -> list[str]:
    """The files named, and all but hidden files in the folders named, each once."""
    found: dict[str, str] = {}
    for name in given:
        if name == "-":
            raise InputError("A batch reads files and folders, not stdin.")
        # Windows shells leave patterns to the program.
        for match in [name] if os.path.lexists(name) else sorted(glob.glob(name)) or [name]:
            for file in _walk(match) if os.path.isdir(match) else [match]:
                found.setdefault(os.path.realpath(file), file)
    found.pop(os.path.realpath(skip), None)
    if not found:
        raise InputError("There are no files to run.")
    return list(found.values())


def _walk(folder: str) -> Iterator[str]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        files = (os.path.join(parent, name) for name in sorted(names) if not name.startswith("."))
        yield from filter(os.path.isfile, files)


def plan(files: Iterable[str], grid: Iterable[Settings], options: Options) -> list[Task]:
    """A task for each file and each setting, but for settings that differ in nothing used."""
    distinct = {tuple(Task("", "", settings, options).row().items()): settings for settings in grid}
    tasks = []
    for file in files:
        try:
            digest = hashlib.sha256(read_bytes(file)).hexdigest()
        except InputError:
            digest = ""  # its runs fail, with the cause, when they load it
        tasks += [Task(file, digest, settings, options) for settings in distinct.values()]
    return tasks


def perform(task: Task, data: bytes, memory_share: int) -> Row:
    """One run, in a worker. `memory_share` is its limit when the user gave none."""
    options = task.options
    try:
        instance = parse(
            data,
            name=Path(task.file).name,
            format=options.format,
            ignore_case=options.ignore_case,
            encoding=options.encoding,
        )
        from lcsviz import engine

        engine.warm()  # loading the kernels is no part of the first row's seconds
        control = Control(options.time_limit, options.memory_limit or memory_share)
        result = engine.compile_diagram(
            instance, task.settings, control, keep_diagram=False, threads=options.threads
        )
    except InputError as error:
        return task.failed(str(error))
    except Exception as error:  # whatever one file causes, the others go on
        return task.failed(f"{type(error).__name__}: {error}")
    return {
        **task.row(),
        **{name: getattr(result, name) for name in RESULT_COLUMNS},
        "seconds": round(result.seconds, 4),
        "format": instance.format,
        "strings": len(instance.strings),
        "min_length": min(instance.lengths),
        "max_length": max(instance.lengths),
        "alphabet_size": instance.alphabet_size,
        "notes": " ".join(instance.warnings),
    }
