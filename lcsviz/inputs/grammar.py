"""The grammar of typed text. It only cuts text into parts; `forms` decides whether they fit.

    text   = {[label] value [separator]}
    label  = name ("=" | ":" | ":=" | "<-") | bullet
    value  = quoted | [function] "(" text ")" | bare
    bare   = the rest of the line, or of a labelled line up to its next label

Any bracket serves for "(". Repeats are possessive or bounded, so that matching takes linear time.
"""

import json
import re
from typing import Literal, NamedTuple

from lcsviz.inputs.source import Line, too_many_strings
from lcsviz.model.limits import MAX_STRINGS

OPENING, CLOSING = "([{<⟨〈〈（【", ")]}>⟩〉〉）】"

_BRACKETS = re.escape(OPENING + CLOSING)
QUOTED = (
    r""""(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'|[“„”][^“”\n]*+[”“]|[‘’][^‘’\n]*+’"""
    r"|«[^«»\n]*+»|「[^「」\n]*+」|`[^`\n]*+`"
)
_FUNCTION = (  # those that make a list of literals, and those named after the problem
    r"(?:(?:c|list|tuple|(?:\w{1,9}\.)?array|Arrays\.asList|List\.of|vec!|new [\w<>\[\]]{1,20} ?)"
    r"""(?=[(\[{]++ ?["'0-9-])|print(?=\([\w.]{0,30}(?i:lcs|subsequence))"""
    r"""|[\w.]{0,20}(?i:lcs|subsequence)\w{0,20} ?)"""
)
_SUFFIX = r"(?:\[[\w.]{0,9}\]|<[\w:]{1,20}>|_\{\w{1,5}\}|\(\w{1,9}\)|::\w{1,20}|['′*&]){0,3}"
_NAME = rf"(?:[$@&]?[^\W\d]\w{{0,23}}+|[1-9](?:st|nd|rd|th)){_SUFFIX}"
_WORD = rf" [*&#$]?\w{{1,24}}+{_SUFFIX}"
_IS = r"[ \t]*+(?::=|<-|←|＝|=(?![=>]))"
_COLON = r"[ \t]*+(?:：|:(?![:/\\=]))"
_BULLET = r"(?:[-*•–]|\(?(?:[0-9]{1,5}|[a-zA-Z]|[ivx]{2,4})[.)]|\[[0-9]{1,5}\]:?)(?=[ \t])"
LABEL = rf"{_NAME}(?:,?{_WORD}){{0,7}}{_IS}|{_NAME}(?:{_WORD}){{0,3}}{_COLON}"
_TASK = r"[\w ]{0,40}(?i:lcs|subsequence) (?:of|between|for)(?: the| two| strings| sequences)*:? "
_HEADING = rf"{_NAME}(?:{_WORD}){{0,3}}{_COLON}(?: *+\n(?={LABEL}|{_BULLET})| ++(?={_NAME}{_IS}))"
_LABEL = re.compile(
    rf"(?:{_HEADING}){{0,2}}(?:(?:{_BULLET}\s++)?(?:{LABEL})|{_TASK}|{_BULLET})\s*+"
)
_SECOND = r"(?i:second |third )?(?i:string |sequence |seq |text |word )?\w{1,24}+"
_NEXT_LABEL = re.compile(
    rf"[,;，；] *+(?:and )?(?={_NAME}(?:{_WORD})?(?:{_IS}|{_COLON}))"
    rf"|[ \t](?:and )?(?={_SECOND}(?:{_IS}|{_COLON}))"
)
_AFTER = r"(?:\.(?!\S)|[ \t]*+[,;，；、]|(?!\S))(?:[ \t]++(?:and |vs\.? |& |(?:#|//|%) .*))?\s*+"


def _nested(depth: int) -> str:
    inner = f"|{_nested(depth - 1)}" if depth else ""
    plain = rf"[^{_BRACKETS}\"'\\]++|\\.|(?<=-)>|[\"']"
    return rf"[{re.escape(OPENING)}](?:{QUOTED}|{plain}{inner})*+[{re.escape(CLOSING)}]"


_CLOSED = re.compile(
    rf"(?:[rbu]?(?P<quoted>{QUOTED})|5['′’]-?(?P<strand>[A-Za-z]++)-?3['′’]"
    rf"|{_FUNCTION}?(?P<list>{_nested(3)})){_AFTER}"
)


class Value(NamedTuple):
    text: str
    """Without its label, quotes or brackets."""
    kind: Literal["bare", "quoted", "list"] = "bare"
    label: str = ""
    line: Line | None = None
    """The line, if the value is all of it."""


def values(text: str) -> list[Value]:
    """The values in `text`, in order.

    >>> [value[:3] for value in values('X = <A,B>, Y = "BA"')]
    [('A,B', 'list', 'X = '), ('BA', 'quoted', 'Y = ')]
    """
    found: list[Value] = []
    text, place = text.strip(), 0
    while place < len(text):
        if len(found) > 2 * MAX_STRINGS + 3:  # a line of length for each, and a header
            raise too_many_strings()
        label = match[0] if (match := _LABEL.match(text, place)) else ""
        value, place = _value(text, place + len(label), bool(label))
        found.append(value._replace(label=label))
    return found


def _value(text: str, start: int, is_labelled: bool) -> tuple[Value, int]:
    if closed := _CLOSED.match(text, start):
        if closed["list"] is None:
            return Value(closed["strand"] or unquoted(closed["quoted"]), "quoted"), closed.end()
        if OPENING.index(closed["list"][0]) == CLOSING.index(closed["list"][-1]):
            inner = closed["list"][1:-1].strip()
            if (only := _CLOSED.fullmatch(inner)) and only["list"] and closed.start("list") > start:
                inner = only["list"][1:-1].strip()  # a function of one list
            return Value(inner, "list"), closed.end()
    end = text.find("\n", start) % (len(text) + 1)
    is_labelled = is_labelled and any(text.find(mark, start, end) > 0 for mark in "=:：＝←<")
    if is_labelled and (following := _NEXT_LABEL.search(text, start, end)):
        return Value(text[start : following.start()].rstrip()), following.end()
    return Value(text[start:end].strip(" \t")), end + 1


def unquoted(text: str) -> str:
    def letter(escape: re.Match[str]) -> str:
        return escape[1] or json.loads(f'"{escape[0]}"')

    return re.sub(r"""\\([\\"'])|(?:\\u[0-9a-fA-F]{4})++""", letter, text[1:-1])
