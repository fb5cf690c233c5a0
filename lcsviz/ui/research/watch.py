"""Starting a job from a page, and following it: place in the queue, progress, Cancel."""

from collections.abc import Callable

import streamlit as st

from lcsviz.model.errors import InputError
from lcsviz.server.jobs import Job, Request
from lcsviz.server.registry import registry
from lcsviz.ui.fragments import fragment
from lcsviz.ui.research import stored
from lcsviz.ui.research.frame import complain
from lcsviz.ui.research.visitor import visitor
from lcsviz.ui.text import plain

WARMING_NOTICE = (
    "**Waiting for numba** to compile the fast kernels. This happens once after installation and "
    "can take a few minutes. It does not count against the time limit."
)
ERRORS_IN_VIEW = 3
NEAR_THE_FRONT = 3
WAITING_SECONDS = 3
"""A page further back in the queue is redrawn this seldom, since a whole class may be there."""


def submit(request: Request, replacing: Job | None = None) -> Job | None:
    """None, with the reason shown, if the server refuses."""
    try:
        return registry().submit(visitor(), request, replacing=replacing)
    except InputError as error:
        complain(error)
        return None


def follow(job: Job | None, draw: Callable[[], None], *, every: float, key: str = "live") -> None:
    """Draw now, and again every so many seconds while the job is active."""

    def pace() -> float | None:
        if job is None or not job.active:
            return None
        return WAITING_SECONDS if (registry().place(job) or 0) > NEAR_THE_FRONT else every

    timer = pace()

    def live() -> None:
        if pace() != timer:
            st.rerun()  # sets the timer anew, and frees the controls outside the fragment
        with st.container(key=key):
            draw()

    fragment(live, every=timer)


def status(job: Job, key: str, progress: tuple[float, str] | None = None) -> Job | None:
    """Where a job stands, with Cancel or Run again. Returns the new job, if one was started.

    `progress` is a fraction and its words; by default they count the job's tasks.
    """
    with st.container(key=f"{key}_status"):
        if job.active:
            _active(job, key, progress)
            return None
        return _ended(job, key)


def delete_button(job: Job, key: str) -> None:
    """Removes a job that has ended from the server, and from its disk."""
    if not job.active and st.button("Delete", key=f"{key}_delete", icon=":material/delete:"):
        stored.delete(job.id)


def _active(job: Job, key: str, progress: tuple[float, str] | None) -> None:
    total = len(job.outcomes)
    fraction, words = progress or (job.done / total, f"{job.done:,} of {total:,} runs done")
    if place := registry().place(job):
        words = f"Waiting: number {place} in the queue"
        if registry().waits_for_own(job):
            words += ", behind another job of yours"
    elif job.cancel_asked:
        words = "Stopping…"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="medium"):
        st.progress(min(1.0, fraction), words)
        st.button(
            "Cancel",
            key=f"{key}_cancel",
            icon=":material/stop:",
            on_click=registry().cancel,
            args=(visitor(), job.id),
        )
    if job.warming:
        st.info(WARMING_NOTICE, icon=":material/hourglass_top:")


def _ended(job: Job, key: str) -> Job | None:
    if job.state == "cancelled":
        show, words = st.info, "Cancelled. Every bound shown is valid."
    elif job.state == "interrupted":
        show, words = st.warning, "Interrupted: the server was stopped. Every bound shown is valid."
    elif job.state == "out_of_time":
        limit = registry().limits.job_seconds
        show, words = st.warning, f"Stopped at this server's limit of {limit:,} s for one job."
    elif job.errors:
        show, words = st.error, " ".join(map(plain, job.errors[:ERRORS_IN_VIEW]))
    else:
        return None
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        show(words)
        again = st.button(
            "Run again",
            key=f"{key}_again",
            icon=":material/replay:",
            help="Only what is missing is run.",
        )
    return submit(job.request, replacing=job) if again else None
