import json
import re
from contextlib import ExitStack
from itertools import product

import networkx as nx
import psutil
import pytest
from playwright.sync_api import expect

from lcsviz.inputs.generate import generate
from lcsviz.model.words import is_common_subsequence
from lcsviz.native.cache import KernelCache
from tests.browser.harness import serve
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
    finished_map,
    go_to,
    keyed,
    metric,
    run_compile,
    upload,
)
from tests.brute import lcs_length

SMALL = generate("uniform", 5, 20, 4, 1).strings
LARGE = generate("uniform", 10, 600, 4, 1).strings


def paste(page, url, strings):
    page.goto(f"{url}/compile")
    choose(page, "compile_source", "Paste")
    fill(page, "compile_paste_text", "\n".join(strings))


def start_long_run(page, url):
    """Best answer uses all of its time on strings that it cannot solve."""
    paste(page, url, LARGE)
    choose(page, "compile_mode", "Best answer")
    fill(page, "compile_solve_time_limit", 600)
    click(page, "compile_run")
    expect(keyed(page, "compile_cancel")).to_be_visible()


def test_a_run_is_shown_saved_and_opened_again(page, new_page, app_url):
    paste(page, app_url, SMALL)
    expect(keyed(page, "compile_read")).to_contain_text("5 strings of 20 letters, alphabet of 4")
    fill(page, "compile_phi", 2)
    run_compile(page)
    upper, nodes = metric(page, "upper_bound"), metric(page, "nodes")
    assert metric(page, "lower_bound") <= lcs_length(SMALL) <= upper <= metric(page, "root_bound")
    expect(finished_map(page).locator("[data-chart=bound] .values")).to_have_text(str(upper))
    assert 'id="data"' in download(page, "compile_html")[1]
    with page.expect_download(timeout=90_000) as picture:
        click(page, "compile_png")
    assert picture.value.path().read_bytes().startswith(b"\x89PNG")
    assert len(nx.parse_graphml(download(page, "compile_graphml")[1])) == nodes
    assert "digraph" in download(page, "compile_dot")[1]
    name, text = download(page, "compile_json")
    assert json.loads(text)["settings"]["phi"] == 2

    page.reload()
    expect(keyed(page, "compile_phi").locator("input")).to_have_value("2")

    other = new_page(color_scheme="dark")
    other.goto(f"{app_url}/compile")
    choose(other, "compile_source", "Saved")
    upload(other, "compile_saved_file", {name: text})
    assert (metric(other, "upper_bound"), metric(other, "nodes")) == (upper, nodes)
    expect(other.locator(".lcs-alignment tr")).to_have_count(len(SMALL))
    expect(keyed(other, "compile_phi").locator("input")).to_have_value("2")
    run_compile(other)
    finished_map(other)

    # A file that claims too tight a bound is no proof, and choosing a run puts it away.
    forged = json.loads(text)
    forged["upper_bound"] = forged["running_bound"] = len(forged["run"]["subsequence"])
    upload(other, "compile_saved_file", {"forged.json": json.dumps(forged)})
    expect(other.get_by_text("Optimal, says the file")).to_be_visible()
    expect(other.get_by_text("Proved optimal")).to_have_count(0)
    keyed(other, "compile_runs").get_by_role("button", name="φ = 2").click()
    finished_map(other)
    assert metric(other, "upper_bound") == upper
    upload(other, "compile_saved_file", {"cut.json": text[:40]})
    expect(other.get_by_text("not a saved result")).to_be_visible()


def test_best_answer_lines_up_a_proved_optimum(page, app_url):
    paste(page, app_url, SMALL)
    choose(page, "compile_mode", "Best answer")
    run_compile(page)
    expect(page.get_by_text("Proved optimal")).to_be_visible()
    expect(page.get_by_text(re.compile("Subsequence found by [a-z]"))).to_be_visible()
    expect(page.locator(".lcs-alignment tr:has(mark)")).to_have_count(len(SMALL))
    rows = page.locator(".lcs-alignment tr:has(mark)").all()
    assert tuple("".join(row.locator("mark, del").all_text_contents()) for row in rows) == SMALL
    (word,) = {"".join(row.locator("mark").all_text_contents()) for row in rows}
    assert is_common_subsequence(word, SMALL)
    assert len(word) == lcs_length(SMALL) == metric(page, "upper_bound")


def test_a_run_outlives_page_changes_and_a_reload_and_cancel_keeps_its_bounds(page, app_url):
    start_long_run(page, app_url)
    early = metric(page, "upper_bound")
    go_to(page, "Batch")
    go_to(page, "Compile")
    expect(keyed(page, "compile_paste_text").locator("textarea")).to_have_value("\n".join(LARGE))
    page.reload()
    click(page, "compile_cancel")
    expect(page.get_by_text("Cancelled. Every bound")).to_be_visible()
    assert 0 < metric(page, "lower_bound") < metric(page, "upper_bound") <= early
    assert json.loads(download(page, "compile_json")[1])["status"] == "cancelled"

    # The reload emptied the fields, yet the same strings can be run with other settings.
    choose(page, "compile_mode", "TDC")
    fill(page, "compile_beta", 100_000)
    fill(page, "compile_time_limit", 1)
    run_compile(page)
    expect(page.get_by_text("Stopped at the time limit")).to_be_visible()
    assert metric(page, "lower_bound") < metric(page, "upper_bound") <= 600


