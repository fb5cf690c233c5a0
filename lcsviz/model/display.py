"""The short table that a notebook shows for an instance or a result."""

from collections.abc import Iterable
from html import escape

_CELL = 'style="text-align: left; padding: 0.15em 0.8em 0.15em 0"'


def html_table(title: str, rows: Iterable[tuple[str, int | str | None]]) -> str:
    """Rows with no value are left out. All text stays text.

    >>> html_table("<b>", [("Nodes", 1234), ("Path", None)]).count("<tr>")
    1
    """
    body = "".join(
        f"<tr><th {_CELL}>{_text(name)}</th><td {_CELL}>{_text(value)}</td></tr>"
        for name, value in rows
        if value is not None
    )
    # Jupyter would typeset what stands between two dollar signs; these classes tell it not to.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<b>{_text(title)}</b><table>{body}</table></div>"
    )


def _text(value: int | str) -> str:
    return f"{value:,}" if isinstance(value, int) else escape(value)
