"""Driving the lesson view, on the Learn page or in a static course."""

from playwright.sync_api import expect


def item(page, name):
    return page.get_by_test_id(f"lesson-{name}")


def answer(page, index):
    item(page, "answers").get_by_role("button").nth(index).click()


def expect_part(page, heading):
    expect(item(page, "heading")).to_contain_text(heading)


def position(page):
    """The player's. The view moves it in the same task as it changes the text."""
    return item(page, "picture").evaluate("(frame) => frame.player.position")
