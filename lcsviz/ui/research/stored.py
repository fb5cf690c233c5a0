"""What the pages say of a visitor's stored runs: how long they stay, and what endangers them."""

import streamlit as st

from lcsviz.inputs.wording import counted
from lcsviz.server.limits import DAY
from lcsviz.server.registry import registry
from lcsviz.ui.fragments import fragment
from lcsviz.ui.research.visitor import visitor
from lcsviz.ui.text import plain

LOCKED_POLL_SECONDS = 2
_UNITS = {"day": DAY, "hour": 3_600, "minute": 60, "second": 1}


def period(seconds: int) -> str:
    """
    >>> period(30 * DAY), period(3_600), period(5_400)
    ('30 days', '1 hour', '90 minutes')
    """
    name = next(name for name, length in _UNITS.items() if seconds % length == 0)
    return counted(seconds // _UNITS[name], name)


def warnings() -> None:
    server = registry()
    locked = server.store_is_locked  # first, so that no notice of a lock is left without its timer
    left = st.session_state.pop("left_on_disk", "")
    for text in filter(None, (server.store_problem, left, _loss_warning())):
        st.warning(plain(text), icon=":material/database:")
    if locked:
        fragment(_rerun_once_unlocked, every=LOCKED_POLL_SECONDS)


def footer() -> None:
    """How long runs are kept, and Delete all."""
    server, key = registry(), st.session_state["page"]
    limits = server.limits
    st.caption(
        f"This server keeps a run for {period(limits.keep_seconds)} after you last open it: up to "
        f"{limits.keep_runs:,} of yours, within {limits.keep_mb:,} MB for everyone. "
        + ("" if server.has_store else "It keeps none on disk, so a restart forgets them.")
    )
    if server.may_hold_runs_of(visitor()):
        with st.popover("Delete all your runs", key=f"{key}_delete_all", type="tertiary"):
            st.write(
                "Removes your compiles, sweeps and batches from this server, with their strings."
            )
            if st.button("Delete them", key=f"{key}_delete_sure", icon=":material/delete:"):
                delete()


def delete(job_id: str | None = None) -> None:
    """One of the visitor's jobs, or all."""
    st.session_state["left_on_disk"] = registry().delete(visitor(), job_id)
    st.query_params.pop("job", None)
    st.rerun()


def _loss_warning() -> str:
    server = registry()
    reasons = set(server.at_risk(visitor()).values())
    words = []
    if server.lost_for_space(visitor()):
        words.append("Older runs of yours were removed, to make room for newer ones.")
    if "space" in reasons:
        words.append(
            "This server's space for runs is nearly used up. A new run may remove those that you "
            "opened longest ago."
        )
    elif reasons:
        words.append(
            f"This server keeps {counted(server.limits.keep_runs, 'run')} of yours. One more "
            "removes the one that you opened longest ago."
        )
    if reasons:
        words.append("Download what you need, or delete other runs first.")
    return " ".join(words)


def _rerun_once_unlocked() -> None:
    if not registry().store_is_locked:
        st.rerun()
