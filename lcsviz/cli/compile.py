"""`lcsviz compile`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from lcsviz import api
from lcsviz.cli import running, settings, source
from lcsviz.cli.output import tell
from lcsviz.model.methods import ENGINE_METHODS
from lcsviz.model.paths import write_file
from lcsviz.model.settings import Settings
from lcsviz.native.cache import kernel_cache
from lcsviz.presenter import COMPILE_SUFFIXES, MAP_SUFFIXES, Presenter, check_suffix


def add_flags(parser: ArgumentParser) -> None:
    source.add_file(parser)
    settings.add_settings(parser, Settings(), ENGINE_METHODS)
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
    check_suffix(suffix, COMPILE_SUFFIXES, "--out")
    instance = source.read(arguments)
    chosen = settings.one(arguments)
    work = partial(
        api.compile_with,
        instance,
        chosen,
        keep_diagram=suffix != ".json",
        keep_map=suffix in MAP_SUFFIXES,
        **running.limits(arguments),
    )
    result, code = running.run(work, partial(running.bound_only, instance, chosen), arguments)
    try:
        running.show(result, arguments)
    finally:
        if out is not None and (suffix == ".json" or not code):
            if suffix in MAP_SUFFIXES and not kernel_cache("solver").is_warm():
                tell("Waiting for numba, once, to find a subsequence for the map.")
            write_file(out, Presenter(instance).content(result, suffix))
            tell(f"Wrote {out}.")
    return code
