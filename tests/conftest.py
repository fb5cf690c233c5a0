import os
from pathlib import Path

import pytest

os.environ["LCSVIZ_STORE"] = "none"  # tests leave the user's own results alone
BROWSER_TESTS = Path(__file__).with_name("browser")
WAITED_IN_VAIN = ["TimeoutError", "Locator expected"]
"""Two processes on two cores can miss a passing state of a page. Such a test runs once more, and
the summary lists it as RERUN."""


def pytest_collection_modifyitems(items):
    for item in items:
        if BROWSER_TESTS in item.path.parents:
            item.add_marker(pytest.mark.browser)
            item.add_marker(pytest.mark.flaky(reruns=1, only_rerun=WAITED_IN_VAIN))


@pytest.fixture(scope="session")
def data_dir():
    """The folder of public benchmark instances, which are not part of the project."""
    folder = os.environ.get("LCSVIZ_DATA")
    if not folder:
        pytest.skip("LCSVIZ_DATA does not name a folder of benchmark instances")
    return Path(folder)
