"""A class list, as a spreadsheet or a course platform saves it."""

import csv
import io
import re
import unicodedata
from typing import NamedTuple

from lcsviz.inputs.decode import decode
from lcsviz.inputs.unpack import unpack
from lcsviz.inputs.wording import counted, listed, quote
from lcsviz.model.errors import InputError
from lcsviz.teaching.homework.assignment import MAX_ID_LENGTH, plain_id

MAX_STUDENTS = 2000
COLUMN_FLAG = "--id-column"
_HEADER_ROWS = 30  # a title and notes may stand above the header

# Headings, without accents, spaces and signs. A platform's id for a student is mostly the login.
_ID_HEADINGS = (
    "(sis)?(user(name)?|login(name|id)?)|netid|(anmelde|benutzer)name|identifiant|usuario",
    "(student|learner|candidate|matric(ulation)?|matr(ikel)?|reg(istration)?|roll|id)"
    "(id|no|nr|num|number|nummer)+|(sis)?userid|sid|matri[ck]u?l[ae]|matrikel|n\\w*etudiant",
    "ids?|identifier",
    "e?mail(address|adresse)?",
)
_NAME_HEADING = re.compile(
    "(first|given|last|family|sur|full|student|vor|nach)?names?|students?|(pre)?nom|nombre|apellidos?"
)
_TOTAL = re.compile(r"(?i)(total|sum|count|summe|gesamt)(:| |$)")
_ROUNDED = re.compile(r"[0-9]([.,][0-9]+)?[Ee]\+[0-9]+|#[A-Z/0]+[?!]?|#+")

Row = tuple[int, list[str]]
"""The number of its line, and its cells."""


class Student(NamedTuple):
    id: str
    name: str = ""


class ClassList(NamedTuple):
    students: tuple[Student, ...]
    heading: str = ""
    """Of the column of ids, if it has one."""
    notes: tuple[str, ...] = ()


def read_class_list(
    data: bytes, column: str | None = None, encoding: str | None = None
) -> ClassList:
    """`column` is the heading or the number of the column of ids; without it, that is sought."""
    notes: list[str] = []
    rows = _rows(_text(data, encoding, notes), column)
    place, at = _header(rows, column)
    header = rows[place][1] if place >= 0 else [""] * len(rows[0][1])
    above = [line for line, _ in rows[: max(place, 0)]]
    named = [i for i, cell in enumerate(header) if _NAME_HEADING.fullmatch(_key(cell)) and i != at]
    students: dict[str, Student] = {}
    skipped, repeated = [], []
    for line, cells in rows[place + 1 :]:
        given = _id(line, cells[at])
        student = Student(given, " ".join(cells[i] for i in named if cells[i]))
        earlier = students.get(plain_id(given))
        if not plain_id(given) or cells == header or _TOTAL.match(given):
            skipped.append(line)
        elif earlier is None:
            students[plain_id(given)] = student
        elif earlier.name == student.name:
            repeated.append(line)
        else:
            raise InputError(
                f"Line {line} gives the id {quote(given)} to {quote(student.name)}, but "
                f"{quote(earlier.name)} has it already."
            )
    if not 0 < len(students) <= MAX_STUDENTS:
        raise InputError(f"It has {len(students):,} students; 1 to {MAX_STUDENTS:,} are possible.")
    reasons = {"above the header": above, "with no id": skipped, "with an earlier id": repeated}
    for why, lines in reasons.items():
        if lines:
            notes.append(f"Skipped {counted(len(lines), 'line')} {why}: {listed(lines)}.")
    return ClassList(tuple(students.values()), header[at], tuple(notes))


