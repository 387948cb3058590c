"""Calls the array functions on NumPy arrays, and times them beside NumPy."""

import ctypes
import timeit

import numpy as np
from numpy.typing import ArrayLike, NDArray

_array = np.ctypeslib.ndpointer(np.float64, flags="C_CONTIGUOUS")
_complex = np.ctypeslib.ndpointer(np.complex128, flags="C_CONTIGUOUS")
_library = ctypes.CDLL("libhypot.so.1")
_library.hypot_array.argtypes = [_array, _array, _array, ctypes.c_size_t]
_library.cabs_array.argtypes = [_complex, _array, ctypes.c_size_t]
_library.hypot_array.restype = _library.cabs_array.restype = None


def hypot(x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
    """numpy.hypot in binary64, correctly rounded."""
    xs, ys = (np.asarray(a, np.float64, order="C")
              for a in np.broadcast_arrays(x, y))
    out = np.empty_like(xs)
    _library.hypot_array(xs, ys, out, out.size)
    return out


def absolute(z: ArrayLike) -> NDArray[np.float64]:
    """numpy.abs of complex numbers, correctly rounded."""
    zs = np.asarray(z, np.complex128, order="C")
    out = np.empty(zs.shape)
    _library.cabs_array(zs, out, out.size)
    return out


def main() -> None:
    x, y = np.random.default_rng(1).standard_normal((2, 100_000))
    ours = theirs = float("inf")
    for _ in range(100):
        ours = min(ours, timeit.timeit(lambda: hypot(x, y), number=1))
        theirs = min(theirs, timeit.timeit(lambda: np.hypot(x, y), number=1))
    print(f"libhypot     {ours / x.size * 1e9:6.2f} ns a pair")
    print(f"numpy.hypot  {theirs / x.size * 1e9:6.2f} ns a pair")
    differing = np.count_nonzero(hypot(x, y) != np.hypot(x, y))
    print(f"{differing} of {x.size} results differ")
    differing = np.count_nonzero(absolute(x + 1j * y) != np.abs(x + 1j * y))
    print(f"{differing} of {x.size} moduli differ")


if __name__ == "__main__":
    main()
