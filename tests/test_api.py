import subprocess
import sys
import threading

import pytest

import lcsviz
from lcsviz.inputs import examples
from lcsviz.model.control import WARMING, Progress
from lcsviz.model.paths import APP_ROOT
from lcsviz.runs.foreground import ForegroundRun, Interrupted, Meter, instant_bound

MERGES = examples.load("merges")


def test_importing_the_package_loads_no_heavy_library():
    heavy = "numba", "numpy", "streamlit", "networkx", "pyvis", "plotly"
    script = f"import sys, lcsviz.cli; print(sys.modules.keys() & {heavy})"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=APP_ROOT).strip() == b"set()"


def test_the_three_calls_give_the_known_bounds():
    astar = lcsviz.compile_astar(MERGES, phi=2, labeling="l1")
    assert (astar.upper_bound, astar.root_bound) == (5, 6)
    assert astar.to_networkx().number_of_nodes() == astar.nodes
    assert lcsviz.compile_topdown(MERGES, beta=2).upper_bound == 7
    assert lcsviz.compile_astar(MERGES, phi=None, keep_diagram=False).upper_bound == 4
    solved = lcsviz.solve(MERGES)
    assert (solved.lower_bound, solved.upper_bound, solved.optimal) == (4, 4, True)


@pytest.mark.parametrize(
    ("strings", "optimum"),
    [
        (["ABCAB"] * 3, 5),
        (["ABCAB" * 60] * 3, 300),
        (["AAA", "BBB", "CCC"], 0),
        (["A" * 200, "B" * 200, "C"], 0),
        (["A", "A"], 1),
        (["A", "B"], 0),
        (["A" * 300, "A" * 200, "A" * 250], 200),
        (["", "AB" * 200], 0),
        (["😀😁" * 60, "😁😀" * 60], 119),
    ],
)
def test_degenerate_strings_give_the_optimum_everywhere(strings, optimum):
    instance = lcsviz.Instance(strings)
    assert lcsviz.compile_astar(instance, complete=True).upper_bound == optimum
    assert lcsviz.compile_topdown(instance).upper_bound == optimum
    solved = lcsviz.solve(instance)
    assert (solved.lower_bound, solved.upper_bound) == (optimum, optimum)
    assert instant_bound(instance) >= optimum


@pytest.mark.parametrize(
    "options",
    [
        {"phi": 0},
        {"phi": 2.5},
        {"labeling": "l3"},
        {"time_limit": -1},
        {"memory_limit": "1G"},
        {"threads": 0},
        {"progress": "yes"},
    ],
)
def test_bad_arguments_raise_input_error(options):
    with pytest.raises(lcsviz.InputError):
        lcsviz.compile_astar(MERGES, **options)


def test_strings_in_place_of_an_instance_get_advice():
    with pytest.raises(lcsviz.InputError, match="or a list of strings"):
        lcsviz.solve("ABC")


def test_progress_reaches_a_callback_in_the_caller_s_thread():
    seen = []
    result = lcsviz.compile_astar(
        examples.load("dna_10x600"),
        phi=None,
        time_limit=0.4,
        progress=lambda report: seen.append((threading.current_thread(), report.upper_bound)),
    )
    assert result.status == "time_limit"
    assert {thread for thread, _ in seen} == {threading.current_thread()}
    assert all(bound >= result.upper_bound for _, bound in seen if bound is not None)


def test_ctrl_c_returns_from_work_that_cannot_be_stopped_with_its_best_bound():
    release = threading.Event()

    def work(control):
        for bound in (9, 7, None):
            control.report(Progress("busy", 0.0, upper_bound=bound))
        release.wait()

    def interrupt(report):
        if report.upper_bound is None:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        ForegroundRun(work, None, None).finish(interrupt)
    release.set()
    assert (caught.value.result, caught.value.last.upper_bound) == (None, 7)


def test_a_wait_for_numba_is_announced_once(capsys):
    meter = Meter()
    for _ in range(3):
        meter.show(Progress(WARMING, 0.0))
    assert capsys.readouterr().err.count("Waiting for numba") == 1


@pytest.mark.parametrize("run", [lcsviz.solve, lcsviz.compile_astar, lcsviz.compile_topdown])
def test_a_plain_list_serves_as_an_instance(run):
    strings = ["ABCBDAB", "BDCABA"]
    assert run(strings).upper_bound == run(tuple(strings)).upper_bound == 4
    assert run([[10, 22], [22, 9]]).upper_bound == 1
