"""A student's transition, upper bound or merge, checked against brute force.

An answer is judged by the words that can follow its state, never by its likeness to the paper's, so
every valid one passes. Positions count from 1 here, as the player shows them.
"""

import random
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations, pairwise, product
from typing import Any, NamedTuple

from lcsviz.inputs.wording import counted
from lcsviz.model.events import State
from lcsviz.model.instance import Instance
from lcsviz.teaching.tasks.student_code import CodeError, EndlessLoop, StudentFunction
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.states import covers, merger

Strings = tuple[str, ...]
Case = tuple[Any, ...]
"""A call's arguments: the strings, a state, and then a letter or a second state."""

ALL_UP_TO = 5
"""Letters in all, of the longest inputs that are tried in full. That is 30,000 merges, or about a
second in a browser."""
RANDOM_INPUTS = 120
CASES_PER_INPUT = 12
SECONDS = 4
"""Slow code is tried on fewer cases, so that it still gets its verdict."""


@dataclass(frozen=True)
class Verdict:
    right: bool
    text: str
    details: tuple[str, ...] = ()
    call: str = ""
    """The call that fails, as Python."""
    line: int | None = None
    printed: str = ""


class _Wrong(Exception):
    """The harm that an answer does."""


@lru_cache(maxsize=4096)
def _subsequences(text: str) -> frozenset[str]:
    if not text:
        return frozenset([""])
    rest = _subsequences(text[1:])
    return rest | {text[0] + word for word in rest}


def _remainders(strings: Strings, state: State) -> list[str]:
    return [string[position - 1 :] for string, position in zip(strings, state, strict=True)]


@lru_cache(maxsize=4096)
def words_after(strings: Strings, state: State) -> frozenset[str]:
    """Every word that can follow the state.

    >>> sorted(words_after(("CAB", "BAB"), (2, 1)))
    ['', 'A', 'AB', 'B']
    """
    return frozenset.intersection(*map(_subsequences, _remainders(strings, state)))


def _longest(words: Iterable[str]) -> str:
    return min(words, key=lambda word: (-len(word), word))


def _as_state(strings: Strings, value: Any) -> State:
    shown = f"It returns {value!r:.60}"
    if not isinstance(value, tuple | list) or len(value) != len(strings):
        raise _Wrong(f"{shown}, but a state is a tuple of {len(strings)} positions here.")
    for string, position in zip(strings, value, strict=True):
        if type(position) is not int or not 1 <= position <= len(string) + 1:
            raise _Wrong(
                f"{shown}, but a position in {string} is a whole number from 1, with nothing read, "
                f"to {len(string) + 1}, with all read."
            )
    return tuple(value)


def _judge_transition(value: Any, strings: Strings, state: State, letter: str) -> None:
    words = {word for word in words_after(strings, state) if word.startswith(letter)}
    if value is None:
        if words and not _is_dominated(strings, state, letter):
            raise _Wrong(f"It returns None, so the word {_longest(words)} is lost.")
        return
    if not words:
        raise _Wrong(f"It returns {value!r:.60}, but a string has no {letter} left: return None.")
    after = _as_state(strings, value)
    own = {letter + word for word in words_after(strings, after)}
    true = _past(strings, state, letter)
    hint = f" The state just past the next {letter} in each string is {true}."
    if after == tuple(position - 1 for position in true):
        hint += " Each position is one too low."
    if lost := words - own:
        raise _Wrong(f"It returns {after}, so the word {_longest(lost)} is lost.{hint}")
    if gained := own - words:
        word = _longest(gained)
        raise _Wrong(f"It returns {after}, which lets in {word}, not a common subsequence.{hint}")


def _past(strings: Strings, state: State, letter: str) -> State:
    return tuple(s.index(letter, p - 1) + 2 for s, p in zip(strings, state, strict=True))


def _is_dominated(strings: Strings, state: State, letter: str) -> bool:
    """The paper's transition drops such a letter, so a student's may."""
    others = {word for word in words_after(strings, state) if len(word) == 1} - {letter}
    own = _past(strings, state, letter)
    return any(covers(_past(strings, state, other), own) for other in others)


