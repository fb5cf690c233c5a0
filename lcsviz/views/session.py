"""One visitor's stepping, for any host: `respond` takes a state and a message, and gives the next
state and what to show. A host only draws the controls and passes messages on.

From a host's own controls, by "type":

    open     query, [paired]     a link's parameters
    link     link, [goal]        the same as a ShareLink, from which to look for a kind of event
    input    given               an Instance, under the present settings, or a ShareLink
    example  name
    exercise seed, [topic]       one of sources.EXERCISES
    generate kind, count, length, letters, seed, [merging]
    trace    data                a saved trace
    set      name, value, [side] a control; the side is "left" or "right"
    pair     on                  Side by side

From the player: `choose` (pair), `undo`, `window` (to), `seek` (what, node) and `offer`.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from lcsviz.formats import links
from lcsviz.formats.links import Reference, ShareLink
from lcsviz.inputs import examples
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.methods import METHODS
from lcsviz.model.moment import BEGINNING
from lcsviz.model.settings import CUSTOM, Settings, one_of
from lcsviz.teaching.steps.recording import too_large
from lcsviz.teaching.windows.window import END, Goal
from lcsviz.views import prepared, sources
from lcsviz.views.controls import Control, Place, changed, controls_of
from lcsviz.views.export import EXPORTS, Export
from lcsviz.views.prepared import Opened, Order, can_choose, identity, is_choosing

Message = Mapping[str, Any]

FIRST_EXAMPLE = "first_run"
MODE_NAMES = (("watch", "Watch"), ("tasks", "Do tasks"), ("hand", "By hand"))
NO_MORE = {
    "bound": "The bound does not fall again in this run.",
    "delta": "Δ does not change again in this run.",
    "merge": "No such merge follows in this run.",
    None: "Nothing more happens there in this run.",
}
NO_WINDOWS = (
    "Side by side shows how large runs start. On its own, a run can be followed to its end."
)


class Host:
    """Does the work in this process, in plain Python. The app's host has workers and the engine."""

    def open_run(self, order: Order) -> Opened | None:
        return prepared.open_run(order)

    def open_trace(self, data: bytes | str) -> ShareLink:
        return prepared.open_trace(data)

    def look_up(self, reference: Reference) -> Instance:
        """The strings of a job, or those that `hold` was given."""
        raise InputError("The link refers to strings that only the app that made it has.")

    def hold(self, instance: Instance) -> Reference | None:
        """Keep strings that are too long for a link."""
        return None


@dataclass(frozen=True)
class State:
    link: ShareLink = field(default_factory=lambda: links.example_link(FIRST_EXAMPLE))
    right: Settings = field(default_factory=lambda: links.right_settings({}))
    paired: bool = False
    visit: int = 0
    """Counts the links opened, so that the player knows when to obey a link's step and mode."""
    inputs: int = 0
    """Counts the inputs taken, each of which has an entry in the browser's history."""
    generator_seed: int | None = None
    """The last one used, which a search for strings that merge has moved on from the one given."""
    on_show: tuple[Order, Opened] | None = None
    """The steps in the player, which a window that was reached backward has no address for."""
    wanted: Order | None = None
    """Other steps that were asked for. If there are none such, the link stays as it is."""
    is_new: bool = False
    """The run was just set up, so it opens at its start step and not at the link's."""
    link_error: str | None = None
    remark: str | None = None

    @property
    def order(self) -> Order:
        if self.paired:
            link = replace(self.link, mode="watch", seed=0, start=BEGINNING)
            return Order(identity(link), self.right)
        return Order(identity(self.link))

    @property
    def opened(self) -> Opened | None:
        """The steps in the player, if they are still the link's."""
        return self.on_show[1] if self.on_show and self.on_show[0] == self.order else None


@dataclass(frozen=True)
class View:
    controls: list[Control]
    right_controls: list[Control]
    """Empty unless two runs are side by side."""
    payload: str | None = None
    step: int = 0
    predict: bool = False
    visit: int = 0
    query: dict[str, str] | None = None
    """For the address, without step and Predict, which the player adds. None leaves it as it is."""
    is_large: bool = False
    """Whether the run goes beyond what is shown, or could not be shown."""
    comparison: str | None = None
    """What the strings chosen for the label do to the bound."""
    remark: str | None = None
    """A passing word on a request that changed nothing."""
    link_error: str | None = None
    error: str | None = None
    """Why there is no payload."""


def respond(
    state: State, message: Message | None, host: Host, *, defer: bool = False
) -> tuple[State, View]:
    """With `defer`, no steps are made yet and the view has only the controls, so that a page can
    draw them before it waits; a later call, with no message, finishes the work.

    An input that cannot be taken raises InputError.
    """
    if message is not None:
        state = _update(state, message, host)
    if defer:
        return state, View(*_controls(state))
    try:
        state, error = _opened(state, host), None
    except InputError as fault:
        error = str(fault)
    return replace(state, link_error=None, remark=None), _view(state, error, host)


