"""Keep the summary of a run's log, and make its map from that.

Nobody knows how long a run will be. So frames start one expansion long, and are joined in pairs
whenever they run out; cells start one position wide, and are joined when the rows run out.
"""

import math

import numpy as np

from lcsviz.engine.budget import Budget
from lcsviz.engine.kernels import log as kernels
from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.log import COLUMNS, CREATED, LONG, MERGED, OPENED, Log, Moment, Summary
from lcsviz.engine.tables import Prepared
from lcsviz.model.run_map import LongestPath, RunMap

FRAMES = 100
"""A map has between half this many and this many, and one for the root."""
MAX_ROWS = 640_000
"""Of `RunMap.changes`: 20 MB, which holds Rat 4/10 at φ = 50,000 in cells of one position."""
MAX_SIDE = 2_048
CURVE_SAMPLES = 800
DELTA_POINTS = 600
"""The curve has about a point for each pixel of a plot's width, and at most this many for Δ."""
LIVE_SIDE = 160
LIVE_SECONDS = 0.4
"""The map of a run in progress has at most this many cells a side, and is made this often."""
_DOUBLINGS = 32


class Recorder:
    def __init__(
        self, prepared: Prepared, budget: Budget, changes: int, moments: int, merges_remove: bool
    ) -> None:
        """The log starts with that much room. If `merges_remove`, it has each node merged away."""
        self.pair, self.merges_remove = prepared.label_pairs[0], merges_remove
        self.longest = max(prepared.instance.lengths[string] for string in self.pair)
        self.log = Log(
            first_string=self.pair[0],
            second_string=self.pair[1],
            changes=budget.empty(changes, kernels.Change.dtype),
            moments=budget.empty(moments, Moment.dtype),
            moment_count=1,
            recent=np.zeros(1 << kernels.RECENT_BITS, np.int32),
        )
        self.summary = summary = self._summary((self.longest // MAX_SIDE).bit_length(), MAX_ROWS)
        summary.frame_ends, summary.last_frame = np.zeros(FRAMES + 1, np.int32), FRAMES
        samples = _DOUBLINGS * FRAMES << kernels.SAMPLE_BITS
        root_bound = prepared.tables.root_bound
        summary.curve = np.empty(samples + root_bound + DELTA_POINTS, Moment.dtype)
        summary.delta_points_left, summary.curve_count, summary.moments_done = DELTA_POINTS, 1, 1
        for before_the_root in (self.log.moments, summary.curve):
            before_the_root[0] = 0
            before_the_root[0]["expansions"], before_the_root[0]["bound"] = NONE, root_bound
        self._shown = -math.inf
        self.makes_map = True
        """If not, the log is emptied unsummed: a run that is only repeated needs no map."""
        budget.run.map_so_far = self._map_so_far

    def _summary(self, cell_bits: int, rows: int) -> Summary:
        side = (self.longest >> cell_bits) + 1
        return Summary(
            cell_bits=cell_bits,
            rows=np.empty((rows, COLUMNS), np.int32),
            row_limit=rows,
            grid=np.zeros(side * side, np.int32),
            side=side,
            dropped=1,
            frame=NONE,
        )

    @property
    def moments(self) -> np.ndarray:
        return self.log.moments[: self.log.moment_count]

    def starts_of(self, what: str | int | None, cell: tuple[int, int] | None) -> np.ndarray:
        """The `start` of each moment in the log at which that happened; see `find_expansion`."""
        moments = self.moments
        if cell is not None:
            changes = self.log.changes[: self.log.change_count]
            kinds = changes["kind"] == MERGED if what == "merge" else changes["kind"] != LONG
            hits = np.flatnonzero(kinds & (changes["cell"] == cell[0] << 16 | cell[1]))
            happens = np.diff(hits.searchsorted(moments["changes"])) > 0
        elif isinstance(what, str):
            column = {"bound": "bound", "delta": "delta_bits", "merge": "merges"}[what]
            happens = np.diff(moments[column]) != 0
        else:
            happens = moments["touched"][1:] != 0
        return moments["start"][1:][happens]

    def sum_log(self) -> None:
        """Empty the log into the summary."""
        log, summary = self.log, self.summary
        while self.makes_map and (outcome := kernels.sum_changes(log, summary)) != kernels.SUMMED:
            if outcome == kernels.NO_FRAME_LEFT:
                summary.frame_bits += 1
                self._coarsen((np.arange(FRAMES + 1) + 1) // 2, 0)
            else:
                summary.cell_bits += 1
                self._coarsen(np.arange(FRAMES + 1), 1)
        log.moments[0] = self.moments[-1]
        log.moments[0]["changes"] = log.change_count = summary.changes_done = 0
        log.moment_count = summary.moments_done = 1

    def _coarsen(self, frames: np.ndarray, bits: int) -> None:
        ends = np.zeros(FRAMES + 1, np.int32)
        np.maximum.at(ends, frames, self.summary.frame_ends)
        self.summary.frame_ends = ends
        kernels.coarsen(self.summary, self.summary, frames, bits)

    def _map_so_far(self, seconds: float) -> RunMap | None:
        if not self.makes_map or seconds - self._shown < LIVE_SECONDS:
            return None
        self._shown = seconds
        self.sum_log()
        bits = max((self.longest // LIVE_SIDE).bit_length(), self.summary.cell_bits)
        live = self._summary(bits, LIVE_SIDE**2)
        frames = np.zeros_like(np.arange(FRAMES + 1))
        kernels.coarsen(self.summary, live, frames, bits - self.summary.cell_bits)
        return self._map(live, self.moments["expansions"].copy(), None)

    def finish(self, path: LongestPath) -> RunMap:
        self.sum_log()
        # A frame that made no expansion, after A*C's last or within a layer, joins the one before.
        ends = np.maximum.accumulate(self.summary.frame_ends)
        times, frames = np.unique(ends, return_inverse=True)
        if (frames != np.arange(len(frames)))[: self.summary.frame + 1].any():
            self._coarsen(frames, 0)
        return self._map(self.summary, times, path)

    def _map(self, summary: Summary, frames: np.ndarray, path: LongestPath | None) -> RunMap:
        changes = summary.rows[: summary.row_count]
        if self.merges_remove:
            changes[:, CREATED] -= changes[:, MERGED]
        changes[:, OPENED] += changes[:, CREATED]
        return RunMap(self.pair, 1 << summary.cell_bits, frames, changes, self._curve(), path)

    def _curve(self) -> np.ndarray:
        points = self.summary.curve[1 : self.summary.curve_count]
        times = points["expansions"]
        even = times.searchsorted(np.linspace(0, times[-1], CURVE_SAMPLES))
        points = np.append(points[np.union1d(even, points["touched"].nonzero())], self.moments)
        delta = 1 << points["delta_bits"].astype(np.int64)
        columns = [points[name] for name in ("expansions", "bound", "open")]
        curve = np.stack([*columns, delta, points["nodes"], points["merges"]], axis=1)
        return curve[:-1] if (curve[-1] == curve[-2]).all() else curve
