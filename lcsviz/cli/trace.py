"""`lcsviz trace`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lcsviz.cli import output, settings, source
from lcsviz.cli.output import tell
from lcsviz.model.settings import METHODS, Settings
from lcsviz.traces import Trace

_TRACE_DEFAULTS = Settings(phi=2, beta=2, labeling="l1", k=2)


def add_flags(parser: ArgumentParser) -> None:
    source.add_file(parser)
    settings.add_settings(parser, _TRACE_DEFAULTS, METHODS)
    parser.add_argument("--out", type=Path, required=True, help="OUT.html, .json, .gif or .pdf")


def run(arguments: Namespace) -> int:
    output.check_out(arguments.out, [arguments.file])
    trace = Trace(source.read(arguments), settings.one(arguments))
    trace.save(arguments.out)
    if trace.notice:
        tell(trace.notice)
    tell(f"Wrote {len(trace.narration)} steps to {arguments.out}")
    return 0
