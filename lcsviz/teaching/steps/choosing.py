"""Be the compiler stops only where more than one pair may merge.

Links and traces list every merge as a choice, so the forced ones are filled into that list.
"""

from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.recording import MAX_EVENTS, MAX_NODES, compiler_for
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.guided import Choice, ChoiceNeeded, GuidedCompiler


class Turns(NamedTuple):
    choices: tuple[Choice, ...]
    """Those given, and then each forced merge up to the next real choice."""
    free: tuple[int, ...]
    """The indices of those for which another pair could have been taken."""

    @property
    def undone(self) -> tuple[Choice, ...]:
        """The choices before the last free one."""
        return self.choices[: self.free[-1]] if self.free else ()


class _TakingForced(GuidedCompiler):
    def __init__(self, bounds: Bounds, settings: Settings, choices: tuple[Choice, ...]) -> None:
        super().__init__(bounds, settings, choices)
        self.made: list[Choice] = []
        self.free: list[int] = []

    def choose(self) -> Choice:
        if [len(group) for group in self.groups()] == [2]:
            choice = next(self.choices, self.suggestion())
        else:
            choice = super().choose()
            self.free.append(len(self.made))
        self.made.append(choice)
        return choice


@lru_cache(maxsize=16)
def turns(instance: Instance, settings: Settings, choices: tuple[Choice, ...]) -> Turns:
    compiler = _TakingForced(compiler_for(instance, settings, choices).bounds, settings, choices)
    with suppress(ChoiceNeeded):
        for _ in islice(compiler.run(), MAX_EVENTS):
            if compiler.created > MAX_NODES:
                break
    return Turns(tuple(compiler.made), tuple(compiler.free))
