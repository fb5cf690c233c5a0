"""One string to a line. Any character can be a letter, so little is dropped and much is doubted."""

from itertools import pairwise

from lcsviz.inputs.source import COMMENT_MARKS, Line, Records, Source, too_many_strings
from lcsviz.inputs.wording import KEEP_LINES, listed, quote
from lcsviz.model.limits import MAX_STRINGS

_COLUMN_NAMES = {"sequence", "sequences", "seq", "string", "strings"}
_SAMPLE = 300
_WRAP_WIDTH = 40


def read(source: Source) -> Records:
    """Every line as it stands: what a user gets by asking for this format."""
    if len(source.lines) > MAX_STRINGS:
        raise too_many_strings()
    source.note_blanks()
    source.notes += doubts(source.lines)
    texts = [line.text for line in source.lines]
    return Records([text.split() for text in texts] if source.letters == "tokens" else texts)


def without_comments(source: Source) -> list[Line]:
    """A comment starts with a mark that no string uses, and has a space or nothing else."""
    plain = [line.text[:_SAMPLE] for line in source.head if not line.text.startswith(COMMENT_MARKS)]
    unused = tuple(mark for mark in COMMENT_MARKS if plain and mark not in "\n".join(plain))
    marked = [line for line in source.lines if line.text.startswith(unused)]
    comments = [line for line in marked if " " in line.text]
    if comments:
        comments = [x for x in marked if " " in x.text or not x.text.strip("#;/%!-=")]
    source.note_skipped(comments, "comments", KEEP_LINES)
    numbers = {line.number for line in comments}
    return [line for line in source.lines if line.number not in numbers]


def doubts(lines: list[Line]) -> list[str]:
    notes = title_notes(lines)
    if any(line.text.startswith(">") for line in lines[:1]):
        notes.append(
            'The first line starts with ">", but the rest does not look like FASTA, so each line '
            'is one string. If it is FASTA, set the format to "fasta".'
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
