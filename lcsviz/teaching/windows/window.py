"""Windows on a run of any size: some steps from any moment, the ones before, or the next of a kind.

The textbook compiler reaches early moments from the start. For later ones it resumes from a
snapshot if the host supplies those, and otherwise goes on, as far as a browser can bear.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, count

from lcsviz.model import events as ev
from lcsviz.model.errors import InputError
from lcsviz.model.events import Event
from lcsviz.model.instance import Instance
from lcsviz.model.limits import MAX_SETTING
from lcsviz.model.methods import METHODS
from lcsviz.model.moment import Moment
from lcsviz.model.settings import Settings
from lcsviz.model.snapshot import Snapshot
from lcsviz.teaching.steps.recording import (
    MAX_EVENTS,
    MAX_NODES,
    Recording,
    compiler_for,
    moments,
    record,
    too_large,
)
from lcsviz.teaching.steps.replay import Replay, nodes_in
from lcsviz.teaching.steps.story import Story, tell
from lcsviz.teaching.windows.neighbourhood import FEW, tell_window
from lcsviz.teaching.windows.snapshots import Snapshots, has_kernels
from lcsviz.textbook.builder import Builder
from lcsviz.textbook.labelings import LabelTable

WINDOW_NODES = 70
"""That a window's events may involve. With their neighbours, the picture has about 200."""
WINDOW_EVENTS = 400
OVERRUN = 40
"""Events by which a full window goes on, if that ends it with an expansion."""
TEXTBOOK_NODES = 1_200
"""About 0.15 s of the textbook compiler. Beyond this the engine is the quicker way."""
REPLAY_NODES = 50_000
"""With no snapshots. A browser makes so many in a few seconds, and holds them in about 100 MB."""
SCAN_EVENTS = 1_000
"""That a search looks at in Python before it asks the engine."""
END = Moment(MAX_SETTING)
NEEDS_APP = "The installed app steps through A*C and TDC at any size."


@dataclass(frozen=True)
class Goal:
    """The kind of event to look for: "bound" falls, "delta" changes, a "merge", or any (None)."""

    what: str | None = None
    node: int | None = None
    cell: tuple[int, int] | None = None
    """Positions in the two strings of L1."""


def needs_engine(instance: Instance, settings: Settings, start: Moment) -> bool:
    """Whether a window there is likely to need the kernels."""
    late = start.expansion > MAX_NODES
    return has_kernels(settings) and (late or too_large(instance) is not None)


class _Run:
    """A run's events from no later than a given expansion, made as far as they are asked for."""

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        expansion: int,
        labels: LabelTable | None,
        snapshots: Snapshots | None,
    ) -> None:
        self.instance, self.settings, self.snapshots = instance, settings, snapshots
        self.snapshot: Snapshot | None = None
        if not (method := METHODS[settings.method]).windows:
            raise InputError(f"{method.title} can only start at its beginning.")
        if snapshots is None:
            if reason := too_large(instance):
                raise InputError(f"{reason} {NEEDS_APP}")
            self._follow(compiler_for(instance, settings, labels=labels), 0)
            return
        may_be_early = expansion <= TEXTBOOK_NODES or expansion == END.expansion
        if not has_kernels(settings) or (may_be_early and too_large(instance) is None):
            self._follow(compiler_for(instance, settings, labels=labels), 0)
            while self.compiler.created <= TEXTBOOK_NODES:
                if not self.has(len(self.events)) or self.moments[-1].expansion >= expansion:
                    return
        if has_kernels(settings):
            compiler = snapshots.from_engine(instance, settings, expansion)
        else:
            compiler = snapshots.from_textbook(self.compiler.bounds, settings, expansion)
        assert compiler.snapshot is not None  # a resumed compiler has one
        self.snapshot = compiler.snapshot if compiler.expansions else None
        self._follow(compiler, compiler.expansions)

    def _follow(self, compiler: Builder, expansions: int) -> None:
        self.compiler, self.first_bound = compiler, compiler.bound
        self.moments: list[Moment] = []
        self.events: list[Event] = []
        self.created: list[int] = []
        self.states = {ev.ROOT: compiler.root.state}  # of the nodes that the snapshot lacks
        self._rest = moments(compiler.run(), self.settings, expansions)

    def has(self, index: int) -> bool:
        while index >= len(self.events):
            if self.snapshots is None and self.compiler.created > REPLAY_NODES:
                raise InputError(f"Here a run is followed to {REPLAY_NODES:,} nodes. {NEEDS_APP}")
            if (found := next(self._rest, None)) is None:
                return False
            moment, event = found
            self.moments.append(moment)
            self.events.append(event)
            if isinstance(event, ev.Create | ev.Merge):
                self.states[event.node] = event.state
            self.created.append(self.compiler.created)
        return True

    def index_of(self, moment: Moment) -> int:
        """Of the first event from that moment on; past the end, of the last expansion's first."""
        for index in count():
            if not self.has(index):
                break
            if self.moments[index] >= moment:
                return index
        if moment != END and moment.expansion > self.compiler.expansions:
            raise InputError(
                f"The run ends after {self.compiler.expansions:,} expansions, "
                f"so it cannot start after {moment.expansion:,}."
            )
        return len(self.events) - 1 - self.moments[-1].skip

    def fill(self, indices: Iterable[int], whole: bool = False) -> int:
        """How many of these events, in this order, make a window. With `whole`, it goes on for
        as long as the whole diagram fits."""
        involved: set[int] = set()
        taken = 0
        for index in indices:
            if not self.has(index) or taken == MAX_EVENTS - OVERRUN:
                break
            involved.update(nodes_in(self.events[index])[: FEW + 1])
            full = len(involved) > WINDOW_NODES or taken >= WINDOW_EVENTS
            if full and not (whole and self.is_whole(index)):
                break
            taken += 1
        return taken

    def is_whole(self, index: int) -> bool:
        """Whether the diagram up to this event fits one picture."""
        return self.snapshot is None and self.created[index] <= MAX_NODES

    def _tidy(self, stop: int) -> int:
        """A little later, if the next window then opens an expansion, or at least not at a merge,
        whose members it could not show."""
        later = range(stop, stop + OVERRUN)
        opening = (i for i in later if not self.has(i) or not self.moments[i].skip)
        calm = (i for i in later if not isinstance(self.events[i], ev.Merge | ev.Prune))
        return next(chain(opening, calm), stop)

    def window(self, first: int, length: int | None = None) -> Story:
        if length is None:
            stop = self._tidy(first + self.fill(count(first), whole=True))
        else:
            stop = first + length
        goes_on = self.has(stop)
        events = tuple(self.events[first:stop])
        recording = Recording(
            self.instance,
            self.settings,
            events,
            start=self.moments[first],
            own_bounds=self.compiler.bounds,
        )

        def replay_at_start() -> Replay:
            if self.snapshots and self.snapshot:
                replay = self.snapshots.replay(recording, self.snapshot)
            else:
                replay = Replay(recording)
            for event in self.events[:first]:
                replay.apply(event)
            return replay

        return tell_window(
            replay_at_start,
            recording,
            (self.events[first - 1] if first else None, self.events[stop] if goes_on else None),
            following=self.moments[stop] if goes_on else None,
            partial=not self.is_whole(first + len(events) - 1),
        )

    def find(self, goal: Goal, after: Moment, most: int | None) -> int | None:
        """The first such event from `after` on, among the `most` that follow it."""
        bound, first = self.first_bound, None
        for index in count():
            if not self.has(index):
                break
            event = self.events[index]
            falls = isinstance(event, ev.Select) and event.bound < bound
            bound = event.bound if isinstance(event, ev.Select) else bound
            if self.moments[index] < after:
                continue
            if self._meets(goal, event, falls):
                return index
            first = index if first is None else first
            if most is not None and index - first > most and not self.moments[index].skip:
                break
        return None

    def _meets(self, goal: Goal, event: Event, bound_falls: bool) -> bool:
        kinds = {
            None: True,
            "bound": bound_falls,
            "delta": isinstance(event, ev.Rescale),
            "merge": isinstance(event, ev.Merge | ev.Prune),
        }
        if not kinds[goal.what] or (goal.node is not None and goal.node not in nodes_in(event)):
            return False
        if goal.cell is None:
            return True
        about = getattr(event, "members", ()) or nodes_in(event)[:1]
        return any(u != ev.TARGET and self._cell_of(u) == goal.cell for u in about)

    def _cell_of(self, node: int) -> ev.Label:
        if (state := self.states.get(node)) is None:
            assert self.snapshot is not None
            state = tuple(self.snapshot.diagram.states[self.snapshot.rows[node]].tolist())
        return self.compiler.bounds.label(state)


