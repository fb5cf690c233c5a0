"""Input fields shared by the three pages. Each keeps its value when the page is left.

Settings are also written into the address, and so survive a reload.
"""

from typing import Any, Literal

import streamlit as st

from lcsviz.inputs import examples
from lcsviz.inputs.generate import KINDS, LETTERS, generate
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_LENGTH, MAX_SETTING, MAX_STRINGS
from lcsviz.model.settings import LABELINGS, PARAMETERS, Settings
from lcsviz.server.registry import registry
from lcsviz.ui.research.frame import complain
from lcsviz.ui.text import plain
from lcsviz.views.figures.style import LABELING_NAMES

MAX_GENERATED = 20
MAX_GENERATED_LETTERS = 1_000_000
"""The generator runs in the page's own process."""

KEPT: dict[str, Any] = {"bind": "query-params", "persist_state": "session"}

PHI_HELP, BETA_HELP = (plain(PARAMETERS[name].help) for name in ("phi", "beta"))


def whole(
    label: str, key: str, value: int, low: int = 1, high: int = MAX_SETTING, **options: Any
) -> int:
    return st.number_input(label, low, high, value, key=key, **KEPT, **options)


def choice(
    label: str, key: str, names: dict[str, str], width: Literal["stretch", "content"] = "stretch"
) -> str:
    """One of a few, as a row of buttons. The first is the default."""
    chosen = st.segmented_control(
        label,
        list(names),
        format_func=names.__getitem__,
        default=next(iter(names)),
        required=True,
        key=key,
        label_visibility="collapsed",
        width=width,
        **KEPT,
    )
    return chosen or next(iter(names))


def labeling(key: str) -> str:
    return st.selectbox(
        "Labelling",
        LABELINGS,
        LABELINGS.index("dynamic"),
        format_func=LABELING_NAMES.__getitem__,
        key=key,
        help=PARAMETERS["labeling"].help,
        **KEPT,
    )


def k(key: str, value: int = Settings.k) -> int:
    """Empty, the field stands for `value`, which may change with the strings."""
    help = f"{PARAMETERS['k'].help} The paper takes {Settings.k:,}."
    given = st.number_input(
        "k", 1, MAX_SETTING, None, key=key, placeholder=f"{value:,}", help=help, **KEPT
    )
    return given or value


def time_limit(key: str, value: int, label: str = "Time limit (s)") -> int:
    most = registry().limits.run_seconds
    return whole(label, key, min(value, most), 1, most, help=f"At most {most:,} s on this server.")


def example(key: str, default: str) -> Instance | None:
    names = examples.names()
    name = st.selectbox(
        "Example",
        names,
        names.index(default) if default in names else 0,
        format_func=examples.title,
        key=key,
        label_visibility="collapsed",
        **KEPT,
    )
    return examples.load(name) if name else None


def generated(key: str) -> tuple[Instance, ...]:
    with st.popover("Change the random instances", key=f"{key}_generator", width="stretch"):
        kind = choice("Kind", f"{key}_kind", {kind: f"{kind.title()} strings" for kind in KINDS})
        with st.container(horizontal=True):
            count = whole("Strings (m)", f"{key}_count", 6, 2, MAX_STRINGS)
            length = whole("Length (n)", f"{key}_length", 30, 1, MAX_LENGTH)
            size = whole("Alphabet size", f"{key}_alphabet", 4, 1, len(LETTERS))
        with st.container(horizontal=True):
            copies = whole("Instances", f"{key}_copies", 5, 1, MAX_GENERATED)
            seed = whole("First seed", f"{key}_seed", 1, 0)
    try:
        return _generate(kind, (count, length, size), seed, copies)
    except InputError as error:
        complain(error)
        return ()


@st.cache_resource(max_entries=16, ttl=3_600, show_spinner=False)
def _generate(
    kind: str, shape: tuple[int, int, int], seed: int, copies: int
) -> tuple[Instance, ...]:
    letters = shape[0] * shape[1] * copies
    if letters > MAX_GENERATED_LETTERS:
        raise InputError(
            f"That makes {letters:,} letters in all; the limit here is {MAX_GENERATED_LETTERS:,}."
        )
    return tuple(generate(kind, *shape, seed + copy) for copy in range(copies))


def titled(instance: Instance) -> str:
    """The name and size of an instance, as Markdown."""
    name = [plain(instance.name.strip())] if instance.name.strip() else []
    if instance.format == "generated":
        return f"{instance.headline}, drawn at random"
    return " · ".join([*name, instance.headline, f"format: {plain(instance.format)}"])
