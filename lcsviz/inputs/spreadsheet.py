"""CSV and TSV with a column of strings."""

import csv
import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from lcsviz.inputs.notes import KEEP_LINES, remedy
from lcsviz.inputs.source import BLANKS, COMMENT_MARKS, Line, Records, Source
from lcsviz.inputs.wording import counted, listed, quote
from lcsviz.model.errors import InputError
from lcsviz.model.instance import DOUBT
from lcsviz.model.limits import MAX_LENGTH

_DELIMITERS = "\t;,|"
_MAX_HEADER = 5_000
_NAMES = {"sequence", "sequences", "seq", "seqs", "string", "strings"}
_NAMES |= {"sequenz", "secuencia", "sequencia", "sequenza", "sequentie", "zeichenkette"}
_WEAK_NAMES = {"text", "word", "words", "str", "dna", "rna", "protein", "peptide", "letters"}
_ID_WORDS = ("id", "name", "accession", "label", "title", "identifier", "header", "sample")
_ABOUT_WORDS = {*_ID_WORDS, "length", "len", "size", "no", "nr", "num", "number", "count"}
_ABOUT_WORDS |= {"type", "index", "description", "date", "source", "note", "notes", "quality"}
_HEADING = re.compile(r"#?[\w ./%'*?-]*+(?:[(\[][^(),\"]*[)\]])?:?")
_DAMAGED = re.compile(r"[0-9]([.,][0-9]+)?E\+[0-9]+|#(NAME\?|VALUE!|REF!|N/A|NUM!|DIV/0!)")
_SEQUENCE = re.compile(r"[A-Z]{3,}|[acgtu]{4,}|[01]{4,}")
_MISSING = {"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "-"}


class Header(NamedTuple):
    place: int
    """Its index among the lines that are not blank."""
    delimiter: str
    cells: list[str]
    scores: list[int]


def _words(cell: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell)
    plain = unicodedata.normalize("NFKD", spaced).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z]+", plain.lower())


def _score(cell: str) -> int:
    """How surely a header cell names the column of strings: 0 (not at all) to 3."""
    words = _words(cell) if len(cell) <= 40 and not re.search(r"=|: *\S", cell) else []
    if len(words) == 1 and "#" not in cell[1:]:
        return 3 if words[0] in _NAMES else int(words[0] in _WEAK_NAMES)
    return 2 * bool(1 < len(words) <= 4 and _NAMES & {*words} and not _ABOUT_WORDS & {*words})


def is_about(cell: str) -> bool:
    """Whether a header cell names an id, a length or the like."""
    return len(cell) <= 40 and not _ABOUT_WORDS.isdisjoint(_words(cell))


def _cells(text: str, delimiter: str) -> list[str]:
    reader = csv.reader([text[: 2 * MAX_LENGTH]], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip(BLANKS) for cell in next(reader)]


def find_header(source: Source, is_sure: bool = False, wanted: str = "") -> Header | None:
    """The likeliest header: a title above it may hold "sequence" too. `is_sure` of a table."""
    head, is_sure = source.head[:50], is_sure or source.is_sheet
    are_letters = all(line.text.isalpha() for line in head)
    found = []
    for place, mark in product(range(1 if are_letters else len(head)), _DELIMITERS + "\0"):
        text = head[place].raw
        is_narrow = not any(each in text for each in _DELIMITERS)
        if len(text) > _MAX_HEADER or not (mark in text or (is_narrow and mark == "\0")):
            continue
        cells = _cells(text, mark)
        header = Header(place, mark, cells, [4 if c == wanted != "" else _score(c) for c in cells])
        if (score := max(header.scores)) and (is_sure or _is_plain(header, head)):
            below = [_cells(line.raw[:_MAX_HEADER], mark) for line in head[place + 1 :]]
            is_even = is_narrow or 2 * sum(len(row) > 1 for row in below) >= len(below)
            if is_even and (below or any(map(is_about, cells))) and not _is_data(header, below):
                has_ids, is_wide = any(map(is_about, cells)), sum(map(bool, cells)) > 1
                found.append(((score > 3, has_ids, is_wide, score, -place), header))
    return max(found)[1] if found else None


