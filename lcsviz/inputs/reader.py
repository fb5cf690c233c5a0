"""The one reader behind the pages, the command line and Python."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from itertools import compress
from pathlib import Path
from typing import Any

from lcsviz.inputs import benchmark, doubts, fasta, foreign, forms, items, spreadsheet
from lcsviz.inputs.decode import decode
from lcsviz.inputs.letters import normalised, normalised_tokens
from lcsviz.inputs.notes import AS_CHARS
from lcsviz.inputs.source import Records, Source, Strings, too_many_strings
from lcsviz.inputs.unpack import check_size
from lcsviz.inputs.wording import counted, listed, quote, visible
from lcsviz.model.errors import InputError
from lcsviz.model.instance import DOUBT, Instance
from lcsviz.model.limits import MAX_FILE_BYTES, MAX_STRINGS
from lcsviz.model.settings import one_of

_READERS: dict[str, Callable[[Source], Records]] = {
    "benchmark": benchmark.read,
    "fasta": fasta.read,
    "csv": spreadsheet.read,
    "list": partial(forms.read, as_list=True),
    "lines": forms.literal,
    "blocks": forms.blocks,
}
FORMATS = ("auto", *_READERS)
LETTERS = ("auto", "chars", "tokens")


@dataclass
class Options:
    """The keyword arguments of `read`, checked."""

    format: str = "auto"
    letters: str = "auto"
    ignore_case: bool = False
    encoding: str | None = None
    skip: Iterable[int] | int | str = ()
    column: int | str = ""
    drop: str = ""
    split_at: str = ""

    def __post_init__(self) -> None:
        one_of("format", self.format, FORMATS)
        one_of("letters", self.letters, LETTERS)
        given = self.skip.replace(",", " ").split() if isinstance(self.skip, str) else self.skip
        numbers = list(map(str, given if isinstance(given, Iterable) else [given]))
        if not all(re.fullmatch("[1-9][0-9]{0,8}", number) for number in numbers):
            raise InputError(f"skip takes strings' numbers, such as 1,4, not {self.skip!r:.40}.")
        if not isinstance(self.drop, str) or not isinstance(self.split_at, str):
            raise InputError("drop and split_at take characters, as one string.")
        if str(self.column) == "0":
            raise InputError("Columns are counted from 1, or back from -1.")
        self.letters = "chars" if self.split_at else self.letters
        self.skip = self.skipped = set(map(int, numbers))


def read(
    path: str | os.PathLike[str],
    *more: str | os.PathLike[str],
    format: str = "auto",
    letters: str = "auto",
    ignore_case: bool = False,
    encoding: str | None = None,
    skip: Iterable[int] | int | str = (),
    column: int | str = "",
    drop: str = "",
    split_at: str = "",
) -> Instance:
    """Read a file of strings: benchmark layout, FASTA, CSV, a list, or one string to a line.

    Several files make one instance. With `letters="tokens"` each word or number is a letter, and
    with "chars" each character. `warnings` lists what was changed, skipped or doubted; a doubt
    names the option that settles it, such as `skip`, the numbers of strings to leave out.
    """
    files = ((read_bytes(each), Path(each).name) for each in (path, *more))
    options = Options(format, letters, ignore_case, encoding, skip, column, drop, split_at)
    return parse_all([(name, data) for data, name in files], **asdict(options))


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's bytes, or an InputError if it cannot be read or is past the size limit."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A file is named by its path, not by {type(path).__name__}.")
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = "it is a folder" if os.path.isdir(path) else getattr(error, "strerror", error)
        raise InputError(f"Cannot read {visible(str(path)[:300])}: {cause}.") from None
    check_size(len(data))
    return data


def parse(data: bytes | str, *, name: str = "", **options: Any) -> Instance:
    """Read a file's bytes, or typed text, with the options of `read`.

    >>> parse("X = ABCDBA, Y = ACBDBA").strings
    ('ABCDBA', 'ACBDBA')
    """
    return parse_all([(name, data)], **options)


def parse_all(files: Sequence[tuple[str, bytes | str]], **given: Any) -> Instance:
    """One instance from the strings of all the (name, data) in `files`."""
    options = Options(**given)
    check_size(sum(len(data) for _, data in files))
    several = len(files) > 1
    noted: dict[str, list[str]] = {}
    parts, count = [], 0
    for name, data in files:
        own: list[str] = []
        try:
            text = decode(data, options.encoding, own)
            found = _records(Source(text, name, own, options.letters, 2 - several), options)
            parts.append(_without_skipped(found, count, options, own))
        except InputError as error:
            raise InputError(f"{quote(name)}: " * several + str(error)) from None
        count += len(found.strings)
        own += ["Took several strings from one file."] * (several and len(found.strings) > 1)
        for note in own:
            noted.setdefault(note, []).append(quote(name))
    notes, names, whole = list(noted), [name for name, _ in files], parts[0]
    if several:
        notes = [
            DOUBT * note.startswith(DOUBT) + f"{listed(where, 3)}: {note.removeprefix(DOUBT)}"
            for note, where in noted.items()
        ]
        pairs = zip(names, parts, strict=True)
        whole = Records(
            [string for part in parts for string in part.strings],
            [title for name, part in pairs for title in part.ids or [name] * len(part.strings)],
            ", ".join(dict.fromkeys(part.format for part in parts)),
            numbers=[n for part in parts for n in part.numbers] * all(p.numbers for p in parts),
        )
    return _instance(whole, count, options, notes, listed(names, most=3))


def from_strings(texts: Sequence[str], **given: Any) -> Instance:
    """Strings that come apart already, as a command's arguments do."""
    options = Options(**given)
    notes: list[str] = []
    strings: Strings = spreadsheet.pick(texts, str(options.column)) if options.column else texts
    if options.format != "lines" or options.letters == "tokens":
        strings = _split(strings, options, notes, () if options.format == "lines" else items.GAPS)
    records = _without_skipped(Records(strings, (), "strings"), 0, options, notes)
    return _instance(records, len(texts), options, notes, "strings")


