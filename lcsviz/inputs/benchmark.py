"""The benchmark layout: a header `count alphabet_size`, then lines of `length string`."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from lcsviz.inputs import foreign, frames, spreadsheet
from lcsviz.inputs.letters import distinct
from lcsviz.inputs.source import COMMENT_MARKS, Line, Records, Source, too_many_strings
from lcsviz.inputs.wording import KEEP_LINES, counted, quote
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_ALPHABET, MAX_LENGTH, MAX_STRINGS

_PAIR = re.compile(
    r'"?([0-9]{1,9})"?([ \t]+|[,;] ?)"?([0-9]{1,9})"?((?:\2[0-9]{1,9}){0,6})(?:[ \t]+#.*)?'
)
_NAMED = re.compile(r"\|S\| ?= ?([0-9]{1,9})\s+Sigma ?= ?([0-9]{1,9})(?:\s.*)?")
_PREFIX = r'("?)([0-9]{1,9})\1(?:%s|$)'
_CUT_ROW = re.compile(r"[0-9]{1,9}(?:\t\S++| ++(?![1-9][0-9]{0,3}$)[^\s,]++)")
_PHYLIP_NAME = 10  # characters, after which its letters follow with no space
_SPACE = r"[ \t]+"
_MEASURES: tuple[Callable[[str], int], ...] = (
    len,
    lambda string: len(unicodedata.normalize("NFC", string)),
    lambda string: len(string.encode(errors="replace")),
)
"""What a file's writer may have counted: code points, composed letters or bytes."""


class Header(NamedTuple):
    place: int
    """Its index among the lines that are not blank."""
    strings: int
    alphabet_size: int | None
    separator: str = _SPACE
    has_more: bool = False
    """Whether more than two numbers stand in it."""


class Row(NamedTuple):
    line: int
    length: int
    string: str


def detect(source: Source) -> bool:
    header = _header(source)
    if _is_table(source, header):
        return False
    if header:
        below = [line for line in source.head[header.place + 1 :] if line.text[:2] != "# "]
        if any(_is_whole_row(line, header.separator) for line in below[:20]):
            return True
        texts = [line.text for line in below]
        is_usual = not header.has_more and (header.alphabet_size or 0) <= MAX_ALPHABET
        if texts and is_usual and all(map(_CUT_ROW.fullmatch, texts[:20])):
            return True
        if header.has_more or any(re.search(r"\s", text) for text in texts):
            return False
        if len(texts) < 2:
            return bool(texts) or "\t" in source.head[header.place].text
        if {len(text) - _PHYLIP_NAME for text in texts} == {header.alphabet_size} and all(
            re.fullmatch(rf".*[a-z_].*[A-Z-]{{{header.alphabet_size}}}", text) for text in texts
        ):
            raise foreign.not_read("a PHYLIP alignment")
        counted_right = header.strings == len(source.lines) - len(source.head) + len(below)
        return counted_right and not frames.doubt(texts)
    right = sum(map(_is_whole_row, source.head))
    return right >= 2 and 2 * right >= len(source.head)


def _is_table(source: Source, header: Header | None) -> bool:
    """Under named columns, "2,10" may be a row: an id and a string of digits."""
    table = spreadsheet.wide_header(source)
    if table is None or _is_whole_row(source.head[table.place]):
        return False
    if header is None or table.place > header.place:
        return header is None
    counts_rows = header.strings == len(source.lines) - header.place - 1
    return table.has_ids or not counts_rows


def _header(source: Source) -> Header | None:
    head = source.head
    for place, line in enumerate(head):
        if named := _NAMED.fullmatch(line.text):
            return Header(place, int(named[1]), int(named[2]))
        if pair := _PAIR.fullmatch(line.text):
            separator = _SPACE if pair[2].isspace() else pair[2]
            header = Header(place, int(pair[1]), int(pair[3]), separator, bool(pair[4]))
            return header if _heads_strings(header, head) else None
        below = head[place + 1 : place + 3]
        if re.fullmatch(r"[1-9][0-9]{0,4}", line.text) and sum(map(_is_whole_row, below)) == 2:
            return Header(place, int(line.text), None)
    return None


def _heads_strings(header: Header, head: list[Line]) -> bool:
    """Whether two numbers are a header, and not the first row of a file without one."""
    above, below = head[: header.place], head[header.place + 1 :]
    digits = bool(below) and all(_PAIR.fullmatch(line.text) for line in below)
    if digits and _is_whole_row(head[header.place]) and header.strings != len(below):
        return False
    if any(map(_is_whole_row, above)):
        return False
    if below and _has_prefixes(below, header.separator):
        return True
    return header.separator == _SPACE and all(
        " " in line.text or line.text.startswith(COMMENT_MARKS) or header.strings == len(below)
        for line in above
    )


