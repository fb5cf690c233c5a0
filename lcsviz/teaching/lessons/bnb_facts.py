"""What a lesson can say about a run of branch-and-bound."""

import re
from dataclasses import dataclass

from lcsviz.teaching.lessons.subjects import AtStep, Subject, Value
from lcsviz.teaching.steps import bnb_story, notation
from lcsviz.teaching.steps.bnb_story import SearchStory

STEP_KINDS = "take|offer|relax|cut|branch|discard"


@dataclass(frozen=True)
class SubproblemFacts:
    """A subproblem as it is after one step."""

    story: SearchStory
    index: int
    number: int

    @property
    def value(self) -> Value:
        return bnb_story.name(self.number)

    def get(self, name: str) -> Value | None:
        recording = self.story.recording
        word = recording.subproblems[self.number].word
        bound = self.story.tree(self.index)[self.number].bound
        facts: dict[str, Value] = {
            "word": notation.spell(word, instance=recording.instance),
            "depth": len(word),
            "bound": bound,
            "rest": bound - len(word),
        }
        return facts.get(name)


class SearchStepFacts(AtStep[SearchStory]):
    def get(self, name: str) -> Value | Subject | None:
        step, tree = self.story.steps[self.index], self.story.tree(self.index)
        if name == "before":
            return SearchStepFacts(self.story, self.index - 1) if self.index else None
        numbers = {bnb_story.name(number): number for number in tree}
        if name in (numbers := numbers | {"subproblem": step.subproblem}):
            return SubproblemFacts(self.story, self.index, numbers[name])
        facts: dict[str, Value] = {
            "word": notation.spell(step.best, instance=self.story.instance),
            "lower": len(step.best),
            "bound": step.upper,
            "size": sum(view.status == "open" for view in tree.values()),
            "subproblems": len(tree),
            "compiles": sum(s.kind == "relax" for s in self.story.steps[: self.index + 1]),
        }
        return facts.get(name)


@dataclass(frozen=True)
class SearchFacts:
    """Whatever is not a step's name is a fact of the last step."""

    story: SearchStory

    @property
    def value(self) -> Value:
        return notation.title(self.story.settings)

    def get(self, name: str) -> Value | Subject | None:
        steps = self.story.steps
        if found := re.fullmatch(rf"({STEP_KINDS}|step)([0-9]{{1,5}})", name):
            kind, nth = found[1], int(found[2])
            where = [at for at, step in enumerate(steps) if at and kind in (step.kind, "step")]
            return SearchStepFacts(self.story, where[nth - 1]) if 1 <= nth <= len(where) else None
        last = SearchStepFacts(self.story, len(steps) - 1)
        return {"start": SearchStepFacts(self.story, 0), "end": last}.get(name) or last.get(name)
