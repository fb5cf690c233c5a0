"""Branch-and-bound, reduction and a chosen label, as a student meets them."""

from playwright.sync_api import expect

import lcsviz
from tests.browser.playing import expect_step, offline, press, visit
from tests.browser.research import keyed

BRANCHING = lcsviz.example("branching")


def step_of(narration, start):
    return next(index for index, text in enumerate(narration) if text.startswith(start))


def test_the_tree_grows_and_a_subproblem_can_be_stepped_through_and_left(page, tmp_path):
    narration = lcsviz.trace(BRANCHING, method="bnb").narration
    branch = step_of(narration, "Branch:")
    offline(page, tmp_path, BRANCHING, f"#step={branch - 1}", method="bnb")
    boxes, said = page.locator("button.subproblem"), page.get_by_test_id("narration")
    expect(boxes).to_have_count(1)
    press(page, "ArrowRight", "ArrowRight")
    expect(boxes).to_have_count(8)
    expect(said).to_contain_text("Prune P4")
    expect(page.locator("button.subproblem.pruned")).to_have_text(["P4BAA≤6"])

    page.get_by_test_id("P2").click()
    expect(page.locator(".within")).to_contain_text("after AB")
    press(page, "m", "t")
    expect(said).to_contain_text("Merge")
    press(page, "Escape")
    expect_step(page, branch + 1)
    expect(page.get_by_test_id("player")).to_have_attribute("data-theme", "dark")
    assert page.locator(".frame").evaluate("(frame) => frame.player.palette.paper") == "#0E1117"

    page.get_by_test_id("P7").click()  # pruned unseen
    expect(said).to_contain_text("Prune P7")
    press(page, "End")
    expect(said).to_contain_text("The optimum is 7")
    expect(page.get_by_test_id("closing")).to_have_text("upper bound 7best word 7")


def test_predict_asks_about_pruning_and_the_next_subproblem(page, tmp_path):
    offline(page, tmp_path, BRANCHING, "#predict", method="bnb")
    said, kinds = page.get_by_test_id("narration"), set()
    page.get_by_test_id("last").click()
    while page.get_by_test_id("question-card").is_visible():
        if "pruned?" in said.inner_text():
            kinds.add("pruned")
            page.get_by_role("button", name="yes", exact=True).click()
        else:
            kinds.add("next")
            page.locator("button.subproblem.open").last.click()
        page.get_by_role("button", name="Continue").click()
        page.get_by_test_id("last").click()
    assert kinds == {"pruned", "next"}
    expect(page.get_by_test_id("review-card")).to_contain_text("pruned")


def test_the_compare_page_measures_both_and_a_point_opens_its_search(page, app_url):
    page.goto(f"{app_url}/compare")
    page.get_by_role("button", name="Compare sizes").click()
    bars = keyed(page, "diagram_sizes_plot").locator(".bartext")
    expect(bars).to_have_count(5)
    exact, reduced, *_ = (int(t.split()[0].replace(",", "")) for t in bars.all_text_contents())
    assert reduced < exact
    page.get_by_role("button", name="Run branch-and-bound").click()
    expect(keyed(page, "search_effort")).to_contain_text("To prove the optimum of")
    point = keyed(page, "search_effort_plot").locator(".subplot.xy .trace").first.locator(".point")
    point.nth(4).scroll_into_view_if_needed()
    point.nth(4).click(force=True)
    expect(page.get_by_test_id("P0")).to_be_visible()
    press(page, "ArrowRight", "ArrowRight")
    page.wait_for_url("**step=2*")
    visit(page, page.url)
    expect(page.get_by_test_id("narration")).to_contain_text("Beam search finds")
