"""Run a compiler that records until something happens. `find_expansion` says what is sought."""

import numpy as np

from lcsviz.engine.astar import AStar
from lcsviz.engine.topdown import TopDown


def seek_in_astar(
    compiler: AStar, after: int, what: str | int | None, cell: tuple[int, int] | None
) -> int | None:
    if isinstance(what, int):
        compiler.search.history.watched = what
    found: list[int] = []

    def look() -> bool:
        starts = compiler.recorder.starts_of(what, cell)
        found.extend(starts[starts >= after][:1].tolist())
        return bool(found)

    compiler.compile(enough=look)
    return found[0] if found else None


def seek_in_topdown(
    compiler: TopDown, after: int, what: str | int | None, cell: tuple[int, int] | None
) -> int | None:
    """Layers are built whole, so times within one come from the order of its parents."""
    compiler.keep_diagram = False
    starts = [0] if what == 0 or (what is None and cell == (0, 0)) else []

    def look() -> bool:
        before, now = compiler.recorder.moments
        end, layer = int(now["expansions"]), compiler.settled
        if cell is not None and what is None:
            starts.extend(_starts_in(compiler, cell, int(before["expansions"]), end))
        elif not isinstance(what, int):
            starts.extend([end - 1] * len(compiler.recorder.starts_of(what, cell)))
        elif 0 <= (child := what - layer.first_number) < layer.created:
            places = np.flatnonzero(layer.numbers == what).tolist()
            if child < compiler.layer.by_state.size:
                starts.append(int(before["expansions"] + compiler.layer.origins[child]))
            if layer.merger and (not places or what == layer.merger.number):
                starts.append(end - 1)
            starts.extend(end + place for place in places)
            return True
        return any(after <= start < end for start in starts)

    compiler.compile(enough=look)
    return min((start for start in starts if start >= after), default=None)


def _starts_in(compiler: TopDown, cell: tuple[int, int], first: int, end: int) -> list[int]:
    """When the last layer's nodes in a cell were created, merged, and will be expanded."""
    layer, pair = compiler.layer, compiler.recorder.pair
    count, width = layer.by_state.size, len(compiler.settled.children)
    born = (layer.children[layer.slots[:count, None], pair] == cell).all(axis=1)
    kept = (layer.parents[:width, pair] == cell).all(axis=1)
    starts = [*first + layer.origins[:count][born], *end + np.flatnonzero(kept)]
    if merger := compiler.settled.merger:
        merged = kept[merger.place] or born[layer.order[layer.beta - 1 : count]].any()
        starts += [end - 1] * int(merged)
    return [int(start) for start in starts]