def _is_plain(header: Header, head: list[Line]) -> bool:
    """Whether a row is names, and not a string, a sentence or code that has the word "string"."""
    place, mark, cells, scores = header
    text, above = head[place].text, [line.text for line in head[:place]]
    if mark == "\0":  # "string" above "strong" and "strung" is a string itself
        letters = {*"".join(line.text[:200] for line in head[place + 1 :])}
        is_usual = cells[0].lower() in ("sequence", "sequences") and len(head) > place + 2
        is_name = scores == [3] and re.fullmatch(r"\w[\w ]*", cells[0])
        is_first = all(" " in x or x.startswith((*COMMENT_MARKS, "sep=")) for x in above)
        return bool(is_name and is_first) and (
            is_usual or 2 * len({*text} & letters) < len({*text})
        )
    is_first = not text[0].isdigit() and not any(mark in line for line in above)
    is_named = any(cell.lower() in _ABOUT_WORDS for cell in cells)
    if f"{mark} " in text:
        return is_first and (is_named or 3 in scores) and all(cell.isalnum() for cell in cells)
    are_names = mark == "\t" or all(map(_HEADING.fullmatch, cells))
    return are_names and (is_first or is_named or 3 in scores)


def _is_data(header: Header, below: list[list[str]]) -> bool:
    """Whether a row is like those below it, as "seq1 ACGT" above "seq2 CGTA" is: no header."""
    cells, best = header.cells, header.scores.index(max(header.scores))
    columns = [[r[i] for r in below if i < len(r) and r != cells] for i in range(len(cells))]
    if re.search(r"(\d|[ _]\w)$", cells[best]) and any(map(_score, columns[best])):
        return True
    return not all(map(_SEQUENCE.fullmatch, columns[best])) and any(
        all(map(_SEQUENCE.fullmatch, [cell, *column])) and {*cell} & {*"".join(column)}
        for cell, column in zip(cells, columns, strict=True)
        if not (_score(cell) or is_about(cell))
    )


def columns(texts: Sequence[str]) -> tuple[str, list[list[str]]]:
    """Rows with no header, cut at the earliest mark that all have, or else at their spaces."""
    marks = [m for m in (*_DELIMITERS, "=", ": ", "：") if all(m in text for text in texts)]
    mark = min(marks, key=texts[0].index, default=" ")
    if mark in _DELIMITERS:
        return mark, [_cells(text.replace("\n", " ").replace("\r", " "), mark) for text in texts]
    return mark, [[*map(str.strip, t.split(mark if marks else None, _MAX_HEADER))] for t in texts]


def pick(texts: Sequence[str], column: str) -> list[str]:
    """The cell of each row that has the number `column`, from 1 or back from -1."""
    try:
        return [row[int(column) - (int(column) > 0)] for row in columns(texts)[1]]
    except (ValueError, IndexError):
        raise InputError(f"Not every row has a column {quote(column)}.") from None


def read(source: Source, wanted: str = "") -> Records:
    """`wanted` is a column's name or number; by default the header tells."""
    is_number = wanted.lstrip("-").isdecimal()
    header = find_header(source, not is_number, wanted * (not is_number))
    if wanted and (header is None or not (is_number or 4 in header.scores)):
        source.notes.append(f"Read only column {quote(wanted)} of each line.")
        return Records(pick([line.text for line in source.lines], wanted))
    if header is None:
        first = quote(source.head[0].text)
        raise InputError(f'No column is named like "sequence" or "string" in {first}. {KEEP_LINES}')
    line, rows = source.lines[header.place], len(source.lines) - header.place - 1
    if not rows:
        raise InputError("The table has a header but no rows. It needs at least two strings.")
    column, *rivals = (n for n, score in enumerate(header.scores) if score == max(header.scores))
    if is_number:
        pick([line.raw], wanted)
        column = (int(wanted) - (int(wanted) > 0)) % len(header.cells)
    elif rivals:
        doubt = f"Several columns could hold the strings: {quote(line.text)}."
        if rows < source.least:
            raise InputError(f"{doubt} Each has fewer than two; put them in one column.")
        offers = " ".join(remedy(f"read column {n + 1}", column=n + 1) for n in rivals[:3])
        source.notes.append(f"{DOUBT}{doubt} {offers}")
    source.note_skipped(source.lines[: header.place], "text above the header")
    name = quote(header.cells[column])
    source.notes.append(f"Read only the column {name}, named on line {line.number}.")
    return _records(source, header, column)


