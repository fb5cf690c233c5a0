"""The commands that work on one file, and the table of all commands."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from lcsviz import api
from lcsviz.cli import output, settings
from lcsviz.cli.output import INTERRUPTED, tell
from lcsviz.inputs import reader
from lcsviz.inputs.summary import describe
from lcsviz.model.control import Progress
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_FILE_BYTES
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings
from lcsviz.runs.foreground import Interrupted, instant_bound

_DIAGRAM_SUFFIXES = (".graphml", ".dot", ".gv")


def _read(arguments: Namespace, announce: bool = True) -> Instance:
    options = {name: getattr(arguments, name) for name in ("format", "ignore_case", "encoding")}
    if arguments.file != "-":
        instance = reader.read(arguments.file, **options)
    else:
        data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
        instance = reader.parse(data, name="stdin", **options)
    if announce:
        tell(output.headline(instance))
    for warning in instance.warnings:
        tell(f"note: {warning}")
    return instance


def _info(arguments: Namespace) -> int:
    instance = _read(arguments, announce=False)
    rows = output.instance_rows(instance)
    print(output.as_json(describe(instance)) if arguments.json else output.table(rows))
    return 0


def _compile(arguments: Namespace) -> int:
    out: Path | None = arguments.out
    keep_diagram = out is not None and out.suffix.lower() in _DIAGRAM_SUFFIXES
    if out is not None:
        if not keep_diagram and out.suffix.lower() != ".json":
            raise InputError(f"--out must end in .graphml, .dot, .gv or .json, not {out.name}.")
        output.check_out(out, [arguments.file])
    instance = _read(arguments)
    chosen = settings.one(arguments)
    shared = {"dominance": chosen.dominance, "keep_diagram": keep_diagram, **_limits(arguments)}
    if chosen.method == "tdc":
        run = partial(api.compile_topdown, instance, chosen.beta, **shared)
    else:
        shape = (chosen.phi, chosen.labeling, chosen.k, chosen.complete)
        run = partial(api.compile_astar, instance, *shape, absorption=chosen.absorption, **shared)
    result, code = _run(run, partial(_bound_only, instance, chosen), arguments)
    try:
        _print(result, arguments)
    finally:
        if out is not None and not (code and keep_diagram):
            out.write_text(_export(result, out.suffix.lower()), encoding="utf-8")
            tell(f"Wrote {out}.")
    return code


def _export(result: CompileResult | SolveResult, suffix: str) -> str:
    if suffix == ".json" or isinstance(result, SolveResult):
        return output.as_json(result.to_dict()) + "\n"
    if result.diagram is None:
        raise InputError("The run stopped before it had a diagram to save.")
    from lcsviz.views import graph_files

    return graph_files.to_graphml(result) if suffix == ".graphml" else graph_files.to_dot(result)


def _solve(arguments: Namespace) -> int:
    instance = _read(arguments)
    run = partial(api.solve, instance, **_limits(arguments))
    result, code = _run(run, partial(_bound_only, instance, None), arguments)
    _print(result, arguments)
    return code


def _limits(arguments: Namespace) -> dict[str, Any]:
    names = ("time_limit", "memory_limit", "threads")
    return {"progress": True, **{name: getattr(arguments, name) for name in names}}


def _run(
    run: Callable[[], CompileResult | SolveResult],
    from_report: Callable[[Progress], CompileResult | SolveResult],
    arguments: Namespace,
) -> tuple[CompileResult | SolveResult, int]:
    """The result and the exit code. After Ctrl-C, the best result there is."""
    try:
        return run(), 0
    except Interrupted as stop:
        if stop.result is None:
            _print_and_leave(from_report(stop.last), arguments)
        return stop.result, INTERRUPTED


def _bound_only(
    instance: Instance, chosen: Settings | None, last: Progress
) -> CompileResult | SolveResult:
    """What is known of a run that could not be stopped in time, such as one waiting for numba."""
    first = instant_bound(instance)
    bound = first if last.upper_bound is None else min(first, last.upper_bound)
    shared: dict[str, Any] = {"status": "cancelled", "upper_bound": bound, "seconds": last.seconds}
    if chosen is None:
        source = "letter counts and lengths" if bound == first else "the run's last report"
        return SolveResult(subsequence="", upper_bound_source=source, **shared)
    counts = {name: getattr(last, name) for name in ("nodes", "expansions", "merges")}
    unknown: dict[str, Any] = {"target_length": None, "longest_path": None, "widths": ()}
    unknown |= {"arcs": 0, "reexpansions": 0, "absorptions": 0}
    return CompileResult(settings=chosen, root_bound=first, **shared, **counts, **unknown)


def _print(result: CompileResult | SolveResult, arguments: Namespace) -> None:
    rows = output.result_rows(result)
    print(output.as_json(result.to_dict()) if arguments.json else output.table(rows), flush=True)


def _print_and_leave(result: CompileResult | SolveResult, arguments: Namespace) -> NoReturn:
    """An orderly exit would tear the interpreter down around a thread that is still in LLVM."""
    try:
        _print(result, arguments)
    finally:
        os._exit(INTERRUPTED)


def _trace(arguments: Namespace) -> int:
    from lcsviz.cli import trace

    output.check_out(arguments.out, [arguments.file])
    trace.run(_read(arguments), settings.one(arguments), arguments.out)
    return 0


def _app(arguments: Namespace) -> int:
    from lcsviz.cli import app

    return app.run(arguments.host, arguments.port, open_browser=not arguments.no_browser)


def _bench(arguments: Namespace) -> int:
    from lcsviz.cli import bench

    return bench.run(arguments)


BY_NAME: dict[str, Callable[[Namespace], int]] = {
    "app": _app,
    "info": _info,
    "compile": _compile,
    "solve": _solve,
    "trace": _trace,
    "bench": _bench,
}
