"""The vector operations of the two dominance filters, whose loops are too short for numba's own."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from lcsviz.native.encoding import LANES
from lcsviz.native.jit import instruction
from lcsviz.native.simd import VECTOR, emit, pointer, shuffle, vector_minimum
from lcsviz.native.structs import WORD

WORDS = 16
"""In a bit set."""
_BIT_SET = ir.VectorType(WORD, WORDS)


def _shifted(builder: Any, vector: Any, by: int, fill: Any) -> Any:
    """Move the lanes `by` places up, and take the lanes left free from `fill`."""
    return shuffle(builder, vector, fill, [LANES] * by + list(range(LANES - by)))


@instruction
def running_minima(typing: Any, cells: Any, at: Any, steps: Any, count: Any, carry: Any) -> Any:
    """Turn `cells[at:at + 16]` into running minima, and return a bit for each new minimum.

    Each cell becomes the least of itself, the cells to its left, `carry`, and the cells
    `steps[0]`, …, `steps[count - 1]` places back. A new minimum is below all those others.
    """

    def build(builder: Any, grid: Any, start: Any, backs: Any, axes: Any, before: Any) -> Any:
        here = pointer(builder, cells, grid, start)
        own = builder.load(here, align=2)
        left = _shifted(builder, own, 1, builder.insert_element(VECTOR(None), before, WORD(0)))
        for by in (1, 2, 4, 8):
            left = vector_minimum(builder, left, _shifted(builder, left, by, VECTOR([-1] * LANES)))
        least = cgutils.alloca_once_value(builder, left)
        with cgutils.for_range(builder, axes) as loop:
            back = builder.load(pointer(builder, steps, backs, loop.index, WORD))
            other = builder.load(pointer(builder, cells, grid, builder.sub(start, back)), align=2)
            builder.store(vector_minimum(builder, builder.load(least), other), least)
        others = builder.load(least)
        builder.store(vector_minimum(builder, own, others), here, align=2)
        minima = builder.bitcast(builder.icmp_unsigned("<", own, others), ir.IntType(LANES))
        return builder.zext(minima, WORD)

    return types.int64(cells, types.int64, steps, types.int64, types.uint16), emit(build)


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
            rank = builder.zext(builder.load(builder.gep(point, [loop.index])), WORD)
            row = builder.add(builder.load(builder.gep(offsets.data, [loop.index])), rank)
            bits = builder.load(builder.gep(rows, [row]), align=8)
            builder.store(builder.and_(builder.load(common), bits), common)
        filled = builder.icmp_unsigned("!=", builder.load(common), _BIT_SET(None))
        words = builder.bitcast(filled, ir.IntType(WORDS))
        return builder.icmp_unsigned("!=", words, ir.IntType(WORDS)(0))

    return types.boolean(sets, types.int64, offsets, points, types.int64), generate