def _text(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The reader of strings decodes it, but its advice is about strings."""
    try:
        return decode(unpack(data, notes), encoding, notes)
    except InputError as error:
        cause = str(error).partition(". ")[0].removesuffix(".")
        raise InputError(f"{cause}. Save the class list as CSV (UTF-8).") from None


def _key(heading: str) -> str:
    plain = unicodedata.normalize("NFKD", heading.casefold())
    return "".join(letter for letter in plain if letter.isalnum())


def _rank(heading: str) -> int:
    """How surely a heading names the ids: 0 is best, and past _ID_HEADINGS not at all."""
    key = _key(re.sub(r"\(.*\)", "", heading))
    if re.search(r"(?i)\bid\b", heading) and not re.search("[0-9]", heading):
        key = key if re.fullmatch("|".join(_ID_HEADINGS), key) else "id"  # as in "University ID"
    patterns = (*_ID_HEADINGS, _NAME_HEADING.pattern, ".*")
    return next(rank for rank, pattern in enumerate(patterns) if re.fullmatch(pattern, key))


def _rows(text: str, column: str | None) -> list[Row]:
    """The rows that hold something, all of one width, cut at the delimiter that fits best."""
    try:
        tables = [_split(text, delimiter) for delimiter in "\t;,|"]
    except csv.Error:
        raise InputError("It has a line that is far too long, or an open quote.") from None

    def fit(rows: list[Row]) -> tuple[bool, int]:
        wide = [cells for _, cells in rows if len(cells) > 1]
        headed = any(
            _rank(cell) <= len(_ID_HEADINGS) or cell == column
            for cells in wide[:_HEADER_ROWS]
            for cell in cells
        )
        return headed, len(wide) * (2 * len(wide) > len(rows))

    rows = max(tables, key=fit)
    width = max((len(cells) for _, cells in rows), default=0)
    if not rows:
        raise InputError("It is empty.")
    if text.count('"') % 2 and rows[-1][0] <= text.rstrip().count("\n"):
        raise InputError(f"Line {rows[-1][0]} has a quote that is not closed.")
    return [(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _split(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    for row in reader:
        cells = [" ".join(cell.split()) for cell in row]
        if any(cells) and not re.match(r"sep=|# ", cells[0]):
            rows.append((line, cells))
        line = reader.line_num + 1
    return rows


def _header(rows: list[Row], column: str | None) -> tuple[int, int]:
    """The header's place among the rows, or -1 if there is none, and the column of ids."""
    found = []
    for place, (_, cells) in enumerate(rows[:_HEADER_ROWS]):
        for at, cell in enumerate(cells):
            if column and not column.isdigit() and _key(cell) == _key(column) != "":
                return place, at
            if (rank := _rank(cell)) <= len(_ID_HEADINGS):
                below = [bool(row[at]) for _, row in rows[place + 1 :]]
                sparse = 2 * sum(below) <= len(below)
                found.append((sparse, rank, -sum(map(bool, cells)), place, at))
    place, at = min(found)[3:] if found else (-1, -1)
    if column:
        at = int(column) - 1 if re.fullmatch("[0-9]{1,4}", column) else -1
        if not 0 <= at < len(rows[0][1]):
            raise InputError(f"It has no column {quote(column)}.")
    elif not found or _rank(rows[place][1][at]) == len(_ID_HEADINGS):
        at = _unnamed_column(rows[max(place, 0) :])
    # A heading that is not known still stands out above a column of ids.
    first, *rest = (_is_id_like(cells[at]) for _, cells in rows)
    return (0 if not (found or first) and len(rest) > 1 and all(rest) else place), at


def _is_id_like(cell: str) -> bool:
    return bool(re.search("[0-9@]", cell))


def _unnamed_column(rows: list[Row]) -> int:
    """With no heading of ids to go by: the only column, or the only one of digits or addresses.
    A column that just counts the rows holds no ids."""
    columns = list(zip(*(cells for _, cells in rows), strict=True))
    used = [at for at, cells in enumerate(columns) if any(cells)]
    counting = [tuple(str(n + start) for n in range(1, len(rows))) for start in (0, 1)]
    likely = [
        at
        for at in used
        if all(map(_is_id_like, columns[at][1:] or columns[at])) and columns[at][1:] not in counting
    ]
    if len(used) > 1 and len(likely) != 1:
        first = listed([quote(cell, 20) for cell in rows[0][1] if cell])
        raise InputError(
            f'No column is named like "id" or "username"; the first row has {first}. '
            f"Give the heading or the number of the column of ids ({COLUMN_FLAG})."
        )
    return (likely or used)[0]


def _id(line: int, cell: str) -> str:
    """Without what a spreadsheet adds to digits: ="007" or '007 for text, 7.00 for a number."""
    if _ROUNDED.fullmatch(cell):
        raise InputError(
            f"Line {line} has {quote(cell)}: the spreadsheet turned the id into a number or a "
            "formula. Format the column as text and enter it again."
        )
    cell = re.sub(r"""^="(.*)"$|^'(?=[0-9])|^([0-9,.]+)[.,]00?$""", r"\1\2", cell)
    if len(cell) > MAX_ID_LENGTH:
        raise InputError(f"Line {line} has an id of over {MAX_ID_LENGTH} letters.")
    return cell
