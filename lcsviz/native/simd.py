"""Sixteen unsigned 16-bit numbers at a time.

These are LLVM's portable vectors: they become AVX2, SSE2 or NEON as the processor allows. States
are too short for the auto-vectoriser, whose loops only pay from a hundred or so items.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import models, register_model

from lcsviz.native.encoding import LANES, LETTER_GROUP
from lcsviz.native.jit import instruction
from lcsviz.native.structs import BYTE, WORD, ArrayType, item_address, mark_access

_SHORT = ir.IntType(16)
_INT = ir.IntType(32)
VECTOR = ir.VectorType(_SHORT, LANES)
_INTS = ir.VectorType(_INT, LANES // 2)


class _LanesType(types.Type):
    pass


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, VECTOR)


_lanes = _LanesType("lcsviz.Lanes")


def emit(build: Callable[..., Any]) -> Callable[..., Any]:
    """An instruction's code generator, which calls `build(builder, *args)`.

    A numpy array must be C-contiguous. It arrives as a pointer to its data, as a struct's does.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def bare(kind: Any, value: Any) -> Any:
            if not isinstance(kind, types.Array):
                return value
            data = context.make_array(kind)(context, builder, value).data
            return builder.bitcast(data, BYTE.as_pointer())

        return build(builder, *map(bare, signature.args, args))

    return generate


def _call(builder: Any, name: str, result: Any, *args: Any) -> Any:
    kind = ir.FunctionType(result, [arg.type for arg in args])
    return builder.call(get_or_insert_function(builder.module, kind, name), args)


def shuffle(builder: Any, low: Any, high: Any, picks: range | list[int]) -> Any:
    return builder.shuffle_vector(low, high, ir.VectorType(_INT, len(picks))(list(picks)))


def pointer(builder: Any, kind: Any, array: Any, index: Any, to: Any = VECTOR) -> Any:
    return builder.bitcast(item_address(builder, kind, array, index), to.as_pointer())


def _store_lanes(builder: Any, kind: Any, array: Any, index: Any, lanes: Any) -> None:
    access = builder.store(lanes, pointer(builder, kind, array, index), align=2)
    if isinstance(kind, ArrayType):
        mark_access(builder, access, kind.name)


def vector_minimum(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.icmp_unsigned("<", a, b), a, b)


@instruction
def load(typing: Any, array: Any, index: Any) -> Any:
    def build(builder: Any, data: Any, at: Any) -> Any:
        return builder.load(pointer(builder, array, data, at), align=2)

    return _lanes(array, types.int64), emit(build)


@instruction
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def build(builder: Any, data: Any, at: Any, lanes: Any) -> None:
        _store_lanes(builder, array, data, at, lanes)

    return types.void(array, types.int64, _lanes), emit(build)


@instruction
def pick(typing: Any, array: Any, at: Any, indices: Any, first: Any) -> Any:
    """Lane i is array[at + indices[first + i]]."""

    def build(builder: Any, data: Any, start: Any, picks: Any, place: Any) -> Any:
        lanes, data = VECTOR(None), item_address(builder, array, data, start)
        for i in range(LANES):
            index = pointer(builder, indices, picks, builder.add(place, WORD(i)), _SHORT)
            item = pointer(builder, array, data, builder.zext(builder.load(index), WORD), _SHORT)
            lanes = builder.insert_element(lanes, builder.load(item), _INT(i))
        return lanes

    return _lanes(array, types.int64, indices, types.int64), emit(build)


@instruction
def splat(typing: Any, value: Any) -> Any:
    """`value` in every lane."""

    def build(builder: Any, number: Any) -> Any:
        first = builder.insert_element(VECTOR(None), builder.trunc(number, _SHORT), _INT(0))
        return shuffle(builder, first, first, [0] * LANES)

    return _lanes(types.int64), emit(build)


@instruction
def minimum(typing: Any, left: Any, right: Any) -> Any:
    return _lanes(_lanes, _lanes), emit(vector_minimum)


@instruction
def excess(typing: Any, left: Any, right: Any) -> Any:
    """By how much each left lane is above the right one, or zero."""
    return _lanes(_lanes, _lanes), emit(
        lambda builder, a, b: _call(builder, "llvm.usub.sat.v16i16", VECTOR, a, b)
    )


