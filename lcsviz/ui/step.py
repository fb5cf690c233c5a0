"""The Step page: one run in the player."""

from dataclasses import replace

import streamlit as st

from lcsviz.model.errors import InputError
from lcsviz.teaching.links import Link, to_query
from lcsviz.teaching.recording import Recording, too_large
from lcsviz.ui import session
from lcsviz.ui.export_dialog import export_dialog
from lcsviz.ui.player import Message, recorded, show_player, single
from lcsviz.ui.run_input import input_menu
from lcsviz.ui.run_settings import settings_row


def _can_choose(link: Link) -> bool:
    return link.settings.method == "astar" and link.settings.phi is not None


def _choosing(link: Link) -> bool:
    return link.mode == "compiler" and _can_choose(link)


def _record(link: Link) -> Recording:
    return recorded(link.instance, link.settings, link.choices if _choosing(link) else None)


def _to_decision(**changes: object) -> None:
    """Apply the changes, and go to the point where the student must choose."""
    session.change(**changes)
    link = session.current()
    if _choosing(link) and not too_large(link.instance) and (run := _record(link)).waiting:
        session.open_link(replace(link, step=len(run.events) - 1))


def toolbar() -> None:
    st.session_state["link_error"] = session.open_query(session.incoming_query())
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar"):
        input_menu()
        link = session.current()
        settings_row("step", link.settings, lambda settings: _to_decision(settings=settings))
        if _can_choose(link):
            st.session_state["choosing"] = _choosing(link)
            st.toggle(
                "Be the compiler",
                key="choosing",
                on_change=lambda: _to_decision(mode="watch" if _choosing(link) else "compiler"),
            )
        if not too_large(link.instance) and _checked_recording().truncated:
            session.offer_compile(link.instance)


def _checked_recording() -> Recording:
    """A link can name merges that are not allowed; then the student starts afresh."""
    try:
        return _record(session.current())
    except InputError as error:
        st.session_state["link_error"] = str(error)
        session.change()
        return _record(session.current())


def player() -> None:
    link, error = session.current(), st.session_state["link_error"]
    session.show_link_error(error)
    if reason := too_large(link.instance):
        session.show_too_large(link.instance, reason)
        return
    recording = _record(link)
    query = to_query(replace(link, step=0, mode="compiler" if _choosing(link) else "watch"))
    refused, objection = st.session_state.get("objection", (None, None))
    show_player(
        single(recording, seed=link.seed, objection=objection if refused is link else None),
        key="step_player",
        start=link.step,
        predict=link.mode == "predict",
        visit=session.visit(),
        query=None if error else query or {},
        exports=True,
        on_message=_receive,
    )
    if query is None:
        st.caption("These strings are too long for a link. Export the trace to share the run.")
    if (step := st.session_state.pop("export_step", None)) is not None:
        export_dialog(recording, min(step, len(recording.events) - 1), link.seed)


def _receive(message: Message) -> None:
    link = session.current()
    recording = _record(link)
    here = len(recording.events) - 1
    match message:
        case {"type": "export", "step": int(step)}:
            st.session_state["export_step"] = max(step, 0)
        case {"type": "undo"}:
            _to_decision(choices=link.choices[:-1])
        case {"type": "choose", "pair": [int(first), int(second)]} if recording.waiting:
            if objection := recording.waiting.objection(first, second):
                session.open_link(replace(link, step=here))
                st.session_state["objection"] = session.current(), objection
            else:
                choices = (*link.choices, (first, second))
                session.open_link(replace(link, choices=choices, step=here + 1))
