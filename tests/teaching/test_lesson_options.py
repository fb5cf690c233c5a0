"""Every option of every built-in question, right or wrong, is judged by the algorithm.

Each judge gives the truth of its question's options, by a phrase that only one of them holds.
Where the options are states, words or nodes, it judges whatever the lesson has there.
"""

import re
from itertools import combinations, takewhile

import pytest

from lcsviz.model import events as ev
from lcsviz.teaching.lessons.library import lesson_files, load_lesson
from lcsviz.teaching.steps.recording import record
from lcsviz.views.course import maps
from tests import brute

JUDGES = {}


class Run:
    def __init__(self, lesson, part):
        self.lesson, self.value = lesson, lesson.facts.value
        self.options = [lesson.fill(option.text) for option in part.options]
        self.instance, self.settings, _ = lesson.script.runs["main"]
        self.strings = self.instance.strings
        self.optimum = brute.lcs_length(self.strings)

    def events(self, after="start"):
        return record(self.instance, self.settings).events[self.value(after) + 1 :]

    def state(self, node):
        return numbers(self.value(f"{node}.state"))

    def rests(self, state):
        return [string[p - 1 :] for string, p in zip(self.strings, state, strict=True)]

    def words(self, state):
        return brute.common_subsequences(self.rests(state))

    def paths(self, step):
        """For each node, the words on its paths in the exact diagram as it is at `step`."""
        events = record(self.instance, self.settings).events[: self.value(step) + 1]
        arcs = [e for e in events if isinstance(e, ev.Create | ev.Reach)]

        def after(node):
            return {""} | {e.letter + w for e in arcs if e.parent == node for w in after(e.node)}

        return {node: after(node) for node in (ev.ROOT, *(arc.node for arc in arcs))}

    def each(self, is_true):
        return {option: is_true(option) for option in self.options}


def numbers(text):
    return [int(number) for number in re.findall(r"\d+", text)]


def judges(heading):
    return lambda judge: JUDGES.setdefault(heading, judge)


@judges("Which word fits all three?")
def _(run):
    return run.each(lambda word: word.strip("`") in brute.common_subsequences(run.strings))


@judges("Where does B lead?")
def _(run):
    state = run.state("create5.parent")
    past = [s.index("B", p - 1) + 2 for s, p in zip(run.strings, state, strict=True)]
    return run.each(lambda option: numbers(option) == past)


@judges("Where is `BC`?")
def _(run):
    events = run.events()
    made = {e.node for e in events if isinstance(e, ev.Create)}
    spelled = run.paths("end")[ev.ROOT]
    assert "BC" in brute.common_subsequences(run.strings) - spelled
    return {
        "not finished": not made <= {e.node for e in events if isinstance(e, ev.Expand)},
        "dominated": all(s.index("A") < s.index("B") for s in run.strings),
        "loses its path": not {"AB", "CB"} <= spelled,
    }


@judges("Which one should A* use?")
def _(run):
    bounds = [run.value(f"root.ub{number}") for number in (1, 2, 3)]
    used = run.value("root.ub")
    assert used >= run.optimum
    return {
        "largest": used == max(bounds),
        "smallest": used == min(bounds),
        "mean": used == sum(bounds) / 3,
    }


@judges("What is UB1 after A?")
def _(run):
    rests = run.rests(run.state("node1"))
    ub1 = sum(min(rest.count(letter) for rest in rests) for letter in "ABC")
    return run.each(lambda option: int(option) == ub1)


@judges("Which node is next?")
def _(run):
    f = {node: run.value(f"create4.node{node}.f") for node in (2, 3, 4)}
    assert run.value("create4.size") == len(f)
    return run.each(lambda option: f[numbers(option)[0]] == max(f.values()))


@judges("May the search stop?")
def _(run):
    open_nodes = [f"target.before.open{place}" for place in (1, 2)]
    length = run.value("target.node.z")
    reach = [run.value(f"{u}.z") + brute.lcs_length(run.rests(run.state(u))) for u in open_nodes]
    assert sum(isinstance(e, ev.DeadEnd) for e in run.events()) == 1, "the first path to t"
    return {
        "must be empty": run.value("end.size") == 0,
        "no open node has": all(run.value(f"{u}.f") <= length for u in open_nodes),
        "could hide": max(reach) > length,
    }


