"""Driving the player in a page."""

from playwright.sync_api import expect

import lcsviz
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.teaching.steps.story import tell
from tests.cases import MERGING

STORY = tell(record(MERGING, STEP_SETTINGS))
QUERY = "?v=1&s=" + ",".join(MERGING.strings)


def visit(page, url):
    page.goto(url)
    expect(page.get_by_test_id("narration").first).not_to_be_empty()
    return page


def offline(page, folder, instance=MERGING, fragment="", *, animated=False, **settings):
    """Open the self-contained player from disk. Animation would take most of a test's time."""
    if not animated:
        page.emulate_media(reduced_motion="reduce")
    lcsviz.trace(instance, **settings).save(folder / "run.html")
    return visit(page, (folder / "run.html").as_uri() + fragment)


def expect_step(page, step):
    expect(page.get_by_test_id("timeline")).to_have_value(str(step))


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def picture(page, expression):
    """Evaluate JavaScript with `d` as the first diagram."""
    return page.locator(".frame").evaluate(
        f"(frame) => {{ const d = frame.player.panes[0].picture; return {expression}; }}"
    )


def settle(page):
    """Wait for the camera to stand still."""
    page.locator(".frame").evaluate(
        """async (frame) => {
            do await new Promise(requestAnimationFrame);
            while (frame.player.panes.some((pane) => pane.picture.goal));
        }"""
    )


def place_of(page, node):
    settle(page)
    return picture(page, f"d.network.canvasToDOM(d.network.getPosition({node}))")


def click_node(page, node):
    page.get_by_test_id("diagram").click(position=place_of(page, node))
