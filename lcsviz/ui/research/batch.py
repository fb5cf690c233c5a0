"""The Batch page: the paper's experiments on sets of uploaded instances."""

from functools import partial

import streamlit as st

from lcsviz.experiments.paper_tables import Measured, Member, Study, classes, study_rows, table_rows
from lcsviz.experiments.rows import CSV_VERSION
from lcsviz.inputs.generate import KINDS, generate
from lcsviz.model.settings import Settings
from lcsviz.server.jobs import Job, Request
from lcsviz.server.registry import registry
from lcsviz.ui.research import fields, frame, watch
from lcsviz.ui.research.visitor import visitor
from lcsviz.ui.upload import visible
from lcsviz.views.figures import paper_tables as figures
from lcsviz.views.figures import tables

PAGE = "batch"
MAX_SETS = 6
SOURCES = {"upload": "Upload", "sample": "Random sample"}
VIEWS = {
    "table": "Table 1",
    "roots": "Figure 1: UB3 against UB2",
    "bars": "Figure 3: by class",
    "gains": "Figure 4: gain of A\\*C",
}
WELCOME = """
Upload several instance files, or try the random sample. Each gets A\\*C, TDC and a lower bound,
and the results are drawn as in section 5 of the paper.

- **Table 1:** mean bounds, times and gaps for each class of instances.
- **Figure 1:** how far UB3 lies below UB2.
- **Figure 3:** the bounds, times and sizes of the diagrams.
- **Figure 4:** how far A\\*C's bound lies below UB(r) and below TDC's.

A *set* is a group of files that you name; it gets a box in Figures 1 and 4. A *class* is the
files of a set that have the same number of strings and alphabet size, and about the same length.
"""


def controls() -> tuple[Member, ...]:
    st.title("Batch", anchor=False)
    members = (
        _uploads() if fields.choice("Files", "batch_source", SOURCES) == "upload" else _sample()
    )
    with st.container(horizontal=True):
        phi = fields.whole("φ for A\\*C", "batch_phi", 5000, help=fields.PHI_HELP)
        beta = fields.whole("β for TDC", "batch_beta", 5000, help=fields.BETA_HELP)
    with st.expander("More settings"):
        with st.container(horizontal=True):
            labeling, k = fields.labeling("batch_labeling"), fields.k("batch_k")
        time_limit = fields.time_limit("batch_time_limit", 120, "Time limit for each run (s)")
        complete = st.checkbox(
            "Also compile complete diagrams",
            key="batch_complete",
            help="Adds the second part of each bar in Figure 3. Much slower.",
            persist_state="session",
        )
    job = registry().latest(visitor(), PAGE)
    label = f"Run {len(members)} instances" if len(members) > 1 else "Run"
    if st.button(
        label,
        key="batch_run",
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled=not members or (job is not None and job.active),
    ):
        settings = Settings(phi=phi, beta=beta, labeling=labeling, k=k, complete=complete)
        study = Study(members, settings, time_limit)
        if watch.submit(Request(PAGE, study.tasks(), study), replacing=job):
            st.rerun()
    return members


def _uploads() -> tuple[Member, ...]:
    count = st.session_state.setdefault("batch_sets", 1)
    members = []
    tabs = st.tabs([f"Set {n}" for n in range(1, count + 1)], key="batch_set", on_change="rerun")
    for number, tab in enumerate(tabs, 1):
        with tab:
            name = st.text_input(
                "Name of the set",
                placeholder="Name of the set (optional)",
                max_chars=40,
                key=f"batch_{number}_name",
                label_visibility="collapsed",
                persist_state="session",
            )
            instances = fields.uploads(f"batch_{number}")
        members += [Member(name.strip() or f"Set {number}", each) for each in instances]
    st.button(
        "Add another set",
        key="batch_add",
        type="tertiary",
        icon=":material/add:",
        disabled=count >= MAX_SETS,
        on_click=st.session_state.update,
        args=({"batch_sets": min(MAX_SETS, count + 1), "batch_set": f"Set {count + 1}"},),
    )
    return tuple(members)


