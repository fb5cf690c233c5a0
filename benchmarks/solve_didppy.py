"""The solver beside didppy's CABS, with the same time limit and two threads each.

    python -m benchmarks.solve_didppy FILE... [--seconds 10]

The model has a position for each string, a transition for each letter, and the LCS of suffix pairs
as dual bounds; adding the letter counts only slows it. It is run with positions as resource
variables (dominance) and without, since either can be the better. Building it is not timed.
"""

import argparse
import time
from functools import reduce
from itertools import combinations, pairwise
from operator import and_
from pathlib import Path

import didppy
import numpy as np

from benchmarks.solve import print_head, print_row
from lcsviz import solver
from lcsviz.inputs.reader import read
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance

THREADS = 2
ALL_PAIRS_UP_TO = 10
"""Strings. Beyond that, only neighbours are paired, as in the paper's UB2."""


def suffix_lcs(first: str, second: str) -> list[list[int]]:
    table = np.zeros((len(first) + 1, len(second) + 1), np.int64)
    letters = np.array(list(second))
    for i in range(len(first) - 1, -1, -1):
        best = np.maximum(table[i + 1, :-1], (table[i + 1, 1:] + 1) * (letters == first[i]))
        table[i, :-1] = np.maximum.accumulate(best[::-1])[::-1]
    return table.tolist()


def build_model(instance: Instance, dominance: bool) -> didppy.Model:
    strings, model = instance.strings, didppy.Model(maximize=True)
    place = model.add_object_type(number=max(instance.lengths) + 1)
    positions = [
        model.add_element_resource_var(place, 0, less_is_better=True)
        if dominance
        else model.add_element_var(place, 0)
        for _ in strings
    ]
    used_up = []
    for letter in sorted(set.intersection(*map(set, strings))):
        effects, feasible = [], []
        for string, position in zip(strings, positions, strict=True):
            starts = range(len(string) + 1)
            past = model.add_element_table([string.find(letter, p) + 1 for p in starts])
            effects.append((position, past[position]))
            feasible.append(position <= string.rindex(letter))
        cost = 1 + didppy.IntExpr.state_cost()
        model.add_transition(didppy.Transition(letter, cost, feasible, effects))
        used_up.append(~reduce(and_, feasible))
    model.add_base_case(used_up)
    indices = range(len(strings))
    for i, j in combinations(indices, 2) if len(strings) <= ALL_PAIRS_UP_TO else pairwise(indices):
        table = model.add_int_table(suffix_lcs(strings[i], strings[j]))
        model.add_dual_bound(table[positions[i], positions[j]])
    return model


def outcome(lower: object, upper: object, seconds: float) -> str:
    return f"{lower}, proved in {seconds:.2f} s" if lower == upper else f"{lower} to {upper}"


def run_didppy(instance: Instance, dominance: bool, seconds: float) -> str:
    model = build_model(instance, dominance)
    search = didppy.CABS(model, time_limit=seconds, threads=THREADS, quiet=True)
    started = time.perf_counter()
    solution = search.search()
    upper = solution.cost if solution.is_optimal else solution.best_bound
    return outcome(solution.cost, upper, time.perf_counter() - started)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the solver beside didppy.")
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=10, help="the time limit for each run")
    arguments = parser.parse_args()
    solver.warm()
    print_head("File", "CABS with dominance", "CABS without", "lcsviz")
    for path in arguments.files:
        instance = read(path)
        theirs = [run_didppy(instance, dominance, arguments.seconds) for dominance in (True, False)]
        result = solver.solve(instance, Control(arguments.seconds), threads=THREADS)
        ours = outcome(result.lower_bound, result.upper_bound, result.seconds)
        print_row(path.name, *theirs, ours)


if __name__ == "__main__":
    main()
