"""States, and the transition between them. A state is `stride` positions at an offset."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function

from lcsviz.engine.kernels.tables import Tables, Workspace
from lcsviz.native.encoding import ABSENT, LANES, LETTER_GROUP
from lcsviz.native.jit import inline, instruction, routine
from lcsviz.native.simd import (
    above,
    differ,
    emit,
    excess,
    hash_finish,
    hash_round,
    load,
    minimum,
    splat,
    store,
    transpose,
)
from lcsviz.native.structs import WORD


@inline
def copy(source: np.ndarray, at: int, target: np.ndarray, to: int, stride: int) -> None:
    for i in range(0, stride, LANES):
        store(target, to + i, load(source, at + i))


@inline
def lower(source: np.ndarray, at: int, target: np.ndarray, to: int, stride: int) -> None:
    """Merge the source state into the target state: the position-wise minimum."""
    for i in range(0, stride, LANES):
        store(target, to + i, minimum(load(source, at + i), load(target, to + i)))


@inline
def same(these: np.ndarray, at: int, those: np.ndarray, to: int, stride: int) -> bool:
    i = 0
    while i < stride and not differ(load(these, at + i), load(those, to + i)):
        i += LANES
    return i == stride


@inline
def covers(these: np.ndarray, at: int, those: np.ndarray, to: int, stride: int) -> bool:
    """Whether the first state is nowhere ahead of the second."""
    i = 0
    while i < stride and not above(load(these, at + i), load(those, to + i)):
        i += LANES
    return i == stride


@instruction
def _wide_total(typing: Any, lanes: Any) -> Any:
    """The sum of the lanes, which may pass 16 bits."""

    def build(builder: Any, vector: Any) -> Any:
        wide = builder.zext(vector, ir.VectorType(ir.IntType(32), LANES))
        kind = ir.FunctionType(ir.IntType(32), [wide.type])
        add = get_or_insert_function(builder.module, kind, "llvm.vector.reduce.add.v16i32")
        return builder.zext(builder.call(add, [wide]), WORD)

    return types.int64(lanes), emit(build)


@inline
def lead(states: np.ndarray, at: int, to: int, stride: int) -> int:
    """By how many letters the first state is ahead of the second, over the strings where it is."""
    letters = 0
    for i in range(0, stride, LANES):
        letters += _wide_total(excess(load(states, at + i), load(states, to + i)))
    return letters


@inline
def scatter(number: int) -> int:
    """A one-to-one map of 32-bit numbers that spreads them over the top bits."""
    return number * 0x61C88647 & 0xFFFFFFFF


@inline
def state_tag(states: np.ndarray, at: int, stride: int) -> int:
    """A 32-bit hash."""
    digest = splat(0x5BD1)
    for i in range(0, stride, LANES):
        digest = hash_round(digest, load(states, at + i))
    return scatter(hash_finish(hash_round(digest, splat(0))))


@routine
def transition(
    tables: Tables, workspace: Workspace, states: np.ndarray, at: int, dominance: int
) -> int:
    """Fill `workspace.successors` and `workspace.chosen`; return how many letters were chosen."""
    stride, width = tables.stride, tables.width
    successors, rows = workspace.successors, workspace.rows
    for string in range(stride):
        rows[string] = tables.row_starts[string] + states[at + string] * width
    for string in range(0, stride, LANES):
        for letter in range(0, width, LETTER_GROUP):
            place = letter * stride + string
            transpose(tables.after, rows, string, letter, successors, place, stride)

    feasible = 0
    for letter in range(tables.letters):
        absent = 0
        for i in range(letter * stride, (letter + 1) * stride, LANES):
            absent |= above(load(successors, i), splat(ABSENT - 1))
        workspace.feasible[feasible] = letter
        feasible += absent == 0

    chosen = 0
    for b in range(feasible):
        letter = workspace.feasible[b]
        workspace.chosen[chosen] = letter
        chosen += not (dominance and _dominated(workspace, feasible, letter * stride, stride))
    return chosen


@inline
def _dominated(workspace: Workspace, feasible: int, at: int, stride: int) -> bool:
    successors = workspace.successors
    head = load(successors, at)
    for a in range(feasible):
        other = workspace.feasible[a] * stride
        if above(load(successors, other), head) or other == at:
            continue
        if covers(successors, other + LANES, successors, at + LANES, stride - LANES):
            return True
    return False
