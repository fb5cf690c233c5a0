import csv
import io
import re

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
    click_point,
    download,
    fill,
    keyed,
    traces,
    upload,
)

OPENING = generate("uniform", 6, 30, 4, 1)


def expect_bounds(page, *bounds):
    labels = keyed(page, "compare_plot").locator(".subplot.xy .bartext")
    expect(labels).to_have_text([str(bound) for bound in bounds], timeout=NUMBA)


def bounds(instance, phi, beta):
    settings = Settings(phi=phi, k=100), Settings("tdc", beta=beta)
    return [compile_diagram(instance, each).upper_bound for each in settings]


def run_sweep(page):
    click(page, "sweep_run")
    expect(keyed(page, "sweep_size_plot")).to_contain_text("Optimum", timeout=NUMBA)
    expect(keyed(page, "sweep_cancel")).to_have_count(0, timeout=NUMBA)


def test_the_page_opens_on_a_result_and_follows_phi_and_beta_and_a_bar_opens_its_run(page, app_url):
    page.goto(f"{app_url}/compare")
    expect_bounds(page, *bounds(OPENING, 20, 20))
    expect(keyed(page, "compare_plot")).to_be_in_viewport(ratio=1)
    expect(page.get_by_text("Timed in plain Python")).to_be_visible()
    for line in ("Optimum: 9", "Subset bound", "UB(r): 15"):
        expect(keyed(page, "compare_plot")).to_contain_text(line)
    fill(page, "compare_phi", 1000)
    fill(page, "compare_beta", 2)
    expect_bounds(page, 9, bounds(OPENING, 1, 2)[1])
    page.reload()
    expect_bounds(page, 9, bounds(OPENING, 1, 2)[1])

    fill(page, "compare_phi", 20)
    fill(page, "compare_beta", 3)
    expect_bounds(page, *bounds(OPENING, 20, 3))
    click_point(page, keyed(page, "compare_plot").locator(".subplot.xy .point").nth(1))
    expect(page.get_by_test_id("narration")).to_be_visible()
    expect(page).to_have_url(re.compile("(?=.*method=tdc).*beta=3"))


def test_a_sweep_outlives_a_reload_and_its_points_download_and_open(page, app_url):
    page.goto(f"{app_url}/compare")
    run_sweep(page)
    page.reload()
    lines = {t["name"]: t for t in traces(page, "sweep_size_plot") if t.get("showlegend")}
    assert {"A*C, L1", "A*C, L1, complete", "A*C, dynamic L2", "TDC"} <= lines.keys()
    rows = list(csv.DictReader(io.StringIO(download(page, "sweep_csv")[1])))
    narrowest = [int(row["upper_bound"]) for row in rows if row["beta"] == "1"]
    assert (len(rows), lines["TDC"]["y"][0]) == (5 * 9 * 5, sum(narrowest) / 5)
    running = [int(row["running_bound"]) for row in rows if row["beta"] == "1"]
    assert lines["TDC's running bound"]["y"][0] == sum(running) / 5 < sum(narrowest) / 5
    # The plot above finds its subset bound in the page, and the sweep in a worker.
    (subset,) = {row["subset_bound"] for row in rows if row["instance"] == OPENING.name}
    expect(keyed(page, "compare_plot")).to_contain_text(re.compile(rf"strings [\d, ]+\): {subset}"))

    choose(page, "sweep_view", "UB1, UB2 and UB3")
    assert [len(trace["y"]) for trace in traces(page, "sweep_root_plot")] == [5, 5, 5]
    choose(page, "sweep_view", "Bound against time and size")
    expect(keyed(page, "sweep_cost_plot")).to_contain_text("Nodes")
    tdc = keyed(page, "sweep_cost_plot").locator(".subplot.x2y2 .trace.scatter").last
    click_point(page, tdc.locator(".point").nth(2))
    expect(page.get_by_test_id("narration")).to_be_visible()
    expect(page).to_have_url(re.compile("beta=5"))


def test_a_large_instance_runs_in_a_worker_and_can_be_stepped(page, app_url):
    instance = generate("uniform", 60, 40, 4, 1)
    page.goto(f"{app_url}/compare")
    choose(page, "compare_source", "Paste")
    fill(page, "compare_paste_text", "\n".join(instance.strings))
    expect(page.get_by_text("Timed in the numba engine")).to_be_visible()
    expect(keyed(page, "compare_plot")).to_contain_text("Subset bound", timeout=NUMBA)
    expect(keyed(page, "compare_cancel")).to_have_count(0, timeout=NUMBA)
    expect(page.get_by_text("k = 10,000")).to_be_visible()
    astar, tdc = traces(page, "compare_plot")[0]["y"]
    assert astar < tdc == compile_diagram(instance, Settings("tdc", beta=20)).upper_bound
    click(page, "compare_step_astar")
    expect(page.get_by_test_id("narration")).to_be_visible(timeout=NUMBA)


def test_hostile_file_names_stay_text_in_plots_and_csv(page, app_url):
    page.goto(f"{app_url}/compare")
    choose(page, "compare_source", "Upload")
    upload(page, "compare_files", {HOSTILE_NAME: "\n".join(HOSTILE_STRINGS), "b": "ABC\nBCA"})
    expect(keyed(page, "compare_shown").locator("input")).to_have_value(re.compile("1 of 2"))
    run_sweep(page)
    choose(page, "sweep_view", "UB1, UB2 and UB3")
    click_point(page, keyed(page, "sweep_root_plot").locator(".point").first)
    expect(page.locator(".hovertext")).to_contain_text(HOSTILE_NAME)
    rows = csv.DictReader(io.StringIO(download(page, "sweep_csv")[1]))
    assert {row["instance"] for row in rows} == {f"'{HOSTILE_NAME}", "b"}
    assert_inert(page)


def test_degenerate_strings_get_the_right_answer(page, app_url):
    page.goto(f"{app_url}/compare")
    choose(page, "compare_source", "Paste")
    for strings, length in DEGENERATE:
        fill(page, "compare_paste_text", "\n".join(strings))
        expect(page.get_by_text(re.compile(f"give the same bound: {length}$"))).to_be_visible()
        expect(keyed(page, "compare_plot")).to_contain_text(f"Optimum: {length}")
        expect(keyed(page, "compare_read")).to_contain_text(f"{len(strings)} strings")
    choose(page, "compare_source", "Upload")
    upload(page, "compare_files", {str(n): "\n".join(strings) for strings, n in DEGENERATE})
    expect(keyed(page, "compare_shown").locator("input")).to_have_value(re.compile("1 of 3"))
    run_sweep(page)
    rows = csv.DictReader(io.StringIO(download(page, "sweep_csv")[1]))
    found = {(row["instance"], row["upper_bound"], row["lower_bound"]) for row in rows}
    assert found == {(str(length),) * 3 for _, length in DEGENERATE}
    assert_inert(page)
