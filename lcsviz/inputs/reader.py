"""The one reader behind the pages, the command line and Python."""

import os
import stat
from collections.abc import Callable
from pathlib import Path

from lcsviz.inputs import benchmark, fasta, foreign, letters, lines, one_line, spreadsheet
from lcsviz.inputs.decode import decode, tidy
from lcsviz.inputs.source import Records, Source
from lcsviz.inputs.unpack import check_size, unpack
from lcsviz.inputs.wording import listed, visible
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_FILE_BYTES
from lcsviz.model.settings import one_of

_READERS: dict[str, Callable[[Source], Records]] = {
    "benchmark": benchmark.read,
    "fasta": fasta.read,
    "csv": spreadsheet.read,
    "list": one_line.read,
    "lines": lines.read,
}
_DETECTORS = {
    "benchmark": benchmark.detect,
    "fasta": fasta.detect,
    "csv": spreadsheet.detect,
    "list": one_line.detect,
}
FORMATS = ("auto", *_READERS)


def read(
    path: str | os.PathLike[str],
    *,
    format: str = "auto",
    ignore_case: bool = False,
    encoding: str | None = None,
) -> Instance:
    """Read a file of strings: benchmark layout, FASTA, CSV, a list, or one string to a line.

    The instance's `warnings` list what was changed, skipped or doubted.
    """
    data = read_bytes(path)
    name = Path(path).name
    return parse(data, name=name, format=format, ignore_case=ignore_case, encoding=encoding)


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


def parse(
    data: bytes | str,
    *,
    name: str = "",
    format: str = "auto",
    ignore_case: bool = False,
    encoding: str | None = None,
) -> Instance:
    """Read a file's bytes, or typed text.

    >>> parse("ABCDBA, ACBDBA").strings
    ('ABCDBA', 'ACBDBA')
    """
    one_of("format", format, FORMATS)
    notes: list[str] = []
    if isinstance(data, str):
        check_size(len(data))
        text = tidy(data, notes)
    else:
        text = decode(unpack(bytes(data), notes), encoding, notes)
    source = Source(text, name, notes)
    if not source.head:
        raise InputError("The input is empty. An instance needs at least two strings.")
    format, records = _detect(source) if format == "auto" else (format, _READERS[format](source))
    strings = _normalised(records.strings, ignore_case, notes)
    return Instance(strings, name=name, format=format, ids=records.ids, warnings=notes)


def _detect(source: Source) -> tuple[str, Records]:
    foreign.refuse(source)
    for format, detect in _DETECTORS.items():
        if detect(source):
            return format, _READERS[format](source)
    if all(line.text.startswith(">") for line in source.head):
        return "fasta", fasta.read(source)
    return "lines", lines.read_guessing(source)


def _normalised(strings: list[str], ignore_case: bool, notes: list[str]) -> list[str]:
    """The strings with accents composed and case folded, and notes on letters that may surprise."""
    for number, string in enumerate(strings, 1):
        letters.check_length(string, number, composed=string.isascii())
    alphabet = letters.distinct("".join(strings))
    letters.check_alphabet(alphabet, composed=False)
    given = strings
    if not all(map(str.isascii, alphabet)):
        strings = letters.compose(strings, alphabet, notes)
    if ignore_case and (upper := [letters.upper_case(string) for string in strings]) != strings:
        notes.append("Changed lower case to upper case, to ignore case.")
        strings = upper
    for number, string in enumerate(strings, 1):
        letters.check_length(string, number, composed=True)
    if strings != given:
        alphabet = letters.distinct("".join(strings))
    letters.check_alphabet(alphabet, composed=True)
    ordered = "".join(sorted(alphabet))
    if letters.case_keeps_apart(strings, ordered):
        notes.append(
            "Upper and lower case are different letters, and that seems to keep these strings "
            "apart. To match them, choose to ignore case (--ignore-case)."
        )
    if empty := [number for number, string in enumerate(strings, 1) if not string]:
        notes.append(f"Nothing is common to the strings, since some are empty: {listed(empty)}.")
    if " " in alphabet:
        notes.append("Spaces inside a string count as letters.")
    if hidden := letters.hidden_letters_note(ordered):
        notes.append(hidden)
    return strings
