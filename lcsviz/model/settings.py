"""What to compile, and how."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Integral
from typing import NamedTuple

from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_SETTING
from lcsviz.model.methods import METHODS

LABELINGS = ("l1", "l2", "dynamic")
CUSTOM = "custom"
"""Labels come from a function, which travels beside the settings."""
_CHOSEN_STRINGS = re.compile(r"strings(-[1-9][0-9]{0,4})+")


class Parameter(NamedTuple):
    """A setting as people meet it, in a flag or a control. Numbers run from 1 to MAX_SETTING."""

    label: str
    help: str


PARAMETERS = {
    "method": Parameter("Method", "The algorithm to run."),
    "phi": Parameter("φ", "A*C merges open nodes while there are more than φ of them."),
    "beta": Parameter("β", "TDC and beam search keep at most β nodes in a layer."),
    "labeling": Parameter(
        "Labels", "Only nodes with the same label merge. L1 reads two strings; L2 reads two more."
    ),
    "k": Parameter("k", "Dynamic labels double Δ after k failures in a row."),
    "dominance": Parameter(
        "Drop dominated letters", "A letter is left out if another comes sooner in every string."
    ),
    "absorption": Parameter(
        "Absorb new states", "An expanded node that is no worse takes a new state's arc."
    ),
    "complete": Parameter("Complete the diagram after t", "A*C goes on until no node is open."),
}


def labeling_of(strings: Iterable[int]) -> str:
    """The labelling by the positions in these strings, which are numbered from 0.

    >>> labeling_of([2, 0])
    'strings-1-3'
    """
    return "strings" + "".join(f"-{index + 1}" for index in sorted(set(strings)))


def whole_number(name: str, value: object, low: int = 1, high: int = MAX_SETTING) -> int:
    """`value` as an int, or an InputError that names the setting and its range."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(
            f"{name} must be a whole number from {low:,} to {high:,}, not {value!r:.40}."
        )
    return int(value)


def one_of(name: str, value: object, choices: tuple[str, ...]) -> str:
    """`value`, or an InputError that lists the choices."""
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r:.40}.")
    return str(value)


@dataclass(frozen=True)
class Settings:
    """A method and its PARAMETERS. The defaults are those of the paper's Table 1."""

    method: str = "astar"
    phi: int | None = 5000
    """None gives the exact diagram."""
    beta: int | None = 5000
    """None gives the exact layered diagram."""
    labeling: str = "dynamic"
    k: int = 10_000
    complete: bool = False
    dominance: bool = True
    absorption: bool = True
    """What was asked for; compilers read `absorbs`."""

    def __post_init__(self) -> None:
        one_of("method", self.method, tuple(METHODS))
        if not self.needs_textbook:
            one_of("labeling", self.labeling, LABELINGS)
        for name in ("phi", "beta", "k"):
            value = getattr(self, name)
            if value is not None or name == "k":
                object.__setattr__(self, name, whole_number(name, value))
        for name in ("complete", "dominance", "absorption"):
            value = getattr(self, name)
            if not isinstance(value, bool):
                raise InputError(f"{name} must be true or false, not {value!r:.40}.")

    @property
    def chosen_strings(self) -> tuple[int, ...]:
        """The strings that a labelling such as "strings-1-3" names, from 0; otherwise none."""
        if not isinstance(self.labeling, str) or not _CHOSEN_STRINGS.fullmatch(self.labeling):
            return ()
        return tuple(sorted({int(number) - 1 for number in self.labeling.split("-")[1:]}))

    @property
    def needs_textbook(self) -> bool:
        """Whether the labelling is not the paper's, so that the engine has no kernel for it."""
        return self.labeling == CUSTOM or bool(self.chosen_strings)

    @property
    def absorbs(self) -> bool:
        """Whether absorption applies. It is a kind of merging, so never in the exact diagram."""
        return self.absorption and self.phi is not None

    def as_run(self) -> "Settings":
        """With `absorption` as it applied, which is what results and stored files hold."""
        return replace(self, absorption=self.absorbs)
