import csv
import io
from pathlib import Path

import pytest
from playwright.sync_api import expect

from lcsviz.inputs.generate import generate
from lcsviz.model.settings import Settings
from lcsviz.textbook.compile import compile_diagram
from tests.browser.research import (
    DEGENERATE,
    HOSTILE_NAME,
    HOSTILE_STRINGS,
    NUMBA,
    assert_inert,
    choose,
    click,
    download,
    fill,
    go_to,
    keyed,
    traces,
    upload,
)
from tests.brute import lcs_length

BENCH = Path(__file__).parent.parent / "fixtures" / "bench-v2.csv"
FIGURES = {
    "roots": "Figure 1: UB3 against UB2",
    "bars": "Figure 3: by class",
    "gains": "Figure 4: gain of A*C",
}


def run(page, count):
    expect(keyed(page, "batch_run")).to_contain_text(f"Run {count} instances")
    click(page, "batch_run")
    expect(page.locator(".lcs-wide")).to_be_visible(timeout=NUMBA)
    expect(keyed(page, "batch_cancel")).to_have_count(0, timeout=NUMBA)


def rows(page, key):
    return list(csv.DictReader(io.StringIO(download(page, key)[1])))


def test_several_uploads_give_the_table_and_figures_of_the_paper(page, app_url):
    instances = [generate("uniform", 5, 24, 4, seed) for seed in (1, 2, 3)]
    files = {f"{n}.txt": "\n".join(each.strings) for n, each in enumerate(instances)}
    page.goto(f"{app_url}/batch")
    fill(page, "batch_phi", 4)
    fill(page, "batch_beta", 4)
    upload(page, "batch_1_files", files | {"paper.pdf": b"%PDF-1.7\n\x00\x01"})
    expect(page.get_by_text("Left out paper.pdf")).to_be_visible()
    go_to(page, "Compile")
    go_to(page, "Batch")
    choose(page, "batch_methods", "Best answer")
    run(page, 3)
    page.reload()
    expect(keyed(page, "batch_phi").locator("input")).to_have_value("4")
    expect(keyed(page, "batch_solve_seconds")).to_be_visible()

    astar = [compile_diagram(each, Settings(phi=4)) for each in instances]
    mean = sum(result.upper_bound for result in astar) / 3
    expect(page.locator(".lcs-wide tbody tr")).to_contain_text([f"{mean:.1f}"])
    assert [float(row["astar_bound"]) for row in rows(page, "batch_table_csv")] == [mean]
    runs = rows(page, "batch_runs_csv")
    optima = [lcs_length(each.strings) for each in instances]
    assert (len(runs), [len(row["subsequence"]) for row in runs[3::4]]) == (12, optima)

    choose(page, "batch_view", FIGURES["roots"])
    expected = [100 * (1 - int(row["ub3"]) / int(row["ub2"])) for row in runs[::4]]
    assert sorted(traces(page, "batch_roots_plot")[0]["y"]) == pytest.approx(sorted(expected))
    choose(page, "batch_view", FIGURES["gains"])
    expected = [100 * (1 - result.upper_bound / result.root_bound) for result in astar]
    assert sorted(traces(page, "batch_gains_plot")[0]["y"]) == pytest.approx(sorted(expected))
    choose(page, "batch_view", FIGURES["bars"])
    bars = {t["name"]: t["x"] for t in traces(page, "batch_bars_plot") if t.get("showlegend")}
    assert bars["A*C, dynamic L2, φ = 4"] == [mean]

    choose(page, "batch_source", "Open CSV")
    upload(page, "batch_csv_file", {"<b>.csv": BENCH.read_bytes()})
    expect(page.get_by_role("heading", name="<b>.csv: 1 instance")).to_be_visible()
    choose(page, "batch_view", "Table 1")
    (row,) = rows(page, "batch_table_csv")
    bounds = ("astar_bound", "tdc_bound", "tdc_running_bound", "solve_bound", "lower_bound")
    assert [float(row[name]) for name in bounds] == [5, 7, 5, 4, 4]
    upload(page, "batch_csv_file", {"strings.txt": "ACGT\nACT"})
    expect(page.get_by_text("not a CSV file of runs")).to_be_visible()


def test_hostile_names_stay_text_and_degenerate_files_are_right(page, app_url):
    page.goto(f"{app_url}/batch")
    fill(page, "batch_1_name", "=<img src=x>**x**")
    upload(page, "batch_1_files", {HOSTILE_NAME: "\n".join(HOSTILE_STRINGS)})
    expect(keyed(page, "batch_read")).to_contain_text(HOSTILE_NAME)
    click(page, "batch_add")
    expect(keyed(page, "batch_2_files")).to_be_visible()
    upload(page, "batch_2_files", {str(n): "\n".join(strings) for strings, n in DEGENERATE})
    run(page, 4)
    expect(page.locator(".lcs-wide")).to_contain_text("=<img src=x>**x**")
    runs = rows(page, "batch_runs_csv")
    assert (runs[0]["instance"], runs[0]["set"]) == (f"'{HOSTILE_NAME}", "'=<img src=x>**x**")
    assert len(runs) == 12
    assert all(row["instance"] == row["upper_bound"] == row["lower_bound"] for row in runs[3:])
    for view, name in FIGURES.items():
        choose(page, "batch_view", name)
        expect(keyed(page, f"batch_{view}_plot")).to_contain_text("=<img src=x>**x**")
        assert_inert(page)


def test_a_cancelled_batch_keeps_its_rows_and_goes_on_when_asked(page, app_url):
    page.goto(f"{app_url}/batch")
    choose(page, "batch_source", "Sample")
    fill(page, "batch_beta", 1_000_000)
    click(page, "batch_run")
    expect(page.locator(".lcs-wide")).to_be_visible(timeout=NUMBA)
    click(page, "batch_cancel")
    expect(page.get_by_text("Cancelled. Every bound")).to_be_visible()
    first = rows(page, "batch_runs_csv")[0]
    click(page, "batch_again")
    click(page, "batch_cancel")
    expect(page.get_by_text("Cancelled. Every bound")).to_be_visible()
    assert first["status"] == "finished"
    assert rows(page, "batch_runs_csv")[0]["seconds"] == first["seconds"]
