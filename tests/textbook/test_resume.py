import gc
import random
from dataclasses import replace

from lcsviz.model.events import Expand
from lcsviz.model.settings import CUSTOM
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.compile import COMPILERS
from lcsviz.textbook.labelings import LabelTable, bounds_for
from lcsviz.textbook.resume import resume, snapshot_at
from tests.cases import METHODS, random_runs, reopening_runs


def assert_resumes(bounds, settings, rng):
    compiler = COMPILERS[settings.method](bounds, settings)
    whole, total = list(compiler.run()), compiler.expansions
    for start in {0, rng.randint(0, total), rng.randint(0, total), total + 3}:
        snapshot = snapshot_at(bounds, settings, start)
        assert snapshot.expansions == min(start, total)
        rest = list(resume(bounds, settings, snapshot).run())
        assert rest == whole[len(whole) - len(rest) :]
        assert sum(isinstance(event, Expand) for event in rest) == total - snapshot.expansions
        assert start or rest == whole


def test_a_resumed_compiler_yields_the_rest_of_the_whole_run():
    rng = random.Random(1)
    for instance, settings in [*random_runs(80, (*METHODS, "astar")), *reopening_runs()]:
        assert_resumes(Bounds(instance), settings, rng)


def test_so_it_does_under_other_labellings():
    rng = random.Random(2)
    for instance, settings in random_runs(20):
        for labeling in (CUSTOM, "strings-2"):
            settings = replace(settings, labeling=labeling)
            table = LabelTable(lambda state: sum(state) % 3)
            assert_resumes(bounds_for(instance, settings, table), settings, rng)


def test_resuming_leaves_garbage_collection_as_the_caller_had_it():
    instance, settings = next(iter(reopening_runs()))
    bounds = Bounds(instance)
    snapshot = snapshot_at(bounds, settings, 2)
    for switch, expected in ((gc.disable, False), (gc.enable, True)):
        switch()
        resume(bounds, settings, snapshot)
        assert gc.isenabled() is expected
