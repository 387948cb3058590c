"""Checks axes, and gives the norms or unit vectors of an array in memory."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._dtypes import normalized_type

if np.lib.NumpyVersion(np.__version__) >= "2.0.0":
    from numpy.lib.array_utils import normalize_axis_tuple
else:
    from numpy.core.numeric import normalize_axis_tuple  # type: ignore

Axes = tuple[int, ...]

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


def result_shape(shape: Axes, axes: Axes, keepdims: bool) -> list[int]:
    if keepdims:
        return [1 if axis in axes else n for axis, n in enumerate(shape)]
    return [n for axis, n in enumerate(shape) if axis not in axes]


def unboxed(out: NDArray[Any]) -> Any:
    """The array, or a NumPy scalar if it has no axis."""
    return out if out.ndim else out[()]


def new_norms(x: NDArray[Any], dtype: np.dtype[Any], axes: Axes,
              keepdims: bool) -> NDArray[Any]:
    # Clearing costs time, and only the norms of empty vectors go unwritten.
    new = np.empty if x.size else np.zeros
    return new(result_shape(x.shape, axes, keepdims), dtype)


def norms(x: NDArray[Any], dtype: np.dtype[Any], axes: Axes,
          keepdims: bool) -> Any:
    out = new_norms(x, dtype, axes, keepdims)
    _core.norms(x, axes, out)
    return unboxed(out)


def operands(x: NDArray[Any], out: NDArray[Any] | None = None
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
