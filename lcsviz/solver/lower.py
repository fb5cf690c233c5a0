"""The lower bound: a portfolio of differently guided beams, ever wider and ever fewer."""

from collections.abc import Iterator
from typing import NamedTuple

from lcsviz.solver.beam import BeamSearch
from lcsviz.solver.kernels.beam import Guidance


class Recipe(NamedTuple):
    by_content: bool
    pace: float
    match: float | None = None


RECIPES = (
    Recipe(False, 1.2),
    Recipe(True, 1.0),
    Recipe(True, 1.15),
    Recipe(False, 1.0, match=0.9),
    Recipe(False, 1.0),
    Recipe(True, 0.85),
    Recipe(False, 0.9, match=0.6),
    Recipe(False, 0.7),
)


class BeamPortfolio:
    def __init__(self, beams: BeamSearch) -> None:
        self.beams, self.bounds = beams, beams.bounds
        self.indices = beams.strings.indices
        self.best: list[int] = []
        self.exhausted = False
        """Whether a beam had room for every state, so that no wider one can do better."""
        self.share = 1.0
        """The part of the time left that its last beams are sized to."""
        self._content: Guidance | None = None

    def run(self, recipe: Recipe, width: int) -> int:
        """Run one beam, and return the length it found: 0 if its guidance does not fit."""
        self.bounds.check()
        guidance = self.beams.by_length(recipe.pace, recipe.match)
        if recipe.by_content:
            if self._content is None:
                return 0
            guidance = self._content._replace(pace=self._content.pace * recipe.pace)
        found = self.beams.search(self.indices, guidance, width, self.bounds.upper)
        if len(found.codes) > len(self.best):
            self.best = found.codes
            self.bounds.offer_word(self.beams.strings.spell(found.codes), "beam search")
        self.exhausted |= not found.crowded
        return len(found.codes)

    def refresh_content(self) -> None:
        self._content = None  # so that two tables are never held at once
        self._content = self.beams.by_content(self.best, self.indices)

    def rounds(self) -> Iterator[int]:
        """Yield the width after each beam."""
        control, parameters = self.bounds.control, self.bounds.parameters
        factor = parameters.growth
        depth = max(1, self.run(RECIPES[0], 1))
        work = depth * len(self.indices) * (self.beams.letters + 16)
        width = max(factor, min(parameters.first_width, parameters.first_work // work))
        self.run(RECIPES[0], width)
        yield width
        scores = dict.fromkeys(RECIPES, 0.0)
        runners, refreshed = list(RECIPES), 0
        while not self.exhausted:
            if len(self.best) > 1.02 * refreshed:
                refreshed = len(self.best)
                self.refresh_content()
            slowest = 1e-6
            for recipe in runners:
                started = control.seconds
                scores[recipe] = scores[recipe] / 2 + self.run(recipe, width)
                slowest = max(slowest, control.seconds - started)
                yield width
                if self.exhausted:
                    return
            widest = self.beams.widest(len(self.indices), self.bounds.upper)
            affordable = self.share * control.remaining / slowest  # beams of this width
            places = max(1, min(max(2, len(runners) - 2), int(min(affordable, 100) / factor)))
            runners = sorted(runners, key=lambda recipe: -scores[recipe])[:places]
            growth = affordable / places
            if width >= widest or growth < 1:
                return
            width = min(widest, int(width * (growth if growth < 2 * factor else factor)) + 1)
