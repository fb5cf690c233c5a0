"""Results in a researcher's hands: saved, shown in a notebook, and explained when they stop."""

import json
import pickle
import re
from dataclasses import replace
from html import unescape

import pytest
from streamlit.testing.v1 import AppTest

import lcsviz
from lcsviz.cli import main
from lcsviz.inputs.generate import generate
from lcsviz.model.results import MemoryShortfall
from lcsviz.server.registry import registry
from lcsviz.views.stops import explain_stop
from tests.cases import MERGING


@pytest.mark.parametrize("suffix", [".html", ".png", ".graphml", ".dot"])
@pytest.mark.parametrize("method", ["astar", "tdc"])
def test_save_writes_what_out_does(tmp_path, method, suffix):
    instance = lcsviz.example("merges")
    if method == "astar":
        result, flag = lcsviz.compile_astar(instance, phi=2, keep_map=True), "--phi"
    else:
        result, flag = lcsviz.compile_topdown(instance, beta=2, keep_map=True), "--beta"
    saved, out = tmp_path / f"saved{suffix}", tmp_path / f"out{suffix}"
    pickle.loads(pickle.dumps(result)).save(saved)
    assert (
        main(["compile", "example:merges", "--method", method, flag, "2", "--out", str(out)]) == 0
    )
    assert saved.read_bytes() == out.read_bytes()


def test_a_result_saves_as_its_json_and_says_what_else_it_lacks(tmp_path):
    result = lcsviz.compile_astar(MERGING, keep_diagram=False)
    result.save(tmp_path / "run.json")
    assert json.loads((tmp_path / "run.json").read_text()) == result.to_dict()
    for name, cause in {
        "a.html": "keep_map=True",
        "a.dot": "keep_diagram=True",
        "a.txt": "end in",
    }.items():
        with pytest.raises(lcsviz.InputError, match=cause):
            result.save(tmp_path / name)
    with pytest.raises(lcsviz.InputError, match="paper's labellings"):
        lcsviz.compile_astar(MERGING, labeling=sum, keep_map=True)


def test_a_notebook_shows_the_map_if_it_was_kept_and_where_a_subsequence_lies():
    assert "<iframe" not in lcsviz.compile_astar(MERGING)._repr_html_()
    assert "mountMap" in lcsviz.compile_astar(MERGING, keep_map=True)._repr_html_()
    result = lcsviz.solve(["GTGATC", "GATC"])
    assert '{"name":"s1","losses":[[0,"GT"]]}' in unescape(result._repr_html_())
    assert result.positions[0] == (1, 4, 5, 6)


def test_a_stop_names_the_limit_the_need_and_the_remedy():
    result, ways = lcsviz.compile_topdown(MERGING), ("Allow {mb} MB", "Allow {seconds} s.")
    assert explain_stop(result, *ways) == ""
    short = replace(
        result, status="memory_limit", shortfall=MemoryShortfall(200 << 20, 3 << 30, "nodes")
    )
    assert explain_stop(short, *ways) == (
        "The memory limit is 200 MB, and it needs about 3.0 GB or more for its nodes. "
        "Allow 3380 MB, or take a smaller β."
    )
    timed = replace(result, status="time_limit", seconds=10.02)
    assert explain_stop(replace(timed, last_gain=9), *ways).endswith("9.0 s of 10.0. Allow 40 s.")
    assert explain_stop(replace(timed, last_gain=2), *ways) == ""


def test_the_memory_limit_that_the_command_advises_gets_past_the_tables(capsys):
    command = ["compile", "--phi", "10", "--strings", *generate("similar", 6, 4000, 4, 1).strings]
    main([*command, "--memory-limit", "300K"])
    advice = re.search(r"limit is 0.3 MB, .* --memory-limit (\d+M)", capsys.readouterr().err)
    main([*command, "--json", "--memory-limit", advice[1]])
    assert json.loads(capsys.readouterr().out)["expansions"] > 0


def _stopped_page(limit):
    from dataclasses import replace

    import streamlit as st

    import lcsviz
    from lcsviz.runs.tasks import Outcome, SolveTask
    from lcsviz.server.jobs import Job, Request, Visitor
    from lcsviz.ui.research import report

    task = SolveTask(lcsviz.Instance(["AB", "BA"]), time_limit=limit)
    result = replace(
        lcsviz.solve(task.instance), status="time_limit", seconds=limit, last_gain=0.9 * limit
    )
    job = Job(Visitor("v"), Request("compile", (task,)), [Outcome(result)])
    st.session_state["started"] = report.stop_advice(job, result)


def test_the_page_offers_a_longer_run_up_to_the_servers_limit(monkeypatch):
    monkeypatch.setattr("lcsviz.ui.research.watch.submit", lambda request: request)
    page = AppTest.from_function(_stopped_page, args=(10,), default_timeout=300).run()
    assert "still improving" in page.info[0].value
    (task,) = page.button[0].click().run().session_state["started"].tasks
    assert task.time_limit == 40
    most = registry().limits.run_seconds
    page = AppTest.from_function(_stopped_page, args=(most,), default_timeout=300).run()
    assert not page.button
    assert "all the time that this server gives" in page.info[0].value
