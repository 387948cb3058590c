"""The public normalize, which picks NumPy's way or Dask's."""

from __future__ import annotations

from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import normalized, reduced_axes
from ._reading import read, read_out
from ._typing import (Axis, Float, Floating, Inexact, Integers, Lazy, Out,
                      Quantity, WithUnit, Writable)


@overload
def normalize(x: ArrayLike, axis: Axis = -1, *, out: Out,
              return_norm: Literal[False] = False) -> Out: ...


@overload
def normalize(x: ArrayLike, axis: Axis = -1, *, out: Out,
              return_norm: Literal[True]) -> tuple[Out, NDArray[Floating]]: ...


@overload
def normalize(x: Quantity, axis: Axis = -1, *, out: None = None,
              return_norm: Literal[False] = False
              ) -> NDArray[np.inexact[Any]]: ...


@overload
def normalize(x: WithUnit, axis: Axis = -1, *, out: None = None,
              return_norm: Literal[True]
              ) -> tuple[NDArray[np.inexact[Any]], WithUnit]: ...


@overload
def normalize(x: Lazy, axis: Axis = -1, *, out: None = None,
              return_norm: Literal[False] = False) -> Lazy: ...


@overload
def normalize(x: Lazy, axis: Axis = -1, *, out: None = None,
              return_norm: Literal[True]) -> tuple[Lazy, Lazy]: ...


@overload
def normalize(x: NDArray[Float], axis: Axis = -1, *, out: None = None,
              return_norm: Literal[True]
              ) -> tuple[NDArray[Float], NDArray[Float]]: ...


@overload
def normalize(x: NDArray[Inexact], axis: Axis = -1, *, out: None = None,
              return_norm: Literal[False] = False) -> NDArray[Inexact]: ...


@overload
def normalize(x: Integers, axis: Axis = -1, *, out: None = None,
              return_norm: Literal[False] = False) -> NDArray[np.float64]: ...


@overload
def normalize(x: ArrayLike, axis: Axis = -1, *, out: None = None,
              return_norm: Literal[False] = False
              ) -> NDArray[np.inexact[Any]]: ...


@overload
def normalize(x: ArrayLike, axis: Axis = -1, *, out: None = None,
              return_norm: Literal[True]
              ) -> tuple[NDArray[np.inexact[Any]], NDArray[Floating]]: ...


@overload
def normalize(x: ArrayLike, axis: Axis = -1, *, out: Writable | None = None,
              return_norm: bool) -> Any: ...


def normalize(x: Any, axis: Any = -1, *, out: Any = None,
              return_norm: bool = False) -> Any:
    """Unit vectors. Each element is the true quotient, rounded once.

    A vector of zeros is copied. One with an infinity or a NaN gives NaNs.

    Parameters
    ----------
    x : array_like, CPU tensor, dask.array.Array, or quantity
        Whatever `norm` takes. Complex numbers have both parts divided.
    axis : int, tuple of ints or None, optional
        The axes along which each vector runs. None is all of them.
    out : numpy.ndarray or CPU tensor of PyTorch, optional
        It must have the result's shape and dtype, and may be x.
    return_norm : bool, optional
        Whether to return the norms too.

    Returns
    -------
    vectors : numpy.ndarray or dask.array.Array
        It is out, if that is given. It has the shape and the precision of x,
        or float64 for integers and booleans, and no unit. A Dask array gives
        a lazy one, whose bits do not depend on its chunks.
    norms : numpy.floating, numpy.ndarray or dask.array.Array
        What norm(x, axis=axis) gives. Only with return_norm.

    Raises
    ------
    TypeError
        As `norm` does, and for an out of another dtype, or with a Dask array.
    ValueError
        For an out that has another shape, is read-only, or overlaps itself.

    Examples
    --------
    >>> libhypot.normalize([[3, 4], [0, 0]]).tolist()
    [[0.6, 0.8], [0.0, 0.0]]
    """
    numbers, unit = read(x)
    # This comes before out is written.
    if return_norm and unit:
        unit.refuse_if_foreign()
    axes = reduced_axes(axis, numbers.ndim)
    if type(numbers) is np.ndarray:
        room = None if out is None else read_out(out, numbers)
        vectors, norms = normalized(numbers, axes, room, return_norm)
        if out is not None:
            vectors = out
    elif out is not None:
        raise TypeError("a Dask array gives a lazy result, and takes no out")
    else:
        from ._dask import lazy_normalized
        vectors, norms = lazy_normalized(numbers, axes, return_norm)
    if not return_norm:
        return vectors
    return vectors, norms if unit is None else unit.attach(norms)
