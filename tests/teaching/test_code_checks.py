"""A student's transition, bound and merge: every valid one passes, and a wrong one is shown why."""

import random
import re
import sys

import pytest

from lcsviz.teaching.tasks import code_checks
from lcsviz.teaching.tasks.code_checks import check_code, words_after
from tests.brute import common_subsequences, random_strings

HEADS = {
    "transition": "def transition(strings, state, letter):",
    "upper_bound": "def upper_bound(strings, state):",
    "merge": "def merge(strings, first, second):",
}
RESTS = "rests = [s[p - 1:] for s, p in zip(strings, state)]"
FOUND = "found = [s.find(letter, p - 1) for s, p in zip(strings, state)]"
FEASIBLE = f"{FOUND}\nif -1 in found: return None"
BRUTE = "from tests.brute import lcs_length"


def check(name, body):
    return check_code(name, "\n    ".join([HEADS[name], *body.splitlines()]))


def test_the_words_after_a_state_are_those_of_brute_force():
    rng = random.Random(0)
    for _ in range(100):
        strings = tuple(random_strings(rng, length=(1, 7)))
        state = tuple(rng.randint(1, len(s) + 1) for s in strings)
        rests = [s[p - 1 :] for s, p in zip(strings, state, strict=True)]
        assert words_after(strings, state) == common_subsequences(rests)


@pytest.mark.parametrize(
    ("name", "body", "said"),
    [
        ("transition", f"{FEASIBLE}\nreturn [at + 2 for at in found]", "Right"),
        (
            "transition",  # the paper's, which drops dominated letters
            "from lcsviz.textbook.states import successors, Instance\n"
            "after = successors(Instance(strings), [p - 1 for p in state]).states.get(letter)\n"
            "return after and tuple(p + 1 for p in after)",
            "Right",
        ),
        (
            "transition",  # it also skips letters that some string lacks
            f"{FEASIBLE}\nusable = set.intersection(*map(set, strings))\nafter = []\n"
            "for s, at in zip(strings, found):\n    at += 1\n"
            "    while at < len(s) and s[at] not in usable: at += 1\n    after.append(at + 1)\n"
            "return tuple(after)",
            "Right",
        ),
        ("upper_bound", "return float('inf')", "looser than"),
        ("upper_bound", "return 10 ** 400", "looser than"),
        ("upper_bound", f"{RESTS}\nreturn sum(map(len, rests)) / len(rests)", "looser than"),
        ("upper_bound", f"{BRUTE}\n{RESTS}\nreturn lcs_length(rests)", "Yours: exact in 100%"),
        ("merge", "return tuple(map(min, first, second))", "exactly as tight"),
        ("merge", "return [max(1, min(pair) - 1) for pair in zip(first, second)]", "looser than"),
        (
            "merge",  # a dead end needs no room in the merged state
            "if any(p > len(s) for s, p in zip(strings, first)): return second\n"
            "return tuple(map(min, first, second))",
            "tighter than",
        ),
    ],
)
def test_any_valid_answer_passes_and_is_told_how_tight_it_is(monkeypatch, name, body, said):
    monkeypatch.setattr(code_checks, "SECONDS", 600)
    monkeypatch.setattr(code_checks, "ALL_UP_TO", 4)
    verdict = check(name, body)
    assert verdict.right, verdict
    assert said in " ".join([verdict.text, *verdict.details])


def test_a_bound_is_measured_beside_the_papers():
    verdict = check(
        "upper_bound", f"{RESTS}\nreturn sum(min(r.count(a) for r in rests) for a in 'ABCDE')"
    )
    _, yours, ub1, ub = (line.partition(":")[2] for line in verdict.details)
    assert yours == ub1 != ub


