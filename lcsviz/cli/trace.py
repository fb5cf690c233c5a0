"""`lcsviz trace`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lcsviz.cli import settings, source, values
from lcsviz.cli.output import tell
from lcsviz.formats.links import STEP_SETTINGS
from lcsviz.model.methods import METHODS
from lcsviz.traces import trace_with


def add_flags(parser: ArgumentParser) -> None:
    source.add_file(parser)
    settings.add_settings(parser, STEP_SETTINGS, tuple(METHODS))
    parser.add_argument(
        "--start",
        type=lambda text: 0 if text == "0" else values.whole(also=", or 0")(text),
        default=0,
        metavar="N",
        help="begin after N expansions, in a run of any size (default: 0)",
    )
    parser.add_argument("--out", type=Path, required=True, help="OUT.html, .json, .gif or .pdf")


def run(arguments: Namespace) -> int:
    trace = trace_with(source.read(arguments), settings.one(arguments), arguments.start)
    trace.save(arguments.out)
    if trace.notice:
        tell(trace.notice)
    tell(f"Wrote {len(trace.narration)} steps to {arguments.out}")
    return 0
