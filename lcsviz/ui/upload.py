"""Strings from a file or a text box, and an account of what was read."""

from typing import Literal, NamedTuple

import streamlit as st

from lcsviz.inputs.decode import ENCODING_FLAG
from lcsviz.inputs.reader import FORMATS, parse
from lcsviz.inputs.summary import case_matters
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_FILE_BYTES
from lcsviz.ui.text import plain

MAX_UPLOAD_MB = MAX_FILE_BYTES // 2**20
PREVIEW_STRINGS = 8
PREVIEW_LETTERS = 60
NOTES_IN_VIEW = 3
FORMATS_HELP = "Benchmark layout, FASTA, one string per line, CSV or TSV; gzip is fine."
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


class Reading(NamedTuple):
    """An instance, or the reason why there is none."""

    instance: Instance | None
    error: str = ""
    case_matters: bool = False

    @property
    def asks_for_encoding(self) -> bool:
        notes = self.instance.warnings if self.instance else (self.error,)
        return any(ENCODING_FLAG in note for note in notes)


def instance_input(
    key: str, *, source: Literal["upload", "paste"], show: bool = True
) -> Instance | None:
    """An uploader or a text box with its options. None while it is empty or in error.

    What was given survives page changes. `show=False` leaves `show_instance` to the caller.
    """
    key = f"{key}_{source}"
    given = _uploaded(key) if source == "upload" else _pasted(key)
    options = read_options(key)._replace(encoding=st.session_state.get(f"{key}_encoding"))
    if given is None:
        return None
    memo = st.session_state.get(f"{key}_reading")
    if memo is None or memo[0] != (given, options):
        memo = st.session_state[f"{key}_reading"] = ((given, options), read(given, options))
    reading: Reading = memo[1]
    if options.encoding or reading.asks_for_encoding:
        _encoding_menu(f"{key}_encoding")
    if reading.instance is None:
        st.error(plain(reading.error), icon=":material/error:")
        return None
    if reading.case_matters:
        st.button(
            "Case keeps these strings apart: ignore it",
            key=f"{key}_fold",
            icon=":material/match_case:",
            on_click=st.session_state.update,
            args=({f"{key}_ignore_case": True},),
        )
    if show:
        show_instance(reading.instance)
    return reading.instance


def read(source: Source, options: ReadOptions) -> Reading:
    try:
        instance = parse(source.data, name=source.name, **options._asdict())
    except InputError as error:
        return Reading(None, str(error))
    return Reading(instance, case_matters=not options.ignore_case and case_matters(instance))


def read_options(key: str) -> ReadOptions:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        format = st.selectbox(
            "Format",
            list(dict.fromkeys(["auto", *FORMATS])),
            format_func=lambda name: "Detect the format" if name == "auto" else f"Read as {name}",
            key=f"{key}_format",
            label_visibility="collapsed",
            persist_state="session",
        )
        ignore_case = st.checkbox("Ignore case", key=f"{key}_ignore_case", persist_state="session")
    return ReadOptions(format, ignore_case)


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
        placeholder="One string per line, or FASTA, CSV or benchmark layout",
        height=110,
        label_visibility="collapsed",
        persist_state="session",
    )
    return Source("", text) if text.strip() else None


def headline(instance: Instance) -> str:
    """The size of an instance in a few words, as plain text."""
    shortest, longest = min(instance.lengths), max(instance.lengths)
    lengths = f"{longest:,}" if shortest == longest else f"{shortest:,} to {longest:,}"
    letters = "letter" if lengths == "1" else "letters"
    return (
        f"{len(instance.strings):,} strings of {lengths} {letters}, "
        f"alphabet of {instance.alphabet_size:,}"
    )


def show_instance(instance: Instance, *, notes: bool = True) -> None:
    """Format, count, lengths, alphabet, the first letters, and all that the reader changed."""
    st.markdown(f"**{headline(instance)}** · format: {plain(instance.format)}")
    if notes:
        show_notes(instance)
    st.code(_preview(instance), language=None)


def show_notes(instance: Instance) -> None:
    notes = [plain(note) for note in instance.warnings]
    if notes:
        st.warning("  \n".join(notes[:NOTES_IN_VIEW]), icon=":material/info:")
    if rest := notes[NOTES_IN_VIEW:]:
        st.expander(f"More notes ({len(rest)})").markdown("  \n".join(rest))


def visible(text: str, limit: int) -> str:
    """The start of `text`, with unprintable letters as escapes."""
    start = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:limit])
    return start + ("…" if len(text) > limit else "")


def _preview(instance: Instance) -> str:
    strings = instance.strings[:PREVIEW_STRINGS]
    titles = [visible(title, 16) for title in instance.ids[:PREVIEW_STRINGS]]
    titles += [f"s{number + 1}" for number in range(len(titles), len(strings))]
    title_width = max(map(len, titles))
    length_width = len(str(max(map(len, strings))))
    lines = [
        f"{title:<{title_width}}  {len(string):>{length_width}}  {visible(string, PREVIEW_LETTERS)}"
        for title, string in zip(titles, strings, strict=True)
    ]
    if more := len(instance.strings) - len(strings):
        lines.append(f"and {more:,} more")
    return "\n".join([*lines, f"alphabet: {visible(instance.alphabet, PREVIEW_LETTERS)}"])
