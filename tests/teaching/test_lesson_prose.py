"""A lesson's Markdown as HTML."""

import re

import pytest
from latex2mathml.converter import convert

from lcsviz.model.errors import InputError
from lcsviz.teaching.lessons.lesson_file import parse_script
from lcsviz.teaching.lessons.library import Lesson

SVG = "data:image/svg+xml,%3Csvg%20fill='#f00'/%3E"


def html(text, version=3):
    """With k = 2, length = 10, s1 full of markup and s2 = script."""
    front = f"version = {version}" * bool(version)
    strings = 'strings = ["<b>*x*|$y$", "script"]'
    lesson = Lesson(parse_script(f'+++\n{front}\ntitle = "T"\n{strings}\n+++\n## T\n{text}\n'))
    return lesson.prose.blocks(text)


def tags(markup):
    return re.findall(r"</?m\w+|(?<=>)\w+", markup)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A* and **A*C**, *not* A*C", "A* and <strong>A*C</strong>, <em>not</em> A*C"),
        ("*DNA* and *A*", "<em>DNA</em> and <em>A</em>"),
        ("Z^lp = 2, `Z^lp A*`", "Z<sup>lp</sup>\u00a0=\u00a02, <code>Z^lp A*</code>"),
        ("``A* ` A*`` costs \\$1, A* and A* \\$2", "<code>A* ` A*</code> costs $1, A* and A* $2"),
        ("    A* {{k}} {k}", "<pre><code>A* {k} 2"),
        ("<i>{s1} `{s1}`", "&lt;i&gt;&lt;b&gt;*x*|$y$ <code>&lt;b&gt;*x*|$y$</code>"),
        ("![](data:image/png;base64,AA)", '<img src="data:image/png;base64,AA" alt="">'),
        ("![k is {k}](data:image/svg+xml;base64,AA)", 'svg+xml;base64,AA" alt="k is 2">'),
        (f"![]({SVG})", f'<img src="{SVG.replace("#", "%23")}"'),
        ("![{s1}](//h/a.png)", 'rel="noopener">&lt;b&gt;*x*|$y$</a>'),
        ("[a](step?s={s1})", 'href="step?s=%3Cb%3E%2Ax%2A%7C%24y%24"'),
        ("[a](javascript:alert(1))", "[a](javascript:alert(1))"),
        ("[a](java{s2}:alert(1))", "<a>a</a>"),
        ("![a](VB{s2}:x)", "<a>a</a>"),
        ("[a][b]\n\n[b]: java{s2}:alert(1)", "<a>a</a>"),
        (f"[a]({SVG}) <data:text/html,a>", "<a>a</a> <a>data:text/html,a</a>"),
        ("| a |\n|---|\n| {s1} |", "<td>&lt;b&gt;*x*|$y$</td>"),
        ("$n^m < 2$", "<msup><mi>n</mi><mi>m</mi></msup><mo>&lt;</mo>"),
        ("$$\n\\text{<b>}\n$$", "<mtext>&lt;b&gt;</mtext>"),
        ("$$\nx\n\ny\n$$ (1)\n\n$$z", "<mi>y</mi></mrow></math><p>$$z"),
        ("so $$x$$ holds", 'display="block"'),
        ("$\\href{javascript:x}{y}$", "><mi>y</mi>"),
        ("$\\value{s1}$", "<mtext>&lt;b&gt;*x*|$y$</mtext>"),
        ("$x^<^b$", "<code>x^&lt;^b</code>"),
        ("$x^{2 + y$", "<code>x^{2 + y</code>"),
    ],
)
def test_markup_is_set_and_values_stay_text(text, expected):
    made = html(text)
    assert expected in made
    assert "<b>" not in made
    assert '="javascript' not in made


@pytest.mark.parametrize("version", [None, 1, 2, 3])
@pytest.mark.parametrize(
    "latex", ["x^{2^{3}} + y", r"\frac{a}{b}", r"Z^{lp}_{\max}", r"\{a_{i_{1}}\}", r"\sqrt{n^{m}}"]
)
def test_a_formula_means_what_it_does_in_latex(latex, version):
    assert tags(html(f"${latex}$", version)) == tags(convert(latex))


@pytest.mark.parametrize(
    ("version", "written", "meant"),
    [
        (3, "x^{k}", "x^{k}"),
        (3, r"x^\value{length} + \value{k}", "x^{10} + {2}"),
        (2, "x^{k}", "x^2"),
        (None, "x^{{{length}}}", "x^{10}"),
        (1, r"\frac{{a}}{{b}}", r"\frac{a}{b}"),
    ],
)
def test_each_version_puts_values_into_formulas_in_its_own_way(version, written, meant):
    assert tags(html(f"${written}$", version)) == tags(convert(meant))


@pytest.mark.parametrize("text", [r"$\value{nothing}$", "[a](b{nothing})", "![{nothing}](data:,)"])
def test_an_unknown_name_refuses_the_lesson_wherever_it_stands(text):
    with pytest.raises(InputError, match='no "nothing"'):
        html(text)


@pytest.mark.parametrize("start", ["a", "a$$$"])
def test_the_longest_run_of_backticks_that_a_file_can_hold_is_text(start):
    assert html(start + "`" * 190_000).count("`") == 190_000
