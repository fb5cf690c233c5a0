"""The Step page: one run in the player, or a window on a large one."""

from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from lcsviz.formats.links import ShareLink, to_query
from lcsviz.model.errors import InputError
from lcsviz.model.moment import BEGINNING
from lcsviz.teaching.windows.window import END, Goal
from lcsviz.ui import session
from lcsviz.ui.export_dialog import export_dialog
from lcsviz.ui.fragments import fragment
from lcsviz.ui.navigation import just_arrived
from lcsviz.ui.opening import identity, is_light, note_visitor, open_run
from lcsviz.ui.player import UNDER_TOOLBAR, Message, send_library, show_player
from lcsviz.ui.run_input import input_menu
from lcsviz.ui.run_settings import SettingsRow
from lcsviz.ui.text import plain
from lcsviz.views.prepared import Move, Opened, can_choose, is_choosing

ROW_HEIGHT = 48
NO_MORE = {
    "bound": "The bound does not fall again in this run.",
    "delta": "Δ does not change again in this run.",
    "merge": "No such merge follows in this run.",
    None: "Nothing more happens there in this run.",
}


def page() -> None:
    st.session_state["link_error"] = session.open_query(session.incoming_query())
    if just_arrived():
        note_visitor(session.current())
    session.keep_history()
    if _is_quick():
        fragment(partial(_redraw, session.inputs_used()))
    else:  # a fragment's widgets could not cut the wait short
        with st.container():  # as a fragment has, so that the widgets keep the focus
            _toolbar_and_player()
    send_library()


def _redraw(inputs_used: int) -> None:
    """The rest of the page is needed only for a wait, or for a new input's entry in the history."""
    if not _is_quick() or session.inputs_used() != inputs_used:
        st.rerun()
    _toolbar_and_player()


def _is_quick() -> bool:
    """Whether the page can be drawn with no wait for a worker."""
    searches = st.session_state.get("going") or isinstance(st.session_state.get("wish"), Goal)
    return not searches and is_light(session.current())


def _toolbar_and_player() -> None:
    opened, failure, link_error = None, None, st.session_state.pop("link_error", None)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        input_menu()
        more = _settings_row().draw()
        switch = st.container(width="content")
        with st.empty(), nullcontext() if _is_quick() else st.spinner("Running up to there…"):
            try:
                opened, fault = _open()
                link_error = link_error or fault
            except InputError as error:
                failure = str(error)
        is_large = opened is None or opened.following or opened.start != BEGINNING
        with more if is_large else switch:  # the row has room for only one of the two
            _choosing_switch()
        if is_large:
            with switch:
                session.offer_compile(session.current())
    with st.empty():  # always there, so that the player keeps its place in the page
        if chooses_strings := _chooses_strings():
            _label_row(opened)
    session.show_link_error(link_error)
    if opened is None:
        st.error(f"This run cannot be stepped. {plain(failure or '')}", icon=":material/error:")
        st.button("Try again")
    else:
        _player(opened, keep_address=link_error is not None, rows=1 + chooses_strings)


def _settings_row() -> SettingsRow:
    return SettingsRow("step", session.current().settings, lambda new: session.change(settings=new))


def _chooses_strings() -> bool:
    settings = session.current().settings
    by_label = settings.method in ("astar", "bnb") and settings.phi is not None
    return by_label and bool(settings.chosen_strings)


def _label_row(opened: Opened | None) -> None:
    """The strings that make the label, and what the choice does to the bound."""
    link = session.current()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Nodes may merge when their positions agree in", width="content")
        _settings_row().chosen_strings(link.instance)
        if opened is None or opened.bound is None or opened.start != BEGINNING:
            return
        verdict = f"The bound ends at **{opened.bound}**."
        with suppress(InputError):
            usual = open_run(ShareLink(link.instance, replace(link.settings, labeling="l1")))
            if usual and usual.bound is not None:
                verdict += f" With L1 labels it ends at **{usual.bound}**."
        st.markdown(verdict, width="content")


def _choosing_switch() -> None:
    link = session.current()
    if can_choose(link):
        st.session_state["choosing"] = is_choosing(link)
        st.toggle(
            "Be the compiler",
            key="choosing",
            on_change=lambda: session.change(mode="watch" if is_choosing(link) else "compiler"),
        )


