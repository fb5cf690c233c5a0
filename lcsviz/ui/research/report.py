"""One run on the Compile page: its bounds, plots, subsequence, details and downloads."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from lcsviz.experiments.comparison import gap
from lcsviz.model.diagram import MAX_GRAPH_NODES
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings
from lcsviz.runs.limits import MB
from lcsviz.runs.perform import MAX_DIAGRAM_BYTES
from lcsviz.runs.tasks import Task
from lcsviz.server.jobs import Job
from lcsviz.server.record import Record, from_job, main_task
from lcsviz.server.registry import registry
from lcsviz.ui.research import fields, frame, watch
from lcsviz.ui.text import plain
from lcsviz.ui.upload import show_instance, show_notes
from lcsviz.views.figures import run as figures
from lcsviz.views.figures import tables
from lcsviz.views.figures.style import LABELING_NAMES, duration

STRINGS_IN_VIEW = 10
LETTERS_IN_VIEW = 250
EXPORT_IN_PAGE_NODES = 2_000


def method(settings: Settings | None) -> str:
    """As Markdown. No settings stand for the solver."""
    if settings is None:
        return "Best answer"
    symbol, size = ("φ", settings.phi) if settings.method == "astar" else ("β", settings.beta)
    limit = f"{symbol} = {'∞' if size is None else format(size, ',')}"
    if settings.method != "astar":
        return f"{'TDC' if settings.method == 'tdc' else 'Beam search'}, {limit}"
    complete = ", complete" if settings.complete else ""
    return f"A\\*C, {limit}, {LABELING_NAMES[settings.labeling]}{complete}"


def live(job: Job, on_rerun: Callable[[str], None]) -> None:
    task, record = main_task(job), from_job(job)
    _heading(record, task.settings if task.kind == "compile" else None)
    with st.container():
        if again := watch.status(job, "compile", _progress(job)):
            on_rerun(again.id)
            st.rerun()
    _body(record, job.id, running=job.active)


def saved(record: Record) -> None:
    _heading(record, getattr(record.result, "settings", None))
    _body(record, "saved", running=False)


def _progress(job: Job) -> tuple[float, str]:
    curve, index = job.curve, job.next_index
    if not curve or index is None:
        return 0, "Starting"
    now, task = curve[-1], job.request.tasks[index]
    if task.kind == "subsequence":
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


def _heading(record: Record, settings: Settings | None) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        titles = st.container(gap="xsmall")
        titles.header(method(settings), anchor=False)
        if record.result is not None:
            _downloads(record)
    words = [fields.titled(record.instance) if record.instance else "Saved without its strings"]
    status = record.result.status if record.result else None
    if record.upper_bound is not None and record.upper_bound == record.lower_bound:
        words.append(":green-badge[:material/check: Proved optimal]")
    elif status == "finished":
        words.append(":blue-badge[Finished]")
    elif status is not None:
        reason = f"Stopped at the {status.replace('_', ' ')}"
        words.append(f":orange-badge[{'Stopped early' if status == 'cancelled' else reason}]")
    titles.markdown(" &nbsp; ".join(words))


def _downloads(record: Record) -> None:
    name = record.instance.name if record.instance else ""
    frame.download("JSON", "compile_json", frame.file_name(name, ".json"), record.to_json)
    result = record.result
    if not isinstance(result, CompileResult) or record.instance is None:
        return
    from lcsviz.views.graph_files import to_dot, to_graphml

    missing = (
        f"The diagram was not kept. A run keeps it on request, up to {MAX_GRAPH_NODES:,} nodes "
        f"and {MAX_DIAGRAM_BYTES // MB} MB."
    )
    for label, write in (("GraphML", to_graphml), ("DOT", to_dot)):
        frame.download(
            label,
            f"compile_{label.lower()}",
            frame.file_name(name, f".{label.lower()}"),
            partial(_export, write, result, record.instance),
            disabled=result.diagram is None,
            help=missing if result.diagram is None else None,
        )


def _export(
    write: Callable[[CompileResult], str], result: CompileResult, instance: Instance
) -> str:
    if result.nodes <= EXPORT_IN_PAGE_NODES and len(instance.strings) <= 200:
        return write(result)
    outcome = registry().run_aside(Task("export", instance, export=partial(write, result)))
    if outcome.value is None:
        raise RuntimeError(outcome.error)  # the button then says that the download failed
    return outcome.value


def _metrics(record: Record) -> None:
    def metric(key: str, label: str, value: int | str | None, help: str | None = None) -> None:
        shown = f"{value:,}" if isinstance(value, int) else value
        st.container(key=key).metric(label, shown, help=help)

    result, upper, lower = record.result, record.upper_bound, record.lower_bound
    with st.container(horizontal=True, border=True):
        metric("upper_bound", "Upper bound", upper, "No common subsequence is longer than this.")
        metric("lower_bound", "Lower bound", lower, "The length of the subsequence found.")
        percent = None if upper is None or lower is None else f"{gap(upper, lower):.1f}%"
        metric("gap", "Gap", percent, "(upper − lower) / upper")
        if isinstance(result, CompileResult):
            metric("root_bound", "UB(r)", result.root_bound, "The bound before any compiling.")
            metric("nodes", "Nodes", result.nodes)
        if result is not None:
            metric("seconds", "Time", duration(result.seconds))


def _body(record: Record, key: str, *, running: bool) -> None:
    result = record.result
    _metrics(record)
    if isinstance(result, SolveResult):
        st.caption(f"Upper bound from: {plain(result.upper_bound_source)}")
    with st.container(horizontal=True):
        if record.curve and (running or result is not None or len(record.curve) > 1):
            frame.plot(figures.bound_curve(record), "compile_curve", "The bounds over time")
        if isinstance(result, CompileResult) and result.widths:
            frame.plot(figures.layer_widths(result), "compile_widths", "The width of each layer")
    if running:
        return
    panels: dict[str, Callable[[], object]] = {}
    if record.subsequence is not None:
        panels["Subsequence"] = partial(_subsequence, record.subsequence, record.instance, key)
    if isinstance(result, CompileResult):
        panels["Details"] = partial(st.html, tables.facts(_details(result)))
    if record.instance is not None:
        panels["What was read"] = partial(show_instance, record.instance, notes=False)
    for tab, draw in zip(st.tabs(list(panels)), panels.values(), strict=True):
        with tab:
            draw()
    if record.instance is not None:
        show_notes(record.instance)


def _subsequence(word: str, instance: Instance | None, key: str) -> None:
    if not word:
        st.markdown("The subsequence is empty.")
        return
    if instance is not None:
        table = st.container()
        with st.container(horizontal=True):
            strings = _part("Strings", len(instance.strings), STRINGS_IN_VIEW, key)
            letters = _part("Letters", len(word), LETTERS_IN_VIEW, key)
        table.html(tables.alignment(instance, word, strings, letters))
    st.code(word, language=None)


def _part(label: str, count: int, size: int, key: str) -> slice:
    start = 0
    if count > size:
        start = st.selectbox(
            label,
            range(0, count, size),
            format_func=lambda i: f"{label} {i + 1:,} to {min(count, i + size):,} of {count:,}",
            key=f"compile_{label}_{key}",
            label_visibility="collapsed",
            width=280,
        )
    return slice(start, start + size)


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
