"""One run on one instance: the unit of work that a worker is given."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from lcsviz.model.control import Progress
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import Settings

Kind = Literal["compile", "root_bounds", "subsequence", "subset", "solve", "export"]


class SubsetBound(NamedTuple):
    """The exact LCS length of a few of the strings, numbered from 0."""

    bound: int
    strings: tuple[int, ...]


@dataclass(frozen=True)
class Task:
    kind: Kind
    instance: Instance
    settings: Settings = field(default_factory=Settings)
    time_limit: float | None = None
    keep_diagram: bool = False
    textbook: bool = False
    """Use plain Python, which needs no wait for numba."""
    export: Callable[[], str] | None = None
    """What an `export` task calls. It must pickle."""

    @property
    def package(self) -> str | None:
        """The package whose kernels must be compiled first."""
        if self.textbook or self.kind == "export":
            return None
        return "lcsviz.engine" if self.kind in ("compile", "root_bounds") else "lcsviz.solver"


@dataclass(frozen=True)
class Outcome:
    """A task's value or, when it has none, the reason."""

    value: Any = None
    error: str = ""
    curve: tuple[Progress, ...] = ()
    """The reports on the way. Their bounds hold even if the worker was lost."""

    @property
    def reusable(self) -> bool:
        return self.value is not None and getattr(self.value, "status", "") != "cancelled"


def diagram_bytes(value: object) -> int:
    if not isinstance(value, CompileResult) or value.diagram is None:
        return 0
    return value.diagram.states.nbytes + value.diagram.depths.nbytes + value.diagram.arcs.nbytes
