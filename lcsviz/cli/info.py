"""`lcsviz info`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from lcsviz.cli import output, running, source
from lcsviz.cli.output import FIRST_LETTERS
from lcsviz.formats.results import as_json
from lcsviz.model.instance import Instance

INFO_VERSION = 1


def add_flags(parser: ArgumentParser) -> None:
    source.add_file(parser)
    running.add_json(parser)


def describe(instance: Instance) -> dict[str, Any]:
    """The keys of `lcsviz info --json`. `first_letters` holds the start of each string."""
    return {
        "kind": "info",
        "version": INFO_VERSION,
        "name": instance.name,
        "format": instance.format,
        "count": len(instance.strings),
        "lengths": list(instance.lengths),
        "alphabet_size": instance.alphabet_size,
        "alphabet": instance.spell(instance.alphabet),
        "letters": "tokens" if instance.token_names else "chars",
        "digest": instance.digest,
        "ids": list(instance.ids),
        "first_letters": [instance.spell(string[:FIRST_LETTERS]) for string in instance.strings],
        "warnings": list(instance.warnings),
    }


def run(arguments: Namespace) -> int:
    instance = source.read(arguments, announce=False)
    rows = output.instance_rows(instance)
    print(as_json(describe(instance)) if arguments.json else output.table(rows))
    return 0
