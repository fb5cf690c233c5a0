"""Input fields shared by the three pages. Each keeps its value when the page is left."""

from typing import Any, Literal

import streamlit as st

from lcsviz.inputs import examples
from lcsviz.inputs.generate import KINDS, LETTERS, generate
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_LENGTH, MAX_SETTING, MAX_STRINGS
from lcsviz.model.settings import LABELINGS
from lcsviz.server.registry import registry
from lcsviz.ui.research.frame import complain
from lcsviz.ui.text import plain
from lcsviz.ui.upload import MAX_UPLOAD_MB, Reading, Source, headline, read, read_options
from lcsviz.views.figures.style import LABELING_NAMES

MAX_FILES = 300
MAX_GENERATED = 20
MAX_GENERATED_LETTERS = 1_000_000
"""The generator runs in the page's own process."""

PHI_HELP = "A*C merges open nodes while there are more than φ of them."
BETA_HELP = "TDC keeps at most β nodes in a layer."


def whole(
    label: str, key: str, value: int, low: int = 1, high: int = MAX_SETTING, **options: Any
) -> int:
    return st.number_input(label, low, high, value, key=key, persist_state="session", **options)


def choice(
    label: str, key: str, names: dict[str, str], width: Literal["stretch", "content"] = "stretch"
) -> str:
    """One of a few, as a row of buttons. The first is the default."""
    st.session_state.setdefault(key, next(iter(names)))
    chosen = st.segmented_control(
        label,
        list(names),
        format_func=names.__getitem__,
        required=True,
        key=key,
        label_visibility="collapsed",
        width=width,
        persist_state="session",
    )
    return chosen or next(iter(names))


def labeling(key: str) -> str:
    return st.selectbox(
        "Labelling",
        LABELINGS,
        LABELINGS.index("dynamic"),
        format_func=LABELING_NAMES.__getitem__,
        key=key,
        help="Only nodes with the same label merge. L1 reads two strings; L2 reads two more.",
        persist_state="session",
    )


def k(key: str, value: int = 10_000) -> int:
    return whole("k", key, value, help="Dynamic labels double Δ after k failures in a row.")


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
        persist_state="session",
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


def uploads(key: str) -> tuple[Instance, ...]:
    """Several files. One that cannot be read is named, and the others are used."""

    def keep() -> None:
        files = st.session_state[f"{key}_files"]
        st.session_state[f"{key}_kept"] = [Source(file.name, file.getvalue()) for file in files]

    files = st.file_uploader(
        "Instance files",
        accept_multiple_files=True,
        key=f"{key}_files",
        on_change=keep,
        max_upload_size=MAX_UPLOAD_MB,
        label_visibility="collapsed",
    )
    options = read_options(key)
    sources: list[Source] = st.session_state.get(f"{key}_kept", [])
    if sources and not files:
        st.caption(f"Still using the files uploaded before ({len(sources)}).")
    if len(sources) > MAX_FILES or sum(len(each.data) for each in sources) > MAX_UPLOAD_MB * 2**20:
        complain(f"The limit is {MAX_FILES} files at once, and {MAX_UPLOAD_MB} MB together.")
        return ()

    before: dict[object, Reading] = st.session_state.get(f"{key}_readings", {})
    readings: dict[tuple[Source, object], Reading] = {}
    letters = 0
    for source in sources:
        reading = readings[source, options] = before.get((source, options)) or read(source, options)
        letters += sum(reading.instance.lengths) if reading.instance else 0
        if letters > MAX_UPLOAD_MB * 2**20:
            break
    st.session_state[f"{key}_readings"] = readings
    if letters > MAX_UPLOAD_MB * 2**20:
        complain(f"Unpacked, the files pass the limit of {MAX_UPLOAD_MB} MB together.")
        return ()
    for (source, _), reading in readings.items():
        if reading.instance is None:
            complain(f"Left out {source.name}: {reading.error}")
    return tuple(reading.instance for reading in readings.values() if reading.instance)


def titled(instance: Instance) -> str:
    """The name and size of an instance, as Markdown."""
    name = [plain(instance.name.strip())] if instance.name.strip() else []
    if instance.format == "generated":
        return f"{headline(instance)}, drawn at random"
    return " · ".join([*name, headline(instance), f"format: {plain(instance.format)}"])
