"""A researcher's results: the map and the subsequence of alike strings, and a reopened sweep."""

import random
import re

from playwright.sync_api import expect

import lcsviz
from lcsviz.experiments.sweeps import ParameterSweep, sweep_rows
from lcsviz.inputs.tables import to_csv
from lcsviz.model.control import Control
from lcsviz.runs.tasks import Outcome
from lcsviz.server.jobs import Job, Request, Visitor
from tests.browser.research import choose, traces, upload

WRITTEN = """canvas => {
  const [pen, texts] = [canvas.getContext("2d"), []];
  pen.fillText = (text) => texts.push(text);
  canvas.closest(".lcs-map").querySelector(".tabs button").click();
  delete pen.fillText;
  return texts;
}"""
GENOME = "".join(random.Random(1).choices("ACGT", k=12_000))
STRINGS = [
    "".join(GENOME[start : start + 1_000 - cut] for start in range(0, 12_000, 1_000))
    for cut in (0, 1)
] + [GENOME[:5_500] + GENOME[5_560:], GENOME[:2_300] + GENOME[2_304:7_700] + GENOME[7_703:]]


def test_the_map_plots_the_distance_from_the_diagonal_until_it_is_clicked(page, tmp_path):
    lcsviz.compile_astar(STRINGS, keep_map=True).save(tmp_path / "map.html")
    page.goto((tmp_path / "map.html").as_uri())
    canvas = page.locator("[aria-busy=false] canvas")
    assert any("Distance from the diagonal" in text for text in canvas.evaluate(WRITTEN))
    labels = page.locator("[data-chart=bound] text[text-anchor=end]").all_text_contents()
    assert len(set(labels)) == len(labels) > 1
    canvas.click()
    texts = canvas.evaluate(WRITTEN)
    assert not any("Distance" in text for text in texts)
    assert len([text for text in texts if re.fullmatch(r"[56],\d{3}", text)]) > 4


def test_next_loss_leads_to_the_letters_that_each_string_loses(page, tmp_path):
    lcsviz.solve([GENOME, GENOME[:5_500] + GENOME[5_530:]]).save(tmp_path / "word.html")
    page.goto((tmp_path / "word.html").as_uri())
    expect(page.locator("tr")).to_have_count(2)
    expect(page.locator("del")).to_have_count(0)
    page.get_by_role("button", name="Next loss").click()
    expect(page.locator("tr").first.locator("del")).to_have_count(30)
    expect(page.locator("tr").last.locator("del")).to_have_count(0)
    assert "".join(page.locator("tr").first.locator("del, mark").all_text_contents()) in GENOME


def test_a_sweeps_csv_opens_on_its_curves_and_table_1_names_the_file(page, app_url):
    instance = lcsviz.example("merges")
    sweep = ParameterSweep((instance,), (1, 2, 5), (2, 10), ("l1",), (False,), 3, 60, textbook=True)
    outcomes = [Outcome(task.perform(Control())) for task in sweep.tasks()]
    text = to_csv(sweep_rows(Job(Visitor("v"), Request("", sweep.tasks(), sweep), outcomes)))
    page.goto(f"{app_url}/batch")
    choose(page, "batch_source", "Open CSV")
    upload(page, "batch_csv_file", {"sweep.csv": text})
    drawn = {t["name"]: t["x"] for t in traces(page, "batch_by_size_plot") if t.get("showlegend")}
    assert (drawn["A*C, L1"], drawn["TDC"]) == ([1, 2, 5], [2, 10])
    choose(page, "batch_sweep_view", "Table 1")
    expect(page.get_by_role("rowheader")).to_have_text("merges")
