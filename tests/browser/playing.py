"""Driving the player in a page."""

from itertools import combinations

from playwright.sync_api import expect

import lcsviz
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.teaching.steps.story import tell
from lcsviz.views.player.page import standalone_html
from lcsviz.views.player.payload import payload_of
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


def open_tasks(page, folder, recording, questions):
    """Open a player from disk on these tasks alone."""
    page.emulate_media(reduced_motion="reduce")
    story = tell(recording)
    html, own = standalone_html(story), payload_of(story, tasks=questions)
    start = html.index(">", html.index('id="data"')) + 1
    path = folder / "tasks.html"
    path.write_text(html[:start] + own + html[html.index("</script>", start) :], encoding="utf-8")
    return visit(page, path.as_uri())


def wrong_answer(question):
    """The solution with its first field that can be wrong made so."""
    values = question.solution
    for index, field in enumerate(question.fields):
        sizes = range(field.picks[0], field.picks[1] + 1)
        picks = (" ".join(some) for size in sizes for some in combinations(field.options, size))
        numbers = map(str, range(field.limits[0], field.limits[1] + 1))
        tried = picks if field.options else [*field.feedback, *numbers]
        if (wrong := next((v for v in tried if v not in field.accepted), None)) is not None:
            return [*values[:index], wrong, *values[index + 1 :]]
    raise AssertionError(f"{question.id} has no wrong answer")


def tab_to(page, target):
    """`page` takes the keys; `target` may be in one of its frames."""
    for _ in range(120):
        if target.evaluate("(element) => element.matches(':focus')"):
            return
        page.keyboard.press("Tab")
    raise AssertionError("The Tab key does not get there.")


def answer(page, question, values, keys_only=False, within=None):
    """Give the question on show these values, and check them. `within` is the player's frame."""
    card = (within or page).get_by_test_id("question-card")
    expect(card).to_have_attribute("data-question", question.id)

    def push(target):
        if keys_only:
            tab_to(page, target)
            page.keyboard.press("Enter")
        else:
            target.click()

    for index, (field, value) in enumerate(zip(question.fields, values, strict=True)):
        box = card.locator(f'[data-key="field-{index}"]')
        if values == [""]:
            push(card.get_by_role("button", name="None", exact=True))
        elif keys_only and len(values) == 1 and field.options:
            tab_to(page, card.get_by_label("Your answer"))
            page.keyboard.type(value)
        elif field.options:
            group = card.get_by_role("group", name=field.label, exact=True)
            for option in value.split():
                push(group.get_by_role("button", name=option, exact=True))
        elif keys_only:
            tab_to(page, box)
            page.keyboard.type(value)
        else:
            box.fill(value)
    if (check := card.get_by_role("button", name="Check")).count():  # one click may have done it
        push(check)
    expect(card.get_by_role("button", name="Continue")).to_be_visible()
