"""Plain data as bytes that a later release can open: a zip of one JSON document and its arrays.

A dataclass or named tuple is stored under the name given to `storable`, field by field. A field
that has since been added takes its default, and one that has since gone is ignored; renaming one
changes the format. Nothing else is ever constructed, and the zip's checksums find damage.
"""

import io
import json
import zipfile
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar

import numpy as np

from lcsviz.model.instance import Instance

Class = TypeVar("Class", bound=type)

_DOCUMENT = "document.json"
_PLAIN = {type(None), bool, int, float, str}
_INSTANCE_FIELDS = ("name", "format", "ids", "warnings")
_classes: dict[str, type] = {}
_names: dict[type, str] = {}


class DamagedError(Exception):
    """The bytes are not what `pack` wrote."""


class UnknownNameError(Exception):
    """The bytes are sound, but hold a class that has not been declared storable."""


def storable(name: str) -> Callable[[Class], Class]:
    def declare(kind: Class) -> Class:
        _classes[name], _names[kind] = kind, name
        return kind

    return declare


def _fields(kind: Any) -> list[str]:
    return [f.name for f in fields(kind) if f.init] if is_dataclass(kind) else list(kind._fields)


def pack(value: object) -> bytes:
    """
    >>> unpack(pack((1, {"a": np.arange(2)}, Instance([[10, 22], [22]]))))[:2]
    (1, {'a': array([0, 1])})
    """
    arrays: list[np.ndarray] = []
    instances: dict[Instance, int] = {}  # a batch names each one in several tasks

    def encode(value: Any) -> object:
        if type(value) in _PLAIN:
            return value
        if type(value) in _names:
            encoded = {name: encode(getattr(value, name)) for name in _fields(type(value))}
            return {_names[type(value)]: encoded}
        if type(value) is tuple:
            return value if {*map(type, value)} <= _PLAIN else list(map(encode, value))
        if isinstance(value, Instance):
            return {"instance": instances.setdefault(value, len(instances))}
        if isinstance(value, np.ndarray):
            arrays.append(value)
            return {"array": len(arrays) - 1}
        if isinstance(value, np.generic):
            return value.item()
        if isinstance(value, Mapping):
            return {"mapping": {key: encode(item) for key, item in value.items()}}
        raise TypeError(f"{type(value).__name__} is not storable")

    document = {"value": encode(value)}
    document["instances"] = [
        {"strings": each.stored} | {name: getattr(each, name) for name in _INSTANCE_FIELDS}
        for each in instances
    ]
    with io.BytesIO() as packed:
        with zipfile.ZipFile(packed, "w") as archive:
            archive.writestr(_DOCUMENT, json.dumps(document, separators=(",", ":")))
            for number, array in enumerate(arrays):
                with archive.open(f"{number}.npy", "w") as file:
                    np.save(file, array, allow_pickle=False)
        return packed.getvalue()


def unpack(data: bytes) -> Any:
    def decode(value: Any) -> object:
        if type(value) is list:
            return tuple(value if {*map(type, value)} <= _PLAIN else map(decode, value))
        if type(value) is not dict:
            return value
        ((name, content),) = value.items()
        if name == "instance":
            return instances[content]
        if name == "array":
            return np.load(io.BytesIO(archive.read(f"{content}.npy")), allow_pickle=False)
        if name == "mapping":
            return {key: decode(item) for key, item in content.items()}
        if name not in _classes:
            raise UnknownNameError(name)
        known = (field for field in _fields(_classes[name]) if field in content)
        return _classes[name](**{field: decode(content[field]) for field in known})

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            document = json.loads(archive.read(_DOCUMENT))
            instances = [Instance(**each) for each in document["instances"]]
            return decode(document["value"])
    except (UnknownNameError, MemoryError):
        raise
    except Exception as error:  # zipfile alone has half a dozen kinds for a wrong byte
        raise DamagedError(repr(error)) from None
