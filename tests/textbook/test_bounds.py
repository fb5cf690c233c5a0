import random

from lcsviz.inputs.reader import read
from lcsviz.model.instance import Instance
from lcsviz.textbook.bounds import Bounds, ScoringMatrix, choose_pairs
from lcsviz.textbook.states import append, covers, successors
from tests.brute import lcs_length, random_strings


def test_a_scoring_matrix_holds_the_lcs_of_every_two_suffixes():
    rng = random.Random(1)
    for _ in range(20):
        a, b = random_strings(rng, count=(2, 2), length=(0, 7))
        expected = [
            [lcs_length([a[p:], b[q:]]) for q in range(len(b) + 1)] for p in range(len(a) + 1)
        ]
        matrix = ScoringMatrix(a, b)
        assert [[matrix[p, q] for q in range(len(b) + 1)] for p in range(len(a) + 1)] == expected


def test_no_bound_is_below_the_optimum_of_any_state():
    rng = random.Random(2)
    for _ in range(200):
        strings = random_strings(rng)
        bounds = Bounds(Instance(strings))
        state = tuple(rng.randint(0, len(s)) // 2 for s in strings)
        best = lcs_length([s[p:] for s, p in zip(strings, state, strict=True)])
        assert (
            best <= bounds.ub(state) == min(bounds.ub1(state), bounds.ub2(state), bounds.ub3(state))
        )


def test_p_takes_the_least_alike_pairs_until_every_string_is_used():
    assert choose_pairs(("AAAA", "AAAB", "BBBB", "AABB")) == [(0, 2), (1, 2), (0, 3)]


def test_with_two_strings_l2_is_l1():
    bounds = Bounds(Instance(["ABCDBA", "ACBDBA"]))
    assert bounds.label((2, 3), "l2") == bounds.label((2, 3), "l1") == (2, 3)


def test_a_letter_is_dropped_exactly_when_another_comes_first_everywhere():
    rng = random.Random(3)
    for _ in range(200):
        instance = Instance(random_strings(rng, alphabet=(3, 6)))
        state = tuple(rng.randint(0, 3) for _ in instance.strings)
        feasible = {a: s for a in instance.alphabet if (s := append(instance, state, a))}
        kept, dominated = successors(instance, state)
        assert set(dominated) == {
            b for a in feasible for b in feasible if a != b and covers(feasible[a], feasible[b])
        }
        assert kept == {a: s for a, s in feasible.items() if a not in dominated}
        assert set(dominated.values()) <= set(kept)


def test_the_root_bound_of_a_rat_file_is_the_papers(data_dir):
    assert Bounds(read(data_dir / "Rat" / "4_10_600.rat")).ub((0,) * 10) == 345
