"""Branch-and-bound as steps: the search tree at each event, and what to say about it."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal, NamedTuple

from lcsviz.formats.traces import SavedTrace, plain_events
from lcsviz.model import search_events as ev
from lcsviz.model.instance import Instance
from lcsviz.model.moment import BEGINNING, Moment
from lcsviz.model.search_events import SearchEvent
from lcsviz.model.settings import Settings
from lcsviz.teaching.steps.bnb_recording import SearchRecording
from lcsviz.teaching.steps.notation import METHOD_NAMES, count, listing, mention, the
from lcsviz.textbook.branch_and_bound import Subproblem

Status = Literal["open", "branched", "pruned"]
Stage = Literal["root", "beam", "relaxed", "cut"]
"""What is shown of a subproblem: its root alone, the beam's diagram with its best path, the relaxed
diagram with its best path, or that diagram's exact part and cut."""


class SubproblemView(NamedTuple):
    bound: int
    status: Status


@dataclass(frozen=True)
class SearchStep:
    kind: str
    """The event's class name in lower case."""
    round: int
    """How many subproblems have been taken."""
    text: str
    best: str
    """The longest common subsequence so far."""
    upper: int
    subproblem: int
    """The one that the step is about."""
    shown: int
    """The one whose diagram is on show. A subproblem that is pruned unseen shows its parent's."""
    stage: Stage
    word: str
    """What to fit into the strings."""
    found: str
    """The letters after the shown subproblem's word, if the step is about a word of its diagram."""
    changes: dict[int, SubproblemView]
    summary: str | None = None
    """On a round's last step, the whole round in brief."""


def name(subproblem: int) -> str:
    """Subproblems have a P, so that none is taken for a node."""
    return f"P{subproblem}"


@dataclass(frozen=True)
class SearchStory:
    """Step i shows event i of the recording."""

    view: ClassVar[str] = "search"
    # A search is stepped from its beginning, with no windows and no choices.
    start: ClassVar[Moment] = BEGINNING
    following: ClassVar[None] = None
    waiting: ClassVar[bool] = False
    start_step: ClassVar[int] = 0
    advice: ClassVar[None] = None

    recording: SearchRecording
    steps: tuple[SearchStep, ...]

    @property
    def instance(self) -> Instance:
        return self.recording.instance

    @property
    def settings(self) -> Settings:
        return self.recording.settings

    @property
    def cut_short(self) -> bool:
        return not self.recording.proved

    @property
    def bound(self) -> None:
        """It ends on the optimum, which says nothing of its settings."""

    def saved(self) -> SavedTrace:
        return SavedTrace(self.instance, self.settings, plain_events(self.recording.events))

    def tree(self, index: int) -> dict[int, SubproblemView]:
        """The subproblems that exist at a step."""
        return {u: view for step in self.steps[: index + 1] for u, view in step.changes.items()}

    @property
    def notice(self) -> str | None:
        if not self.recording.proved:
            return (
                "This search is too large to step to its end, so it stops with both bounds valid. "
                "Try shorter strings, or Best answer on the Compile page."
            )
        if len(self.recording.subproblems) == 1:
            return (
                "No branching: the first bound already meets the first word. "
                "Lower φ and β, or take longer strings."
            )
        return None


def tell_search(recording: SearchRecording) -> SearchStory:
    teller = _Teller(recording)
    steps = [teller.step(event) for event in recording.events]
    start = 0
    for index, step in enumerate(steps):
        if index + 1 == len(steps) or steps[index + 1].round != step.round:
            steps[index] = replace(step, summary=teller.summary(steps[start : index + 1]))
            start = index + 1
    return SearchStory(recording, tuple(steps))


