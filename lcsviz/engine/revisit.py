"""Reach any moment of a run by running it again. The compilers are deterministic."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

import numpy as np

from lcsviz.engine.budget import MAX_ITEMS, Budget
from lcsviz.engine.compile import check_settings, start_compiler, wait_for_kernels
from lcsviz.engine.run import EngineRun
from lcsviz.model.control import Control
from lcsviz.model.diagram import Diagram
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_LENGTH
from lcsviz.model.settings import Settings, one_of, whole_number
from lcsviz.model.snapshot import Snapshot
from lcsviz.native.stop import Stopped

if TYPE_CHECKING:
    from lcsviz.engine.astar import AStar
    from lcsviz.engine.topdown import TopDown
    from lcsviz.textbook.builder import Builder

_ENDINGS = {
    "time_limit": "reached its time limit",
    "memory_limit": "reached its memory limit",
    "cancelled": "was cancelled",
}


def resume(
    instance: Instance, settings: Settings, start: int, control: Control | None = None
) -> "Builder":
    """A textbook compiler that goes on after `start` expansions, or before its end if fewer.

    It has the `snapshot` of that moment, and `bounds` that read the engine's tables.

    >>> next(resume(Instance(["ABCDBA", "ACBDBA"]), Settings(), 1).run())
    Select(node=1, f=5, bound=5)
    """
    from lcsviz.textbook.bounds import Bounds
    from lcsviz.textbook.resume import resume as resume_textbook

    start = whole_number("start", start, 0, MAX_ITEMS)
    with _rerun(instance, settings, control) as compiler:
        compiler.compile(start)
        counts, prepared = compiler.run.counts, compiler.prepared
        fields = compiler.output.snapshot_fields()
        snapshot = Snapshot(
            relaxed=_relaxed(fields["diagram"], fields["absorbed"]),
            bound=counts.upper_bound if counts.running_bound < 0 else counts.running_bound,
            expansions=counts.expansions,
            reexpansions=counts.reexpansions,
            merges=counts.merges,
            absorptions=counts.absorptions,
            **fields,
        )
    return resume_textbook(
        Bounds(instance, prepared.chosen_pairs, prepared.matrices()), settings, snapshot
    )


def find_expansion(
    instance: Instance,
    settings: Settings,
    after: int,
    what: str | int | None,
    control: Control | None = None,
    cell: tuple[int, int] | None = None,
) -> int | None:
    """The first start from `after` on at which, before the next, `what` happens; or None.

    That is a fall of the running "bound", a change of "delta", a "merge", or, given a node's
    number, its creation, selection or merge; in A*C also a new arc, Z^lp or role as collector.
    With a `cell` of 0-based L1 positions, it is a "merge" that the map counts there or, for None,
    any node's creation, merge, opening or selection there.
    """
    after = whole_number("start", after, 0, MAX_ITEMS)
    if cell is not None:
        if what is not None:
            one_of("what", what, ("merge",))
        p, q = (whole_number("position", position, 0, MAX_LENGTH) for position in cell)
        cell = p, q
    elif isinstance(what, str):
        one_of("what", what, ("bound", "delta", "merge"))
    else:
        what = whole_number("node", what, 0, MAX_ITEMS)
    with _rerun(instance, settings, control) as compiler:
        from lcsviz.engine import seeking

        if isinstance(compiler, seeking.AStar):
            return seeking.seek_in_astar(compiler, after, what, cell)
        return seeking.seek_in_topdown(compiler, after, what, cell)


@contextmanager
def _rerun(
    instance: Instance, settings: Settings, control: Control | None
) -> Iterator["AStar | TopDown"]:
    check_settings(settings)
    control = control or Control()
    with closing(EngineRun(control, min(instance.lengths))) as run:
        try:
            if not wait_for_kernels(control):
                raise Stopped("cancelled")
            compiler = start_compiler(instance, settings, Budget(run), True, True)
            compiler.recorder.makes_map = False
            yield compiler
        except (Stopped, MemoryError) as stop:
            ending = _ENDINGS[getattr(stop, "status", "memory_limit")]
            raise InputError(
                f"To get to that moment the run is repeated, and it {ending} "
                f"after {run.counts.expansions:,} expansions."
            ) from None


def _relaxed(diagram: Diagram, absorbed: np.ndarray) -> np.ndarray:
    """Which nodes are, or lie below, the result of a merge or an absorber."""
    from lcsviz.engine.kernels.listing import Marking, mark_descendants

    marked = np.append(diagram.merged, True)  # t has no arcs to follow
    marked[diagram.arcs[absorbed, 1]] = True
    seeds, stack = np.flatnonzero(marked[:-1]), np.empty(len(marked), np.int32)
    stack[: len(seeds)] = seeds
    marking = Marking(arcs=diagram.arcs, arc_count=len(diagram.arcs), marked=marked, stack=stack)
    marking.first_arcs, marking.size = np.zeros(len(marked), np.int32), len(seeds)
    mark_descendants(marking)
    return marked[:-1]
