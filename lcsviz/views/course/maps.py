"""A full compile for a lesson or an example: its map, and the numbers that a text may quote."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.native.memory import default_memory_limit
from lcsviz.runs.tasks import CompileTask
from lcsviz.teaching.lessons.lesson_file import Run
from lcsviz.teaching.lessons.subjects import Value
from lcsviz.views.course.files import dump
from lcsviz.views.map import assets, data
from lcsviz.views.map.counts import counts

MAX_BYTES = 1_000_000
"""Of one map. A whole class loads it at once, and this still lists the nodes of many cells."""


class CompiledMap(NamedTuple):
    json: str
    facts: dict[str, Value]


def picture(*maps: str) -> dict[str, str]:
    """One map's JSON, or two side by side, for the lesson view."""
    return {"kind": "map", "data": f"[{','.join(maps)}]", "style": assets.styles()}


def compile_maps(runs: tuple[Run, ...]) -> tuple[CompiledMap, ...]:
    """This takes the engine, so the server leaves it to a worker."""
    return tuple(map(_compile, runs))


@lru_cache(maxsize=8)
def _compile(run: Run) -> CompiledMap:
    control = Control(memory_limit=default_memory_limit())
    result = CompileTask(run.instance, run.settings, record_map=True).perform(control)
    if result.status != "finished":
        raise InputError(f"The compile for a map stopped at the {result.status.replace('_', ' ')}.")
    run_map = data.recorded_map(result)
    in_cell = counts(run_map).totals("nodes")
    facts: dict[str, Value] = {
        "bound": result.upper_bound,
        "root_bound": result.root_bound,
        "running_bound": result.running_bound,
        "nodes": result.nodes,
        "merges": result.merges,
        "expansions": result.expansions,
        "label_pair": f"{run_map.pair[0] + 1} and {run_map.pair[1] + 1}",
    }
    if run_map.bin == 1:
        facts |= {"cells": int(np.count_nonzero(in_cell)), "fullest": int(in_cell.max())}
    return CompiledMap(dump(data.payload(run.instance, result, max_bytes=MAX_BYTES)), facts)
