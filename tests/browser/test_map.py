"""The map in the app and as a file: scrubbing, zooming, comparing, and the way into the player."""

import os
import re
from pathlib import Path

from playwright.sync_api import expect

from lcsviz.engine import compile_diagram
from lcsviz.inputs import examples
from lcsviz.inputs.generate import generate
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.views.map.page import standalone_html
from tests.browser.research import (
    NUMBA,
    assert_inert,
    choose,
    click,
    finished_map,
    keyed,
    metric,
    run_compile,
    upload,
)

RAT = Path(os.environ.get("LCSVIZ_DATA", ""), "Rat", "4_10_600.rat")
MERGING = Instance(["CBCCABCBA", "CCBABCAAB", "CBAACABAB", "BAACACBBA"])
WRITTEN = """(map, layer) => {
  const [pen, texts] = [map.querySelector("canvas").getContext("2d"), []];
  pen.fillText = (text, x) => texts.push([text, pen.textAlign, x]);
  [...map.querySelectorAll("button")].find((button) => button.textContent === layer).click();
  delete pen.fillText;
  return texts;
}"""
NOTE_TEXTS = """(element) => {
  window.texts = [];
  new MutationObserver(() => texts.push(element.textContent))
    .observe(element, { childList: true, characterData: true, subtree: true });
}"""


def scrub(the_map, share):
    slider = the_map.get_by_role("slider")
    slider.fill(str(round(share * int(slider.get_attribute("max")))))


def moment(the_map):
    """The expansions, nodes and merges so far."""
    text = the_map.get_by_test_id("map-moment").inner_text().replace(",", "")
    return [int(number) for number in re.findall(r"\d+", re.sub(r"of \d+", "", text))]


def pixels(the_map):
    return the_map.locator("canvas").first.evaluate("canvas => canvas.toDataURL()")


def click_cell(the_map, p, q, span):
    """In the whole plane, of `span` cells a side. Near its corner, so as to miss its nodes."""
    canvas = the_map.locator("canvas")
    cell = (canvas.bounding_box()["width"] - 84) / span
    canvas.click(position={"x": 66 + (q + 0.06) * cell, "y": 50 + (p + 0.94) * cell})


def test_upload_scrub_to_the_middle_open_a_merge_and_step_through_it_and_back(page, app_url):
    """On Rat 4/10 where LCSVIZ_DATA has it, and otherwise on an example of the same size."""
    strings = "\n".join(examples.load("dna_10x600").strings)
    sizes = []
    page.on("websocket", lambda ws: ws.on("framereceived", lambda frame: sizes.append(len(frame))))
    page.goto(f"{app_url}/compile")
    upload(page, "compile_upload_file", {RAT.name: RAT.read_bytes() if RAT.is_file() else strings})
    run_compile(page)
    the_map = finished_map(page)
    total, nodes, merges = moment(the_map)
    assert nodes == metric(page, "nodes")
    assert not RAT.is_file() or (metric(page, "upper_bound"), merges) == (319, 126_738)
    assert max(sizes) < 5_000_000

    whole, received = pixels(the_map), len(sizes)
    scrub(the_map, 0.5)
    middle, fewer, _ = moment(the_map)
    assert 0.4 * total < middle < 0.6 * total
    assert fewer < nodes
    assert pixels(the_map) != whole
    assert len(sizes) == received

    the_map.get_by_role("button", name="Open a merge here").click()
    narration = page.get_by_test_id("narration")
    expect(narration).to_contain_text(re.compile("^Merge"), timeout=NUMBA)
    expect(page).to_have_url(re.compile("start="))
    assert abs(int(re.search(r"start=(\d+)", page.url)[1]) - middle) < total / 50
    told = [narration.inner_text()]
    for _ in range(3):
        page.keyboard.press("ArrowRight")
        expect(narration).not_to_have_text(told[-1], use_inner_text=True)
        told.append(narration.inner_text())
    for text in reversed(told[:-1]):
        page.keyboard.press("ArrowLeft")
        expect(narration).to_have_text(text, use_inner_text=True)
    page.keyboard.press("ArrowLeft")
    expect(narration).not_to_have_text(told[0], use_inner_text=True)

    # Back on the map the moment is the same, and a costly merge leads to its cell's nodes.
    page.go_back()
    assert moment(finished_map(page))[0] == middle
    the_map.get_by_role("button", name="Show merge 1 on the map").click()
    node = the_map.get_by_test_id("map-inspector").locator("dd b").first.inner_text()
    the_map.get_by_role("button", name="Open merge 1 in the player").click()
    expect(narration).to_contain_text(re.compile("^Merge"), timeout=NUMBA)
    expect(narration).to_contain_text(node.replace(",", ""))


