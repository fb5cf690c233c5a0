"""The one-off wait for numba."""

import subprocess
import sys
from types import SimpleNamespace

import pytest

from lcsviz import engine
from lcsviz.engine.compile import KERNELS
from lcsviz.model.control import WARMING, Control
from lcsviz.model.instance import Instance
from lcsviz.model.paths import PACKAGE
from lcsviz.model.settings import Settings

NOT_TINY = Instance(["ABC" * 50, "CBA" * 50])


def python(script):
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=PACKAGE.parent, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.fixture
def cold(monkeypatch):
    """An installation that is not warm. Its stand-in compiler runs until it is killed."""
    engine.warm()
    started, done = [], []

    def start(from_the_end):
        started.append(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"]))
        return started[-1]

    monkeypatch.setattr(KERNELS, "loaded", False)
    monkeypatch.setattr(KERNELS, "is_warm", lambda: bool(done))
    monkeypatch.setattr(KERNELS, "start_compiling", start)
    return SimpleNamespace(started=started, finish=lambda: done.append(True))


def test_the_wait_is_reported_and_not_charged_to_the_run(cold):
    phases = []

    def watch(progress):
        phases.append(progress.phase)
        if progress.phase == WARMING:
            control._started -= 3600
        if len(phases) == 2:
            cold.finish()

    control = Control(time_limit=60, on_progress=watch)
    result = engine.compile_diagram(NOT_TINY, Settings(), control)
    assert phases[:2] == [WARMING, WARMING]
    assert result.status == "finished"


def test_cancel_ends_the_wait_and_the_compiling_processes(cold):
    control = Control(on_progress=lambda progress: control.cancel())
    result = engine.compile_diagram(NOT_TINY, Settings(), control)
    assert (result.status, result.upper_bound) == ("cancelled", 150)
    assert {process.poll() is None for process in cold.started} == {False}


def test_ctrl_c_ends_the_compiling_processes(cold):
    def interrupt(progress):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        engine.compile_diagram(NOT_TINY, Settings(), Control(on_progress=interrupt))
    assert {process.poll() is None for process in cold.started} == {False}


@pytest.mark.slow
def test_a_warm_installation_compiles_no_kernel_again():
    engine.warm()
    assert engine.is_warm()
    assert KERNELS.start_compiling().wait() == 0
    script = """
import sys
from lcsviz import engine
engine.warm()
modules = [module for name, module in sys.modules.items() if "engine.kernels." in name]
kernels = {k for module in modules for k in vars(module).values() if hasattr(k, "py_func")}
print(len(kernels), sum(len(k.stats.cache_hits) for k in kernels))
"""
    kernels, loaded = python(script)
    assert kernels == loaded != "0"


def test_tiny_inputs_root_bounds_and_estimates_do_not_import_numba():
    script = """
import sys
from lcsviz import engine
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
engine.compile.TINY_SECONDS = 60
instance = Instance(["ABCDBA", "ACBDBA"])
engine.is_warm(), engine.estimate_memory(instance), engine.root_bounds(instance)
print(engine.compile_diagram(instance, Settings()).upper_bound, "numba" in sys.modules)
"""
    assert python(script) == ["5", "False"]
