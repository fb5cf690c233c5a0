"""The commands' flags."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import lcsviz
from lcsviz.api import MAX_THREADS
from lcsviz.cli import values
from lcsviz.inputs.reader import FORMATS
from lcsviz.model.errors import InputError
from lcsviz.model.settings import LABELINGS, METHODS, Settings

_COMPILERS = ("astar", "tdc")
_TRACE_DEFAULTS = Settings(phi=2, beta=2, labeling="l1", k=2)


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f'{message.removeprefix("argument ")}. See "{self.prog} --help".')


def build_parser() -> ArgumentParser:
    parser = _Parser(
        prog="lcsviz",
        description="Relaxed decision diagrams for the longest common subsequence problem.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lcsviz {lcsviz.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary, add_flags in (
        ("app", "start the app in a browser", _app),
        ("info", "show what is read from a file", _info),
        ("compile", "compile a relaxed diagram and print its upper bound", _compile),
        ("solve", "find a long common subsequence and an upper bound", _solve),
        ("trace", "save a small run, step by step, as a player or as JSON", _trace),
        ("bench", "compile many files with a grid of settings, into a CSV file", _bench),
    ):
        description = summary[0].upper() + summary[1:] + "."
        add_flags(
            commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        )
    return parser


def _app(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="H",
        help="the address to listen on; 0.0.0.0 serves a room (default: this machine only)",
    )
    parser.add_argument("--port", type=values.whole(65_535), metavar="P", help="default: 8501")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def _info(parser: ArgumentParser) -> None:
    _file(parser)
    _json(parser)


def _compile(parser: ArgumentParser) -> None:
    _file(parser)
    _settings(parser, Settings(), _COMPILERS)
    _limits(parser, time_limit=None, threads=1)
    _json(parser)
    parser.add_argument(
        "--out", type=Path, help="save the diagram (.graphml, .dot or .gv) or the result (.json)"
    )


def _solve(parser: ArgumentParser) -> None:
    _file(parser)
    _limits(parser, time_limit=10, threads=2)
    _json(parser)


def _trace(parser: ArgumentParser) -> None:
    _file(parser)
    _settings(parser, _TRACE_DEFAULTS, METHODS)
    parser.add_argument("--out", type=Path, required=True, help="OUT.html, .json, .gif or .pdf")


def _bench(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILES", help="files, or folders of them")
    parser.add_argument(
        "--out", type=Path, required=True, help="the CSV file; rows already in it are not run again"
    )
    _reading(parser)
    _settings(parser, Settings(), _COMPILERS, grid=True)
    _limits(parser, time_limit=None, threads=1)
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", type=values.whole(60), metavar="N", help="local processes (default: one per core)"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


def _file(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a file of strings, or - for stdin")
    _reading(parser)


def _reading(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    group.add_argument("--format", type=values.choice(*FORMATS), choices=FORMATS, default="auto")
    group.add_argument("--ignore-case", action="store_true", help="read a and A as one letter")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1251 (default: detected)")


def _json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def _settings(
    parser: ArgumentParser, defaults: Settings, methods: tuple[str, ...], grid: bool = False
) -> None:
    """With `grid`, each flag takes several values. Every flag gives a list, empty if left out."""
    note = "A flag takes several values with commas between them, as in --phi 100,1000."
    group = parser.add_argument_group("settings", note if grid else None)
    flags: tuple[tuple[str, Callable[[str], Any], str, str], ...] = (
        ("method", values.choice(*methods), "|".join(methods), "the compiler"),
        ("phi", values.limit, "N", "A*C merges while more nodes are open; none is exact"),
        ("beta", values.limit, "N", "the widest layer; none is exact"),
        ("labeling", values.choice(*LABELINGS), "|".join(LABELINGS), "which nodes A*C may merge"),
        ("k", values.whole(), "N", "dynamic labels coarsen after this many failures in a row"),
    )
    for name, parse, metavar, summary in flags:
        group.add_argument(
            f"--{name}",
            type=values.several(parse) if grid else _as_list(parse),
            action="extend",
            default=[],
            metavar=metavar,
            help=f"{summary} (default: {getattr(defaults, name)})",
        )
    group.add_argument("--complete", action="store_true", help="A*C goes on after the target")
    group.add_argument("--no-dominance", action="store_true", help="keep dominated letters")
    group.add_argument("--no-absorption", action="store_true", help="A*C absorbs no new nodes")
    parser.set_defaults(defaults=defaults)


def _as_list(parse: Callable[[str], Any]) -> Callable[[str], list[Any]]:
    return lambda text: [parse(text)]


def _limits(parser: ArgumentParser, time_limit: float | None, threads: int) -> None:
    group = parser.add_argument_group("limits", "A run that reaches one keeps its best bound.")
    group.add_argument(
        "--time-limit",
        type=values.seconds,
        default=time_limit,
        metavar="S",
        help=f"seconds (default: {time_limit or 'none'})",
    )
    group.add_argument(
        "--memory-limit",
        type=values.size,
        metavar="SIZE",
        help="such as 500M or 2G (default: three quarters of the free memory)",
    )
    group.add_argument(
        "--threads",
        type=values.whole(MAX_THREADS),
        default=threads,
        metavar="N",
        help=f"default: {threads}",
    )
