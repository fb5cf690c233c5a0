"""A visitor's runs on the Compile page: the list, which is shown, and two side by side."""

from collections.abc import Callable

import streamlit as st

from lcsviz.inputs.wording import counted
from lcsviz.model.results import CompileResult
from lcsviz.runs.tasks import CompileTask
from lcsviz.server.jobs import Job
from lcsviz.server.record import from_job, main_task
from lcsviz.server.registry import registry
from lcsviz.ui.research import report, run_map
from lcsviz.ui.research.visitor import visitor
from lcsviz.ui.text import plain
from lcsviz.views.figures import tables
from lcsviz.views.figures.style import duration
from lcsviz.views.map import captions

PAGE = "compile"
RUNS_IN_VIEW = 12
"""The list is drawn again at every change on the page, so older runs wait behind a switch."""


def _own(job_id: str | None) -> Job | None:
    job = registry().get(visitor(), job_id or "")
    return job if job is not None and job.request.page == PAGE else None


def chosen() -> Job | None:
    """The run in the URL, or the one shown last, or the visitor's newest."""
    job = _own(st.query_params.get("job")) or _own(st.session_state.get("compile_job"))
    if job is not None:
        st.session_state["compile_job"] = job.id
    return job or registry().latest(visitor(), PAGE)


def choose(job: Job, beside: Job | None = None) -> None:
    st.session_state["compile_job"] = job.id
    st.query_params.update(job=job.id, **({"beside": beside.id} if beside else {}))
    if beside is None:
        st.query_params.pop("beside", None)


def beside(job: Job) -> Job | None:
    """The run that stands next to `job`, if there is one and both have ended."""
    other = _own(st.query_params.get("beside"))
    return other if other and other is not job and not (job.active or other.active) else None


def listing(shown: Job | None, on_choose: Callable[[Job, Job | None], None]) -> None:
    jobs = registry().jobs(visitor(), PAGE)
    if not jobs:
        return
    other = shown and beside(shown)
    at_risk = registry().at_risk(visitor())
    with st.expander(f"Your runs ({len(jobs)})", expanded=True, key="compile_runs"):
        if len(jobs) > RUNS_IN_VIEW and not st.toggle("Show older runs", key="compile_older"):
            older = jobs[RUNS_IN_VIEW:]
            jobs[RUNS_IN_VIEW:] = [j for j in older if j in (shown, other) or j.id in at_risk]
        for job in jobs:
            with st.container(horizontal=True, wrap=False, gap="xsmall", key=f"run_{job.id}"):
                with st.container(gap=None):
                    st.button(
                        f"**{report.method(job)}**"
                        if job in (shown, other)
                        else report.method(job),
                        key=f"compile_show_{job.id}",
                        type="tertiary",
                        on_click=on_choose,
                        args=(job, None),
                    )
                    instance = main_task(job).instance
                    lines = [plain(instance.name) or instance.headline, _outcome(job)]
                    lines += ["**Next to be removed**"] * (job.id in at_risk)
                    st.caption("  \n".join(lines))
                if shown and job not in (shown, other) and not (job.active or shown.active):
                    st.button(
                        "Compare",
                        key=f"compile_beside_{job.id}",
                        help="Set this run beside the one shown.",
                        on_click=on_choose,
                        args=(shown, job),
                    )


def _outcome(job: Job) -> str:
    active, record = job.active, from_job(job)  # in this order, since it may end between the two
    if (result := record.result) is None:
        if active:
            return "Running" if job.state == "running" else "Waiting"
        return f"Stopped, last bound {record.upper_bound:,}"
    compiled = isinstance(result, CompileResult)
    size = (
        counted(result.nodes, "node")
        if isinstance(result, CompileResult)
        else f"{result.lower_bound:,} found"
    )
    stopped = result.status != "finished" and compiled
    bound = f"{'Stopped, running bound' if stopped else 'Bound'} {result.upper_bound:,}"
    return f"{bound} · {size} · {duration(result.seconds)}"


def side_by_side(first: Job, second: Job) -> None:
    # A*C goes first, to get the colour that it has in every other plot.
    jobs = sorted((first, second), key=lambda job: not report.method(job).startswith("A"))
    with st.container(horizontal=True):
        st.header("Two runs side by side", anchor=False)
        st.button(
            "Close", key="compile_close", icon=":material/close:", on_click=choose, args=(first,)
        )
    if all(map(run_map.has_map, jobs)):
        run_map.show_two(*jobs)
    else:
        st.caption("Only runs of A\\*C and TDC have maps to set side by side.")
    columns = [
        "Run",
        "Strings",
        "Upper bound",
        "Running bound",
        "Lower bound",
        "Nodes",
        "Merges",
        "Time",
    ]
    st.html(tables.listing(columns, [(_cells(job), ()) for job in jobs], "The two runs"))


def _cells(job: Job) -> list[str]:
    task, record = main_task(job), from_job(job)
    result = record.result
    title = captions.title(task.settings) if isinstance(task, CompileTask) else "Best answer"
    running, nodes, merges = (
        getattr(result, name, None) for name in ("running_bound", "nodes", "merges")
    )
    numbers = (record.upper_bound, running, record.lower_bound, nodes, merges)
    return [
        title + " (stopped)" * (isinstance(result, CompileResult) and result.status != "finished"),
        task.instance.name or task.instance.headline,
        *(tables.MISSING if number is None else f"{number:,}" for number in numbers),
        duration(result.seconds) if result else tables.MISSING,
    ]
