"""Users' text in Streamlit's Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_JOINER = "\u2060"


def plain(text: str) -> str:
    """Escape `text` so that Markdown shows it as typed, on one line.

    Streamlit finds links, emoji codes and arrows after it has undone the escapes, so an invisible
    word joiner breaks up whatever could become one.
    """
    text = " ".join(text.splitlines())
    text = re.sub(
        r"(:(?=\S)|@|(?<=www)(?=\.)|-(?=[->])|<(?=[-=])|[>~](?==))", rf"\1{_JOINER}", text
    )
    return _PUNCTUATION.sub(r"\\\g<0>", text)
