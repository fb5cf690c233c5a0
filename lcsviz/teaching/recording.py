"""A textbook run, recorded as events. Everything a class sees is derived from one of these."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from lcsviz.model.errors import InputError
from lcsviz.model.events import Event, Finish
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.teaching import notation
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.compile import COMPILERS
from lcsviz.textbook.guided import Choice, ChoiceNeeded, GuidedCompiler

# Recording happens in the server's own process, so all of it is bounded. Saved traces and links
# rely on these figures: they may rise, never fall.
MAX_NODES = 600
MAX_EVENTS = 5_000
MAX_STRINGS = 50
MAX_LETTERS = 20_000
MAX_ALPHABET = 128
MAX_TABLE_CELLS = 8_000_000

STEP_SETTINGS = Settings(phi=2, beta=2, labeling="l1", k=2)
"""Defaults under which a small input merges."""


@dataclass(frozen=True)
class Recording:
    instance: Instance
    settings: Settings
    events: tuple[Event, ...]
    choices: tuple[Choice, ...] | None = None
    """The merges a person chose, or None if the compiler chose them."""
    waiting: GuidedCompiler | None = field(default=None, compare=False, repr=False)
    """The compiler, if it is paused for the next choice."""

    @property
    def finished(self) -> bool:
        return isinstance(self.events[-1], Finish)

    @property
    def truncated(self) -> bool:
        return not self.finished and self.waiting is None

    @property
    def bounds(self) -> Bounds:
        return _bounds(self.instance.strings)

    def glyph(self, letter: str) -> str:
        return notation.glyph(letter, self.instance)

    def spell(self, word: str, most: int = 40) -> str:
        return notation.spell(word, most, self.instance)


@lru_cache(maxsize=8)
def _bounds(strings: tuple[str, ...]) -> Bounds:
    return Bounds(Instance(strings))


def too_large(instance: Instance) -> str | None:
    """Why not even the start of a run can be recorded, or None if it can."""
    lengths = sorted(instance.lengths)
    if len(lengths) > MAX_STRINGS:
        return f"Stepping takes up to {MAX_STRINGS} strings, and this input has {len(lengths):,}."
    if instance.alphabet_size > MAX_ALPHABET:
        return (
            f"Stepping takes up to {MAX_ALPHABET} different letters, "
            f"and this input has {instance.alphabet_size:,}."
        )
    if sum(lengths) > MAX_LETTERS:
        return (
            f"Stepping takes up to {MAX_LETTERS:,} letters in all, "
            f"and this input has {sum(lengths):,}."
        )
    if (len(lengths) - 1) * lengths[-1] * lengths[-2] > MAX_TABLE_CELLS:
        return (
            f"{len(lengths)} strings of up to {lengths[-1]:,} letters are too long to step: "
            f"their tables would pass the limit of {MAX_TABLE_CELLS:,} cells."
        )
    return None


def record(
    instance: Instance, settings: Settings, choices: Iterable[Choice] | None = None
) -> Recording:
    """Run a compiler until it finishes, passes MAX_NODES, or runs out of `choices`."""
    if reason := too_large(instance):
        raise InputError(reason)
    bounds = _bounds(instance.strings)
    chosen = None if choices is None else tuple(choices)
    if chosen is not None and settings.method != "astar":
        raise InputError("Merges can be chosen in A*C only.")
    guided = None if chosen is None else GuidedCompiler(bounds, settings, chosen)
    compiler = guided or COMPILERS[settings.method](bounds, settings)
    events: list[Event] = []
    try:
        for event in compiler.run():
            events.append(event)
            if compiler.created > MAX_NODES or len(events) >= MAX_EVENTS:
                break
    except ChoiceNeeded:
        return Recording(instance, settings, tuple(events), chosen, waiting=guided)
    return Recording(instance, settings, tuple(events), chosen)


@lru_cache(maxsize=64)
def optimum(strings: tuple[str, ...]) -> int | None:
    """The LCS length, if exact A* finds it within the limits of a recording."""
    # Q never reaches this φ, so nothing merges; absorption alone cannot lengthen the best path.
    last = record(Instance(strings), Settings(phi=MAX_NODES + 1)).events[-1]
    return last.length if isinstance(last, Finish) else None
