import re

import pytest
from playwright.sync_api import expect

from lcsviz.inputs.generate import generate
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.teaching.steps.seed_search import exercise
from lcsviz.teaching.steps.story import tell
from lcsviz.teaching.steps.trace_file import from_json, to_json
from lcsviz.teaching.tasks.exercises import draw_tasks
from lcsviz.teaching.windows.window import window_at
from tests.browser.playing import (
    QUERY,
    STORY,
    answer,
    click_node,
    expect_step,
    picture,
    press,
    visit,
)
from tests.cases import MARKUP, MERGING


def open_source(page, source):
    page.get_by_role("button", name="Input").click()
    page.get_by_role("radio", name=source, exact=True).click()


def expect_strings(page, strings):
    for string in strings:  # in the welcome, or later in the panel
        expect(page.get_by_test_id("player")).to_contain_text(string[:9])


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_opens_on_an_example_that_merges_and_fits_the_screen(new_page, app_url, scheme):
    page = visit(new_page(color_scheme=scheme), app_url)
    expect(page.get_by_test_id("player")).to_have_attribute("data-theme", scheme)
    expect(page.get_by_test_id("player")).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("stMain").evaluate("e => e.scrollHeight <= e.clientHeight")
    press(page, "l")
    expect(page.get_by_test_id("narration")).to_contain_text(re.compile("Merge .* long arc"))


def test_stepping_stays_in_the_browser_and_the_address_opens_the_same_step(page, new_page, app_url):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    visit(page, f"{app_url}/{QUERY}&labeling=dynamic&phi=1")
    before = len(sent), page.evaluate("history.length")
    press(page, "PageDown", "PageDown", "PageDown")
    expect(page).to_have_url(re.compile("phi=1&labeling=dynamic&step=3$"))
    assert (len(sent), page.evaluate("history.length")) == before
    other = visit(new_page(), page.url.replace("/?", "/step?"))
    expect_step(other, 3)
    expect(other.get_by_test_id("narration")).to_have_text(
        page.get_by_test_id("narration").text_content()
    )


def test_settings_change_the_run_and_it_survives_a_page_change(page, app_url):
    visit(page, f"{app_url}/{QUERY}&step=5")
    page.get_by_role("spinbutton", name="φ").fill("50")
    press(page, "Enter")
    expect(page.get_by_test_id("notice")).to_contain_text("Lower φ")
    expect(page).to_have_url(re.compile("phi=50$"))
    page.get_by_role("link", name="Step", exact=True).focus()
    press(page, "ArrowRight")
    expect_step(page, 1)
    page.get_by_role("radio", name="TDC").click()
    expect(page).to_have_url(re.compile("method=tdc"))
    page.get_by_test_id("next-merge").click()
    expect(page.get_by_test_id("size")).to_contain_text("β = 2")
    said = page.get_by_test_id("narration").text_content()
    page.get_by_role("link", name="Side by side").click()
    expect(page.get_by_test_id("narration")).to_have_count(2)
    page.get_by_role("link", name="Step", exact=True).click()
    expect(page.get_by_test_id("narration")).to_have_count(1)
    expect(page.get_by_test_id("narration")).to_have_text(said)


def test_typed_strings_reach_the_player_as_text_and_mistakes_keep_what_was_typed(page, app_url):
    visit(page, app_url)
    open_source(page, "Type")
    box = page.get_by_role("textbox", name="Strings")
    box.fill("ABC")
    page.get_by_role("button", name="Use these strings").click()
    expect(page.get_by_role("alert")).to_contain_text("at least two strings")
    expect(box).to_have_value("ABC")
    strings = [string.replace(" ", "") for string in MARKUP.strings]
    box.fill("\n".join(strings))
    page.get_by_role("button", name="Use these strings").click()
    expect_strings(page, strings)
    expect_closed(page)
    expect(page).to_have_url(re.compile("z="))
    expect_strings(visit(page, page.url), strings)


def test_the_generator_finds_an_input_that_merges(page, app_url):
    visit(page, f"{app_url}/?s=AB,BA")
    expect(page.get_by_test_id("next-merge")).to_be_disabled()
    open_source(page, "Generate")
    page.get_by_role("button", name="Find one that merges").click()
    expect(page.get_by_test_id("next-merge")).to_be_enabled()


def expect_closed(page):
    expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)


