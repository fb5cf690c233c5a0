"""The one reader behind the pages, the command line and Python."""

import os
import stat
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from lcsviz.inputs import benchmark, fasta, foreign, frames, lines, spreadsheet, typed
from lcsviz.inputs.decode import decode, tidy
from lcsviz.inputs.letters import normalised, normalised_tokens
from lcsviz.inputs.source import Records, Source
from lcsviz.inputs.unpack import check_size, unpack
from lcsviz.inputs.wording import listed, quote, visible
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_FILE_BYTES
from lcsviz.model.settings import one_of

_READERS: dict[str, Callable[[Source], Records]] = {
    "benchmark": benchmark.read,
    "fasta": fasta.read,
    "csv": spreadsheet.read,
    "list": partial(typed.read, as_list=True),
    "lines": lines.read,
}
_DETECTORS = {"benchmark": benchmark.detect, "fasta": fasta.detect, "csv": spreadsheet.detect}
FORMATS = ("auto", *_READERS)
LETTERS = ("auto", "chars", "tokens")


def read(
    path: str | os.PathLike[str],
    *more: str | os.PathLike[str],
    format: str = "auto",
    letters: str = "auto",
    ignore_case: bool = False,
    encoding: str | None = None,
) -> Instance:
    """Read a file of strings: benchmark layout, FASTA, CSV, a list, or one string to a line.

    Several files make one instance. With `letters="tokens"` each word or number is a letter, and
    with "chars" each character. `warnings` lists what was changed, skipped or doubted.
    """
    files = ((read_bytes(each), Path(each).name) for each in (path, *more))
    options: dict[str, Any] = {"format": format, "letters": letters, "encoding": encoding}
    return parse_all([(name, data) for data, name in files], ignore_case=ignore_case, **options)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's bytes, or an InputError if it cannot be read or is past the size limit."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A file is named by its path, not by {type(path).__name__}.")
    shown = visible(str(path)[:300])
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{shown} is a folder, not a file.")
        check_size(status.st_size)
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {shown}: {getattr(error, 'strerror', error)}.") from None
    check_size(len(data))
    return data


def parse(data: bytes | str, *, name: str = "", **options: Any) -> Instance:
    """Read a file's bytes, or typed text, with the options of `read`.

    >>> parse("X = ABCDBA, Y = ACBDBA").strings
    ('ABCDBA', 'ACBDBA')
    """
    return parse_all([(name, data)], **options)


def parse_all(
    files: Sequence[tuple[str, bytes | str]],
    *,
    format: str = "auto",
    letters: str = "auto",
    ignore_case: bool = False,
    encoding: str | None = None,
) -> Instance:
    """One instance from the strings of all the (name, data) in `files`."""
    one_of("format", format, FORMATS)
    one_of("letters", letters, LETTERS)
    check_size(sum(len(data) for _, data in files))
    several = len(files) > 1
    noted: dict[str, list[str]] = {}
    parts = []
    for name, data in files:
        own: list[str] = []
        try:
            if not isinstance(data, str):
                data = decode(unpack(bytes(data), own), encoding, own)
            else:
                data = tidy(data, own)
            parts.append(_records(Source(data, name, own, letters, 2 - several), format))
        except InputError as error:
            raise InputError(f"{quote(name)}: " * several + str(error)) from None
        own += ["Took several strings from one file."] * (several and len(parts[-1].strings) > 1)
        for note in own:
            noted.setdefault(note, []).append(quote(name))
    notes = [f"{listed(where, most=3)}: " * several + note for note, where in noted.items()]
    names = [name for name, _ in files]
    strings = [string for part in parts for string in part.strings]
    formats = ", ".join(dict.fromkeys(part.format for part in parts))
    ids = parts[0].ids
    if several:
        pairs = zip(names, parts, strict=True)
        ids = [title for name, part in pairs for title in part.ids or [name] * len(part.strings)]
        if (format, formats) == ("auto", "lines"):
            frames.refuse([s for s in strings if isinstance(s, str)], letters, is_split=False)
    named = {"name": listed(names, most=3), "format": formats, "ids": ids}
    return _instance(strings, letters, ignore_case, notes, **named)


def from_strings(
    texts: Sequence[str], *, format: str = "auto", letters: str = "auto", ignore_case: bool = False
) -> Instance:
    """Strings that come apart already, as a command's arguments do."""
    notes: list[str] = []
    strings: Sequence[str | list[str]] = texts
    if format != "lines":
        strings = _split(texts, letters, notes)
        if strings == list(texts) and (doubt := frames.doubt(texts, letters)):
            notes.append(doubt)
    elif letters == "tokens":
        strings = [text.split() for text in texts]
    return _instance(strings, letters, ignore_case, notes, name="strings")


def _records(source: Source, format: str) -> Records:
    if not source.head:
        raise InputError("The input is empty. An instance needs at least two strings.")
    found = _detect(source) if format == "auto" else format
    records = typed.read(source) if found is None else _READERS[found](source)
    texts = [string for string in records.strings if isinstance(string, str)]
    if texts and (source.letters == "tokens" or found == "csv"):
        # In a cell, only spaces stand between letters: any other mark was put there on purpose.
        records = records._replace(strings=_split(texts, source.letters, source.notes, " +"))
    return records._replace(format=found or records.format)


def _detect(source: Source) -> str | None:
    """The format of a file; None for typed text."""
    foreign.refuse(source)
    for format, detect in _DETECTORS.items():
        if detect(source):
            return format
    if all(line.text.startswith(">") for line in source.head):
        return "fasta"
    foreign.refuse_layout(source)
    return None


def _split(
    texts: Sequence[str], letters: str, notes: list[str], *gaps: str
) -> list[str | list[str]]:
    dropped: list[str] = []
    strings = typed.split_letters(texts, letters, dropped, gaps)
    notes += [f"Dropped {what}. To keep them, use --letters chars." for what in dropped]
    return strings


def _instance(
    strings: Sequence[str | list[str]],
    letters: str,
    ignore_case: bool,
    notes: list[str],
    **named: Any,
) -> Instance:
    if all(isinstance(string, str) or all(len(item) == 1 for item in string) for string in strings):
        texts = [string if isinstance(string, str) else "".join(string) for string in strings]
        return Instance(normalised(texts, ignore_case, notes), warnings=notes, **named)
    rows = [[s] if isinstance(s, str) and s.isdigit() else list(s) for s in strings]
    if letters == "auto":
        notes.append("Each number or word is one letter.")
    return Instance(normalised_tokens(rows, ignore_case, notes), warnings=notes, **named)