def window_at(
    instance: Instance,
    settings: Settings,
    start: Moment,
    length: int | None = None,
    *,
    labels: LabelTable | None = None,
    snapshots: Snapshots | None = None,
) -> Story:
    """The steps from `start` on: `length` of them, or as many as make a picture."""
    run = _Run(instance, settings, start.expansion, labels, snapshots)
    return run.window(run.index_of(start), length)


def window_before(
    instance: Instance,
    settings: Settings,
    stop: Moment,
    *,
    labels: LabelTable | None = None,
    snapshots: Snapshots | None = None,
) -> tuple[Story, int]:
    """A window that holds the step just before `stop`, and that step."""
    span = max(2, WINDOW_NODES // min(instance.alphabet_size or 1, 10))
    run = _Run(instance, settings, max(0, stop.expansion - span), labels, snapshots)
    last = max(run.index_of(stop) - 1, 0)
    if too_large(instance) is None and last < MAX_EVENTS and run.is_whole(max(last - 1, 0)):
        return tell(record(instance, settings, labels=labels)), last
    first = last + 1 - run.fill(range(last, -1, -1))
    while first < last and isinstance(run.events[first], ev.Merge | ev.Prune):
        first += 1
    # It ends where the later window begins, unless it is reopened by its address.
    return run.window(first, last + 1 - first), last - first


def window_with(
    instance: Instance,
    settings: Settings,
    goal: Goal,
    after: Moment,
    *,
    labels: LabelTable | None = None,
    snapshots: Snapshots | None = None,
) -> tuple[Story, int] | None:
    """A window that holds the next such event from `after` on, and its step. None if none comes."""
    expansion = after.expansion
    engine = snapshots if has_kernels(settings) else None
    # Look before asking where it may spare a run: A*C merges all the time, a map that names a cell
    # knows its moment, and a small run needs no engine.
    often = goal.what == "merge" and settings.method == "astar"
    look_first = often or goal.cell is not None or after.expansion <= MAX_NODES
    while True:
        if engine and not look_first:
            wanted = goal.what if goal.node is None else goal.node
            found = engine.find_expansion(instance, settings, expansion, wanted, goal.cell)
            if found is None:
                return None
            expansion = found
        run = _Run(instance, settings, expansion, labels, snapshots)
        index = run.find(goal, max(after, Moment(expansion)), SCAN_EVENTS if engine else None)
        if index is not None:
            lead = min(run.moments[index].skip, index, OVERRUN // 2)
            lead = run.fill(range(index, index - lead - 1, -1)) - 1
            return run.window(index - lead), lead
        if isinstance(run.events[-1], ev.Finish):
            return None
        expansion, look_first = run.moments[-1].expansion, False
