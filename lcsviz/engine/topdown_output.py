"""Keep TDC's finished layers, and read a diagram, its longest path or a snapshot off them."""

from typing import NamedTuple

import numpy as np

from lcsviz.engine.budget import Budget
from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.topdown import Layer
from lcsviz.engine.run import EngineRun
from lcsviz.engine.tables import SLICE, Prepared
from lcsviz.model.diagram import NO_LETTER, Diagram, NodeTimes
from lcsviz.model.run_map import MERGE_COLUMNS, LongestPath
from lcsviz.textbook.states import append

_TARGET = -1
"""Stands for t's row, which is known only at the end."""


class Merger(NamedTuple):
    place: int
    number: int
    born: int
    state: tuple[int, ...]


class Settled(NamedTuple):
    """A layer's nodes, in order."""

    first_number: int
    """Of the nodes made for this layer, most of which may have been merged away."""
    created: int
    children: np.ndarray
    """The distinct child that each node is. The merger of several stands for the best of them."""
    bounds: np.ndarray
    origins: np.ndarray
    letters: np.ndarray
    """The place in the layer before of the parent that made that child, and its letter."""
    merger: Merger | None = None

    @property
    def numbers(self) -> np.ndarray:
        numbers = self.children + np.int64(self.first_number)
        if self.merger:
            numbers[self.merger.place] = self.merger.number
        return numbers


class Output:
    """A path needs only `layers`, at 12 bytes a node. A diagram needs states and arcs too."""

    def __init__(self, prepared: Prepared, budget: Budget, with_times: bool) -> None:
        self.with_times = with_times
        self.prepared, self.budget, self.run = prepared, budget, budget.run
        zero, bound = np.zeros(1, np.int32), np.array([prepared.tables.root_bound], np.uint16)
        self.layers = [Settled(0, 1, zero, bound, zero - 1, zero)]
        self.states = budget.zeros((1, prepared.tables.strings), np.uint16)
        self.arcs = np.empty((0, 3), np.int32)
        self.target: tuple[int, int] | None = None
        """The depth and place of a deepest node with an arc to t."""

    def add_nodes(self, layer: Layer, row: int, width: int) -> None:
        """Write the new parents' states, from that row on."""
        self.budget.grow(self, "states", row + width)

        def add(first: int, last: int) -> None:
            self.states[row + first : row + last] = layer.parents[
                first:last, : layer.tables.strings
            ]

        self.run.in_slices(add, width, 1 + SLICE // layer.tables.stride)

    def add_arcs(self, layer: Layer, width: int, child_rows: np.ndarray, count: int) -> None:
        """Append the `count` arcs that leave the `width` nodes just expanded."""
        done, first_tail = self.run.counts.arcs, self.run.counts.expansions
        self.budget.grow(self, "arcs", done + count)

        def add(first: int, last: int) -> None:
            nonlocal done
            degrees = layer.degrees[first:last]
            rows = np.maximum(degrees, 1)
            arcs = self.arcs[done : done + int(rows.sum())]
            done += len(arcs)
            arcs[:, 0] = np.repeat(np.arange(first, last) + first_tail, rows)
            arcs[:, 1:] = _TARGET, NO_LETTER
            lettered = np.repeat(degrees > 0, rows)
            shifts = np.repeat(layer.first_slots[first:last] - degrees.cumsum() + degrees, degrees)
            slots = shifts + np.arange(len(shifts))
            arcs[lettered, 1] = child_rows[layer.heads[slots]]
            arcs[lettered, 2] = self.prepared.alphabet_codes[layer.letters[slots]]

        self.run.in_slices(add, width, 1 + SLICE // (8 * layer.tables.letters + 8))

    def diagram(self, run: EngineRun) -> Diagram:
        counts, with_times = self.run.counts, self.with_times
        nodes, arcs = sum(counts.widths), self.arcs[: counts.arcs]
        self.budget.take((24 if with_times else 12) * nodes)

        def name_target(first: int, last: int) -> None:
            heads = arcs[first:last, 1]
            heads[heads == _TARGET] = nodes

        run.in_slices(name_target, len(arcs), SLICE)
        starts = np.cumsum([0, *counts.widths]).tolist()
        numbers, born = np.empty(nodes, np.int32), np.zeros(nodes * with_times, np.int32)
        merged_at = np.full(nodes, NONE, np.int32)
        for depth, layer in enumerate(self.layers):
            start, end = starts[depth : depth + 2]
            numbers[start:end] = layer.numbers
            if with_times and depth:
                born[start:end] = layer.origins + (starts[depth - 1] + 1)
            if layer.merger:
                merged_at[start + layer.merger.place] = start
                if with_times:
                    born[start + layer.merger.place] = layer.merger.born
        expanded_at = np.arange(1, nodes + 1, dtype=np.int32)
        expanded_at[counts.expansions :] = NONE
        return Diagram(
            alphabet=self.prepared.instance.alphabet,
            states=self.states[:nodes],
            depths=np.repeat(np.arange(len(counts.widths), dtype=np.int32), counts.widths),
            arcs=arcs,
            numbers=numbers,
            bounds=np.concatenate([layer.bounds for layer in self.layers]),
            expanded=expanded_at > 0,
            merged=merged_at >= 0,
            label_strings=self.prepared.label_pairs[0],
            times=NodeTimes(born, expanded_at, merged_at) if with_times else None,
        )

    def longest_path(self) -> LongestPath:
        """Follow the parents back, and then the letters forward to find the states again."""
        instance, counts = self.prepared.instance, self.run.counts
        length, place = self.target or (max(len(self.layers) - 2, 0), 0)
        places = [place]
        for layer in self.layers[length:0:-1]:
            places.append(int(layer.origins[places[-1]]))
        places.reverse()
        starts = np.cumsum([0, *counts.widths[:length]])
        states, numbers, letters, merges = [(0,) * len(instance.strings)], [0], [], []
        for step in range(1, length + 1):
            layer, place = self.layers[step], places[step]
            letters.append(self.prepared.alphabet_codes[layer.letters[place]])
            state = append(instance, states[-1], instance.alphabet[letters[-1]])
            assert state is not None
            number = layer.first_number + int(layer.children[place])
            if (merger := layer.merger) and place == merger.place and number != merger.number:
                merges.append(
                    (step, starts[step], number, merger.number, sum(state) - sum(merger.state))
                )
                state, number = merger.state, merger.number
            states.append(state)
            numbers.append(number)
        merges.sort(key=lambda merge: -merge[-1])
        return LongestPath(
            numbers=np.array(numbers),
            states=np.array(states, np.uint16),
            letters=np.array(letters, np.int32),
            expanded_at=starts + places + 1 if counts.expansions else np.array([NONE]),
            merges=np.array(merges, np.int64).reshape(-1, len(MERGE_COLUMNS)),
            reaches_target=self.target is not None,
        )

    def snapshot_fields(self) -> dict:
        """What only TDC can tell of a Snapshot."""
        diagram, created = self.diagram(self.run), [layer.created for layer in self.layers]
        self.budget.take(8 * sum(created))
        mergers = [layer.merger.number if layer.merger else NONE for layer in self.layers]
        heirs = np.repeat(np.array(mergers, np.int32), created)
        heirs[diagram.numbers] = NONE
        return {
            "diagram": diagram,
            "open": np.arange(self.run.counts.expansions, len(diagram.states), dtype=np.int32),
            "collectors": np.empty(0, np.int32),
            "absorbed": np.zeros(len(diagram.arcs), bool),
            "heirs": heirs,
            "z_target": self.target[0] if self.target else NONE,
            "target_length": None,
            "failures": 0,
        }
