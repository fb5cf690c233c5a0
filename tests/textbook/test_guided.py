import random

import pytest

from lcsviz.model.errors import InputError
from lcsviz.model.events import TARGET, Select
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from tests.brute import lcs_length
from tests.cases import MERGING, random_runs


def test_any_allowed_choices_end_in_a_valid_bound():
    rng, made = random.Random(1), 0
    for instance, settings in random_runs(120):
        choices = []
        while compiler := (run := record(instance, settings, choices)).waiting:
            assert compiler.objection(*compiler.suggestion()) is None
            choices.append(tuple(u.id for u in rng.sample(rng.choice(compiler.groups()), 2)))
        bound = [event.bound for event in run.events if isinstance(event, Select)][-1]
        assert run.finished
        assert bound >= lcs_length(instance.strings)
        made += len(choices)
    assert made > 100


@pytest.mark.parametrize(
    ("pair", "cause"),
    [
        ((4, 5), r"Node 4 has label \(4,6\) and node 5 has"),
        ((1, 4), "Node 1 is already expanded"),
        ((0, 4), "The root is already expanded"),
        ((4, 4), "two different nodes"),
        ((4, TARGET), "t never merges"),
        ((4, 99), "no node 99"),
    ],
)
def test_a_choice_that_is_not_allowed_is_explained(pair, cause):
    with pytest.raises(InputError, match=cause):
        record(MERGING, STEP_SETTINGS, [pair])
