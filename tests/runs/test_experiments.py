"""Sweeps and saved runs, computed in this process as a worker would."""

import csv
import io
import json
import random
from dataclasses import replace
from pathlib import Path
from statistics import fmean, stdev

import pytest

from lcsviz.experiments.comparison import reference_tasks
from lcsviz.experiments.sweeps import ParameterSweep, sweep_rows
from lcsviz.inputs.generate import generate
from lcsviz.inputs.tables import to_csv
from lcsviz.model.control import Control, Progress
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.words import is_common_subsequence
from lcsviz.runs import small
from lcsviz.runs.tasks import Outcome, Task
from lcsviz.server import record
from lcsviz.server.jobs import Job, Request, Visitor
from lcsviz.textbook.compile import compile_diagram
from tests.brute import lcs_length

FIXTURES = Path(__file__).parent.parent / "fixtures"
INSTANCES = tuple(generate("uniform", 5, 18, 3, seed) for seed in (1, 2, 3))
SWEEP = ParameterSweep(
    INSTANCES, (1, 5), (2, 10, 50), ("l1", "l2"), (False, True), 3, 60, textbook=True
)


def finished(tasks, plan=None):
    outcomes = [Outcome(task.perform(Control())) for task in tasks]
    return Job(Visitor("v"), Request("", tasks, plan), outcomes)


def test_small_references_agree_with_brute_force():
    rng = random.Random(1)
    for _ in range(150):
        strings = [
            "".join(rng.choices("ABC", k=rng.randint(0, 10))) for _ in range(rng.randint(2, 6))
        ]
        root, subset, best = small.attempt(reference_tasks(Instance(strings))).values()
        assert is_common_subsequence(best.subsequence, strings)
        assert best.lower_bound == best.upper_bound == lcs_length(strings) <= root.ub
        assert subset.bound == lcs_length([strings[i] for i in subset.strings])


def test_the_page_leaves_large_or_slow_tasks_to_a_worker(monkeypatch):
    assert small.attempt([Task("compile", generate("uniform", 3, 61, 4, 1))]) == {}
    monkeypatch.setattr(small, "PAGE_SECONDS", 0.01)
    slow = generate("uniform", 12, 60, 2, 1)
    assert small.attempt([Task("root_bounds", slow), Task("solve", slow)]) == {}


def test_a_sweep_has_a_line_for_each_labelling_and_ending_and_one_for_tdc():
    lines = SWEEP.points(finished(SWEEP.tasks()).values())
    assert [[point.size for point in line] for line in lines] == [[1, 5]] * 4 + [[2, 10, 50]]
    for point in (point for line in lines for point in line):
        results = [compile_diagram(each, point.settings) for each in INSTANCES]
        bounds = [r.longest_path if point.settings.complete else r.upper_bound for r in results]
        assert point.means.bound == (fmean(bounds), stdev(bounds))
        assert point.means.nodes.mean == fmean(result.nodes for result in results)


def test_a_point_waits_for_all_of_its_instances():
    tasks = SWEEP.tasks()
    assert not any(SWEEP.points(finished(tasks[:5]).values()))
    assert sum(map(len, SWEEP.points(finished(tasks[:6]).values()))) == 1


def test_a_sweep_without_a_labelling_is_refused():
    with pytest.raises(InputError, match="labelling"):
        replace(SWEEP, labelings=())


def test_csv_of_version_1_keeps_its_columns_and_numbers():
    def read(text):
        return [row | {"seconds": ""} for row in csv.DictReader(io.StringIO(text))]

    stored = read((FIXTURES / "sweep-v1.csv").read_text(encoding="utf-8"))
    today = read(to_csv(sweep_rows(finished(SWEEP.tasks(), SWEEP))))
    for old, new in zip(stored, today, strict=False):
        assert new == old | {"version": "2", "running_bound": old["upper_bound"]}


def compiled():
    instance = Instance(["</script>AB", "<A/script>B"], name="<img src=x>")
    job = finished((Task("subsequence", instance), Task("compile", instance)))
    job.outcomes[1] = replace(job.outcomes[1], curve=(Progress("", 0), Progress("", 0, 11)))
    return record.from_job(job)


def test_a_saved_run_opens_again_and_holds_no_markup():
    run = compiled()
    opened = record.from_json(run.to_json())
    assert (opened.result, opened.subsequence) == (run.result, "</script>B")
    assert (opened.curve, opened.instance.strings) == (run.curve, run.instance.strings)
    assert "<" not in run.to_json()


def test_a_saved_run_of_version_1_opens():
    opened = record.from_json((FIXTURES / "compile-page-v1.json").read_bytes())
    assert (opened.upper_bound, opened.lower_bound, len(opened.curve)) == (10, 10, 2)


def test_a_result_from_the_command_line_opens_without_strings():
    opened = record.from_json(json.dumps(compiled().result.to_dict()))
    assert (opened.upper_bound, opened.instance, opened.lower_bound) == (10, None, None)


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        ({"subsequence": "BA"}, "not a common subsequence"),
        ({"subsequence": "A" * 11}, "no longer than"),
        ({"subsequence": 3}, "must be text"),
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
        record.from_json(json.dumps(data))


@pytest.mark.parametrize("text", [b"", b"\xff\xfe\x00", b"[]", b"[" * 100_000, b"ACGT\nACT"])
def test_other_files_are_not_saved_runs(text):
    with pytest.raises(InputError, match="not a saved result"):
        record.from_json(text)
