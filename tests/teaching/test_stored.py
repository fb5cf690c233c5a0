"""Share links and JSON traces."""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lcsviz.formats.links import Reference, ShareLink, example_link, from_query, to_query
from lcsviz.inputs import examples
from lcsviz.inputs.generate import generate
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.moment import Moment
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.methods import story_for
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.teaching.steps.trace_file import from_json, to_json
from tests.cases import MARKUP, MERGING, METHODS, random_runs

FIXTURES = Path(__file__).parents[1] / "fixtures"
TOKENS = Instance([[10, 22, 9, 33], [22, 10, "<b>", 33, 9], [22, 9, 10, 33]])
LONG = generate("uniform", 100, 600, 4, 1)


def test_links_of_version_1_open():
    lines = (FIXTURES / "links_v1.txt").read_text().split()
    plain, packed = (from_query(dict(parse_qsl(line)), Instance(["A", "B"])) for line in lines)
    assert plain == ShareLink(MERGING, STEP_SETTINGS, step=7, mode="compiler", choices=((4, 9),))
    assert packed.instance.strings == MARKUP.strings
    assert packed.settings == Settings("tdc", None, 3, "dynamic", 5, True, False, False)
    assert (packed.mode, packed.seed) == ("predict", 12)


def test_a_link_holds_the_input_the_settings_and_the_step():
    for instance, run_settings in random_runs(30, METHODS):
        link = ShareLink(instance, run_settings, step=5, start=Moment(run_settings.k - 1))
        assert from_query(to_query(link), MERGING) == link


@pytest.mark.parametrize("query", ["v=1&step=23", "step=23"])
def test_a_link_without_strings_keeps_meaning_the_run_that_it_meant(query):
    link = from_query(dict(parse_qsl(query)))
    assert link.instance.strings[0] == "BBCCAABACCB"
    assert record(link.instance, link.settings).events[link.step].members == (5, 7)


def test_links_of_version_2_open_and_are_written_as_they_were():
    queries = [dict(parse_qsl(line)) for line in (FIXTURES / "links_v2.txt").read_text().split()]
    tokens, example, job = links = [from_query(q, look_up=lambda _: LONG) for q in queries]
    assert tokens.instance.tokens == TOKENS.tokens
    assert (example.instance.name, example.start, example.step) == ("dna_100x600", (900, 3), 4)
    assert (job.instance, job.reference) == (LONG, Reference("job", "abc"))
    assert [from_query(to_query(link), look_up=lambda _: LONG) for link in links] == links
    assert to_query(ShareLink(LONG)) is None


def test_an_example_brings_its_settings():
    turn = example_link("your_turn")
    assert (turn.settings.phi, turn.mode, turn.instance.warnings) == (4, "compiler", ())
    assert all(example_link(name).instance.name == name for name in examples.names())


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("phi=0", "phi must be"),
        ("phi=two", "phi must be"),
        ("k=none", "k must be"),
        ("complete=perhaps", "complete must be"),
        ("method=dfs", "method must be"),
        ("step=-1", "step must be"),
        ("labeling=custom", "labelling function"),
        ("v=4", "version"),
        ("v=2", "cut off"),
        ("v=2&example=none", "no example named"),
        ("start=-1", "start must be"),
        ("s=ABC", "at least two strings"),
        ("z=eNqLVn", "cut off"),
        ("choices=1", "pairs of nodes"),
    ],
)
def test_a_bad_link_names_its_fault(query, cause):
    with pytest.raises(InputError, match=cause):
        from_query(dict(parse_qsl(query)), MERGING)


@pytest.mark.parametrize(
    "name",
    [
        "v1_astar",
        "v1_tdc",
        "v1_beam",
        "v1_guided",
        "v2_tokens",
        "v2_window",
        "v2_custom",
        "v2_reduce",
        "v2_bnb",
    ],
)
def test_saved_traces_open_whole(name):
    saved = (FIXTURES / f"trace_{name}.json").read_text()
    assert json.loads(to_json(from_json(saved))) == json.loads(saved)


@pytest.mark.parametrize("labels", [None, [], [[[0, 0, 0, 0], 5]], [["x", "y"]]])
def test_a_custom_trace_needs_its_labels(labels):
    saved = json.loads((FIXTURES / "trace_v2_custom.json").read_text())
    with pytest.raises(InputError, match="label"):
        from_json(json.dumps(saved | {"labels": labels}))


def test_a_trace_keeps_any_letters_and_its_name():
    story = story_for(MARKUP, STEP_SETTINGS)
    assert from_json(to_json(story).encode("utf-16")) == story


def test_a_trace_with_a_changed_bound_is_refused():
    saved = json.loads(to_json(story_for(MERGING, STEP_SETTINGS)))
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


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.data(), JSON)
def test_any_damage_to_a_trace_is_refused_or_harmless(data, value):
    story = story_for(MERGING, STEP_SETTINGS)
    saved = json.loads(to_json(story))
    part = data.draw(st.sampled_from([saved, saved["settings"]]))
    part[data.draw(st.sampled_from(list(part)))] = value
    try:
        opened = from_json(json.dumps(saved))
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert opened.recording.events == story.recording.events
