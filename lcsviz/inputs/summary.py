"""What was read, for showing to the user."""

from typing import Any

from lcsviz.inputs.letters import case_keeps_apart
from lcsviz.model.instance import Instance

INFO_VERSION = 1
FIRST_LETTERS = 40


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
        "alphabet": instance.alphabet,
        "ids": list(instance.ids),
        "first_letters": [string[:FIRST_LETTERS] for string in instance.strings],
        "warnings": list(instance.warnings),
    }


def case_matters(instance: Instance) -> bool:
    """Whether case alone seems to keep the strings apart."""
    return case_keeps_apart(instance.strings, instance.alphabet)
