"""Firefox, through Mozilla's own driver. Playwright needs a patched browser."""

import shutil
import socket

import pytest
from marionette_driver import Wait, errors
from marionette_driver.marionette import Marionette

import lcsviz
from tests.browser.conftest import WAIT_SECONDS
from tests.browser.workbench import SHOW_ORIGIN, framed, hosted, workbench_site
from tests.cases import MERGING

RIGHT = "\ue014"  # WebDriver's name for the key
FIND = """
const find = (root) => root.querySelector(arguments[0]) ??
    [...root.querySelectorAll("*")].map((e) => e.shadowRoot && find(e.shadowRoot)).find(Boolean);
return find(document) ?? null;
"""


@pytest.fixture
def firefox(tmp_path):
    binary = shutil.which("firefox-esr") or shutil.which("firefox")
    if binary is None:
        pytest.skip("Firefox is not installed")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    browser = Marionette(
        bin=binary,
        port=port,
        headless=True,
        gecko_log=str(tmp_path / "firefox.log"),
        workspace=str(tmp_path),
        prefs={"network.dns.forceResolve": "127.0.0.1"},  # its own services stay on this machine
    )
    try:
        browser.start_session()
        browser.set_window_rect(width=1366, height=900)
        yield browser
    finally:
        browser.cleanup()


def find(firefox, test_id, having=""):
    """Wait for an element, in any shadow root, that is on show with this text."""

    def found(_):
        element = firefox.execute_script(FIND, [f'[data-testid="{test_id}"]'])
        shown = element and element.rect["height"] > 0
        return shown and having in element.get_property("textContent") and element

    wait = Wait(firefox, WAIT_SECONDS, ignored_exceptions=errors.StaleElementException)
    return wait.until(found, message=f"no {test_id} with {having!r}")


def colours(firefox, element):
    """How many differ in the element's first canvas."""
    return firefox.execute_script(
        """const canvas = arguments[0].querySelector("canvas");
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return new Set(new Uint32Array(data.buffer)).size;""",
        [element],
        sandbox=None,
    )


def test_stepping_a_lesson_and_the_offline_player(firefox, app_url, tmp_path):
    run = lcsviz.trace(MERGING)
    merge = next(i for i, text in enumerate(run.narration) if text.startswith("Merge"))
    run.save(tmp_path / "run.html")
    link = f"{app_url}/?v=1&s={','.join(MERGING.strings)}"
    for address in (link, (tmp_path / "run.html").as_uri()):
        firefox.navigate(address)
        find(firefox, "next-merge").click()
        find(firefox, "narration", run.narration[merge][:20])
        find(firefox, "merge-card")
        assert colours(firefox, find(firefox, "diagram")) > 50
        firefox.actions.sequence("key", "keyboard").send_keys(RIGHT).perform()
        wait = Wait(firefox, WAIT_SECONDS)
        wait.until(lambda _: int(find(firefox, "timeline").get_property("value")) > merge)
    firefox.navigate(f"{app_url}/learn")
    assert colours(firefox, find(firefox, "diagram")) > 10


@pytest.mark.parametrize("where", ["disk", "sandboxed frame"])
def test_the_workbench_runs_own_strings_and_code(firefox, tmp_path_factory, where):
    site = workbench_site(tmp_path_factory)
    run = lcsviz.trace(MERGING)
    merge = next(text for text in run.narration if text.startswith("Merge"))
    with hosted(site) as url:
        if where == "disk":
            firefox.navigate(f"{(site / 'index.html').as_uri()}#workbench")
        else:
            firefox.navigate(framed(url))
            firefox.switch_to_frame(0)
        find(firefox, "narration")
        find(firefox, "workbench-strings").clear()
        find(firefox, "workbench-strings").send_keys("\n".join(MERGING.strings))
        find(firefox, "workbench-run").click()
        find(firefox, "workbench-notes", MERGING.headline)
        find(firefox, "next-merge").click()
        find(firefox, "narration", merge[:20])
        assert colours(firefox, find(firefox, "diagram")) > 50
        firefox.find_element("css selector", "button[data-tab=code]").click()
        find(firefox, "workbench-code").clear()
        find(firefox, "workbench-code").send_keys(SHOW_ORIGIN)
        find(firefox, "workbench-code-run").click()
        find(firefox, "workbench-verdict", "ValueError: origin null")
