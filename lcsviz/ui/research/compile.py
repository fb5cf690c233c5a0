"""The Compile page's controls, and which run it shows."""

import streamlit as st

from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.runs import warmup
from lcsviz.runs.tasks import Task
from lcsviz.server.jobs import Job, Request
from lcsviz.server.record import Record, from_json, main_task
from lcsviz.server.registry import registry
from lcsviz.ui.research import fields, frame, report, watch
from lcsviz.ui.research.visitor import visitor
from lcsviz.ui.text import plain
from lcsviz.ui.upload import MAX_UPLOAD_MB, headline, instance_input, show_instance

PAGE = "compile"
SOURCES = {"upload": "Upload", "paste": "Paste", "example": "Example", "saved": "Saved"}
MODES = {"astar": "A\\*C", "tdc": "TDC", "solve": "Best answer"}
WELCOME = """
Upload or paste two or more strings, choose a method, and run.

- **A\\*C** compiles the paper's relaxed decision diagram, for an upper bound on the length of a
  longest common subsequence.
- **TDC** is the top-down compiler that the paper measures A\\*C against.
- **Best answer** goes beyond the paper: the longest subsequence and the tightest bound that it
  can find in the time, and a proof of optimality if the two meet.

A run goes on if you leave this page or reload it.
"""


def controls() -> Instance | Record | None:
    """Returns the strings that were given, or the saved result that was opened."""
    st.title("Compile", anchor=False)
    given = _input()
    job = _chosen_job()
    instance = given.instance if isinstance(given, Record) else given
    note = st.container()
    if instance is None and job is not None and _source_is_empty():
        instance = main_task(job).instance  # a reload empties the fields, but the job has a copy
        note.caption("Until you give others, **Run** uses the strings of the run shown.")
    task = _task(instance)
    busy = job is not None and job.active
    if st.button(
        "Run",
        key="compile_run",
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled=task is None or busy,
    ):
        _start(task)
    with st.container():
        _earlier_runs()
    return given


def _input() -> Instance | Record | None:
    if (handoff := st.session_state.pop("handoff", None)) is not None:
        st.session_state.update(compile_handoff=handoff, compile_source="step")
    sources = SOURCES | ({"step": "Step"} if "compile_handoff" in st.session_state else {})
    source = fields.choice("Strings", "compile_source", sources)
    if source == "example":
        return fields.example("compile_example", "dna_10x600")
    if source == "saved":
        return _saved()
    if source == "step":
        st.caption("The strings from the Step page.")
        return st.session_state["compile_handoff"]
    return instance_input(PAGE, source="upload" if source == "upload" else "paste", show=False)


def _source_is_empty() -> bool:
    """False when something was given, even if it could not be read."""
    state = st.session_state
    given = {"upload": "compile_upload_kept", "paste": "compile_paste_text"}
    return state["compile_source"] in given and not state.get(given[state["compile_source"]])


def _saved() -> Record | None:
    def keep() -> None:
        file = st.session_state["compile_saved_file"]
        st.session_state["compile_ran_saved"] = False
        try:
            st.session_state["compile_saved"] = file and from_json(file.getvalue())
        except InputError as error:
            st.session_state["compile_saved"] = str(error)

    st.file_uploader(
        "Saved result",
        key="compile_saved_file",
        on_change=keep,
        max_upload_size=MAX_UPLOAD_MB,
        label_visibility="collapsed",
    )
    st.caption("A result saved as JSON, from this page or the command line.")
    saved = st.session_state.get("compile_saved")
    if isinstance(saved, str):
        frame.complain(saved)
    return saved if isinstance(saved, Record) else None


def _task(instance: Instance | None) -> Task | None:
    mode = fields.choice("Method", "compile_mode", MODES)
    if mode == "solve":
        seconds = fields.time_limit("compile_solve_time_limit", 10)
        return Task("solve", instance, time_limit=seconds) if instance else None
    with st.container(horizontal=True):
        if mode == "astar":
            size = fields.whole("φ", "compile_phi", 5000, help=fields.PHI_HELP)
        else:
            size = fields.whole("β", "compile_beta", 5000, help=fields.BETA_HELP)
        seconds = fields.time_limit("compile_time_limit", 120)
    settings = Settings("tdc", beta=size)
    with st.expander("More settings"):
        if mode == "astar":
            with st.container(horizontal=True):
                labeling, k = fields.labeling("compile_labeling"), fields.k("compile_k")
            complete = st.checkbox(
                "Complete the diagram",
                key="compile_complete",
                help="Go on after t is selected, until no node is open.",
                persist_state="session",
            )
            settings = Settings(phi=size, labeling=labeling, k=k, complete=complete)
        keep = st.checkbox(
            "Keep the diagram for download",
            True,
            key="compile_keep",
            help="Without its arcs, a run needs less memory.",
            persist_state="session",
        )
    return Task("compile", instance, settings, seconds, keep_diagram=keep) if instance else None


def _start(task: Task | None) -> None:
    if task is None:
        return
    tasks: tuple[Task, ...] = (task,)
    if task.kind == "compile":
        # The lower bound comes first, to be seen during the run, unless that means a longer wait.
        lower = Task("subsequence", task.instance)
        tasks = (lower, task) if warmup.solver_ready() else (task, lower)
    if job := watch.submit(Request(PAGE, tasks)):
        st.session_state["compile_ran_saved"] = st.session_state["compile_source"] == "saved"
        _show(job.id)
        st.rerun()


def _show(job_id: str) -> None:
    st.session_state["compile_job"] = st.query_params["job"] = job_id


def _chosen_job() -> Job | None:
    """The run in the URL, or the one shown last, or the visitor's newest."""
    for job_id in (st.query_params.get("job"), st.session_state.get("compile_job")):
        job = registry().get(visitor(), job_id or "")
        if job is not None and job.request.page == PAGE:
            st.session_state["compile_job"] = job.id
            return job
    return registry().latest(visitor(), PAGE)


def _earlier_runs() -> None:
    jobs = registry().jobs(visitor(), PAGE)
    if len(jobs) < 2:
        return
    chosen = _chosen_job()
    with st.expander(f"Your runs ({len(jobs)})", key="compile_runs"):
        for job in jobs:
            task = main_task(job)
            name = plain(task.instance.name) or headline(task.instance)
            st.button(
                f"{report.method(task.settings if task.kind == 'compile' else None)} · {name}",
                key=f"compile_show_{job.id}",
                type="tertiary",
                icon=":material/visibility:" if job is chosen else ":material/history:",
                on_click=_show,
                args=(job.id,),
            )


def result(given: Instance | Record | None) -> None:
    if isinstance(given, Record) and not st.session_state.get("compile_ran_saved"):
        report.saved(given)
        return
    job = _chosen_job()
    with st.container():
        if "job" in st.query_params and (job is None or job.id != st.query_params["job"]):
            st.warning("The run in this link has expired, or was started in another browser.")
        if isinstance(given, Instance) and (job is None or main_task(job).instance != given):
            with st.container(border=True, key="compile_read"):
                st.header(plain(given.name) or "Your strings", anchor=False)
                show_instance(given)
        elif job is None:
            with st.container(border=True):
                st.header("How long can a common subsequence be?", anchor=False)
                st.markdown(WELCOME)
    if job is not None:
        watch.follow(job, lambda: report.live(job, on_rerun=_show), every=0.5)
