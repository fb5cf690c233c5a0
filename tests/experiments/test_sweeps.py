"""The Compare page's numbers and plots, computed by the tasks that its workers run."""

import csv
import io
import random
from dataclasses import replace
from pathlib import Path
from statistics import fmean, stdev

import pytest

from lcsviz.experiments.comparison import (
    Comparison,
    References,
    default_k,
    reference_tasks,
    references,
)
from lcsviz.experiments.paper_tables import read_findings
from lcsviz.experiments.sweeps import ParameterSweep, curves, references_of, sweep_rows
from lcsviz.inputs.generate import generate
from lcsviz.inputs.tables import to_csv
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.model.words import is_common_subsequence
from lcsviz.runs import small
from lcsviz.runs.tasks import CompileTask, Outcome
from lcsviz.server.jobs import Job, Request, Visitor
from lcsviz.textbook.compile import compile_diagram
from lcsviz.textbook.subsets import SubsetBound
from lcsviz.views.figures.comparison import head_to_head
from lcsviz.views.figures.sweep import RUNNING_BOUND, by_cost, by_size
from tests.brute import lcs_length

FIXTURES = Path(__file__).parent.parent / "fixtures"
INSTANCES = tuple(generate("uniform", 5, 18, 3, seed) for seed in (1, 2, 3))
SWEEP = ParameterSweep(
    INSTANCES, (1, 5), (2, 10, 50), ("l1", "l2"), (False, True), 3, 60, textbook=True
)


def finished(tasks, plan=None):
    outcomes = [Outcome(task.perform(Control())) for task in tasks]
    return Job(Visitor("v"), Request("", tasks, plan), outcomes)


@pytest.fixture(scope="module")
def job():
    return finished(SWEEP.tasks(), SWEEP)


def stopped(task):
    control = Control()
    control.cancel()
    return task.perform(control)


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


def test_the_page_and_a_worker_find_the_same_subset_bound_on_the_opening_instances():
    for instance in (generate("uniform", 6, 30, 4, seed) for seed in range(1, 6)):
        task = reference_tasks(instance)[1]
        assert small.attempt([task]).get(task) == task.perform(Control())


def test_a_sweep_has_a_line_for_each_labelling_and_ending_and_one_for_tdc(job):
    lines = SWEEP.points(job.values())
    assert [[point.size for point in line] for line in lines] == [[1, 5]] * 4 + [[2, 10, 50]]
    for point in (point for line in lines for point in line):
        results = [compile_diagram(each, point.settings) for each in INSTANCES]
        bounds = [r.longest_path if point.settings.complete else r.upper_bound for r in results]
        assert point.bound == (fmean(bounds), stdev(bounds))
        assert point.nodes.mean == fmean(result.nodes for result in results)


def test_a_stopped_run_never_puts_its_running_bound_on_a_line_of_longest_paths(job):
    values = job.values()
    for settings in (Settings("tdc", beta=50), Settings(phi=5, labeling="l1", k=3, complete=True)):
        task = SWEEP.task(INSTANCES[0], settings)
        values[task] = stopped(task)
    lines = SWEEP.points(values)
    for draw in (by_size, by_cost):
        drawn = {t.name: t.y for t in draw(lines, SWEEP.references(values)).data if t.showlegend}
        assert [y is None for y in drawn["TDC"]] == [False, False, True]
        assert [y is None for y in drawn["A*C, L1, complete"]] == [False, True]
        assert drawn[RUNNING_BOUND] == tuple(point.running_bound.mean for point in lines[-1])


def test_the_bars_show_a_longest_path_or_none_and_the_running_bound_apart(job):
    instance = INSTANCES[0]
    task = CompileTask(instance, Settings("tdc", beta=2), textbook=True)
    known = references(instance, job.values(), textbook=True)
    whole = task.perform(Control())
    for result, text in ((whole, str(whole.longest_path)), (stopped(task), "not finished")):
        figure = head_to_head(Comparison(None, result, known))
        assert figure.data[0].text == (text,)
        assert f"TDC's running bound: <b>{result.running_bound}</b>" in [
            t.name for t in figure.data
        ]


def test_a_subset_bound_that_was_cut_short_says_so(job):
    known = References(None, SubsetBound(12, (0, 1, 2), cut_short=True), None)
    for figure in (head_to_head(Comparison(None, None, known)), by_size([[]], [known])):
        assert any("cut short" in (trace.name or "") for trace in figure.data)


def test_k_is_the_papers_unless_every_instance_is_small():
    large = generate("uniform", 10, 600, 4, 1)
    assert (default_k(INSTANCES), default_k([*INSTANCES, large])) == (100, 10_000)


def test_a_point_waits_for_all_of_its_instances():
    tasks = SWEEP.tasks()
    assert not any(SWEEP.points(finished(tasks[:5]).values()))
    assert sum(map(len, SWEEP.points(finished(tasks[:6]).values()))) == 1


def test_a_sweep_without_a_labelling_is_refused():
    with pytest.raises(InputError, match="labelling"):
        replace(SWEEP, labelings=())


def test_csv_of_version_1_keeps_its_columns_and_numbers(job):
    stored = list(csv.DictReader(io.StringIO((FIXTURES / "sweep-v1.csv").read_text("utf-8"))))
    today = csv.DictReader(io.StringIO(to_csv(sweep_rows(job))))
    for old, new in zip(stored, today, strict=False):
        assert all(new[name] == old[name] for name in old.keys() - {"seconds", "version"})
    assert len(stored) == 3


def test_a_sweeps_csv_reopens_with_the_same_curves_and_reference_lines(job):
    measured = read_findings(to_csv(sweep_rows(job)).encode()).measured
    live = by_size(SWEEP.points(job.values()), SWEEP.references(job.values()))
    reopened = by_size(curves(measured), list(map(references_of, measured)))
    drawn = [
        {(t.name, t.yaxis): (t.x, t.y) for t in each.data if t.name} for each in (live, reopened)
    ]
    assert drawn[0] == drawn[1]
    assert len(drawn[0]) == 3 * 5 + 1 + 3


def test_runs_at_one_size_have_no_curves():
    assert curves(read_findings((FIXTURES / "batch-v2.csv").read_bytes()).measured) == []
