"""What a run returns. Attributes and JSON keys have the same names."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Protocol

from lcsviz.model.control import Status
from lcsviz.model.diagram import Diagram
from lcsviz.model.display import html_table
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.paths import write_file
from lcsviz.model.reduction import reduced_graph
from lcsviz.model.settings import Settings
from lcsviz.model.words import embed

if TYPE_CHECKING:
    import networkx as nx

    from lcsviz.model.run_map import RunMap

RESULT_VERSION = 1

_INTERNAL = ("diagram", "run_map", "token_names", "presenter")
_SHOWN_CHARACTERS = 60


@dataclass(frozen=True)
class RootBounds:
    """The paper's three independent bounds at the root."""

    ub1: int
    ub2: int
    ub3: int

    @property
    def ub(self) -> int:
        return min(self.ub1, self.ub2, self.ub3)


@dataclass(frozen=True)
class InputId:
    """Which instance a result is about."""

    name: str
    digest: str


MemoryPart = Literal["tables", "nodes"]


@dataclass(frozen=True)
class MemoryShortfall:
    """Why a run stopped at its memory limit, in bytes."""

    limit: int
    """What it could take: less than was asked for, if the machine had less free."""
    needed: int
    """About the limit that it needs. For nodes it is a rough guess, from how far the run got."""
    part: MemoryPart
    """Tables shrink only with fewer or shorter strings; nodes also with a smaller φ or β."""


class Presents(Protocol):
    """What the public functions give a result, so that it can be saved and shown."""

    def content(self, result: Any, suffix: str) -> str | bytes: ...

    def html(self, result: Any) -> str: ...


@dataclass(frozen=True, kw_only=True, repr=False)
class _Result:
    """How a run ended."""

    status: Status
    seconds: float
    shortfall: MemoryShortfall | None = field(default=None, compare=False)
    """Only at the memory limit, and not in every saved result."""
    last_gain: float | None = field(default=None, compare=False)
    """The run's seconds when a bound last improved, if that is known."""
    doubts: tuple[str, ...] = field(default=(), compare=False)
    """The instance's: why its strings may not be the ones that were meant."""
    presenter: Presents | None = field(default=None, compare=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result (.json); of a compile also its map (.html, .png) or its diagram
        (.graphml, .dot, .gv); of `solve` also where its subsequence lies (.html)."""
        if self.presenter is None:
            raise InputError(
                "Only a result of compile_astar, compile_topdown or solve can be saved."
            )
        write_file(Path(path), self.presenter.content(self, Path(path).suffix.lower()))

    def _doubted(self, data: dict[str, Any]) -> dict[str, Any]:
        """JSON has the key only where there is a doubt."""
        del data["doubts"]
        return data | ({"doubts": list(self.doubts)} if self.doubts else {})

    def _table(self, title: str, rows: Mapping[str, int | str | None]) -> str:
        table = html_table(title, [*rows.items(), *(("Input", doubt) for doubt in self.doubts)])
        return table + (self.presenter.html(self) if self.presenter else "")

    @property
    def still_gaining(self) -> bool:
        """Whether the time limit ended a run whose bounds had improved in its second half."""
        return self.status == "time_limit" and 2 * (self.last_gain or 0) > self.seconds


@dataclass(frozen=True, kw_only=True, repr=False)
class CompileResult(_Result):
    settings: Settings
    upper_bound: int
    """A*C: the smallest f selected up to t. TDC: the longest path. Valid whatever the status."""
    running_bound: int = -1
    """The tightest bound seen during the run. Left out, and for A*C, it is `upper_bound`."""
    target_length: int | None
    """Z^lp(t) when t was first selected (TDC: at the end); None if the run stopped before."""
    longest_path: int | None
    """The longest path of the complete diagram; None unless the diagram was completed."""
    root_bound: int
    """UB(r). A run stopped while building tables gives the best bound it had by then."""
    nodes: int
    """Nodes left in the diagram, with t if it was reached."""
    arcs: int
    """Arcs, with the letterless ones into t."""
    expansions: int
    reexpansions: int
    merges: int
    """Pairwise merges; TDC's merger of j nodes counts j − 1."""
    absorptions: int
    widths: tuple[int, ...]
    """Nodes for each value of Z^lp, without t."""
    input: InputId | None = field(default=None, compare=False)
    diagram: Diagram | None = field(default=None, compare=False)
    run_map: RunMap | None = field(default=None, compare=False)
    token_names: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The instance's, to spell the diagram's letters."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "settings", self.settings.as_run())
        if self.running_bound < 0:
            object.__setattr__(self, "running_bound", self.upper_bound)

    def for_instance(self, instance: Instance) -> CompileResult:
        """The result as a user gets it: it names its input, and knows its tokens."""
        named = InputId(instance.name, instance.digest)
        return replace(self, input=named, token_names=instance.token_names, doubts=instance.doubts)

    def to_networkx(self, reduced: bool = False) -> nx.MultiDiGraph:
        """The diagram. With `reduced`, nodes with the same completions are one node."""
        if self.diagram is None:
            raise InputError("This result has no diagram: only its bounds and counts were kept.")
        graph = self.diagram.to_networkx()
        return self._spelled(reduced_graph(graph) if reduced else graph)

    def _spelled(self, graph: nx.MultiDiGraph) -> nx.MultiDiGraph:
        if self.token_names:
            for *_, arc in graph.edges(data=True):
                arc["letter"] = self.token_names.get(arc["letter"], arc["letter"])
        return graph

    def to_dict(self) -> dict[str, Any]:
        data = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in _INTERNAL}
        data |= {"settings": asdict(self.settings), "widths": list(self.widths)}
        data["input"] = self.input and asdict(self.input)
        data["shortfall"] = self.shortfall and asdict(self.shortfall)
        return {"kind": "compile", "version": RESULT_VERSION, **self._doubted(data)}

    def _repr_html_(self) -> str:
        astar = self.settings.method == "astar"
        name, size = ("A*C, φ", self.settings.phi) if astar else ("TDC, β", self.settings.beta)
        title = f"{name} = {'∞' if size is None else format(size, ',')}"
        rows = {
            "Upper bound": self.upper_bound,
            "Running bound": None if self.running_bound == self.upper_bound else self.running_bound,
            "UB(r)": self.root_bound,
            "Diagram": f"{self.nodes:,} nodes, {self.arcs:,} arcs",
            "Work": f"{self.expansions:,} expansions, {self.merges:,} merges",
            "Status": f"{self.status.replace('_', ' ')}, after {self.seconds:.2f} s",
        }
        return self._table(title, rows)

    def __repr__(self) -> str:
        shown = ["status", "upper_bound", "root_bound", "nodes", "merges"]
        if self.running_bound != self.upper_bound:
            shown.insert(2, "running_bound")
        values = ", ".join(f"{name}={getattr(self, name)!r}" for name in shown)
        line = f"<CompileResult of {self.settings.method}: {values}, seconds={self.seconds:.2f}>"
        return "\n".join([line, *self.doubts])


