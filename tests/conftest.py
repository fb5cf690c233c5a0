import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data_dir():
    """The folder of public benchmark instances, which are not part of the project."""
    folder = os.environ.get("LCSVIZ_DATA")
    if not folder:
        pytest.skip("LCSVIZ_DATA does not name a folder of benchmark instances")
    return Path(folder)
