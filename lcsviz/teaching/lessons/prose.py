"""A lesson's Markdown as HTML. Values go in after parsing, so they can never become markup."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import quote

from markdown_it import MarkdownIt
from markdown_it.common.normalize_url import validateLink
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.dollarmath.index import math_block_dollar

from lcsviz.teaching.lessons.formulas import Fill, mathml

PLACEHOLDER = re.compile(r"\{\{|\}\}|\{([^\W\d][\w.]*)\}")
_STAR_OF_A = r"(?<=A)(?<![\w*]A)\*(?!\*)|(?<=\*\*A)\*(?=C)"
_LITERAL = re.compile(f"{_STAR_OF_A}|{PLACEHOLDER.pattern}")
_Z_LP = "Z^lp"
_FORMULA_END = re.compile(r"\$\$\s*(\([^)$\n]+\))?$", re.MULTILINE)
_math_block = math_block_dollar(allow_blank_lines=True)


def _literal(state: StateInline, silent: bool) -> bool:
    """The star of A* and A*C is no emphasis, and nor is an underscore in a placeholder."""
    found = _LITERAL.match(state.src, state.pos, state.posMax)
    if found:
        if not silent:
            state.push("text", "", 0).content = found[0]
        state.pos = found.end()
    return bool(found)


def _closed_math_block(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """The plugin's rule would read all the lines that follow, for each $$ that nothing closes."""
    if "last_end" not in state.env:
        ends = (found.start() for found in _FORMULA_END.finditer(state.src))
        state.env["last_end"] = max(ends, default=0)
    return state.bMarks[first] < state.env["last_end"] and _math_block(state, first, last, silent)


def _is_embedded(address: str) -> bool:
    return address.lower().startswith("data:")


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """Any data: address may be a picture's. Links are checked again once they are filled."""
        return _is_embedded(url) or validateLink(url)


_MARKDOWN = _Markdown("js-default", {"html": False}).use(dollarmath_plugin, double_inline=True)
_MARKDOWN.inline.ruler.before("emphasis", "literal", _literal)
_MARKDOWN.block.ruler.at("math_block", _closed_math_block)


@dataclass(frozen=True)
class Prose:
    """Sets the texts of one lesson."""

    fill: Fill
    version: int

    def blocks(self, text: str) -> str:
        return self._render(_MARKDOWN.parse(text))

    def line(self, text: str) -> str:
        """With no paragraph around it."""
        return self._render(_MARKDOWN.parseInline(text))

    def _render(self, tokens: list[Token]) -> str:
        for token in tokens:
            if token.children:
                token.children = [new for child in token.children for new in self._inline(child)]
            elif token.type in ("fence", "code_block"):
                token.content = self.fill(token.content)
            elif token.type.startswith("math_block"):
                token.type, token.content = "html_block", self._formula(token, "block")
        return str(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})).strip()

    def _inline(self, token: Token) -> Iterable[Token]:
        if token.type == "text":
            for at, piece in enumerate(token.content.split(_Z_LP)):
                if at:
                    yield Token("html_inline", "", 0, content="Z<sup>lp</sup>")
                yield self._text(piece.replace(" = ", "\u00a0=\u00a0"))
        elif token.type == "image":
            yield from self._picture(token)
        elif token.type.startswith("math_inline"):
            display = "block" if token.markup == "$$" else "inline"
            yield Token("html_inline", "", 0, content=self._formula(token, display))
        elif token.type == "link_open":
            yield self._link(str(token.attrs["href"]))
        else:
            yield token.copy(content=self.fill(token.content))

    def _text(self, text: str) -> Token:
        return Token("text", "", 0, content=self.fill(text))

    def _formula(self, token: Token, display: str) -> str:
        return mathml(token.content, display, self.fill, self.version)

    def _picture(self, token: Token) -> list[Token]:
        """In an img element, an SVG picture can neither run a script nor load anything."""
        address = str(token.attrs["src"])
        if not _is_embedded(address):  # showing it would be an outside request
            text = self._text(token.content or "picture")
            return [self._link(address), text, Token("link_close", "a", -1)]
        words = "".join(child.content for child in token.children or [])
        attrs = token.attrs | {"src": address.replace("#", "%23")}  # as in fill="#f00"
        return [token.copy(attrs=attrs, children=[self._text(words)])]

    def _link(self, address: str) -> Token:
        """An address that could run a script leaves just the link's text."""
        address = re.sub(
            r"%7B([\w.]+)%7D", lambda found: quote(self.fill(f"{{{found[1]}}}"), safe=""), address
        )
        link = Token("link_open", "a", 1)
        if validateLink(address):
            link.attrs = {"href": address, "target": "_blank", "rel": "noopener"}
        return link
