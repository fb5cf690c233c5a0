import random
from math import comb

from lcsviz.teaching.steps.choosing import turns
from lcsviz.teaching.steps.recording import record
from tests.cases import random_runs


def pairs(compiler):
    return sum(comb(len(group), 2) for group in compiler.groups())


def test_only_forced_merges_are_filled_in_and_undo_goes_back_to_a_choice():
    rng, forced, free = random.Random(2), 0, 0
    for instance, settings in random_runs(30, length=(12, 16), labeling="l1", phi=4):
        given = ()
        while True:
            made = turns(instance, settings, given)
            assert made.choices[: len(given)] == given
            for index in range(len(given), len(made.choices)):
                assert pairs(record(instance, settings, made.choices[:index]).waiting) == 1
                forced += 1
            if not (compiler := record(instance, settings, made.choices).waiting):
                break
            assert pairs(compiler) > 1
            given = (*made.choices, tuple(u.id for u in rng.sample(compiler.groups()[-1], 2)))
            assert turns(instance, settings, given).undone == made.choices
            free += 1
    assert forced > 10 and free > 3
