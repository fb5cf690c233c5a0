"""Drive TDC's kernels, a layer at a time."""

import numpy as np

from lcsviz.engine.budget import COPY_BYTES, MAX_ITEMS, Budget
from lcsviz.engine.kernels.topdown import Layer, Rater, gather, parent_bound, rate, sift, sprout
from lcsviz.engine.run import Run
from lcsviz.engine.tables import SLICE, Prepared, index_room, new_index
from lcsviz.model.diagram import NO_LETTER, Diagram
from lcsviz.model.settings import Settings
from lcsviz.native.encoding import ABSENT

_TARGET = _MERGED = -1
"""Stand-ins for numbers that are known only later."""
_SORTING_BYTES = 24
"""For each child, in the temporary arrays that order a layer."""
_SLICES_PER_THREAD = 2
_SMALLEST_SLICE = 2**19
"""In steps. Less work than this is not worth handing to another thread."""


class TopDown:
    def __init__(
        self, prepared: Prepared, settings: Settings, run: Run, budget: Budget, keep_diagram: bool
    ) -> None:
        self.prepared, self.run, self.budget = prepared, run, budget
        stride = prepared.tables.stride
        self.layer = Layer(
            tables=prepared.tables,
            dominance=settings.dominance,
            beta=settings.beta or MAX_ITEMS,
            parents=budget.zeros((1, stride), np.uint16),
            children=budget.empty((0, stride), np.uint16),
            parent_bounds=np.array([run.tally.root_bound], np.uint16),
            by_state=new_index(1, budget),
            **{name: np.empty(0, np.uint16) for name in ("letters", "bounds")},
            **{name: np.empty(0, np.int32) for name in ("first_spots", "degrees", "order")},
            **{name: np.empty(0, np.int32) for name in ("heads", "spots")},
            tags=np.empty(0, np.uint32),
        )
        self.raters = [
            Rater(
                tally=np.zeros(run.tally.root_bound + 1, np.int32),
                merged=np.empty(stride + 64, np.uint16)[:stride],  # a cache line of its own
            )
            for _ in range(run.threads)
        ]
        self.widths = [1]
        self.target_depth = -1
        self.keep_diagram = keep_diagram
        self.states = budget.zeros((1, prepared.tables.strings), np.uint16)
        self.arcs = np.empty((0, 3), np.int32)

    def compile(self) -> None:
        tally = self.run.tally
        try:
            while self._descend():
                pass
            tally.upper_bound = tally.target_length = tally.longest_path = self.target_depth
        finally:
            tally.widths = tuple(self.widths)

    @property
    def _shared(self) -> bool:
        """Whether the layer is large enough to pay for a second thread."""
        steps = self.widths[-1] * self.prepared.expansion_steps
        return self.run.threads > 1 and steps >= 8 * _SMALLEST_SLICE

    def _step(self, count: int, cost: int) -> int:
        """Items in a slice, when each takes `cost` steps."""
        longest = 1 + 8 * SLICE // cost
        if not self._shared:
            return longest
        even = count // (_SLICES_PER_THREAD * self.run.threads)
        return min(longest, 1 + max(even, _SMALLEST_SLICE // cost))

    def _descend(self) -> bool:
        """Build the next layer, and say whether it has any node. A stop leaves no half layer."""
        layer, run, tally = self.layer, self.run, self.run.tally
        width, depth = self.widths[-1], len(self.widths) - 1
        count = self._find_children(width)
        dead_ends = width - int(np.count_nonzero(layer.degrees[:width]))
        arcs = int(layer.degrees[:width].sum()) + dead_ends
        best_f = depth + 1 + int(layer.bounds[:count].max()) if count else -1
        self.budget.take(_SORTING_BYTES * count)
        places = self._narrow(count)
        next_width = int(places.max(initial=-1)) + 1
        if self.keep_diagram:
            self._record(places, next_width, arcs)
        self.budget.left += _SORTING_BYTES * count

        if dead_ends:
            self.target_depth = depth
        if count:
            self.widths.append(next_width)
        # A best path has either ended, or crosses this layer as it was before any merge.
        tally.upper_bound = min(tally.upper_bound, max(self.target_depth, best_f))
        tally.nodes = sum(self.widths) + (self.target_depth >= 0)
        tally.arcs += arcs
        tally.expansions += width
        tally.merges += max(count - layer.beta, 0)
        run.open_nodes = next_width
        return count > 0

    def _make_room(self, width: int) -> None:
        layer = self.layer
        spots = width * layer.tables.letters + 1
        for names, rows in (
            (("first_spots", "degrees"), width),
            (("children", "tags", "letters", "heads", "spots", "bounds", "order"), spots),
        ):
            for name in names:
                setattr(layer, name, self.budget.grown(getattr(layer, name), rows, keep=False))

    def _find_children(self, width: int) -> int:
        """Expand the layer, find the distinct children and their bounds, and count them."""
        layer, run, scratches = self.layer, self.run, self.prepared.scratches
        self._make_room(width)
        step = self._step(width, self.prepared.expansion_steps)
        run.share(lambda t, i, j: sprout(layer, scratches[t], i, j), width, step)

        arcs = int(layer.degrees[:width].sum())
        if arcs > index_room(layer.by_state):
            self.budget.release(layer.by_state.entries)
            layer.by_state = new_index(arcs, self.budget)
        # A new table is cleared too, or the first slice of `sift` would fault in all its pages.
        entries = layer.by_state.entries
        run.in_slices(lambda i, j: entries[i:j].fill(0), len(entries), SLICE)
        layer.by_state.size = 0
        run.in_slices(lambda i, j: sift(layer, i, j), width, step)

        # Threads rate in waves, and pool their tallies in between. Alone, each would have to rate
        # β children in full before it could cut any short.
        count, done = layer.by_state.size, 0
        while done < count:
            end = min(count, max(layer.beta, 3 * done)) if self._shared else count
            self._rate(done, end)
            done = end
        return count

    def _rate(self, first: int, last: int) -> None:
        """Rate a range of children, given the bounds of all before it: none, or at least β."""
        layer, raters = self.layer, self.raters
        tally = np.bincount(layer.bounds[:first], minlength=len(raters[0].tally))
        cutoff = int(np.count_nonzero(tally[::-1].cumsum() >= layer.beta)) - 1
        for rater in raters:
            rater.tally[:] = tally
            rater.cutoff, rater.better = cutoff, int(tally[cutoff + 1 :].sum())
        cost = 4 * layer.tables.pair_count + self.prepared.expansion_steps // 16
        self.run.share(
            lambda t, i, j: rate(layer, raters[t], first + i, first + j),
            last - first,
            self._step(last - first, cost),
        )

    def _narrow(self, count: int) -> np.ndarray:
        """Make the children the new parents, and return each child's place among them."""
        layer = self.layer
        overflows = count > layer.beta
        kept = layer.beta - 1 if overflows else count
        if overflows:
            layer.order[:count] = np.argsort(~layer.bounds[:count], kind="stable")
        layer.parents = self.budget.grown(layer.parents, kept + 1, keep=False)
        layer.parent_bounds = self.budget.grown(layer.parent_bounds, kept + 1, keep=False)
        places = np.full(count, _MERGED, np.int32)

        def keep(first: int, last: int) -> None:
            children = layer.order[first:last] if overflows else np.arange(first, last)
            layer.children.take(layer.spots[children], 0, layer.parents[first:last], "clip")
            layer.parent_bounds[first:last] = layer.bounds[children]
            places[children] = np.arange(first, last)

        self.run.in_slices(keep, kept, 1 + COPY_BYTES // layer.parents[0].nbytes)
        if overflows:
            places[places == _MERGED] = self._merge(kept, count)
        return places

    def _merge(self, kept: int, count: int) -> int:
        """Merge the children from rank `kept` on, and return the place of the result."""
        layer, raters = self.layer, self.raters
        for rater in raters:
            rater.merged.fill(ABSENT)
        step = self._step(count - kept, layer.tables.stride // 4)
        self.run.share(
            lambda t, i, j: gather(layer, raters[t], kept + i, kept + j), count - kept, step
        )
        layer.parents[kept] = np.minimum.reduce([rater.merged for rater in raters])
        layer.parent_bounds[kept] = bound = parent_bound(layer, kept)
        peers = np.flatnonzero(layer.parent_bounds[: kept + 1] == bound)
        peers = peers[layer.parents[peers, 0] == layer.parents[kept, 0]]
        return int(peers[(layer.parents[peers] == layer.parents[kept]).all(axis=1).argmax()])

    def _record(self, places: np.ndarray, next_width: int, arc_count: int) -> None:
        """Append the new layer's nodes, and the arcs out of the layer before it."""
        layer, width, nodes = self.layer, self.widths[-1], sum(self.widths)
        done = self.run.tally.arcs
        self.states = self.budget.grown(self.states, nodes + next_width)
        self.arcs = self.budget.grown(self.arcs, done + arc_count)

        def record_nodes(first: int, last: int) -> None:
            strings = layer.tables.strings
            self.states[nodes + first : nodes + last] = layer.parents[first:last, :strings]

        def record_arcs(first: int, last: int) -> None:
            nonlocal done
            degrees = layer.degrees[first:last]
            rows = np.maximum(degrees, 1)
            arcs = self.arcs[done : done + int(rows.sum())]
            done += len(arcs)
            arcs[:, 0] = np.repeat(np.arange(first, last) + nodes - width, rows)
            arcs[:, 1:] = _TARGET, NO_LETTER
            lettered = np.repeat(degrees > 0, rows)
            shifts = np.repeat(layer.first_spots[first:last] - degrees.cumsum() + degrees, degrees)
            spots = shifts + np.arange(len(shifts))
            arcs[lettered, 1] = places[layer.heads[spots]] + nodes
            arcs[lettered, 2] = self.prepared.alphabet_codes[layer.letters[spots]]

        self.run.in_slices(record_nodes, next_width, 1 + SLICE // layer.tables.stride)
        self.run.in_slices(record_arcs, width, 1 + SLICE // (8 * layer.tables.letters + 8))

    def diagram_bytes(self) -> int:
        """What `diagram` will allocate."""
        return 4 * sum(self.widths)

    def diagram(self, run: Run) -> Diagram:
        nodes, arcs = sum(self.widths), self.arcs[: self.run.tally.arcs]

        def name_target(first: int, last: int) -> None:
            heads = arcs[first:last, 1]
            heads[heads == _TARGET] = nodes

        run.in_slices(name_target, len(arcs), SLICE)
        depths = np.repeat(np.arange(len(self.widths), dtype=np.int32), self.widths)
        return Diagram(self.prepared.instance.alphabet, self.states[:nodes], depths, arcs)
