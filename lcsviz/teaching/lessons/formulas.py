"""A lesson's LaTeX as MathML, which browsers set themselves, with no script and no font."""

import re
from collections.abc import Callable
from contextlib import suppress
from html import escape, unescape
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element

from lcsviz.model.errors import InputError

Fill = Callable[[str], str]
"""`Lesson.fill`."""

LATEX_BRACES_SINCE = 3
"""The first version of the lesson format in which a formula's braces are always LaTeX's."""

_VALUE = re.compile(r"\\value\{([^\W\d][\w.]*)\}")
_STAND_IN = "\ue000"


def mathml(latex: str, display: str, fill: Fill, version: int) -> str:
    """A formula that cannot be set shows as its source."""
    if version < LATEX_BRACES_SINCE:
        latex = _with_placeholders(latex, fill)
    texts: list[str] = []

    def put(found: re.Match[str]) -> str:
        """A text goes in after the conversion, so that none of its letters is read as LaTeX."""
        value = fill(f"{{{found[1]}}}")
        if re.fullmatch("[0-9]+", value):
            return f"{{{value}}}"
        texts.append(value)
        return rf"{{\text{{{_STAND_IN}{len(texts) - 1}}}}}"

    source = f"<code>{escape(latex)}</code>"
    latex = _VALUE.sub(put, latex)
    if not _balanced(latex):  # the converter would close the open groups at the end
        return source
    try:
        formula = convert_to_element(latex, display=display)
    except Exception:  # the converter has no one class for its errors
        return source
    values = {f"{_STAND_IN}{number}": text for number, text in enumerate(texts)}
    for element in formula.iter():
        text = unescape(element.text or "")  # it holds entities, and is escaped below
        element.text = values.get(text, text)
        for name in ("href", "style", "class", "id", "src"):
            element.attrib.pop(name, None)
    return tostring(formula, encoding="unicode", short_empty_elements=False)


def _with_placeholders(latex: str, fill: Fill) -> str:
    """Versions 1 and 2 read {name}, {{ and }} in a formula as in text. That holds wherever it
    gives a formula; where a name is unknown or a brace loses its partner, the braces are LaTeX's.
    """
    with suppress(InputError):
        if _balanced(filled := fill(latex)):
            return filled
    return latex


def _balanced(latex: str) -> bool:
    depth = 0
    for mark in re.findall(r"\\.|[{}]", latex):
        depth += (mark == "{") - (mark == "}")
        if depth < 0:
            return False
    return depth == 0