def _update(state: State, message: Message, host: Host) -> State:
    link = state.link
    match message:
        case {"type": "open", "query": query}:
            return _open_query(
                replace(state, paired=message.get("paired", state.paired)), query, host
            )
        case {"type": "link", "link": ShareLink() as given}:
            state, goal = _visit(state, given, host), message.get("goal")
            return replace(state, wanted=goal and Order(state.link, move=goal))
        case {"type": "generate", "kind": _}:
            instance, seed = sources.generated(message, link)
            return replace(_take(state, instance, host), generator_seed=seed)
        case {"type": "pair", "on": bool(paired)}:
            return replace(state, paired=paired)
        case {"type": "set", "name": "choosing", "value": choosing}:
            return _rerun(state, mode="compiler" if choosing else "watch")
        case {"type": "set", "name": "mode", "value": mode}:
            return _rerun(state, mode=one_of("mode", mode, links.MODES), labels=link.labels)
        case {"type": "offer"}:
            return _take(state, sources.offered(link), host)
        case {"type": "set", "name": str(name), "value": value, "side": "right"}:
            return _rerun(
                replace(state, right=changed(state.right, name, value)), labels=link.labels
            )
        case {"type": "set", "name": str(name), "value": value}:
            return _rerun(state, settings=changed(link.settings, name, value))
        case {"type": "undo" | "choose" | "window" | "seek"}:
            return _from_player(state, message)
    return _take(state, _given(message, host), host)


def _take(state: State, given: Instance | ShareLink, host: Host) -> State:
    state = replace(state, inputs=state.inputs + 1)
    if isinstance(given, ShareLink):
        return replace(_visit(state, given, host), is_new=True)
    state = _rerun(state, instance=given, reference=None)
    return replace(state, link=_addressable(state.link, host))


def _given(message: Message, host: Host) -> Instance | ShareLink:
    match message:
        case {"type": "input", "given": Instance() | ShareLink() as given}:
            return given
        case {"type": "example", "name": name}:
            return links.example_link(name)
        case {"type": "exercise", "seed": seed}:
            return sources.exercise(message.get("topic", "predict"), seed)
        case {"type": "trace", "data": data}:
            return host.open_trace(data)
    raise InputError(f"There is no message like {message!r:.60}.")


def _rerun(state: State, **changes: Any) -> State:
    """Other settings make another run, which starts from its beginning."""
    afresh: dict[str, Any] = {"step": 0, "choices": (), "start": BEGINNING, "labels": None}
    link = replace(state.link, **afresh | changes)
    # A function's labels serve one run alone, and chosen strings must be there.
    missing = max(link.settings.chosen_strings, default=0) >= len(link.instance.strings)
    if missing or (link.settings.labeling == CUSTOM and link.labels is None):
        link = replace(link, settings=replace(link.settings, labeling="l1"))
    return replace(state, link=link, is_new=True, wanted=None)


def _visit(state: State, link: ShareLink, host: Host) -> State:
    link = _addressable(link, host)
    return replace(state, link=link, visit=state.visit + 1, is_new=False, wanted=None)


def _addressable(link: ShareLink, host: Host) -> ShareLink:
    """Strings that fit a link need no reference. The host holds others that have none."""
    if links.pack(link.instance) is None:
        return replace(link, reference=link.reference or host.hold(link.instance))
    is_example = link.reference is not None and link.reference.kind == "example"
    return link if is_example else replace(link, reference=None)


def _open_query(state: State, query: Mapping[str, str], host: Host) -> State:
    """A faulty link keeps its strings if it can, and says what was wrong."""
    if not query:
        return state
    try:
        state = _visit(state, _named(links.from_query(query, look_up=host.look_up)), host)
        return replace(state, right=links.right_settings(query)) if state.paired else state
    except InputError as error:
        if strings := {key: query[key] for key in ("s", "z", *links.REFERENCES) if key in query}:
            with suppress(InputError):
                state = _visit(state, links.from_query(strings, look_up=host.look_up), host)
        return replace(state, link_error=str(error))


def _named(link: ShareLink) -> ShareLink:
    """A link holds no name, so know an example by its strings."""
    loaded = map(examples.load, examples.names())
    same = next((each for each in loaded if each.digest == link.instance.digest), None)
    return replace(link, instance=same, reference=Reference("example", same.name)) if same else link


def _from_player(state: State, message: Message) -> State:
    link, opened = state.link, state.opened
    if state.paired:
        return replace(state, remark=NO_WINDOWS)
    if opened is None:  # the message is from a player that has since been replaced
        return state
    onward = opened.following and replace(link, start=opened.following)
    match message:
        case {"type": "undo"} if opened.turns:
            return _rerun(state, choices=opened.turns.undone)
        case {"type": "choose", "pair": [int(first), int(second)]} if (
            opened.turns and opened.waiting
        ):
            choices = (*opened.turns.choices, (first, second))
            wanted = Order(replace(link, choices=choices, step=opened.steps))
        case {"type": "window", "to": "next"} if onward:
            wanted = Order(replace(onward, step=0))
        case {"type": "window", "to": "previous"} if opened.start != BEGINNING:
            wanted = Order(link, move="previous")
        case {"type": "window", "to": "first"}:
            wanted = Order(replace(link, start=BEGINNING, step=0))
        case {"type": "window", "to": "last"} if onward:
            wanted = Order(replace(link, start=END, step=links.MAX_STEP))
        case {"type": "seek", "what": "bound" | "delta" | "merge" as what} if onward:
            wanted = Order(onward, move=Goal(what))
        case {"type": "seek", "what": "node", "node": int(node)} if onward:
            wanted = Order(onward, move=Goal(node=node))
        case _:
            return state
    return replace(state, wanted=wanted)


