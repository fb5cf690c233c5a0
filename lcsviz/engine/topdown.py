"""Drive TDC's kernels, a layer at a time."""

from collections.abc import Callable

import numpy as np

from lcsviz.engine.budget import COPY_BYTES, MAX_ITEMS, Budget
from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.topdown import (
    Cutoff,
    Layer,
    compute_bounds,
    deduplicate,
    expand_layer,
    find_child,
    log_layer,
    merge_children,
    parent_bound,
)
from lcsviz.engine.recorder import Recorder
from lcsviz.engine.tables import SLICE, Prepared, index_room, new_index
from lcsviz.engine.topdown_output import Merger, Output, Settled
from lcsviz.model.settings import Settings
from lcsviz.native.encoding import ABSENT

_SORTING_BYTES = 24
"""For each child, in the temporary arrays that order a layer."""
_SETTLED_BYTES = 12
"""For each node, in the arrays of a Settled."""
_SLICES_PER_THREAD = 2
"""More would even out the threads' work, but each slice costs a trip through Python."""
_SMALLEST_SLICE = 2**19
"""In steps. Less work than this is not worth handing to another thread."""


class TopDown:
    def __init__(
        self,
        prepared: Prepared,
        settings: Settings,
        budget: Budget,
        keep_diagram: bool,
        record: bool,
    ) -> None:
        self.prepared, self.run, self.budget = prepared, budget.run, budget
        run, stride = self.run, prepared.tables.stride
        self.layer = Layer(
            tables=prepared.tables,
            dominance=settings.dominance,
            beta=settings.beta or MAX_ITEMS,
            parents=budget.zeros((1, stride), np.uint16),
            children=budget.empty((0, stride), np.uint16),
            parent_bounds=np.array([run.counts.root_bound], np.uint16),
            by_state=new_index(1, budget),
            **{name: np.empty(0, np.uint16) for name in ("letters", "bounds")},
            **{name: np.empty(0, np.int32) for name in ("first_slots", "degrees", "order")},
            **{name: np.empty(0, np.int32) for name in ("heads", "slots", "origins")},
            tags=np.empty(0, np.uint32),
        )
        self.cutoffs = [
            Cutoff(
                histogram=np.zeros(run.counts.root_bound + 1, np.int32),
                merged=np.empty(stride + 64, np.uint16)[:stride],  # a cache line of its own
            )
            for _ in range(run.threads)
        ]
        self.widths = [1]
        self.nodes = self.created = 1
        self.keep_diagram, self.record = keep_diagram, record
        self.output = Output(prepared, budget, record)
        self.settled = self.output.layers[0]
        if record:
            self.recorder = Recorder(prepared, budget, changes=1, moments=2, merges_remove=False)
            self._logged = 0
            self._log(1, 0)
            self._note_moment(NONE, 1)

    def compile(
        self, expansions: int | None = None, enough: Callable[[], bool] = lambda: False
    ) -> None:
        """Run to the end, to that many expansions, or to a layer after which it is `enough`."""
        try:
            self._compile(expansions, enough)
        finally:
            self.run.counts.widths = tuple(self.widths)

    def _compile(self, expansions: int | None, enough: Callable[[], bool]) -> None:
        counts = self.run.counts
        while expansions is None or counts.expansions + self.widths[-1] <= expansions:
            goes_on = self._descend(self.widths[-1])
            if enough():
                return
            if not goes_on:
                counts.running_bound = counts.upper_bound
                counts.upper_bound = counts.target_length = counts.longest_path = self._target_depth
                return
        if rest := expansions - counts.expansions:
            self.layer.beta = MAX_ITEMS  # in mid-layer nothing is merged, and every UB is wanted
            self._descend(rest)

    @property
    def _target_depth(self) -> int:
        return self.output.target[0] if self.output.target else NONE

    @property
    def _shared(self) -> bool:
        """Whether the layer is large enough to pay for a second thread."""
        steps = self.widths[-1] * self.prepared.expansion_steps
        return self.run.threads > 1 and steps >= 8 * _SMALLEST_SLICE

    def _step(self, count: int, cost: int) -> int:
        """Items in a slice, when each takes `cost` steps. TDC's steps are vector operations."""
        longest = 1 + 8 * SLICE // cost
        if not self._shared:
            return longest
        even = count // (_SLICES_PER_THREAD * self.run.threads)
        return min(longest, 1 + max(even, _SMALLEST_SLICE // cost))

    def _descend(self, width: int) -> bool:
        """Expand that many of the last layer, and say whether they have children.

        Nothing is counted before the last point at which the run can stop, so a stop leaves no
        half layer.
        """
        layer, counts, depth = self.layer, self.run.counts, len(self.widths) - 1
        count = self._find_children(width)
        degrees = layer.degrees[:width]
        dead_ends = width - int(np.count_nonzero(degrees))
        arcs = int(degrees.sum()) + dead_ends
        best_f = depth + 1 + int(layer.bounds[:count].max()) if count else -1
        self.budget.take(_SORTING_BYTES * count)
        places, settled = self._narrow(count)
        next_width = len(settled.children)
        if self.keep_diagram:
            self.output.add_nodes(layer, self.nodes, next_width)
            self.output.add_arcs(layer, width, places + self.nodes, arcs)
        self.budget.left += _SORTING_BYTES * count
        if keeps := count and (self.keep_diagram or self.record):
            self.budget.take(_SETTLED_BYTES * next_width)
        if self.record:
            self._log(next_width, count)

        if keeps:
            self.output.layers.append(settled)
        if dead_ends:
            self.output.target = depth, int(degrees.argmin())
        if width == self.widths[-1]:
            # A best path has either ended, or crosses this layer as it was before any merge.
            counts.upper_bound = min(counts.upper_bound, max(self._target_depth, best_f))
        if count:
            self.widths.append(next_width)
        self.settled, self.created = settled, self.created + settled.created
        self.nodes += next_width
        counts.nodes = self.nodes + (self._target_depth >= 0)
        counts.arcs += arcs
        counts.expansions += width
        counts.merges += max(count - layer.beta, 0)
        self.run.open_nodes = next_width
        if self.record:
            self._note_moment(counts.expansions - width, next_width)
        return count > 0

    def _log(self, width: int, count: int) -> None:
        self.recorder.sum_log()
        log = self.recorder.log
        self.budget.grow(log, "changes", self._logged + max(width, count))
        log_layer(self.layer, log, self._logged, width, count)
        self._logged = log.change_count

    def _note_moment(self, start: int, width: int) -> None:
        log, counts = self.recorder.log, self.run.counts
        log.moments[log.moment_count] = 0
        moment = log.moments[log.moment_count]
        moment["changes"], moment["merges"] = log.change_count, counts.merges
        moment["expansions"], moment["bound"] = counts.expansions, counts.upper_bound
        moment["open"], moment["nodes"] = width, self.nodes
        moment["start"] = start
        log.moment_count += 1

    def _find_children(self, width: int) -> int:
        """Expand the layer, find the distinct children and their bounds, and count them."""
        layer, run, workspaces = self.layer, self.run, self.prepared.workspaces
        self.budget.grow(layer, "first_slots degrees", width, keep=False)
        by_slot = "children tags letters heads slots origins bounds order"
        self.budget.grow(layer, by_slot, width * layer.tables.letters + 1, keep=False)
        step = self._step(width, self.prepared.expansion_steps)
        run.share(lambda t, i, j: expand_layer(layer, workspaces[t], i, j), width, step)

        arcs = int(layer.degrees[:width].sum())
        if arcs > index_room(layer.by_state):
            self.budget.release(layer.by_state.entries)
            layer.by_state = new_index(arcs, self.budget)
        # A new table is cleared too, or one slice of `deduplicate` would meet every page fault.
        entries = layer.by_state.entries
        run.in_slices(lambda i, j: entries[i:j].fill(0), len(entries), SLICE)
        layer.by_state.size = 0
        run.in_slices(lambda i, j: deduplicate(layer, i, j), width, step)

        # Threads work in waves, and pool their histograms in between. Alone, each would have to
        # bound β children in full before it could cut any short.
        count, done = layer.by_state.size, 0
        while done < count:
            end = min(count, max(layer.beta, 3 * done)) if self._shared else count
            self._compute_bounds(done, end)
            done = end
        return count

    def _compute_bounds(self, first: int, last: int) -> None:
        """Bound a range of children, given the bounds of all before it: none, or at least β."""
        layer, cutoffs = self.layer, self.cutoffs
        histogram = np.bincount(layer.bounds[:first], minlength=len(cutoffs[0].histogram))
        bound = int(np.count_nonzero(histogram[::-1].cumsum() >= layer.beta)) - 1
        for cutoff in cutoffs:
            cutoff.histogram[:] = histogram
            cutoff.bound, cutoff.better = bound, int(histogram[bound + 1 :].sum())
        tiles = [workspace.tiles for workspace in self.prepared.workspaces]
        cost = 4 * layer.tables.pair_count + self.prepared.expansion_steps // 16
        self.run.share(
            lambda t, i, j: compute_bounds(layer, tiles[t], cutoffs[t], first + i, first + j),
            last - first,
            self._step(last - first, cost),
        )

    def _narrow(self, count: int) -> tuple[np.ndarray, Settled]:
        """Make the children the new parents. Returns each child's place among them, and them."""
        layer = self.layer
        overflows = count > layer.beta
        kept = layer.beta - 1 if overflows else count
        order = layer.order[:count]
        order[:] = (
            np.argsort(~layer.bounds[:count], kind="stable") if overflows else np.arange(count)
        )
        self.budget.grow(layer, "parents parent_bounds", kept + 1, keep=False)
        places = np.full(count, kept, np.int32)

        def keep(first: int, last: int) -> None:
            children = order[first:last]
            layer.children.take(layer.slots.take(children), 0, layer.parents[first:last], "clip")
            layer.parent_bounds[first:last] = layer.bounds.take(children)
            places[children] = np.arange(first, last)

        self.run.in_slices(keep, kept, 1 + COPY_BYTES // layer.parents[0].nbytes)
        width, created, merger = kept, count, None
        if overflows:
            # The merged state may be a child's already, even one that is kept.
            child, born = self._merge(kept, count), self.run.counts.expansions
            if child == NONE:
                child, created, born, place = count, count + 1, born + self.widths[-1], kept
            else:
                born, place = born + int(layer.origins[child]) + 1, int(places[child])
            if place < kept:
                places[order[kept:]] = place
            width += place == kept
            state = tuple(layer.parents[kept, : layer.tables.strings].tolist())
            merger = Merger(place, self.created + child, born, state)
        children = order[:width].copy()
        origins = layer.origins.take(children)
        letters = layer.letters.take(layer.slots.take(children))
        bounds = layer.parent_bounds[:width].copy()
        return places, Settled(self.created, created, children, bounds, origins, letters, merger)

    def _merge(self, kept: int, count: int) -> int:
        """Merge the children from rank `kept` on into that parent, and `find_child` it."""
        layer, cutoffs = self.layer, self.cutoffs
        for cutoff in cutoffs:
            cutoff.merged.fill(ABSENT)
        self.run.share(
            lambda t, i, j: merge_children(layer, cutoffs[t], kept + i, kept + j),
            count - kept,
            self._step(count - kept, layer.tables.stride // 4),
        )
        layer.parents[kept] = np.minimum.reduce([cutoff.merged for cutoff in cutoffs])
        layer.parent_bounds[kept] = parent_bound(layer, self.prepared.workspaces[0].tiles, kept)
        return find_child(layer, kept)
