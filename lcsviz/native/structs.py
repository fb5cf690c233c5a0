"""C-like structs that Python and the kernels share.

numba passes a tuple of arrays by value, seven words and a reference count for each array, which
is slow to compile and to run. A `Struct` is passed as one pointer. In a kernel its arrays are bare
pointers, with no length, slices or negative indices, and every number read is an int64, so that
arithmetic neither wraps at 16 bits nor turns into floating point.
"""

import operator
from typing import Annotated, Any, ClassVar, get_args, get_type_hints

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_builtin,
    models,
    register_model,
    unbox,
)

UInt16 = Annotated[int, np.uint16]
Int32 = Annotated[int, np.int32]
UInt32 = Annotated[int, np.uint32]
UInt16s = Annotated[np.ndarray, np.uint16]
Int32s = Annotated[np.ndarray, np.int32]
UInt32s = Annotated[np.ndarray, np.uint32]
Int64s = Annotated[np.ndarray, np.int64]

BYTE = ir.IntType(8)
WORD = ir.IntType(64)


class StructType(types.Type):
    """A pointer to a struct. `fields` maps each name to its offset and type."""

    def __init__(self, name: str, fields: dict[str, tuple[int, Any]], size: int) -> None:
        super().__init__(name)
        self.fields = fields
        self.size = size


class ArrayType(types.Type):
    """A pointer to integers or structs."""

    def __init__(self, item: Any) -> None:
        super().__init__(f"{item}*")
        self.item = item
        self.step = item.size if isinstance(item, StructType) else item.bitwidth // 8


class Struct:
    """Subclasses annotate their fields: integers, `Annotated[np.ndarray, item]` or structs.

    Fields start at zero. Only Python may replace an array or a nested struct.
    """

    dtype: ClassVar[np.dtype]
    _numba_type_: ClassVar[StructType]
    _record: np.ndarray
    _address: int

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        kinds = {name: _field_type(hints[name]) for name in cls.__annotations__}
        stored = [(n, str(k) if isinstance(k, types.Integer) else "u8") for n, k in kinds.items()]
        cls.dtype = np.dtype(stored, align=True)
        fields = {name: (cls.dtype.fields[name][1], kinds[name]) for name in kinds}  # type: ignore[index]
        cls._numba_type_ = StructType(f"lcsviz.{cls.__name__}", fields, cls.dtype.itemsize)

    def __init__(self, **fields: Any) -> None:
        # Spare records keep two threads' structs out of one cache line.
        record = np.zeros(2 + 128 // self.dtype.itemsize, self.dtype)[0, ...]
        vars(self).update(_record=record, _address=record.ctypes.data)
        for name, value in fields.items():
            setattr(self, name, value)

    def __getattr__(self, name: str) -> Any:
        if name not in self._numba_type_.fields:
            raise AttributeError(name)
        return int(self._record[name])

    def __setattr__(self, name: str, value: Any) -> None:
        kind = self._numba_type_.fields[name][1]
        if isinstance(kind, types.Integer):
            self._record[name] = value
            return
        if isinstance(kind, ArrayType) and not (
            value.flags.c_contiguous and value.itemsize == kind.step
        ):
            raise TypeError(f"{name} must be a contiguous array of {kind.item}")
        self._record[name] = value._address if isinstance(value, Struct) else value.ctypes.data
        vars(self)[name] = value  # keeps it alive


def _field_type(hint: Any) -> Any:
    if hint is int:
        return types.int64
    if isinstance(hint, type) and issubclass(hint, Struct):
        return hint._numba_type_
    base, item = get_args(hint)
    item = item._numba_type_ if issubclass(item, Struct) else from_dtype(np.dtype(item))
    return item if base is int else ArrayType(item)


@register_model(StructType)
@register_model(ArrayType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, BYTE.as_pointer())


@unbox(StructType)
def _unbox(kind: Any, struct: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(struct, "_address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(pointer)


def mark_access(builder: Any, access: Any, name: str) -> None:
    """Tell LLVM that a load or store overlaps no other that is marked with another name.

    As C's types do, this lets a field stay in a register while arrays and other fields are written.
    """
    add = builder.module.add_metadata
    kind = add([name, add(["lcsviz"]), WORD(0)])
    access.set_metadata("tbaa", add([kind, kind, WORD(0)]))


def _load(builder: Any, place: Any, kind: Any, name: str) -> Any:
    if isinstance(kind, StructType | ArrayType):
        pointer = builder.load(builder.bitcast(place, BYTE.as_pointer().as_pointer()))
        # Only Python replaces an array, between calls, so LLVM may keep the pointer in a register.
        pointer.set_metadata("invariant.load", builder.module.add_metadata([]))
        return pointer
    # An unsigned field is widened with zeros, so every number in a kernel is a true int64.
    value = builder.load(builder.bitcast(place, ir.IntType(kind.bitwidth).as_pointer()))
    mark_access(builder, value, name)
    return builder.sext(value, WORD) if kind.signed else builder.zext(value, WORD)


def _store(builder: Any, place: Any, kind: Any, value: Any, name: str) -> None:
    narrow = ir.IntType(kind.bitwidth)
    place = builder.bitcast(place, narrow.as_pointer())
    mark_access(builder, builder.store(builder.trunc(value, narrow), place), name)


def item_address(builder: Any, kind: Any, array: Any, index: Any) -> Any:
    """Where an item is, given a byte pointer to a struct's array or to a numpy array's data."""
    step = kind.step if isinstance(kind, ArrayType) else kind.dtype.bitwidth // 8
    return builder.gep(array, [builder.mul(index, WORD(step))], inbounds=True)


@infer_getattr
class _Fields(AttributeTemplate):
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> Any:  # type: ignore[override]
        kind = struct.fields[name][1]
        return types.int64 if isinstance(kind, types.Integer) else kind


@lower_getattr_generic(StructType)
def _get_field(context: Any, builder: Any, struct: StructType, pointer: Any, name: str) -> Any:
    offset, kind = struct.fields[name]
    return _load(
        builder, builder.gep(pointer, [WORD(offset)], inbounds=True), kind, f"{struct}.{name}"
    )


@lower_setattr_generic(StructType)
def _set_field(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    offset, kind = signature.args[0].fields[name]
    value = context.cast(builder, args[1], signature.args[1], types.int64)
    place = builder.gep(args[0], [WORD(offset)], inbounds=True)
    _store(builder, place, kind, value, f"{signature.args[0]}.{name}")


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        if not isinstance(args[0], ArrayType):
            return None
        item = args[0].item
        return (item if isinstance(item, StructType) else types.int64)(args[0], types.int64)


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        if not isinstance(args[0], ArrayType):
            return None
        return types.void(args[0], types.int64, types.int64)


@lower_builtin(operator.getitem, ArrayType, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = signature.args[0]
    place = item_address(builder, array, *args)
    return (
        place
        if isinstance(array.item, StructType)
        else _load(builder, place, array.item, array.name)
    )


@lower_builtin(operator.setitem, ArrayType, types.Integer, types.Integer)
def _set_item(context: Any, builder: Any, signature: Any, args: Any) -> None:
    array = signature.args[0]
    _store(builder, item_address(builder, array, args[0], args[1]), array.item, args[2], array.name)
