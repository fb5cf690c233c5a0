"""The Batch page: the paper's experiments on sets of uploaded instances."""

from functools import partial

import streamlit as st

from lcsviz.experiments.batch import Batch, Member
from lcsviz.experiments.paper_tables import Findings, measure, read_findings
from lcsviz.formats.rows import BATCH_COLUMNS, page_cells
from lcsviz.inputs.generate import KINDS, generate
from lcsviz.inputs.notes import explain
from lcsviz.inputs.wording import counted
from lcsviz.model.errors import InputError
from lcsviz.model.settings import Settings
from lcsviz.server.jobs import Job, Request
from lcsviz.server.registry import registry
from lcsviz.ui.downloads import download_csv
from lcsviz.ui.research import batch_views, fields, frame, watch
from lcsviz.ui.research.visitor import visitor
from lcsviz.ui.text import plain
from lcsviz.ui.upload import MAX_UPLOAD_MB, NOTES_IN_VIEW, files_input, visible
from lcsviz.views.figures import tables

PAGE = "batch"
MAX_SETS = 6
SOURCES = {"upload": "Upload", "sample": "Sample", "csv": "Open CSV"}
METHODS = {"astar": "A\\*C", "tdc": "TDC", "solve": "Best answer"}
IN_PAGE_BYTES = 200_000
"""About a thousand rows. A larger CSV file is read by a worker."""
WELCOME = """
Upload several instance files, or try the random sample. Each gets the methods chosen and a lower
bound, and the results are drawn as in section 5 of the paper. **Open CSV** draws them for a longer
experiment, from the file that `lcsviz bench` wrote.

- **Table 1:** mean bounds, times and gaps for each class of instances.
- **Figure 1:** how far UB3 lies below UB2.
- **Figure 3:** the bounds, times and sizes of the diagrams.
- **Figure 4:** how far A\\*C's bound lies below UB(r) and below TDC's.

A *set* is a group of files that you name; it gets a box in Figures 1 and 4. A *class* is the
files of a set that have the same number of strings and alphabet size, and about the same length.
"""


def controls() -> tuple[Member, ...] | Findings:
    """Returns the instances that were given, or what an opened CSV file holds."""
    st.title("Batch", anchor=False)
    source = fields.choice("Files", "batch_source", SOURCES)
    if source == "csv":
        return _opened() or ()
    members = _uploads() if source == "upload" else _sample()
    batch = _batch(members)
    job = registry().latest(visitor(), PAGE)
    label = f"Run {len(members)} instances" if len(members) > 1 else "Run"
    clicked = st.button(
        label,
        key="batch_run",
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled=not members or not batch.methods or (job is not None and job.active),
    )
    if clicked and watch.submit(Request(PAGE, batch.tasks(), batch), replacing=job):
        st.rerun()
    return members


def _batch(members: tuple[Member, ...]) -> Batch:
    methods = st.pills(
        "Methods",
        list(METHODS),
        selection_mode="multi",
        default=["astar", "tdc"],
        format_func=METHODS.__getitem__,
        key="batch_methods",
        label_visibility="collapsed",
        width="stretch",
        **fields.KEPT,
    )
    with st.container(horizontal=True):
        phi = fields.whole("φ for A\\*C", "batch_phi", 5000, help=fields.PHI_HELP)
        beta = fields.whole("β for TDC", "batch_beta", 5000, help=fields.BETA_HELP)
    solve_seconds = Batch.solve_seconds
    if "solve" in methods:
        solve_seconds = fields.time_limit("batch_solve_seconds", 10, "Time for a best answer (s)")
    with st.expander("More settings"):
        with st.container(horizontal=True):
            labeling, k = fields.labeling("batch_labeling"), fields.k("batch_k")
        time_limit = fields.time_limit("batch_time_limit", 120, "Time limit for each compile (s)")
        complete = st.checkbox(
            "Also compile complete diagrams",
            key="batch_complete",
            help="Adds the second part of each bar in Figure 3. Much slower.",
            **fields.KEPT,
        )
    settings = Settings(phi=phi, beta=beta, labeling=labeling, k=k, complete=complete)
    return Batch(members, settings, time_limit, tuple(methods), solve_seconds)


def _opened() -> Findings | None:
    def keep() -> None:
        file, found = st.session_state["batch_csv_file"], None
        try:
            if file is not None:
                read = partial(read_findings, file.getvalue())
                found = read() if file.size <= IN_PAGE_BYTES else registry().prepare(read)
            st.session_state["batch_csv"] = found and (file.name, found)
        except InputError as error:
            st.session_state["batch_csv"] = f"Cannot open {file.name}. {error}"

    st.file_uploader(
        "CSV file",
        key="batch_csv_file",
        on_change=keep,
        max_upload_size=MAX_UPLOAD_MB,
        label_visibility="collapsed",
    )
    st.caption(
        "A file that `lcsviz bench` wrote, a sweep from Compare, or **Every run** from this page. "
        "The files of one folder make a set."
    )
    opened = st.session_state.get("batch_csv")
    if isinstance(opened, str):
        frame.complain(opened)
    return opened[1] if isinstance(opened, tuple) else None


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
                **fields.KEPT,
            )
            instances = files_input(f"batch_{number}")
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


def result(given: tuple[Member, ...] | Findings) -> None:
    if isinstance(given, Findings):
        name, count = st.session_state["batch_csv"][0], counted(len(given.measured), "instance")
        st.header(f"{plain(name)}: {count}", anchor=False)
        batch_views.show(given, "This file has no run with a result.", opened=True)
        batch_views.failures(given.failures)
        return
    members, job = given, registry().latest(visitor(), PAGE)
    with st.container():
        if members and (job is None or _plan(job).members != members):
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
            visible(instance.spell(instance.strings[0][:17]), 16),
        )
        rows.append((cells, tuple(explain(note).text for note in instance.warnings)))
    columns = ("set", "file", "format", "strings", "length", "alphabet", "first letters")
    st.html(tables.listing(columns, rows))


def _show_doubted(members: tuple[Member, ...]) -> None:
    doubts = [(each.name, doubt) for _, each in members for doubt in each.doubts]
    lines = [f"**{plain(name)}** {plain(explain(doubt).text)}" for name, doubt in doubts]
    if lines[NOTES_IN_VIEW:]:
        lines[NOTES_IN_VIEW:] = [f"And {len(lines) - NOTES_IN_VIEW} more: see What was read."]
    if lines:
        st.warning("  \n".join(lines), icon=":material/warning:")


def _plan(job: Job) -> Batch:
    assert isinstance(job.request.plan, Batch)
    return job.request.plan


def _results(job: Job) -> None:
    batch = _plan(job)
    rows = batch.rows(job)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header(f"Results for {counted(len(batch.members), 'instance')}", anchor=False)
        download_csv(
            "Every run",
            "batch_runs_csv",
            "runs.csv",
            lambda: [page_cells(row, BATCH_COLUMNS) for row in rows],
        )
        watch.delete_button(job, PAGE)
    with st.container():
        if watch.status(job, PAGE):
            st.rerun()
    with st.container():
        _show_doubted(batch.members)
    batch_views.show(measure(rows), "Results appear here as their runs finish.")
    if not job.active:
        if not job.cancel_asked and job.state != "interrupted":
            failed = ((task.instance.name, o.error) for task, o in job.ended().items() if o.error)
            batch_views.failures(list(dict.fromkeys(failed)))
        with st.expander("What was read"):
            _show_members(batch.members)
