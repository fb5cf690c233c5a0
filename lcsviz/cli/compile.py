"""`lcsviz compile`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from lcsviz import api
from lcsviz.cli import output, running, settings, source
from lcsviz.cli.output import tell
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings

_DIAGRAM_SUFFIXES = (".graphml", ".dot", ".gv")
_MAP_SUFFIXES = (".html", ".png")


def add_flags(parser: ArgumentParser) -> None:
    source.add_file(parser)
    settings.add_settings(parser, Settings(), settings.COMPILERS)
    running.add_limits(parser, time_limit=None, threads=1)
    running.add_json(parser)
    parser.add_argument(
        "--out",
        type=Path,
        help="save the map (.html, .png), the diagram (.graphml, .dot, .gv) or the result (.json)",
    )


def run(arguments: Namespace) -> int:
    out: Path | None = arguments.out
    suffix = out.suffix.lower() if out else ".json"
    if out is not None and suffix not in (*_MAP_SUFFIXES, *_DIAGRAM_SUFFIXES, ".json"):
        raise InputError(
            f"--out must end in .html, .png, .graphml, .dot, .gv or .json, not {out.name}."
        )
    instance = source.read(arguments)
    chosen = settings.one(arguments)
    work = partial(
        api.compile_with,
        instance,
        chosen,
        keep_diagram=suffix != ".json",
        record_map=suffix in _MAP_SUFFIXES,
        **running.limits(arguments),
    )
    result, code = running.run(work, partial(running.bound_only, instance, chosen), arguments)
    try:
        running.show(result, arguments)
    finally:
        if out is not None and (suffix == ".json" or not code):
            data = _export(instance, result, suffix)
            out.write_bytes(data if isinstance(data, bytes) else data.encode())
            tell(f"Wrote {out}.")
    return code


def _export(instance: Instance, result: CompileResult | SolveResult, suffix: str) -> str | bytes:
    if suffix == ".json" or isinstance(result, SolveResult):
        return output.as_json(result.to_dict()) + "\n"
    if suffix in _MAP_SUFFIXES:
        return _map(instance, result, suffix)
    if result.diagram is None:
        raise InputError("The run stopped before it had a diagram to save.")
    from lcsviz.views import graph_files

    return graph_files.to_graphml(result) if suffix == ".graphml" else graph_files.to_dot(result)


def _map(instance: Instance, result: CompileResult, suffix: str) -> str | bytes:
    from lcsviz import solver
    from lcsviz.views.map import data, page, picture

    result = replace(result, run_map=data.recorded_map(result))
    if not solver.is_warm():
        tell("Waiting for numba, once, to find a subsequence for the map.")
    word = solver.quick_subsequence(instance, Control())
    draw = page.standalone_html if suffix == ".html" else picture.png
    return draw(instance, result, word)
