"""Checks the axes of a norm, and reduces an array that is in memory."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

if np.lib.NumpyVersion(np.__version__) >= "2.0.0":
    from numpy.lib.array_utils import normalize_axis_tuple
else:
    from numpy.core.numeric import normalize_axis_tuple  # type: ignore

Axes = tuple[int, ...]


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


def norms(x: NDArray[Any], dtype: np.dtype[Any], axes: Axes,
          keepdims: bool) -> Any:
    """An array, or a NumPy scalar if no axis is left."""
    # Clearing costs time, and only the norms of empty vectors go unwritten.
    new = np.empty if x.size else np.zeros
    out = new(result_shape(x.shape, axes, keepdims), dtype)
    _core.norms(x, axes, out)
    return out if out.ndim else out[()]
