"""A row of widgets for a stepped run's settings."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lcsviz.formats.links import STEP_SETTINGS
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_SETTING
from lcsviz.model.settings import CUSTOM, LABELINGS, REDUCE, SEARCHES, Settings, labeling_of
from lcsviz.teaching.steps.notation import LABELING_NAMES
from lcsviz.ui.text import plain

KINDS = {"astar": "A*C", "exact": "Exact", "tdc": "TDC", "beam": "Beam", "bnb": "B&B"}
CHOSEN = "strings"
LABELS = {
    **{name: f"{LABELING_NAMES[name]} labels" for name in LABELINGS},
    CHOSEN: "Strings you choose",
    CUSTOM: "The trace's labels",
}
MOST_PILLS = 12


def kind_of(settings: Settings) -> str:
    """The method as the buttons name it."""
    if settings.method == REDUCE or (settings.method == "astar" and settings.phi is None):
        return "exact"
    return "bnb" if settings.method in SEARCHES else settings.method


@dataclass(frozen=True)
class SettingsRow:
    """The widgets always show `settings`; an edit calls `on_change` with the new ones."""

    key: str
    settings: Settings
    on_change: Callable[[Settings], None]

    def draw(self, *, paired: bool = False) -> DeltaGenerator:
        """Gives the "More" menu. `paired` is for one of two runs side by side: narrower, and with
        the compilers alone."""
        settings, kind = self.settings, kind_of(self.settings)
        method = self._bind("method", kind, self._with_kind) | {"label_visibility": "collapsed"}
        if paired:
            kinds = [each for each in KINDS if each != "bnb" or kind == "bnb"]
            st.selectbox("Method", kinds, format_func=KINDS.__getitem__, width=105, **method)
        else:
            st.segmented_control(
                "Method",
                KINDS,
                format_func=lambda each: plain(KINDS[each]),
                required=True,
                **method,
            )
        merges_by_label = kind == "astar" or settings.method == "bnb"
        if kind == "bnb":
            st.selectbox(
                "Bounded by",
                list(SEARCHES),
                format_func={"bnb": "Bound by A*C", "bnb-tdc": "Bound by TDC"}.__getitem__,
                width=150,
                label_visibility="collapsed",
                **self._bind("search", settings.method, lambda new: replace(settings, method=new)),
            )
        if merges_by_label:
            self._limit("φ", "phi")
        if kind not in ("astar", "exact"):
            self._limit("β", "beta")
        labels_in_row = kind == "astar" and not paired
        if labels_in_row:
            self._labels(paired, width=165, label_visibility="collapsed")
        with (more := st.popover("More", key=f"{self.key}_more")):
            if merges_by_label and not labels_in_row:
                self._labels(paired)
            self._more(merges_by_label)
        if kind == "exact" and not paired:
            self._reduce_switch()
        return more

    def chosen_strings(self, instance: Instance) -> None:
        """Which strings make the label. There is always at least one."""
        choose: Any = st.multiselect if len(instance.strings) > MOST_PILLS else st.pills
        choose(
            "Strings in the label",
            range(len(instance.strings)),
            format_func=lambda index: f"s{index + 1}",
            label_visibility="collapsed",
            **({"selection_mode": "multi"} if choose is st.pills else {"width": 420}),
            **self._bind(
                "chosen",
                [index for index in self.settings.chosen_strings if index < len(instance.strings)],
                lambda new: replace(self.settings, labeling=labeling_of(new or [0])),
            ),
        )

    def _bind(
        self, field: str, shown: object, convert: Callable[[Any], Settings] | None = None
    ) -> Any:
        name = f"{self.key}_{field}"
        st.session_state[name] = shown

        def changed() -> None:
            value = st.session_state[name]
            self.on_change(convert(value) if convert else replace(self.settings, **{field: value}))

        return {"key": name, "on_change": changed}

    def _with_kind(self, kind: str) -> Settings:
        if kind == "exact":
            return replace(self.settings, method="astar", phi=None)
        return replace(self.settings, method=kind, phi=self.settings.phi or STEP_SETTINGS.phi)

    def _number(self, label: str, field: str, **options: Any) -> None:
        value = getattr(self.settings, field)
        default: Any = "min" if value else None  # only None lets the field be empty
        st.number_input(label, 1, MAX_SETTING, default, **self._bind(field, value), **options)

    def _limit(self, symbol: str, field: str) -> None:
        with st.container(
            horizontal=True, vertical_alignment="center", width="content", gap="xsmall"
        ):
            st.markdown(f"**{symbol}**", width="content")
            self._number(symbol, field, width=125, label_visibility="collapsed")

    def _labels(self, paired: bool, **options: Any) -> None:
        settings = self.settings
        shown = CHOSEN if settings.chosen_strings else settings.labeling

        def convert(name: str) -> Settings:
            return replace(settings, labeling=labeling_of([0]) if name == CHOSEN else name)

        st.selectbox(
            "Labels",
            list(dict.fromkeys([*LABELINGS, *[CHOSEN] * (not paired), shown])),
            format_func=LABELS.__getitem__,
            **self._bind("labeling", shown, convert),
            **options,
        )

    def _more(self, merges_by_label: bool) -> None:
        settings = self.settings
        if merges_by_label and settings.labeling == "dynamic":
            self._number("k: failures in a row before Δ doubles", "k")
        st.checkbox("Drop dominated letters", **self._bind("dominance", settings.dominance))
        if merges_by_label:
            st.checkbox("Absorb new states", **self._bind("absorption", settings.absorption))
        if settings.method == "astar":
            st.checkbox("Complete the diagram after t", **self._bind("complete", settings.complete))

    def _reduce_switch(self) -> None:
        def convert(reduces: bool) -> Settings:
            return replace(self.settings, method=REDUCE if reduces else "astar", phi=None)

        st.toggle("Reduce it", **self._bind("reduce", self.settings.method == REDUCE, convert))
