"""Labellings other than the paper's: by chosen strings, or by any function of a state.

Any merge is a relaxation, so a labelling cannot make the bound wrong. It must only keep the diagram
free of cycles. Both kinds here agree on the position in one fixed string: every arc advances in
that string, and neither a merge nor an absorption moves an arc's head in it.
"""

from collections.abc import Callable, Hashable

from lcsviz.model.errors import InputError
from lcsviz.model.events import Label, State
from lcsviz.model.instance import Instance
from lcsviz.model.settings import CUSTOM, Settings
from lcsviz.textbook.bounds import Bounds

LabelFunction = Callable[[tuple[int, ...]], Hashable]
"""From a state, with positions from 1, to anything hashable."""
MAX_VALUE_TEXT = 24  # about what fits beside a node's number in the player's open list


class ChosenStrings(Bounds):
    """A label is the positions in the chosen strings. Absorption reads the same label."""

    def __init__(self, instance: Instance, chosen: tuple[int, ...]) -> None:
        if max(chosen) >= len(instance.strings):
            raise InputError(
                f"The label names string {max(chosen) + 1}, but there are {len(instance.strings)}."
            )
        super().__init__(instance)
        self.chosen = chosen

    def label_strings(self, labeling: str) -> tuple[int, ...]:
        return self.chosen

    def label(self, state: State, labeling: str = "l1", delta: int = 1) -> Label:
        return tuple(state[index] for index in self.chosen)


class LabelTable:
    """A function's values as texts that are equal exactly when the values are.

    The function is asked once for each state, so even a random one gives a consistent labelling.
    A saved trace holds `texts`, and opens as a table with no function.
    """

    def __init__(
        self, function: LabelFunction | None, texts: dict[State, str] | None = None
    ) -> None:
        self.texts = texts or {}
        self._function = function
        self._text_of: dict[Hashable, str] = {}
        self._taken: set[str] = set()

    def __getitem__(self, state: State) -> str:
        if state not in self.texts:
            self.texts[state] = self._text(self._value(tuple(p + 1 for p in state)))
        return self.texts[state]

    def _value(self, shown: tuple[int, ...]) -> Hashable:
        if self._function is None:
            raise InputError(f"The trace has no label for the state {shown}.")
        try:
            value = self._function(shown)
        except Exception as error:
            raise InputError(
                f"The labeling function failed on the state {shown}: {error!r:.100}."
            ) from error
        try:
            hash(value)
        except TypeError:
            raise InputError(
                f"The labeling function gave {value!r:.40}, which is not hashable. "
                "Return a number, text or a tuple of those."
            ) from None
        return value

    def _text(self, value: Hashable) -> str:
        if value not in self._text_of:
            text = repr(value).replace(", ", ",")
            text = text if len(text) <= MAX_VALUE_TEXT else text[: MAX_VALUE_TEXT - 1] + "…"
            while text in self._taken:
                text += f"#{len(self._taken)}"
            self._taken.add(text)
            self._text_of[value] = text
        return self._text_of[value]


class CustomLabels(Bounds):
    """A label is the position in the first string of L1, and the function's value.

    Absorption keeps to L1, which holds that string.
    """

    def __init__(self, instance: Instance, table: LabelTable) -> None:
        super().__init__(instance)
        self.table = table
        self.fixed = self.label_pairs[0][0]

    def label_strings(self, labeling: str) -> tuple[int, ...]:
        return (self.fixed,) if labeling == CUSTOM else super().label_strings(labeling)

    def label(self, state: State, labeling: str = "l1", delta: int = 1) -> Label:
        if labeling == CUSTOM:
            return (state[self.fixed], self.table[state])
        return super().label(state, labeling, delta)


def bounds_for(instance: Instance, settings: Settings, table: LabelTable | None = None) -> Bounds:
    """The bounds, with the labels that the settings ask for."""
    if settings.labeling == CUSTOM:
        if table is None:
            raise InputError(
                "A custom labelling is a Python function: pass the function itself as labeling."
            )
        return CustomLabels(instance, table)
    if settings.chosen_strings:
        return ChosenStrings(instance, settings.chosen_strings)
    return Bounds(instance)


def split_labeling(labeling: str | LabelFunction) -> tuple[str, LabelTable | None]:
    """The public `labeling` argument as a setting, and the table that goes with it."""
    return (CUSTOM, LabelTable(labeling)) if callable(labeling) else (labeling, None)
