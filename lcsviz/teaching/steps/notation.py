"""How nodes, states and letters are written for people. Positions count from 1."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from lcsviz.model.events import ROOT, TARGET
from lcsviz.model.instance import Instance
from lcsviz.model.methods import METHODS, REDUCE, SEARCHES
from lcsviz.model.settings import Settings

METHOD_NAMES = {name: method.title for name, method in METHODS.items()}
LABELING_NAMES = {"l1": "L1", "l2": "L2", "dynamic": "dynamic L2"}


def name(node: int) -> str:
    return {ROOT: "r", TARGET: "t"}.get(node, str(node))


def the(node: int) -> str:
    """The node, in the middle of a sentence."""
    return {ROOT: "the root", TARGET: "t"}.get(node, f"node {node}")


def capital(text: str) -> str:
    return text if text == "t" else text[0].upper() + text[1:]


def vector(positions: Iterable[int | str], most: int = 8) -> str:
    """A state or a label. A custom label ends in its function's value, as text.

    >>> vector((0, 2, 1))
    '(1,3,2)'
    """
    shown = [p if isinstance(p, str) else str(p + 1) for p in positions]
    return "(" + ",".join(shown if len(shown) <= most else [*shown[: most - 2], "…"]) + ")"


def glyph(letter: str, instance: Instance | None = None) -> str:
    """The letter or its token, with a visible sign for a space, a control or a lone accent."""
    if instance is not None and instance.token_names:
        token = instance.token_names[letter]
        return "".join(c if c.isprintable() and c != " " else glyph(c) for c in token) or "‹›"
    category = unicodedata.category(letter)
    if letter == " ":
        return "␣"
    if category[0] == "M":
        return "◌" + letter
    return f"‹{ord(letter):X}›" if category[0] == "Z" or category in ("Cc", "Cf") else letter


def spell(word: str, most: int = 40, instance: Instance | None = None) -> str:
    """Up to `most` letters of a word; tokens have spaces between them."""
    space = " " * bool(instance and instance.token_names)
    return space.join([*(glyph(a, instance) for a in word[:most]), *"…" * (len(word) > most)])


def mention(word: str, instance: Instance) -> str:
    """A letter or word in a sentence, where a bare token could be read as a number or as prose.

    >>> numbers = Instance([[10, 22], [22, 9]])
    >>> mention(numbers.strings[0], numbers)
    '“10 22”'
    """
    if not instance.token_names:
        return spell(word, 24)
    return f"“{spell(word, 8, instance)}”"


def listing(items: Iterable[str], most: int = 5) -> str:
    """
    >>> listing("ABC")
    'A, B and C'
    """
    *rest, last = shown = list(items)
    if len(shown) > most:
        rest, last = shown[: most - 1], f"{len(shown) - most + 1} more"
    return f"{', '.join(rest)} and {last}" if rest else last


def nodes(numbers: Iterable[int], most: int = 5) -> str:
    listed = list(numbers)
    return the(listed[0]) if len(listed) == 1 else f"nodes {listing(map(name, listed), most)}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _labeling_name(settings: Settings) -> str:
    if settings.chosen_strings:
        return "labels by " + listing(f"s{index + 1}" for index in settings.chosen_strings)
    return LABELING_NAMES.get(settings.labeling, "your labelling")


def title(settings: Settings) -> str:
    """The method and those of its settings that matter.

    >>> title(Settings(phi=2, labeling="l1"))
    'A*C, φ = 2, L1'
    """
    if settings.method in SEARCHES:
        return f"Branch-and-bound over {title(replace(settings, method=SEARCHES[settings.method]))}"
    if settings.method == REDUCE:
        return "The exact diagram, reduced" + ", no dominance" * (not settings.dominance)
    parts = [METHOD_NAMES[settings.method]]
    if settings.method != "astar":
        parts.append("no β" if settings.beta is None else f"β = {settings.beta}")
    elif settings.phi is None:
        parts = ["Exact A*"]
    else:
        parts += [f"φ = {settings.phi}", _labeling_name(settings)]
        parts += [f"k = {settings.k}"] * (settings.labeling == "dynamic")
    if settings.method == "astar":
        parts += ["complete"] * settings.complete
        parts += ["no absorption"] * (not settings.absorption and settings.phi is not None)
    return ", ".join(parts + ["no dominance"] * (not settings.dominance))
