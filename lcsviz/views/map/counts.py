"""The counts of a run's map by cell and frame, summed up or made coarser."""

from typing import NamedTuple

import numpy as np

from lcsviz.model.run_map import RunMap

LAYERS = ("nodes", "merges", "long", "open")
WIDEST_BAND = 1 / 12
"""Of the table's side. A wider search covers 35 pixels or more of the plain map."""
NARROWEST_BAND = 64
"""Cells. Across fewer, letters would show, and those need the plain table."""
OUTLIERS = 0.002
"""The share of the nodes on each side that do not widen the band."""


class Counts(NamedTuple):
    bin: int
    """Positions along the side of a cell."""
    frames: np.ndarray
    cells: np.ndarray
    """Rows of (p, q) in units of `bin`, sorted."""
    changes: np.ndarray
    """Rows of (frame, row of `cells`, the change in each of `LAYERS`), sorted."""
    merged_at: np.ndarray
    """For each row of `changes`, the expansion of its last merge, or −1."""

    def totals(self, layer: str) -> np.ndarray:
        """For each cell, at the end."""
        column = self.changes[:, 2 + LAYERS.index(layer)]
        return np.bincount(self.changes[:, 1], column, len(self.cells)).astype(np.int64)

    def peak(self, layer: str) -> int:
        """The most that one cell holds in any frame."""
        column = self.changes[:, 2 + LAYERS.index(layer)]
        starts = np.searchsorted(self.changes[:, 0], np.arange(1, len(self.frames)))
        sums, peak = np.zeros(len(self.cells), np.int64), 0
        for cells, changes in zip(
            np.split(self.changes[:, 1], starts), np.split(column, starts), strict=True
        ):
            sums[cells] += changes
            peak = max(peak, int(sums[cells].max(initial=0)))
        return peak


def counts(run_map: RunMap, wider: int = 1, fewer: int = 1) -> Counts:
    """With cells `wider` times as wide, and one frame in `fewer`. The last frame always stays."""

    def names(places: np.ndarray) -> np.ndarray:
        return (places[:, 0].astype(np.int64) // wider) << 16 | places[:, 1] // wider

    source, last = run_map.changes, len(run_map.frames) - 1
    frames = last // fewer - (last - source[:, 0].astype(np.int64)) // fewer
    cells, cell_of = np.unique(names(source[:, 1:3]), return_inverse=True)
    rows, row_of = np.unique(frames << 32 | cell_of, return_inverse=True)
    sums = [np.bincount(row_of, column, len(rows)).astype(np.int64) for column in source[:, 3:7].T]
    merged_at = np.full(len(rows), -1)
    np.maximum.at(merged_at, row_of, source[:, 7].astype(np.int64))
    return Counts(
        bin=run_map.bin * wider,
        frames=run_map.frames[last % fewer :: fewer],
        cells=np.column_stack([cells >> 16, cells & 0xFFFF]),
        merged_at=merged_at,
        changes=np.column_stack([rows >> 32, rows & 0xFFFFFFFF, *sums]),
    )


def band(run_map: RunMap, longest: int) -> tuple[int, int] | None:
    """The least and greatest q − p to plot, if the search keeps so close to the diagonal that the
    whole table would show it as one line."""
    changes, bin = run_map.changes, run_map.bin
    if not changes[:, 3].any():
        return None
    offsets = (changes[:, 2].astype(np.int64) - changes[:, 1]) * bin
    ends = np.quantile(
        offsets, (OUTLIERS, 1 - OUTLIERS), weights=np.abs(changes[:, 3]), method="inverted_cdf"
    ).tolist()
    if run_map.path is not None:
        down, across = run_map.path.states[:, run_map.pair].astype(np.int64).T
        ends += [int((across - down).min()), int((across - down).max())]
    margin = max(bin, (NARROWEST_BAND - max(ends) + min(ends)) // 2)
    low, high = (min(ends) - margin) // bin * bin, -((-max(ends) - margin) // bin) * bin
    return (low, high) if high - low <= WIDEST_BAND * longest else None


def curve(run_map: RunMap) -> dict[str, list[int]]:
    names = ("expansion", "bound", "open", "delta", "nodes", "merges")
    return dict(zip(names, run_map.curve.T.tolist(), strict=True))
