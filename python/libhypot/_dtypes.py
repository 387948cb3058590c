"""Which dtypes libhypot takes, and which its results have."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._quantities import is_instance

# By the input's type number, since other packages' types reuse the characters.
# As in numpy.linalg.norm, integers give float64.
_NORM_TYPES: dict[int, np.dtype[Any]] = {
    np.dtype(code).num: np.dtype(result)
    for codes, result in [("e", "e"), ("fF", "f"), ("dD?bBhHiIlLqQ", "d")]
    for code in codes
}

# A subclass of these might add a unit or a mask.
_INTEGERS = {bool, int, *(np.dtype(code).type for code in "?bBhHiIlLqQ")}
_FLOATS = {float, complex, *(np.dtype(code).type for code in "efdFD")}

# It holds the numbers of a bfloat16 tensor where ml_dtypes is not installed.
# No result has it.
BARE_BFLOAT16 = np.dtype([("bfloat16", np.uint16)])


def _is_bfloat16(dtype: np.dtype[Any]) -> bool:
    """Whoever has an array of this dtype has imported its package."""
    return dtype.type is getattr(sys.modules.get("ml_dtypes"), "bfloat16", 0)


def check(dtype: np.dtype[Any]) -> None:
    """Raises TypeError unless the library can read such numbers."""
    if (dtype.num in _NORM_TYPES or _is_bfloat16(dtype)
            or dtype == BARE_BFLOAT16):
        return
    if dtype.type in (np.longdouble, np.clongdouble):
        raise TypeError(
            "libhypot would lose the precision of longdouble or clongdouble: "
            "cast to float64 or complex128 first")
    raise TypeError(
        "libhypot takes NumPy's own floats, complex numbers, integers and "
        f"booleans, and bfloat16, not dtype {dtype}: convert it to one of "
        "those first")


def without_objects(x: NDArray[Any]) -> NDArray[Any]:
    """The same numbers in a dtype that holds them exactly. A row of a frame
    that also has text is an array of objects, even if those are numbers."""
    if x.dtype != object:
        return x
    for item in x.flat:
        if not (type(item) in _FLOATS
                or type(item) in _INTEGERS and abs(int(item)) <= 2 ** 53):
            raise TypeError(
                "an array of dtype object may hold only plain floats, complex "
                "numbers and integers up to 2**53: convert or leave out the "
                f"{type(item).__name__} in this one")
    return np.array(x.tolist()).reshape(x.shape)


def float_type(wanted: Any) -> np.dtype[Any]:
    """The argument dtype=, which must name one of the library's formats."""
    if is_instance(wanted, "torch", "dtype"):
        raise TypeError("the result is NumPy's, so dtype must be too: pass "
                        f"one such as numpy.float32, not {wanted}")
    dtype: np.dtype[Any] = np.dtype(wanted)
    is_real = dtype.num in _NORM_TYPES and dtype.kind == "f"
    if not ((is_real or _is_bfloat16(dtype)) and dtype.isnative):
        raise TypeError("dtype must be float16, bfloat16, float32 or float64, "
                        f"not {dtype}")
    return dtype


def norm_type(dtype: np.dtype[Any], wanted: Any = None) -> np.dtype[Any]:
    """The type of the norm of such numbers, given the argument dtype=."""
    own = _NORM_TYPES.get(dtype.num)
    if own is None:
        own = np.dtype(dtype.type) if _is_bfloat16(dtype) else dtype
    if wanted is not None:
        result = float_type(wanted)
        if result.itemsize <= own.itemsize and result != own:
            raise TypeError(
                f"dtype {result} would lose the range or the precision of "
                f"{own}: it must be that type or a wider one")
        return result
    if own.names:
        raise TypeError(
            "NumPy needs the package ml_dtypes for a result in bfloat16: "
            "install it, or pass dtype=numpy.float32 to norm")
    return own


def normalized_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The type of the unit vectors of such numbers."""
    return np.dtype(dtype.type) if dtype.kind == "c" else norm_type(dtype)
