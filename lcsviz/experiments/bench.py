"""A batch: files against a grid of settings, with one row for each run."""

import glob
import hashlib
import importlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import NamedTuple

from lcsviz.formats.rows import RunRow
from lcsviz.inputs.reader import parse, read_bytes
from lcsviz.inputs.wording import visible
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import CompileTask, RootBoundsTask, SolveTask

SOLVE_SECONDS = 10.0
"""As in `lcsviz solve`. Unlike a compile, the solver may never end by itself."""


class Options(NamedTuple):
    """What all the runs of a batch share."""

    format: str = "auto"
    letters: str = "auto"
    ignore_case: bool = False
    encoding: str | None = None
    skip: str | tuple[()] = ()
    column: str = ""
    drop: str = ""
    split_at: str = ""
    time_limit: float | None = None
    memory_limit: int | None = None
    threads: int = 1


class BenchRun(NamedTuple):
    file: str
    sha256: str
    settings: Settings | None
    """None for the solver."""
    options: Options
    with_root_bounds: bool = False

    def row(self) -> RunRow:
        """The cells known before the run."""
        options = self.options
        letters = options.letters * (options.letters != "auto")
        reading = (options.format, letters, "ignore-case" * options.ignore_case, options.encoding)
        asked = {name: getattr(options, name) for name in ("skip", "column", "drop", "split_at")}
        remedies = [f"{name}={value!r}" for name, value in asked.items() if value]
        return RunRow(
            file=visible(self.file),
            sha256=self.sha256,
            read_as=" ".join(filter(None, [*reading, *remedies])),
            time_limit=options.time_limit or (None if self.settings else SOLVE_SECONDS),
            memory_limit=options.memory_limit,
            threads=options.threads,
        ).with_settings(self.settings)

    def load(self) -> bytes:
        """The file's bytes. They travel with the run, so that workers need no shared disk."""
        data = read_bytes(self.file)
        if hashlib.sha256(data).hexdigest() != self.sha256:
            raise InputError("The file changed while the batch ran.")
        return data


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


def plan(files: Iterable[str], grid: Iterable[Settings | None], options: Options) -> list[BenchRun]:
    """A run for each file and each setting, but for settings that differ in nothing used."""
    distinct = {RunRow().with_settings(settings): settings for settings in grid}.values()
    first = next(filter(None, distinct), False)
    runs = []
    for file in files:
        try:
            digest = hashlib.sha256(read_bytes(file)).hexdigest()
        except InputError:
            digest = ""  # its runs fail, with the cause, when they load it
        runs += [BenchRun(file, digest, each, options, each is first) for each in distinct]
    return runs


def perform(run: BenchRun, data: bytes, memory_share: int) -> RunRow:
    """One run, in a worker. `memory_share` is its limit when the user gave none."""
    options, row = run.options, run.row()
    limits = (row.time_limit, options.memory_limit or memory_share)
    try:
        instance = parse(
            data,
            name=Path(run.file).name,
            format=options.format,
            letters=options.letters,
            ignore_case=options.ignore_case,
            encoding=options.encoding,
            skip=options.skip,
            column=options.column,
            drop=options.drop,
            split_at=options.split_at,
        )
        task: CompileTask | SolveTask = SolveTask(instance, threads=options.threads)
        if run.settings:
            task = CompileTask(instance, run.settings, threads=options.threads)
        if task.kernels:
            importlib.import_module(task.kernels).warm()  # no part of the first row's seconds
        row = row.with_instance(instance).with_result(task.perform(Control(*limits)))
        root = run.with_root_bounds and RootBoundsTask(instance).perform(Control(*limits))
        return replace(row, **asdict(root)) if root else row
    except InputError as error:
        return row.failed(str(error))
    except Exception as error:  # whatever one file causes, the others go on
        return row.failed(f"{type(error).__name__}: {error}")
