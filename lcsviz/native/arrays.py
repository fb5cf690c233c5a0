"""`np.empty` and `np.zeros` for kernels.

numba compiles its own anew for each shape and type that they are called with, which took an
eighth of the solver's wait. These write the same instructions in place.
"""

from typing import Any

from numba import types
from numba.core.cgutils import memset
from numba.np.arrayobj import _empty_nd_impl, _parse_shape

from lcsviz.native.jit import instruction


def _allocation(is_cleared: bool) -> Any:
    def allocate(typing: Any, shape: Any, dtype: Any) -> Any:
        axes = len(shape) if isinstance(shape, types.BaseTuple) else 1
        kind = types.Array(dtype.dtype, axes, "C")

        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            sizes = _parse_shape(context, builder, shape, args[0])
            array = _empty_nd_impl(context, builder, kind, sizes)
            if is_cleared:
                memset(builder, array.data, builder.mul(array.itemsize, array.nitems), 0)
            return array._getvalue()

        return kind(shape, dtype), generate

    return instruction(allocate)


empty = _allocation(is_cleared=False)
zeros = _allocation(is_cleared=True)
