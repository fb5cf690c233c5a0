"""HTML tables, styled by tables.css. Every piece of users' text is escaped."""

from collections.abc import Sequence
from functools import partial
from html import escape
from pathlib import Path

from lcsviz.model.instance import Instance
from lcsviz.model.words import embed

STYLE = Path(__file__).with_name("tables.css")
SHORT_WORD = 30
"""A longer subsequence shows less of what lies between its letters, so that more of it fits."""
MISSING = "–"


def frame(kind: str, label: str, rows: str) -> str:
    return (
        f'<div class="lcs-scroll" tabindex="0" role="region" aria-label="{label}">'
        f'<table class="lcs-{kind}">{rows}</table></div>'
    )


def _letters(instance: Instance, text: str, ends: int = 1) -> str:
    """A long stretch is shown by so many letters at each end."""
    tokens = instance.tokens_of(text if len(text) <= 2 * ends + 1 else text[:ends] + text[-ends:])
    if len(tokens) < len(text):
        tokens = (*tokens[:ends], "…", *tokens[ends:])
    spelled = (" " if instance.token_names else "").join(tokens)
    return escape("".join(letter if letter.isprintable() else "�" for letter in spelled))


def alignment(instance: Instance, word: str, strings: slice, letters: slice) -> str:
    """Part of a common subsequence, each letter in one column with its place in every string."""
    shown, spell = range(len(word))[letters], partial(_letters, instance)
    ends = 7 if len(word) <= SHORT_WORD and not instance.token_names else 2
    head = "".join(f"<td></td><td><b>{spell(word[i])}</b></td>" for i in shown)
    rows = [f'<tr class="lcs-word"><th scope="row">subsequence</th>{head}<td></td></tr>']
    for index in range(len(instance.strings))[strings]:
        string = instance.strings[index]
        places = [-1, *embed(word, string), len(string)]
        cells = "".join(
            f"<td>{spell(string[places[i] + 1 : places[i + 1]], ends)}</td>"
            f'<td><mark title="position {places[i + 1] + 1}">{spell(word[i])}</mark></td>'
            for i in shown
        )
        rest = spell(string[places[shown.stop] + 1 :], ends)
        title = (instance.ids[index][:18] if index < len(instance.ids) else "") or f"s{index + 1}"
        rows.append(f'<tr><th scope="row">{escape(title)}</th>{cells}<td>{rest}</td></tr>')
    kind = "alignment lcs-tokens" if instance.token_names else "alignment"
    return frame(kind, "The subsequence in each string", "".join(rows))


def facts(rows: Sequence[tuple[str, str, str]]) -> str:
    """Rows of name, value and meaning."""
    body = "".join(
        f'<tr><th scope="row">{escape(name)}</th><td>{escape(value)}</td>'
        f'<td class="lcs-note">{escape(meaning)}</td></tr>'
        for name, value, meaning in rows
    )
    return frame("table", "Details of the run", body)


def listing(
    columns: Sequence[str],
    rows: Sequence[tuple[Sequence[str], Sequence[str]]],
    label: str = "Files",
) -> str:
    """Rows of cells, each with any notes beneath it."""
    body = "<thead><tr>" + "".join(f"<th>{escape(name)}</th>" for name in columns) + "</tr></thead>"
    for cells, notes in rows:
        body += "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>"
        for note in notes:
            body += f'<tr><td colspan="{len(columns)}" class="lcs-warning">{escape(note)}</td></tr>'
    return frame("table lcs-listing", label, body)
