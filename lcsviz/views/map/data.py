"""A run as the browser's map takes it. web/data.js describes the fields and unpacks the columns."""

import base64
import json
import zlib
from typing import Any

import numpy as np

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.node_table import NodeTable
from lcsviz.model.results import CompileResult
from lcsviz.model.run_map import LongestPath, RunMap
from lcsviz.model.settings import Settings
from lcsviz.model.words import embed
from lcsviz.teaching.steps.notation import glyph
from lcsviz.views.map import captions
from lcsviz.views.map.counts import LAYERS, Counts, band, counts, curve
from lcsviz.views.map.looseness import Looseness, looseness

MAX_BYTES = 4_200_000
"""With the map's code and one square of cells fetched later, the page stays within 5 MB."""
FETCHED_BYTES = 600_000
PLOTTED_STRINGS = 16
PLOTTED_STEPS = 600

Packed = dict[str, dict[str, int | str]]


def payload(
    instance: Instance,
    result: CompileResult,
    word: str | None = None,
    *,
    max_bytes: int = MAX_BYTES,
    nodes: bool = True,
) -> dict[str, Any]:
    """For `mountMap`. To fit `max_bytes` as JSON it lists fewer nodes, and then counts coarser.

    `word` is a common subsequence, to draw. Without `nodes`, there are only counts and paths.
    """
    run_map = recorded_map(result)
    exact, pair, path = counts(run_map), run_map.pair, run_map.path
    data = _common(instance, result.settings, run_map, word)
    data |= {
        "finished": result.status == "finished",
        "rootBound": result.root_bound,
        "finalPath": result.longest_path if result.settings.method == "tdc" else None,
        "captions": captions.layers(instance, result, pair, exact)
        | {"timeline": captions.timeline(result, data["curve"])},
    }
    data["curve"]["nodes"][-1] = result.nodes  # with t, as the result counts
    if path is not None:
        data["path"] = np.column_stack([path.states[:, pair], path.numbers]).tolist()
        data["pathName"] = path_name(path)
    if path is not None and nodes and len(path.letters):
        loose = looseness(instance, pair, path)
        data["looseness"] = _looseness(instance, loose, data["path"])
        data["captions"]["looseness"] = captions.looseness(instance, result, loose)
    room = max_bytes - _size(data)
    data |= _heat(run_map, exact, room // 2 if nodes else room)
    if run_map.nodes is not None and nodes:
        data["packed"]["nodes"] = packed_nodes(run_map.nodes, pair, max_bytes - _size(data) - 20)
    return data


def live_payload(
    instance: Instance, settings: Settings, run_map: RunMap, word: str | None = None
) -> dict[str, Any]:
    """Of a run that is still going."""
    data = _common(instance, settings, run_map, word) | {"live": True}
    return data | _heat(run_map, counts(run_map), MAX_BYTES // 10)


def recorded_map(result: CompileResult) -> RunMap:
    if result.run_map is None:
        raise InputError("The run stopped before it had a map to draw.")
    return result.run_map.with_nodes(result.diagram)


def path_name(path: LongestPath) -> str:
    so_far = "" if path.reaches_target else " so far"
    return f"Longest path{so_far} ({len(path.letters):,})"


def word_cells(instance: Instance, pair: tuple[int, int], word: str) -> list[list[int]]:
    places = (embed(word, instance.strings[i]) for i in pair)
    return [[0, 0], *([p + 1, q + 1] for p, q in zip(*places, strict=True))]


def _common(
    instance: Instance, settings: Settings, run_map: RunMap, word: str | None
) -> dict[str, Any]:
    codes = {letter: code for code, letter in enumerate(instance.alphabet)}
    axes: list[dict[str, Any]] = [
        {
            "index": int(index),
            "name": captions.string_name(index),
            "letters": [codes[letter] for letter in instance.strings[index]],
        }
        for index in run_map.pair
    ]
    by_expansion = curve(run_map)
    return {
        "title": captions.title(settings),
        "method": settings.method,
        "live": False,
        "finished": False,
        "limit": settings.phi if settings.method == "astar" else settings.beta,
        "rootBound": by_expansion["bound"][0],
        "finalPath": None,
        "alphabet": [glyph(letter, instance) for letter in instance.alphabet],
        "axes": axes,
        "band": band(run_map, max(len(axis["letters"]) for axis in axes)),
        "curve": by_expansion,
        "path": None,
        "word": word_cells(instance, run_map.pair, word) if word else None,
        "looseness": None,
        "captions": {},
    }


def _heat(run_map: RunMap, table: Counts, room: int) -> dict[str, Any]:
    wider = fewer = 1
    while True:
        changes = table.changes
        columns = {
            "p": table.cells[:, 0],
            "q": table.cells[:, 1],
            "mergedAt": _merges_noted(table),
            "starts": np.searchsorted(changes[:, 0], np.arange(len(table.frames) + 1)),
            "cell": changes[:, 1],
            **{name: c << 1 ^ c >> 63 for name, c in zip(LAYERS, changes[:, 2:].T, strict=True)},
        }
        data = {
            "bin": table.bin,
            "frames": table.frames.tolist(),
            "packed": {"heat": _pack(columns)},
        }
        if _size(data) <= room or len(table.cells) <= 64:
            return data
        # Frames go first, down to what still plays smoothly: cells are what one zooms into.
        wider, fewer = (wider, 2 * fewer) if len(table.frames) > 48 else (2 * wider, fewer)
        table = counts(run_map, wider, fewer)


def _merges_noted(table: Counts) -> np.ndarray:
    """Times of merges take room, so only each cell's last is sent, and each frame's."""
    times = table.merged_at
    last_in_cell = np.full(len(table.cells), -1)
    np.maximum.at(last_in_cell, table.changes[:, 1], times)
    last_in_frame = np.full(len(table.frames), -1)
    np.maximum.at(last_in_frame, table.changes[:, 0], times)
    noted = (times == last_in_cell[table.changes[:, 1]]) | (
        times == last_in_frame[table.changes[:, 0]]
    )
    return np.where(noted, times, -1)


def packed_nodes(table: NodeTable, pair: tuple[int, ...], room: int) -> Packed:
    """As many of the table's first rows as fit in `room` bytes."""
    count = len(table.numbers)
    while True:
        down, across = (table.states[:count, i].astype(np.int32) for i in pair)
        order = np.lexsort((table.numbers[:count], -table.depths[:count], across, down))
        rows, down, across = table.take(order), down[order], across[order]
        letters, heads, head_down, head_across, long = rows.arcs.T
        packed = _pack(
            {
                "id": rows.numbers,
                "p": down,
                "q": across,
                "states": rows.states.ravel(),
                "depth": rows.depths,
                "bound": rows.bounds,
                "born": rows.born,
                "expanded": rows.expanded_at,
                "merged": rows.merged_at,
                "incoming": rows.incoming,
                "degree": rows.degrees,
                "letter": letters,
                "head": heads,
                "headP": head_down,
                "headQ": head_across,
                "long": long,
            }
        )
        if _size(packed) <= room or count <= 1:
            return packed
        count = max(1, int(0.95 * count * room / _size(packed)))


def _looseness(instance: Instance, loose: Looseness, path: list[list[int]]) -> dict[str, Any]:
    length = len(loose.given_back)
    steps = np.unique(np.linspace(0, length, PLOTTED_STEPS).round().astype(int)).tolist()
    strings = [
        {
            "name": captions.string_name(loose.strings[i]),
            "axis": i < 2,
            "held": loose.held[i, steps].tolist(),
            "real": [loose.real[i][step] for step in steps if step < len(loose.real[i])],
            "end": [len(loose.real[i]) - 1, loose.real[i][-1]],
        }
        for i in plotted(loose)
    ]
    merges = [merge._asdict() | {"cell": path[merge.step][:2]} for merge in loose.merges]
    longest = max(instance.lengths[loose.strings[i]] for i in plotted(loose))
    return {
        "steps": steps,
        "strings": strings,
        "length": longest,
        "merges": merges,
        "of": len(instance.strings),
    }


def plotted(loose: Looseness) -> list[int]:
    """Places in `loose.strings`: L1's two, and those that run out first."""
    others = sorted(range(2, len(loose.strings)), key=lambda i: len(loose.real[i]))
    return [0, 1, *others[: PLOTTED_STRINGS - 2]]


def _pack(columns: dict[str, np.ndarray]) -> Packed:
    """Each column, whose least value is −1, plus one. Like bytes go together to deflate better."""
    packed: Packed = {}
    for name, column in columns.items():
        stored = (column.astype(np.int64) + 1).astype("<u4")
        width = max(1, (int(stored.max(initial=0)).bit_length() + 7) // 8)
        planes = stored.view(np.uint8).reshape(-1, 4)[:, :width].T.tobytes()
        packed[name] = {"width": width, "data": base64.b64encode(zlib.compress(planes, 1)).decode()}
    return packed


def _size(data: object) -> int:
    return len(json.dumps(data))
