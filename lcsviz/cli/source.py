"""The flags that name an instance, and reading it."""

import sys
from argparse import ArgumentParser, Namespace

from lcsviz.cli import output, values
from lcsviz.cli.output import tell
from lcsviz.inputs import reader
from lcsviz.inputs.reader import FORMATS
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_FILE_BYTES


def add_file(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a file of strings, or - for stdin")
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    group.add_argument("--format", type=values.choice(*FORMATS), choices=FORMATS, default="auto")
    group.add_argument("--ignore-case", action="store_true", help="read a and A as one letter")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1251 (default: detected)")


def read(arguments: Namespace, announce: bool = True) -> Instance:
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
