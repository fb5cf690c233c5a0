import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from lcsviz.teaching.tasks.exercises import ask, practice
from tests.browser.playing import (
    STORY,
    answer,
    expect_step,
    offline,
    open_tasks,
    press,
    wrong_answer,
)

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_an_expansion_is_marked_in_the_strings_by_touch(new_page, tmp_path):
    page = new_page(viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    run, (task,) = practice("expand", 0)
    card = open_tasks(page, tmp_path, run, [task]).get_by_test_id("question-card")
    *positions, dominated = task.fields
    for field in positions:
        string = card.get_by_role("group", name=field.label)
        string.get_by_role("button").nth(int(field.accepted[0]) - 1).tap()
    card.get_by_role("button", name="Check").tap()
    expect(card).to_contain_text("Not quite")
    expect(page.get_by_test_id("mistakes")).to_have_text(dominated.feedback[dominated.accepted[0]])


def test_a_merge_is_given_by_mouse_and_the_maximum_is_shown_the_word_it_loses(page, tmp_path):
    run, (task,) = practice("merge", 0)
    card = open_tasks(page, tmp_path, run, [task]).get_by_test_id("question-card")
    card.get_by_role("button", name="Check").click()
    expect(card.get_by_role("alert")).to_have_text("Give a whole number for State: s1.")
    for column in list(zip(*task.given[1:], strict=True))[1:-1]:
        card.locator(".pad").get_by_text(max(column, key=int), exact=True).click()
    card.get_by_role("button", name="Check").click()
    expect(page.get_by_test_id("mistakes")).to_contain_text("That is the maximum.")
    expect(page.get_by_test_id("mistakes")).to_contain_text("would be lost")


@pytest.mark.parametrize("topic", ["bound", "reexpand"])
def test_an_open_task_cannot_be_passed_and_keeps_what_was_typed(page, tmp_path, topic):
    run, (task,) = practice(topic, 0)
    box = open_tasks(page, tmp_path, run, [task]).locator('[data-key="field-0"]')
    press(page, "7", "PageDown", "PageUp")
    expect(box).to_have_count(0)
    page.get_by_test_id("last").click()
    expect(box).to_have_value("7")
    page.get_by_test_id("timeline").fill(str(task.step))
    expect_step(page, task.scene)
    expect(page.get_by_test_id("predict")).to_have_count(0)
    page.get_by_test_id("walk").focus()
    for _ in range(3):
        press(page, "ArrowRight")
        expect(page.get_by_test_id("walk")).to_contain_text("Arcs out")
        expect(page.get_by_test_id("walk")).not_to_contain_text("waits")
        expect(page.get_by_test_id("node-card")).to_have_count(0)
    page.get_by_role("button", name="Show me").click()
    page.get_by_role("button", name="Continue").click()
    expect_step(page, task.step)


@pytest.mark.parametrize("topic", ["astar", "tdc"])
def test_a_compile_by_hand_by_keys_puts_a_wrong_step_right_and_goes_on(page, tmp_path, topic):
    run, questions = practice(topic, 0)
    open_tasks(page, tmp_path, run, questions)
    for number, question in enumerate(questions):
        values = wrong_answer(question) if number == 1 else question.solution
        answer(page, question, values, keys_only=True)
        press(page, "Enter")
    review = page.get_by_test_id("review-card")
    expect(review).to_contain_text(f"{len(questions) - 1} of {len(questions)} right")
    expect(review.get_by_role("listitem")).to_contain_text([questions[1].prompt.replace("^", "")])


def test_the_first_answer_counts_after_a_reload_and_after_trying_again(page, tmp_path):
    run, questions = practice("tdc", 0)
    first, last = questions[0], questions[-1]
    open_tasks(page, tmp_path, run, [first, last])
    answer(page, first, wrong_answer(first))
    page.reload()
    answer(page, last, last.solution)
    page.reload()
    page.get_by_role("button", name="Try again").click()
    answer(page, first, first.solution)
    expect(page.get_by_test_id("narration")).to_contain_text("Right.")
    expect(page.get_by_test_id("score")).to_have_text("1 of 2 right")


def test_answers_of_version_1_open_and_damaged_ones_are_asked_again(page, tmp_path):
    offline(page, tmp_path, fragment="#predict")
    stored = json.loads((FIXTURES / "answers-v1.json").read_text())
    page.evaluate("(stored) => Object.assign(localStorage, stored)", stored)
    page.reload()
    expect(page.get_by_test_id("predict")).to_have_text("Predict: 1 of 2 right")
    page.get_by_test_id("last").click()
    expect(page.get_by_test_id("question-card")).to_have_attribute(
        "data-question", ask(STORY)[3].id
    )
