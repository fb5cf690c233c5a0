"""What to compile, and how."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Integral

from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_SETTING

METHODS = ("astar", "tdc", "beam")
SEARCHES = {"bnb": "astar", "bnb-tdc": "tdc"}
"""Branch-and-bound, and the compiler that bounds its subproblems."""
REDUCE = "reduce"
"""The exact diagram, and then its reduction."""
TRACE_METHODS = (*METHODS, *SEARCHES, REDUCE)
LABELINGS = ("l1", "l2", "dynamic")
CUSTOM = "custom"
"""Labels come from a function, which travels beside the settings."""
_CHOSEN_STRINGS = re.compile(r"strings(-[1-9][0-9]{0,4})+")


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
    """A compiler and its parameters. The defaults are those of the paper's Table 1."""

    method: str = "astar"
    phi: int | None = 5000
    """A*C merges while its open list is longer than this. None gives the exact diagram."""
    beta: int | None = 5000
    """The widest layer of TDC and beam search. None gives the exact layered diagram."""
    labeling: str = "dynamic"
    k: int = 10_000
    """Dynamic labels double Δ after this many failures in a row."""
    complete: bool = False
    """A*C goes on after selecting t, until its open list is empty."""
    dominance: bool = True
    absorption: bool = True
    """What was asked for; compilers read `absorbs`."""

    def __post_init__(self) -> None:
        one_of("method", self.method, TRACE_METHODS)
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
