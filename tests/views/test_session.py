"""The one function behind the Step page, Side by side and the workbench."""

import json
import subprocess
import sys
from dataclasses import fields
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

import pytest

from lcsviz.formats.links import from_query
from lcsviz.inputs.generate import generate
from lcsviz.model.errors import InputError
from lcsviz.model.methods import METHODS
from lcsviz.model.settings import PARAMETERS, Settings
from lcsviz.teaching.tasks.kinds import WORKED
from lcsviz.views import prepared
from lcsviz.views.session import Host, State, downloads, export_order, respond
from lcsviz.views.sources import EXERCISES
from tests.cases import MERGING

STRINGS = {"s": ",".join(MERGING.strings)}


class Visitor:
    def __init__(self, host=None, **query):
        self.state, self.host = State(), host or Host()
        self.send("open", query=query)

    def send(self, type, **message):
        self.state, self.view = respond(self.state, {"type": type, **message}, self.host)
        return self.view

    def set(self, name, value, **more):
        return self.send("set", name=name, value=value, **more)

    @property
    def runs(self):
        return json.loads(self.view.payload)["runs"]

    @property
    def text(self):
        return self.runs[0]["steps"][self.view.step]["text"]


def test_every_setting_is_described_and_read_by_some_method():
    assert PARAMETERS.keys() == {field.name for field in fields(Settings)}
    read = {name for method in METHODS.values() for name in method.reads}
    assert read == PARAMETERS.keys() - {"method"}


def test_every_option_of_every_control_gives_a_run_that_shows_it_and_has_an_address():
    seen = set()
    strings = {"s": "ABCA,BACA,CABA"}
    for method in METHODS:
        for control in Visitor(**strings, method=method).view.controls:
            values = [value for value, _ in control.options]
            for value in values or [not control.value if control.kind == "switch" else 3]:
                visitor = Visitor(**strings, method=method)
                view = visitor.set(control.name, value)
                assert {each.name: each.value for each in view.controls}[control.name] == value
                assert Visitor(**view.query).view.payload == view.payload is not None
                seen.add(from_query(view.query).settings.method)
    assert seen == set(METHODS)


@pytest.mark.parametrize(("name", "value"), [("phi", 0), ("method", "dfs"), ("colour", 1)])
def test_a_bad_setting_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=name):
        Visitor().set(name, value)


def test_a_refused_merge_keeps_the_run_and_undo_takes_one_back():
    visitor = Visitor(s="BABACAAAACC,BABBBBCBBBB,CCABCCBAABA,CCABBAACBCA", phi="4")
    waiting = visitor.set("choosing", True)
    assert visitor.send("choose", pair=[1, 3]).step == waiting.step
    assert "Node 1 has label" in visitor.runs[0]["decision"]["objection"]
    assert visitor.send("choose", pair=[3, 6]).query["choices"] == "3-6"
    assert visitor.text.startswith("Merge nodes 3 and 6")
    assert visitor.send("undo").payload == waiting.payload


def test_windows_lead_on_and_back_and_a_search_that_finds_nothing_changes_nothing():
    visitor = Visitor()
    first = visitor.send("input", given=generate("uniform", 6, 300, 4, 1))
    steps = len(visitor.runs[0]["steps"])
    assert first.is_large
    assert "start" in visitor.send("window", to="next").query
    back = visitor.send("window", to="previous")
    assert (back.payload, back.step) == (first.payload, steps - 1)
    stayed = visitor.send("seek", what="delta")
    assert (stayed.payload, stayed.remark) == (
        first.payload,
        "Δ does not change again in this run.",
    )
    assert visitor.send("pair", on=False).remark is None
    visitor.send("window", to="last")
    assert "longer than" in visitor.text


@pytest.mark.parametrize(
    "fault", [{"phi": "x"}, {"start": "999"}, {"mode": "compiler", "choices": "1-2"}]
)
def test_a_faulty_link_keeps_its_strings_and_its_address(fault):
    visitor = Visitor(**STRINGS, **fault)
    assert visitor.view.link_error
    assert visitor.view.query is None
    assert visitor.runs[0]["strings"] == list(MERGING.strings)


def test_side_by_side_has_settings_for_each_side_and_leaves_the_step_alone():
    visitor = Visitor(**STRINGS, step="5")
    assert visitor.send("pair", on=True).query["right_method"] == "tdc"
    assert visitor.send("pair", on=False).step == 5
    visitor.send("pair", on=True)
    view = visitor.set("beta", 3, side="right")
    assert [run["title"] for run in visitor.runs] == ["A*C, φ = 2, L1", "TDC, β = 3"]
    assert Visitor().send("open", query=view.query, paired=True).payload == view.payload


def test_a_deferred_message_makes_no_steps():
    class Idle(Host):
        def open_run(self, order):
            raise AssertionError

    message = {"type": "set", "name": "method", "value": "tdc"}
    state, view = respond(State(), message, Idle(), defer=True)
    assert (view.payload, view.controls[0].value) == (None, "tdc")
    assert respond(state, None, Host())[1].query["method"] == "tdc"


