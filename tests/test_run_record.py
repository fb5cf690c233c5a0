"""A run of the Compile page, saved and opened again."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from lcsviz.formats.run_record import from_json
from lcsviz.inputs.generate import generate
from lcsviz.model.control import Control, Progress
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import CompileTask, Outcome, SolveTask, SubsequenceTask
from lcsviz.server.jobs import Job, Request, Visitor
from lcsviz.server.record import from_job

FIXTURES = Path(__file__).parent / "fixtures"
HOSTILE = Instance(["</script>AB", "<A/script>B"], name="<img src=x>")
NUMBERS = Instance([[10, 22, 9, 33], [22, 10, 9, 33]])


def recorded(*tasks):
    outcomes = [Outcome(task.perform(Control())) for task in tasks]
    outcomes[-1] = replace(outcomes[-1], curve=(Progress("", 0), Progress("", 0, 99)))
    return from_job(Job(Visitor("v"), Request("", tasks), outcomes))


def compiled(instance=HOSTILE, **settings):
    return recorded(SubsequenceTask(instance), CompileTask(instance, Settings(**settings)))


def test_a_saved_run_opens_again_and_holds_no_markup():
    run = compiled()
    opened = from_json(run.to_json())
    assert (opened.result, opened.word) == (run.result, "</script>B")
    assert (opened.curve, opened.instance.strings) == (run.curve, run.instance.strings)
    assert "<" not in run.to_json()


def test_tokens_are_saved_as_they_were_written():
    for run in (compiled(NUMBERS), recorded(SolveTask(NUMBERS))):
        text = run.to_json()
        assert text.isascii()
        assert json.loads(text)["run"]["subsequence"][1:] == ["9", "33"]
        opened = from_json(text)
        assert (opened.word, opened.instance.tokens) == (run.word, NUMBERS.tokens)
    assert from_json(json.dumps(run.result.to_dict())).lower_bound == 3


def test_the_curve_of_tdc_is_its_running_bound_to_the_end():
    run = compiled(generate("uniform", 5, 18, 3, 1), method="tdc", beta=2)
    assert run.curve[-1].upper_bound == run.result.running_bound < run.upper_bound


def test_a_saved_run_of_version_1_opens():
    opened = from_json((FIXTURES / "compile-page-v1.json").read_bytes())
    assert (opened.upper_bound, opened.lower_bound, len(opened.curve)) == (10, 10, 2)


def test_a_result_from_the_command_line_opens_without_strings():
    opened = from_json(json.dumps(compiled().result.to_dict()))
    assert (opened.upper_bound, opened.instance, opened.lower_bound) == (10, None, None)


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        ({"subsequence": "BA"}, "not a common subsequence"),
        ({"subsequence": ["AB"]}, "not a common subsequence"),
        ({"subsequence": "A" * 11}, "no longer than"),
        ({"subsequence": 3}, "must be text"),
        ({"subsequence": [[]]}, "must be text"),
        ({"strings": "AB"}, "must be a list"),
        ({"strings": ["A", 1]}, "not text"),
        ({"name": "\ud800"}, "must be text"),
        ({"curve": [[float("nan"), 1, 1]]}, "curve"),
        ({"curve": [[0, "1", 1]]}, "curve"),
    ],
)
def test_a_damaged_saved_run_is_refused_with_its_cause(run, cause):
    data = json.loads(compiled().to_json())
    data["run"] |= run
    with pytest.raises(InputError, match=cause):
        from_json(json.dumps(data))


@pytest.mark.parametrize("text", [b"", b"\xff\xfe\x00", b"[]", b"[" * 100_000, b"ACGT\nACT"])
def test_other_files_are_not_saved_runs(text):
    with pytest.raises(InputError, match="not a saved result"):
        from_json(text)
