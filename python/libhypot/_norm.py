"""The public norm, which picks NumPy's way or Dask's."""

# NumPy's stubs let complex64 pass for complex128, so their overloads overlap.
# mypy: disable-error-code=overload-overlap

from __future__ import annotations

from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core
from ._arrays import norms, reduced_axes
from ._dtypes import norm_type
from ._reading import read
from ._typing import Axis, Float, Floating, FloatType, Integers, Ord, Wrapped


@overload
def norm(x: Wrapped, ord: Ord = None, axis: Axis = None,
         keepdims: bool = False, *,
         dtype: DTypeLike | None = None) -> Wrapped: ...


@overload
def norm(x: ArrayLike, ord: Ord = None, axis: None = None,
         keepdims: Literal[False] = False, *,
         dtype: FloatType[Float]) -> Float: ...


@overload
def norm(x: ArrayLike, ord: Ord = None, axis: Axis = None,
         keepdims: bool = False, *,
         dtype: FloatType[Float]) -> NDArray[Float]: ...


@overload
def norm(x: NDArray[Float], ord: Ord = None, axis: None = None,
         keepdims: Literal[False] = False, *, dtype: None = None) -> Float: ...


@overload
def norm(x: NDArray[Float], ord: Ord = None, axis: Axis = None,
         keepdims: bool = False, *, dtype: None = None) -> NDArray[Float]: ...


@overload
def norm(x: NDArray[np.complex64], ord: Ord = None, axis: None = None,
         keepdims: Literal[False] = False, *,
         dtype: None = None) -> np.float32: ...


@overload
def norm(x: NDArray[np.complex64], ord: Ord = None, axis: Axis = None,
         keepdims: bool = False, *,
         dtype: None = None) -> NDArray[np.float32]: ...


@overload
def norm(x: NDArray[np.complex128] | Integers, ord: Ord = None,
         axis: None = None, keepdims: Literal[False] = False, *,
         dtype: None = None) -> np.float64: ...


@overload
def norm(x: NDArray[np.complex128] | Integers, ord: Ord = None,
         axis: Axis = None, keepdims: bool = False, *,
         dtype: None = None) -> NDArray[np.float64]: ...


@overload
def norm(x: ArrayLike, ord: Ord = None, axis: None = None,
         keepdims: Literal[False] = False, *,
         dtype: DTypeLike | None = None) -> Floating: ...


@overload
def norm(x: ArrayLike, ord: Ord = None, axis: Axis = None,
         keepdims: bool = False, *,
         dtype: DTypeLike | None = None) -> NDArray[Floating]: ...


def norm(x: Any, ord: Any = None, axis: Any = None, keepdims: Any = False, *,
         dtype: Any = None) -> Any:
    """The Euclidean norm, rounded once. It has numpy.linalg.norm's signature.

    Parameters
    ----------
    x : array_like, CPU tensor, dask.array.Array, or quantity
        Floats, bfloat16, complex numbers, integers or booleans, in any layout.
        An array is read where it lies, and a long one without the GIL.
    ord : None, 2 or "fro", optional
        2 needs one axis, and "fro" two. They mean what None does.
    axis : int or tuple of ints, optional
        The axes along which each vector runs. The default is all of them.
    keepdims : bool, optional
        Whether those axes stay in the result, with length 1.
    dtype : dtype, optional
        A wider type for the result, which is rounded once to that type.

    Returns
    -------
    numpy.floating, numpy.ndarray or dask.array.Array
        It has the precision of x, or float64 for integers and booleans. A
        Dask array gives a lazy one, whose bits do not depend on its chunks.
        A quantity of Pint or astropy gives one in the same unit.

    Raises
    ------
    TypeError
        For a mask that hides a number, a unit that is not linear or not a
        quantity's, a sparse matrix, longdouble, a dtype that is not a
        number's, a narrower dtype=, or a tensor that records gradients or is
        not on the CPU.
    ValueError
        For an ord that means another norm, or a tensor with freed storage.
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
    if ord is None and dtype is None and not keepdims:
        result = _core.plain_norm(x, axis)
        if result is not None:
            return result
    numbers, unit = read(x)
    axes = reduced_axes(axis, numbers.ndim)
    if ord is not None:
        _check_ord(ord, len(axes))
    if type(numbers) is np.ndarray:
        result = norms(
            numbers, norm_type(numbers.dtype, dtype), axes, keepdims)
    else:
        from ._dask import lazy_norms
        result = lazy_norms(numbers, dtype, axes, keepdims)
    return result if unit is None else unit.attach(result)


def _check_ord(ord: Any, count: int) -> None:
    """Over two axes, 2 is the spectral norm."""
    euclidean = (2,) if count == 1 else ("fro", "f") if count == 2 else ()
    if np.ndim(ord) != 0 or ord not in euclidean:
        raise ValueError(
            f"ord={ord!r} over {count} {'axis' if count == 1 else 'axes'} is "
            "not the Euclidean norm, which is libhypot's only one: use "
            "numpy.linalg.norm")
