import os
import sys
from pathlib import Path

import pytest

os.environ["LCSVIZ_STORE"] = "none"  # tests leave the user's own results alone
BROWSER_TESTS = Path(__file__).with_name("browser")


def pytest_collection_modifyitems(items):
    for item in items:
        if BROWSER_TESTS in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(autouse=True)
def own_main_module():
    """AppTest leaves its script as `__main__`, which any process spawned later would run."""
    main = sys.modules["__main__"]
    yield
    sys.modules["__main__"] = main


@pytest.fixture(scope="session")
def data_dir():
    """The folder of public benchmark instances, which are not part of the project."""
    folder = os.environ.get("LCSVIZ_DATA")
    if not folder:
        pytest.skip("LCSVIZ_DATA does not name a folder of benchmark instances")
    return Path(folder)