def _judge_bound(value: Any, strings: Strings, state: State) -> None:
    if not isinstance(value, int | float | Fraction | Decimal) or value != value:
        raise _Wrong(f"It returns {value!r:.60}, but a bound is a number.")
    word = _longest(words_after(strings, state))
    if value < len(word):
        follows = f"{word}, of length {len(word)}," if word else "the empty word, of length 0,"
        raise _Wrong(f"It returns {value}, but {follows} can still follow. A bound is never lower.")


def _judge_merge(value: Any, strings: Strings, first: State, second: State) -> None:
    merged = _as_state(strings, value)
    for state in (first, second):
        if lost := words_after(strings, state) - words_after(strings, merged):
            is_maximum = merged == tuple(map(max, first, second))
            raise _Wrong(
                f"It returns {merged}, so the word {_longest(lost)}, which can follow {state}, is "
                "lost." + " The maximum skips letters that one state has yet to read." * is_maximum
            )


Answers = list[tuple[Case, Any]]


def _excess(name: str, excesses: Sequence[float], unit: str) -> str:
    exact = sum(excess == 0 for excess in excesses) / len(excesses)
    return f"{name}: exact in {int(100 * exact)}%, and {sum(excesses) / len(excesses):.2f} {unit}."


def _comparison(own: Sequence[float], paper: Sequence[float], what: str) -> str:
    if own == paper:
        return f"It is exactly as tight as the paper's {what}."
    word = "tighter" if sum(own) < sum(paper) else "looser" if sum(own) > sum(paper) else ""
    return f"On average it is {f'{word} than' if word else 'as tight as'} the paper's {what}."


def _bound_tightness(answers: Answers) -> tuple[str, ...]:
    own, ub1, ub = [], [], []
    bounds_of = lru_cache(maxsize=1)(lambda strings: Bounds(Instance(strings)))
    for (strings, state), value in answers:
        true = len(_longest(words_after(strings, state)))
        from_zero = tuple(position - 1 for position in state)
        own.append(float(min(value, 1e300)) - true)
        ub1.append(bounds_of(strings).ub1(from_zero) - true)
        ub.append(bounds_of(strings).ub(from_zero) - true)
    unit = "too high on average"
    return (
        f"{_comparison(own, ub, 'UB')} In {counted(len(answers), 'random state')}:",
        _excess("Yours", own, unit),
        _excess("UB1, by letter counts", ub1, unit),
        _excess("UB, the least of the paper's three", ub, unit),
    )


def _merge_tightness(answers: Answers) -> tuple[str, ...]:
    own: list[float] = []
    paper: list[float] = []
    for (strings, first, second), value in answers:
        needed = len(words_after(strings, first) | words_after(strings, second))
        own.append(len(words_after(strings, tuple(value))) - needed)
        paper.append(len(words_after(strings, merger([first, second]))) - needed)
    unit = "words let in that neither state had, on average"
    return (
        f"{_comparison(own, paper, 'minimum')} In {counted(len(answers), 'random merge')}:",
        _excess("Yours", own, unit),
        _excess("The position-wise minimum", paper, unit),
    )


class Check(NamedTuple):
    parameters: list[str]
    """After `strings`."""
    judge: Callable[..., None]
    praise: str
    tightness: Callable[[Answers], tuple[str, ...]] | None = None


CHECKS = {
    "transition": Check(["state", "letter"], _judge_transition, "Right in all"),
    "upper_bound": Check(["state"], _judge_bound, "Valid: too low in none", _bound_tightness),
    "merge": Check(
        ["first", "second"], _judge_merge, "Valid: it loses a word in none", _merge_tightness
    ),
}
"""By the name of the student's function."""


def _small_inputs() -> Iterator[Strings]:
    """Two or three strings, the fewest letters first. Letters first appear in the order A, B, C."""
    for size in range(2, ALL_UP_TO + 1):
        texts = [text for text in map("".join, product("ABC", repeat=size)) if _in_order(text)]
        for count in (2, 3) if size < ALL_UP_TO else (2,):
            for text, cuts in product(texts, combinations(range(1, size), count - 1)):
                yield tuple(text[start:end] for start, end in pairwise((0, *cuts, size)))


def _in_order(text: str) -> bool:
    return "ABC".startswith("".join(dict.fromkeys(text)))


