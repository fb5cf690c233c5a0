import pytest

from lcsviz import engine


@pytest.fixture(autouse=True, scope="session")
def kernels():
    engine.warm()


@pytest.fixture(params=["astar", "tdc"])
def method(request):
    return request.param
