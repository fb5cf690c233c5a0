"""What a name in a lesson can stand for: a value, or a subject that has facts of its own."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from lcsviz.teaching.steps.methods import AnyStory

Value = int | str
S = TypeVar("S", bound=AnyStory)


class Subject(Protocol):
    """A run, a map, a step, a node or a subproblem."""

    @property
    def value(self) -> Value:
        """What it is called in a text."""

    def get(self, name: str) -> "Value | Subject | None":
        """Its fact of that name, if it has one."""


@dataclass(frozen=True)
class AtStep(ABC, Generic[S]):
    story: S
    index: int

    @property
    def value(self) -> Value:
        return self.index

    @abstractmethod
    def get(self, name: str) -> Value | Subject | None: ...
