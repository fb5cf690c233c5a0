"""The Compile page's controls, and which run it shows."""

from typing import Any

import streamlit as st

from lcsviz.formats.run_record import RunRecord, from_json
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import LABELINGS, PARAMETERS, Settings
from lcsviz.runs import warmup
from lcsviz.runs.tasks import CompileTask, SolveTask, SubsequenceTask, Task
from lcsviz.server.jobs import Job, Request
from lcsviz.server.record import main_task
from lcsviz.server.registry import registry
from lcsviz.ui.research import fields, frame, report, watch, your_runs
from lcsviz.ui.research.your_runs import PAGE
from lcsviz.ui.text import plain
from lcsviz.ui.upload import MAX_UPLOAD_MB, instance_input, show_instance

SOURCES = {"upload": "Upload", "paste": "Paste", "example": "Example", "saved": "Saved"}
MODES = {"astar": "A\\*C", "tdc": "TDC", "solve": "Best answer"}
SWITCHES = {
    **{name: PARAMETERS[name] for name in ("complete", "absorption", "dominance")},
    "exact": ("Never merge", "The exact diagram, which only small instances can afford."),
    "keep": (
        "Keep the diagram",
        "For download, and to list nodes on the map. Without it, a run needs less memory.",
    ),
}
WELCOME = """
Upload or paste two or more strings, choose a method, and run.

- **A\\*C** compiles the paper's relaxed decision diagram, for an upper bound on the length of a
  longest common subsequence. Its map fills in as it runs, and opens the player at any merge.
- **TDC** is the top-down compiler that the paper measures A\\*C against.
- **Best answer** goes beyond the paper: the longest subsequence and the tightest bound that it
  can find in the time, and a proof of optimality if the two meet.

A run goes on if you leave this page or reload it.
"""


def controls() -> Instance | RunRecord | None:
    """Returns the strings that were given, or the saved result that was opened."""
    st.title("Compile", anchor=False)
    job = your_runs.chosen()
    _arrive(job)
    given = _input()
    instance = given.instance if isinstance(given, RunRecord) else given
    note = st.container()
    if instance is None and job is not None and _source_is_empty():
        instance = main_task(job).instance  # a reload empties the fields, but the job has a copy
        note.caption("Until you give others, **Run** uses the strings of the run shown.")
    task = _task(instance)
    st.session_state["compile_given"] = given
    busy = st.session_state["compile_busy"] = job is not None and job.active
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
        your_runs.listing(job, on_choose=_choose)
    return given


def _arrive(job: Job | None) -> None:
    """Take over strings and settings from another page, or in a new tab those of the run shown."""
    state = st.session_state
    is_new_tab = "compile_given" not in state and set(st.query_params) <= {"job", "beside"}
    if (handoff := state.pop("handoff", None)) is not None:
        instance, settings = handoff
        state.update(compile_handoff=instance, compile_source="step", compile_replaced=None)
        _adopt(settings)
    elif job and (state.pop("compile_adopt", False) or is_new_tab):
        _adopt_task(main_task(job))


def _adopt(settings: Settings) -> None:
    """Set the fields. A method that is no compiler seeks the optimum, as Best answer does."""
    mode = settings.method if settings.method in MODES else "solve"
    values: dict[str, object] = {"mode": mode}
    if mode != "solve":
        name = "phi" if mode == "astar" else "beta"
        size = getattr(settings, name)
        values |= {"exact": size is None, "dominance": settings.dominance}
        values |= {name: size} if size else {}
    if mode == "astar":
        values |= {"k": None if settings.k == Settings.k else settings.k}
        values |= {"complete": settings.complete}
        values |= {"absorption": settings.absorption} if settings.phi else {}
        if settings.labeling in LABELINGS:
            values["labeling"] = settings.labeling
        else:
            st.toast("Full compiles use the paper's labellings, so yours was not taken over.")
    st.session_state.update({f"compile_{name}": value for name, value in values.items()})


def _adopt_task(task: CompileTask | SolveTask) -> None:
    limit = "compile_time_limit"
    if isinstance(task, CompileTask):
        _adopt(task.settings)
    else:
        st.session_state["compile_mode"], limit = "solve", "compile_solve_time_limit"
    if task.time_limit:
        st.session_state[limit] = int(min(task.time_limit, registry().limits.run_seconds))


def _input() -> Instance | RunRecord | None:
    sources = SOURCES | ({"step": "Sent"} if "compile_handoff" in st.session_state else {})
    source = fields.choice("Strings", "compile_source", sources)
    if source == "example":
        return fields.example("compile_example", "dna_10x600")
    if source == "saved":
        return _saved()
    if source == "step":
        st.caption("The strings from the page that you came from.")
        return st.session_state["compile_handoff"]
    return instance_input(PAGE, source="upload" if source == "upload" else "paste", show=False)


