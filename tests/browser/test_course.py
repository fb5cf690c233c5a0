"""`lcsviz course`, and in it every part of every lesson."""

import re
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from lcsviz.cli import main
from lcsviz.inputs import examples
from lcsviz.teaching.glossary import glossary
from lcsviz.teaching.lessons.library import MapView, lesson_files, load_lesson
from tests.browser import playing
from tests.browser.studying import answer, expect_part, item, position
from tests.teaching.lesson_terms import too_early

OWN = r"""+++
title = "<i>Mine</i></script>"
strings = ["<b>*x*", "<b>*x*"]
+++
## Mine
<img src=x onerror=alert(1)> {s1} ![A photo](https://example.org/a.png) [x](javascript:alert(1))
"""
SEEN = """(view) => {
    const map = view.querySelector(".lesson-map");
    const text = view.querySelector(".lesson-text");
    const page = document.documentElement;
    return {
        text: text.innerText,
        picture: (map?.shadowRoot.lastChild ?? view.querySelector(".frame")).innerText,
        over: [text, page, map ?? page].flatMap((box) =>
            [box.scrollHeight - box.clientHeight, box.scrollWidth - box.clientWidth]),
    };
}"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    own, out = tmp_path_factory.mktemp("own"), tmp_path_factory.mktemp("host") / "a course"
    (own / "my #1.md").write_text(OWN)
    assert main(["course", "--out", str(out), "--lessons", str(own), "--exercises", "2"]) == 0
    return out


def test_every_part_fits_1024_by_768_and_uses_no_term_before_its_lesson(new_page, course):
    page = new_page(viewport={"width": 1024, "height": 768}, reduced_motion="reduce")
    page.goto((course / "index.html").as_uri())
    page.get_by_role("link", name="Start the first lesson").click()
    faults = []

    def check(name, number, part, view):
        if isinstance(view, MapView):
            expect(page.get_by_test_id("map")).to_have_attribute("aria-busy", "false")
        elif not part.task:
            assert position(page) == view.position
        seen = item(page, "view").evaluate(SEEN)
        assert not re.search(r"[{}\\^]|\*\*", seen["text"])
        wrong = too_early(name, f"{seen['text']}\n{seen['picture']}", part)
        wrong += ["scrolls"] * (max(seen["over"]) > 1)
        faults.extend((name, number, fault) for fault in wrong)

    for name, path in lesson_files().items():
        lesson = load_lesson(path)
        for number, part in enumerate(lesson.script.parts, 1):
            expect(item(page, "count")).to_have_text(f"Part {number} of {len(lesson.script.parts)}")
            expect(item(page, "view")).to_have_attribute("aria-busy", "false")
            before, after = lesson.views(part)
            check(name, number, part, before)
            for index, option in sorted(enumerate(part.options), key=lambda each: each[1].right):
                answer(page, index)
                check(name, number, part, after if option.right else before)
            for task in lesson.task(part)[:1]:
                playing.answer(page, task, playing.wrong_answer(task))
                check(name, number, part, before)
            item(page, "part-next").click()
    assert faults == []

    expect(item(page, "prose")).to_have_text(
        "<img src=x onerror=alert(1)> <b>*x* A photo [x](javascript:alert(1))"
    )
    expect(item(page, "chooser")).to_contain_text("<i>Mine</i></script>")
    item(page, "part-next").click()
    listed = page.get_by_role("listitem")
    expect(listed.filter(has_text="Merging: safe")).to_contain_text("✓ 0 of 3 right")


def test_place_and_scores_outlast_a_reload_and_old_addresses_work(page, course):
    index = (course / "index.html").as_uri()
    page.goto(f"{index}#lesson=absorption&part=5")
    expect_part(page, "What does Δ do next?")
    expect(page).to_have_url(f"{index}#lesson=delta&part=3")
    answer(page, 2)
    assert [fault["id"] for fault in Axe().run(page).response["violations"]] == []
    page.goto(f"{index}#lesson=**x**&part=99")
    expect(item(page, "notice")).to_contain_text('There is no lesson named "**x**"')
    page.go_back()
    expect_part(page, "What does Δ do next?")

    page.goto(f"{index}#exercise=2")
    page.get_by_test_id("player").press("End")
    options = page.locator(".card.question .options button")
    while not options.count():
        page.get_by_role("button", name="Skip").click()
        page.get_by_test_id("player").press("End")
    options.first.click()
    if (check := page.get_by_role("button", name="Check")).count():
        check.click()
    expect(page.get_by_test_id("score")).to_have_text(re.compile("^[01] of 1 right$"))
    score = page.get_by_test_id("score").inner_text()

    page.goto(index)
    page.reload()
    listed = page.get_by_role("listitem")
    expect(listed.filter(has_text="Exercise 2")).to_contain_text(score)
    expect(listed.filter(has_text="Finer labels")).to_contain_text("1 of 1 right")
    assert [fault["id"] for fault in Axe().run(page).response["violations"]] == []
    page.get_by_role("link", name="Exercise 2").click()
    expect(page.get_by_test_id("predict")).to_contain_text(score)
    page.get_by_role("link", name="Contents").click()
    page.get_by_role("link", name="Continue: Finer labels, and Δ, part 3").click()
    expect(item(page, "feedback")).to_contain_text("✓ Right.")
    page.get_by_role("link", name="Contents").click()
    page.get_by_role("button", name="Forget them").click()
    expect(page.get_by_role("link", name="Start the first lesson")).to_be_visible()
    expect(listed.filter(has_text="right")).to_have_count(0)


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 390)])
def test_a_lessons_task_is_done_by_keys_and_its_first_answer_lasts(new_page, course, scheme, width):
    page = new_page(viewport={"width": width, "height": 768}, color_scheme=scheme)
    page.emulate_media(reduced_motion="reduce")
    lesson = load_lesson(lesson_files()["absorption"])
    (task,) = lesson.task(lesson.script.parts[-1])
    page.goto(f"{(course / 'index.html').as_uri()}#lesson=absorption&part=2")
    for target in (item(page, "answers").get_by_role("button").nth(1), item(page, "part-next")):
        playing.tab_to(page, target)
        page.keyboard.press("Enter")
        assert [fault["id"] for fault in Axe().run(page).response["violations"]] == []
    playing.answer(page, task, playing.wrong_answer(task), keys_only=True)
    expect(item(page, "score")).to_have_text("1 of 2 right")
    page.reload()
    expect_part(page, "Your turn: place the arcs")
    expect(page.get_by_test_id("question-card")).to_contain_text("Not quite")
    expect(page.get_by_role("button", name="Check")).to_have_count(0)
    expect(item(page, "score")).to_have_text("1 of 2 right")
    assert [fault["id"] for fault in Axe().run(page).response["violations"]] == []


def test_an_answer_stored_by_an_earlier_release_opens_with_its_meaning(page, course):
    page.goto((course / "index.html").as_uri())
    page.evaluate(
        """() => localStorage.setItem(
            `lcsviz/1/${location.pathname.replace("index.html", "")} answer/order/3fe55b09c485`,
            '{"first":0,"last":0}')"""
    )
    page.reload()
    expect(page.get_by_role("listitem").filter(has_text="A* order")).to_contain_text("1 of 1 right")


def test_it_works_from_a_host_in_a_frame_that_refuses_storage(page, course):
    frame = '<iframe sandbox="allow-scripts" src="a course/" width="1200" height="700"></iframe>'
    (course.parent / "platform.html").write_text(frame)
    handler = partial(SimpleHTTPRequestHandler, directory=course.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            page.goto(f"http://127.0.0.1:{server.server_port}/platform.html")
            inner = page.frame_locator("iframe")
            expect(inner.get_by_text("does not let the page store anything")).to_be_visible()
            inner.get_by_role("link", name="Subsequences and states").click()
            item(inner, "part-next").click()
            answer(inner, 1)
            inner.get_by_role("link", name="Contents").click()
            expect(inner.get_by_role("listitem").first).to_contain_text("1 of 1 right")
            for name, shown in (("paper", "player"), ("dna_10x600", "map")):
                inner.get_by_role("link", name=examples.title(name), exact=True).click()
                expect(inner.get_by_test_id(shown).locator("canvas").first).to_be_visible()
                inner.get_by_role("link", name="Contents").click()
            expect(inner.locator("a[href^='#example=']")).to_have_count(len(examples.names()))
            inner.get_by_role("link", name="Glossary").click()
            expect(inner.get_by_role("term")).to_have_count(len(glossary()))
            inner.get_by_role("link", name="Contents").click()
            inner.get_by_role("link", name="Licence notices").click()
            expect(inner.locator("body")).to_contain_text("vis-network")
        finally:
            server.shutdown()


def test_on_a_phone_all_fits_the_width_and_a_missing_file_is_named(new_page, course, tmp_path):
    shutil.copytree(course, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("exa*"))
    page = new_page(viewport={"width": 390, "height": 844}, color_scheme="dark")
    page.goto(f"{(tmp_path / 'index.html').as_uri()}#lesson=labels")
    item(page, "glossary").click()
    entry = item(page, "terms").get_by_text("An arc that skips layers")
    for element in (item(page, "text"), page.get_by_test_id("player"), entry):
        box = element.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 390
        assert box["width"] > 280
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Contents").click()
    page.get_by_role("link", name=examples.title("paper")).click()
    expect(page.get_by_role("alert")).to_contain_text("The course needs its whole folder")