def test_visitors_queue_keep_to_their_own_runs_and_recover_from_a_killed_worker(new_page):
    def workers():
        found = []
        for process in psutil.Process().children(recursive=True):
            if process.status() != psutil.STATUS_ZOMBIE and "worker_main" in str(process.cmdline()):
                found += [process] if process.environ().get("LCSVIZ_WORKERS") == "1" else []
        return found

    with serve({"LCSVIZ_WORKERS": "1"}) as url:
        first, second = new_page(), new_page()
        start_long_run(first, url)
        metric(first, "upper_bound")
        second.goto(first.url)
        expect(second.get_by_text("was started in another browser")).to_be_visible()
        expect(second.locator(".st-key-compile_cancel, .st-key-upper_bound")).to_have_count(0)
        paste(second, url, SMALL)
        click(second, "compile_run")
        expect(second.get_by_text("number 1 in the queue")).to_be_visible()

        workers()[-1].kill()
        expect(first.get_by_text("worker process was killed")).to_be_visible()
        assert metric(first, "upper_bound") > 0
        expect(second.locator(".lcs-alignment")).to_be_visible(timeout=NUMBA)
        click(first, "compile_again")
        expect(first.get_by_text(re.compile(r"[1-9]\d* s of 600 s"))).to_be_visible(timeout=NUMBA)
        busy = workers()
        assert busy
    _, left = psutil.wait_procs(busy, timeout=3)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in left)


@pytest.fixture
def compiling_for_ever(tmp_path, monkeypatch):
    """An empty cache of kernels, which another process seems to be filling."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    with ExitStack() as locks:
        for package, name in product(("engine", "solver"), ("start", "end")):
            locks.enter_context(KernelCache(package).turn(name))
        yield


def test_a_new_installation_compares_at_once_and_says_when_it_waits_for_numba(
    page, compiling_for_ever
):
    with serve() as url:
        paste(page, url, SMALL)
        click(page, "compile_run")
        expect(page.get_by_text("Waiting for numba")).to_be_visible()
        click(page, "compile_cancel")
        expect(page.get_by_text("Cancelled. Every bound")).to_be_visible()
        assert metric(page, "upper_bound") >= lcs_length(SMALL)
        go_to(page, "Compare")
        expect(keyed(page, "compare_plot")).to_contain_text("Optimum")
        expect(keyed(page, "compare_cancel")).to_have_count(0)


def test_strings_and_settings_are_handed_over_and_survive_a_reload(page, app_url):
    page.goto(f"{app_url}/?v=2&example=dna_10x600&method=tdc&beta=3&start=30")
    click(page, "to_compile")
    expect(keyed(page, "compile_read")).to_contain_text("10 strings of 600 letters")
    run_compile(page)
    page.reload()
    expect(keyed(page, "live").get_by_role("heading")).to_have_text("TDC, β = 3")
    expect(keyed(page, "compile_beta").locator("input")).to_have_value("3")
    assert metric(page, "upper_bound") > metric(page, "running_bound")


def test_hostile_strings_and_file_names_stay_text(page, app_url):
    page.goto(f"{app_url}/compile")
    fasta = "".join(f">{string}\n{string}\n" for string in HOSTILE_STRINGS)
    upload(page, "compile_upload_file", {HOSTILE_NAME: "\n".join(HOSTILE_STRINGS)})
    expect(keyed(page, "compile_read")).to_contain_text(HOSTILE_STRINGS[0])
    run_compile(page)
    shown = "\u2060?".join(map(re.escape, HOSTILE_NAME))
    expect(keyed(page, "live")).to_contain_text(re.compile(shown))
    assert_inert(page)
    name, text = download(page, "compile_json")
    assert re.fullmatch(r"\w[\w.-]*\.json", name)
    assert "<" not in text
    assert json.loads(text)["run"]["strings"] == HOSTILE_STRINGS
    graph = nx.parse_graphml(download(page, "compile_graphml")[1])
    assert "<" in {letter for *_, letter in graph.edges(data="letter")}

    upload(page, "compile_upload_file", {"titles.fasta": fasta})
    expect(keyed(page, "compile_read")).to_contain_text("titles.fasta")
    run_compile(page)
    expect(page.locator(".lcs-alignment")).to_contain_text("<img/src=x/")
    assert_inert(page)


def test_degenerate_strings_get_the_right_answer_in_every_mode(page, app_url):
    paste(page, app_url, SMALL)
    for mode in ("A*C", "TDC", "Best answer"):
        choose(page, "compile_mode", mode)
        for strings, length in DEGENERATE:
            fill(page, "compile_paste_text", "\n".join(strings))
            run_compile(page)
            expect(keyed(page, "live").get_by_role("heading")).to_contain_text(mode)
            assert metric(page, "lower_bound") == metric(page, "upper_bound") == length


def test_bad_input_gets_one_message_and_case_can_be_ignored(page, app_url):
    paste(page, app_url, [">only", "ACGT"])
    expect(page.get_by_test_id("stAlert")).to_contain_text("at least two strings")
    expect(keyed(page, "compile_run").get_by_role("button")).to_be_disabled()
    fill(page, "compile_paste_text", "acgtacgt\nACGTTGCA")
    click(page, "compile_paste_fold")
    expect(keyed(page, "compile_read")).to_contain_text("alphabet of 4")


def test_the_encoding_can_be_named_for_one_file(page, app_url):
    page.goto(f"{app_url}/compile")
    text = "最长公共子序列\n公共的长序列\n"
    upload(page, "compile_upload_file", {"old.txt": text.encode("gbk")})
    keyed(page, "compile_upload_encoding").get_by_role("combobox").click()
    page.get_by_role("option", name="GBK").click()
    expect(keyed(page, "compile_read")).to_contain_text("最长公共子序列")
    upload(page, "compile_upload_file", {"new.txt": text + "序列"})
    expect(keyed(page, "compile_read")).to_contain_text("3 strings of 2 to 7 letters")
    expect(keyed(page, "compile_upload_encoding")).to_have_count(0)
