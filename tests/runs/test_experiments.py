"""Sweeps, studies and saved runs, computed in this process by the textbook compilers."""

import csv
import io
import json
import random
from dataclasses import replace
from pathlib import Path
from statistics import fmean, stdev

import pytest

from lcsviz.experiments import paper_tables as study
from lcsviz.experiments.comparison import reference_tasks
from lcsviz.experiments.sweeps import ParameterSweep, sweep_rows
from lcsviz.inputs.generate import generate
from lcsviz.inputs.tables import to_csv
from lcsviz.model.control import Control, Progress
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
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
STUDY = study.Study(
    (*(study.Member("a", each) for each in INSTANCES), study.Member("b", INSTANCES[0])),
    Settings(phi=5, beta=5, complete=True),
    60,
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


def test_the_table_holds_the_means_of_each_class():
    first, second = study.table_rows(
        study.classes(STUDY.measured(finished(STUDY.tasks()).values()))
    )
    bounds = [compile_diagram(each, Settings(phi=5)).upper_bound for each in INSTANCES]
    optima = [lcs_length(each.strings) for each in INSTANCES]
    assert (first["set"], first["instances"], second["set"], second["instances"]) == (
        "a",
        3,
        "b",
        1,
    )
    assert (first["astar_bound"], first["lower_bound"]) == (fmean(bounds), fmean(optima))
    gaps = [100 * (1 - low / high) for low, high in zip(optima, bounds, strict=True)]
    assert first["astar_gap"] == pytest.approx(fmean(gaps))
    assert second["astar_deviation"] is None


def test_instances_of_about_one_length_share_a_class():
    members = tuple(study.Member("", Instance(["AB" * n, "BA"])) for n in (20, 10, 21, 11))
    plan = study.Study(members, Settings(), 60)
    found = study.classes(plan.measured(finished(plan.tasks()).values()))
    assert [(each.shape[1], len(each.members)) for each in found] == [(22, 2), (42, 2)]


def test_a_failed_run_keeps_its_row():
    job = finished(STUDY.tasks(), STUDY)
    job.outcomes[1] = Outcome(error="killed")
    assert {(row["status"], row["error"]) for row in study.study_rows(job)} == {
        ("failed", "killed"),
        ("finished", ""),
    }


@pytest.mark.parametrize(
    ("fixture", "plan", "rows"),
    [("sweep-v1.csv", SWEEP, sweep_rows), ("study-v1.csv", STUDY, study.study_rows)],
)
def test_csv_of_version_1_keeps_its_columns_and_numbers(fixture, plan, rows):
    def read(text):
        return [row | {"seconds": ""} for row in csv.DictReader(io.StringIO(text))]

    stored = read((FIXTURES / fixture).read_text(encoding="utf-8"))
    today = read(to_csv(rows(finished(plan.tasks(), plan))))
    assert stored == today[:3]
    assert stored[0]["version"] == "1"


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
