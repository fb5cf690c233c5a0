"""The Input menu of the Step and Side by side pages."""

from typing import Literal

import streamlit as st

from lcsviz.formats.links import MAX_SEED
from lcsviz.formats.traces import MAX_TRACE_BYTES
from lcsviz.inputs import examples
from lcsviz.inputs.generate import KINDS
from lcsviz.model.errors import InputError
from lcsviz.ui import session
from lcsviz.ui.text import plain
from lcsviz.ui.upload import instance_input, show_instance, visible
from lcsviz.views.session import Message
from lcsviz.views.sources import EXERCISES, GENERATOR

SOURCES = ("Example", "Type", "Upload", "Generate", "Exercise", "Trace")


def input_menu(sources: tuple[str, ...] = SOURCES) -> None:
    if st.session_state.pop("input_used", False):
        st.session_state["input_menu"] = False
    menu = st.popover("Input", icon=":material/edit_note:", key="input_menu", on_change="rerun")
    used = session.state().inputs
    if menu.open:
        with menu.container(width=520):
            _contents(sources)
    if st.session_state.get("input_used") or session.state().inputs != used:
        st.rerun()  # the history is drawn already, and a popover can be closed only before it is


def _contents(sources: tuple[str, ...]) -> None:
    source = st.segmented_control(
        "Source",
        sources,
        default=sources[0],
        required=True,
        key=f"source_of_{len(sources)}",
        label_visibility="collapsed",
        persist_state="session",
    )
    try:
        match source:
            case "Example":
                _example()
            case "Type":
                _own("paste")
            case "Upload":
                _own("upload")
            case "Generate":
                _generator()
            case "Exercise":
                _exercise()
            case "Trace":
                _trace()
        if failure := st.session_state.pop("input_failed", None):
            raise failure
    except InputError as error:
        st.error(plain(str(error)), icon=":material/error:")
    instance = session.state().link.instance
    name = f"{visible(instance.name, 50)}: " if instance.name else ""
    st.caption(f"In the player: {plain(name + instance.headline)}.")


def _use(message: Message) -> bool:
    """Take the input and close the menu, or keep the reason for the menu to show."""
    try:
        session.send(message)
    except InputError as error:
        st.session_state["input_failed"] = error
        return False
    st.session_state["input_used"] = True
    return True


def _example() -> None:
    names, instance = examples.names(), session.state().link.instance
    st.session_state["example"] = instance.name if instance.name in names else None

    def load() -> None:
        if name := st.session_state["example"]:
            _use({"type": "example", "name": name})

    st.selectbox(
        "Example", names, index=None, format_func=examples.title, key="example", on_change=load
    )


def _own(source: Literal["upload", "paste"]) -> None:
    """A new file goes straight into the player, but the menu stays if there are notes to read."""
    instance = instance_input("step", source=source, show=False)
    pressed = st.button("Use these strings", key=f"use_{source}", type="primary")
    if instance is None:
        return
    show_instance(instance)  # after the button, which a long reading would push out of sight
    is_new = source == "upload" and instance != st.session_state.get("used_upload")
    if is_new:
        st.session_state["used_upload"] = instance
    if (pressed or is_new) and instance != session.state().link.instance:
        session.send({"type": "input", "given": instance})
    st.session_state["input_used"] = pressed or (is_new and not instance.warnings)


def _generator() -> None:
    kind = st.radio(
        "Kind",
        KINDS,
        format_func={"uniform": "Uniformly random", "similar": "Similar strings"}.__getitem__,
        horizontal=True,
        key="generate_kind",
        label_visibility="collapsed",
        persist_state="session",
    )
    message: dict[str, object] = {"type": "generate", "kind": kind}
    with st.container(horizontal=True, wrap=False):
        for number in GENERATOR:
            key = f"generate_{number.name}"
            st.session_state.setdefault(key, number.value)
            value = st.number_input(number.label, *number.limits, key=key, persist_state="session")
            message[number.name] = value

    def search() -> None:
        if _use(message | {"merging": True}):
            st.session_state["generate_seed"] = session.state().generator_seed

    with st.container(horizontal=True):
        if st.button("Generate", key="generate"):
            _use(message)
        st.button("Find one that merges", key="find", type="primary", on_click=search)


def _exercise() -> None:
    st.caption("Each seed gives other strings and other questions. Export has the worksheet.")
    topic = st.selectbox(
        "What to do",
        list(EXERCISES),
        format_func=EXERCISES.__getitem__,
        key="exercise_topic",
        persist_state="session",
    )
    seed = st.number_input(
        "Your seed", 0, MAX_SEED, 1, key="exercise_seed", persist_state="session"
    )
    if st.button("Start the exercise", key="exercise", type="primary"):
        _use({"type": "exercise", "seed": seed, "topic": topic})


def _trace() -> None:
    most = MAX_TRACE_BYTES >> 20
    file = st.file_uploader("A JSON trace saved by lcsviz", key="trace_file", max_upload_size=most)
    is_new = file is not None and file.file_id != st.session_state.get("used_trace")
    if file and is_new and _use({"type": "trace", "data": file.getvalue()}):
        st.session_state["used_trace"] = file.file_id
