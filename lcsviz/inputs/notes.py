"""Notes are plain sentences, so that they are stored and printed as they are.

One that starts with `DOUBT` is a doubt. Any note or error may end with remedies, which `remedy`
writes for the command line and `explain` reads back for a page's buttons.
"""

import re
import shlex
from typing import NamedTuple

from lcsviz.model.instance import DOUBT

_REMEDY = re.compile(r" To ([a-z][\w -]+), use (--(?:(?! To [a-z]).)+)\.$")


class Remedy(NamedTuple):
    label: str
    options: dict[str, str | bool]
    """Keyword arguments of the reader, to add to those of the last reading."""


class Note(NamedTuple):
    text: str
    is_doubt: bool
    remedies: list[Remedy]


def remedy(purpose: str, **options: object) -> str:
    flags = []
    for name, value in options.items():
        text = str(value)
        if not re.fullmatch(r"\w[\w,]*|-\d+", text):
            text = shlex.quote(text) if {*text} & {*'"$`!\\'} else f'"{text}"'
        joint = "=" if re.match(r"""["']-[^"']""", text) else " "  # or it would pass for a flag
        flags.append(f"--{name.replace('_', '-')}" + (joint + text) * (value is not True))
    return f"To {purpose}, use {' '.join(flags)}."


def explain(note: str) -> Note:
    """A note or an error's message, as its text and the remedies that followed it.

    >>> explain("It has gaps. " + remedy("drop them", drop="-.")).remedies
    [Remedy(label='Drop them', options={'drop': '-.'})]
    """
    remedies: list[Remedy] = []
    while found := _REMEDY.search(note):
        try:
            words = shlex.split(re.sub(r"^(--[a-z-]+)=", r"\1 ", found[2]))
        except ValueError:  # the user's own text, quoted in the note
            break
        names = [word[2:].replace("-", "_") for word in words[::2]]
        values: list[str | bool] = [*words[1::2], True]
        remedies.insert(
            0, Remedy(found[1][0].upper() + found[1][1:], dict(zip(names, values, strict=False)))
        )
        note = note[: found.start()]
    return Note(note, note.startswith(DOUBT), remedies)


KEEP_LINES = remedy("take the text literally", format="lines")
AS_TOKENS = remedy("take each word as a letter", letters="tokens")
AS_CHARS = remedy("take each character as a letter", letters="chars")
IGNORE_CASE = remedy("ignore case", ignore_case=True)
