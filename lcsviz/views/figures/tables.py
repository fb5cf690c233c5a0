"""HTML tables, styled by tables.css. Every piece of users' text is escaped."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

from lcsviz.model.instance import Instance
from lcsviz.model.words import embed
from lcsviz.views.figures.style import duration

STYLE = Path(__file__).with_name("tables.css")
SHORT_WORD = 30
"""A longer subsequence shows less of what lies between its letters, so that more of it fits."""
MISSING = "–"


def _frame(kind: str, label: str, rows: str) -> str:
    return (
        f'<div class="lcs-scroll" tabindex="0" role="region" aria-label="{label}">'
        f'<table class="lcs-{kind}">{rows}</table></div>'
    )


def _letters(text: str, ends: int = 1) -> str:
    """A long stretch is shown by so many letters at each end."""
    if len(text) > 2 * ends + 1:
        text = f"{text[:ends]}…{text[-ends:]}"
    return escape("".join(letter if letter.isprintable() else "�" for letter in text))


def alignment(instance: Instance, word: str, strings: slice, letters: slice) -> str:
    """Part of a common subsequence, each letter in one column with its place in every string."""
    shown = range(len(word))[letters]
    ends = 7 if len(word) <= SHORT_WORD else 2
    head = "".join(f"<td></td><td><b>{_letters(word[i])}</b></td>" for i in shown)
    rows = [f'<tr class="lcs-word"><th scope="row">subsequence</th>{head}<td></td></tr>']
    for index in range(len(instance.strings))[strings]:
        string = instance.strings[index]
        places = [-1, *embed(word, string), len(string)]
        cells = "".join(
            f"<td>{_letters(string[places[i] + 1 : places[i + 1]], ends)}</td>"
            f"<td><mark>{_letters(word[i])}</mark></td>"
            for i in shown
        )
        rest = _letters(string[places[shown.stop] + 1 :], ends)
        title = (instance.ids[index][:18] if index < len(instance.ids) else "") or f"s{index + 1}"
        rows.append(f'<tr><th scope="row">{escape(title)}</th>{cells}<td>{rest}</td></tr>')
    return _frame("alignment", "The subsequence in each string", "".join(rows))


def facts(rows: Sequence[tuple[str, str, str]]) -> str:
    """Rows of name, value and meaning."""
    body = "".join(
        f'<tr><th scope="row">{escape(name)}</th><td>{escape(value)}</td>'
        f'<td class="lcs-note">{escape(meaning)}</td></tr>'
        for name, value, meaning in rows
    )
    return _frame("table", "Details of the run", body)


def _number(value: float | None) -> str:
    return MISSING if value is None else f"{value:,.1f}"


def table_1(rows: Sequence[dict[str, Any]]) -> str:
    """`study.table_rows` in the layout of the paper's Table 1, the tightest bound in bold."""
    measures = '<th class="lcs-first">bound</th><th>σ</th><th>time</th><th>gap %</th>'
    shape = "".join(f"<th>{name}</th>" for name in ("n", "|Σ|", "m", "files", "UB(r)"))
    head = (
        '<thead><tr><td colspan="6"></td><th colspan="4" class="lcs-group">A*C</th>'
        '<th colspan="4" class="lcs-group">TDC</th><td></td></tr>'
        f'<tr><th class="lcs-note">set</th>{shape}{measures * 2}'
        '<th class="lcs-first">lower bound</th></tr></thead>'
    )
    return _frame("table lcs-wide", "Main results", head + "".join(map(_table_1_row, rows)))


def _table_1_row(row: dict[str, Any]) -> str:
    bounds = [row[f"{name}_bound"] for name in ("root", "astar", "tdc")]
    tightest = min(bound for bound in bounds if bound is not None)

    def bound(name: str) -> str:
        value = row[f"{name}_bound"]
        shown = f"<b>{_number(value)}</b>" if value == tightest else _number(value)
        return shown + ("†" if row.get(f"{name}_stopped") else "")

    cells = f'<th scope="row">{escape(row["set"])}</th>'
    for name in ("length", "alphabet_size", "strings", "instances"):
        cells += f"<td>{row[name]:,}</td>"
    cells += f"<td>{bound('root')}</td>"
    for run in ("astar", "tdc"):
        seconds = row[f"{run}_seconds"]
        cells += (
            f'<td class="lcs-first">{bound(run)}</td><td>{_number(row[f"{run}_deviation"])}</td>'
            f"<td>{MISSING if seconds is None else duration(seconds)}</td>"
            f"<td>{_number(row[f'{run}_gap'])}</td>"
        )
    return f'<tr>{cells}<td class="lcs-first">{_number(row["lower_bound"])}</td></tr>'


def listing(columns: Sequence[str], rows: Sequence[tuple[Sequence[str], Sequence[str]]]) -> str:
    """Rows of cells, each with any notes beneath it."""
    body = "<thead><tr>" + "".join(f"<th>{escape(name)}</th>" for name in columns) + "</tr></thead>"
    for cells, notes in rows:
        body += "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>"
        for note in notes:
            body += f'<tr><td colspan="{len(columns)}" class="lcs-warning">{escape(note)}</td></tr>'
    return _frame("table lcs-listing", "Files", body)