@judges("Which rule loses no word?")
def _(run):
    first, second = run.state("merge1.first"), run.state("merge1.second")
    assert (run.words(first), run.words(second)) == ({"", "C"}, {"", "A"})
    assert [numbers(option) for option in run.options] == [
        list(map(rule, first, second)) for rule in (max, lambda p, q: (p + q + 1) // 2, min)
    ]
    return run.each(lambda option: run.words(numbers(option)) >= {"C", "A"})


@judges("What has A*C proved?")
def _(run):
    bound = run.value("bound")
    return {
        "exactly": run.optimum == bound,
        "at least": run.optimum >= bound,
        "at most": run.optimum <= bound,
    }


@judges("Who merges with node {create8.node}?")
def _(run):
    merged = {run.value("create8.node")}
    for event in takewhile(lambda e: not isinstance(e, ev.Select), run.events("create8")):
        if isinstance(event, ev.Merge) and merged & set(event.members):
            merged |= {*event.members, event.node}
    return run.each(lambda option: numbers(option)[0] in merged)


@judges("How many letters does it add?")
def _(run):
    ends = run.value("long1.tail"), run.value("merge1.first")
    arcs = [e for e in run.events() if isinstance(e, ev.Create | ev.Reach)]
    (letters,) = (len(arc.letter) for arc in arcs if (arc.parent, arc.node) == ends)
    return {"One.": letters == 1, "Two": letters == 2, "None": letters == 0}


@judges("What else could it absorb?")
def _(run):
    own, own_z = run.state("absorb1.node"), run.value("absorb1.node.z")

    def absorbs(option):
        *state, z = numbers(option)
        same_label = all(state[i - 1] == own[i - 1] for i in numbers(run.value("label_pair")))
        return same_label and z <= own_z and all(p <= q for p, q in zip(own, state, strict=True))

    return run.each(absorbs)


@judges("What does Δ do next?")
def _(run):
    rest = takewhile(lambda e: not isinstance(e, ev.Select), run.events("merge1"))
    before = run.value("merge1.delta")
    after = next((e.delta for e in rest if isinstance(e, ev.Rescale)), before)
    return {"doubles": after == 2 * before, "stays": after == before, "back to 1": after == 1}


@judges("What happens when it is selected again?")
def _(run):
    def rises(fact):
        return run.value(f"reexpand1.{fact}") > run.value(f"reexpand1.before.{fact}")

    return {
        "new children": rises("nodes"),
        "The Z^lp": rises("node7.z") and rises("node8.z"),
        "The UB": rises("node7.ub") or rises("node8.ub"),
    }


@judges("What do we know now?")
def _(run):
    lower, upper = run.value("beam.bound"), run.value("bound")
    return {
        f"more than {upper}": run.optimum > upper,
        f"{lower} to {upper}": lower <= run.optimum <= upper,
        f"{lower} letters, as": run.optimum == lower,
    }


@judges("Why is that a bound?")
def _(run):
    words = brute.common_subsequences(run.strings)
    triples = [brute.lcs_length(triple) for triple in combinations(run.strings, 3)]
    return {
        "fits these three": words <= brute.common_subsequences(run.strings[:3]),
        "always fits": max(triples) == run.optimum,
        "never changes": brute.lcs_length(run.strings[:2]) == run.optimum,
    }


@judges("They merge. Where does the new node lie?")
def _(run):
    pair = numbers(run.value("four.label_pair"))
    moves = {
        run.state("four.merge1.node")[i - 1] - run.state(f"four.merge1.{member}")[i - 1]
        for i in pair
        for member in ("first", "second")
    }
    return {"up and": min(moves) < 0, "same cell": moves == {0}, "down and": max(moves) > 0}


@judges("Which bound is tighter?")
def _(run):
    astar, tdc = (m.facts for m in maps.compile_maps(tuple(run.lesson.script.maps.values())))
    best = min(tdc["bound"], tdc["running_bound"])
    return {"TDC's": best <= astar["bound"], "A*C's": astar["bound"] <= best}


@judges("Is P5 worth exploring?")
def _(run):
    start, lower = run.value("branch1.P5.word"), run.value("branch1.lower")
    longest = max(len(w) for w in brute.common_subsequences(run.strings) if w.startswith(start))
    return {
        "longer word": longest > lower,
        "cannot beat": longest <= lower,
        "may rise": run.value("end.P5.bound") > run.value("branch1.P5.bound"),
    }


@judges("What has been proved?")
def _(run):
    word = run.value("word")
    proved = run.value("bound") == len(word) == run.optimum
    assert word in brute.common_subsequences(run.strings)
    return {"Only that": not proved, "is an LCS": proved, "Nothing": not proved}


@judges("Nodes 5 and 7 are one. Which pair is next?")
def _(run):
    after = run.paths("reduce1")
    return run.each(lambda option: after[numbers(option)[0]] == after[numbers(option)[1]])


def questions():
    for name, path in lesson_files().items():
        for number, heading in enumerate(re.findall(r"(?m)^## (.*\?)$", path.read_text("utf-8"))):
            slow = [pytest.mark.slow] * (heading == "Which bound is tighter?")
            yield pytest.param(path, heading, id=f"{name}-{number}", marks=slow)


@pytest.mark.parametrize(("path", "heading"), list(questions()))
def test_an_option_is_marked_right_exactly_if_it_is_true(path, heading):
    lesson = load_lesson(path)
    (part,) = (part for part in lesson.script.parts if part.heading == heading)
    run = Run(lesson, part)
    truths = JUDGES[heading](run)
    assert len(truths) == len(part.options)
    for phrase, truth in truths.items():
        (at,) = (at for at, text in enumerate(run.options) if phrase in text)
        assert part.options[at].right == truth, phrase


def test_every_question_has_a_judge():
    scripts = [load_lesson(path).script for path in lesson_files().values()]
    assert {part.heading for s in scripts for part in s.parts if part.options} == set(JUDGES)
