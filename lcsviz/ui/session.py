"""The run that a visitor is stepping through. The Step and Side by side pages share its input."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal
from urllib.parse import parse_qsl

import streamlit as st

from lcsviz.formats.links import REFERENCES, Reference, ShareLink, example_link, from_query, pack
from lcsviz.inputs import examples
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.settings import CUSTOM, Settings
from lcsviz.server.record import main_task
from lcsviz.server.registry import registry
from lcsviz.teaching.windows.window import Goal
from lcsviz.ui.navigation import just_arrived, page_file
from lcsviz.ui.research.visitor import visitor
from lcsviz.ui.text import plain

FIRST_EXAMPLE = "first_run"
MOST_HELD = 4
"""Inputs too long for a link that a session keeps, for the browser's Back button."""

StepRequest = Goal | Literal["start_step"] | None
"""Where to go once a run is open; "start_step" is where a run that was just set up begins."""


def current() -> ShareLink:
    if "link" not in st.session_state:
        st.session_state["link"] = example_link(FIRST_EXAMPLE)
    link: ShareLink = st.session_state["link"]
    return link


def visit() -> int:
    """Counts the links opened, so that the player knows when to obey a link's step and mode."""
    return int(st.session_state.get("visit", 0))


def inputs_used() -> int:
    return int(st.session_state.get("inputs_used", 0))


def open_link(link: ShareLink, wish: StepRequest = None) -> None:
    st.session_state.update(link=_addressable(link), visit=visit() + 1, wish=wish, going=None)


def change(**changes: Any) -> None:
    """Other settings make another run, which starts from its beginning."""
    afresh: dict[str, Any] = {"step": 0, "choices": (), "start": BEGINNING}
    link = replace(current(), **afresh | changes, labels=None)
    # A trace's own labels serve its run alone, and chosen strings must be there.
    missing = max(link.settings.chosen_strings, default=0) >= len(link.instance.strings)
    if missing or link.settings.labeling == CUSTOM:
        link = replace(link, settings=replace(link.settings, labeling="l1"))
    st.session_state.update(link=link, wish="start_step", going=None)


def use(given: Instance | ShareLink) -> None:
    """Take a new input: strings, under the present settings, or a link, with its own."""
    if isinstance(given, Instance):
        change(instance=given, reference=None)
        st.session_state["link"] = _addressable(current())
    else:
        open_link(given, "start_step")
    st.session_state["inputs_used"] = inputs_used() + 1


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
    open_link(link, None if goal == Goal() else goal)
    st.switch_page(page_file("step"))


def _addressable(link: ShareLink) -> ShareLink:
    """Strings that fit a link need no reference. Others that have none stay in the session."""
    fits = pack(link.instance) is not None
    if fits and link.reference and link.reference.kind != "example":
        return replace(link, reference=None)
    if fits or link.reference:
        return link
    held, key = st.session_state.get("held", {}), link.instance.digest[-16:]
    st.session_state["held"] = dict([*held.items(), (key, link.instance)][-MOST_HELD:])
    return replace(link, reference=Reference("held", key))


def _look_up(reference: Reference) -> Instance:
    if reference.kind == "job":
        if (job := registry().get(visitor(), reference.key)) is None:
            raise InputError("It refers to a run that is gone, or that another browser made.")
        return main_task(job).instance
    held: dict[str, Instance] = st.session_state.get("held", {})
    if reference.key not in held:
        raise InputError("Its strings were too long for a link. Give them again under Input.")
    return held[reference.key]


@st.cache_resource(show_spinner=False)
def _history() -> Callable[..., Any]:
    script = Path(__file__).with_name("history.js").read_text(encoding="utf-8")
    return st.components.v2.component("lcsviz_history", js=script)


def keep_history() -> None:
    """Let the browser's Back and Forward move between inputs. It must come before the player."""

    def went() -> None:
        if isinstance(address := st.session_state["history"].get("address"), str):
            st.session_state["went_to"] = dict(parse_qsl(address))

    with st.container(key="unseen-history"):
        _history()(key="history", data={"used": inputs_used()}, on_address_change=went)


def incoming_query() -> Mapping[str, str]:
    """The address counts on arrival and after Back; at other times the player writes it."""
    went_to: dict[str, str] = st.session_state.pop("went_to", {})
    return st.query_params.to_dict() if just_arrived() else went_to


def open_query(query: Mapping[str, str]) -> str | None:
    """Open the link in `query`. If it is faulty, keep its strings if possible and say why."""
    if not query:
        return None
    try:
        open_link(_named(from_query(query, look_up=_look_up)))
    except InputError as error:
        if strings := {key: query[key] for key in ("s", "z", *REFERENCES) if key in query}:
            with suppress(InputError):
                open_link(from_query(strings, look_up=_look_up))
        return str(error)
    return None


def _named(link: ShareLink) -> ShareLink:
    """A link holds no name, so know an example by its strings."""
    loaded = map(examples.load, examples.names())
    same = next((each for each in loaded if each.digest == link.instance.digest), None)
    return replace(link, instance=same, reference=Reference("example", same.name)) if same else link


def show_link_error(message: str | None) -> None:
    with st.empty():  # always there, so that the player keeps its place in the page
        if message:
            text = f"This link cannot be opened as it is. {plain(message)}"
            st.error(text, icon=":material/link_off:")


def offer_compile(link: ShareLink) -> None:
    if st.button("Open in Compile", key="to_compile"):
        st.session_state["handoff"] = link.instance, link.settings
        st.switch_page(page_file("compile"))