class _Teller:
    def __init__(self, recording: SearchRecording) -> None:
        self.at = recording.subproblems
        self.instance = recording.instance
        self.tree: dict[int, SubproblemView] = {}
        self.best = self.offered = ""
        self.round = self.current = 0
        self.stage: Stage = "root"
        self.finder: tuple[int, Stage] = (0, "root")  # where the best word was found

    def spell(self, word: str) -> str:
        return mention(word, self.instance) if word else "the empty word"

    def step(self, event: SearchEvent) -> SearchStep:
        before = dict(self.tree)
        about = self.at[getattr(event, "subproblem", 0)]
        former_best = self.best
        text = self.apply(event, about)
        word = self.offered if self.stage == "beam" and about.id == self.current else about.word
        if self.best != former_best:
            word = self.best
        shown, stage = self.current, self.stage
        if about.parent is not None and isinstance(event, ev.Discard) and about.id != shown:
            shown, stage = about.parent, "cut"
        if is_end := isinstance(event, ev.End):
            word = self.best
            shown, stage = self.finder
        bounds = [view.bound for view in self.tree.values() if view.status == "open"]
        return SearchStep(
            kind=type(event).__name__.lower(),
            round=self.round,
            text=text,
            best=self.best,
            upper=max([len(self.best), *bounds]),
            subproblem=shown if is_end else about.id,
            shown=shown,
            stage=stage,
            word=word,
            found=word[len(self.at[shown].word) :] if shown == about.id or is_end else "",
            changes={u: view for u, view in self.tree.items() if before.get(u) != view},
        )

    def apply(self, event: SearchEvent, about: Subproblem) -> str:
        match event:
            case ev.Begin(bound):
                self.tree[0] = SubproblemView(bound, "open")
                return (
                    "Branch-and-bound finds a longest common subsequence and proves it longest. "
                    f"It starts with one subproblem, P0: the whole problem, with the bound {bound}."
                )
            case ev.Take():
                self.round, self.current, self.stage = self.round + 1, about.id, "root"
                return self.take(about)
            case ev.Offer(_, word):
                self.stage, self.offered = "beam", word
                goal = f"completes {self.spell(about.word)} to" if about.word else "finds"
                return f"Beam search {goal} {self.offer(word)}"
            case ev.Relax(_, rest, nodes):
                self.stage = "relaxed"
                return self.relax(about, rest, nodes)
            case ev.Cut():
                self.stage = "cut"
                return self.cut(about, event)
            case ev.Branch(_, children):
                return self.branch(about, children)
            case ev.Discard(_, twin):
                self.tree[about.id] = self.tree[about.id]._replace(status="pruned")
                return self.discard(about, twin)
            case ev.End(lower, upper):
                self.round += 1
                return self.end(lower, upper)

    def take(self, about: Subproblem) -> str:
        if not about.id:
            return "Take P0. It will get a word from beam search, and a bound from a diagram."
        bound = self.tree[about.id].bound
        rivals = [view.bound for view in self.tree.values() if view.status == "open"]
        why = f"it has the largest bound, {bound}"
        if len(rivals) == 1:
            why = f"it is the only open subproblem, with bound {bound}"
        elif rivals.count(bound) > 1:
            why += " (ties go to the longer word, then the older subproblem)"
        return (
            f"Take {name(about.id)}: {why}. "
            f"It asks what can follow {self.spell(about.word)} in what is left of the strings."
        )

    def offer(self, word: str) -> str:
        said = f"{self.spell(word)}, of {count(len(word), 'letter')}"
        if len(word) <= len(self.best):
            return f"{said}. The best word keeps its {len(self.best)}."
        self.best, self.finder = word, (self.current, self.stage)
        return f"{said}. That is the best word so far: the lower bound is now {len(word)}."

    def relax(self, about: Subproblem, rest: int, nodes: int) -> str:
        assert about.relaxed is not None
        former, depth = self.tree[about.id].bound, len(about.word)
        self.tree[about.id] = SubproblemView(min(former, depth + rest), "open")
        compiler = METHOD_NAMES[about.relaxed.settings.method]
        text = f"{compiler} compiles a relaxed diagram of {nodes} nodes: at most {rest} "
        text += f"can follow, and {depth} + {rest} = {depth + rest}. " if depth else "can fit. "
        verb = "falls from {} to {}" if depth + rest < former else "stays {}"
        return text + f"The bound of {name(about.id)} {verb.format(former, depth + rest)}."

    def cut(self, about: Subproblem, event: ev.Cut) -> str:
        assert about.frontier is not None
        text = (
            "An arc is exact if its letter leads to its head's very state. Exact arcs reach "
            f"{count(len(about.frontier.exact), 'node')}, the exact part. "
            f"It ends at {count(event.points, 'place')}, the cut. "
        )
        if len(event.word) > len(self.best):
            return text + f"It also spells {self.offer(event.word)}"
        return text + f"A word longer than {len(self.best)} must cross it."

    def branch(self, about: Subproblem, children: tuple[tuple[int, int], ...]) -> str:
        self.tree[about.id] = self.tree[about.id]._replace(status="branched")
        self.tree |= {u: SubproblemView(bound, "open") for u, bound in children}
        made = listing(f"{name(u)} (≤ {bound})" for u, bound in children)
        return (
            f"Branch: each place on the cut becomes a subproblem, bounded by the diagram below it. "
            f"{name(about.id)} gives way to {made}."
        )

    def discard(self, about: Subproblem, twin: int | None) -> str:
        depth, bound, point = len(about.word), self.tree[about.id].bound, about.point
        if twin is not None:
            other = self.at[twin]
            return (
                f"Prune {name(about.id)}: {self.spell(about.word)} ends at the same positions as "
                f"{self.spell(other.word)} of {name(twin)}, which is no shorter "
                f"({len(other.word)} ≥ {depth}). The same words can follow both."
            )
        why = f"its bound is {bound}"
        if point is not None and about.id != self.current:
            rest = bound - depth
            source = "its UB" if rest == point.ub else f"the diagram below {the(point.node)}"
            if rest < min(point.ub, point.below):
                source = "its parent's bound"
            why = f"after {self.spell(about.word)}, {source} allows {rest} more"
            why += f", and {depth} + {rest} = {bound}"
        return f"Prune {name(about.id)}: {why}. That cannot beat the best word's {len(self.best)}."

    def end(self, lower: int, upper: int) -> str:
        word = f"{self.spell(self.best)}"
        if lower == upper:
            return (
                f"No open subproblem can beat the best word, and the bounds meet at {lower}. "
                f"The optimum is {lower}: {word} is a longest common subsequence, proved."
            )
        return (
            f"The search is too large to go on. Both bounds hold: {word} has "
            f"{count(lower, 'letter')}, and no common subsequence is longer than {upper}."
        )

    def summary(self, steps: list[SearchStep]) -> str | None:
        if steps[0].kind != "take":
            return None
        last, taken = steps[-1], steps[0].subproblem
        branch = next((step for step in steps if step.kind == "branch"), None)
        pruned = [name(step.subproblem) for step in steps if step.kind == "discard"]
        parts = [f"{name(taken)} is explored"]
        parts += [f"it branches into {len(branch.changes) - 1}"] if branch else []
        parts += [f"pruned: {listing(pruned)}"] if pruned else []
        return f"{'; '.join(parts)}. The optimum lies from {len(last.best)} to {last.upper}."
