"""FASTA: a `>` title line, then the sequence on any number of lines."""

import re
from collections import Counter

from lcsviz.inputs.letters import check_length, distinct, upper_case
from lcsviz.inputs.notes import KEEP_LINES
from lcsviz.inputs.source import BLANKS, Line, Records, Source, too_many_strings
from lcsviz.inputs.wording import counted, listed, quote
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_FASTA_LINES, MAX_LENGTH, MAX_STRINGS

_TITLE = re.compile(r"\n[ \t]*+>")
_COMMENT_MARKS = (";", "#", "!", "//")
_COMMENT = re.compile(r"\n[ \t]*+(?:[;#!]|//).*")
_PROSE = re.compile(r"\n[ \t]*+([A-Z][a-z]{2,20}:? .{1,80})")
_ID = re.compile(r">\s?[\w.|:/-]*(\s|$)")
_NUMBERING = re.compile(r"\n[ \t]*+[0-9]++[ \t]++(?=[A-Za-z])|(?<=[A-Za-z])[ \t]++[0-9]++(?=\n|$)")
_NOT_RESIDUE = re.compile(r"""[!"#$%&'()+,/:;<=>@\[\\\]^_`{|}\x7f-\x9f]""")
_RESIDUES = re.compile(  # DNA, or letters whole or in blocks of one width, perhaps numbered
    r"[\d\s]*+(?:[acgtun\d\s-]++|[ACGTUN\d\s-]++|[A-Z*-]++|(?:[A-Za-z*-]{10} ?)++[A-Za-z*-]*+"
    r"|(?:[A-Z]{5} )++[A-Z*]{1,5}|(?:[A-Z] )++[A-Z*])[\d\s]*+"
)
_SAMPLE = 500
_CHANGES = (
    ("comments", "comment line", "Skipped {}."),
    ("numbers", "position number", "Dropped {}."),
    ("spaced", "record", "Dropped the spaces in {}."),
    ("gaps", "gap", 'Dropped {} ("-", "." or "~").'),
    ("stops", "record", 'Dropped the final "*" of {}.'),
    ("lower", "record", "Changed lower case to upper case in {}."),
    ("untitled", "record", "Numbered {} with an empty id."),
)


def detect(source: Source) -> bool:
    """Strings of punctuation may start with `>` too, so it takes residues, or ids in turn."""
    starts = [place for place, line in enumerate(source.head) if line.text.startswith(">")]
    if not starts or len(starts) == len(source.head):
        return all(re.match(r">\w", line.text) for line in source.head)
    below = [line.text[:_SAMPLE] for line in source.head[starts[0] :]]
    rows = [text for text in below if not text.startswith((">", *_COMMENT_MARKS))]
    is_quote = all(re.match(r">>|> .* ", text) for text in below if text.startswith(">"))
    fitting = sum(bool(_RESIDUES.fullmatch(x) or not (is_quote or " " in x)) for x in rows)
    if source.letters != "tokens" and (2 * fitting < len(rows) or fitting < is_quote * len(starts)):
        return False  # sentences, of which some are quoted
    body = "".join(rows)
    are_residues = 10 * len(_NOT_RESIDUE.findall(body.replace(">", ""))) <= len(body)
    are_ids = all(_ID.match(text) for text in below if text.startswith(">"))
    return bool(body) and (are_residues or (are_ids and len(starts) > 1 and starts[0] == 0))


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
        line_count = block.count("\n") + 1
        if number + line_count > MAX_FASTA_LINES + 1:
            raise InputError(f"The file has more lines than the limit of {MAX_FASTA_LINES:,}.")
        title = block.partition("\n")[0]
        words = title[:_SAMPLE].split()
        name = words[0] if words else f"record {place}"
        changes["untitled"] += not words
        body = block[len(title) :]
        if source.letters == "tokens":
            string = " ".join(_COMMENT.sub("\n", body).split())
        else:
            string = _sequence(Line(number, name, title), body, changes)
        if string:
            strings.append(string)
            check_length(string, f"{len(strings)} ({quote(name)})")
            ids.append(name)
        else:
            empty.append(f"{quote(name)} (line {number})")
        number += line_count
    if len(strings) < source.least:
        found = f"this FASTA file has {counted(len(strings), 'record')} with a sequence"
        advice = f"Empty: {listed(empty)}." if empty else f"Not FASTA? {KEEP_LINES}"
        raise InputError(f"An instance needs at least two strings; {found}. {advice}")
    if empty:
        source.notes.append(f"Skipped {counted(len(empty), 'empty record')}: {listed(empty)}.")
    source.notes += [n.format(counted(changes[k], noun)) for k, noun, n in _CHANGES if changes[k]]
    if repeated := [quote(name) for name, count in Counter(ids).items() if count > 1]:
        source.notes.append(f"Kept every record with a repeated id: {listed(repeated)}.")
    letters = sorted(distinct("".join(strings))) if source.letters != "tokens" else []
    if strays := listed([quote(c) for c in letters if c.isascii() and not c.isalpha()], most=12):
        source.notes.append(f"These are not residues, but were kept as letters: {strays}.")
    return Records(strings, ids)


def _sequence(title: Line, body: str, changes: Counter[str]) -> str:
    """The letters of one record. `body` starts with the line end of its title."""
    if any(mark[0] in body for mark in _COMMENT_MARKS):
        body, comments = _COMMENT.subn("\n", body, count=MAX_LENGTH)
        changes["comments"] += comments
    if ">" in body:
        raise InputError(
            f'The sequence of {quote(title.text)} (line {title.number}) holds a ">". '
            "If two files were joined, start a new line there."
        )
    if any(blank in body for blank in BLANKS):
        changes["spaced"] += 1
        if " " in body and (prose := _PROSE.search(body)):
            raise InputError(
                f"The sequence of {quote(title.text)} (line {title.number}) holds the words "
                f'{quote(prose[1])}. Delete that line, or start it with ";".'
            )
        if any(digit in body for digit in "0123456789"):
            body, numbers = _NUMBERING.subn("\n", body, count=MAX_LENGTH)
            changes["numbers"] += numbers
    body = _without(body, "\n" + BLANKS)
    letters = _without(body, "-.~")
    changes["gaps"] += len(body) - len(letters)
    changes["stops"] += letters.endswith("*")
    letters = letters.removesuffix("*")
    upper = upper_case(letters)
    changes["lower"] += upper != letters
    return upper


def _without(text: str, characters: str) -> str:
    for character in characters:
        if character in text:  # a search is many times faster than a replacement of nothing
            text = text.replace(character, "")
    return text
