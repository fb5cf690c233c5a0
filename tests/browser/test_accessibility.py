import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from lcsviz.teaching.steps.notation import the
from lcsviz.teaching.tasks.exercises import practice
from tests.browser.playing import (
    STORY,
    answer,
    expect_step,
    offline,
    open_tasks,
    press,
    wrong_answer,
)

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}
LAST = len(STORY.steps) - 1


def faults(page):
    """What axe-core finds, and whether the page scrolls sideways."""
    violations = Axe().run(page, options=WCAG).response["violations"]
    found = [(each["id"], node["html"]) for each in violations for node in each["nodes"]]
    return found + ["too wide"] * page.evaluate("document.documentElement.scrollWidth > innerWidth")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 1366), ("light", 320)])
def test_axe_finds_nothing_and_nothing_is_too_wide(new_page, tmp_path, scheme, width):
    page = new_page(color_scheme=scheme, viewport={"width": width, "height": 768})
    expect(offline(page, tmp_path).get_by_test_id("player")).to_have_attribute("data-theme", scheme)
    expect(page.get_by_test_id("narration")).to_have_attribute("aria-live", "polite")
    for keys in ([], ["m", "n"], ["End", "?"], ["g"], ["Escape", "Home", "p", "End"]):
        press(page, *keys)
        assert faults(page) == []
    offline(page, tmp_path, fragment="#step=6", method="bnb").reload()
    assert faults(page) == []
    for topic in ("expand", "merge"):
        run, (task,) = practice(topic, 0)
        open_tasks(page, tmp_path, run, [task])
        assert faults(page) == []
        answer(page, task, wrong_answer(task))
        assert faults(page) == []


def test_the_arrow_keys_reach_every_node_along_arcs_and_each_is_spoken(page, tmp_path):
    walk, scene = (
        offline(page, tmp_path, fragment=f"#step={LAST}").get_by_test_id("walk"),
        STORY.scene(LAST),
    )
    press(page, "n")
    expect(walk).to_be_focused()
    expect(walk).to_contain_text("Root r, state (1,1,1,1), layer 0, expanded. Arcs out:")
    seen = set()

    def inspected():
        return page.locator(".frame").evaluate("(frame) => frame.player.inspected.id")

    def explore(node):
        """Depth first, as a listener would: Right, Down for each further arc, and back."""
        seen.add(node)
        heads = {head: arc for (tail, head), arc in scene.arcs.items() if tail == node}
        for head, arc in heads.items():
            expect(walk).to_contain_text(
                f"{' or '.join(arc.letters) or 'no letter'} to {the(head)}"
            )
        for head in heads.keys() - seen:
            go("ArrowRight", head, len(heads))
            explore(head)
            go("ArrowLeft", node, len(scene.arcs))

    def go(key, goal, most):
        for each in [key, *["ArrowDown"] * most]:
            press(page, each)
            if inspected() == goal:
                return
        raise AssertionError(f"No key leads to {goal}.")

    explore(0)
    assert seen == scene.nodes.keys()
    expect_step(page, LAST)
    press(page, "Escape", "ArrowLeft")
    expect_step(page, LAST - 1)


def test_next_comes_early_and_a_card_takes_the_focus_and_gives_it_back(page, tmp_path):
    offline(page, tmp_path, fragment="#step=20")
    press(page, *["Tab"] * 5)
    expect(page.get_by_test_id("next")).to_be_focused()
    press(page, "g")
    expect(page.get_by_test_id("glossary-card")).to_be_focused()
    press(page, "Escape")
    expect(page.get_by_test_id("next")).to_be_focused()


def test_letter_keys_can_be_switched_off_for_good(page, tmp_path):
    press(offline(page, tmp_path), "?")
    page.get_by_label("Use letters and signs as shortcuts").uncheck()
    page.reload()
    press(page, "m", "ArrowRight")
    expect_step(page, 1)
