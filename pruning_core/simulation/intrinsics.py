"""Two processor instructions that Numba lacks. LLVM has both on every platform.

Each is a plain function too, so that the kernels also run with the JIT off.
"""

from collections.abc import Callable
from threading import Lock
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

_UNCOMPILED = Lock()


def prefetch(array: np.ndarray, index: Any) -> None:
    """Start to load array[index] into the cache. An index out of range is harmless."""


def subtract(array: np.ndarray, index: Any, amount: Any) -> int:
    """Take `amount` from array[index] in one indivisible move, and return the value before."""
    with _UNCOMPILED:
        array[index] -= amount
        return int(array[index]) + int(amount)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(array.data, [index])


@intrinsic
def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for_reading, into_every_cache, data = map(cgutils.int32_t, (0, 3, 1))
        pointer = builder.bitcast(address, cgutils.voidptr_t)
        builder.call(function, [pointer, for_reading, into_every_cache, data])
        return context.get_dummy_value()

    return types.void(array, index), generate


@intrinsic
def _subtract(typing_context: Any, array: Any, index: Any, amount: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        return builder.atomic_rmw("sub", address, arguments[2], "monotonic")

    return array.dtype(array, index, array.dtype), generate


@overload(prefetch, strict=False)
def _compile_prefetch(array: Any, index: Any) -> Callable[..., Any]:
    return lambda array, index: _prefetch(array, index)


@overload(subtract, strict=False)
def _compile_subtract(array: Any, index: Any, amount: Any) -> Callable[..., Any]:
    return lambda array, index, amount: _subtract(array, index, amount)
