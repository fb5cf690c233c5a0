"""CSV and TSV with a column of strings."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from lcsviz.inputs.lines import title_notes
from lcsviz.inputs.source import BLANKS, COMMENT_MARKS, Line, Records, Source, too_many_strings
from lcsviz.inputs.wording import KEEP_LINES, counted, listed, quote
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_LENGTH, MAX_STRINGS

_DELIMITERS = "\t;,|"
_MAX_HEADER = 5_000
_NAMES = {"sequence", "sequences", "seq", "seqs", "string", "strings"}
_NAMES |= {"sequenz", "secuencia", "sequencia", "sequenza", "sequentie", "zeichenkette"}
_WEAK_NAMES = {"text", "word", "words", "str", "dna", "rna", "protein", "peptide", "letters"}
_ID_WORDS = ("id", "name", "accession", "label", "title", "identifier", "header", "sample")
_ABOUT_WORDS = {*_ID_WORDS, "length", "len", "size", "no", "nr", "num", "number", "count"}
_ABOUT_WORDS |= {"type", "index", "description", "date", "source", "note", "notes", "quality"}
_DAMAGED = re.compile(r"[0-9]([.,][0-9]+)?E\+[0-9]+|#(NAME\?|VALUE!|REF!|N/A|NUM!|DIV/0!)")
_SEQUENCE = re.compile(r"[A-Z]{3,}|[acgtu]{4,}|[01]{4,}")
_MISSING = {"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "-"}
_NAME_A_COLUMN = 'Give the table a header row, and name the column of strings "sequence".'


class Header(NamedTuple):
    place: int
    """Its index among the lines that are not blank."""
    delimiter: str
    cells: list[str]

    @property
    def has_ids(self) -> bool:
        return any(map(_is_about, self.cells))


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


def _is_about(cell: str) -> bool:
    return len(cell) <= 40 and not _ABOUT_WORDS.isdisjoint(_words(cell))


def _cells(line: Line, delimiter: str) -> list[str]:
    reader = csv.reader([line.raw[:_MAX_HEADER]], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip(BLANKS) for cell in next(reader)]


def _is_saved_sheet(source: Source) -> bool:
    return source.name.lower().removesuffix(".gz").endswith((".csv", ".tsv"))


def wide_header(source: Source) -> Header | None:
    """The likeliest header of several columns. A title above it may hold "sequence" too."""
    head = source.head[:50]
    found = []
    for place, line in enumerate(head[:-1]):
        if len(line.raw) > _MAX_HEADER or not {*_words(line.text)} & (_NAMES | _WEAK_NAMES):
            continue
        for delimiter in _DELIMITERS:
            cells = _cells(line, delimiter)
            below = [_cells(row, delimiter) for row in head[place + 1 :]]
            score = max(map(_score, cells))
            is_wide = len(cells) > 1 and 2 * sum(len(row) > 1 for row in below) >= len(below)
            if is_wide and score and not _is_data(cells, below):
                header = Header(place, delimiter, cells)
                found.append(((header.has_ids, sum(map(bool, cells)) > 1, score, -place), header))
    return max(found)[1] if found else None


def _is_data(cells: list[str], below: list[list[str]]) -> bool:
    """Whether a row is like those below it, as "seq1 ACGT" above "seq2 CGTA" is: no header."""
    columns = [
        [row[i] for row in below if i < len(row) and row != cells] for i in range(len(cells))
    ]
    named = columns[max(range(len(cells)), key=lambda i: _score(cells[i]))]
    if named and 2 * sum(bool(_score(cell)) for cell in named) > len(named):
        return True
    return not all(map(_SEQUENCE.fullmatch, named)) and any(
        all(map(_SEQUENCE.fullmatch, [cell, *column]))
        and 2 * len({*cell} & {*"".join(column)}) > len({*cell})
        and not (_score(cell) or _is_about(cell))
        for cell, column in zip(cells, columns, strict=True)
    )


def _narrow_header(source: Source, sure: bool) -> Header | None:
    """The header of a lone column. "string" above "strong" and "strung" is a string itself."""
    found = []
    for place, line in enumerate(source.head[:-1]):
        name = line.text[:100].strip('"')
        letters = {*"".join(below.text[:200] for below in source.head[place + 1 :])}
        foreign = 2 * len({*name} & letters) < len({*name})
        has_twin = any(  # "seq1" above a string is its name, if "seq2" follows
            below.text != line.text and _words(below.text[:40])[:1] == _words(name)[:1] != []
            for below in source.head[place + 1 : place + 20]
        )
        plain = not has_twin and not any(
            mark in name for mark in _DELIMITERS + "#" + ":" * (not sure)
        )
        if plain and (_score(name) == 3 or (sure and _score(name))) and (sure or foreign):
            found.append((_score(name), -place))
        elif not (" " in line.text or line.text.startswith((*COMMENT_MARKS, "sep=")) or sure):
            break
        if place == 10:
            break
    if not found:
        return None
    place = -max(found)[1]
    return Header(place, "\0", [source.head[place].text.strip('"')])


def _unnamed_columns(source: Source, sure: bool) -> list[str]:
    """The first row of what is plainly a table, though no column has a name that we know."""
    for delimiter in _DELIMITERS:
        rows = [_cells(line, delimiter) for line in source.head[:20]]
        wide = sum(sum(map(bool, row)) > 1 for row in rows)
        if len(rows) > 1 and sure and 2 * wide > len(rows):
            return rows[0]
        even = wide == len(rows) > 1 and len({*map(len, rows)}) == 1
        if even and (delimiter == "\t" or any(cell.lower() in _ABOUT_WORDS for cell in rows[0])):
            return rows[0]
    first = source.head[0].text
    return [first] if sure and first.lower().strip('"') in _ID_WORDS else []


def _is_bare_header(source: Source) -> bool:
    if not all(line.text.startswith("# ") for line in source.head[:-1]):
        return False
    rows = (_cells(source.head[-1], delimiter) for delimiter in _DELIMITERS)
    return any(3 in map(_score, row) and any(map(_is_about, row)) and len(row) > 1 for row in rows)


def detect(source: Source) -> bool:
    named = wide_header(source) or _narrow_header(source, _is_saved_sheet(source))
    return bool(named or _is_bare_header(source))


def refuse_unnamed_columns(source: Source) -> None:
    if cells := _unnamed_columns(source, _is_saved_sheet(source)):
        raise _no_column(cells)


def _no_column(cells: list[str]) -> InputError:
    return InputError(
        f'No column is named like "sequence" or "string"; the first row has '
        f"{listed([quote(cell, 20) for cell in cells])}. {_NAME_A_COLUMN} {KEEP_LINES}"
    )


def read(source: Source) -> Records:
    if _is_bare_header(source):
        raise InputError("The table has a header but no rows. It needs at least two strings.")
    header = wide_header(source) or _narrow_header(source, sure=True)
    if header is None:
        raise _no_column(_unnamed_columns(source, sure=True) or [source.head[0].text])
    column = _string_column(header)
    source.note_skipped(source.lines[: header.place], "text above the header")
    others = len([cell for cell in header.cells if cell]) - 1
    source.notes.append(
        f"Read the column {quote(header.cells[column])}, named on line "
        f"{source.lines[header.place].number}"
        + (f", and not the {counted(others, 'other column')}." if others else ".")
    )
    return _records(source, header, column)


def _string_column(header: Header) -> int:
    scores = [_score(cell) for cell in header.cells]
    best = [place for place, score in enumerate(scores) if score == max(scores)]
    if len(best) > 1:
        names = listed([quote(header.cells[place]) for place in best])
        raise InputError(
            f"Several columns could hold the strings: {names}. "
            'Put the strings in one column named "sequence", and rename the others.'
        )
    return best[0]


def _rows(source: Source, header: Header, skipped: list[Line]) -> Iterator[tuple[Line, list[str]]]:
    """Each row with its first line. A quoted cell may run over several lines."""
    lines = source.lines[header.place + 1 :]
    wide = len(header.cells) > 1
    comments = {
        line
        for line in lines
        if line.text.startswith(("# ", "// ", "|--", "| --", "|:-", "| :-"))
        or (wide and line.text.startswith("#") and header.delimiter not in line.text)
    }
    skipped += sorted(comments)
    lines = [line for line in lines if line not in comments] if comments else lines
    padding = re.compile(rf'" +(?={re.escape(header.delimiter)})')
    trailing = " " if header.delimiter == "\t" else BLANKS
    texts = (padding.sub('"', line.raw.rstrip(trailing)) + "\n" for line in lines)
    reader = csv.reader(texts, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    while reader.line_num < len(lines):
        line = lines[reader.line_num]
        try:
            if len(line.raw) > 16 * MAX_LENGTH:
                raise csv.Error("field larger than field limit")
            yield line, next(reader)
        except csv.Error as error:
            if "field limit" in str(error):
                cause = f"a cell past the length limit of {MAX_LENGTH:,} letters, or an open quote"
            else:
                cause = "a quote that is not closed where its cell ends"
            raise InputError(f"Line {line.number} has {cause}.") from None


def _records(source: Source, header: Header, column: int) -> Records:
    names = [_words(cell[:40]) for cell in header.cells]
    id_column = next((i for word in _ID_WORDS for i, n in enumerate(names) if word in n), None)
    kept: list[Line] = []
    ids = []
    skipped: list[Line] = []
    empty: list[Line] = []
    trimmed = 0
    for line, padded in _rows(source, header, skipped):
        spilled = "".join(padded[len(header.cells) :]).strip()
        used = padded if spilled else padded[: len(header.cells)]
        cells = [cell.strip(BLANKS + "\n") for cell in used]
        if cells == header.cells:
            skipped.append(line)
        elif any(cells) and (string := _string(line, cells, header, column)):
            kept.append(line._replace(text=string))
            ids.append(cells[id_column] if id_column is not None and id_column < len(cells) else "")
            trimmed += padded[column] != cells[column]
            if len(kept) > MAX_STRINGS:
                raise too_many_strings()
        else:
            empty.append(line)
    strings = [line.text for line in kept]
    source.note_blanks()
    source.notes += title_notes(kept)
    if trimmed:
        source.notes.append(f"Dropped spaces at the start or end of {counted(trimmed, 'cell')}.")
    source.note_skipped(skipped, "comments and repeated headers")
    source.note_skipped(empty, "rows with no string")
    if wrapped := sum("\n" in string for string in strings):
        source.notes.append(f"Dropped the line breaks inside {counted(wrapped, 'cell')}.")
        strings = [string.replace("\n", "") for string in strings]
    if missing := [f"{n} ({quote(s)})" for n, s in enumerate(strings, 1) if s in _MISSING]:
        source.notes.append(f"These strings look like missing values: {listed(missing)}.")
    named = [name[:200] or f"row {number}" for number, name in enumerate(ids, 1)]
    return Records(strings, named if any(ids) else ())


def _string(line: Line, cells: list[str], header: Header, column: int) -> str:
    width = len(header.cells)
    if any(cells[width:]) or len(cells) <= column:
        raise InputError(
            f"Line {line.number} has {counted(len(cells), 'cell')}, but the header has {width}: "
            f"{quote(line.text)}. Delete the line, or put quotes around a cell that holds "
            f"{quote(header.delimiter)}."
        )
    string = cells[column]
    if _DAMAGED.fullmatch(string):
        raise InputError(
            f"Line {line.number} has {quote(string)}: the spreadsheet turned the string into a "
            "number or a formula. Format the column as text and enter it again."
        )
    if string.startswith('="') and string.endswith('"'):  # how exports keep digits as text
        return string[2:-1]
    return string
