from playwright.sync_api import expect

from lcsviz.teaching.tasks.exercises import ask
from tests.browser.playing import (
    STORY,
    answer,
    click_node,
    expect_step,
    offline,
    press,
    wrong_answer,
)

QUESTIONS = ask(STORY)


def run_on(page):
    """Leave the answered question, and go as far as the player lets us."""
    page.get_by_role("button", name="Continue").click()
    if not page.get_by_test_id("question-card").count():
        press(page, "End")


def test_every_question_can_be_answered_by_typing_and_the_panels_keep_quiet(page, tmp_path):
    offline(page, tmp_path, fragment="#predict")
    press(page, "End")
    queue = page.get_by_test_id("queue")
    for question in QUESTIONS:
        expect(page.get_by_test_id("narration")).to_have_text(question.prompt.replace("^", ""))
        expect_step(page, question.scene)
        expect(page.locator(".marks")).to_be_hidden()
        expect(page.get_by_test_id("merge-card")).to_have_count(0)
        options = question.fields[0].options
        if question.kind == "next":
            expect(queue.locator("td:nth-child(4)")).to_have_text(["?"] * len(options))
            expect(queue.locator("td button")).to_have_text(list(options))
        if question.kind == "pair":
            expect(page.get_by_test_id("collectors")).to_be_hidden()
            expect(queue).not_to_contain_text("label")
        tied = [field.accepted[-1] for field in question.fields]  # not the compiler's own
        answer(page, question, tied, keys_only=True)
        expect(page.get_by_test_id("narration")).to_contain_text("Right.")
        run_on(page)
    assert any(len(question.fields[0].accepted) > 1 for question in QUESTIONS)
    expect_step(page, len(STORY.steps) - 1)
    expect(page.get_by_test_id("predict")).to_contain_text("12 of 12 right")


def test_a_wrong_answer_by_clicking_is_explained_with_the_steps_numbers(page, tmp_path):
    offline(page, tmp_path, fragment="#predict")
    press(page, "End")
    for question in QUESTIONS:
        wrong, field = wrong_answer(question), question.fields[0]
        if question.kind == "next":
            click_node(page, wrong[0])
        else:
            answer(page, question, wrong)
        narration = page.get_by_test_id("narration")
        expect(narration).to_contain_text("Not quite.")
        expect(narration).to_contain_text(question.explanation.replace("^", ""))
        if question.kind in ("next", "state"):
            expect(narration).to_contain_text(field.feedback[wrong[0]].replace("^", ""))
        run_on(page)
    expect(page.get_by_test_id("predict")).to_contain_text(f"0 of {len(QUESTIONS)} right")
    misses = page.get_by_test_id("review-card").get_by_role("listitem")
    expect(misses).to_contain_text([q.explanation.replace("^", "") for q in QUESTIONS])
    misses.last.get_by_role("button").click()
    expect_step(page, QUESTIONS[-1].step)


def test_a_clicker_alone_gets_through_the_questions(page, tmp_path):
    offline(page, tmp_path, fragment="#predict")
    press(page, *["PageDown"] * (len(STORY.steps) + len(QUESTIONS)))
    expect_step(page, len(STORY.steps) - 1)
    press(page, "Home", "p", "p", "End")
    expect(page.get_by_test_id("question-card")).to_contain_text("Question 1 of")