def test_an_example_brings_its_settings_and_back_returns_to_the_former_input(page, app_url):
    visit(page, f"{app_url}/?step=23")  # a link from before the first run was changed
    expect(page.get_by_test_id("narration")).to_contain_text("Merge nodes 5 and 7")
    expect(page).to_have_url(re.compile("s=BBCC.*step=23"))
    page.get_by_role("button", name="Input").click()
    page.get_by_role("combobox", name="Example").click()
    page.get_by_role("option", name="Your turn").click()
    expect_closed(page)
    expect(page.get_by_role("spinbutton", name="φ")).to_have_value("4")
    expect(page.get_by_test_id("choice-card")).to_be_visible()
    expect(page).to_have_url(re.compile("phi=4&mode=compiler"))
    page.go_back()
    expect(page.get_by_test_id("narration")).to_contain_text("Merge nodes 5 and 7")
    expect(page.get_by_role("spinbutton", name="φ")).to_have_value("2")
    page.go_forward()
    expect(page.get_by_test_id("choice-card")).to_be_visible()


def test_a_large_upload_steps_on_and_back_and_to_its_end(page, app_url):
    instance = generate("uniform", 6, 300, 4, 1)
    first = tell(record(instance, STEP_SETTINGS))
    after = window_at(instance, STEP_SETTINGS, first.following)
    narration = page.get_by_test_id("narration")
    visit(page, app_url)
    open_source(page, "Upload")
    page.locator("input[type=file]").set_input_files(
        {
            "name": "big.txt",
            "mimeType": "text/plain",
            "buffer": "\n".join(instance.strings).encode(),
        }
    )
    expect(page.get_by_test_id("notice")).to_contain_text("Part of a larger run")
    expect_closed(page)
    page.get_by_test_id("timeline").fill(str(len(first.steps) - 1))
    page.get_by_test_id("next").click()
    expect(narration).to_have_text(after.steps[0].text.replace("^", ""))
    expect(page).to_have_url(re.compile("start="))
    page.get_by_test_id("back").click()
    expect_step(page, len(first.steps) - 1)
    page.get_by_test_id("last").click()
    expect(narration).to_contain_text("Done: no common subsequence", timeout=180_000)
    expect(page).to_have_url(re.compile("start=.*step="))
    page.reload()
    expect(narration).to_contain_text("Done: no common subsequence")
    page.get_by_role("button", name="Open in Compile").click()
    expect(page).to_have_url(re.compile("/compile"))
    expect(page.get_by_text("6 strings of 300 letters").first).to_be_visible()


def test_a_student_chooses_the_labels_strings_reduces_and_branches(page, app_url):
    narration = page.get_by_test_id("narration")
    visit(page, f"{app_url}/{QUERY}&labeling=strings-1")
    page.get_by_role("button", name="s3", exact=True).click()
    expect(page).to_have_url(re.compile("labeling=strings-1-3"))
    expect(page.get_by_text("With L1 labels it ends at 5")).to_be_visible()
    expect(page.get_by_test_id("player")).to_be_in_viewport(ratio=1)
    page.get_by_role("radio", name="Exact").click()
    page.get_by_text("Reduce it").click()
    expect(narration).to_contain_text("Now reduce it")
    page.get_by_test_id("next").click()
    expect(narration).to_contain_text("Join nodes")
    page.get_by_role("radio", name="B&B").click()
    expect(page).to_have_url(re.compile("method=bnb"))
    page.get_by_test_id("last").click()
    expect(narration).to_contain_text("4")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("phi=**x**", "phi must be a whole number"),
        ("mode=compiler&choices=1-2", "already expanded"),
    ],
)
def test_a_bad_link_gets_a_message_and_keeps_its_strings(page, app_url, fault, cause):
    visit(page, f"{app_url}/{QUERY}&{fault}")
    expect(page.get_by_role("alert")).to_contain_text(cause)
    expect_strings(page, MERGING.strings)


def test_a_seed_starts_a_students_own_exercise(page, app_url):
    visit(page, app_url)
    open_source(page, "Exercise")
    page.get_by_role("spinbutton", name="Your seed").fill("7")
    page.get_by_role("button", name="Start the exercise").click()
    expect_strings(page, exercise(7).strings)
    expect(page.get_by_test_id("predict")).to_have_attribute("aria-pressed", "true")
    expect(page).to_have_url(re.compile("seed=7&mode=predict"))


