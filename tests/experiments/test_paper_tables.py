"""The paper's table and figures, from a batch's job and from CSV files of each version."""

import csv
import io
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import pytest

from lcsviz.experiments import paper_tables
from lcsviz.experiments.batch import Batch, Member
from lcsviz.experiments.paper_tables import Compared, classes, measure, read_findings, variants
from lcsviz.formats.rows import BATCH_COLUMNS, bench_cells, page_cells, read_rows
from lcsviz.inputs.generate import generate
from lcsviz.inputs.tables import to_csv
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import Outcome
from lcsviz.server.jobs import Job, Request, Visitor
from lcsviz.textbook.compile import compile_diagram
from lcsviz.views.figures import paper_tables as figures
from tests.brute import lcs_length

FIXTURES = Path(__file__).parent.parent / "fixtures"
INSTANCES = tuple(generate("uniform", 5, 18, 3, seed) for seed in (1, 2, 3))
BATCH = Batch(
    (*(Member("a", each) for each in INSTANCES), Member("b", INSTANCES[0])),
    Settings(phi=5, beta=5, complete=True),
    60,
)


def finished(batch):
    tasks = batch.tasks()
    outcomes = [Outcome(task.perform(Control())) for task in tasks]
    return Job(Visitor("v"), Request("", tasks, batch), outcomes)


@pytest.fixture(scope="module")
def rows():
    return BATCH.rows(finished(BATCH))


def first_of_each(measured):
    return Compared(*(next(iter(found), None) for found in variants(measured).values()))


def table(findings):
    return paper_tables.table_rows(classes(findings.measured), first_of_each(findings.measured))


def as_csv(rows):
    return to_csv([page_cells(row, BATCH_COLUMNS) for row in rows])


def test_the_table_holds_the_means_of_each_class_and_so_does_its_csv_file(rows):
    first, second = table(measure(rows))
    bounds = [compile_diagram(each, Settings(phi=5)).upper_bound for each in INSTANCES]
    optima = [lcs_length(each.strings) for each in INSTANCES]
    assert [(row["set"], row["instances"]) for row in (first, second)] == [("a", 3), ("b", 1)]
    assert (first["astar_bound"], first["lower_bound"]) == (fmean(bounds), fmean(optima))
    gaps = [100 * (1 - low / high) for low, high in zip(optima, bounds, strict=True)]
    assert first["astar_gap"] == pytest.approx(fmean(gaps))
    assert second["astar_deviation"] is None
    assert table(read_findings(as_csv(rows).encode("utf-8-sig"))) == [first, second]


def test_best_answer_alone_gives_the_optima():
    batch = replace(BATCH, methods=("solve",))
    found = table(measure(batch.rows(finished(batch))))
    optimum = fmean(lcs_length(each.strings) for each in INSTANCES)
    assert (found[0]["solve_bound"], found[0]["lower_bound"]) == (optimum, optimum)
    assert (found[0]["solve_optimal"], found[0]["solve_gap"]) == (3, 0)
    assert "TDC" not in figures.table_1(found)


def test_a_stopped_tdc_run_counts_only_with_its_running_bound_until_one_finishes(rows):
    done = rows[1]
    stopped = replace(done, status="time_limit", longest_path=None, upper_bound=7, running_bound=7)
    findings = measure([rows[0], stopped, *rows[2:]])
    row, measured = table(findings)[0], findings.measured
    assert (row["tdc_bound"], row["tdc_gap"], row["tdc_stopped"]) == (None, None, 1)
    assert row["tdc_running_bound"] == fmean([7, rows[6].running_bound, rows[11].running_bound])
    assert len(figures.figure_4(measured, first_of_each(measured)).data[1].y) == 3
    figure = figures.figure_3(classes(measured), list(measured[0].runs))
    bars = {trace.name: trace for trace in figure.data if trace.type == "bar"}
    assert len(bars["TDC, β = 5"].x) == 1
    assert {bar.xaxis for bar in bars.values()} == {"x"}
    assert (figure.layout.xaxis.type, figure.layout.xaxis2.type) == (None, "log")
    assert paper_tables.paper_bound(replace(rows[3], longest_path=None)) is None  # complete A*C
    for both in ([stopped, *rows], [*rows, stopped]):
        assert table(measure(both)) == table(measure(rows))


def test_instances_of_about_one_length_share_a_class(rows):
    found = classes(measure([replace(rows[0], max_length=n) for n in (40, 20, 42, 22)]).measured)
    assert [(each.shape.length, len(each.members)) for each in found] == [(22, 2), (42, 2)]


def test_a_failed_run_keeps_its_row():
    batch = replace(BATCH, members=BATCH.members[:1])
    job = finished(batch)
    job.outcomes[1] = Outcome(error="killed")
    assert measure(batch.rows(job)).failures == [(INSTANCES[0].name, "killed")]


@pytest.mark.parametrize("fixture", ["study-v1.csv", "batch-v2.csv"])
def test_the_page_s_csv_keeps_its_columns_and_numbers(fixture, rows):
    def read(text):
        return [row | {"seconds": "", "version": ""} for row in csv.DictReader(io.StringIO(text))]

    stored = read((FIXTURES / fixture).read_text(encoding="utf-8"))
    assert [
        old.items() <= new.items() for old, new in zip(stored, read(as_csv(rows[:3])), strict=True)
    ] == [True] * 3


@pytest.mark.parametrize(
    ("fixture", "bounds"),
    [
        ("bench-v1.csv", (5, 7, None)),
        ("bench-v2.csv", (5, 7, 4)),
        ("study-v1.csv", (7, 7, 7)),
        ("batch-v2.csv", (7, 7, 7)),
        ("sweep-v2.csv", (5, 7, 4)),
    ],
)
def test_each_version_of_either_layout_gives_a_table(fixture, bounds):
    (row,) = table(read_findings((FIXTURES / fixture).read_bytes()))
    assert (row["astar_bound"], row["tdc_bound"], row["lower_bound"]) == bounds


def test_a_row_is_read_as_it_was_written_and_a_torn_one_is_left_out(rows):
    row = replace(rows[0], set="", compiler="", file="=a/b", sha256="0" * 64, phi=None)
    text = to_csv([bench_cells(row)] * 2).encode()
    assert read_rows(text) == [row, row]
    assert read_rows(text[:-9]) == read_rows(text[:-99]) == [row]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3}, "Line 2: it is of version 3"),
        ({"upper_bound": "many"}, "upper_bound cannot be"),
        ({"seconds": "nan"}, "seconds cannot be"),
        ({"nodes": ""}, "nodes is empty"),
        ({"lower_bound": 99}, "above its upper bound"),
        ({"method": "magic"}, "method must be"),
    ],
)
def test_a_damaged_csv_file_is_refused_with_its_cause(rows, change, cause):
    with pytest.raises(InputError, match=cause):
        read_rows(to_csv([bench_cells(rows[0]) | change]).encode())


@pytest.mark.parametrize("data", [b"", b"ACGT\nACT\n", b"\xff\x00\x01"])
def test_other_files_are_not_rows(data):
    with pytest.raises(InputError, match="CSV"):
        read_rows(data)
