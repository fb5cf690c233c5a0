import random
from itertools import combinations

from lcsviz.textbook.layered_search import backward_table, undominated, upper_bound
from lcsviz.textbook.states import covers
from tests.brute import lcs_length, random_strings


def test_dominance_agrees_with_its_definition():
    for seed in range(50):
        rng = random.Random(seed)
        states = {tuple(rng.choices(range(5), k=seed % 4 + 1)) for _ in range(25)}
        kept = [b for b in sorted(states) if not any(a != b and covers(a, b) for a in states)]
        assert undominated(states) == kept


def test_the_bound_holds_with_any_floors_and_a_rising_threshold():
    exact = 0
    for seed in range(150):
        rng = random.Random(seed)
        strings = random_strings(rng, count=(3, 5), length=(8, 14))
        optimum = lcs_length(strings)
        tables = [
            backward_table(strings, subset, rng.randint(1, optimum + 4))
            for subset in combinations(range(len(strings)), 2)
        ]
        thresholds = sorted(rng.randint(1, optimum + 3) for _ in range(optimum + 2))
        bound = upper_bound(strings, thresholds.__getitem__, tables)
        assert optimum <= bound <= max(optimum, thresholds[-1] - 1)
        exact += thresholds[-1] <= optimum + 1
    assert exact >= 5
