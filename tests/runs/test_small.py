import time
from types import SimpleNamespace

from lcsviz.inputs.generate import generate
from lcsviz.runs import small
from lcsviz.runs.tasks import CompileTask, RootBoundsTask, SolveTask


def test_the_page_leaves_large_or_slow_tasks_to_a_worker(monkeypatch):
    assert small.attempt([CompileTask(generate("uniform", 3, 61, 4, 1))]) == {}
    monkeypatch.setattr(small, "PAGE_SECONDS", 0.001)
    slow = generate("uniform", 12, 60, 2, 1)
    assert small.attempt([RootBoundsTask(slow), SolveTask(slow)]) == {}


def test_a_run_shorter_than_a_tick_of_windows_processor_clock_has_a_time(monkeypatch):
    monkeypatch.setattr(small, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(time, "thread_time", lambda: 0.015625)
    instance = generate("uniform", 3, 7, 2, 915)
    results = small.attempt([CompileTask(instance), SolveTask(instance)]).values()
    assert [result.seconds > 0 for result in results] == [True, True]
