"""Tables that are filled on demand must give what the textbook's full tables do."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from lcsviz import engine
from lcsviz.engine.budget import Budget
from lcsviz.engine.kernels import layout
from lcsviz.engine.run import EngineRun
from lcsviz.engine.tables import prepare
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.textbook.bounds import Bounds, ScoringMatrix
from lcsviz.textbook.compile import COMPILERS
from lcsviz.textbook.resume import snapshot_at
from tests.brute import random_strings
from tests.engine.test_identity import assert_identical, random_settings, similar_strings
from tests.engine.test_recording import assert_same


@pytest.fixture
def cramp(monkeypatch):
    """Treat small inputs as the largest are: tiles push each other out, and counts skip rows."""

    def to(slots):
        monkeypatch.setattr(layout, "LEAST_SLOTS", slots)
        monkeypatch.setattr(layout, "SLOTS_PER_PAIR", 0)
        monkeypatch.setattr(layout, "DENSE_LEFT_CELLS", 0)

    return to


def several_tiles(rng):
    return similar_strings(rng, rng.randint(3, 5), rng.randint(70, 150), "ACGT")


@pytest.mark.parametrize("slots", [1, 5, 100])
def test_every_cell_is_the_full_tables_in_any_order(cramp, slots):
    cramp(slots)
    rng = random.Random(slots)
    for lengths in ((0, 50), (63, 47), (64, 48), (65, 49), (128, 96), (130, 145)):
        strings = ["".join(rng.choices("ABC"[: rng.randint(1, 3)], k=n)) for n in lengths]
        prepared = prepare(Instance(strings), run := EngineRun(Control(), 999), Budget(run))
        assert prepared.workspaces[0].tiles.slots <= slots
        table, full = prepared.matrices()[0, 1], ScoringMatrix(*strings)
        cells = list(product(*(range(length + 1) for length in lengths)))
        rng.shuffle(cells)
        assert [table[cell] for cell in cells] == [full[cell] for cell in cells]


def test_diagrams_are_the_textbook_ones(method, cramp):
    rng = random.Random(1)
    for _ in range(8):
        cramp(rng.randint(1, 9))
        settings = replace(random_settings(rng, method, (1, 2, 5)), labeling="l1", complete=False)
        assert_identical(several_tiles(rng), settings, threads=rng.randint(1, 2))


def test_counts_that_skip_rows_give_the_textbook_bounds(method, cramp):
    """Strings that differ in which letters they favour, so that UB1 is often the least bound."""
    cramp(1)
    rng, decided = random.Random(2), 0
    for _ in range(40):
        letters = "ABCDEFGHIJKLMNOPQRS"[: rng.choice([2, 3, 5, 19])]
        strings = [
            "".join(rng.choices(letters, [rng.random() for _ in letters], k=rng.randint(20, 60)))
            for _ in range(rng.randint(3, 18))
        ]
        result = assert_identical(strings, Settings(method, phi=2, beta=2, labeling="l1"))
        bounds = Bounds(Instance(strings))
        for state in result.diagram.states.tolist():
            decided += bounds.ub1(state) < min(bounds.ub2(state), bounds.ub3(state))
    assert decided > 50


def test_a_snapshot_and_what_follows_it_are_the_textbook_ones(method, cramp):
    cramp(2)
    rng, settings = random.Random(3), Settings(method, phi=3, beta=3, k=2)
    for _ in range(3):
        bounds, start = Bounds(Instance(several_tiles(rng))), rng.randint(20, 40)
        resumed = engine.resume(bounds.instance, settings, start)
        assert_same(resumed.snapshot, snapshot_at(bounds, settings, start))
        whole, rest = list(COMPILERS[method](bounds, settings).run()), list(resumed.run())
        assert rest == whole[-len(rest) :]


def test_a_larger_run_and_its_map_do_not_depend_on_the_cache(method, cramp):
    instance = Instance(random_strings(random.Random(4), (30, 30), (200, 300), (4, 4)))
    settings = Settings(method, phi=100, beta=30, k=20)
    roomy = engine.compile_diagram(instance, settings, record_map=True)
    cramp(7)
    cramped = engine.compile_diagram(instance, settings, record_map=True, threads=2)
    assert replace(cramped, seconds=0) == replace(roomy, seconds=0)
    for name in ("states", "depths", "arcs", "numbers", "bounds"):
        np.testing.assert_array_equal(getattr(cramped.diagram, name), getattr(roomy.diagram, name))
    for name in ("frames", "changes", "curve"):
        np.testing.assert_array_equal(getattr(cramped.run_map, name), getattr(roomy.run_map, name))
    assert_same(cramped.run_map.path, roomy.run_map.path)
