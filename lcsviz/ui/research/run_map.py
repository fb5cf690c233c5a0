"""The map of a job as a Streamlit component, and what its buttons ask of the server."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from lcsviz.model.errors import InputError
from lcsviz.model.results import CompileResult
from lcsviz.runs.tasks import CompileTask
from lcsviz.server.jobs import Job
from lcsviz.server.record import from_job, main_task
from lcsviz.server.registry import registry
from lcsviz.ui import session
from lcsviz.ui.research.frame import complain
from lcsviz.views.map import assets, data
from lcsviz.views.map.cells import cell_nodes

ABOVE_ONE, ABOVE_TWO = 360, 495
"""Pixels of the window that the page needs beside the height of a plane."""
IN_PAGE_CHANGES = 15_000
"""Packing so many takes about as long as a page does. A worker packs a larger map."""


@st.cache_resource(show_spinner=False)
def _component() -> Callable[..., Any]:
    return st.components.v2.component(
        "lcsviz_map",
        html='<div class="frame"></div>',
        css=assets.styles(),
        js=assets.host_script("component.js"),
    )


def has_map(job: Job) -> bool:
    result = from_job(job).result
    return isinstance(result, CompileResult) and result.run_map is not None


def show(job: Job) -> None:
    """The map of a compile, as far as it has got; nothing if there is none."""
    active, task, record = job.active, main_task(job), from_job(job)
    if not isinstance(task, CompileTask):
        return
    if has_map(job):
        try:
            runs = _payload(job.id, record.word, job)
        except InputError as error:
            complain(error)
            return
    elif active and (so_far := job.partial_map) is not None:
        runs = json.dumps(data.live_payload(task.instance, task.settings, so_far, record.word))
    else:
        if not active:
            st.caption("This run has no map: it was stopped before it had one to keep.")
        return
    job_id, fetched = st.session_state.get("compile_fetched", (None, None))
    asked = _mount([runs], f"map_{job.id}", ABOVE_ONE, fetched if job_id == job.id else None)
    if isinstance(moment := asked.get("open"), dict):
        _open(job, task, moment)
    if isinstance(block := asked.get("fetch"), dict):
        _fetch(job, task, block)


def show_two(first: Job, second: Job) -> None:
    try:
        runs = [_payload(job.id, from_job(job).word, job, half=True) for job in (first, second)]
    except InputError as error:
        complain(error)
        return
    _mount(runs, "two_maps", ABOVE_TWO)


@st.cache_resource(max_entries=12, ttl=3_600, show_spinner=False)
def _payload(job_id: str, word: str | None, _job: Job, half: bool = False) -> str:
    record = from_job(_job)
    result = record.result
    assert record.instance is not None and isinstance(result, CompileResult) and result.run_map
    room = data.MAX_BYTES // 2 if half else data.MAX_BYTES
    drawn = (record.instance, replace(result, diagram=None), word)
    work = partial(data.payload, *drawn, max_bytes=room, nodes=not half)
    run = work() if len(result.run_map.changes) <= IN_PAGE_CHANGES else registry().prepare(work)
    return json.dumps(run, separators=(",", ":"))


def _mount(runs: Sequence[str], key: str, above: int, fetched: object = None) -> Any:
    text = f"[{','.join(runs)}]"
    digest = hashlib.sha256(text.encode()).hexdigest()
    return _component()(
        key=key,
        data={"runs": text, "id": digest, "above": above, "fetched": fetched},
        on_open_change=lambda: None,
        on_fetch_change=lambda: None,
    )


def _is_counts(values: object, length: int) -> bool:
    """What the browser sends is checked like any input."""
    return (
        isinstance(values, list)
        and len(values) == length
        and all(type(value) is int and 0 <= value < 2**31 for value in values)
    )


def _open(job: Job, task: CompileTask, moment: dict[str, Any]) -> None:
    # TDC has one merge in a layer, and it spans many cells, so its expansion alone names it.
    expansion = moment.get("expansion")
    cell = moment.get("cell") if task.settings.method == "astar" else None
    if _is_counts([expansion], 1):
        session.open_moment(
            task.instance,
            task.settings,
            max(0, moment["expansion"] - 1),  # the expansions before the one that is named
            what="merge" if moment.get("seek") == "merge" else None,
            cell=tuple(moment["cell"]) if _is_counts(cell, 2) else None,
            job=job.id,
        )


def _fetch(job: Job, task: CompileTask, block: dict[str, Any]) -> None:
    square, result = [block.get(name) for name in ("p", "q", "size")], from_job(job).result
    if not _is_counts(square, 3) or not isinstance(result, CompileResult):
        return
    p, q, size = block["p"], block["q"], block["size"]
    memory = registry().limits.memory_bytes
    try:
        work = partial(cell_nodes, task.instance, task.settings, p, q, size, memory)
        nodes = registry().prepare(work, "lcsviz.engine", export=True)
    except InputError as error:
        complain(error)
        return
    fetched = {"block": {"p": p, "q": q, "size": size}, "nodes": nodes}
    st.session_state["compile_fetched"] = (job.id, fetched)
    st.rerun()
