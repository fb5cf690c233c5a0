"""Strings from a file or a text box, and an account of what was read."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

import streamlit as st

from lcsviz.inputs.decode import ENCODING_FLAG
from lcsviz.inputs.reader import FORMATS, LETTERS, parse
from lcsviz.inputs.summary import case_matters
from lcsviz.inputs.wording import KEEP_LINES, TOKENS_FLAG
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_FILE_BYTES
from lcsviz.ui.letter_grid import letter_grid
from lcsviz.ui.text import plain

MAX_UPLOAD_MB = MAX_FILE_BYTES // 2**20
MAX_FILES = 300
NOTES_IN_VIEW = 3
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


class Reading(NamedTuple):
    """An instance, or the reason why there is none."""

    instance: Instance | None
    error: str = ""
    case_matters: bool = False

    def mentions(self, option: str) -> bool:
        """Whether the error or a note names `option` as what would settle it."""
        notes = self.instance.warnings if self.instance else (self.error,)
        return any(option in note for note in notes)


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
    memo = st.session_state.get(f"{key}_reading")
    if memo is None or memo[0] != (given, options):
        memo = st.session_state[f"{key}_reading"] = ((given, options), read(given, options))
    reading: Reading = memo[1]
    if reading.instance is None:
        _complain(reading.error)
    _offer_options(key, options, [reading])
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
        readings = _read_each(key, sources, options)
    except InputError as error:
        _complain(str(error))
        return ()
    for source, reading in readings.items():
        if reading.instance is None:
            _complain(f"Left out {source.name}: {reading.error}")
    instances = tuple(reading.instance for reading in readings.values() if reading.instance)
    if readings:
        _offer_options(key, options, list(readings.values()))
    if instances and show:
        _show_one_of(key, instances)
    return instances


def _read_each(key: str, sources: list[Source], options: ReadOptions) -> dict[Source, Reading]:
    if len(sources) > MAX_FILES or sum(len(each.data) for each in sources) > MAX_FILE_BYTES:
        raise InputError(
            f"The limit is {MAX_FILES} files at once, and {MAX_UPLOAD_MB} MB together."
        )
    used, before = st.session_state.get(f"{key}_readings", (None, {}))
    readings: dict[Source, Reading] = {}
    st.session_state[f"{key}_readings"] = (options, readings)
    letters = 0
    for source in sources:
        reading = before.get(source) if used == options else None
        if reading is None:
            # The one menu names the encoding of the files that need it, and spoils no other.
            reading = read(source, options._replace(encoding=None))
            if options.encoding and reading.mentions(ENCODING_FLAG):
                reading = read(source, options)
        readings[source] = reading
        letters += sum(reading.instance.lengths) if reading.instance else 0
        if letters > MAX_FILE_BYTES:
            raise InputError(f"Unpacked, the files pass the limit of {MAX_UPLOAD_MB} MB together.")
    return readings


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


def _offer_options(key: str, options: ReadOptions, readings: Sequence[Reading]) -> None:
    """One click for each option that a note or an error has named."""

    def is_named(option: str) -> bool:
        return any(reading.mentions(option) for reading in readings)

    if options.encoding or is_named(ENCODING_FLAG):
        _encoding_menu(f"{key}_encoding")
    offers: list[tuple[str, str, str, object]] = []
    if options.format == "lines":
        offers.append(("detect", "Detect the format again", "format", "auto"))
    elif is_named(KEEP_LINES):
        offers.append(("literal", "Take the text literally", "format", "lines"))
    if options.letters == "auto" and is_named(TOKENS_FLAG):
        offers.append(("tokens", "Take each word as a letter", "letters", "tokens"))
    if any(reading.case_matters for reading in readings):
        offers.append(("fold", "Case keeps these strings apart: ignore it", "ignore_case", True))
    if offers:
        with st.container(horizontal=True):
            for name, label, option, value in offers:
                change = {f"{key}_{option}": value}
                st.button(label, f"{key}_{name}", on_click=st.session_state.update, args=(change,))


def _complain(message: str) -> None:
    st.error(_markdown(message), icon=":material/error:")


def _markdown(note: str) -> str:
    """A button stands for the advice that most notes end with."""
    return plain(note.removesuffix(KEEP_LINES).strip())


def read(source: Source, options: ReadOptions) -> Reading:
    try:
        instance = parse(source.data, name=source.name, **options._asdict())
    except InputError as error:
        return Reading(None, str(error))
    return Reading(instance, case_matters=not options.ignore_case and case_matters(instance))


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
    st.html(STYLE)
    st.html(letter_grid(instance))
    if notes:
        show_notes(instance)


def show_notes(instance: Instance) -> None:
    notes = list(map(_markdown, instance.warnings))
    if notes:
        st.warning("  \n".join(notes[:NOTES_IN_VIEW]), icon=":material/info:")
    if rest := notes[NOTES_IN_VIEW:]:
        st.expander(f"More notes ({len(rest)})").markdown("  \n".join(rest))


def visible(text: str, limit: int) -> str:
    """The start of `text`, with unprintable letters as escapes."""
    start = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:limit])
    return start + ("…" if len(text) > limit else "")
