"""The Input menu of the Step and Side by side pages."""

from typing import Literal

import streamlit as st

from lcsviz.inputs import examples
from lcsviz.inputs.generate import KINDS, generate
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.teaching import trace_file
from lcsviz.teaching.links import MAX_SEED, Link
from lcsviz.teaching.search import exercise, find_merging
from lcsviz.ui import session
from lcsviz.ui.text import plain
from lcsviz.ui.upload import headline, instance_input, visible

SOURCES = ("Example", "Type", "Upload", "Generate", "Exercise", "Trace")


def input_menu(sources: tuple[str, ...] = SOURCES) -> None:
    with (
        st.popover("Input", icon=":material/edit_note:", key="input_menu"),
        st.container(width=520),
    ):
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
        st.caption(f"In the player: {plain(name + headline(instance))}.")


def _example() -> None:
    names, instance = examples.names(), session.current().instance
    st.session_state["example"] = instance.name if instance.name in names else None

    def load() -> None:
        if name := st.session_state["example"]:
            session.change(instance=examples.load(name))

    st.selectbox(
        "Example", names, index=None, format_func=examples.title, key="example", on_change=load
    )


def _own(source: Literal["upload", "paste"]) -> None:
    """New strings go straight into the player; the button brings them back later."""
    instance = instance_input("step", source=source)
    pressed = st.button("Use these strings", key=f"use_{source}", type="primary")
    if instance is not None and (pressed or instance != st.session_state.get(f"used_{source}")):
        st.session_state[f"used_{source}"] = instance
        session.change(instance=instance)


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
            st.session_state["search_failed"] = error
        else:
            st.session_state["generate_seed"] = found
            session.change(instance=make(found))

    with st.container(horizontal=True):
        if st.button("Generate", key="generate"):
            session.change(instance=make(seed))
        st.button("Find one that merges", key="find", type="primary", on_click=search)
    if error := st.session_state.pop("search_failed", None):
        raise error


def _exercise() -> None:
    st.caption("Each seed gives other strings and other questions. Export has the worksheet.")
    seed = st.number_input(
        "Your seed", 0, MAX_SEED, 1, key="exercise_seed", persist_state="session"
    )
    if st.button("Start the exercise", key="exercise", type="primary"):
        session.open_link(Link(exercise(seed), mode="predict", seed=seed))


def _trace() -> None:
    most = trace_file.MAX_TRACE_BYTES >> 20
    file = st.file_uploader("A JSON trace saved by lcsviz", key="trace_file", max_upload_size=most)
    if file is not None and file.file_id != st.session_state.get("used_trace"):
        run = trace_file.from_json(file.getvalue())
        mode = "watch" if run.choices is None else "compiler"
        session.open_link(Link(run.instance, run.settings, mode=mode, choices=run.choices or ()))
        st.session_state["used_trace"] = file.file_id
