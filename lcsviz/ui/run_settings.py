"""A row of widgets for a small run's settings."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from lcsviz.formats.links import STEP_SETTINGS
from lcsviz.model.limits import MAX_SETTING
from lcsviz.model.settings import LABELINGS, Settings
from lcsviz.teaching.notation import LABELING_NAMES

KINDS = {"astar": "A\\*C", "exact": "Exact", "tdc": "TDC", "beam": "Beam"}


def settings_row(
    key: str, settings: Settings, on_change: Callable[[Settings], None], *, compact: bool = False
) -> None:
    """The widgets always show `settings`; an edit calls `on_change` with the new ones."""

    def bound(field: str, shown: object, convert: Callable[[Any], Settings] | None = None) -> Any:
        name = f"{key}_{field}"
        st.session_state[name] = shown

        def changed() -> None:
            value = st.session_state[name]
            on_change(convert(value) if convert else replace(settings, **{field: value}))

        return {"key": name, "on_change": changed}

    def with_kind(kind: str) -> Settings:
        if kind == "exact":
            return replace(settings, method="astar", phi=None)
        if settings.phi is None:
            return replace(settings, method=kind, phi=STEP_SETTINGS.phi)
        return replace(settings, method=kind)

    def number(label: str, field: str, **options: Any) -> None:
        value = getattr(settings, field)
        default: Any = "min" if value else None  # only None lets the field be empty
        st.number_input(label, 1, MAX_SETTING, default, **bound(field, value), **options)

    def labels(**options: Any) -> None:
        st.selectbox(
            "Labels",
            LABELINGS,
            format_func=lambda name: f"{LABELING_NAMES[name]} labels",
            **bound("labeling", settings.labeling),
            **options,
        )

    astar = settings.method == "astar"
    kind = "exact" if astar and settings.phi is None else settings.method
    st.segmented_control(
        "Method",
        list(KINDS),
        format_func=KINDS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **bound("method", kind, with_kind),
    )
    if kind != "exact":
        symbol, field = ("φ", "phi") if astar else ("β", "beta")
        with st.container(
            horizontal=True, vertical_alignment="center", width="content", gap="xsmall"
        ):
            st.markdown(f"**{symbol}**", width="content")
            number(symbol, field, width=125, label_visibility="collapsed")
    if kind == "astar" and not compact:
        labels(width=175, label_visibility="collapsed")
    with st.popover("More", key=f"{key}_more"):
        if kind == "astar" and compact:
            labels()
        if kind == "astar" and settings.labeling == "dynamic":
            number("k: failures in a row before Δ doubles", "k")
        st.checkbox("Drop dominated letters", **bound("dominance", settings.dominance))
        if kind == "astar":
            st.checkbox("Absorb new states", **bound("absorption", settings.absorption))
        if astar:
            st.checkbox("Complete the diagram after t", **bound("complete", settings.complete))
