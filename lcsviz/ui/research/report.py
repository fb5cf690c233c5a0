"""One run on the Compile page: its bounds, map, subsequence, details and downloads."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from lcsviz.formats.rows import gap
from lcsviz.formats.run_record import RunRecord
from lcsviz.model.diagram import MAX_GRAPH_NODES
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import MAX_DIAGRAM_BYTES, CompileTask, SubsequenceTask
from lcsviz.server.jobs import Job, Request
from lcsviz.server.record import from_job, main_task
from lcsviz.server.registry import registry
from lcsviz.ui.downloads import download, file_name
from lcsviz.ui.research import alignment, fields, frame, run_map, watch
from lcsviz.ui.text import plain
from lcsviz.ui.upload import show_doubts, show_instance, show_notes
from lcsviz.views.figures import run as figures
from lcsviz.views.figures import tables
from lcsviz.views.figures.style import duration
from lcsviz.views.graph_files import to_dot, to_graphml
from lcsviz.views.map import captions, page
from lcsviz.views.stops import explain_stop, longer

EXPORT_IN_PAGE_NODES = 2_000
PLOTTED_FROM_SECONDS = 0.05
"""The curve of a quicker solve is a single point."""


def _title(settings: Settings | None) -> str:
    """As Markdown. No settings stand for the solver."""
    return captions.title(settings).replace("*", "\\*") if settings else "Best answer"


def method(job: Job) -> str:
    task = main_task(job)
    return _title(task.settings if isinstance(task, CompileTask) else None)


def live(job: Job, on_rerun: Callable[[Job], None]) -> None:
    active, record = job.active, from_job(job)  # in this order, since it may end between the two
    _heading(record, method(job), trusted=True)
    with st.container():
        if again := watch.status(job, "compile", _progress(job)):
            on_rerun(again)
            st.rerun()
    with st.container():
        if record.result and not active and (again := stop_advice(job, record.result)):
            on_rerun(again)
            st.rerun()
    task = main_task(job)
    _metrics(record, task.settings if isinstance(task, CompileTask) else None)
    with st.container():
        if isinstance(task, CompileTask):
            run_map.show(job)
        elif record.curve and (active or record.curve[-1].seconds >= PLOTTED_FROM_SECONDS):
            frame.plot(figures.bound_curve(record), "compile_curve", "The bounds over time")
    if not active:
        _panels(record, job.id)
        watch.delete_button(job, "compile")


def stop_advice(job: Job, result: CompileResult | SolveResult) -> Job | None:
    """Why the run stopped at a limit. Returns the longer run, if one was started."""
    task, most = main_task(job), registry().limits.run_seconds
    seconds = min(longer(result), most)
    can_go_on = result.still_gaining and seconds > (task.time_limit or most)
    words = explain_stop(
        result,
        "Start the server with LCSVIZ_MEMORY_MB={mb}",
        ""
        if can_go_on
        else "That is all the time that this server gives. The lcsviz command has no limit.",
    )
    if not words:
        return None
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="stop"):
        st.info(plain(words))
        if not (can_go_on and st.button(f"Run longer ({seconds:,} s)", key="compile_longer")):
            return None
    new = replace(task, time_limit=seconds)
    tasks = tuple(new if each == task else each for each in job.request.tasks)
    return watch.submit(Request(job.request.page, tasks))


def saved(record: RunRecord) -> None:
    settings = record.result.settings if isinstance(record.result, CompileResult) else None
    _heading(record, _title(settings), trusted=False)
    _metrics(record, settings)
    notes = ["The upper bound is the file's own, and has not been checked."]
    if record.instance is None:
        notes = ["The file has no strings, so none of its numbers could be checked."]
    elif isinstance(record.result, CompileResult):
        notes.append("A file holds no map: **Run** compiles it again, with its map.")
    st.caption(" ".join(notes))
    if record.curve:
        frame.plot(figures.bound_curve(record), "compile_curve", "The bounds over time")
    _panels(record, "saved")


def _progress(job: Job) -> tuple[float, str]:
    curve, index = job.curve, job.next_index
    if not curve or index is None:
        return 0, "Starting"
    now, task = curve[-1], job.request.tasks[index]
    if isinstance(task, SubsequenceTask):
        return float(index > 0), "Finding a common subsequence for the lower bound"
    limit = task.time_limit or registry().limits.run_seconds
    words = [plain(now.phase[:1].upper() + now.phase[1:]), f"{now.seconds:.0f} s of {limit:,.0f} s"]
    counts = {
        "nodes": now.nodes,
        "open": now.open_nodes,
        "expansions": now.expansions,
        "merges": now.merges,
    }
    words += [f"{count:,} {name}" for name, count in counts.items() if count]
    return now.seconds / limit, " · ".join(words)


def _heading(record: RunRecord, title: str, *, trusted: bool) -> None:
    titles = st.container(gap=None, key="titles")
    with titles.container(horizontal=True, gap="xsmall"):
        st.header(title, anchor=False)
        if record.result is not None:
            _downloads(record)
    words = [fields.titled(record.instance) if record.instance else "Saved without its strings"]
    status = record.result.status if record.result else None
    if record.bounds_meet and trusted:
        words.append(":green-badge[:material/check: Proved optimal]")
    elif record.bounds_meet:
        words.append(":gray-badge[Optimal, says the file]")
    elif status == "finished":
        words.append(":blue-badge[Finished]")
    elif status is not None:
        reason = f"Stopped at the {status.replace('_', ' ')}"
        words.append(f":orange-badge[{'Stopped early' if status == 'cancelled' else reason}]")
    titles.markdown(" &nbsp; ".join(words))
    with st.container():
        show_doubts(record.instance, record.result)


def _downloads(record: RunRecord) -> None:
    instance, result = record.instance, record.result

    def offer(label: str, make: Callable[[], str | bytes], help: str, ready: bool = True) -> None:
        name = file_name(instance.name if instance else "", f".{label.lower()}")
        download(label, f"compile_{label.lower()}", name, make, help=help, disabled=not ready)

    def in_worker(work: Callable[[], str | bytes]) -> Callable[[], str | bytes]:
        return partial(registry().prepare, work, export=True)

    if isinstance(result, CompileResult) and instance and result.run_map is not None:
        from lcsviz.views.map import picture

        drawn = (instance, replace(result, diagram=None), record.word)
        html, png = partial(page.standalone_html, *drawn), partial(picture.png, *drawn)
        offer("HTML", in_worker(html), "The map with its timeline, in one file that works offline.")
        offer("PNG", in_worker(png), "The map and its plots as a picture.")
    offer("JSON", record.to_json, "The result with its strings. Saved opens it again.")
    if not isinstance(result, CompileResult) or instance is None:
        return
    kept = result.diagram is not None
    help = (
        "The diagram."
        if kept
        else (
            f"The diagram was not kept. A run keeps it on request, up to {MAX_GRAPH_NODES:,} nodes "
            f"and {MAX_DIAGRAM_BYTES // 2**20} MB."
        )
    )
    small = result.nodes <= EXPORT_IN_PAGE_NODES and len(instance.strings) <= 200
    for label, write in (("GraphML", to_graphml), ("DOT", to_dot)):
        work = partial(write, replace(result, run_map=None))
        offer(label, work if small else in_worker(work), help, kept)


def _metrics(record: RunRecord, settings: Settings | None) -> None:
    def metric(key: str, label: str, value: int | str | None, help: str | None = None) -> None:
        shown = f"{value:,}" if isinstance(value, int) else value
        st.container(key=key).metric(label, shown, help=help)

    result, upper, lower = record.result, record.upper_bound, record.lower_bound
    meaning = "No common subsequence is longer than this."
    running = f"{meaning} It is the least of UB(r) and each layer's largest f."
    with st.container(horizontal=True, key="metrics"):
        if settings is None or settings.method != "tdc":
            metric("upper_bound", "Upper bound", upper, meaning)
        elif isinstance(result, CompileResult) and result.longest_path is not None:
            metric("upper_bound", "Upper bound", upper, f"{meaning} It is TDC's longest path.")
            metric("running_bound", "Running bound", result.running_bound, running)
        else:
            metric("upper_bound", "Running bound", upper, running)
        metric("lower_bound", "Lower bound", lower, "The length of the subsequence found.")
        percent = None if upper is None or lower is None else f"{gap(upper, lower):.1f}%"
        metric("gap", "Gap", percent, "(upper − lower) / upper")
        if isinstance(result, CompileResult):
            metric("root_bound", "UB(r)", result.root_bound, "The bound before any compiling.")
            metric("nodes", "Nodes", result.nodes)
        if result is not None:
            metric("seconds", "Time", duration(result.seconds))
    if isinstance(result, SolveResult):
        found = (
            result.lower_bound_source
            and f"Subsequence found by {plain(result.lower_bound_source)}. "
        )
        st.caption(f"{found}Upper bound from: {plain(result.upper_bound_source)}.")


def _panels(record: RunRecord, key: str) -> None:
    result = record.result
    panels: dict[str, Callable[[], object]] = {}
    if record.word is not None:
        panels["Subsequence"] = partial(_subsequence, record.word, record.instance, key)
    elif isinstance(result, SolveResult):
        panels["Subsequence"] = partial(st.code, result.subsequence, language=None)
    if isinstance(result, CompileResult):
        panels["Details"] = partial(st.html, tables.facts(_details(result)))
    if record.instance is not None:
        panels["What was read"] = partial(show_instance, record.instance, notes=False)
    for tab, draw in zip(st.tabs(list(panels)), panels.values(), strict=True):
        with tab:
            draw()
    if record.instance is not None:
        show_notes(record.instance, doubts=False)


def _subsequence(word: str, instance: Instance | None, key: str) -> None:
    if not word:
        st.markdown("The subsequence is empty.")
        return
    if instance is not None:
        alignment.show(instance, word, key)
    st.code(instance.spell(word) if instance else word, language=None)


def _details(result: CompileResult) -> list[tuple[str, str, str]]:
    rows: list[tuple[str, int | None, str]] = [
        ("Target length", result.target_length, "the longest path to t when t was first selected"),
        ("Longest path", result.longest_path, "of the complete diagram"),
        ("Arcs", result.arcs, "with the letterless ones into t"),
        ("Expansions", result.expansions, ""),
        ("Merges", result.merges, "counted in pairs"),
        ("Widest layer", max(result.widths, default=0), ""),
    ]
    if result.settings.method == "astar":
        rows.insert(0, ("Upper bound", result.upper_bound, "the smallest f selected, up to t"))
        rows += [
            ("Re-expansions", result.reexpansions, "nodes reopened by a longer path"),
            ("Absorptions", result.absorptions, "new states replaced by an expanded node"),
            ("k", result.settings.k if result.settings.labeling == "dynamic" else None, ""),
        ]
    return [(name, f"{value:,}", note) for name, value, note in rows if value is not None]
