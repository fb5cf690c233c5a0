"""A lesson's Markdown as HTML."""

import pytest

from lcsviz.views.course import prose


def fill(text):
    return text.replace("{s1}", "<b>*x*|$y$")


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("A* and **A*C**, *not* A*C", "A* and <strong>A*C</strong>, <em>not</em> A*C"),
        ("Z^lp = 2, `Z^lp A*`", "Z<sup>lp</sup>\u00a0=\u00a02, <code>Z^lp A*</code>"),
        ("<i>{s1} `{s1}`", "&lt;i&gt;&lt;b&gt;*x*|$y$ <code>&lt;b&gt;*x*|$y$</code>"),
        ("![](data:image/png;base64,AA)", '<img src="data:image/png;base64,AA" alt="">'),
        ("![{s1}](//h/a.png)", 'rel="noopener">&lt;b&gt;*x*|$y$</a>'),
        ("[a](step?s={s1})", 'href="step?s=%3Cb%3E%2Ax%2A%7C%24y%24"'),
        ("[a](javascript:alert(1))", "[a](javascript:alert(1))"),
        ("| a |\n|---|\n| {s1} |", "<td>&lt;b&gt;*x*|$y$</td>"),
        ("    {s1}", "<pre><code>&lt;b&gt;*x*|$y$"),
        ("$n^m < 2$", "<msup><mi>n</mi><mi>m</mi></msup><mo>&lt;</mo>"),
        ("$$\n\\text{<b>}\n$$", "<mtext>&lt;b&gt;</mtext>"),
        ("$\\href{javascript:x}{y}$", "><mi>y</mi>"),
        ("$x^<^b$", "<code>x^&lt;^b</code>"),
    ],
)
def test_markup_is_set_and_values_stay_text(text, html):
    made = prose.blocks(text, fill)
    assert html in made
    assert "<b>" not in made
    assert '="javascript' not in made
