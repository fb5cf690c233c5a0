"""What a lesson can say about its runs. A name such as merge1.first.state is a path of look-ups:
a run, a step of it, a node at that step, a fact. Nothing is evaluated."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from lcsviz.inputs.wording import quote
from lcsviz.model import events as ev
from lcsviz.model.errors import InputError
from lcsviz.model.events import ROOT, TARGET
from lcsviz.model.words import is_common_subsequence
from lcsviz.teaching.lessons.bnb_facts import SearchFacts
from lcsviz.teaching.lessons.lesson_file import MAIN, Run
from lcsviz.teaching.lessons.subjects import AtStep, Subject, Value
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.methods import story_for
from lcsviz.teaching.steps.recording import too_large
from lcsviz.teaching.steps.replay import Replay
from lcsviz.teaching.steps.story import Story
from lcsviz.textbook import exact
from lcsviz.textbook.subsets import subset_bound

STEP_KINDS = (
    "select|expand|reexpand|create|reach|absorb|deadend|collect|merge|overflow|rescale|prune|layer"
    "|long|reduce|join"
)
COUNTED = {
    "expansions": "expand",
    "merges": "merge",
    "absorptions": "absorb",
    "drops": "prune",
    "joins": "join",
}


def _nth(name: str, stem: str, most: int) -> int | None:
    """The 0-based index in a name such as s2, if it is in range."""
    found = re.fullmatch(rf"{stem}([0-9]{{1,5}})", name)
    return int(found[1]) - 1 if found and 1 <= int(found[1]) <= most else None


def _numbers(indices: tuple[int, ...]) -> str:
    return notation.listing(str(index + 1) for index in indices)


@dataclass(frozen=True)
class NodeFacts:
    """A node as it is after one step."""

    story: Story
    replay: Replay
    number: int

    @property
    def value(self) -> Value:
        return self.number if self.number > 0 else notation.name(self.number)

    def get(self, name: str) -> Value | None:
        node, bounds = self.replay.nodes[self.number], self.replay.bounds
        if self.number == TARGET:
            return node.z if name == "z" else None
        instance = self.story.instance
        rests = [s[p:] for s, p in zip(instance.strings, node.state, strict=True)]
        if (index := _nth(name, "rest", len(rests))) is not None:
            return self.story.recording.spell(rests[index])
        if (index := _nth(name, "p", len(rests))) is not None:
            return node.state[index] + 1
        if found := re.fullmatch(r"(counts|fewest)_(.+)", name):
            if len(found[2]) > 1 and found[2] not in instance.letters:
                return None
            counts = [instance.tokens_of(rest).count(found[2]) for rest in rests]
            return min(counts) if found[1] == "fewest" else ", ".join(map(str, counts))
        facts: dict[str, Value] = {
            "state": notation.vector(node.state),
            "label": notation.vector(self.replay.label(self.number)),
            "z": node.z,
            "f": node.f,
            "ub": node.ub,
            "ub1": bounds.ub1(node.state),
            "ub2": bounds.ub2(node.state),
            "ub3": bounds.ub3(node.state),
        }
        return facts.get(name)


class StepFacts(AtStep[Story]):
    def _replay(self, index: int) -> Replay:
        replay = Replay(self.story.recording)
        for event in self.story.recording.events[: index + 1]:
            replay.apply(event)
        return replay

    def get(self, name: str) -> Value | Subject | None:
        step, event = self.story.steps[self.index], self.story.recording.events[self.index]
        if name == "before":
            return StepFacts(self.story, self.index - 1) if self.index else None
        if isinstance(event, ev.Merge | ev.Prune | ev.Join) and name in ("first", "second"):
            members = dict(zip(("first", "second"), event.members, strict=False))
            before = self._replay(self.index - 1)
            return NodeFacts(self.story, before, members[name]) if name in members else None
        facts: dict[str, Value] = {"bound": step.bound, "size": step.size, "delta": step.delta}
        facts |= _event_facts(event, self.story.recording.glyph)
        if name in facts:
            return facts[name]
        if name == "nodes":
            return len(self.story.scene(self.index).nodes)
        replay = self._replay(self.index)
        nodes = {f"node{number}": number for number in replay.nodes}
        nodes |= {"t": TARGET} if TARGET in replay.nodes else {}
        nodes |= {f"open{place}": node.id for place, node in enumerate(replay.queue(), 1)}
        nodes |= {role: getattr(event, role) for role in ("node", "parent") if hasattr(event, role)}
        if step.long:
            nodes["tail"], nodes["head"] = step.long[0]
        return NodeFacts(self.story, replay, nodes[name]) if name in nodes else None


def _event_facts(event: ev.Event, glyph: Callable[[str], str]) -> dict[str, Value]:
    match event:
        case ev.Create(letter=letter) | ev.Reach(letter=letter):
            return {"letter": glyph(letter)}
        case ev.Absorb(letter=letter, state=state):
            return {"letter": glyph(letter), "state": notation.vector(state)}
        case ev.Merge(members=members) | ev.Prune(members=members) | ev.Join(members=members):
            return {"members": notation.nodes(members)}
        case ev.Reduce(words=words):
            return {"words": words}
        case ev.Expand(letters=letters, dominated=dominated) if letters:
            facts: dict[str, Value] = {"letters": notation.listing(map(glyph, letters))}
            if dominated:
                facts["dominated"], facts["dominator"] = map(glyph, dominated[0])
            return facts
    return {}


@dataclass(frozen=True)
class RunFacts:
    story: Story

    @property
    def value(self) -> Value:
        return notation.title(self.story.settings)

    def get(self, name: str) -> Value | Subject | None:
        last = StepFacts(self.story, len(self.story.steps) - 1)
        if (index := self._step(name)) is not None:
            return StepFacts(self.story, index)
        if name == "root":
            return StepFacts(self.story, 0).get(f"node{ROOT}")
        if re.fullmatch(r"node[0-9]+|t", name):
            return last.get(name)
        return self._plain[name] if name in self._plain else self._of_strings(name)

    def _step(self, name: str) -> int | None:
        story = self.story
        if found := re.fullmatch(rf"({STEP_KINDS})[0-9]+", name):
            steps = story.where(found[1])
            index = _nth(name, found[1], len(steps))
            return None if index is None else steps[index]
        if (index := _nth(name, "step", len(story.steps) - 1)) is not None:
            return index + 1
        return {
            "start": 0,
            "end": len(story.steps) - 1,
            "target": next(iter(story.where("target")), None),
            "culprit": story.ending.culprit if story.ending else None,
        }.get(name)

    @cached_property
    def _plain(self) -> dict[str, Value]:
        story, recording = self.story, self.story.recording
        settings, bounds, strings = recording.settings, recording.bounds, recording.instance.strings
        facts: dict[str, Value | None] = {
            "strings": len(strings),
            "length": max(map(len, strings)),
            "phi": settings.phi,
            "beta": settings.beta,
            "k": settings.k,
            "pairs": ", ".join(f"s{i + 1}–s{j + 1}" for i, j in bounds.pairs),
            "label_pair": _numbers(bounds.label_pairs[0]),
            "second_pair": _numbers(bounds.label_pairs[1]) if bounds.label_pairs[1:] else None,
        }
        facts |= {f"s{i}": recording.spell(string) for i, string in enumerate(strings, 1)}
        if ending := story.ending:  # a run that was cut short has no totals
            facts |= {name: len(story.where(kind)) for name, kind in COUNTED.items()}
            facts |= {
                "bound": story.steps[-1].bound,
                "nodes": len(story.scene(len(story.steps) - 1).nodes),
                "word": recording.spell(ending.word),
                "fails_in": None if ending.fails_in is None else ending.fails_in + 1,
            }
        return {name: value for name, value in facts.items() if value is not None}

    def _of_strings(self, name: str) -> Value | None:
        """Facts of the input alone, which are worked out only when asked for."""
        strings = self.story.instance.strings
        if name == "optimum":
            return lcs_length(strings)
        if name == "best_pair":
            return min(map(lcs_length, combinations(strings, 2)))
        if name in ("triple", "triple_lcs") and len(strings) >= 3:
            if (subset := subset_bound(strings)) is None:
                raise InputError("The exact LCS of three of these strings is too costly to find.")
            return _numbers(subset.strings) if name == "triple" else subset.bound
        if re.fullmatch(r"lcs(_[0-9]{1,2}){2,}", name):
            by_number = dict(enumerate(strings, 1))
            numbers = [int(number) for number in name.split("_")[1:]]
            if by_number.keys() >= set(numbers):
                return lcs_length(tuple(by_number[number] for number in numbers))
        if name.startswith("fits_"):
            word = name.removeprefix("fits_")
            fitting = [i for i, s in enumerate(strings) if is_common_subsequence(word, [s])]
            return _numbers(tuple(fitting)) if fitting else "none"
        return None


class NotCompiledError(Exception):
    """A name asks about a map whose compile has not ended yet."""


class _Large(int):
    def __str__(self) -> str:
        return f"{self:,}"


@dataclass(frozen=True)
class MapFacts:
    run: Run
    results: dict[str, Value] | None

    @property
    def value(self) -> Value:
        return notation.title(self.run.settings)

    def get(self, name: str) -> Value | None:
        instance, settings, _ = self.run
        given = {"phi": settings.phi, "beta": settings.beta, "strings": len(instance.strings)}
        facts: dict[str, Value | None] = {**given, "length": max(instance.lengths)}
        if name not in facts and self.results is None:
            raise NotCompiledError
        value = (facts | (self.results or {})).get(name)
        return _Large(value) if isinstance(value, int) else value


_FACTS_OF_VIEW: dict[str, Callable[[Any], Subject]] = {"diagram": RunFacts, "search": SearchFacts}


def facts_of(run: Run) -> Subject:
    """Run it, within the Step page's limits."""
    if reason := too_large(run.instance):
        raise InputError(reason)
    story = story_for(run.instance, run.settings)
    return _FACTS_OF_VIEW[story.view](story)


