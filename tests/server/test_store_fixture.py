"""A store of version 1, with a job of every page, opens whole."""

import io
import json
import shutil
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

from lcsviz.experiments.batch import Batch, Member
from lcsviz.experiments.sweeps import ParameterSweep, sweep_rows
from lcsviz.formats import packing
from lcsviz.inputs.generate import generate
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import CompileTask, SolveTask, SubsequenceTask
from lcsviz.server.jobs import Request
from lcsviz.server.limits import Limits
from lcsviz.server.record import from_job
from lcsviz.server.registry import Registry
from lcsviz.server.store import FILE_NAME, Store
from tests.server.working import ANN

FIXTURE = Path(__file__).parent.parent / "fixtures" / "store-v1.sqlite"
STOPPED = FIXTURE.with_name("store-v1-stopped.zip")
"""One packed result, with what a stop at the memory limit adds."""
LETTERS = Instance(["CBCCABCBA", "CCBABCAAB", "CBAACABAB", "BAACACBBA"], name="merges")
WORDS = Instance([["the", "cat", "sat"], ["the", "dog", "sat"]], ids=["one", "two"])
MAPPED = CompileTask(LETTERS, Settings(phi=2, labeling="l1"), 60, True, record_map=True)
BATCH = Batch((Member("a", LETTERS),), Settings(phi=2, beta=2), 60)
SWEEP = ParameterSweep((LETTERS,), (2,), (2,), ("l1",), (False,), 3, 60)
REQUESTS = [
    Request("compile", (SubsequenceTask(LETTERS), MAPPED)),
    Request("compile", (SolveTask(WORDS, 10),)),
    Request("batch", BATCH.tasks(), BATCH),
    Request("sweep", SWEEP.tasks(), SWEEP),
]


def test_every_kind_of_job_comes_back(tmp_path):
    shutil.copy(FIXTURE, tmp_path / FILE_NAME)
    with closing(Registry(Limits(keep_seconds=10**11), Store(tmp_path))) as registry:
        interrupted, solved, compiled = registry.jobs(ANN, "compile")
        batch, sweep = (registry.latest(ANN, page) for page in ("batch", "sweep"))
        assert registry.store_problem == ""
    assert [job.request for job in (compiled, solved, batch, sweep)] == REQUESTS
    assert (interrupted.state, from_job(interrupted).upper_bound) == ("interrupted", 179)
    assert from_job(solved).result.subsequence == "the sat"
    assert [row.upper_bound for row in BATCH.rows(batch)] == [4, 7, 5]
    assert [row["subset_bound"] for row in sweep_rows(sweep)] == [5, 5]
    result = from_job(compiled).result
    assert (result.upper_bound, len(result.to_networkx())) == (5, 13)
    assert (len(result.run_map.path.letters), len(result.run_map.nodes.states)) == (5, 12)


def test_no_stored_field_has_been_renamed_and_so_silently_lost():
    def check(value):
        for name, content in value.items():
            if name in packing._classes and isinstance(content, dict) and len(value) == 1:
                seen.update((name, field) for field in content)
        return value

    seen = set()
    with closing(sqlite3.connect(f"file:{FIXTURE}?immutable=1", uri=True)) as connection:
        for (data,) in [*connection.execute("SELECT data FROM parts"), (STOPPED.read_bytes(),)]:
            json.loads(zipfile.ZipFile(io.BytesIO(data)).read("document.json"), object_hook=check)
    assert {name for name, _ in seen} == set(packing._classes)
    assert [
        pair for pair in seen if pair[1] not in packing._fields(packing._classes[pair[0]])
    ] == []


def test_a_result_of_today_is_stored_with_its_diagram_and_map():
    result = MAPPED.perform(Control())
    again = packing.unpack(packing.pack(result))
    assert again == result
    assert (again.run_map.changes == result.run_map.changes).all()
    assert (again.diagram.times.born == result.diagram.times.born).all()


def test_a_run_that_stopped_at_a_limit_is_stored_with_the_reason():
    instance = generate("similar", 6, 4000, 4, 1)
    for task in (CompileTask(instance), SolveTask(instance)):
        result = task.perform(Control(memory_limit=100_000))
        assert packing.unpack(packing.pack(result)).shortfall == result.shortfall is not None
    assert packing.unpack(STOPPED.read_bytes()).shortfall.part == "tables"
