"""The table of commands. Each is a module of this package with `add_flags` and `run`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import lcsviz
from lcsviz.model.errors import InputError

COMMANDS = {
    "app": "start the app in a browser",
    "info": "show what is read from a file",
    "compile": "compile a relaxed diagram and print its upper bound",
    "solve": "find a long common subsequence and an upper bound",
    "examples": "list the examples that serve as example:NAME",
    "trace": "save a run, step by step, as a player or as JSON",
    "bench": "run many files with a grid of settings, into a CSV file",
    "course": "write the lessons, examples and exercises as static pages",
    "homework": "write a homework as a SCORM package, or as sheets with a key",
    "mark": "work out the marks of hand-in files, into a CSV file",
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f'{message.removeprefix("argument ")}. See "{self.prog} --help".')


def parse(argv: Sequence[str]) -> Namespace:
    """The arguments, with the command's function as `run`. Only that command is imported."""
    parser = _Parser(
        prog="lcsviz",
        description="Relaxed decision diagrams for the longest common subsequence problem.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lcsviz {lcsviz.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    chosen = next((word for word in argv if not word.startswith("-")), None)
    for name, summary in COMMANDS.items():
        description = summary[0].upper() + summary[1:] + "."
        flags = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        if name == chosen:
            module = import_module(f"lcsviz.cli.{name}")
            module.add_flags(flags)
            flags.set_defaults(run=module.run)
    return parser.parse_args(argv)