def _opened(state: State, host: Host) -> State:
    """The state with its steps on show."""
    if state.wanted:
        state = _follow(replace(state, wanted=None), state.wanted, host)
    try:
        opened = state.opened or host.open_run(state.order)
    except InputError as error:
        if state.paired or (state.link.start == BEGINNING and not state.link.choices):
            raise
        return _opened(replace(_rerun(state), link_error=str(error)), host)
    assert opened is not None  # only a move can find nothing
    if state.paired:
        return replace(state, on_show=(state.order, opened), is_new=False)
    return _showing(
        state, state.link, opened, opened.start_step if state.is_new else state.link.step
    )


def _follow(state: State, wanted: Order, host: Host) -> State:
    """If there are no such steps, or no worker to make them, the player stays as it is."""
    link, visit = wanted.link, state.visit + 1
    try:
        found = host.open_run(replace(wanted, link=identity(link)))
    except InputError as error:
        if link.choices == state.link.choices:
            return replace(state, remark=str(error))
        link, found = state.link, host.open_run(replace(state.order, objection=str(error)))
        assert found is not None
        return _showing(replace(state, visit=visit), link, found, found.steps - 1)
    if found is None:
        assert isinstance(wanted.move, Goal)
        return replace(state, remark=NO_MORE[wanted.move.what])
    step = found.step if wanted.move else min(link.step, found.steps - 1)
    return _showing(replace(state, visit=visit), link, found, step)


def _showing(state: State, link: ShareLink, opened: Opened, step: int) -> State:
    link = replace(link, start=opened.start, step=step)
    return replace(state, link=link, on_show=(Order(identity(link)), opened), is_new=False)


def _controls(state: State) -> tuple[list[Control], list[Control]]:
    link, strings = state.link, len(state.link.instance.strings)
    left = controls_of(link.settings, strings, paired=state.paired)
    if state.paired:
        return left, controls_of(state.right, strings, paired=True)
    has_tasks = link.start == BEGINNING and METHODS[link.settings.method].compiler
    if has_tasks or link.mode in links.WORKED_MODES:
        help = "Watch the run, work out some of its steps, or make every decision yourself."
        mode = link.mode if link.mode in links.WORKED_MODES else "watch"
        left.append(Control("mode", "menu", "Your part", help, mode, "row", MODE_NAMES))
    if can_choose(link):
        help = "You choose which nodes merge."
        place: Place = "row" if link.start == BEGINNING else "more"
        left.append(
            Control("choosing", "switch", "Be the compiler", help, is_choosing(link), place)
        )
    return left, []


def _view(state: State, error: str | None, host: Host) -> View:
    link, opened = state.link, state.opened
    view = View(*_controls(state), remark=state.remark, link_error=state.link_error)
    if opened is None:
        if state.paired and too_large(link.instance):
            error = f"{error} On its own, a run of A*C or TDC can be of any size in the app."
        return replace(view, error=error, is_large=True)
    query = links.to_query(replace(state.order.link, reference=link.reference)) or {}
    if state.paired and query:
        query |= links.right_query(state.right)
    chooses_strings = any(control.name == "chosen" for control in view.controls)
    return replace(
        view,
        payload=opened.payload,
        step=link.step if opened.start == link.start else 0,
        predict=link.mode == "predict" and not state.paired,
        visit=state.visit,
        query=None if state.link_error else query,
        is_large=opened.following is not None or opened.start != BEGINNING,
        comparison=_comparison(link, opened, host) if chooses_strings else None,
    )


def _comparison(link: ShareLink, opened: Opened, host: Host) -> str | None:
    if opened.bound is None or opened.start != BEGINNING:
        return None
    text = f"The bound ends at {opened.bound}."
    with suppress(InputError):
        usual = host.open_run(
            Order(ShareLink(link.instance, replace(link.settings, labeling="l1")))
        )
        if usual and usual.bound is not None:
            text += f" With L1 labels it ends at {usual.bound}."
    return text


def downloads(state: State) -> list[Export]:
    """The exports that suit the steps on show."""
    opened = state.opened
    return [
        export
        for export in EXPORTS.values()
        if opened
        and (export.takes_pair or not state.paired)
        and (export.scope != "questions" or opened.has_questions)
    ]


def export_order(state: State, step: int, whole: bool = False) -> tuple[Order, int]:
    """The first two arguments of `prepared.export_file`, for this position of the player."""
    assert state.opened is not None
    order, steps = state.order, state.opened.steps
    link = replace(order.link, step=max(0, step if state.paired else min(step, steps - 1)))
    return replace(order, link=link, whole=whole), steps
