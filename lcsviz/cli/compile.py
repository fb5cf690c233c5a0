"""`lcsviz compile`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from lcsviz import api
from lcsviz.cli import output, running, settings, source
from lcsviz.cli.output import tell
from lcsviz.model.errors import InputError
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings

_DIAGRAM_SUFFIXES = (".graphml", ".dot", ".gv")


def add_flags(parser: ArgumentParser) -> None:
    source.add_file(parser)
    settings.add_settings(parser, Settings(), settings.COMPILERS)
    running.add_limits(parser, time_limit=None, threads=1)
    running.add_json(parser)
    parser.add_argument(
        "--out", type=Path, help="save the diagram (.graphml, .dot or .gv) or the result (.json)"
    )


def run(arguments: Namespace) -> int:
    out: Path | None = arguments.out
    keep_diagram = out is not None and out.suffix.lower() in _DIAGRAM_SUFFIXES
    if out is not None:
        if not keep_diagram and out.suffix.lower() != ".json":
            raise InputError(f"--out must end in .graphml, .dot, .gv or .json, not {out.name}.")
        output.check_out(out, [arguments.file])
    instance = source.read(arguments)
    chosen = settings.one(arguments)
    shared = {
        "dominance": chosen.dominance,
        "keep_diagram": keep_diagram,
        **running.limits(arguments),
    }
    if chosen.method == "tdc":
        run = partial(api.compile_topdown, instance, chosen.beta, **shared)
    else:
        shape = (chosen.phi, chosen.labeling, chosen.k, chosen.complete)
        run = partial(api.compile_astar, instance, *shape, absorption=chosen.absorption, **shared)
    result, code = running.run(run, partial(running.bound_only, instance, chosen), arguments)
    try:
        running.show(result, arguments)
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
