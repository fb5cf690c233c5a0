"""The benchmark layout: a header `count alphabet_size`, then lines of `length string`."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from lcsviz.inputs import forms, spreadsheet
from lcsviz.inputs.letters import distinct
from lcsviz.inputs.notes import KEEP_LINES
from lcsviz.inputs.source import COMMENT_MARKS, Line, Records, Source, too_many_strings
from lcsviz.inputs.wording import counted, quote
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_ALPHABET, MAX_LENGTH, MAX_STRINGS

_PAIR = re.compile(
    r'"?([0-9]{1,9})"?([ \t]+|[,;] ?)"?([0-9]{1,9})"?((?:\2[0-9]{1,9}){0,6})(?:[ \t]+#.*)?'
)
_NAMED = re.compile(r"\|S\| ?= ?([0-9]{1,9})\s+Sigma ?= ?([0-9]{1,9})(?:\s.*)?")
_PREFIX = r'("?)([0-9]{1,9})\1(?:%s|$)'
_CUT_ROW = re.compile(r"[0-9]{1,9}(?:\t\S++| ++(?![1-9][0-9]{0,3}$)[^\s,]++)")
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


def detect(source: Source) -> bool:
    header, head = _header(source), source.head
    if (table := spreadsheet.find_header(source)) and not _is_whole_row(head[table.place]):
        # Under named columns, "2,10" may be a row: an id and a string of digits.
        has_ids = any(map(spreadsheet.is_about, table.cells))
        is_counted = header and header.strings == len(source.lines) - header.place - 1
        if not header or (table.place <= header.place and (has_ids or not is_counted)):
            return False
    if header is None:  # only a tab tells a damaged file from "10 March 2024" or "3 dogs"
        right = [line.text for line in head if _is_whole_row(line)]
        if all("\t" in text for text in right):
            return len(right) >= 2 and 2 * len(right) >= len(head)
        rows = [line for line in head if not line.text.startswith(COMMENT_MARKS)]
        return len(right) == len(rows) > 1 and all(text.count(" ") < 2 for text in right)
    below = [line for line in head[header.place + 1 :] if line.text[:2] != "# "]
    is_usual = not header.has_more and (header.alphabet_size or 0) <= MAX_ALPHABET
    is_cut = below and is_usual and all(_CUT_ROW.fullmatch(line.text) for line in below[:20])
    if is_cut or any(_is_whole_row(line, header.separator) for line in below[:20]):
        return True
    if header.has_more or any(re.search(r"\s", line.text) for line in below):
        return False
    if len(below) < 2:
        return bool(below) or "\t" in head[header.place].text
    is_counted = header.strings == len(source.lines) - len(head) + len(below)
    return is_counted and not forms.fit(below[:20], "auto", [])


def _header(source: Source) -> Header | None:
    head = source.head
    for place, line in enumerate(head):
        if named := _NAMED.fullmatch(line.text):
            return Header(place, int(named[1]), int(named[2]))
        if pair := _PAIR.fullmatch(line.text):
            separator = _SPACE if pair[2].isspace() else pair[2]
            header = Header(place, int(pair[1]), int(pair[3]), separator, bool(pair[4]))
            is_row = source.letters == "tokens" and 1 < header.strings == len(line.text.split()) - 1
            return header if _heads_strings(header, head) and not is_row else None
        below = head[place + 1 : place + 3]
        if re.fullmatch(r"[1-9][0-9]{0,4}", line.text) and sum(map(_is_whole_row, below)) == 2:
            return Header(place, int(line.text), None)
    return None


def _heads_strings(header: Header, head: list[Line]) -> bool:
    """Whether two numbers are a header, and not the first row of a file without one."""
    above, line, below = head[: header.place], head[header.place], head[header.place + 1 :]
    is_counted = header.strings == len(below)
    is_row = below and all(_PAIR.fullmatch(each.text) for each in below) and not is_counted
    if (is_row and (_is_whole_row(line) or "\t" not in line.text)) or any(
        map(_is_whole_row, above)
    ):
        return False
    are_titles = is_counted or all(" " in x.text or x.text.startswith(COMMENT_MARKS) for x in above)
    return _has_prefixes(below, header.separator) or (header.separator == _SPACE and are_titles)


def _is_whole_row(line: Line, separator: str = _SPACE) -> bool:
    """Whether a line is a length and a string of that length. "5 1 2 3" and "1 7" are numbers."""
    length, string = _row(line, separator) or (0, "")
    is_numbers = "\t" not in line.text and (
        line.text[0] == "0" or re.fullmatch(r"[0-9]|[-0-9]++[ ,;][-0-9 ,;]++", string[:200])
    )
    is_sound = 0 < length <= MAX_LENGTH * 4 and not is_numbers
    return is_sound and any(measure(string) == length for measure in _MEASURES)


def _row(line: Line, separator: str) -> tuple[int, str] | None:
    if not (prefix := re.match(_PREFIX % separator, line.text)):
        return None
    string = line.text[prefix.end() :]
    if prefix[1] and string.startswith('"') and string.endswith('"'):  # a spreadsheet's quoting
        string = string[1:-1].replace('""', '"')
    return int(prefix[2]), string


def _has_prefixes(lines: list[Line], separator: str) -> bool:
    return any((row := _row(line, separator)) and row[1] for line in lines[:20])


def read(source: Source) -> Records:
    header = _header(source)
    source.note_skipped(source.lines[: header.place if header else 0], "text above the header")
    lines = source.lines[header.place + 1 if header else 0 :]
    separator = header.separator if header else _SPACE
    has_prefixes = _has_prefixes(lines, separator)
    if not (header or has_prefixes):
        raise InputError(
            f"Line {lines[0].number} is not a benchmark header (the number of strings and "
            f"the alphabet size): {quote(lines[0].text)}."
        )
    comments = {x for x in lines if x.text.startswith(COMMENT_MARKS if has_prefixes else "# ")}
    source.note_skipped(sorted(comments), "comments")
    if len(lines := [line for line in lines if line not in comments]) > MAX_STRINGS:
        raise too_many_strings()
    strings = _checked(lines, separator, source) if has_prefixes else [x.text for x in lines]
    if header:
        _check_header(header, strings, source)
    else:
        source.notes.append("There is no header. The number that starts each line is its length.")
    source.note_blanks()
    return Records(strings)


def _checked(lines: list[Line], separator: str, source: Source) -> list[str]:
    """The lines' strings, if one way of counting fits every length prefix."""
    rows, wrong = [], []
    for line in lines:
        if not (row := _row(line, separator)):
            raise InputError(
                f"Line {line.number} does not start with its string's length, as the other "
                f"lines do: {quote(line.text)}. {KEEP_LINES}"
            )
        rows.append((line.number, *row))
    for measure in _MEASURES + (lambda text: len(text.split()),) * (source.letters == "tokens"):
        # Longer strings are refused later, by the length limit; counting them could be slow.
        misfits = (r for r in rows if len(r[2]) <= MAX_LENGTH and measure(r[2]) != r[1])
        if (misfit := next(misfits, None)) is None:
            return [string for *_, string in rows]
        wrong.append(misfit)
    number, length, string = max(wrong)
    raise InputError(
        f"Line {number} gives the length {length}, but its string has "
        f"{counted(len(string), 'letter')}. The file may be cut off or edited."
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