def _rows(source: Source, header: Header) -> Iterator[tuple[Line, list[str]]]:
    """Each row with its first line. A quoted cell may run over several lines."""
    mark, named = header.delimiter, source.lines[header.place].text
    lines: list[Line] = []
    skipped: list[Line] = []
    for line in source.lines[header.place + 1 :]:
        is_comment = line.text.startswith(("# ", "// ", "|--", "| --", "|:-", "| :-"))
        is_comment = is_comment or (mark != "\0" and line.text[0] == "#" and mark not in line.text)
        (skipped if is_comment or line.text == named else lines).append(line)
    source.note_skipped(skipped, "comments and repeated headers")
    padding = re.compile(rf'" +(?={re.escape(mark)})')
    texts = (padding.sub('"', x.raw.rstrip(" " if mark == "\t" else BLANKS)) + "\n" for x in lines)
    reader = csv.reader(texts, delimiter=mark, skipinitialspace=True, strict=True)
    while reader.line_num < len(lines):
        line = lines[reader.line_num]
        try:
            if len(line.raw) > 16 * MAX_LENGTH:
                raise csv.Error("field larger than field limit")
            yield line, next(reader)
        except csv.Error as error:
            cause = "a quote that is not closed where its cell ends"
            if "field limit" in str(error):
                cause = f"a cell past the length limit of {MAX_LENGTH:,} letters, or an open quote"
            raise InputError(f"Line {line.number} has {cause}.") from None


def _records(source: Source, header: Header, column: int) -> Records:
    names, width = [_words(cell[:40]) for cell in header.cells], len(header.cells)
    id_column = next((i for word in _ID_WORDS for i, n in enumerate(names) if word in n), width)
    strings, ids, empty = [], [], []
    trimmed = 0
    for line, row in _rows(source, header):
        if "".join(row[width:]).strip() or (len(row) <= column and "".join(row).strip()):
            raise InputError(
                f"Line {line.number} has {counted(len(row), 'cell')}, but the header has {width}: "
                f"{quote(line.text)}. Delete the line, or put quotes around a cell that holds "
                f"{quote(header.delimiter)}."
            )
        cell = "".join(row[column : column + 1])
        if _DAMAGED.fullmatch(string := cell.strip(BLANKS + "\n")):
            raise InputError(
                f"Line {line.number} has {quote(string)}: the spreadsheet turned the string into a "
                "number or a formula. Format the column as text and enter it again."
            )
        if string:  # ="01" is how exports keep digits as text
            strings.append(string[2:-1] if string[:2] + string[-1] == '=""' else string)
            ids.append("".join(row[id_column : id_column + 1]).strip()[:200])
            trimmed += string != cell
        else:
            empty.append(line)
    source.note_blanks()
    source.note_skipped(empty, "rows with no string")
    if trimmed:
        source.notes.append(f"Dropped spaces at the start or end of {counted(trimmed, 'cell')}.")
    if wrapped := sum("\n" in string for string in strings):
        source.notes.append(f"Dropped the line breaks inside {counted(wrapped, 'cell')}.")
    if missing := [f"{n} ({quote(s)})" for n, s in enumerate(strings, 1) if s in _MISSING]:
        source.notes.append(f"These strings look like missing values: {listed(missing)}.")
    named = [name or f"row {number}" for number, name in enumerate(ids, 1)]
    return Records([string.replace("\n", "") for string in strings], named * any(ids))
