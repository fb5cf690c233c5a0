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
        "alphabet": instance.spell(instance.alphabet),
        "letters": "tokens" if instance.token_names else "chars",
        "digest": instance.digest,
        "ids": list(instance.ids),
        "first_letters": [instance.spell(string[:FIRST_LETTERS]) for string in instance.strings],
        "warnings": list(instance.warnings),
    }


def case_matters(instance: Instance) -> bool:
    """Whether case alone seems to keep the strings apart."""
    if instance.token_names:
        return len({token.upper() for token in instance.letters}) < instance.alphabet_size
    return case_keeps_apart(instance.strings, instance.alphabet)