@st.cache_resource(show_spinner=False)
def _sample() -> tuple[Member, ...]:
    return tuple(
        Member(kind.title(), generate(kind, count, 100, 4, seed))
        for kind in KINDS
        for count in (10, 25)
        for seed in (1, 2, 3)
    )


def result(members: tuple[Member, ...]) -> None:
    job = registry().latest(visitor(), PAGE)
    with st.container():
        if members and (job is None or job.request.plan.members != members):
            with st.container(border=True, key="batch_read"):
                st.header("What was read", anchor=False)
                _show_members(members)
        elif job is None:
            with st.container(border=True):
                st.header("The paper's experiments, on your files", anchor=False)
                st.markdown(WELCOME)
    if job is not None:
        watch.follow(job, lambda: _results(job), every=1)


def _show_members(members: tuple[Member, ...]) -> None:
    rows = []
    for set_name, instance in members:
        shortest, longest = min(instance.lengths), max(instance.lengths)
        cells = (
            set_name,
            instance.name,
            instance.format,
            f"{len(instance.strings):,}",
            f"{longest:,}" if shortest == longest else f"{shortest:,} to {longest:,}",
            f"{instance.alphabet_size:,}",
            visible(instance.strings[0], 16),
        )
        rows.append((cells, instance.warnings))
    columns = ("set", "file", "format", "strings", "length", "alphabet", "first letters")
    st.html(tables.listing(columns, rows))


def _results(job: Job) -> None:
    study: Study = job.request.plan
    measured = study.measured(job.values())
    rows = table_rows(classes(measured))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header(
            f"Results for {len(study.members)} instance" + "s" * (len(study.members) > 1),
            anchor=False,
        )
        table = [{"version": CSV_VERSION} | row for row in rows]
        frame.download_csv("Table", "batch_table_csv", "table.csv", lambda: table)
        frame.download_csv("Every run", "batch_runs_csv", "runs.csv", lambda: study_rows(job))
    with st.container():
        if watch.status(job, PAGE):
            st.rerun()
    view = fields.choice("View", "batch_view", VIEWS)
    if not rows:
        st.caption("Results appear here as their runs finish.")
    elif view == "table":
        st.html(tables.table_1(rows))
        stopped = any(row["astar_stopped"] or row["tdc_stopped"] for row in rows)
        st.caption(
            f"Means at φ = {study.settings.phi:,} and β = {study.settings.beta:,}; σ is the "
            "standard deviation, and the tightest bound is bold. The gap is measured to the lower "
            "bound, which is the length of a common subsequence found by beam search."
            + (" † holds runs that stopped early; their bounds are valid." if stopped else "")
        )
    else:
        _figure(view, study, measured)
    if not job.active:
        _failures(job)
        with st.expander("What was read"):
            _show_members(study.members)


def _figure(view: str, study: Study, measured: list[Measured]) -> None:
    if view == "roots":
        make = partial(figures.figure_1, measured)
        words = (
            "Above 0, UB3 is the tighter of the two bounds at the root. A marker is an instance."
        )
    elif view == "gains":
        make = partial(figures.figure_4, measured)
        words = "Above 0, A\\*C's bound is the tighter one. A marker is an instance."
    else:
        make = partial(figures.figure_3, study, classes(measured))
        words = "Means for each class, with A\\*C stopped at t."
        if study.settings.complete:
            words += " The paler bars behind are the complete diagrams."
    figure = frame.kept(PAGE, (view, study, measured), make)
    frame.plot(figure, f"batch_{view}_plot", VIEWS[view].replace("\\", ""))
    st.caption(words)


def _failures(job: Job) -> None:
    failed = [
        ((task.instance.name, outcome.error), ())
        for task, outcome in zip(job.request.tasks, job.outcomes, strict=True)
        if outcome is not None and outcome.error and not job.cancel_asked
    ]
    if failed:
        st.html(tables.listing(("file", "why a run failed"), list(dict.fromkeys(failed))))
