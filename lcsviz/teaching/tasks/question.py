"""A question or task as data, and the one rule that marks its answer.

The player marks by the same rule from the same data (marking.js), with no Python at hand.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from lcsviz.model.events import State
from lcsviz.teaching.steps.notation import listing

Answer = list[str] | None
"""A value for each field, or None for a question that was given up. Stored as it is."""


@dataclass(frozen=True)
class Field:
    """One part of an answer: a whole number or, where it has options, a pick among them."""

    label: str
    accepted: tuple[str, ...]
    """Every true value, the compiler's first. For a pick, see `picked`."""
    options: tuple[str, ...] = ()
    picks: tuple[int, int] = (1, 1)
    """The fewest and the most options that make an answer."""
    limits: tuple[int, int] = (0, 0)
    """The numbers that a pointer is offered. Any other can be typed."""
    row: str = ""
    """The caption of the fields that share its line."""
    string: int | None = None
    """The string in which it is a position."""
    feedback: dict[str, str] = field(default_factory=dict)
    """What to say of a usual wrong number, or of an option that is wrongly picked or left out."""
    explanation: str = ""
    """What to say of any other wrong number."""

    @property
    def name(self) -> str:
        return f"{self.row}: {self.label}" if self.row else self.label


@dataclass(frozen=True, kw_only=True)
class Question:
    step: int
    """The step that gives the answer away. The one before is on show while it is asked."""
    prompt: str
    fields: tuple[Field, ...]
    explanation: str
    given: tuple[tuple[str, ...], ...] = ()
    """A table of the numbers that it needs. The first row and column are headings."""
    state: State | None = None
    """Set if it needs the strings, from these positions on."""
    focus: tuple[int, ...] = ()
    """The nodes it is about."""
    lit: tuple[tuple[int, int], ...] = ()
    """The arcs it is about."""
    telling: bool = True
    """Whether something happens in it, such as a dominated letter or a long arc."""
    # The rest is filled in from the table of kinds.
    kind: str = ""
    title: str = ""
    hides: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()

    @property
    def id(self) -> str:
        return f"{self.kind}-{self.step}"

    @property
    def scene(self) -> int:
        return self.step - 1

    @property
    def solution(self) -> list[str]:
        return [each.accepted[0] for each in self.fields]

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {
            "id": self.id,
            "scene": self.scene,
            "fields": [*map(vars, self.fields)],
        }


def picked(options: Sequence[str], chosen: Iterable[str]) -> str:
    """The value of a pick. No option holds a space.

    >>> picked(["r", "4", "12"], ["12", "4"])
    '4 12'
    """
    return " ".join(sorted(set(chosen), key=options.index))


def mark(question: Question, answer: object) -> tuple[bool, ...]:
    """Whether each field is right. Whatever is not an `Answer` of the right length is all wrong."""
    if not isinstance(answer, list) or len(answer) != len(question.fields):
        return (False,) * len(question.fields)
    return tuple(v in each.accepted for each, v in zip(question.fields, answer, strict=True))


def credit(question: Question, answer: object) -> float:
    """The share of the fields that are right."""
    return sum(mark(question, answer)) / len(question.fields)


def _all(options: list[str]) -> str:
    return listing(options, len(options)) if options else "none"


def key_text(question: Question) -> str:
    """The true answer, with the other true picks."""
    rows: dict[str, list[str]] = {}
    for each in question.fields:
        if each.options:
            own, *others = (value.split() for value in each.accepted)
            optional = [a for a in each.options if a not in own and any(a in o for o in others)]
            if others and all({*own} < {*other} for other in others):
                text = f"{_all(own)} ({_all(optional)} may be picked too)"
            else:
                text = " — or — ".join(map(_all, [own, *others]))
            said = f"{each.label}: {text}" if question.fields[1:] else text
        else:
            said = f"{each.label} = {each.accepted[0]}"
        rows.setdefault(each.row, []).append(said)
    return "; ".join(f"{row}: " * bool(row) + ", ".join(said) for row, said in rows.items())
