"""The Input menu of the Step and Side by side pages."""

from typing import Literal

import streamlit as st

from lcsviz.formats.links import MAX_SEED, ShareLink, example_link
from lcsviz.formats.traces import MAX_TRACE_BYTES
from lcsviz.inputs import examples
from lcsviz.inputs.generate import KINDS, generate
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.teaching.steps.seed_search import exercise, find_merging
from lcsviz.ui import session
from lcsviz.ui.opening import open_trace
from lcsviz.ui.text import plain
from lcsviz.ui.upload import instance_input, show_instance, visible

SOURCES = ("Example", "Type", "Upload", "Generate", "Exercise", "Trace")


def input_menu(sources: tuple[str, ...] = SOURCES) -> None:
    if st.session_state.pop("input_used", False):
        st.session_state["input_menu"] = False
    menu = st.popover("Input", icon=":material/edit_note:", key="input_menu", on_change="rerun")
    used = session.inputs_used()
    if menu.open:
        with menu.container(width=520):
            _contents(sources)
    if st.session_state.get("input_used") or session.inputs_used() != used:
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
    except InputError as error:
        st.error(plain(str(error)), icon=":material/error:")
    instance = session.current().instance
    name = f"{visible(instance.name, 50)}: " if instance.name else ""
    st.caption(f"In the player: {plain(name + instance.headline)}.")


def _use(given: Instance | ShareLink) -> None:
    session.use(given)
    st.session_state["input_used"] = True


def _example() -> None:
    names, instance = examples.names(), session.current().instance
    st.session_state["example"] = instance.name if instance.name in names else None

    def load() -> None:
        try:
            if name := st.session_state["example"]:
                _use(example_link(name))
        except InputError as error:
            st.session_state["input_failed"] = error

    st.selectbox(
        "Example", names, index=None, format_func=examples.title, key="example", on_change=load
    )
    if error := st.session_state.pop("input_failed", None):
        raise error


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
    if (pressed or is_new) and instance != session.current().instance:
        session.use(instance)
    st.session_state["input_used"] = pressed or (is_new and not instance.warnings)


def _generator() -> None:
    def number(label: str, key: str, low: int, high: int, default: int) -> int:
        st.session_state.setdefault(key, default)
        return int(st.number_input(label, low, high, key=key, persist_state="session"))

    kind = st.radio(
        "Kind",
        KINDS,
        format_func={"uniform": "Uniformly random", "similar": "Similar strings"}.__getitem__,
        horizontal=True,
        key="generate_kind",
        label_visibility="collapsed",
        persist_state="session",
    )
    with st.container(horizontal=True, wrap=False):
        count = number("Strings", "generate_count", 2, 20, 4)
        length = number("Length", "generate_length", 1, 200, 10)
        letters = number("Letters", "generate_letters", 1, 26, 3)
        seed = number("Seed", "generate_seed", 0, MAX_SEED, 1)

    def make(seed: int) -> Instance:
        return generate(kind, count, length, letters, seed)

    def search() -> None:
        link = session.current()
        first = seed + (make(seed).strings == link.instance.strings)  # pressed again: the next one
        try:
            found = find_merging(make, link.settings, first if first < MAX_SEED - 1000 else 0)
        except InputError as error:
            st.session_state["input_failed"] = error
        else:
            st.session_state["generate_seed"] = found
            _use(make(found))

    with st.container(horizontal=True):
        if st.button("Generate", key="generate"):
            _use(make(seed))
        st.button("Find one that merges", key="find", type="primary", on_click=search)
    if error := st.session_state.pop("input_failed", None):
        raise error


def _exercise() -> None:
    st.caption("Each seed gives other strings and other questions. Export has the worksheet.")
    seed = st.number_input(
        "Your seed", 0, MAX_SEED, 1, key="exercise_seed", persist_state="session"
    )
    if st.button("Start the exercise", key="exercise", type="primary"):
        _use(ShareLink(exercise(seed), mode="predict", seed=seed))


def _trace() -> None:
    most = MAX_TRACE_BYTES >> 20
    file = st.file_uploader("A JSON trace saved by lcsviz", key="trace_file", max_upload_size=most)
    if file is not None and file.file_id != st.session_state.get("used_trace"):
        _use(open_trace(file.getvalue()))
        st.session_state["used_trace"] = file.file_id
