"""What a notebook shows for an instance and for both kinds of result."""

from xml.etree import ElementTree

import lcsviz
from lcsviz.inputs.generate import generate


def shown(value):
    table = value._repr_html_().partition("</div>")[0] + "</div>"  # a picture may follow
    return " | ".join(ElementTree.fromstring(table).itertext())


def test_displays_are_short_and_hold_the_numbers_that_matter():
    instance = generate("uniform", 40, 300, 4, 1)
    top_down, solved = lcsviz.compile_topdown(instance, 5), lcsviz.solve(instance, 0.1)
    assert all(len(shown(value)) < 700 for value in (instance, top_down, solved))
    assert "40 strings of 300 letters" in shown(instance)
    bounds = f"Upper bound | {top_down.upper_bound} | Running bound | {top_down.running_bound}"
    assert bounds in shown(top_down)
    assert f"LCS length: {solved.lower_bound} to {solved.upper_bound}" in shown(solved)


def test_tokens_are_spelled_and_stay_text():
    instance = lcsviz.Instance([["<b>", "10", "&"], ["<b>", "&"]], name="<i>")
    assert shown(instance).startswith("<i>: 2 strings")
    assert "s1 | <b> 10 &" in shown(instance)
    assert "proved optimal | Subsequence | <b> &" in shown(lcsviz.solve(instance))