def _records(source: Source, options: Options) -> Records:
    if not source.head:
        raise InputError("The input is empty. An instance needs at least two strings.")
    if options.column:
        found, records = "csv", spreadsheet.read(source, str(options.column))
    else:
        found = _detect(source) if options.format == "auto" else options.format
        records = _READERS.get(found, forms.read)(source)
    if options.letters == "tokens" or found == "csv":
        # In a cell, only spaces stand between letters: any other mark was put there on purpose.
        gaps = items.GAPS if options.letters == "tokens" and found != "lines" else ()
        records = records._replace(strings=_split(records.strings, options, source.notes, gaps))
    return records if found == "auto" else records._replace(format=found)


def _detect(source: Source) -> str:
    """The format of a file; "auto" for typed text."""
    foreign.refuse(source)
    if benchmark.detect(source):
        return "benchmark"
    if (is_fasta := fasta.detect(source)) or spreadsheet.find_header(source):
        return "fasta" if is_fasta else "csv"
    foreign.refuse(source, layouts=True)
    return "auto"


def _split(strings: Strings, options: Options, notes: list[str], gaps: Sequence[str]) -> Strings:
    texts = [string for string in strings if isinstance(string, str)]
    if options.letters == "auto" and (rows := items.letter_lists(texts, gaps)):
        notes.append(f"Dropped the separators between letters. {AS_CHARS}")
        return rows
    return (options.letters == "tokens" and items.split(texts, gaps=gaps)) or strings


def _without_skipped(records: Records, before: int, options: Options, notes: list[str]) -> Records:
    """Numbers the strings, after `before` others, and leaves out those that the user named."""
    if len(records.strings) > MAX_STRINGS:
        raise too_many_strings()
    numbers = range(before + 1, before + len(records.strings) + 1)
    if not (gone := [number for number in numbers if number in options.skipped]):
        return records._replace(numbers=numbers)
    notes.append(f"Left out string{'s' * (len(gone) > 1)} {listed(gone)}, as asked.")
    is_kept = [number not in options.skipped for number in numbers]
    columns: list[Any] = [records.strings, records.ids, records.lines, numbers]
    strings, ids, lines, kept = (list(compress(column, is_kept)) for column in columns)
    if lines and options.format == "auto" and (again := forms.fit(lines, options.letters, notes)):
        had = dict(zip(lines, kept, strict=True))  # what is left fits a form
        return again._replace(numbers=[had[line] for line in again.lines])
    return Records(strings, ids, records.format, lines, kept)


def _instance(
    records: Records, count: int, options: Options, notes: list[str], name: str
) -> Instance:
    if (last := max(options.skipped, default=0)) > count:
        raise InputError(f"There is no string {last} to skip: found {counted(count, 'string')}.")
    strings = records.strings
    if options.split_at:
        texts = [string if isinstance(string, str) else " ".join(string) for string in strings]
        strings = items.split(texts, gaps=options.split_at) or []
    if gone := str.maketrans("", "", options.drop):
        notes.append(f"Dropped the characters {quote(options.drop)}, as asked.")
        strings = [
            s.translate(gone) if isinstance(s, str) else [t for i in s if (t := i.translate(gone))]
            for s in strings
        ]
    if all(isinstance(s, str) or (len("".join(s)) == len(s) and all(s)) for s in strings):
        texts = [string if isinstance(string, str) else "".join(string) for string in strings]
        strings = normalised(texts, options.ignore_case, notes)
    else:
        rows = [([s] if s.isdigit() else list(s)) if isinstance(s, str) else s for s in strings]
        notes += ["Each number or word is one letter."] * (options.letters == "auto")
        strings = normalised_tokens(rows, options.ignore_case, notes)
    instance = Instance(strings, name=name, format=records.format, ids=records.ids)
    notes[:0] = doubts.check(instance, records, options.format, options.letters, options.skipped)
    return instance.with_warnings(notes)
