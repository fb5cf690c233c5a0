"""The Compare page's sections on branch-and-bound and on reduction."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, TypeVar, cast

import streamlit as st

from lcsviz.experiments import open_questions
from lcsviz.experiments.open_questions import BEAM_WIDTH, DiagramSizes, Effort
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.runs import small
from lcsviz.server.registry import registry
from lcsviz.ui.research import fields, frame
from lcsviz.views.figures import open_questions as figures

Value = TypeVar("Value")


def sections(instance: Instance | None, settings: Settings) -> None:
    if instance is None:
        return
    searched = replace(settings, phi=1, beta=1)  # the plot sets both
    with st.container(border=True, key="search_effort"):
        st.header("What a tighter bound buys", anchor=False)
        about = "Solves the instance shown by branch-and-bound, with diagrams of each φ and β."
        lines = _on_request(
            "Run branch-and-bound", about, open_questions.search_efforts, instance, searched
        )
        if lines:
            _efforts(instance, lines)
    with st.container(border=True, key="diagram_sizes"):
        st.header("Exact, reduced and relaxed", anchor=False)
        about = "Sets the exact diagram and its reduction beside the relaxed diagrams above."
        found = _on_request(
            "Compare sizes", about, open_questions.diagram_sizes, instance, settings
        )
        if found:
            _sizes(instance, settings, found)


@lru_cache(maxsize=64)
def _measured(measure: Callable[..., Any], instance: Instance, settings: Settings) -> Any:
    """Shared by all visitors: a class mostly asks about the same instance."""
    return registry().prepare(partial(measure, instance, settings), export=True)


def _on_request(
    label: str,
    about: str,
    measure: Callable[[Instance, Settings], Value],
    instance: Instance,
    settings: Settings,
) -> Value | None:
    """The value for this instance and these settings, once the button was pressed for them."""
    key = f"compare_{measure.__name__}"
    if not small.is_small(instance):
        st.caption(
            f"{about} It runs in plain Python, on up to {small.MAX_STRINGS} strings of "
            f"{small.MAX_LENGTH} letters; this instance is larger."
        )
        return None
    if st.session_state.get(key, (None,))[0] != (instance, settings):
        offer = st.empty()
        with offer.container(horizontal=True, vertical_alignment="center"):
            pressed = st.button(label, key=f"{key}_run", type="primary")
            st.caption(about)
        if not pressed:
            return None
        try:
            with st.spinner("Running…", show_time=True):
                st.session_state[key] = (instance, settings), _measured(measure, instance, settings)
        except InputError as error:
            frame.complain(error)
            return None
        offer.empty()
    return cast(Value, st.session_state[key][1])


def _efforts(instance: Instance, lines: dict[str, list[Effort]]) -> None:
    figure = frame.kept("search_effort", lines, lambda: figures.efforts(lines))
    clicked = frame.clickable_plot(
        figure, "search_effort_plot", "Subproblems and nodes of branch-and-bound against φ and β"
    )
    if clicked:
        frame.open_in_player(instance, list(lines.values())[clicked[0]][clicked[1]].settings)
    notes = [f"{fields.titled(instance)}."]
    if proved := [effort for effort in lines["astar"] if effort.proved]:
        first, last = proved[0], proved[-1]
        notes.append(
            f"To prove the optimum of {first.lower_bound}, A\\*C takes {first.subproblems:,} "
            f"diagrams of {first.nodes:,} nodes in all at φ = {first.width}, and "
            f"{last.subproblems:,} of {last.nodes:,} at φ = {last.width}."
        )
    if not all(effort.proved for line in lines.values() for effort in line):
        notes.append("A hollow marker is a search that grew too large and stopped unproved.")
    notes.append(f"The beam is {BEAM_WIDTH} wide throughout. **Click a point to step through it.**")
    st.caption(" ".join(notes))


def _sizes(instance: Instance, settings: Settings, found: DiagramSizes) -> None:
    figure = frame.kept("diagram_sizes", (found, settings), lambda: figures.sizes(found, settings))
    frame.plot(figure, "diagram_sizes_plot", "Nodes of the exact, reduced and relaxed diagrams")
    notes = [f"{fields.titled(instance)}."]
    if found.exact and found.reduced:
        notes.append(
            f"Reduction keeps {found.reduced.nodes / found.exact.nodes:.0%} of the exact diagram's "
            "nodes and all of its words, but needs the whole of it first. A relaxed diagram never "
            "builds it, and pays with words that do not fit."
        )
    st.caption(" ".join(notes))