@pytest.mark.parametrize(
    ("name", "body", "call", "harm"),
    [
        (
            "transition",
            f"{FEASIBLE}\nreturn tuple(at + 1 for at in found)",
            "transition(('A', 'A'), (1, 1), 'A')",
            "lets in AA, not a common subsequence.* one too low",
        ),
        (
            "transition",
            f"{FOUND}\nreturn tuple(at + 2 for at in found)",
            "transition(('A', 'A'), (1, 2), 'A')",
            "no A left: return None",
        ),
        ("transition", "return None", "transition(('A', 'A'), (1, 1), 'A')", "word A is lost"),
        (
            "upper_bound",
            f"{RESTS}\nreturn len(set.intersection(*map(set, rests)))",
            "upper_bound(('AA', 'AA'), (1, 1))",
            "returns 1, but AA, of length 2",
        ),
        ("upper_bound", "pass", "upper_bound(('A', 'A'), (1, 1))", "None, but a bound is a number"),
        ("upper_bound", "return float('nan')", "upper_bound(('A', 'A'), (1, 1))", "is a number"),
        (
            "upper_bound",
            "a, b = strings\nreturn len(a)",
            "upper_bound(('A', 'A', 'A'), (1, 1, 1))",
            "Line 2: ValueError",
        ),
        (
            "merge",
            "return tuple(map(max, first, second))",
            "merge(('A', 'A'), (1, 1), (1, 2))",
            r"word A, which can follow \(1, 1\), is lost. The maximum",
        ),
        ("merge", "return (0, 0)", "merge(('A', 'A'), (1, 1), (1, 1))", "number from 1"),
        ("merge", "return 1", "merge(('A', 'A'), (1, 1), (1, 1))", "tuple of 2 positions"),
    ],
)
def test_a_wrong_answer_is_shown_the_smallest_input_and_its_harm(name, body, call, harm):
    verdict = check(name, body)
    assert (verdict.right, verdict.call) == (False, call)
    assert re.search(harm, verdict.text), verdict.text


@pytest.mark.parametrize(
    ("name", "body", "letters"),
    [
        ("upper_bound", "return 3", 8),
        ("upper_bound", "return 99 if len(strings) < 4 else 0", 4),
        ("merge", "return min(first, second)", 6),
    ],
)
def test_a_fault_of_larger_inputs_is_shrunk_and_is_real(monkeypatch, name, body, letters):
    monkeypatch.setattr(code_checks, "ALL_UP_TO", 2)
    verdict = check(name, body)
    strings, *states = eval(verdict.call, {name: lambda *arguments: arguments})
    assert len("".join(strings)) <= letters
    word = re.search(r"(?:but|word) ([A-E]+),", verdict.text)[1]
    assert any(word in words_after(strings, state) for state in states)


@pytest.mark.parametrize(
    ("source", "line", "said"),
    [
        ("def merge(a, b, c):\n    return (1,\n", 2, "SyntaxError"),
        ("def merge(a, b, c):\n  x = 1\n    return x", 3, "IndentationError"),
        ("x = 1\ny = z", 2, "NameError: name 'z' is not defined"),
        ("import json\ndef merge(a, b, c):\n    json.loads('')", 3, "JSONDecodeError"),
        ("def merge(a, b, c):\n    return merge(a, b, c)", 2, "RecursionError"),
        ("def merge(a, b, c):\n    raise SystemExit", 2, "SystemExit"),
        ("def merge(a, b, c):\n    x = 0\n    while True: x += 1", 3, "never ends"),
        ("while True: x = 1", 1, "never ends"),
        ("def merge(first, second): pass", None, "def merge(strings, first, second):"),
        ("", None, "must define"),
    ],
)
def test_an_error_names_its_line(source, line, said):
    tracer = sys.gettrace()
    verdict = check_code("merge", source)
    assert (verdict.right, verdict.line) == (False, line)
    assert said in verdict.text
    assert sys.gettrace() is tracer


def test_what_the_failing_call_printed_is_kept():
    verdict = check("merge", "print(first, second, 'x' * 9999)\nreturn second")
    assert verdict.printed.startswith("(1, 1) (1, 2) xxx")
    assert len(verdict.printed) == 2_000


def test_slow_code_still_gets_a_verdict(monkeypatch):
    monkeypatch.setattr(code_checks, "SECONDS", 0)
    verdict = check("upper_bound", "return 99")
    assert verdict.right
    assert "of the 2 cases tried" in verdict.text