def test_asked_again_the_generator_finds_other_strings_that_merge():
    visitor, sizes = Visitor(), {"kind": "uniform", "count": 4, "length": 9, "letters": 3}
    first = visitor.send("generate", **sizes, seed=1, merging=True)
    again = visitor.send("generate", **sizes, seed=visitor.state.generator_seed, merging=True)
    assert first.query["s"] != again.query["s"]
    assert any(step["kind"] == "merge" for step in visitor.runs[0]["steps"])


def test_an_exported_trace_opens_as_the_same_run():
    visitor = Visitor(**STRINGS, method="bnb")
    assert "json" in [export.kind for export in downloads(visitor.state)]
    data = prepared.export_file(*export_order(visitor.state, 0), "json")
    assert Visitor().send("trace", data=data).payload == visitor.view.payload


BLOCKED = """
import json, sys, threading
sys.modules.update(dict.fromkeys(["streamlit", "numba", "numpy", "psutil"]))
threading.Thread.start = None
from lcsviz.inputs.reader import read
from lcsviz.views import prepared
from lcsviz.views.session import Host, State, export_order, respond
state, payloads = State(), []
for message in json.load(sys.stdin):
    state, view = respond(state, message, Host())
    payloads.append(view.payload)
assert "<svg" in prepared.export_file(*export_order(state, 9), "svg")
json.dump(payloads, sys.stdout)
"""


def test_the_core_runs_without_streamlit_numba_numpy_psutil_or_a_thread():
    large = ",".join(generate("uniform", 5, 200, 4, 1).strings)
    three = ",".join(generate("uniform", 3, 30, 4, 1).strings)
    messages = [
        *({"type": "open", "query": STRINGS | {"method": method}} for method in METHODS),
        {"type": "open", "query": STRINGS | {"mode": "compiler"}},
        {"type": "choose", "pair": [4, 9]},
        {"type": "open", "query": {"s": large}},
        {"type": "window", "to": "next"},
        {"type": "open", "query": {"s": three}, "paired": True},
        {"type": "open", "query": STRINGS, "paired": False},
    ]
    done = subprocess.run(
        [sys.executable, "-c", BLOCKED],
        input=json.dumps(messages),
        stdout=subprocess.PIPE,
        text=True,
        cwd=Path(__file__).parents[2],
        check=True,
    )
    state = State()
    for message, payload in zip(messages, json.loads(done.stdout), strict=True):
        state, view = respond(state, message, Host())
        assert payload == view.payload is not None


def test_be_the_compiler_stops_only_at_a_choice_and_offers_strings_that_have_one():
    visitor = Visitor(**STRINGS, mode="compiler")
    assert "decision" not in visitor.runs[0]
    assert "longer than 5" in visitor.runs[0]["steps"][-1]["text"]
    assert "nothing to choose" in json.loads(visitor.view.payload)["offer"]["why"]
    assert json.loads(visitor.send("offer").payload)["offer"] is None
    assert visitor.runs[0]["decision"]


def test_links_of_version_3_open_their_tasks_and_are_written_as_they_were():
    lines = (Path(__file__).parents[1] / "fixtures" / "links_v3.txt").read_text().split()
    tasks, by_hand = visitors = [Visitor(**dict(parse_qsl(line))) for line in lines]
    assert [urlencode(each.view.query, safe=",") for each in visitors] == lines
    ids = " ".join(question["id"] for question in tasks.runs[0]["questions"])
    assert ids == "bound-4 expand-6 bound-7 expand-23 merge-28 merge-35"
    assert by_hand.runs[0]["worked"]
    assert by_hand.runs[0]["questions"][-1]["fields"][0]["accepted"] == ["7"]
    assert tasks.set("mode", "watch").query["v"] == "1"


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"mode": "hand", "s": "ABC" * 9 + "," + "CAB" * 9}, "up to 14 letters"),
        ({"mode": "hand", "method": "beam", **STRINGS}, "is for A*C"),
        ({"mode": "tasks", "method": "bnb", **STRINGS}, "branch-and-bound"),
        ({"mode": "tasks", "s": "ABCDEFG,GABCDEF"}, "no task"),
    ],
)
def test_a_run_with_no_tasks_says_why_and_offers_one_that_has_some(query, cause):
    visitor = Visitor(**query)
    assert cause in json.loads(visitor.view.payload)["offer"]["why"]
    assert visitor.send("offer").query["mode"] == query["mode"]
    assert visitor.runs[0]["worked"]


@pytest.mark.parametrize("topic", EXERCISES)
def test_an_exercise_of_any_topic_opens_again_from_its_address(topic):
    view = Visitor().send("exercise", seed=3, topic=topic)
    (run,) = json.loads(view.payload)["runs"]
    assert run["questions"] == Visitor(**view.query).runs[0]["questions"] != []
    assert topic not in WORKED or topic in {question["kind"] for question in run["questions"]}
