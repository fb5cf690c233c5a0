"""The run that a visitor is stepping through. The Step and Side by side pages share its input."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from lcsviz.inputs import examples
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.teaching.links import Link, from_query
from lcsviz.ui.navigation import just_arrived, page_file
from lcsviz.ui.text import plain

FIRST_EXAMPLE = "first_steps"


def current() -> Link:
    if "link" not in st.session_state:
        st.session_state["link"] = Link(examples.load(FIRST_EXAMPLE))
    link: Link = st.session_state["link"]
    return link


def visit() -> int:
    """Counts the links opened, so that the player knows when to obey a link's step and mode."""
    return int(st.session_state.get("visit", 0))


def open_link(link: Link) -> None:
    st.session_state.update(link=link, visit=visit() + 1)


def change(**changes: Any) -> None:
    """Another input or other settings make another run, which starts from its beginning."""
    st.session_state["link"] = replace(current(), **{"step": 0, "choices": (), **changes})


def incoming_query() -> Mapping[str, str]:
    """The address counts only on arrival; from then on the player writes it."""
    return st.query_params.to_dict() if just_arrived() else {}


def open_query(query: Mapping[str, str]) -> str | None:
    """Open the link in `query`. If it is faulty, keep its strings if possible and say why."""
    if not query:
        return None
    default = examples.load(FIRST_EXAMPLE)
    try:
        link = from_query(query, default)
    except InputError as error:
        with suppress(InputError):
            open_link(from_query({k: query[k] for k in ("s", "z") if k in query}, default))
        return str(error)
    open_link(replace(link, instance=default) if link.instance.strings == default.strings else link)
    return None


def show_link_error(message: str | None) -> None:
    with st.empty():  # always there, so that the player keeps its place in the page
        if message:
            text = f"This link cannot be opened as it is. {plain(message)}"
            st.error(text, icon=":material/link_off:")


def offer_compile(instance: Instance) -> None:
    if st.button("Open in Compile", type="primary", key="to_compile"):
        st.session_state["handoff"] = instance
        st.switch_page(page_file("compile"))


def show_too_large(instance: Instance, reason: str) -> None:
    st.info(f"{plain(reason)} The Compile page takes it.", icon=":material/info:")
    offer_compile(instance)
