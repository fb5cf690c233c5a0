"""An upload's reading, as a value that a worker can send back."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lcsviz.inputs.decode import ENCODING_FLAG
from lcsviz.inputs.notes import Remedy, explain
from lcsviz.inputs.reader import parse
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance


class Reading(NamedTuple):
    """An instance, or the reason why there is none."""

    instance: Instance | None
    error: str = ""

    @property
    def notes(self) -> Sequence[str]:
        return self.instance.warnings if self.instance else (self.error,)

    @property
    def remedies(self) -> list[Remedy]:
        return [remedy for note in self.notes for remedy in explain(note).remedies]

    @property
    def needs_encoding(self) -> bool:
        return any(ENCODING_FLAG in note for note in self.notes)


def read(data: bytes | str, **options: Any) -> Reading:
    try:
        instance = parse(data, **options)
    except InputError as error:
        return Reading(None, str(error))
    return Reading(instance)
