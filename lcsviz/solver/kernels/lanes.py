"""Vector operations for the dominance filters, whose loops are too short for numba to vectorise.

They are written in LLVM's portable vector types, so they compile for any processor.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from lcsviz.solver.kernels.jit import instruction

LANES = 16
WORDS = 16
_VECTOR = ir.VectorType(ir.IntType(16), LANES)
_BIT_SET = ir.VectorType(ir.IntType(64), WORDS)


def _pointer(context: Any, builder: Any, array_type: Any, array: Any, index: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [index]), _VECTOR.as_pointer())


def _minimum(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.icmp_unsigned("<", left, right), left, right)


def _shifted(builder: Any, vector: Any, by: int, fill: Any) -> Any:
    """Move the lanes `by` places up, and take the lanes left free from `fill`."""
    lanes = [lane - by if lane >= by else LANES for lane in range(LANES)]
    return builder.shuffle_vector(vector, fill, ir.VectorType(ir.IntType(32), LANES)(lanes))


@instruction
def settle_lanes(typing: Any, cells: Any, at: Any, steps: Any, count: Any, carry: Any) -> Any:
    """Turn `cells[at:at + 16]` into running minima, and return a bit for each cell that stood.

    Each cell becomes the least of itself, the cells to its left, `carry`, and the cells
    `steps[0]`, …, `steps[count - 1]` places back. It stands if it is below all those others.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cells, at, steps, count, carry = arguments
        cells_type, steps_type = signature.args[0], signature.args[2]
        here = _pointer(context, builder, cells_type, cells, at)
        own = builder.load(here, align=2)
        first = builder.insert_element(_VECTOR(None), carry, ir.IntType(32)(0))
        left = _shifted(builder, own, 1, first)
        for by in (1, 2, 4, 8):
            left = _minimum(builder, left, _shifted(builder, left, by, _VECTOR([-1] * LANES)))
        least = cgutils.alloca_once_value(builder, left)
        step_data = context.make_array(steps_type)(context, builder, steps).data
        with cgutils.for_range(builder, count) as loop:
            back = builder.sub(at, builder.load(builder.gep(step_data, [loop.index])))
            other = builder.load(_pointer(context, builder, cells_type, cells, back), align=2)
            builder.store(_minimum(builder, builder.load(least), other), least)
        others = builder.load(least)
        builder.store(_minimum(builder, own, others), here, align=2)
        stood = builder.bitcast(builder.icmp_unsigned("<", own, others), ir.IntType(LANES))
        return builder.zext(stood, ir.IntType(64))

    return types.int64(cells, types.int64, steps, types.int64, types.uint16), generate


@instruction
def lowest_bit(typing: Any, bits: Any) -> Any:
    """The index of the lowest set bit."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


@instruction
def share_a_bit(typing: Any, sets: Any, start: Any, offsets: Any, points: Any, point: Any) -> Any:
    """Whether the set `sets[start]` and, for every axis, the set
    `sets[offsets[axis] + points[point, axis]]` all have some bit in common.

    A set is a row of WORDS words. `sets` and `points` are C-contiguous.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sets, offsets, points = (
            context.make_array(signature.args[i])(context, builder, arguments[i]) for i in (0, 2, 3)
        )
        rows = builder.bitcast(sets.data, _BIT_SET.as_pointer())
        axes = builder.extract_value(points.shape, 1)
        point = builder.gep(points.data, [builder.mul(arguments[4], axes)])
        start = builder.load(builder.gep(rows, [arguments[1]]), align=8)
        common = cgutils.alloca_once_value(builder, start)
        with cgutils.for_range(builder, axes) as loop:
            rank = builder.zext(builder.load(builder.gep(point, [loop.index])), ir.IntType(64))
            row = builder.add(builder.load(builder.gep(offsets.data, [loop.index])), rank)
            bits = builder.load(builder.gep(rows, [row]), align=8)
            builder.store(builder.and_(builder.load(common), bits), common)
        filled = builder.icmp_unsigned("!=", builder.load(common), _BIT_SET(None))
        words = builder.bitcast(filled, ir.IntType(WORDS))
        return builder.icmp_unsigned("!=", words, ir.IntType(WORDS)(0))

    return types.boolean(sets, types.int64, offsets, points, types.int64), generate
