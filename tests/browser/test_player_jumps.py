"""B, K and J find the next event of their kind, in the steps at hand and beyond them."""

import re
from dataclasses import replace
from urllib.parse import urlencode

from playwright.sync_api import expect

from lcsviz.formats.links import ShareLink, to_query
from lcsviz.inputs.generate import generate
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.teaching.steps.story import tell
from tests.browser.playing import click_node, expect_step, press, visit


def test_the_keys_jump_within_a_window_and_across_windows(page, app_url):
    instance = generate("uniform", 6, 70, 4, 1)
    settings = replace(STEP_SETTINGS, labeling="dynamic", phi=60, k=80)
    first = tell(record(instance, settings))
    narration, card = page.get_by_test_id("narration"), page.get_by_test_id("node-card")
    page.emulate_media(reduced_motion="reduce")
    visit(page, f"{app_url}?{urlencode(to_query(ShareLink(instance, settings)))}")

    press(page, "b")
    expect_step(page, next(i for i, step in enumerate(first.steps) if "bound falls" in step.text))
    press(page, "k")
    expect_step(page, first.where("rescale")[0])

    # The first window ends as node 600 is made. The next has its becoming a collector, and a merge.
    page.get_by_test_id("timeline").fill(str(len(first.steps) - 1))
    click_node(page, 600)
    expect(card).to_contain_text("Node 600")
    press(page, "j")
    expect(page).to_have_url(re.compile("start=198"))
    expect(narration).to_contain_text(re.compile("600.*collector"))
    expect(card).to_contain_text("Node 600")
    press(page, "j")
    expect(narration).to_contain_text(re.compile("Merge.*600"))

    press(page, "k")
    expect(page).to_have_url(re.compile("start=272"))
    expect(narration).to_contain_text("Δ doubles to 8")
    press(page, "b")
    expect(page).to_have_url(re.compile("start=317"))
    expect(narration).to_contain_text("the bound falls from 34 to 33")