class Facts:
    def __init__(self, runs: dict[str, Subject]) -> None:
        self.runs = runs

    def run_of(self, name: str) -> str:
        first = name.split(".")[0]
        return first if first in self.runs else MAIN

    def find(self, name: str) -> Value | Subject:
        path = name.split(".")
        fact: Value | Subject = self.runs[path.pop(0) if path[0] in self.runs else MAIN]
        for key in path:
            found = None if isinstance(fact, int | str) else fact.get(key)
            if found is None:
                raise InputError(f"{quote(name)} names nothing: there is no {quote(key)} there.")
            fact = found
        return fact

    def value(self, name: str) -> Value:
        fact = self.find(name)
        return fact if isinstance(fact, int | str) else fact.value

    def node(self, name: str) -> NodeFacts:
        fact = self.find(name)
        if not isinstance(fact, NodeFacts):
            raise InputError(f"{quote(name)} is not a node, such as root, node4 or merge1.first.")
        return fact

    def step(self, name: str) -> AtStep[Any]:
        fact = self.find(name)
        if not isinstance(fact, AtStep):
            raise InputError(f"{quote(name)} is not a step, such as start, merge1 or end.")
        return fact


def lcs_length(strings: tuple[str, ...]) -> int:
    if (length := exact.lcs_length(strings)) is None:
        raise InputError(f"The exact LCS of these {len(strings)} strings is too costly to find.")
    return length