def test_a_student_chooses_the_merges_and_can_undo(page, app_url):
    visit(page, f"{app_url}/{QUERY}")
    page.get_by_text("Be the compiler").click()
    card, narration = page.get_by_test_id("choice-card"), page.get_by_test_id("narration")
    expect(narration).to_contain_text("nothing to choose")
    page.get_by_test_id("offer").click()
    for node in ("1", "3"):
        card.get_by_role("button", name=node, exact=True).click()
    page.get_by_test_id("merge-choice").click()
    expect(narration).to_contain_text("Not allowed. Node 1 has label")
    click_node(page, 3)
    click_node(page, 6)
    page.get_by_test_id("merge-choice").click()
    expect(narration).to_contain_text("Merge nodes 3 and 6")
    page.get_by_test_id("undo").click()
    expect(card).to_contain_text("no. 1")
    card.get_by_role("button", name="Choose for me").click()
    expect(narration).to_contain_text("Merge nodes 1 and 4")
    press(page, "End")
    expect(page.get_by_test_id("scores")).to_have_text("Your bound4A*C's bound4Optimum3")


def test_tasks_are_chosen_in_the_toolbar_and_their_answers_survive_a_reload(page, app_url):
    visit(page, f"{app_url}/{QUERY}")
    page.get_by_role("combobox", name="Your part").click()
    page.get_by_role("option", name="Do tasks").click()
    first, second, *_ = draw_tasks(STORY.recording)
    answer(page, first, first.solution)
    expect(page).to_have_url(re.compile("v=3.*mode=tasks"))
    page.reload()
    expect(page.get_by_test_id("question-card")).to_have_attribute("data-question", second.id)
    expect(page.get_by_test_id("score")).to_have_text("1 of 1 right")


def test_every_export_downloads_and_a_trace_opens_again(page, app_url, tmp_path):
    visit(page, f"{app_url}/{QUERY}&step=28")
    page.get_by_test_id("export").click()
    files = {}
    for label, mark in [
        ("SVG", b"<svg"),
        ("PNG", b"PNG"),
        ("DOT", b"digraph"),
        ("TikZ", b"tikzpicture"),
        ("Offline player (HTML)", b"<!doctype html>"),
        ("Animation (GIF)", b"GIF8"),
        ("Slides (PDF)", b"%PDF"),
        ("Worksheet with key (PDF)", b"%PDF"),
        ("Trace (JSON)", b'"trace"'),
    ]:
        with page.expect_download(timeout=90_000) as download:
            page.get_by_role("button", name=label, exact=True).click()
        files[download.value.suggested_filename] = content = download.value.path().read_bytes()
        assert mark in content
    assert b"(4,3,6,5)" in files["lcsviz-step-28.svg"]
    assert from_json(files["lcsviz-trace.json"]).recording.events == STORY.recording.events

    visit(page, app_url)
    open_source(page, "Trace")
    good = to_json(STORY).encode()
    upload = page.locator("input[type=file]")
    upload.set_input_files({"name": "t.json", "mimeType": "application/json", "buffer": good[:-9]})
    expect(page.get_by_role("alert")).to_contain_text("cut off")
    upload.set_input_files({"name": "t.json", "mimeType": "application/json", "buffer": good})
    expect_strings(page, MERGING.strings)


def test_full_screen_has_larger_type_and_a_clicker_steps(page, app_url):
    visit(page, app_url)
    size = "parseFloat(getComputedStyle(frame.player.root).fontSize)"
    before = picture(page, size)
    page.get_by_test_id("present").click()
    expect(page.locator(".frame:fullscreen")).to_be_visible()
    assert picture(page, size) > 1.1 * before
    press(page, "PageDown", "PageDown", "PageUp")
    expect_step(page, 1)


def test_two_runs_step_together_and_jump_to_their_first_difference(new_page, app_url):
    page = new_page(viewport={"width": 1024, "height": 768})
    visit(page, f"{app_url}/side_by_side{QUERY}")
    expect(page.get_by_test_id("player")).to_be_in_viewport(ratio=1)
    press(page, "End")
    expect(page.get_by_test_id("bound")).to_have_text(["5", "7"])
    expect(page.get_by_test_id("difference")).to_have_count(0)
    visit(page, f"{app_url}/side_by_side{QUERY}&right_method=astar&right_absorption=false")
    page.get_by_test_id("difference").click()
    expect(page.get_by_test_id("narration")).to_contain_text(["Absorption", "new state (6,5,4,6)"])


def test_side_by_side_exports_the_step_that_is_on_show(page, app_url):
    visit(page, f"{app_url}/side_by_side{QUERY}&step=40")
    expect(page.get_by_test_id("narration").first).to_contain_text("Select node 11")
    page.get_by_test_id("export").click()
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("button", name="SVG", exact=True).click()
    assert download.value.suggested_filename == "lcsviz-step-40.svg"
    assert b">25<" in download.value.path().read_bytes()  # the node that TDC has just made
