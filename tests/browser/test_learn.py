import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from lcsviz.teaching.lessons import lesson_files, load_lesson
from lcsviz.teaching.story import tell
from tests.browser.harness import serve

SAMPLE = (Path(__file__).parents[1] / "fixtures" / "lesson-v1.md").read_text(encoding="utf-8")
OVERFLOW = "element => element.scrollHeight - element.clientHeight"


def button(page, name):
    return page.locator(".st-key-lesson").get_by_role("button", name=name).first


def text(page):
    return page.locator(".st-key-lesson_text")


def answer(page, index):
    text(page).locator("[role=radiogroup] label").nth(index).click()


def narration(page):
    return page.get_by_test_id("narration").first


def expect_view(page, view):
    page.wait_for_function(
        """([frame, runs, position]) =>
            frame.player?.runs.length === runs && frame.player.position === position""",
        arg=[page.locator(".frame").element_handle(), len(view.recordings), view.position],
    )
    if len(view.recordings) == 1:
        said = tell(view.recordings[0]).steps[view.position].text
        expect(narration(page)).to_have_text(said.replace("Z^lp", "Zlp"))


def test_a_student_goes_through_every_lesson_without_scrolling(page, app_url):
    page.goto(f"{app_url}/learn")
    for path in lesson_files().values():
        lesson = load_lesson(path)
        parts = lesson.script.parts
        for number, part in enumerate(parts, 1):
            heading = lesson.fill(part.heading).replace("`", "")
            expect(text(page).get_by_role("heading")).to_have_text(heading)
            expect(page.get_by_text(f"Part {number} of {len(parts)}")).to_be_visible()
            expect_view(page, lesson.view(part.show))
            if part.options:
                answer(page, [option.right for option in part.options].index(True))
                expect(text(page)).to_contain_text("✓ Right.")
                expect_view(page, lesson.view(part.then))
            else:
                expect(text(page).get_by_role("alert")).to_have_count(0)
            assert not re.search(r"[{}\\^]|\*\*", text(page).inner_text())
            assert text(page).locator("..").evaluate(OVERFLOW) <= 1, heading
            expect(page.get_by_test_id("player")).to_be_in_viewport(ratio=1)
            page.locator(".st-key-turners button").last.click()
    expect(page.get_by_role("button", name="Input")).to_be_visible()


def test_a_wrong_answer_is_explained_and_does_not_move_the_player(page, app_url):
    page.goto(f"{app_url}/learn?lesson=merging&part=2")
    expect(narration(page)).to_contain_text("Node 6")
    page.locator(".player").press("Home")
    answer(page, 0)
    expect(text(page)).to_contain_text("Not quite. Later positions leave shorter remainders")
    expect(narration(page)).to_contain_text("holds only the root")
    button(page, "Show me again").click()
    expect(narration(page)).to_contain_text("Node 6")
    button(page, "Continue").click()
    expect(text(page)).to_contain_text("Safe, but too generous")
    button(page, "Back").click()
    expect(text(page)).to_contain_text("Not quite.")


def test_the_address_holds_the_lesson_and_the_part(page, app_url):
    page.goto(f"{app_url}/learn?lesson=order")
    button(page, "Next lesson").click()
    expect(page).to_have_url(f"{app_url}/learn?lesson=merging")
    expect(text(page)).to_contain_text("A*C, A*-based compilation")
    button(page, "Continue").click()
    expect(page).to_have_url(f"{app_url}/learn?lesson=merging&part=2")
    page.go_back()
    expect(page.get_by_text("Part 1 of")).to_be_visible()
    button(page, "Previous lesson").click()
    expect(text(page)).to_contain_text("The A* you know")
    page.get_by_role("combobox", name="Lesson").click()
    page.get_by_role("option", name="The three bounds").click()
    expect(page).to_have_url(f"{app_url}/learn?lesson=bounds")
    page.goto(f"{app_url}/learn?lesson=**x**&part=99")
    expect(text(page)).to_contain_text('There is no lesson named "**x**"')
    expect(page.get_by_text("Part 1 of")).to_be_visible()


@pytest.mark.parametrize(
    ("query", "link", "said"),
    [
        ("labels&part=4", "Open in Step", "Merge nodes 4 and 8"),
        ("layers&part=3", "Open both", "The longest path has 5 letters"),
    ],
)
def test_the_run_opens_at_its_step_and_learn_remembers_the_place(page, app_url, query, link, said):
    page.goto(f"{app_url}/learn?lesson={query}")
    page.get_by_role("link", name=link).click()
    expect(page.get_by_role("button", name="Input")).to_be_visible()
    expect(page.get_by_test_id("narration").last).to_contain_text(said)
    page.get_by_role("link", name="Learn").click()
    expect(page).to_have_url(f"{app_url}/learn?lesson={query}")


def test_on_a_phone_the_text_the_glossary_and_the_player_fit_the_width(new_page, app_url):
    page = new_page(viewport={"width": 390, "height": 844}, color_scheme="dark")
    page.goto(f"{app_url}/learn?lesson=labels")
    expect(narration(page)).to_be_visible()
    button(page, "Glossary").click()
    entry = page.get_by_text("An arc that skips layers")
    for element in (text(page), page.get_by_test_id("player"), entry):
        box = element.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 390
        assert box["width"] > 280


def test_a_lecturers_lessons_appear_and_a_faulty_one_harms_no_other(page, tmp_path):
    odd = '["**x**$y$", "**x**$y$", "**x**$y$"]'
    (tmp_path / "broken.md").write_text(SAMPLE.replace("merges == 1", "merges == 7"))
    (tmp_path / "garbled.md").write_bytes(b"\x00\x01\x02")
    with serve({"LCSVIZ_LESSONS": str(tmp_path)}) as url:
        page.goto(f"{url}/learn?lesson=broken")
        expect(text(page)).to_contain_text('"broken.md" cannot be shown. The claim "merges == 7"')
        (tmp_path / "odd.md").write_text(
            f'+++\ntitle = "Odd"\nstrings = {odd}\n+++\n## Odd\n<b>{{s1}}</b> `{{s1}}`\n'
        )
        button(page, "Next lesson").click()
        expect(text(page)).to_contain_text('"garbled.md" cannot be shown')
        button(page, "Next lesson").click()
        expect(text(page)).to_contain_text("<b>**x**$y$</b> **x**$y$")
        expect(narration(page)).to_be_visible()