def _on_show() -> Opened | None:
    """The steps in the player, if they are still those of the session's link."""
    link, opened = st.session_state.get("on_show", (None, None))
    return opened if link == identity(session.current()) else None


def _show(link: ShareLink, opened: Opened, step: int) -> Opened:
    link = replace(link, start=opened.start, step=step)
    st.session_state.update(link=link, on_show=(identity(link), opened))
    return opened


def _open() -> tuple[Opened, str | None]:
    """The session's steps, and what was wrong with its link if that had to be started afresh."""
    if going := st.session_state.get("going"):
        _change_window(*going)
    link, wish = session.current(), st.session_state.get("wish")
    try:
        opened = _fulfil(link, wish)
    except InputError as error:
        if link.start == BEGINNING and not link.choices:
            raise
        session.change()
        return _open()[0], str(error)
    st.session_state["wish"] = None  # only now: a rerun may cut the wait for a worker short
    return opened, None


def _change_window(link: ShareLink, move: Move) -> None:
    """If there is no such window, or no worker to make it, the player stays as it is."""
    try:
        found = open_run(link, move)
        remark = NO_MORE[move.what] if found is None and isinstance(move, Goal) else None
    except InputError as error:
        found, remark = None, plain(str(error))
    if found:
        session.open_link(link)
        _show(link, found, found.steps - 1 if link.start == END else found.step)
    st.session_state.update(going=None, answered=st.session_state.get("answered", 0) + 1)
    if remark:
        st.toast(remark, icon=":material/info:")


def _fulfil(link: ShareLink, wish: session.StepRequest) -> Opened:
    if isinstance(wish, Goal):
        if found := open_run(link, wish):
            return _show(link, found, found.step)
        st.toast(NO_MORE[wish.what], icon=":material/info:")
    opened = _on_show() or open_run(link)
    assert opened is not None
    return _show(link, opened, opened.start_step if wish == "start_step" else link.step)


def _player(opened: Opened, keep_address: bool, rows: int) -> None:
    link = session.current()
    query = to_query(replace(identity(link), reference=link.reference))
    show_player(
        opened.payload,
        key="step_player",
        start=link.step,
        predict=link.mode == "predict",
        visit=session.visit(),
        answered=st.session_state.get("answered", 0),
        query=None if keep_address else query or {},
        above=UNDER_TOOLBAR + ROW_HEIGHT * (rows - 1),
        exports=True,
        on_message=_receive,
    )
    if (step := st.session_state.pop("export_step", None)) is not None:
        export_dialog(replace(link, step=min(step, opened.steps - 1)), opened)


def _receive(message: Message) -> None:
    link, opened = session.current(), _on_show()
    if opened is None:
        return
    match message:
        case {"type": "export", "step": int(step)}:
            st.session_state["export_step"] = max(step, 0)
        case {"type": "undo"}:
            session.change(choices=link.choices[:-1])
        case {"type": "choose", "pair": [int(first), int(second)]} if opened.waiting:
            _choose(link, opened, (first, second))
        case {"type": "window", "to": "next"} if opened.following:
            _go(replace(link, start=opened.following))
        case {"type": "window", "to": "previous"} if opened.start != BEGINNING:
            _go(link, "previous")
        case {"type": "window", "to": "first"}:
            _go(replace(link, start=BEGINNING))
        case {"type": "window", "to": "last"} if opened.following:
            _go(replace(link, start=END))
        case {"type": "seek", "what": "bound" | "delta" | "merge" as what} if opened.following:
            _go(replace(link, start=opened.following), Goal(what))
        case {"type": "seek", "what": "node", "node": int(node)} if opened.following:
            _go(replace(link, start=opened.following), Goal(node=node))


def _go(link: ShareLink, move: Move = None) -> None:
    """The page makes the window, not this callback, so that it can show that it is waiting."""
    st.session_state["going"] = link, move


def _choose(link: ShareLink, opened: Opened, pair: tuple[int, int]) -> None:
    chosen = replace(link, choices=(*link.choices, pair), step=opened.steps)
    try:
        open_run(chosen)
    except InputError as objection:
        session.open_link(link)
        _show(link, open_run(link, objection=str(objection)) or opened, opened.steps - 1)
    else:
        session.open_link(chosen)
