"""Sharing one thread among methods, by what each has found so far."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from lcsviz.solver.beam import BeamSearch
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.depth_first import DepthFirstProver
from lcsviz.solver.lower import BeamPortfolio
from lcsviz.solver.windows import WindowSearch

MARGIN = 0.92
"""A method plans for this part of its share of the time, since its estimates are rough."""


@dataclass
class _Method:
    steps: Iterator[object]
    weight: Callable[[], float]
    planner: BeamPortfolio | DepthFirstProver | None
    used: float = 0.0
    """The seconds of its steps, each divided by its weight at the time."""


class Schedule:
    """Each method gets time in proportion to its weight, which may change as the run goes on."""

    def __init__(self, bounds: SharedBounds) -> None:
        self.bounds = bounds
        self._methods: list[_Method] = []

    def add(
        self,
        steps: Iterator[object],
        weight: Callable[[], float],
        planner: BeamPortfolio | DepthFirstProver | None = None,
    ) -> None:
        """A `planner` sizes its work to the time left, and is told its share of that."""
        self._methods.append(_Method(steps, weight, planner))

    def add_depth_first(self, prover: DepthFirstProver) -> None:
        self.add(prover.steps(), lambda: self.bounds.parameters.depth_first_weight, prover)

    def add_lower_bounds(self, beams: BeamSearch) -> None:
        """Wide beams win on unrelated strings, and windows on related ones. The run finds out."""
        bounds, parameters = self.bounds, self.bounds.parameters
        portfolio, windows = BeamPortfolio(beams), WindowSearch(beams.strings, bounds, beams.memory)
        trial = min(parameters.trial_seconds, bounds.control.remaining / 8)

        def portfolio_weight() -> float:
            if bounds.control.seconds < trial:
                return 0.5
            (least, most), (factor, letters) = parameters.portfolio_odds, parameters.odds_step
            lead = (len(windows.best) - len(portfolio.best)) / max(1, len(windows.best) / letters)
            odds = max(least, most * factor ** -max(lead, 0))
            return odds / (1 + odds)

        def window_steps() -> Iterator[None]:
            for _ in windows.steps():
                yield
                if portfolio.exhausted:
                    return
                bounds.related = len(windows.best) > parameters.related * len(portfolio.best)
                windows.adopt(portfolio.best)

        self.add(portfolio.rounds(), portfolio_weight, portfolio)
        self.add(window_steps(), lambda: 1 - portfolio_weight())
        if bounds.alike:  # the windows go first, and need no trial
            self._methods.reverse()
            trial = 0

    def steps(self) -> Iterator[None]:
        control, over = self.bounds.control, object()
        while self._methods:
            method = min(self._methods, key=lambda each: each.used)
            weight, started = method.weight(), control.seconds
            if method.planner:
                method.planner.share = MARGIN * weight / sum(m.weight() for m in self._methods)
            if next(method.steps, over) is over:
                self._methods.remove(method)
            method.used += (control.seconds - started) / weight
            yield
