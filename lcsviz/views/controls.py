"""The controls of a stepped run's settings, as data that any host can draw, and their effect."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from lcsviz.formats.links import STEP_SETTINGS
from lcsviz.model.errors import InputError
from lcsviz.model.limits import MAX_SETTING
from lcsviz.model.methods import METHODS, REDUCE, SEARCHES
from lcsviz.model.settings import CUSTOM, LABELINGS, PARAMETERS, Settings, labeling_of
from lcsviz.teaching.steps.notation import LABELING_NAMES

EXACT = REDUCE
"""The button of the exact diagram, which is A*C with no φ, reduced or not."""
CHOSEN = "strings"
LABEL_NAMES = {
    **{name: f"{LABELING_NAMES[name]} labels" for name in LABELINGS},
    CHOSEN: "Strings you choose",
    CUSTOM: "Your own labels",
}

Place = Literal["row", "more", "below"]
"""In sight, behind "More", or in a row of its own after its help."""


@dataclass(frozen=True)
class Control:
    name: str
    """What a "set" message names."""
    kind: Literal["buttons", "menu", "number", "switch", "several"]
    label: str
    help: str
    value: Any
    """Of a number, None means no limit. Of "several", a list that is never empty."""
    place: Place = "row"
    options: tuple[tuple[Any, str], ...] = ()
    """Each value with its name."""
    limits: tuple[int, int] = (1, MAX_SETTING)


def _button(settings: Settings) -> str:
    """The first method with this one's button."""
    if settings.method == "astar" and settings.phi is None:
        return EXACT
    button = METHODS[settings.method].button
    return next(name for name, method in METHODS.items() if method.button == button)


def controls_of(settings: Settings, strings: int, *, paired: bool = False) -> list[Control]:
    """`paired` is for one of two runs side by side: fewer in the row, and compilers alone."""

    def of(name: str, kind: Any, place: Place = "row", **more: Any) -> Control:
        return Control(
            name,
            kind,
            *PARAMETERS[name],
            **{"value": getattr(settings, name), "place": place, **more},
        )

    button = _button(settings)
    reads = METHODS[button if button == EXACT else settings.method].reads
    buttons = {
        _button(replace(STEP_SETTINGS, method=name)): m.button for name, m in METHODS.items()
    }
    offered = [
        each for each in buttons.items() if not paired or each[0] not in SEARCHES.keys() - {button}
    ]
    controls = [of("method", "menu" if paired else "buttons", value=button, options=tuple(offered))]
    if settings.method in SEARCHES:
        options = tuple((name, f"Bound by {METHODS[by].title}") for name, by in SEARCHES.items())
        help = "The compiler that bounds each subproblem."
        controls += [Control("search", "menu", "Bounded by", help, settings.method, "row", options)]
    controls += [of(name, "number") for name in ("phi", "beta") if name in reads]
    if "labeling" in reads:
        shown = CHOSEN if settings.chosen_strings else settings.labeling
        names = dict.fromkeys([*LABELINGS, *[CHOSEN] * (not paired), shown])
        place: Place = "row" if button == "astar" and not paired else "more"
        options = tuple((name, LABEL_NAMES[name]) for name in names)
        controls += [of("labeling", "menu", place, value=shown, options=options)]
        controls += [of("k", "number", "more")] * (settings.labeling == "dynamic")
    controls += [
        of(name, "switch", "more") for name in ("dominance", "absorption") if name in reads
    ]
    if "complete" in METHODS[settings.method].reads:
        controls += [of("complete", "switch", "more")]
    if paired:
        return controls
    if button == EXACT:
        help = "Join the nodes that have the same completions."
        controls += [Control("reduce", "switch", "Reduce it", help, settings.method == REDUCE)]
    if "labeling" in reads and settings.phi is not None and settings.chosen_strings:
        help = "Nodes may merge when their positions agree in"
        chosen = [index for index in settings.chosen_strings if index < strings]
        numbered = tuple((index, f"s{index + 1}") for index in range(strings))
        controls += [
            Control("chosen", "several", "Strings in the label", help, chosen, "below", numbered)
        ]
    return controls


def changed(settings: Settings, name: str, value: Any) -> Settings:
    """The settings once the control of this name has this value."""
    match name:
        case "method" if value == EXACT:
            return replace(settings, method="astar", phi=None)
        case "method":
            return replace(settings, method=value, phi=settings.phi or STEP_SETTINGS.phi)
        case "search":
            return replace(settings, method=value)
        case "reduce":
            return replace(settings, method=REDUCE if value else "astar", phi=None)
        case "labeling" if value == CHOSEN:
            return replace(settings, labeling=labeling_of([0]))
        case "chosen":
            return replace(settings, labeling=labeling_of(value or [0]))
    if name not in PARAMETERS:
        raise InputError(f"There is no setting called {name!r:.40}.")
    return replace(settings, **{name: value})
