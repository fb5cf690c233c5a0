import pytest

from lcsviz import solver


@pytest.fixture(scope="session", autouse=True)
def warm():
    solver.warm()
