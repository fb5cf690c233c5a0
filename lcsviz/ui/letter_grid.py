"""The start of each string as HTML, one box to a letter."""

from html import escape

from lcsviz.inputs.wording import visible
from lcsviz.model.instance import Instance

SHOWN_STRINGS = 8
SHOWN_LETTERS = 60
_SHOWN_CHARACTERS = 20  # of a name or a token


def letter_grid(instance: Instance) -> str:
    """A table of names, lengths and letters, and then the alphabet. Its style is in upload.css."""
    rows = [
        _row(instance, instance.ids[place] if instance.ids else f"s{place + 1}", string)
        for place, string in enumerate(instance.strings[:SHOWN_STRINGS])
    ]
    if more := len(instance.strings) - len(rows):
        rows.append(f'<tr><td colspan="3">and {more:,} more</td></tr>')
    rows.append(_row(instance, "alphabet", instance.alphabet, kind="lcs-alphabet"))
    return (
        '<div class="lcs-read" data-testid="what-was-read" tabindex="0" role="region" '
        f'aria-label="What was read"><table>{"".join(rows)}</table></div>'
    )


def _row(instance: Instance, name: str, word: str, kind: str = "lcs-string") -> str:
    boxes = "".join(map(_box, instance.tokens_of(word[:SHOWN_LETTERS])))
    more = " …" * (len(word) > SHOWN_LETTERS)
    return (
        f'<tr class="{kind}"><th scope="row">{_text(name)}</th>'
        f'<td class="lcs-length">{len(word):,}</td><td>{boxes}{more}</td></tr>'
    )


def _box(letter: str) -> str:
    """Spaces and marks stand out: they are the letters that a user may not have meant."""
    is_mark = not any(map(str.isalnum, letter))
    shown = "␣" if letter == " " else _text(letter)
    return f'<span class="lcs-letter{" lcs-mark" * is_mark}">{shown}</span>'


def _text(text: str) -> str:
    return escape(visible(text[:_SHOWN_CHARACTERS])) + "…" * (len(text) > _SHOWN_CHARACTERS)
