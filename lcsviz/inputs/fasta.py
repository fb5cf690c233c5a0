"""FASTA: a `>` title line, then the sequence on any number of lines."""

import re
from collections import Counter

from lcsviz.inputs.letters import distinct, upper_case
from lcsviz.inputs.source import BLANKS, Line, Records, Source, too_many_strings
from lcsviz.inputs.wording import KEEP_LINES, counted, listed, quote
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_LENGTH, MAX_STRINGS

_TITLE = re.compile(r"\n[ \t]*+>")
_COMMENT_MARKS = ";#!"
_COMMENT = re.compile(r"\n[ \t]*+[;#!].*")
_NUMBERING = re.compile(r"\n[ \t]*+[0-9]++[ \t]++(?=[A-Za-z])|(?<=[A-Za-z])[ \t]++[0-9]++(?=\n|$)")
_NOT_RESIDUE = re.compile(r"""[!"#$%&'()+,/:;<=>@\[\\\]^_`{|}\x7f-\x9f]""")
_SAMPLE = 500


def detect(source: Source) -> bool:
    """Strings of punctuation may start with `>` too, so the lines below must look like residues."""
    starts = [place for place, line in enumerate(source.head) if line.text.startswith(">")]
    if not starts:
        return False
    below = source.head[starts[0] :]
    body = "".join(line.text[:_SAMPLE] for line in below if line.text[0] not in ">;#!")
    strays = len(_NOT_RESIDUE.findall(body.replace(">", "")))
    return bool(body) and 10 * strays <= len(body)


def read(source: Source) -> Records:
    preamble, *blocks = _TITLE.split("\n" + source.text, maxsplit=MAX_STRINGS + 1)
    if not blocks:
        raise InputError('This is not FASTA: no line starts with ">".')
    if len(blocks) > MAX_STRINGS:
        raise too_many_strings()
    number = preamble.count("\n") + 1
    above = [line for line in source.head if line.number < number]
    source.note_skipped(above, "text before the first record")
    changes: Counter[str] = Counter()
    strings, ids, empty = [], [], []
    for place, block in enumerate(blocks, 1):
        title = block.partition("\n")[0]
        words = title[:_SAMPLE].split()
        name = words[0] if words else f"record {place}"
        changes["untitled"] += not words
        if string := _sequence(Line(number, name, title), block[len(title) :], changes):
            strings.append(string)
            ids.append(name)
        else:
            empty.append(f"{quote(name)} (line {number})")
        number += block.count("\n") + 1
    if len(strings) < 2:
        found = f"this FASTA file has {counted(len(strings), 'record')} with a sequence"
        advice = f"Empty: {listed(empty)}." if empty else f"Not FASTA? {KEEP_LINES}"
        raise InputError(f"An instance needs at least two strings; {found}. {advice}")
    if empty:
        source.notes.append(f"Skipped {counted(len(empty), 'empty record')}: {listed(empty)}.")
    source.notes += _change_notes(changes) + _doubts(strings, ids)
    return Records(strings, ids)


def _sequence(title: Line, body: str, changes: Counter[str]) -> str:
    """The letters of one record. `body` starts with the line end of its title."""
    if any(mark in body for mark in _COMMENT_MARKS):
        body, comments = _COMMENT.subn("\n", body, count=MAX_LENGTH)
        changes["comments"] += comments
    if ">" in body:
        raise InputError(
            f'The sequence of {quote(title.text)} (line {title.number}) holds a ">". '
            "If two files were joined, start a new line there."
        )
    if any(blank in body for blank in BLANKS):
        changes["spaced"] += 1
        if any(digit in body for digit in "0123456789"):
            body, numbers = _NUMBERING.subn("\n", body, count=MAX_LENGTH)
            changes["numbers"] += numbers
    for blank in "\n" + BLANKS:
        body = body.replace(blank, "")
    letters = body.replace("-", "").replace(".", "").replace("~", "")
    changes["gaps"] += len(body) - len(letters)
    changes["stops"] += letters.endswith("*")
    letters = letters.removesuffix("*")
    upper = upper_case(letters)
    changes["lower"] += upper != letters
    return upper


def _change_notes(changes: Counter[str]) -> list[str]:
    wording = (
        ("comments", "comment line", "Skipped {}."),
        ("numbers", "position number", "Dropped {}."),
        ("spaced", "record", "Dropped the spaces in {}."),
        ("gaps", "gap", 'Dropped {} ("-", "." or "~").'),
        ("stops", "record", 'Dropped the final "*" of {}.'),
        ("lower", "record", "Changed lower case to upper case in {}."),
        ("untitled", "record", "Numbered {} with an empty id."),
    )
    return [note.format(counted(changes[key], noun)) for key, noun, note in wording if changes[key]]


def _doubts(strings: list[str], ids: list[str]) -> list[str]:
    notes = []
    if repeated := [quote(name) for name, count in Counter(ids).items() if count > 1]:
        notes.append(f"Kept every record with a repeated id: {listed(repeated)}.")
    strays = sorted(c for c in distinct("".join(strings)) if c.isascii() and not c.isalpha())
    if strays:
        shown = listed([quote(stray) for stray in strays], most=12)
        notes.append(f"These are not residues, but were kept as letters: {shown}.")
    return notes
