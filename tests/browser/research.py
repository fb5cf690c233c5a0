"""Ways to work the Compare, Compile and Batch pages."""

import re

from playwright.sync_api import expect

from tests.browser.answers import settle

NUMBA = 400_000
"""Milliseconds to allow a run that may be the first, which waits for the kernels."""

HOSTILE_NAME = "=1+1 **x** $x$ <img src=x onerror=window.hit=1>.txt"
HOSTILE_STRINGS = [
    "</script><script>window.hit=1</script>",
    "<img/src=x/onerror=window.hit=1></script>",
    "=1+1**x**$x$</script>window.hit=1",
]
DEGENERATE = [(["ACGTAC"] * 3, 6), (["AAA", "CCC", "GG"], 0), (["A", "A"], 1)]


def keyed(page, key):
    """Streamlit retains a hidden copy of a replaced element for a moment."""
    return page.locator(f".st-key-{key}:not([data-retained])")


def click(page, key):
    keyed(page, key).locator("button:visible").first.click()


def choose(page, key, name):
    keyed(page, key).get_by_text(name, exact=True).click()
    settle(page)


def fill(page, key, value):
    field = keyed(page, key).locator("input, textarea")
    field.fill(str(value))
    field.blur()
    settle(page)


def upload(page, key, files):
    """`files` maps names to their text or bytes."""
    payloads = [
        {
            "name": name,
            "mimeType": "text/plain",
            "buffer": data.encode() if isinstance(data, str) else data,
        }
        for name, data in files.items()
    ]
    keyed(page, key).locator("input[type=file]").set_input_files(payloads)


def go_to(page, title):
    page.get_by_role("link", name=title, exact=True).click()
    settle(page)


def download(page, key):
    page.mouse.move(0, 0)  # or the tooltip of an earlier click may lie over the button
    with page.expect_download(timeout=90_000) as event:
        click(page, key)
    return event.value.suggested_filename, event.value.path().read_text(encoding="utf-8-sig")


def metric(page, key):
    value = keyed(page, key).get_by_test_id("stMetricValue")
    expect(value).to_have_text(re.compile(r"^[\d,]+$"), timeout=NUMBA)
    return int(value.inner_text().replace(",", ""))


def traces(page, key):
    """What a plot draws."""
    plot = keyed(page, key).locator(".js-plotly-plot")
    expect(plot.locator(".main-svg").first).to_be_visible()
    return plot.evaluate("plot => plot.data")


def click_point(page, point):
    """Plotly listens on a layer above its points, so the mouse goes by position."""
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    expect(page.locator(".hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.up()


def run_compile(page):
    """Click Run, and wait for that run's end."""
    before = page.url
    click(page, "compile_run")
    page.wait_for_url(lambda url: url != before)
    settle(page)
    failure = page.get_by_test_id("stException")
    expect(keyed(page, "live").get_by_role("tab").or_(failure).first).to_be_visible(timeout=NUMBA)
    assert failure.all_inner_texts() == []
    expect(keyed(page, "compile_cancel")).to_have_count(0, timeout=NUMBA)
    expect(keyed(page, "compile_run").get_by_role("button")).to_be_enabled()
    settle(page)


def assert_inert(page):
    """Nothing that a user gave has become markup, and nothing has failed."""
    assert page.evaluate("window.hit") is None
    expect(page.locator("img[src=x], .katex, [data-testid=stException]")).to_have_count(0)
    expect(page.locator("strong", has_text=re.compile("^x$"))).to_have_count(0)


def finished_map(page):
    the_map = page.get_by_test_id("map").and_(page.locator("[data-live=false][aria-busy=false]"))
    expect(the_map.locator("canvas").first).to_be_visible(timeout=NUMBA)
    return the_map
