"""A lesson's Markdown as HTML. Values go in after parsing, so they can never become markup."""

import re
from collections.abc import Callable, Iterable
from html import escape, unescape
from urllib.parse import quote
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

Fill = Callable[[str], str]
"""`Lesson.fill`."""

_MARKDOWN = MarkdownIt("js-default", {"html": False}).use(dollarmath_plugin, double_inline=True)
_CODE = re.compile(r"(`+[^`]+`+|\$+[^$]+\$+)")
_A_STAR = re.compile(r"(?<![\w*])A\*(?!\*)|(?<=\*\*)A\*(?=C)")
_Z_LP = "Z^lp"


def blocks(text: str, fill: Fill) -> str:
    return _render(_MARKDOWN.parse(_spoken(text)), fill)


def line(text: str, fill: Fill) -> str:
    """With no paragraph around it."""
    return _render(_MARKDOWN.parseInline(_spoken(text)), fill)


def _spoken(text: str) -> str:
    """The star of A* and A*C is no emphasis."""
    pieces = _CODE.split(text)
    return "".join(p if at % 2 else _A_STAR.sub(r"A\\*", p) for at, p in enumerate(pieces))


def _render(tokens: list[Token], fill: Fill) -> str:
    for token in tokens:
        if token.children:
            token.children = [new for child in token.children for new in _inline(child, fill)]
        elif token.type in ("fence", "code_block"):
            token.content = fill(token.content)
        elif token.type.startswith("math_block"):
            token.type, token.content = "html_block", _mathml(fill(token.content), "block")
    return str(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})).strip()


def _inline(token: Token, fill: Fill) -> Iterable[Token]:
    if token.type == "text":
        for at, piece in enumerate(token.content.split(_Z_LP)):
            if at:
                yield Token("html_inline", "", 0, content="Z<sup>lp</sup>")
            unbroken = fill(piece.replace(" = ", "\u00a0=\u00a0"))
            yield Token("text", "", 0, content=unbroken)
    elif token.type == "image" and not str(token.attrs["src"]).startswith("data:"):
        # Showing it would be an outside request, so it becomes a link.
        yield _link(str(token.attrs["src"]), fill)
        yield Token("text", "", 0, content=fill(token.content) or "picture")
        yield Token("link_close", "a", -1)
    elif token.type.startswith("math_inline"):
        yield Token("html_inline", "", 0, content=_mathml(fill(token.content), "inline"))
    elif token.type == "link_open":
        yield _link(str(token.attrs["href"]), fill)
    else:
        yield token.copy(content=fill(token.content))


def _mathml(latex: str, display: str) -> str:
    """Browsers set MathML themselves, so a formula needs no script and no font."""
    try:
        formula = convert_to_element(latex, display=display)
    except Exception:  # the converter has no one class for its errors
        return f"<code>{escape(latex)}</code>"
    for element in formula.iter():
        element.text = unescape(element.text or "")  # it holds entities, and is escaped below
        for name in ("href", "style", "class", "id", "src"):
            element.attrib.pop(name, None)
    return tostring(formula, encoding="unicode", short_empty_elements=False)


def _link(address: str, fill: Fill) -> Token:
    address = re.sub(
        r"%7B([\w.]+)%7D", lambda found: quote(fill(f"{{{found[1]}}}"), safe=""), address
    )
    return Token(
        "link_open", "a", 1, attrs={"href": address, "target": "_blank", "rel": "noopener"}
    )
