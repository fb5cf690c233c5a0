"""The Compare page's controls, and A*C beside TDC at one setting."""

from typing import NamedTuple

import streamlit as st

from lcsviz.experiments.comparison import (
    Comparison,
    compile_tasks,
    default_k,
    paper_bound,
    reference_tasks,
    references,
)
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.runs import small
from lcsviz.runs.tasks import CompileTask, Task, Values
from lcsviz.server.jobs import Job, Request
from lcsviz.server.registry import registry
from lcsviz.ui.research import fields, frame, watch
from lcsviz.ui.research.visitor import visitor
from lcsviz.ui.upload import files_input, instance_input, show_instance, show_notes
from lcsviz.views.figures.comparison import head_to_head

PAGE = "compare"
SOURCES = {"random": "Random", "example": "Example", "upload": "Upload", "paste": "Paste"}


class Choices(NamedTuple):
    instances: tuple[Instance, ...]
    shown: Instance | None
    settings: Settings
    time_limit: int


def controls() -> Choices:
    st.title("Compare", anchor=False)
    instances = _instances()
    shown = instances[0] if instances else None
    if len(instances) > 1:
        index = st.selectbox(
            "Instance shown",
            range(len(instances)),
            format_func=lambda i: f"{i + 1} of {len(instances)}: {instances[i].name}",
            key="compare_shown",
            label_visibility="collapsed",
            persist_state="session",
        )
        shown = instances[index]
    with st.container(horizontal=True):
        phi = fields.whole("φ for A\\*C", "compare_phi", 20, help=fields.PHI_HELP)
        beta = fields.whole("β for TDC", "compare_beta", 20, help=fields.BETA_HELP)
    with st.expander("Labelling and time limit"):
        with st.container(horizontal=True):
            labeling = fields.labeling("compare_labeling")
            k = fields.k("compare_k", default_k(instances))
        time_limit = fields.time_limit("compare_time_limit", 60, "Time limit for each run (s)")
    if shown is not None and not _own_strings():
        with st.expander("The strings"):
            show_instance(shown)
    return Choices(
        instances, shown, Settings(phi=phi, beta=beta, labeling=labeling, k=k), time_limit
    )


def _own_strings() -> bool:
    return st.session_state["compare_source"] in ("upload", "paste")


def _instances() -> tuple[Instance, ...]:
    source = fields.choice("Strings", "compare_source", SOURCES)
    if source == "random":
        return fields.generated("compare")
    if source == "upload":
        return files_input("compare", show=False)
    if source == "example":
        instance = fields.example("compare_example", "binary_6x40")
    else:
        instance = instance_input("compare", source="paste", show=False)
    return (instance,) if instance else ()


def result(choices: Choices) -> None:
    instance = choices.shown
    if instance is None:
        st.info("Give two or more strings to compare the compilers on.", icon=":material/west:")
        return
    with st.container():
        if _own_strings():
            show_notes(instance)
    compiles = compile_tasks(instance, choices.settings, choices.time_limit)
    quick, job = _start([compiles, reference_tasks(instance)])

    def draw() -> None:
        values = quick | (job.values() if job else Values())
        astar, tdc = (values.get(task) for task in compiles)
        comparison = Comparison(astar, tdc, references(instance, values))
        st.header(_verdict(comparison), anchor=False)
        st.markdown(fields.titled(instance))
        with st.container():
            if job and (again := watch.status(job, PAGE)):
                st.session_state["compare_job"] = again
                st.rerun()
        figure = frame.kept(PAGE, comparison, lambda: head_to_head(comparison))
        clicked = frame.clickable_plot(
            figure, "compare_plot", "Bound, nodes and time of A*C and TDC"
        )
        if clicked in ([0], [1]):
            frame.open_in_player(instance, compiles[clicked == [1]].settings)
        _footer(comparison, compiles, in_page=compiles[0] in quick)

    watch.follow(job, draw, every=0.7)
    if _own_strings():
        with st.expander("What was read", expanded=True, key="compare_read"):
            show_instance(instance, notes=False)


def _start(groups: list[tuple[Task[object], ...]]) -> tuple[Values, Job | None]:
    """Do what is small and quick here and now, and hand the rest to a worker."""
    job: Job | None = st.session_state.get("compare_job")
    quick = Values()
    for group in groups:
        if job is None or not set(group) <= set(job.request.tasks):
            quick.update(small.attempt(group))
    left = tuple(task for group in groups for task in group if task not in quick)
    if job is not None and job.request.tasks == left:
        return quick, job
    previous = registry().latest(visitor(), PAGE)
    if job is not None and not left:
        registry().cancel(visitor(), job.id)
    job = watch.submit(Request(PAGE, left), replacing=previous) if left else None
    st.session_state["compare_job"] = job
    return quick, job


def _verdict(comparison: Comparison) -> str:
    astar, tdc, _ = comparison
    if astar is None or tdc is None:
        return "A\\*C against TDC"
    if paper_bound(tdc) is None:
        return f"TDC did not finish; A\\*C gives the bound {astar.upper_bound:,}"
    if astar.upper_bound == tdc.upper_bound:
        return f"A\\*C and TDC give the same bound: {astar.upper_bound:,}"
    tighter, looser = sorted((astar.upper_bound, tdc.upper_bound))
    winner = "A\\*C" if astar.upper_bound == tighter else "TDC"
    return f"{winner} gives the tighter bound: {tighter:,} against {looser:,}"


def _footer(
    comparison: Comparison, compiles: tuple[CompileTask, CompileTask], *, in_page: bool
) -> None:
    notes = [f"Timed in {'plain Python' if in_page else 'the numba engine'}."]
    for name, run in (("A\\*C", comparison.astar), ("TDC", comparison.tdc)):
        if run is not None and run.status in ("time_limit", "memory_limit"):
            notes.append(f"**{name} stopped at the {run.status.replace('_', ' ')}.**")
    if compiles[0].settings.labeling == "dynamic":
        notes.append(f"k = {compiles[0].settings.k:,}.")
    subset = comparison.references.subset
    subset_is = (
        "an upper bound on the LCS length of a few well-chosen strings, whose search was cut short"
        if subset and subset.cut_short
        else "the exact LCS length of a few well-chosen strings"
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            " ".join(notes),
            help="TDC's bar is the longest path of its finished diagram, as in the paper. Its "
            "running bound is the least of UB(r) and each layer's largest f, and holds even if "
            "the run is stopped. UB(r) is the paper's bound before any compiling. The subset "
            f"bound is {subset_is}; it is not from the paper. The lower bound is the length of a "
            "common subsequence, and the optimum once that is proved longest.",
        )
        for name, task in zip(("A\\*C", "TDC"), compiles, strict=True):
            key = f"compare_step_{task.settings.method}"
            if st.button(f"Step through {name}", key=key, icon=":material/play_arrow:"):
                frame.open_in_player(task.instance, task.settings)
