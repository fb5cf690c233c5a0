"""The Compare page's sweeps over φ and β."""

from statistics import median

import streamlit as st

from lcsviz.experiments.sweeps import SIZES, ParameterSweep, sizes_between, sweep_rows
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import LABELINGS
from lcsviz.runs import small, warmup
from lcsviz.server.jobs import Job, Request
from lcsviz.server.registry import registry
from lcsviz.ui.downloads import download_csv
from lcsviz.ui.research import fields, frame, watch
from lcsviz.ui.research.compare import Choices
from lcsviz.ui.research.visitor import visitor
from lcsviz.views.figures import sweep as figures
from lcsviz.views.figures.style import LABELING_NAMES

PAGE = "sweep"
SHORT_SECONDS = 0.01
VIEWS = {
    "size": "Against φ and β",
    "cost": "Bound against time and size",
    "root": "UB1, UB2 and UB3",
}


def section(choices: Choices) -> None:
    job = registry().latest(visitor(), PAGE)
    with st.container(border=True, key="sweep"):
        st.header("Sweep φ and β", anchor=False)
        with st.container():
            started = _controls(choices, job)
        job = started or job
        if job is None:
            st.caption(
                "Runs both compilers at every size in these ranges, on each instance above, and "
                "plots the means as in the paper's Figure 2."
            )
        else:
            watch.follow(job, lambda: _results(job, choices.shown), every=1, key="sweep_live")
    if started:
        frame.scroll_to("sweep")


def _range(label: str, key: str) -> tuple[int, ...]:
    low, high = st.select_slider(
        label, SIZES, (1, 500), format_func="{:,}".format, key=key, **fields.KEPT
    )
    return sizes_between(low, high)


def _controls(choices: Choices, previous: Job | None) -> Job | None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        phis, betas = _range("φ", "sweep_phis"), _range("β", "sweep_betas")
        labelings = st.pills(
            "Labellings",
            LABELINGS,
            selection_mode="multi",
            default=["l1", "dynamic"],
            format_func=LABELING_NAMES.__getitem__,
            key="sweep_labelings",
            **fields.KEPT,
        )
        completions = st.pills(
            "Diagrams",
            [False, True],
            selection_mode="multi",
            default=[False, True],
            format_func=lambda complete: "complete" if complete else "stopped at t",
            key="sweep_completions",
            **fields.KEPT,
        )
        run = st.button(
            "Run sweep", key="sweep_run", type="primary", disabled=not choices.instances
        )
    if not run:
        return None
    try:
        sweep = ParameterSweep(
            instances=choices.instances,
            phis=phis,
            betas=betas,
            labelings=tuple(name for name in LABELINGS if name in labelings),
            completions=tuple(sorted(completions)),
            k=choices.settings.k,
            time_limit=choices.time_limit,
            textbook=all(map(small.is_small, choices.instances)) and not warmup.engine_ready(),
        )
    except InputError as error:
        frame.complain(error)
        return None
    return watch.submit(Request(PAGE, sweep.tasks(), sweep), replacing=previous)


def _results(job: Job, shown: Instance | None) -> None:
    sweep = job.request.plan
    assert isinstance(sweep, ParameterSweep)
    with st.container():
        if watch.status(job, PAGE):
            st.rerun()
    values = job.values()
    lines, references = sweep.points(values), sweep.references(values)
    with st.container(horizontal=True, gap="xsmall"):
        view = fields.choice("View", "sweep_view", VIEWS, width="content")
        st.space("stretch")
        download_csv("CSV", "sweep_csv", "sweep.csv", lambda: sweep_rows(job))
        watch.delete_button(job, PAGE)
    if view == "root":
        figure = figures.root_bounds(sweep.instances, references)
        frame.plot(figure, "sweep_root_plot", "UB1, UB2 and UB3 of each instance")
        st.caption("UB(r) is the smallest of the three.")
        return
    if not any(lines):
        waiting = st.container(height=figures.HEIGHT, border=False, key="sweep_waiting")
        waiting.caption("Points appear here as their runs finish.")
        return
    draw = figures.by_size if view == "size" else figures.by_cost
    figure = frame.kept(PAGE, (view, lines, references), lambda: draw(lines, references))
    clicked = frame.clickable_plot(figure, f"sweep_{view}_plot", VIEWS[view])
    instance = shown if shown in sweep.instances and shown else sweep.instances[0]
    for number, points in enumerate(lines):
        for point in points:
            if clicked == [number, point.size]:
                frame.open_in_player(instance, point.settings)
    count = len(sweep.instances)
    typical_seconds = median(point.seconds.mean for points in lines for point in points)
    notes = [
        f"Means over {count} instances, with bands of one standard deviation."
        if count > 1
        else f"{fields.titled(instance)}.",
        f"Dynamic labels use k = {sweep.k:,}." if "dynamic" in sweep.labelings else "",
        "A complete diagram is plotted with its longest path." if True in sweep.completions else "",
        "TDC is plotted with the longest path of finished runs, as in the paper; its running "
        "bound, the least of UB(r) and each layer's largest f, is a line of its own.",
        "Hollow markers hold runs that stopped early."
        if any(point.stopped for points in lines for point in points)
        else "",
        f"Timed in {'plain Python' if sweep.textbook else 'the numba engine'}.",
        "Runs this short are mostly set-up: use longer strings to compare times."
        if not sweep.textbook and typical_seconds < SHORT_SECONDS
        else "",
        "The Batch page opens the CSV again.",
        "**Click a point to step through its run**"
        + (f" on instance {sweep.instances.index(instance) + 1}." if count > 1 else "."),
    ]
    st.caption(" ".join(filter(None, notes)))
