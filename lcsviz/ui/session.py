"""The app as a host of `views.session`. The Step and Side by side pages share one state."""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from lcsviz.formats.links import Reference, ShareLink
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.moment import Moment
from lcsviz.model.settings import Settings
from lcsviz.server.record import main_task
from lcsviz.server.registry import registry
from lcsviz.teaching.windows.window import Goal
from lcsviz.ui import opening
from lcsviz.ui.navigation import just_arrived, page_file
from lcsviz.ui.research.visitor import visitor
from lcsviz.ui.text import plain
from lcsviz.views.prepared import Opened, Order
from lcsviz.views.session import Host, Message, State, View, respond

MOST_HELD = 4
"""Inputs too long for a link that a session keeps, for the browser's Back button."""


class AppHost(Host):
    def open_run(self, order: Order) -> Opened | None:
        opened: Opened | None = opening.open_run(order)
        return opened

    def open_trace(self, data: bytes | str) -> ShareLink:
        return opening.open_trace(data)

    def look_up(self, reference: Reference) -> Instance:
        if reference.kind == "job":
            if (job := registry().get(visitor(), reference.key)) is None:
                raise InputError("It refers to a run that is gone, or that another browser made.")
            return main_task(job).instance
        held: dict[str, Instance] = st.session_state.get("held", {})
        if reference.key not in held:
            raise InputError("Its strings were too long for a link. Give them again under Input.")
        return held[reference.key]

    def hold(self, instance: Instance) -> Reference:
        held, key = st.session_state.get("held", {}), instance.digest[-16:]
        st.session_state["held"] = dict([*held.items(), (key, instance)][-MOST_HELD:])
        return Reference("held", key)


def state() -> State:
    if "stepping" not in st.session_state:
        st.session_state["stepping"] = State()
    current: State = st.session_state["stepping"]
    return current


def send(message: Message | None = None) -> View:
    """Safe in a callback, since it never waits for steps; the view has only the controls."""
    st.session_state["stepping"], view = respond(state(), message, AppHost(), defer=True)
    return view


def is_quick() -> bool:
    """Whether the page can be drawn with no wait for a worker."""
    return opening.is_light(state().wanted or state().order)


def finish() -> View:
    """Make the steps. A rerun that cuts the wait short finds the state as it was."""
    with st.empty(), nullcontext() if is_quick() else st.spinner("Running up to there…"):
        st.session_state["stepping"], view = respond(state(), None, AppHost())
    if view.remark:
        st.toast(plain(view.remark), icon=":material/info:")
    return view


def enter(paired: bool) -> None:
    """The address counts on arrival and after Back; at other times the player writes it."""
    went_to: dict[str, str] = st.session_state.pop("went_to", {})
    query = st.query_params.to_dict() if just_arrived() else went_to
    send({"type": "open", "query": query, "paired": paired})
    if just_arrived():
        opening.note_visitor(state().order)
    _keep_history()


def open_moment(
    instance: Instance,
    settings: Settings,
    expansion: int,
    *,
    what: str | None = None,
    node: int | None = None,
    cell: tuple[int, int] | None = None,
    job: str | None = None,
) -> None:
    """Go to the Step page, after so many expansions or at the next such event from there on."""
    goal = Goal(what, node, None if cell is None else (cell[0], cell[1]))
    reference = None if job is None else Reference("job", job)
    link = ShareLink(instance, settings, start=Moment(expansion), reference=reference)
    send({"type": "link", "link": link, "goal": None if goal == Goal() else goal})
    st.switch_page(page_file("step"))


@st.cache_resource(show_spinner=False)
def _history() -> Callable[..., Any]:
    script = Path(__file__).with_name("history.js").read_text(encoding="utf-8")
    return st.components.v2.component("lcsviz_history", js=script)


def _keep_history() -> None:
    """Let the browser's Back and Forward move between inputs. It must come before the player."""

    def went() -> None:
        if isinstance(address := st.session_state["history"].get("address"), str):
            st.session_state["went_to"] = dict(parse_qsl(address))

    with st.container(key="unseen-history"):
        _history()(key="history", data={"used": state().inputs}, on_address_change=went)
