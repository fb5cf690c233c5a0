"""HTML tables, styled by tables.css. Every piece of users' text is escaped."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

STYLE = Path(__file__).with_name("tables.css")
MISSING = "–"


def frame(kind: str, label: str, rows: str) -> str:
    return (
        f'<div class="lcs-scroll" tabindex="0" role="region" aria-label="{label}">'
        f'<table class="lcs-{kind}">{rows}</table></div>'
    )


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
