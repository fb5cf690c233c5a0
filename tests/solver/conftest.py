import pytest

from lcsviz import solver
from lcsviz.solver import plain


@pytest.fixture(scope="session")
def warm():
    solver.warm()


@pytest.fixture
def kernels(warm, monkeypatch):
    """Send even tiny inputs to the kernels."""
    monkeypatch.setattr(plain, "TINY_STEPS", 0)