def _source_is_empty() -> bool:
    """False when something was given, even if it could not be read."""
    state = st.session_state
    given = {"upload": "compile_upload_kept", "paste": "compile_paste_text"}
    return state["compile_source"] in given and not state.get(given[state["compile_source"]])


def _saved() -> RunRecord | None:
    def keep() -> None:
        file = st.session_state["compile_saved_file"]
        st.session_state["compile_replaced"] = None
        try:
            record = st.session_state["compile_saved"] = file and from_json(file.getvalue())
        except InputError as error:
            st.session_state["compile_saved"] = str(error)
            return
        if record and isinstance(record.result, CompileResult):
            _adopt(record.result.settings)
        elif record:
            st.session_state["compile_mode"] = "solve"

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
    return saved if isinstance(saved, RunRecord) else None


def _task(instance: Instance | None) -> CompileTask | SolveTask | None:
    mode = fields.choice("Method", "compile_mode", MODES)
    if mode == "solve":
        seconds = fields.time_limit("compile_solve_time_limit", 10)
        return SolveTask(instance, time_limit=seconds) if instance else None
    name, symbol, help = (
        ("phi", "φ", fields.PHI_HELP) if mode == "astar" else ("beta", "β", fields.BETA_HELP)
    )
    row = st.container(horizontal=True)
    with st.expander("More settings"):
        more: dict[str, Any] = {}
        if mode == "astar":
            with st.container(horizontal=True):
                more = {"labeling": fields.labeling("compile_labeling"), "k": fields.k("compile_k")}
            more["complete"] = _switch("complete", False)
            more["absorption"] = _switch("absorption", True)
        more["dominance"] = _switch("dominance", True)
        exact, keep = _switch("exact", False), _switch("keep", True)
    with row:
        size = fields.whole(symbol, f"compile_{name}", 5000, help=help, disabled=exact)
        seconds = fields.time_limit("compile_time_limit", 120)
    more[name] = None if exact else size
    if instance is None:
        return None
    return CompileTask(
        instance, Settings(mode, **more), seconds, keep_diagram=keep, record_map=True
    )


def _switch(name: str, value: bool) -> bool:
    label, help = SWITCHES[name]
    return st.checkbox(label, value, key=f"compile_{name}", help=plain(help), **fields.KEPT)


def _start(task: CompileTask | SolveTask | None) -> None:
    if task is None:
        return
    tasks: tuple[Task[object], ...] = (task,)
    if isinstance(task, CompileTask):
        # The lower bound comes first, to be seen during the run, unless that means a longer wait.
        lower = SubsequenceTask(task.instance)
        tasks = (lower, task) if warmup.solver_ready() else (task, lower)
    if job := watch.submit(Request(PAGE, tasks)):
        _show(job)
        st.rerun()


def _show(job: Job, beside: Job | None = None) -> None:
    """The run takes the place of whatever file or strings the panel shows."""
    st.session_state["compile_replaced"] = st.session_state.get("compile_given")
    your_runs.choose(job, beside)


def _show_again(job: Job) -> None:
    """The fields are drawn already, so they take the new run's time limit at the next redraw."""
    _show(job)
    st.session_state["compile_adopt"] = True


def _choose(job: Job, beside: Job | None) -> None:
    _show(job, beside)
    _adopt_task(main_task(job))


def result(given: Instance | RunRecord | None) -> None:
    job = your_runs.chosen()
    if job is not None and given == st.session_state.get("compile_replaced"):
        given = None
    if isinstance(given, RunRecord):
        report.saved(given)
        return
    with st.container():
        asked = st.query_params.get("job")
        if asked and (job is None or job.id != asked) and not registry().store_is_locked:
            st.warning("The run in this link has expired, or was started in another browser.")
        if given is not None and (job is None or main_task(job).instance != given):
            with st.container(border=True, key="compile_read"):
                st.header(plain(given.name) or "Your strings", anchor=False)
                show_instance(given)
        elif job is None:
            with st.container(border=True):
                st.header("How long can a common subsequence be?", anchor=False)
                st.markdown(WELCOME)
    if job is not None and (other := your_runs.beside(job)):
        your_runs.side_by_side(job, other)
    elif job is not None:
        watch.follow(job, lambda: report.live(job, on_rerun=_show_again), every=0.5)
        if st.session_state["compile_busy"] and not job.active:
            st.rerun()  # it ended after the controls were drawn, which still wait for it
