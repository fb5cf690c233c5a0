"""`lcsviz examples`."""

from argparse import ArgumentParser, Namespace

from lcsviz.cli.source import EXAMPLE
from lcsviz.inputs import examples
from lcsviz.inputs.wording import visible


def add_flags(parser: ArgumentParser) -> None:
    parser.epilog = f"Any of them serves as a FILE: lcsviz solve {EXAMPLE}paper"


def run(arguments: Namespace) -> int:
    names = examples.names()
    width = max(map(len, names), default=0)
    for name in names:
        about = f"{examples.title(name)} ({examples.load(name).headline})"
        print(visible(f"{EXAMPLE}{name:<{width}}  {about}"))
    return 0
