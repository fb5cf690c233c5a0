"""Keep a run's log, and make its map from it."""

import math

import numpy as np

from lcsviz.engine.budget import Budget
from lcsviz.engine.kernels.index import Index
from lcsviz.engine.kernels.log import (
    LONG,
    MERGED,
    RECENT_BITS,
    Change,
    Log,
    Moment,
    Row,
    Summary,
    sum_changes,
)
from lcsviz.engine.tables import Prepared
from lcsviz.model.run_map import CHANGE_COLUMNS, LongestPath, RunMap

FRAMES = 100
MAX_ROWS = 1_000_000
"""Of `RunMap.changes`. Rat 4/10 at φ = 50,000 has about this many with cells of one position."""
CURVE_SAMPLES = 800
DELTA_MARKS = 600
"""The curve has about a point for each pixel of a plot's width, and at most this many for Δ."""
LIVE_SIDE = 160
LIVE_SECONDS = 0.4
"""The map of a run in progress has at most this many cells a side, and is made this often."""


class Recorder:
    def __init__(self, prepared: Prepared, budget: Budget, room: int) -> None:
        """`room` is a guess at how many moments there will be."""
        self.pair, self.root_bound = prepared.label_pairs[0], prepared.tables.root_bound
        self.longest = max(prepared.instance.lengths[string] for string in self.pair)
        self.log = Log(
            first_string=self.pair[0],
            second_string=self.pair[1],
            changes=budget.empty(8 * room + 8, Change.dtype),
            moments=budget.empty(room + 8, Moment.dtype),
            recent=np.zeros(1 << RECENT_BITS, np.int32),
        )
        self.log.moments[0] = 0
        self._live = self._summary((self.longest // LIVE_SIDE).bit_length(), LIVE_SIDE**2)
        self._shown = -math.inf
        budget.run.map_so_far = self._map_so_far

    @property
    def moments(self) -> np.ndarray:
        return self.log.moments[: self.log.moment_count]

    def happenings(
        self, moments: np.ndarray, what: str | int | None, cell: tuple[int, int] | None
    ) -> np.ndarray:
        """For each of these moments but the first, whether `what` happened since the one before."""
        if cell is not None:
            ends = moments["changes"]
            changes = self.log.changes[ends[0] : ends[-1]]
            kinds = changes["kind"] == MERGED if what == "merge" else changes["kind"] != LONG
            hits = np.flatnonzero(kinds & (changes["cell"] == cell[0] << 16 | cell[1]))
            return np.diff(hits.searchsorted(ends - ends[0])) > 0
        if isinstance(what, str):
            column = {"bound": "bound", "delta": "delta_bits", "merge": "merges"}[what]
            return np.diff(moments[column]) != 0
        return moments["touched"][1:] != 0

    def _summary(self, shift: int, rows: int) -> Summary:
        bits = min(rows, ((self.longest >> shift) + 1) ** 2).bit_length() + 1
        return Summary(
            shift=shift,
            rows=np.empty(rows, Row.dtype),
            row_limit=rows,
            latest_rows=Index(
                entries=np.zeros(1 << bits, np.int64), mask=(1 << bits) - 1, shift=32 - bits
            ),
            marks=np.empty(self.root_bound + DELTA_MARKS + 1, np.int32),
            delta_marks_left=DELTA_MARKS,
        )

    def _map_so_far(self, seconds: float) -> RunMap | None:
        if seconds - self._shown < LIVE_SECONDS or not self.log.moment_count:
            return None
        self._shown = seconds
        sum_changes(self.log, self._live, 0, self.log.moment_count)
        return self._map(self._live, self.moments["expansions"][-1:].copy(), None)

    def finish(self, path: LongestPath) -> RunMap:
        """The whole map, with the smallest cells for which the rows are likely to fit."""
        times = np.ascontiguousarray(self.moments["expansions"])
        wanted = np.linspace(0, times[-1], FRAMES + 1).astype(times.dtype)
        ends = np.unique(times.searchsorted(wanted))
        ends[-1] = len(times) - 1
        shift, changes = 0, self.log.change_count
        while True:
            summary = self._summary(shift, min(MAX_ROWS, changes))
            frames = enumerate(ends.tolist())
            if all(sum_changes(self.log, summary, frame, end + 1) for frame, end in frames):
                return self._map(summary, times[ends], path)
            # Cells twice as wide give at best a quarter of the rows.
            share = self.moments["changes"][summary.moments_done] / changes
            shift += max(1, math.ceil(-math.log(share, 4)))

    def _map(self, summary: Summary, frames: np.ndarray, path: LongestPath | None) -> RunMap:
        changes = summary.rows[: summary.row_count].view(np.int32).reshape(-1, len(CHANGE_COLUMNS))
        even = np.linspace(0, self.log.moment_count - 1, CURVE_SAMPLES).astype(np.int32)
        points = self.moments[np.union1d(even, summary.marks[: summary.mark_count])]
        delta = 1 << points["delta_bits"].astype(np.int64)
        columns = [points[name] for name in ("expansions", "bound", "open")]
        curve = np.stack([*columns, delta, points["nodes"], points["merges"]], axis=1)
        changes = changes.copy() if path is None else changes  # a live summary goes on changing
        return RunMap(self.pair, 1 << summary.shift, frames, changes, curve, path)