def test_the_offline_file_plays_and_shows_a_nodes_state_and_arcs(page, tmp_path):
    result = compile_diagram(MERGING, Settings(phi=2, labeling="l1"), record_map=True)
    (tmp_path / "run.html").write_text(standalone_html(MERGING, result, "CBAB"), encoding="utf-8")
    page.goto((tmp_path / "run.html").as_uri())
    the_map = finished_map(page)
    assert moment(the_map) == [result.expansions, result.nodes, result.merges]
    expect(the_map.get_by_role("button", name="Open")).to_have_text(["Open list"])
    pictures = set()
    for layer in ("Merges", "Open list", "Nodes"):
        the_map.get_by_role("button", name=layer, exact=True).click()
        pictures.add(pixels(the_map))
    assert len(pictures) == 3

    # Up close, a number in a cell is that cell's own count.
    written = the_map.evaluate(WRITTEN, "Merges")
    corners = [text for text, align, x in written if align == "right" and x > 0 and text.isdigit()]
    assert sum(map(int, corners)) == result.merges

    graph, inspector = result.to_networkx(), the_map.get_by_test_id("map-inspector")
    click_cell(the_map, 0, 0, 10)
    expect(inspector).to_contain_text("(1, 1, 1, 1)")
    expect(inspector).to_contain_text(f"UB {result.root_bound}")
    arcs = sorted((letter, head) for _, head, letter in graph.out_edges(0, data="letter"))
    expect(inspector.locator(".arc b")).to_have_text([letter for letter, _ in arcs])
    inspector.locator(".arc").first.click()
    expect(inspector).to_contain_text(str(graph.nodes[arcs[0][1]]["state"]))

    inspector.get_by_role("button", name="Close").click()
    scrub(the_map, 0)
    assert moment(the_map) == [0, 1, 0]
    expect(the_map.locator("[data-chart=bound] .values")).to_have_text(str(result.root_bound))
    the_map.get_by_test_id("map-moment").evaluate(NOTE_TEXTS)
    the_map.get_by_role("button", name="Play the run").click()
    page.wait_for_function("texts.some((text) => /Expansion [1-7] of/.test(text))")


def test_a_map_fills_in_and_two_runs_stand_side_by_side(page, app_url):
    strings = "\n".join(generate("uniform", 10, 600, 4, 1).strings)
    page.goto(f"{app_url}/compile?compile_mode=TDC&compile_beta=300000&compile_phi=200")
    upload(page, "compile_upload_file", {"<img src=x>.txt": strings})
    click(page, "compile_run")
    live = page.locator("[data-testid=map][data-live=true]").get_by_test_id("map-moment")
    expect(live).to_be_visible(timeout=NUMBA)
    expect(live).not_to_have_text(live.inner_text())
    click(page, "compile_cancel")
    expect(finished_map(page)).to_contain_text("stopped before it had a longest path")
    stopped = metric(page, "upper_bound")

    choose(page, "compile_mode", "A*C")
    run_compile(page)
    runs = keyed(page, "compile_runs")
    expect(runs).to_contain_text(
        f"Bound {metric(page, 'upper_bound')} · {metric(page, 'nodes'):,} nodes"
    )
    expect(runs).to_contain_text(f"Stopped, running bound {stopped}")
    runs.get_by_role("button", name="Compare").click()
    page.wait_for_url(re.compile("beside="))
    page.reload()
    the_map = finished_map(page)
    expect(the_map.locator("canvas")).to_have_count(2)
    expect(the_map.locator("[data-chart=bound] .line:not(.rule)")).to_have_count(2)
    expect(the_map.locator("[data-chart=bound] .values .run1")).to_have_text(str(stopped))
    assert_inert(page)
