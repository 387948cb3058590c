"""The public norm, which picks NumPy's way or Dask's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import norms, reduced_axes
from ._reading import read


def norm(
    x: ArrayLike,
    *,
    axis: SupportsIndex | Sequence[SupportsIndex] | None = None,
    keepdims: bool = False,
) -> Any:
    """The Euclidean norm, rounded once.

    Parameters
    ----------
    x : array_like, dask.array.Array, or a quantity of Pint or astropy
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
        A quantity gives one in the same unit.

    Raises
    ------
    TypeError
        For a mask that hides a number, a unit that is not linear, a sparse
        matrix, longdouble, or a dtype that is not one of NumPy's numbers.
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
    numbers, dtype, unit = read(x)
    axes = reduced_axes(axis, numbers.ndim)
    if type(numbers) is np.ndarray:
        result = norms(numbers, dtype, axes, keepdims)
    else:
        from ._dask import lazy_norms
        result = lazy_norms(numbers, dtype, axes, keepdims)
    return result if unit is None else unit.attach(result)