def _is_whole_row(line: Line, separator: str = _SPACE) -> bool:
    """Whether a line is a length and a string of that length. "5 1 2 3" and "1 7" are numbers."""
    row = _row(line, separator)
    if row is None or not 0 < row.length <= MAX_LENGTH * 4:
        return False
    is_numbers = "\t" not in line.text and (
        line.text[0] == "0" or re.fullmatch(r"[0-9]|[-0-9]++[ ,;][-0-9 ,;]++", row.string)
    )
    return not is_numbers and any(measure(row.string) == row.length for measure in _MEASURES)


def _row(line: Line, separator: str) -> Row | None:
    prefix = re.match(_PREFIX % separator, line.text)
    if prefix is None:
        return None
    string = line.text[prefix.end() :]
    if prefix[1] and string.startswith('"') and string.endswith('"'):  # a spreadsheet's quoting
        string = string[1:-1].replace('""', '"')
    return Row(line.number, int(prefix[2]), string)


def _has_prefixes(lines: list[Line], separator: str) -> bool:
    return any((row := _row(line, separator)) and row.string for line in lines[:20])


def read(source: Source) -> Records:
    header = _header(source)
    lines = source.lines
    if header:
        source.note_skipped(lines[: header.place], "text above the header")
        lines = lines[header.place + 1 :]
    separator = header.separator if header else _SPACE
    if _has_prefixes(lines, separator):
        strings = _checked(_rows(lines, separator, source), source.letters)
    elif header:
        comments = {line for line in lines if line.text.startswith("# ")}
        source.note_skipped(sorted(comments), "comments")
        lines = [line for line in lines if line not in comments]
        strings = [line.text for line in lines]
    else:
        raise InputError(
            f"Line {lines[0].number} is not a benchmark header (the number of strings and "
            f"the alphabet size): {quote(lines[0].text)}."
        )
    if header:
        _check_header(header, strings, source)
    else:
        source.notes.append("There is no header. The number that starts each line is its length.")
    source.note_blanks()
    return Records(strings)


def _rows(lines: list[Line], separator: str, source: Source) -> list[Row]:
    rows: list[Row] = []
    comments: list[Line] = []
    for line in lines:
        if row := _row(line, separator):
            rows.append(row)
        elif line.text.startswith(COMMENT_MARKS):
            comments.append(line)
        else:
            raise InputError(
                f"Line {line.number} does not start with its string's length, as the other "
                f"lines do: {quote(line.text)}. {KEEP_LINES}"
            )
    source.note_skipped(comments, "comments")
    if len(rows) > MAX_STRINGS:
        raise too_many_strings()
    return rows


def _checked(rows: list[Row], letters: str) -> list[str]:
    """The rows' strings, if one way of counting fits every length prefix."""
    wrong: list[Row] = []
    for measure in _MEASURES + (lambda string: len(string.split()),) * (letters == "tokens"):
        # Longer strings are refused later, by the length limit; counting them could be slow.
        misfits = (r for r in rows if len(r.string) <= MAX_LENGTH and measure(r.string) != r.length)
        if (row := next(misfits, None)) is None:
            return [row.string for row in rows]
        wrong.append(row)
    row = max(wrong)
    raise InputError(
        f"Line {row.line} gives the length {row.length}, but its string has "
        f"{counted(len(row.string), 'letter')}. The file may be cut off or edited."
    )


def _check_header(header: Header, strings: list[str], source: Source) -> None:
    line = source.lines[header.place].number
    if header.strings != len(strings):
        cause = "The file may be cut off or edited."
        if header.has_more:
            cause = "Its header has more than two numbers: it may be a file of another problem."
        raise InputError(
            f"Line {line} announces {counted(header.strings, 'string')}, but the file has "
            f"{len(strings):,} and ends at line {source.lines[-1].number}. {cause}"
        )
    if header.has_more:
        source.notes.append(f"Read only the first two numbers of the header on line {line}.")
    if header.alphabet_size is None:
        source.notes.append(f"Read line {line} as the number of strings.")
    elif source.letters != "tokens" and header.alphabet_size != (
        used := len(distinct("".join(strings)))
    ):
        source.notes.append(
            f"The header gives an alphabet of {header.alphabet_size}, but the strings use "
            f"{counted(used, 'letter')}. The strings were kept as they are."
        )
