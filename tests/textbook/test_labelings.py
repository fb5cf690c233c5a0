"""Any labelling gives a valid bound."""

import random
import subprocess
import sys

import networkx as nx
import pytest

import lcsviz
from lcsviz.model.settings import labeling_of
from lcsviz.textbook.bounds import Bounds
from tests.brute import lcs_length
from tests.cases import MERGING, random_runs


def random_labeling(rng, count):
    weights, classes = [rng.randint(0, 3) for _ in range(count)], rng.randint(1, 4)
    return rng.choice(
        [
            lambda state: None,
            lambda state: rng.randrange(classes),  # not even a function of the state
            lambda state: sum(w * p for w, p in zip(weights, state, strict=True)) % classes,
            lambda state: (max(state) // classes, state[-1] > state[0]),
            labeling_of(rng.sample(range(count), rng.randint(1, count))),
        ]
    )


def test_random_labelings_end_with_a_valid_bound_and_no_cycle():
    rng, merges = random.Random(1), 0
    for instance, settings in random_runs(250, length=(10, 20)):
        result = lcsviz.compile_astar(
            instance,
            settings.phi,
            random_labeling(rng, len(instance.strings)),
            complete=settings.complete,
            dominance=settings.dominance,
            absorption=settings.absorption,
        )
        assert result.status == "finished"
        assert lcs_length(instance.strings) <= result.upper_bound <= result.root_bound
        assert nx.is_directed_acyclic_graph(result.to_networkx())
        merges += result.merges
    assert merges > 500


def test_l1_can_be_written_as_a_function_or_chosen():
    for instance, settings in random_runs(40):
        i, j = Bounds(instance).label_strings("l1")
        own, chosen, l1 = (
            lcsviz.compile_astar(instance, settings.phi, labeling)
            for labeling in (lambda state, j=j: state[j], labeling_of([i, j]), "l1")
        )
        for result in (own, chosen):
            assert (result.upper_bound, result.widths) == (l1.upper_bound, l1.widths)


def test_the_function_sees_positions_from_one_and_its_result_can_be_saved():
    seen = []
    result = lcsviz.compile_astar(MERGING, 1, seen.append)
    states = {state for _, state in result.to_networkx().nodes(data="state")}
    assert states & set(seen) and min(map(min, seen)) >= 1
    assert result.to_dict()["settings"]["labeling"] == "custom"


@pytest.mark.parametrize(
    ("labeling", "cause"),
    [
        (list, "not hashable"),
        (lambda state: state[9], r"failed on the state \(.*IndexError"),
        ("custom", "pass the function itself"),
        ("strings-1-5", "names string 5, but there are 4"),
        (7, "labeling must be one of"),
    ],
)
def test_a_bad_labeling_is_named(labeling, cause):
    with pytest.raises(lcsviz.InputError, match=cause):
        lcsviz.compile_astar(MERGING, 1, labeling)


def test_a_function_needs_no_numba():
    code = "import lcsviz, sys; lcsviz.compile_astar(lcsviz.Instance(['AB', 'BA']), labeling=sum)"
    ran = subprocess.run([sys.executable, "-c", f"{code}; sys.exit('numba' in sys.modules)"])
    assert ran.returncode == 0
