"""`lcsviz bench`: a batch with a progress bar."""

import importlib
import logging
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Generator
from contextlib import closing
from pathlib import Path

from tqdm import tqdm

from lcsviz.cli import output, running, settings, source, values
from lcsviz.cli.output import INTERRUPTED, tell
from lcsviz.experiments import bench, bench_dask, bench_local
from lcsviz.experiments.bench import BenchRun, Options
from lcsviz.experiments.bench_file import ResultsFile
from lcsviz.formats.rows import FAILED, SOLVE, RunRow
from lcsviz.inputs.wording import counted, visible
from lcsviz.model.methods import ENGINE_METHODS
from lcsviz.model.settings import Settings
from lcsviz.runs.foreground import is_watched


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILES", help="files, or folders of them")
    parser.add_argument(
        "--out", type=Path, required=True, help="the CSV file; rows already in it are not run again"
    )
    source.add_reading(parser)
    settings.add_settings(parser, Settings(), (*ENGINE_METHODS, SOLVE), grid=True)
    running.add_limits(parser, time_limit=None, threads=1)
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", type=values.whole(60), metavar="N", help="local processes (default: one per core)"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


def run(arguments: Namespace) -> int:
    output.check_out(arguments.out)
    results = ResultsFile(arguments.out)
    options = Options(**{name: getattr(arguments, name) for name in Options._fields})
    files = bench.find_files(map(str, map(source.locate, arguments.files)), skip=arguments.out)
    runs = bench.plan(files, _grid(arguments), options)
    left = results.resume(runs)
    done = len(runs) - len(left)
    if done:
        tell(f"{done:,} of {counted(len(runs), 'run')} are in {arguments.out} already.")
    if not left:
        return 0
    failed = 0
    noted = set()
    rows = _start(left, arguments)
    bar = tqdm(total=len(runs), initial=done, unit="run", mininterval=0.1 if is_watched() else 10)
    logging.disable(logging.ERROR)  # Dask logs tracebacks of faults that get a row or one line here
    try:
        with closing(rows), bar:
            for row in rows:
                results.append(row)
                done += 1
                failed += row.status == FAILED
                message = row.error or row.notes
                if message and (row.file, message) not in noted:
                    noted.add((row.file, message))
                    bar.clear()
                    kind = "failed" if row.error else "note"
                    tell(visible(f"{kind}: {row.file}: {message}"))
                bar.update()
    except KeyboardInterrupt:
        tell(f"Stopped after {done:,} of {len(runs):,} runs. The same command resumes.")
        return INTERRUPTED
    finally:
        logging.disable(logging.NOTSET)
    tell(f"{arguments.out} holds {counted(done, 'run')} of this batch; {failed:,} failed.")
    return int(failed == len(runs))


def _grid(arguments: Namespace) -> list[Settings | None]:
    """The compilers' settings, and None for the solver."""
    compilers = [method for method in arguments.method if method != SOLVE]
    if compilers or not arguments.method:
        compiles = settings.grid(Namespace(**vars(arguments) | {"method": compilers}))
        return [*compiles, *[None] * (SOLVE in arguments.method)]
    for name in ("phi", "beta", "labeling", "k", "complete", "no_dominance", "no_absorption"):
        if getattr(arguments, name):
            tell(f"note: --{name.replace('_', '-')} has no effect with --method solve.")
    return [None]


def _start(runs: list[BenchRun], arguments: Namespace) -> Generator[RunRow, None, None]:
    if arguments.scheduler is not None:
        return bench_dask.rows(bench_dask.connect(arguments.scheduler), runs, tell)
    packages = {"lcsviz.engine" if each.settings else "lcsviz.solver" for each in runs}
    if not all(importlib.import_module(name).is_warm() for name in packages):
        tell("The first runs wait for numba to compile the kernels. Later batches skip this.")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    jobs = arguments.jobs or min(60, max(1, (cores or 1) // arguments.threads))
    return bench_local.rows(runs, min(len(runs), jobs))