@dataclass(frozen=True, kw_only=True, repr=False)
class SolveResult(_Result):
    subsequence: str
    """The longest common subsequence found, checked against every string."""
    tokens: tuple[str, ...] = ()
    """The subsequence letter by letter. Left out, the characters of `subsequence`."""
    positions: tuple[tuple[int, ...], ...] = field(default=(), compare=False)
    """For each string, the leftmost positions of the subsequence's letters, counted from 1."""
    lower_bound_source: str = ""
    """Where the subsequence came from, in words; empty if that is not known."""
    upper_bound: int
    upper_bound_source: str
    """Where the upper bound came from, in words."""
    input: InputId | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "tokens", tuple(self.tokens or self.subsequence))

    def for_instance(self, instance: Instance) -> SolveResult:
        """The result as a user gets it: no stand-ins, with positions, and naming its input."""
        word = self.word(instance)
        numbers = list(range(1, max(instance.lengths) + 1))  # shared: there may be millions
        return replace(
            self,
            subsequence=instance.spell(word),
            tokens=instance.tokens_of(word),
            positions=tuple(
                tuple(map(numbers.__getitem__, embed(word, string))) for string in instance.strings
            ),
            input=InputId(instance.name, instance.digest),
            doubts=instance.doubts,
        )

    def word(self, instance: Instance) -> str:
        """The subsequence over `instance.alphabet`, as the algorithms take it."""
        is_spelled = instance.token_names and self.input is not None
        return instance.word_of(self.tokens) if is_spelled else self.subsequence

    @property
    def lower_bound(self) -> int:
        return len(self.tokens)

    @property
    def optimal(self) -> bool:
        return self.lower_bound == self.upper_bound

    def to_dict(self) -> dict[str, Any]:
        derived = {"lower_bound": self.lower_bound, "optimal": self.optimal}
        data = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in _INTERNAL}
        data |= {"tokens": list(self.tokens), "positions": list(map(list, self.positions))}
        data["input"] = self.input and asdict(self.input)
        data["shortfall"] = self.shortfall and asdict(self.shortfall)
        return {"kind": "solve", "version": RESULT_VERSION, **derived, **self._doubted(data)}

    def _repr_html_(self) -> str:
        start = self.subsequence[:_SHOWN_CHARACTERS]
        title = f"LCS length: {self.lower_bound:,}"
        rows = {
            "Subsequence": start + "…" * (start != self.subsequence),
            "Found by": self.lower_bound_source or None,
            "Upper bound from": self.upper_bound_source,
            "Status": f"{self.status.replace('_', ' ')}, after {self.seconds:.2f} s",
        }
        title += ", proved optimal" if self.optimal else f" to {self.upper_bound:,}"
        return self._table(title, rows)

    def __repr__(self) -> str:
        shown = ("status", "lower_bound", "upper_bound", "optimal")
        values = ", ".join(f"{name}={getattr(self, name)!r}" for name in shown)
        start = self.subsequence[:_SHOWN_CHARACTERS]
        start += "…" * (start != self.subsequence)
        line = f"<SolveResult: {values}, subsequence={start!r}, seconds={self.seconds:.2f}>"
        return "\n".join([line, *self.doubts])
