"""Checks axes, and gives the norms or unit vectors of an array in memory."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._copies import (LONGEST_WHOLE, Axes, are_columns, are_long, assign,
                      batches, copy, copy_type, pieces)
from ._dtypes import norm_type, normalized_type
from ._sums import Sums, of_batch, result_shape, tables

if np.lib.NumpyVersion(np.__version__) >= "2.0.0":
    from numpy.lib.array_utils import normalize_axis_tuple
else:
    from numpy.core.numeric import normalize_axis_tuple  # type: ignore

# NumPy's search for a shared address gives up after so many steps, and then
# answers that there may be one.
_MOST_STEPS = 1000


def reduced_axes(axis: Any, ndim: int) -> Axes:
    """The axes, none negative. Raises AxisError for one that is not there."""
    if axis is None:
        return tuple(range(ndim))
    if type(axis) is int and -ndim <= axis < ndim:
        return (axis % ndim,)
    try:
        return tuple(normalize_axis_tuple(axis, ndim))
    except TypeError:
        raise TypeError("axis must be None, an integer or a tuple of "
                        f"integers, not {axis!r}") from None


def unboxed(out: NDArray[Any]) -> Any:
    """The array, or a NumPy scalar if it has no axis."""
    return out if out.ndim else out[()]


def _new_norms(x: NDArray[Any], dtype: np.dtype[Any], axes: Axes,
               keepdims: bool) -> NDArray[Any]:
    # Clearing costs time, and only the norms of empty vectors go unwritten.
    new = np.empty if x.size else np.zeros
    return new(result_shape(x.shape, axes, bool(keepdims)), dtype)


def _in_batches(work: Callable[..., int], axes: Axes, dtype: np.dtype[Any],
                norms: NDArray[Any] | None, *arrays: NDArray[Any]) -> int:
    """Calls `work` with each batch of the arrays, the axes, and packed room
    for its norms if those are wanted. Returns all the flags that it gives."""
    x, flags, room = arrays[0], 0, None
    if x.size <= LONGEST_WHOLE:
        return x.size and work(*arrays, axes, norms)
    if norms is not None:
        norms = norms.reshape(result_shape(x.shape, axes, keepdims=True))
    for index in batches(x, axes, dtype):
        if norms is not None:
            room = np.ascontiguousarray(norms[index])
        flags |= work(*[array[index] for array in arrays], axes, room)
        if norms is not None:
            # NumPy skips this if the room is that very memory.
            norms[index] = room
    return flags


def norms(x: NDArray[Any], dtype: np.dtype[Any], axes: Axes,
          keepdims: bool) -> Any:
    out = _new_norms(x, dtype, axes, keepdims)
    flags = _core.norms(x, axes, out)
    if flags is None and x.size <= LONGEST_WHOLE:
        # On a small array, working out a layout would cost more than the norm.
        kind = x.dtype.kind
        if kind == "c":
            x = x.astype(x.dtype.type, "F" if axes == (0,) else "C")
        elif kind in "biu" or kind == "f" and x.itemsize == out.itemsize:
            x = x.astype(dtype)
        flags = _core.norms(x, axes, out)
    if flags is None:
        flags = _in_batches(_norms_of_batch, axes, _widened(x, dtype), out, x)
    if flags:
        _core.report_norm(flags)
    return unboxed(out)


def _widened(x: NDArray[Any], real: np.dtype[Any]) -> np.dtype[Any]:
    return np.promote_types(real, "F") if x.dtype.kind == "c" else real


def _norms_of_batch(x: NDArray[Any], axes: Axes, out: NDArray[Any]) -> int:
    if are_long(x, axes):
        return _core.roots(tables([of_batch(x, axes)]), out)
    as_columns = x.size > 512 and are_columns(x, axes)
    is_complex = as_columns and x.dtype.kind == "c"
    if is_complex and x.strides[1:] == (x.itemsize,) and axes == (0,) and (
            x.real.dtype == out.dtype):
        numbers = np.empty((2 * len(x), x.shape[1]), out.dtype)
        _core.split(x, numbers)
    else:
        # The parts become a reduced axis, of the 32 that any NumPy allows.
        if is_complex and (as_columns := x.ndim < 32):
            x, axes = x[..., None].view(x.real.dtype), (*axes, x.ndim)
        numbers = copy(x, axes, _widened(x, out.dtype), as_columns)
    flags = _core.norms(numbers, axes, out)
    assert flags is not None
    return flags


def _operands(x: NDArray[Any], out: NDArray[Any] | None
              ) -> tuple[NDArray[Any], NDArray[Any]]:
    """The numbers of x, and room for their unit vectors, laid out alike.

    Where x has another type or layout than out, it is copied there, to be
    normalised in place. That takes no more memory unless the two overlap.
    """
    if out is None:
        out, may_overlap = np.empty_like(x, normalized_type(x.dtype)), False
    else:
        may_overlap = np.may_share_memory(x, out, _MOST_STEPS)  # type: ignore
    if not _core.is_alike(x, out):
        # NumPy's own test for an overlap of vectors misses unlike strides.
        np.copyto(out, x.copy() if may_overlap else x)
    elif may_overlap and x.ctypes.data != out.ctypes.data:
        np.copyto(out, x.copy())
    else:
        return x, out
    return out, out


def normalized(x: NDArray[Any], axes: Axes, out: NDArray[Any] | None = None,
               return_norm: bool = False) -> tuple[Any, Any]:
    """The unit vectors, and their norms or else None."""
    (x, out), norms = _operands(x, out), None
    if return_norm:
        norms = _new_norms(x, norm_type(x.dtype), axes, keepdims=False)
    flags = _core.normalize(x, axes, out, norms)
    if flags is None and x.size <= LONGEST_WHOLE and x.dtype.isnative:
        # As in `norms`.
        rows = x.copy("F" if axes == (0,) else "C")
        if (flags := _core.normalize(rows, axes, rows, norms)) is not None:
            out[...] = rows
    if flags is None:
        flags = _in_batches(_normalize_batch, axes, x.dtype, norms, x, out)
    if flags:
        _core.report_normalize(flags)
    return unboxed(out), None if norms is None else unboxed(norms)


def _normalize_batch(x: NDArray[Any], out: NDArray[Any], axes: Axes,
                     norms: NDArray[Any] | None) -> int:
    if not are_long(x, axes):
        return _on_rows(_core.normalize, x, axes, out, norms)
    totals = tables([of_batch(x, axes)])
    flags = 0 if norms is None else _core.roots(totals, norms)
    for index in pieces(x, axes):
        flags |= _on_rows(_core.divide, x[index], axes, out[index], totals)
    return flags


def _on_rows(function: Callable[..., int | None], x: NDArray[Any], axes: Axes,
             out: NDArray[Any], last: object) -> int:
    """Has a function of the core work on a copy, and writes that to out."""
    rows = copy(x, axes, copy_type(x.dtype))
    flags = function(rows, axes, rows, last)
    assert flags is not None
    assign(rows, out)
    return flags


def divided(x: NDArray[Any], axes: Axes, totals: Sums) -> NDArray[Any]:
    """Parts of unit vectors, given the sums of the whole vectors."""
    (x, out), table = _operands(x, None), tables([totals])
    flags = _core.divide(x, axes, out, table)
    if flags is None and x.size:
        flags = _on_rows(_core.divide, x, axes, out, table)
    if flags:
        _core.report_normalize(flags)
    return out
