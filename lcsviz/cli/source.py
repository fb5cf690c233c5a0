"""The flags that name an instance, and reading it."""

import os
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import fields
from pathlib import Path

from lcsviz.cli import output, values
from lcsviz.cli.output import tell
from lcsviz.inputs import examples, reader
from lcsviz.inputs.reader import FORMATS, LETTERS, Options
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_FILE_BYTES

EXAMPLE = "example:"
_DEFAULTS = {field.name: field.default for field in fields(Options)}


def add_file(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="a file of strings, example:NAME, or - for stdin; several make one instance",
    )
    parser.add_argument("--strings", nargs="+", metavar="S", help="the strings, instead of a FILE")
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    group.add_argument("--format", type=values.choice(*FORMATS), choices=FORMATS, default="auto")
    group.add_argument(
        "--letters",
        type=values.choice(*LETTERS),
        choices=LETTERS,
        default="auto",
        help="a letter is a character, or a word or number (default: numbers in lists are letters)",
    )
    group.add_argument("--ignore-case", action="store_true", help="read a and A as one letter")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1251 (default: detected)")
    group.add_argument("--skip", metavar="N,N", default=(), help="leave out these strings")
    group.add_argument("--column", metavar="NAME|N", default="", help="read only this column")
    group.add_argument("--drop", metavar="CHARS", default="", help="drop these characters")
    group.add_argument(
        "--split-at", metavar="CHARS", default="", help="a letter is what stands between these"
    )


def locate(file: str) -> str:
    """The path that a FILE stands for."""
    if file.startswith(EXAMPLE) and not os.path.exists(file):
        return str(examples.file_of(file.removeprefix(EXAMPLE)))
    return file


def read(arguments: Namespace, announce: bool = True) -> Instance:
    if out := getattr(arguments, "out", None):
        output.check_out(out, map(locate, arguments.files))
    instance = _instance(arguments)
    if announce:
        tell(output.headline(instance))
    for warning in instance.warnings:
        tell(f"note: {warning}")
    return instance


def _instance(arguments: Namespace) -> Instance:
    files: list[str] = arguments.files
    options = {name: getattr(arguments, name) for name in _DEFAULTS}
    if bool(files) == bool(arguments.strings):
        raise InputError(
            "Give either a FILE, such as example:paper, or --strings A B. "
            f'See "lcsviz {arguments.command} --help".'
        )
    if arguments.strings:
        return reader.from_strings(arguments.strings, **options)
    if len(files) == 1 and locate(files[0]) != files[0] and options == _DEFAULTS:
        return examples.load(files[0].removeprefix(EXAMPLE))
    return reader.parse_all([_named_bytes(locate(file)) for file in files], **options)


def _named_bytes(file: str) -> tuple[str, bytes]:
    if file == "-":
        return "stdin", sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
    path = Path(file)
    try:
        return path.name, reader.read_bytes(file)
    except InputError as error:
        if os.path.exists(file) or path.stem not in examples.names():
            raise
        raise InputError(f"{error} For the example, write {EXAMPLE}{path.stem}.") from None
