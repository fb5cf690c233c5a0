"""A run of branch-and-bound, recorded as events, with the compiles behind them."""

from dataclasses import dataclass, field

from lcsviz.model.instance import Instance
from lcsviz.model.search_events import End, SearchEvent
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps import notation
from lcsviz.textbook.branch_and_bound import BranchAndBound, SearchLimits, Subproblem

# Every diagram is laid out and sent with the search, and these keep that to about a second. Saved
# traces and links rely on the figures: they may rise, never fall.
LIMITS = SearchLimits(compiles=30, nodes=2_000, nodes_each=400, subproblems=150)


@dataclass(frozen=True)
class SearchRecording:
    instance: Instance
    settings: Settings
    events: tuple[SearchEvent, ...]
    subproblems: tuple[Subproblem, ...] = field(compare=False, repr=False)

    def spell(self, word: str, most: int = 40) -> str:
        return notation.spell(word, most, self.instance)

    @property
    def proved(self) -> bool:
        end = self.events[-1]
        return isinstance(end, End) and end.lower_bound == end.upper_bound


def record_search(instance: Instance, settings: Settings) -> SearchRecording:
    search = BranchAndBound(instance, settings, LIMITS)
    events = tuple(search.run())
    return SearchRecording(instance, settings, events, tuple(search.subproblems))
