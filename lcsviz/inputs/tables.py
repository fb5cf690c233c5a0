"""CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

_FORMULA_STARTS = ("=", "+", "-", "@")


def safe_cell(value: object) -> object:
    """`value`, with an apostrophe before text that a spreadsheet would run as a formula.

    >>> safe_cell("=1+1"), safe_cell(-1), safe_cell(None)
    ("'=1+1", -1, '')
    """
    if value is None:
        return ""
    if isinstance(value, str) and (
        value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r", "\n"))
    ):
        return "'" + value
    return value


def csv_line(cells: Iterable[object]) -> str:
    """One row, with its line end."""
    line = io.StringIO()
    csv.writer(line).writerow(map(safe_cell, cells))
    return line.getvalue()


def to_csv(rows: Sequence[Mapping[str, object]]) -> str:
    """A header of every key in order of first use, then a line for each row."""
    columns = list(dict.fromkeys(key for row in rows for key in row))
    if not columns:
        return ""
    return csv_line(columns) + "".join(csv_line(map(row.get, columns)) for row in rows)
