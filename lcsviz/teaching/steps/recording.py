"""A textbook run, recorded as events. Everything a class sees is derived from one of these."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from lcsviz.formats.links import STEP_SETTINGS as STEP_SETTINGS
from lcsviz.model.errors import InputError
from lcsviz.model.events import Event, Expand, Finish, Select
from lcsviz.model.instance import Instance
from lcsviz.model.methods import REDUCE
from lcsviz.model.moment import Moment
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps import notation
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.builder import Builder
from lcsviz.textbook.compile import COMPILERS
from lcsviz.textbook.guided import Choice, ChoiceNeeded, GuidedCompiler
from lcsviz.textbook.labelings import LabelTable, bounds_for

# What one recording holds; a larger run is seen through windows. Saved traces and links rely on
# these figures: they may rise, never fall.
MAX_NODES = 600
MAX_EVENTS = 5_000
MAX_STRINGS = 50
MAX_LETTERS = 20_000
MAX_ALPHABET = 128
MAX_TABLE_CELLS = 8_000_000


@dataclass(frozen=True)
class Recording:
    instance: Instance
    settings: Settings
    events: tuple[Event, ...]
    choices: tuple[Choice, ...] | None = None
    """The merges a person chose, or None if the compiler chose them."""
    waiting: GuidedCompiler | None = field(default=None, compare=False, repr=False)
    """The compiler, if it is paused for the next choice."""
    start: Moment | None = None
    """Set if the events are a window on the run. They cannot then be replayed on their own."""
    own_bounds: Bounds | None = field(default=None, compare=False, repr=False)
    """The run's bounds and labels, where they are not the textbook's usual ones."""
    reduces: bool = False
    """Whether the diagram is reduced once it is complete. `settings` are then the exact ones."""

    @property
    def finished(self) -> bool:
        return isinstance(self.events[-1], Finish)

    @property
    def truncated(self) -> bool:
        return not self.finished and self.waiting is None

    @property
    def bounds(self) -> Bounds:
        return self.own_bounds or bounds_of(self.instance.strings)

    def glyph(self, letter: str) -> str:
        return notation.glyph(letter, self.instance)

    def spell(self, word: str, most: int = 40) -> str:
        return notation.spell(word, most, self.instance)


def moments(
    events: Iterable[Event], settings: Settings, expansions: int = 0
) -> Iterator[tuple[Moment, Event]]:
    """Each event with the moment before it. The first comes after so many expansions."""
    opener = Select if settings.method == "astar" else Expand
    at = Moment(expansions)
    for event in events:
        if isinstance(event, opener | Finish) and expansions > at.expansion:
            at = Moment(expansions)
        yield at, event
        expansions += isinstance(event, Expand)
        at = Moment(at.expansion, at.skip + 1)


@lru_cache(maxsize=8)
def bounds_of(strings: tuple[str, ...]) -> Bounds:
    return Bounds(Instance(strings))


def too_large(instance: Instance) -> str | None:
    """Why the textbook's own tables will not do for this input, or None if they will."""
    lengths = sorted(instance.lengths)
    for found, most, what in (
        (len(lengths), MAX_STRINGS, "strings"),
        (instance.alphabet_size, MAX_ALPHABET, "different letters"),
        (sum(lengths), MAX_LETTERS, "letters in all"),
    ):
        if found > most:
            return f"Stepping this way takes up to {most:,} {what}, and this input has {found:,}."
    if (len(lengths) - 1) * lengths[-1] * lengths[-2] > MAX_TABLE_CELLS:
        return (
            f"{len(lengths)} strings of up to {lengths[-1]:,} letters are too long to step this "
            f"way: their tables would pass the limit of {MAX_TABLE_CELLS:,} cells."
        )
    return None


def compiler_for(
    instance: Instance,
    settings: Settings,
    choices: Iterable[Choice] | None = None,
    labels: LabelTable | None = None,
) -> Builder:
    if reason := too_large(instance):
        raise InputError(reason)
    own = settings.needs_textbook
    bounds = bounds_for(instance, settings, labels) if own else bounds_of(instance.strings)
    if choices is not None:
        if settings.method != "astar":
            raise InputError("Merges can be chosen in A*C only.")
        return GuidedCompiler(bounds, settings, choices)
    if settings.method not in COMPILERS:
        raise InputError("Branch-and-bound compiles many diagrams; only the Step page shows it.")
    return COMPILERS[settings.method](bounds, settings)


def record(
    instance: Instance,
    settings: Settings,
    choices: Iterable[Choice] | None = None,
    *,
    labels: LabelTable | None = None,
) -> Recording:
    """Run a compiler until it finishes, passes MAX_NODES, or runs out of `choices`."""
    chosen = None if choices is None else tuple(choices)
    compiler = compiler_for(instance, settings, chosen, labels)
    waiting = None
    events: list[Event] = []
    try:
        for event in compiler.run():
            events.append(event)
            if compiler.created > MAX_NODES or len(events) >= MAX_EVENTS:
                break
    except ChoiceNeeded:
        waiting = compiler if isinstance(compiler, GuidedCompiler) else None
    return Recording(
        instance,
        compiler.settings,
        tuple(events),
        chosen,
        waiting,
        own_bounds=compiler.bounds if settings.needs_textbook else None,
        reduces=settings.method == REDUCE,
    )
