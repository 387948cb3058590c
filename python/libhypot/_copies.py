"""Has NumPy copy what the library cannot read as it lies, a block at a time.

A *batch* is a block of whole vectors, and a *piece* has a part of each.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._dtypes import normalized_type

Axes = tuple[int, ...]
# It ends in an ellipsis, so it gives an array even if that has no axis.
Index = tuple[Any, ...]

# A copy of so many bytes stays in the second cache.
_BLOCK = 512 << 10
# For long vectors a batch grows to at most this, until it has 128 of them.
# Of fewer columns, the CPU would not fetch the rows ahead.
_MOST_BYTES = 768 << 10
# A longer vector goes in pieces, so that any batch can have 8 real ones.
LONGEST_WHOLE = 12288
# NumPy's inner loop along a shorter axis costs more than its numbers do.
_SHORT = 8


def _blocks(x: NDArray[Any], axes: Axes, most: int,
            whole: Index = ()) -> Iterator[Index]:
    """Cuts these axes until they span at most so many elements. Those of the
    least strides stay longest."""
    index = list(whole) or [slice(None)] * x.ndim + [...]
    if _length(x, axes) <= most:
        yield tuple(index)
        return
    axis, *rest = sorted(axes, key=lambda axis: -abs(x.strides[axis]))
    step = max(most // _length(x, (*rest,)), 1)
    for start in range(0, x.shape[axis], step):
        index[axis] = slice(start, start + step)
        yield from _blocks(x, (*rest,), most, tuple(index))


def _length(x: NDArray[Any], axes: Axes) -> int:
    return math.prod(map(x.shape.__getitem__, axes))


def are_long(x: NDArray[Any], axes: Axes) -> bool:
    return _length(x, axes) > LONGEST_WHOLE


def batches(x: NDArray[Any], axes: Axes,
            dtype: np.dtype[Any]) -> Iterator[Index]:
    """The dtype is that of the copies."""
    size = _length(x, axes) * dtype.itemsize
    # Each vector's norm may need room too.
    most = min(max(_BLOCK // (size + 8), 128), _MOST_BYTES // size)
    return _blocks(x, tuple({*range(x.ndim)} - {*axes}),
                   16 if are_long(x, axes) else most - most % 8 or most)


def pieces(x: NDArray[Any], axes: Axes) -> Iterator[Index]:
    count = x.size // _length(x, axes)
    size = x.itemsize if x.dtype.kind in "fcV" else 8
    return _blocks(x, axes, _BLOCK // size // count)


def _bits(x: NDArray[Any]) -> NDArray[Any]:
    """NumPy may have no cast for bfloat16, or none that swaps its bytes."""
    if x.dtype.kind != "V":
        return x
    return x.view(np.dtype(np.uint16).newbyteorder(x.dtype.byteorder))


@lru_cache(32)
def _innermost(shape: Axes, strides: Axes) -> int:
    return min(range(len(shape)),
               key=lambda axis: (shape[axis] == 1, abs(strides[axis])))


def are_columns(x: NDArray[Any], axes: Axes) -> bool:
    """Whether many vectors lie side by side, so that a copy should too."""
    axis = _innermost(x.shape, x.strides)
    return axis not in axes and x.shape[axis] >= _SHORT


def assign(x: NDArray[Any], out: NDArray[Any]) -> None:
    """Copies x to out, whose type may be wider."""
    if x.size > 2048 and not x.flags.c_contiguous & out.flags.c_contiguous:
        axis = _innermost(out.shape, out.strides)
        if out.shape[axis] < _SHORT:
            for pair in zip(x.swapaxes(0, axis), out.swapaxes(0, axis)):
                _convert(*pair)
            return
        # Where the strides disagree, a ufunc's inner loop takes the last axis.
        x, out = x.swapaxes(axis, -1), out.swapaxes(axis, -1)
    _convert(x, out)


def _convert(x: NDArray[Any], out: NDArray[Any]) -> None:
    kind = x.dtype.kind
    if kind == "V":
        x, out = _bits(x), _bits(out)
    if x.itemsize == out.itemsize or kind in "biu":
        out[...] = x
    elif kind == "c":
        _convert(x.real, out.real)
        _convert(x.imag, out.imag)
    else:
        _core.widen(x, out, signature=(x.dtype.char, out.dtype.char))


@lru_cache(32)
def _layout(shape: Axes, strides: Axes, axes: Axes,
            as_columns: bool) -> tuple[Axes, Axes]:
    """The shape of a packed array, and the transposition that gives it the
    original's axes. Rows are in C order, so that they are one matrix."""
    order = sorted(range(len(shape)), key=lambda axis: (
        (axis in axes) != as_columns,
        -abs(strides[axis]) if as_columns or axis in axes else axis))
    return (tuple(shape[axis] for axis in order),
            tuple(map(order.index, range(len(shape)))))


def copy(x: NDArray[Any], axes: Axes, dtype: np.dtype[Any],
         as_columns: bool = False) -> NDArray[Any]:
    """The same array in this dtype, packed as rows or as columns."""
    shape, back = _layout(x.shape, x.strides, axes, as_columns)
    out = np.empty(shape, dtype).transpose(back)
    assign(x, out)
    return out


def copy_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The native floats that the library reads in place of such numbers."""
    return dtype if dtype.names else normalized_type(dtype)
