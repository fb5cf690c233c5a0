"""Bounds that a run reports on its way, which no result shows."""

import random

from lcsviz import engine
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.native import stop
from tests.brute import lcs_length, random_strings
from tests.cases import random_runs


def test_top_down_compilation_stopped_in_mid_layer_has_a_valid_bound():
    for instance, settings in random_runs(15, ("tdc",), length=(10, 14), beta=4):
        optimum = lcs_length(instance.strings)
        for expansions in range(engine.compile_diagram(instance, settings).expansions):
            assert engine.resume(instance, settings, expansions).bound >= optimum


def test_the_root_bounds_report_nothing_below_their_result(monkeypatch):
    monkeypatch.setattr(stop, "REPORT_EVERY", 0)
    for seed in range(10):
        instance, reports = Instance(random_strings(random.Random(seed), (4, 6))), []
        bounds = engine.root_bounds(instance, Control(on_progress=reports.append))
        assert min(report.upper_bound for report in reports) >= bounds.ub