def _all_cases(check: Check, strings: Strings) -> Iterator[Case]:
    states = list(product(*(range(1, len(string) + 2) for string in strings)))
    letters = sorted(set("".join(strings)))
    return product([strings], *(letters if p == "letter" else states for p in check.parameters))


def _random_cases(check: Check) -> Iterator[Case]:
    rng = random.Random(1)
    for _ in range(RANDOM_INPUTS):
        letters = "ABCDE"[: rng.randint(2, 5)]
        count = rng.randint(2, 5)
        strings = tuple("".join(rng.choices(letters, k=rng.randint(5, 10))) for _ in range(count))
        for index in range(CASES_PER_INPUT):
            # From the root to the ends: with every position anywhere, most states are dead ends.
            reach = (index / (CASES_PER_INPUT - 1)) ** 2
            yield (
                strings,
                *(
                    rng.choice(rng.choice(strings))
                    if parameter == "letter"
                    else tuple(1 + rng.randint(0, round(reach * len(s))) for s in strings)
                    for parameter in check.parameters
                ),
            )


def _smaller(case: Case) -> Iterator[Case]:
    """The case without one of its strings, or without one of its letters."""
    strings, *rest = case

    def changed(at: int, string: Strings, position: Callable[[int], State]) -> Case:
        return (
            (*strings[:at], *string, *strings[at + 1 :]),
            *(a if isinstance(a, str) else (*a[:at], *position(a[at]), *a[at + 1 :]) for a in rest),
        )

    for at in range(len(strings) if len(strings) > 2 else 0):
        yield changed(at, (), lambda _: ())
    for at, string in enumerate(strings):
        for cut in range(len(string) if len(string) > 1 else 0):
            yield changed(at, (string[:cut] + string[cut + 1 :],), partial(_after_cut, cut))


def _after_cut(cut: int, position: int) -> State:
    return (position - (position > cut + 1),)


def check_code(name: str, source: str) -> Verdict:
    """The verdict on the function `name`, one of CHECKS, that `source` defines."""
    check = CHECKS[name]
    try:
        function = StudentFunction(source, name, ["strings", *check.parameters])
    except CodeError as error:
        return Verdict(False, str(error), line=error.line)
    started = time.perf_counter()

    def attempt(case: Case) -> tuple[Any, _Wrong | CodeError | None]:
        try:
            value = function(*case)
            check.judge(value, *case)
        except (_Wrong, CodeError) as fault:
            return None, fault
        return value, None

    def failure(case: Case, fault: _Wrong | CodeError, smallest: bool) -> Verdict:
        printed = function.printed
        while not smallest and not isinstance(fault, EndlessLoop):
            faults = ((each, attempt(each)[1]) for each in _smaller(case) if _is_fair(each))
            if (found := next(((c, f) for c, f in faults if f), None)) is None:
                break
            (case, fault), printed = found, function.printed
        which = "smallest input" if smallest else "smallest input found"
        states = dict.fromkeys(each for each in case[1:] if isinstance(each, tuple))
        return Verdict(
            False,
            str(fault),
            (*(_unread(case[0], state) for state in states), f"That is the {which} that fails."),
            f"{name}({', '.join(map(repr, case))})",
            getattr(fault, "line", None),
            function.printed_first + printed,
        )

    small = (case for strings in _small_inputs() for case in _all_cases(check, strings))
    tried, answers = 0, []
    for cases, until in ((small, SECONDS / 2), (_random_cases(check), SECONDS)):
        for case in cases:
            value, fault = attempt(case)
            if fault:
                return failure(case, fault, smallest=cases is small)
            tried += 1
            if cases is not small:
                answers.append((case, value))
            if time.perf_counter() - started > until:
                break
    return Verdict(
        True,
        f"{check.praise} of the {tried:,} cases tried.",
        check.tightness(answers) if check.tightness else (),
        printed=function.printed_first + function.printed,
    )


def _is_fair(case: Case) -> bool:
    """A compiler asks only about letters that the strings have."""
    return all(each in "".join(case[0]) for each in case[1:] if isinstance(each, str))


def _unread(strings: Strings, state: State) -> str:
    shown = [rest or "nothing" for rest in _remainders(strings, state)]
    return f"The state {state} has {', '.join(shown[:-1])} and {shown[-1]} left to read."
