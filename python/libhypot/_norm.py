"""The public norm, which picks NumPy's way or Dask's."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any, SupportsIndex

from numpy.typing import ArrayLike

from ._arrays import as_array, norms, reduced_axes


def norm(
    x: ArrayLike,
    *,
    axis: SupportsIndex | Sequence[SupportsIndex] | None = None,
    keepdims: bool = False,
) -> Any:
    """The Euclidean norm, rounded once.

    Parameters
    ----------
    x : array_like or dask.array.Array
        Floats, complex numbers, integers or booleans, in any layout. An array
        is read where it lies, without the GIL.
    axis : int or tuple of ints, optional
        The axes along which each vector runs. The default is all of them.
    keepdims : bool, optional
        Whether those axes stay in the result, with length 1.

    Returns
    -------
    numpy.floating, numpy.ndarray or dask.array.Array
        It has the precision of x, or float64 for integers and booleans. A
        Dask array gives a lazy one, whose bits do not depend on its chunks.

    Raises
    ------
    TypeError
        For a masked array, longdouble, or a dtype that is not a number's.
    numpy.exceptions.AxisError
        For an axis that x lacks.

    Examples
    --------
    >>> import numpy as np
    >>> float(libhypot.norm([3e300, 4e300]))
    5e+300
    >>> libhypot.norm(np.full((2, 4), 200, np.float16), axis=1)
    array([400., 400.], dtype=float16)
    """
    # Whoever has a Dask array has imported Dask.
    if isinstance(x, getattr(sys.modules.get("dask.array"), "Array", ())):
        from ._dask import lazy_norms
        return lazy_norms(x, axis, keepdims)
    array = as_array(x)
    return norms(array, reduced_axes(axis, array.ndim), keepdims)
