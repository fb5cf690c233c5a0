"""`lcsviz info`."""

from argparse import ArgumentParser, Namespace

from lcsviz.cli import output, running, source
from lcsviz.inputs.summary import describe


def add_flags(parser: ArgumentParser) -> None:
    source.add_file(parser)
    running.add_json(parser)


def run(arguments: Namespace) -> int:
    instance = source.read(arguments, announce=False)
    rows = output.instance_rows(instance)
    print(output.as_json(describe(instance)) if arguments.json else output.table(rows))
    return 0
