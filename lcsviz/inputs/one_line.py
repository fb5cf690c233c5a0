"""Strings typed on one line, with commas or spaces between them, or pasted as a list from code."""

import json
import re
from itertools import islice

from lcsviz.inputs.source import BLANKS, Line, Records, Source, too_many_strings
from lcsviz.inputs.wording import counted
from lcsviz.model.limits import MAX_STRINGS

_SEPARATORS = {"\t": "tabs", ",": "commas", ";": "semicolons", "，": "commas", " ": "spaces"}
_QUOTED = r""""([^"]*+)"|'([^']*+)'|“([^“”]*+)”|‘([^‘’]*+)’"""
_BRACKETS = ("[]", "()", "{}")


def _is_comment(line: Line) -> bool:
    return line.text.startswith(("# ", "// "))


def _json_list(source: Source) -> list[str] | None:
    if not re.match(r'\s*+\[\s*+"', source.text) or source.text.count(",") > 10 * MAX_STRINGS:
        return None
    try:
        items = json.loads(source.text)
    except (ValueError, RecursionError):
        return None
    return items if all(isinstance(item, str) for item in items) else None


def detect(source: Source) -> bool:
    lines = [line for line in source.head if not _is_comment(line)]
    if len(lines) == 1 and len(source.lines) == len(source.head):
        return any(separator in lines[0].text for separator in _SEPARATORS)
    return _json_list(source) is not None


def read(source: Source) -> Records:
    if (items := _json_list(source)) is not None:
        return Records(items)
    source.note_skipped([line for line in source.lines if _is_comment(line)], "comments")
    strings: list[str] = []
    used: dict[str, None] = {}
    for line in source.lines:
        if _is_comment(line):
            continue
        text = line.text
        if text[0] + text[-1] in _BRACKETS and not {text[0], text[-1]} & {*text[1:-1][:1000]}:
            text = text[1:-1]
            source.notes.append(f"Dropped the brackets around line {line.number}.")
        bare = re.sub(_QUOTED, "", text[:100_000]) if re.match(_QUOTED, text) else text
        separator = next((mark for mark in _SEPARATORS if mark in bare), " ")
        used[_SEPARATORS[separator]] = None
        strings += _split(text, separator)
        if len(strings) > MAX_STRINGS:
            raise too_many_strings()
    source.notes.append(
        f"Split the text at its {' and '.join(used)}: {counted(len(strings), 'string')}."
    )
    if len(strings) == 2 and all(re.fullmatch(r"[1-9][0-9]{0,2}", string) for string in strings):
        source.notes.append("Two numbers could also be the header of a file that is cut off.")
    return Records(strings)


def _split(text: str, separator: str) -> list[str]:
    """The items between separators, without their quotes. Repeated separators count once."""
    gap = f"[{separator}{BLANKS}]*+"
    ends = f"(?=[{BLANKS}]*+(?:{separator}|$))" if separator != " " else "(?= |$)"
    item = re.compile(f"{gap}(?:(?:{_QUOTED}){ends}|([^{separator}]++)|$)")
    found = islice(item.finditer(text), MAX_STRINGS + 1)
    items = [m[5].rstrip(BLANKS) if m[5] else m[m.lastindex] for m in found if m.lastindex]
    if len(items) > MAX_STRINGS:
        raise too_many_strings()
    return items