@instruction
def either(typing: Any, left: Any, right: Any) -> Any:
    return _lanes(_lanes, _lanes), emit(lambda builder, a, b: builder.or_(a, b))


def _comparison(relation: str) -> Any:
    """An intrinsic that gives a bit for each lane in which `relation` holds."""

    def compare(typing: Any, left: Any, right: Any) -> Any:
        def build(builder: Any, a: Any, b: Any) -> Any:
            bits = builder.bitcast(builder.icmp_unsigned(relation, a, b), ir.IntType(LANES))
            return builder.zext(bits, WORD)

        return types.int64(_lanes, _lanes), emit(build)

    return instruction(compare)


above = _comparison(">")
differ = _comparison("!=")


@instruction
def total(typing: Any, value: Any) -> Any:
    """The sum of the lanes, which must fit 16 bits."""

    def build(builder: Any, lanes: Any) -> Any:
        return builder.zext(_call(builder, "llvm.vector.reduce.add.v16i16", _SHORT, lanes), WORD)

    return types.int64(_lanes), emit(build)


@instruction
def hash_round(typing: Any, digest: Any, value: Any) -> Any:
    """One round of a hash: `digest` with `value` mixed in."""
    # Any odd multipliers with well-mixed bits will do; each lane has its own, so order counts.
    odd = [0x1E3779B1, 0x05EBCA77, 0x42B2AE3D, 0x27D4EB2F, 0x165667B1, 0x7FEB352D, 0x2C1B3C6D]

    def build(builder: Any, a: Any, b: Any) -> Any:
        mixed = builder.mul(builder.bitcast(builder.xor(a, b), _INTS), _INTS([*odd, 0x297A2D39]))
        mixed = builder.xor(mixed, builder.lshr(mixed, _INTS([15] * _INTS.count)))
        return builder.bitcast(mixed, VECTOR)

    return _lanes(_lanes, _lanes), emit(build)


@instruction
def hash_finish(typing: Any, digest: Any) -> Any:
    """The last round of a hash: the lanes as one 32-bit number."""

    def build(builder: Any, lanes: Any) -> Any:
        ints = builder.bitcast(lanes, _INTS)
        return builder.zext(_call(builder, "llvm.vector.reduce.add.v8i32", _INT, ints), WORD)

    return types.int64(_lanes), emit(build)


@instruction
def transpose(
    typing: Any, table: Any, rows: Any, first: Any, column: Any, out: Any, at: Any, stride: Any
) -> Any:
    """out[at + j * stride + i] = table[rows[first + i] + column + j], for 16 i and 4 j."""

    def build(builder: Any, *args: Any) -> None:
        source, starts, row, letter, target, place, step = args
        groups = ir.VectorType(WORD, LANES)(None)
        for i in range(LANES):
            start = builder.load(pointer(builder, rows, starts, builder.add(row, WORD(i)), WORD))
            group = pointer(builder, table, source, builder.add(start, letter), WORD)
            groups = builder.insert_element(groups, builder.load(group, align=2), _INT(i))
        block = builder.bitcast(groups, ir.VectorType(_SHORT, LANES * LETTER_GROUP))
        for j in range(LETTER_GROUP):
            lanes = shuffle(builder, block, block, range(j, LANES * LETTER_GROUP, LETTER_GROUP))
            index = builder.add(place, builder.mul(step, WORD(j)))
            _store_lanes(builder, out, target, index, lanes)

    number = types.int64
    return types.void(table, rows, number, number, out, number, number), emit(build)


@instruction
def popcount(typing: Any, word: Any) -> Any:
    return types.int64(types.int64), emit(lambda builder, bits: builder.ctpop(bits))


@instruction
def lowest_bit(typing: Any, word: Any) -> Any:
    """The index of the lowest set bit."""
    return types.int64(types.int64), emit(lambda b, bits: b.cttz(bits, ir.IntType(1)(0)))


@instruction
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    def build(builder: Any, data: Any, at: Any) -> None:
        place = pointer(builder, array, data, at, BYTE)
        _call(builder, "llvm.prefetch.p0", ir.VoidType(), place, _INT(0), _INT(3), _INT(1))

    return types.void(array, types.int64), emit(build)
