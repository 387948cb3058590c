"""Checks the arguments of a norm, and reduces an array that is in memory."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

if np.lib.NumpyVersion(np.__version__) >= "2.0.0":
    from numpy.lib.array_utils import normalize_axis_tuple
else:
    from numpy.core.numeric import normalize_axis_tuple  # type: ignore

Axes = tuple[int, ...]

# By the input's type code. As in numpy.linalg.norm, integers give float64.
_RESULT_TYPES: dict[str, np.dtype[Any]] = {
    code: np.dtype(result)
    for codes, result in [("e", "e"), ("fF", "f"), ("dD?bBhHiIlLqQ", "d")]
    for code in codes
}


def result_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    if dtype.char in _RESULT_TYPES:
        return _RESULT_TYPES[dtype.char]
    if dtype.char in "gG":
        raise TypeError(
            "norm would lose the precision of longdouble or clongdouble: "
            "cast to float64 or complex128 first")
    raise TypeError(
        "norm takes floats, complex numbers, integers or booleans, "
        f"not dtype {dtype}: convert it to a NumPy array of floats first")


def as_array(x: Any) -> NDArray[Any]:
    """numpy.asarray, but it refuses to drop a mask."""
    if type(x) is np.ndarray:
        return x
    array = np.asarray(x)
    if _has_mask(x, array.ndim):
        raise TypeError(
            "norm would count the masked numbers of a masked array: "
            "x.filled(0), or dask.array.ma.filled(x, 0), leaves those out")
    return array


def _has_mask(x: Any, ndim: int) -> bool:
    # NumPy imports this module only when it is used.
    masked = sys.modules.get("numpy.ma")
    if masked is None:
        return False
    if isinstance(x, (list, tuple)) and ndim > 1:
        return any(_has_mask(part, ndim - 1) for part in x)
    return isinstance(x, masked.MaskedArray)


def reduced_axes(axis: Any, ndim: int) -> Axes:
    """The axes, none negative. Raises AxisError for one that is not there."""
    if axis is None:
        return tuple(range(ndim))
    try:
        return tuple(normalize_axis_tuple(axis, ndim))
    except TypeError:
        raise TypeError("axis must be None, an integer or a tuple of "
                        f"integers, not {axis!r}") from None


def result_shape(shape: Axes, axes: Axes, keepdims: bool) -> list[int]:
    if keepdims:
        return [1 if axis in axes else n for axis, n in enumerate(shape)]
    return [n for axis, n in enumerate(shape) if axis not in axes]


def norms(x: NDArray[Any], axes: Axes, keepdims: bool) -> Any:
    """An array, or a NumPy scalar if no axis is left."""
    # Clearing costs time, and only the norms of empty vectors go unwritten.
    new = np.empty if x.size else np.zeros
    out = new(result_shape(x.shape, axes, keepdims), result_type(x.dtype))
    _core.norms(x, axes, out)
    return out if out.ndim else out[()]
