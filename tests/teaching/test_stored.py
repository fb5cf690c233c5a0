"""Share links and JSON traces."""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lcsviz.inputs.generate import generate
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import METHODS, Settings
from lcsviz.teaching.links import Link, from_query, step_query, to_query
from lcsviz.teaching.recording import STEP_SETTINGS, record
from lcsviz.teaching.trace_file import from_json, to_json
from tests.cases import MARKUP, MERGING, random_runs

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_links_of_version_1_open():
    lines = (FIXTURES / "links_v1.txt").read_text().split()
    plain, packed = (from_query(dict(parse_qsl(line)), Instance(["A", "B"])) for line in lines)
    assert plain == Link(MERGING, STEP_SETTINGS, step=7, mode="compiler", choices=((4, 9),))
    assert packed.instance.strings == MARKUP.strings
    assert packed.settings == Settings("tdc", None, 3, "dynamic", 5, True, False, False)
    assert (packed.mode, packed.seed) == ("predict", 12)


def test_a_link_holds_the_input_the_settings_and_the_step():
    for instance, run_settings in random_runs(30, METHODS):
        link = Link(instance, run_settings, step=5)
        assert from_query(to_query(link), MERGING) == link


def test_a_run_too_large_to_step_has_no_link():
    assert step_query(generate("uniform", 100, 600, 4, 1), STEP_SETTINGS) is None


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("phi=0", "phi must be"),
        ("phi=two", "phi must be"),
        ("k=none", "k must be"),
        ("complete=perhaps", "complete must be"),
        ("method=dfs", "method must be"),
        ("step=-1", "step must be"),
        ("v=2", "version"),
        ("s=ABC", "at least two strings"),
        ("z=eNqLVn", "cut off"),
        ("choices=1", "pairs of nodes"),
    ],
)
def test_a_bad_link_names_its_fault(query, cause):
    with pytest.raises(InputError, match=cause):
        from_query(dict(parse_qsl(query)), MERGING)


@pytest.mark.parametrize("name", ["astar", "tdc", "beam", "guided"])
def test_traces_of_version_1_open_whole(name):
    saved = (FIXTURES / f"trace_v1_{name}.json").read_text()
    assert json.loads(to_json(from_json(saved))) == json.loads(saved)


def test_a_trace_keeps_any_letters_and_its_name():
    recording = record(MARKUP, STEP_SETTINGS)
    assert from_json(to_json(recording).encode("utf-16")) == recording


def test_a_trace_with_a_changed_bound_is_refused():
    saved = json.loads(to_json(record(MERGING, STEP_SETTINGS)))
    saved["events"][1]["bound"] = 3
    with pytest.raises(InputError, match="Event 1 of the trace"):
        from_json(json.dumps(saved))


@pytest.mark.parametrize(
    "data", [b"", b"\xff\x00\xfe", b"[" * 100_000, b"[]", b'{"kind": "compile"}'], ids=len
)
def test_a_file_that_is_no_trace_is_refused(data):
    with pytest.raises(InputError, match=r"not valid JSON|not an lcsviz trace"):
        from_json(data)


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=5,
)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.data(), JSON)
def test_any_damage_to_a_trace_is_refused_or_harmless(data, value):
    recording = record(MERGING, STEP_SETTINGS)
    saved = json.loads(to_json(recording))
    part = data.draw(st.sampled_from([saved, saved["settings"]]))
    part[data.draw(st.sampled_from(list(part)))] = value
    try:
        opened = from_json(json.dumps(saved))
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert opened.events == recording.events
