"""The lesson view in the app. test_course.py goes through every lesson in the same view."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.answers import settle
from tests.browser.harness import serve
from tests.browser.studying import answer, expect_part, item, position

SAMPLE = (Path(__file__).parents[1] / "fixtures" / "lesson-v1.md").read_text(encoding="utf-8")


def test_a_lesson_needs_no_server_once_it_is_open(new_page, app_url):
    page = new_page(viewport={"width": 1024, "height": 768})
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.goto(f"{app_url}/learn?lesson=merging")
    expect(item(page, "text")).to_contain_text("A*C, A*-based compilation")
    name, first_link = page.get_by_test_id("app-name"), page.get_by_role("link", name="Step").first
    expect(name).to_have_text("lcsviz")
    box = name.bounding_box()
    assert box["x"] + box["width"] <= first_link.bounding_box()["x"]
    expect(item(page, "view")).to_be_in_viewport(ratio=1)
    settle(page)
    assert sent
    sent.clear()

    item(page, "part-next").click()
    expect(page).to_have_url(f"{app_url}/learn?lesson=merging&part=2")
    asked_at = position(page)
    page.get_by_test_id("player").press("Home")
    answer(page, 0)
    expect(item(page, "feedback")).to_contain_text("Not quite. Later positions leave shorter")
    assert position(page) == 0
    item(page, "again").click()
    assert position(page) == asked_at
    answer(page, 2)
    expect(item(page, "feedback")).to_contain_text("✓ Right.")
    expect(item(page, "score")).to_have_text("0 of 1 right")
    assert position(page) == asked_at + 1
    item(page, "part-next").click()
    expect_part(page, "Safe, but too generous")
    assert sent == []

    page.go_back()
    expect(item(page, "feedback")).to_contain_text("✓ Right.")
    item(page, "previous-lesson").click()
    expect_part(page, "The A* you know")
    item(page, "chooser").select_option("bounds")
    expect_part(page, "UB1")
    expect(page).to_have_url(f"{app_url}/learn?lesson=bounds")
    page.go_back()
    expect_part(page, "The A* you know")


def test_a_run_opens_at_its_step_and_learn_remembers_the_place(page, app_url):
    page.goto(f"{app_url}/learn?lesson=labels&part=4")
    page.get_by_role("link", name="Try your own strings").click()
    expect(page.get_by_role("button", name="Input")).to_be_visible()
    expect(page.get_by_test_id("narration")).to_contain_text("Merge nodes 4 and 8")
    page.get_by_role("link", name="Learn", exact=True).click()
    expect_part(page, "A long arc")
    expect(page).to_have_url(f"{app_url}/learn?lesson=labels&part=4")
    item(page, "chooser").select_option("layers")
    expect_part(page, "Layer by layer")
    item(page, "part-next").click()
    item(page, "part-next").click()
    page.get_by_role("link", name="Try your own strings").click()
    expect(page.get_by_role("button", name="Input")).to_be_visible()
    expect(page.get_by_test_id("narration").last).to_contain_text("longer than 5")


def test_a_map_arrives_from_a_worker_while_the_lesson_is_open(page, app_url):
    page.goto(f"{app_url}/learn?lesson=map&part=3")
    expect_part(page, "They merge")
    item(page, "part-next").click()
    expect(page.get_by_test_id("map")).to_have_attribute("aria-busy", "false", timeout=300_000)
    cells = re.search(r"([\d,]+) cells", item(page, "prose").inner_text())[1]
    expect(page.get_by_test_id("map")).to_contain_text(f"in {cells} cells")


def test_a_lecturers_lessons_appear_and_a_faulty_one_harms_no_other(page, tmp_path):
    odd = '["**x**$y$", "**x**$y$", "**x**$y$"]'
    (tmp_path / "broken.md").write_text(SAMPLE.replace("merges == 1", "merges == 7"))
    (tmp_path / "garbled.md").write_bytes(b"\x00\x01\x02")
    with serve({"LCSVIZ_LESSONS": str(tmp_path)}) as url:
        page.goto(f"{url}/learn?lesson=broken")
        expect(item(page, "error")).to_contain_text('"broken.md" cannot be shown. The claim "merg')
        (tmp_path / "odd.md").write_text(
            f'+++\ntitle = "Odd"\nstrings = {odd}\n+++\n## Odd\n<b>{{s1}}</b> `{{s1}}`\n'
        )
        item(page, "next-lesson").click()
        expect(item(page, "error")).to_contain_text('"garbled.md" cannot be shown')
        item(page, "next-lesson").click()
        expect(item(page, "prose")).to_have_text("<b>**x**$y$</b> **x**$y$")
        expect(page.get_by_test_id("narration")).to_be_visible()
