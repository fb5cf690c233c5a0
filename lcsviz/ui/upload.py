"""Strings from a file or a text box, and an account of what was read."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, Literal, NamedTuple

import streamlit as st

from lcsviz.inputs.notes import Remedy, explain
from lcsviz.inputs.reader import FORMATS, LETTERS
from lcsviz.inputs.unpack import GZIP
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_FILE_BYTES
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.runs.reading import Reading, read
from lcsviz.server.registry import registry
from lcsviz.ui.letter_grid import letter_grid
from lcsviz.ui.text import plain

MAX_UPLOAD_MB = MAX_FILE_BYTES // 2**20
MAX_FILES = 300
NOTES_IN_VIEW = 3
IN_PAGE_BYTES = 200_000
"""Read in a few hundredths of a second. More is read by a worker, and holds up no other visitor."""
MENUS = ("format", "letters", "ignore_case")
"""The options that hold for all files. The others hold for the file whose note named them."""
BUTTON_KEYS = {"lines": "literal", "tokens": "tokens", True: "fold"}
STYLE = Path(__file__).with_name("upload.css")
SCRIPT = Path(__file__).with_name("upload.js").read_text(encoding="utf-8")
FORMATS_HELP = "Benchmark layout, FASTA, one string per line, CSV or TSV; gzip is fine."
LETTER_CHOICES = {"auto": "Detect the letters", "chars": "Characters", "tokens": "Tokens: words"}
ENCODINGS = {
    "Windows-1250": "Central European",
    "Windows-1251": "Cyrillic",
    "Windows-1252": "Western",
    "Windows-1253": "Greek",
    "Windows-1254": "Turkish",
    "Mac-Roman": "older Macs",
    "GB18030": "Chinese, also GBK",
    "Big5": "Chinese",
    "Shift-JIS": "Japanese",
    "EUC-KR": "Korean",
}


class Source(NamedTuple):
    name: str
    data: bytes | str


class ReadOptions(NamedTuple):
    format: str
    ignore_case: bool
    encoding: str | None = None
    letters: str = "auto"


def instance_input(
    key: str, *, source: Literal["upload", "paste"], show: bool = True
) -> Instance | None:
    """An uploader or a text box with its options. None while it is empty or in error.

    What was given survives page changes. `show=False` leaves `show_instance` to the caller.
    """
    key = f"{key}_{source}"
    given = _uploaded(key) if source == "upload" else _pasted(key)
    options = read_options(key)
    if given is None:
        return None
    (reading,) = (readings := _read_each(key, [given], options)).values()
    if reading.instance is None:
        _complain(reading.error)
    _offer_options(key, options, readings)
    if reading.instance and show:
        show_instance(reading.instance)
    return reading.instance


def files_input(key: str, *, show: bool = True) -> tuple[Instance, ...]:
    """Several files, each an instance. One that cannot be read is named; the others are used."""

    def keep() -> None:
        files = st.session_state[f"{key}_files"]
        st.session_state[f"{key}_kept"] = [Source(file.name, file.getvalue()) for file in files]
        if not files:
            st.session_state[f"{key}_encoding"] = None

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
    try:
        if len(sources) > MAX_FILES or sum(len(each.data) for each in sources) > MAX_FILE_BYTES:
            raise InputError(
                f"The limit is {MAX_FILES} files at once, and {MAX_UPLOAD_MB} MB together."
            )
        readings = _read_each(key, sources, options)
    except InputError as error:
        _complain(str(error))
        return ()
    for source, reading in readings.items():
        if reading.instance is None:
            _complain(f"Left out {source.name}: {reading.error}")
    instances = tuple(reading.instance for reading in readings.values() if reading.instance)
    if readings:
        _offer_options(key, options, readings)
    if instances and show:
        _show_one_of(key, instances)
    return instances


def _read_each(key: str, sources: list[Source], options: ReadOptions) -> dict[Source, Reading]:
    """Each source is read once for each change of its options."""
    applied = st.session_state.get(f"{key}_remedies", {})
    applied = st.session_state[f"{key}_remedies"] = {s: applied[s] for s in sources if s in applied}
    before = st.session_state.get(f"{key}_readings", {})
    kept = st.session_state[f"{key}_readings"] = {}
    unpacked = in_page = 0
    for source in sources:
        wanted = options._asdict() | applied.get(source, {})
        used, reading = before.get(source, (None, None))
        if used != wanted:
            in_page += len(source.data) + IN_PAGE_BYTES * (source.data[:2] == GZIP)
            try:
                reading = _read(source, wanted, apart=in_page > IN_PAGE_BYTES)
            except InputError as error:  # the server is busy: the next rerun tries again
                wanted, reading = {}, Reading(None, str(error))
        kept[source] = (wanted, reading)
        unpacked += sum(reading.instance.lengths) if reading.instance else 0
        if unpacked > MAX_FILE_BYTES:
            raise InputError(f"Unpacked, the files pass the limit of {MAX_UPLOAD_MB} MB together.")
    return {source: reading for source, (_, reading) in kept.items()}


def _read(source: Source, options: dict[str, Any], *, apart: bool) -> Reading:
    """The one menu names the encoding of the files that need it, and spoils no other."""
    for encoding in dict.fromkeys([None, options["encoding"]]):
        work = partial(read, source.data, name=source.name, **options | {"encoding": encoding})
        reading = registry().prepare(work) if apart else work()
        if not reading.needs_encoding:
            break
    return reading


def _show_one_of(key: str, instances: Sequence[Instance]) -> None:
    noted = [place for place, instance in enumerate(instances) if instance.warnings]
    with st.expander("Letter by letter"):
        place = st.selectbox(
            "File",
            range(len(instances)),
            index=noted[0] if noted else 0,
            format_func=lambda place: instances[place].name + " (notes)" * (place in noted),
            label_visibility="collapsed",
            key=f"{key}_shown_of_{len(instances)}",
        )
        show_instance(instances[place])


def _offer_options(key: str, options: ReadOptions, readings: dict[Source, Reading]) -> None:
    """One click for each remedy that a note or an error names."""
    if options.encoding or any(reading.needs_encoding for reading in readings.values()):
        _encoding_menu(f"{key}_encoding")
    applied: dict[Source, dict[str, object]] = st.session_state[f"{key}_remedies"]
    offers: dict[str, list[tuple[Source, Remedy]]] = {}
    for source, reading in readings.items():
        for remedy in reading.remedies:
            if not remedy.options.items() <= options._asdict().items():
                offers.setdefault(remedy.label, []).append((source, remedy))

    def apply(chosen: list[tuple[Source, Remedy]]) -> None:
        for source, remedy in chosen:
            for option, value in remedy.options.items():
                if option in MENUS:
                    st.session_state[f"{key}_{option}"] = value
                else:
                    applied.setdefault(source, {})[option] = value

    with st.container(horizontal=True):
        for label, chosen in offers.items():
            *_, value = chosen[0][1].options.values()
            name = BUTTON_KEYS.get(value) if len(chosen[0][1].options) == 1 else None
            name = name or label.lower().replace(" ", "_")
            st.button(label, f"{key}_{name}", on_click=apply, args=(chosen,))
        if options.format == "lines":
            change = {f"{key}_format": "auto"}
            again = partial(st.session_state.update, change)
            st.button("Detect the format again", f"{key}_detect", on_click=again)
        if applied:
            st.button("Undo", f"{key}_undo", on_click=applied.clear, icon=":material/undo:")


def _complain(message: str) -> None:
    st.error(_markdown(message), icon=":material/error:")


def _markdown(note: str) -> str:
    """Buttons stand for the remedies that a note ends with."""
    return plain(explain(note).text)


def read_options(key: str) -> ReadOptions:
    with st.container(horizontal=True, vertical_alignment="center"):
        format = st.selectbox(
            "Format",
            FORMATS,
            format_func=lambda name: "Detect the format" if name == "auto" else f"Read as {name}",
            key=f"{key}_format",
            label_visibility="collapsed",
            persist_state="session",
        )
        letters = st.selectbox(
            "Letters",
            LETTERS,
            format_func=LETTER_CHOICES.__getitem__,
            key=f"{key}_letters",
            label_visibility="collapsed",
            persist_state="session",
        )
        ignore_case = st.checkbox("Ignore case", key=f"{key}_ignore_case", persist_state="session")
    return ReadOptions(format, ignore_case, st.session_state.get(f"{key}_encoding"), letters)


def _encoding_menu(key: str) -> None:
    st.selectbox(
        "Encoding",
        list(ENCODINGS),
        index=None,
        placeholder="Name the encoding",
        format_func=lambda name: f"{name} ({ENCODINGS[name]})",
        key=key,
        label_visibility="collapsed",
        persist_state="session",
    )


def _uploaded(key: str) -> Source | None:
    # Streamlit empties an uploader when its page is left, so the file is kept beside it.
    def keep() -> None:
        file = st.session_state[f"{key}_file"]
        st.session_state[f"{key}_kept"] = file and Source(file.name, file.getvalue())
        st.session_state[f"{key}_encoding"] = None

    file = st.file_uploader(
        "Instance file",
        key=f"{key}_file",
        on_change=keep,
        max_upload_size=MAX_UPLOAD_MB,
        label_visibility="collapsed",
    )
    kept: Source | None = st.session_state.get(f"{key}_kept")
    if kept is None:
        st.caption(FORMATS_HELP)
    elif file is None:
        st.caption(f"Still using {plain(kept.name)}.")
    return kept


def _pasted(key: str) -> Source | None:
    text = st.text_area(
        "Strings",
        key=f"{key}_text",
        placeholder="One string per line, X = ABC, lists of numbers, FASTA or CSV",
        height=110,
        label_visibility="collapsed",
        persist_state="session",
    )
    script = f'<span class="lcs-script"></span><script>{SCRIPT}</script>'
    st.html(STYLE)
    st.html(script, unsafe_allow_javascript=True)
    return Source("", text) if text.strip() else None


def show_instance(instance: Instance, *, notes: bool = True) -> None:
    """What was read: the size, the strings letter by letter, and all that the reader changed."""
    st.markdown(f"**{instance.headline}** · format: {plain(instance.format)}")
    if notes:
        show_doubts(instance)  # above the letters, which may fill a menu
    st.html(STYLE)
    st.html(letter_grid(instance))
    if notes:
        show_notes(instance, doubts=False)


def show_doubts(*about: Instance | CompileResult | SolveResult | None) -> None:
    """Why the strings may not be the ones that were meant: to be shown beside any result."""
    if doubts := dict.fromkeys(doubt for each in about if each for doubt in each.doubts):
        st.warning("  \n".join(map(_markdown, doubts)), icon=":material/warning:")


def show_notes(instance: Instance, *, doubts: bool = True) -> None:
    if doubts:
        show_doubts(instance)
    notes = [_markdown(note) for note in instance.warnings if note not in instance.doubts]
    if notes:
        st.info("  \n".join(notes[:NOTES_IN_VIEW]), icon=":material/info:")
    if rest := notes[NOTES_IN_VIEW:]:
        st.expander(f"More notes ({len(rest)})").markdown("  \n".join(rest))


def visible(text: str, limit: int) -> str:
    """The start of `text`, with unprintable letters as escapes."""
    start = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:limit])
    return start + ("…" if len(text) > limit else "")
