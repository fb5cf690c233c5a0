"""Where a common subsequence lies in the strings: an overview of their losses, and the letters."""

import json
from functools import cache
from pathlib import Path
from string import Template
from typing import Any

from lcsviz.model.instance import Instance
from lcsviz.model.words import runs_in
from lcsviz.teaching.steps.notation import glyph
from lcsviz.views.map import assets
from lcsviz.views.scripts import join_modules

WEB = Path(__file__).with_name("web")
MOST_STRINGS = 200
MOST_LOST = 400_000
"""Letters over all rows, which keeps the data under about 4 MB."""
NAME_CHARACTERS = 18


def payload(instance: Instance, word: str) -> str:
    """As JSON, which is safe in a script element. web/alignment.js describes the fields."""
    rows: list[dict[str, Any]] = []
    lost = 0
    for index, string in enumerate(instance.strings[:MOST_STRINGS]):
        if lost > MOST_LOST:
            break
        lost += len(string) - len(word)
        name = instance.ids[index][:NAME_CHARACTERS] if index < len(instance.ids) else ""
        rows.append({"name": name or f"s{index + 1}", "losses": losses(word, string)})
    data = {
        "word": word,
        "rows": rows,
        "strings": len(instance.strings),
        "glyphs": {a: shown for a in instance.alphabet if (shown := glyph(a, instance)) != a},
    }
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def losses(word: str, string: str) -> list[tuple[int, str]]:
    """Each stretch that the string loses, after so many letters of the word.

    >>> losses("GATC", "TGATTTC")
    [(0, 'T'), (3, 'TT')]
    """
    found, done, end = [], 0, 0
    for start, length in [*runs_in(word, string), (len(string), 0)]:
        found += [(done, string[end:start])] * (start > end)
        done, end = done + length, start + length
    return found


def height(instance: Instance) -> int:
    """Pixels that a frame needs: alignment.js gives a string 15 above and 21 below, up to 13."""
    return 130 + 36 * min(13, len(instance.strings))


@cache
def styles() -> str:
    return assets.styles() + (WEB / "alignment.css").read_text(encoding="utf-8")


@cache
def host_script(name: str) -> str:
    return join_modules(WEB / name)


def standalone_html(instance: Instance, word: str) -> str:
    return Template((WEB / "page.html").read_text(encoding="utf-8")).substitute(
        css=styles(), data=payload(instance, word), script=host_script("standalone.js")
    )
