"""Reads an argument as plain numbers and their unit.

numpy.asarray would drop whatever an object adds to its numbers, at any depth.
So `read` takes the layers off one by one: it keeps a unit, and refuses a mask
that hides a number. Every function that takes an array starts with it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _tensors
from ._dtypes import check, normalized_type, without_objects
from ._quantities import Unit, convert, foreign_unit, is_instance, split

# These types add nothing to their numbers. A subclass might.
_PLAIN = frozenset([bool, int, float, complex, np.ndarray,
                    *(np.dtype(code).type for code in np.typecodes["All"])])
_LISTS = frozenset([list, tuple])
# NumPy allows no more axes.
_MOST_DEPTH = 64

MASK_MESSAGE = (
    "libhypot would count the numbers that a mask hides: fill each masked "
    "array with zeros first, as x.filled(0), x[:].filled(0) for netCDF4, and "
    "dask.array.ma.filled(x, 0) do; Pint needs x.m.filled(0) * x.u")


def read(x: Any, loads_xarray: bool = True) -> tuple[Any, Unit | None]:
    """The numbers of x, and their unit.

    The numbers are a plain ndarray, which is a view if x has one to give. A
    Dask array, alone or in a quantity, stays one: its chunks are yet to be
    read. So does one in xarray, unless that is to be loaded.
    """
    if type(x) is np.ndarray and not x.dtype.hasobject:
        check(x.dtype)
        return x, None
    numbers, unit = _unwrap(
        x, depth=0, may_be_lazy=not (loads_xarray and _is_xarray(x)))
    # Dask's expression backend may give a Python type as the dtype.
    check(np.dtype(numbers.dtype))
    return numbers, unit


def read_out(out: Any, x: NDArray[Any]) -> NDArray[Any]:
    """A plain view of an array that is about to get the unit vectors of x."""
    if not (isinstance(out, np.ndarray) or _tensors.is_tensor(out)
            or split(out)):
        raise TypeError("out must be a NumPy array or a CPU tensor, not "
                        f"{type(out).__name__}")
    try:
        view, unit = read(out)
    except TypeError as error:
        raise TypeError(f"out is refused, as x would be: {error}") from None
    if getattr(out, "dtype", None) == object:
        raise TypeError("out has dtype object, and must have one of floats")
    if unit is not None:
        raise TypeError("a unit vector has no unit, so out must have none: "
                        "pass its bare numbers, or another array")
    if not (view.flags.writeable and _tensors.is_read_in_place(out)):
        raise ValueError("output array is read-only")
    if _overlaps_itself(view):
        raise ValueError("out is broadcast or overlaps itself, so results "
                         "would share an address: pass a copy of it")
    dtype = normalized_type(x.dtype)
    if view.shape != x.shape:
        raise ValueError(f"out has shape {view.shape}, and x has {x.shape}")
    if view.dtype.kind in "biu" or normalized_type(view.dtype) != dtype:
        raise TypeError(f"out has dtype {view.dtype}, and the unit vectors "
                        f"have {dtype}")
    # This comes before the write, which may end in an exception.
    _tensors.announce_write(out)
    return np.asarray(view)


def _overlaps_itself(x: NDArray[Any]) -> bool:
    """Two elements that overlap first differ along some axis. A shift takes
    one of them to index 0 of that axis, and both to 0 of the earlier ones."""
    if x.flags.forc:
        return False
    # In this order, the bounds alone decide for any slice of a packed array.
    x = x.transpose(np.argsort(np.abs(x.strides))[::-1])
    return any(np.shares_memory(part[:1], part[1:])
               for part in (x[(0,) * axis] for axis in range(x.ndim)))


def _unwrap(x: Any, depth: int,
            may_be_lazy: bool = False) -> tuple[Any, Unit | None]:
    """`depth` counts the sequences around x."""
    if type(x) in _PLAIN:
        return without_objects(np.asarray(x)), None
    if type(x) in _LISTS:
        return _stack(x, depth)

    if quantity := split(x):
        numbers, inner_unit = _unwrap(quantity[0], depth, may_be_lazy)
        if inner_unit is not None:
            raise TypeError("a quantity of quantities has no one unit")
        return numbers, quantity[1]
    numbers, unit = _unwrap_container(x, depth, may_be_lazy)
    return numbers, unit or foreign_unit(x)


def _unwrap_container(x: Any, depth: int,
                      may_be_lazy: bool) -> tuple[Any, Unit | None]:
    if isinstance(x, np.ndarray):
        return _unwrap_subclass(x, depth)
    if _tensors.is_tensor(x):
        return _tensors.as_array(x), None
    if is_instance(x, "dask.array", "Array"):
        from ._dask import loaded
        return (x, None) if may_be_lazy else loaded(x)
    if is_instance(x, "scipy.sparse", "sparray") or is_instance(
            x, "scipy.sparse", "spmatrix"):
        raise TypeError(
            "libhypot takes no sparse matrix: pass x.toarray(), or "
            "scipy.sparse.find(x)[2] for the norm of all its numbers")

    # The __array__ of each of these would strip the array that it holds.
    if _is_xarray(x):
        return _unwrap(x.data, depth, may_be_lazy)
    if is_instance(x, "pandas", "Series") or is_instance(x, "pandas", "Index"):
        return _unwrap(x.values, depth)
    if is_instance(x, "pandas", "DataFrame") and _has_special_columns(x):
        columns, unit = _stack([column for _, column in x.items()], depth)
        return columns.T, unit
    if is_instance(x, "pint_pandas", "PintArray"):
        return _unwrap(x.quantity, depth)

    if isinstance(x, Iterator) and not hasattr(x, "__array__"):
        raise TypeError("an iterator is not an array: for the norm of several "
                        "arrays, use Sum(arrays).root()")
    if _is_sequence(x):
        return _stack(list(x), depth)
    return _unwrap(np.asanyarray(x), depth)


def _unwrap_subclass(x: Any, depth: int) -> tuple[Any, Unit | None]:
    if is_instance(x, "numpy.ma", "MaskedArray"):
        return _unmask(np.ma.getdata(x), np.ma.getmask(x), depth)
    if is_instance(x, "astropy.utils.masked", "Masked"):
        return _unmask(x.unmasked, x.mask, depth)
    return _unwrap(np.asarray(x), depth)


def _unmask(numbers: Any, mask: Any, depth: int) -> tuple[Any, Unit | None]:
    # A mask of records has no `any`, and records are refused for their dtype.
    if mask.dtype == bool and mask.any():
        raise TypeError(MASK_MESSAGE)
    return _unwrap(numbers, depth)


def _is_xarray(x: object) -> bool:
    return is_instance(x, "xarray", "DataArray") or is_instance(
        x, "xarray", "Variable")


def _has_special_columns(frame: Any) -> bool:
    """pandas has no public way to tell that does not make a Series of each
    column, which would cost more than the norm."""
    blocks = getattr(getattr(frame, "_mgr", None), "blocks", ())
    return any(type(block.values) is not np.ndarray for block in blocks)


def _is_sequence(x: Any) -> bool:
    """Whether NumPy would read x an item at a time."""
    protocols = "__array__", "__array_interface__", "__array_struct__"
    if (isinstance(x, (str, Mapping))
            or not (hasattr(x, "__len__") and hasattr(x, "__getitem__"))
            or any(hasattr(x, name) for name in protocols)):
        return False
    try:
        memoryview(x).release()
    except TypeError:
        return True
    return False


def _stack(items: Any, depth: int) -> tuple[NDArray[Any], Unit | None]:
    """The items as one array. It has the unit of the first, or none if any
    item has none."""
    # Plain vectors and matrices are told without a call for each item.
    types = set(map(type, items))
    if types <= _PLAIN or types <= _LISTS and _PLAIN.issuperset(
            map(type, chain.from_iterable(items))):
        # To join an array of objects, time spans would become integers.
        if (numbers := np.asarray(items)).dtype != object:
            return numbers, None
    if depth == _MOST_DEPTH:
        raise ValueError("the sequence is nested too deeply to be an array")
    parts = [_unwrap(item, depth + 1) for item in items]
    unit = None if any(own is None for _, own in parts) else parts[0][1]
    return np.asarray([convert(*part, unit) for part in parts]), unit
