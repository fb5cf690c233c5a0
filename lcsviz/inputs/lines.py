"""One string to a line. Any character can be a letter, so little is dropped and much is doubted."""

import re
from itertools import pairwise

from lcsviz.inputs.source import COMMENT_MARKS, Line, Records, Source, too_many_strings
from lcsviz.inputs.wording import KEEP_LINES, listed, quote
from lcsviz.model.limits import MAX_STRINGS

_LABEL = re.compile(
    r"([0-9]{1,5}[.):]|[^\W\d]\w{0,11}(?: [0-9]{1,5})? ?[:=]|[A-Za-z_]{1,11}[0-9]{1,5}|[-*•])"
    r"[ \t]++(?=\S++$)"
)
_COLUMN_NAMES = {"sequence", "sequences", "seq", "string", "strings"}
_SAMPLE = 300
_WRAP_WIDTH = 40


def read(source: Source) -> Records:
    """Every line as it stands: what a user gets by asking for this format."""
    return _finish(source, source.lines)


def read_guessing(source: Source) -> Records:
    """The lines without comments, and without labels, quotes or commas that all of them have."""
    lines = _without_comments(source)
    ids: list[str] = []
    dropped = []
    if len(lines) > 1:
        for mark in ",;":
            if _all_end_with(mark, lines):
                lines = [line._replace(text=line.text.rstrip(mark + " ")) for line in lines]
                dropped.append(f'the "{mark}" that ends each line')
                source.note_skipped([line for line in lines if not line.text], "empty rows")
                lines = [line for line in lines if line.text]
        labels = [label for line in lines if (label := _LABEL.match(line.text))]
        if len(labels) == len(lines) > 1:
            lines = [x._replace(text=x.text[m.end() :]) for x, m in zip(lines, labels, strict=True)]
            ids = [label[1].rstrip(" .):=") for label in labels]
            dropped.append(f"the label that starts each line, such as {quote(labels[0][1])}")
        if lines and all(_is_quoted(line.text) for line in lines):
            lines = [line._replace(text=line.text[1:-1]) for line in lines]
            dropped.append("the quotes around each string")
    if dropped:
        source.notes.append(f"Dropped {' and '.join(dropped)}. {KEEP_LINES}")
    return _finish(source, lines)._replace(ids=ids if len({*ids}) > 1 else ())


def _finish(source: Source, lines: list[Line]) -> Records:
    if len(lines) > MAX_STRINGS:
        raise too_many_strings()
    source.note_blanks()
    if len(lines) > 1:
        source.notes += _doubts(lines)
    return Records([line.text for line in lines])


def _without_comments(source: Source) -> list[Line]:
    """A comment starts with a mark that no string uses, and has a space or nothing else."""
    plain = [line.text[:_SAMPLE] for line in source.head if not line.text.startswith(COMMENT_MARKS)]
    unused = tuple(mark for mark in COMMENT_MARKS if plain and mark not in "\n".join(plain))
    marked = [line for line in source.lines if line.text.startswith(unused)]
    comments = [line for line in marked if " " in line.text]
    if comments:
        comments = [x for x in marked if " " in x.text or not x.text.strip("#;/%!-=")]
    source.note_skipped(comments, "comments")
    numbers = {line.number for line in comments}
    return [line for line in source.lines if line.number not in numbers]


def _all_end_with(mark: str, lines: list[Line]) -> bool:
    ended = all(line.text.endswith(mark) for line in lines[:-1])
    return ended and not any(mark in line.text.rstrip(mark) for line in lines)


def _is_quoted(text: str) -> bool:
    return len(text) > 2 and text[0] + text[-1] in ('""', "''", "“”") and text[0] not in text[1:-1]


def _doubts(lines: list[Line]) -> list[str]:
    notes = title_notes(lines)
    if any(line.text.startswith(">") for line in lines[:1]):
        notes.append(
            'The first line starts with ">", but the rest does not look like FASTA, so each line '
            'is one string. If it is FASTA, set the format to "fasta".'
        )
    starts = [line.text[:_SAMPLE] for line in lines[:50]]
    marks = {letter for letter in "".join(starts) if not letter.isalnum()} - {*' "._-'}
    for mark in ",;":
        if marks == {mark} or all(0 < start.count(mark) <= 3 for start in starts):
            notes.append(
                f'Each "{mark}" counts as a letter. If it stands between strings, set the format '
                'to "list". If this is a table, add a header that names a column "sequence".'
            )
    if _looks_wrapped(lines):
        notes.append(
            "The lines look like long strings wrapped to one width, but each was read as a "
            'string. To join them, put a line such as ">name" above each string.'
        )
    return notes


def title_notes(lines: list[Line]) -> list[str]:
    titles = _titles(lines) if len(lines) > 1 else []
    shown = listed([f"{line.number} ({quote(line.text)})" for line in titles], most=3)
    if len(titles) > 1:
        return [f"Lines {shown} look like titles, but were read as strings. Delete any titles."]
    note = f"Line {shown} looks like a title, but was read as a string. If it is one, delete it."
    return [note] * len(titles)


def _titles(lines: list[Line]) -> list[Line]:
    """Lines unlike the rest: with spaces where few have any, or mostly of letters of their own."""
    spaced = [line for line in lines if " " in line.text]
    titles = {*spaced} if 2 * len(spaced) < len(lines) else set()
    sample = lines if len(lines) <= 50 else lines[:45] + lines[-5:]
    letters = {line.number: {*line.text[:_SAMPLE].upper()} for line in sample}
    for line in {*lines[:3], lines[-1]}:
        own = letters[line.number]
        rest = [found for number, found in letters.items() if number != line.number]
        used = set().union(*rest)
        alike = len(rest) > 1 and any(a & b for a, b in pairwise(rest))
        foreign = own - used
        marked = line.text.startswith((*COMMENT_MARKS, ">")) and line.text[0] in foreign
        if len(line.text) <= _SAMPLE and (
            (alike and len(foreign) > 1 and 2 * len(foreign) >= len(own))
            or (alike and line.text.isdigit() and foreign)
            or (line.text.endswith(":") and ":" in foreign)
            or (line is lines[0] and line.text.lower() in _COLUMN_NAMES)
            or marked
        ):
            titles.add(line)
    return sorted(titles)


def _looks_wrapped(lines: list[Line]) -> bool:
    """Blocks between blank lines, each of one full width but for its last line."""
    inner = {len(a.text) for a, b in pairwise(lines) if b.number == a.number + 1}
    gaps = any(b.number > a.number + 1 for a, b in pairwise(lines))
    ragged = len({len(line.text) for line in lines}) > 1
    return gaps and ragged and len(inner) == 1 and min(inner) >= _WRAP_WIDTH
