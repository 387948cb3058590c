"""Calls hypot_array on NumPy arrays, and times it beside numpy.hypot."""

import ctypes
import timeit

import numpy as np
from numpy.typing import ArrayLike, NDArray

_array = np.ctypeslib.ndpointer(np.float64, flags="C_CONTIGUOUS")
_hypot_array = ctypes.CDLL("libhypot.so.1").hypot_array
_hypot_array.argtypes = [_array, _array, _array, ctypes.c_size_t]
_hypot_array.restype = None


def hypot(x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
    """numpy.hypot in binary64, correctly rounded."""
    xs, ys = (np.asarray(a, np.float64, order="C")
              for a in np.broadcast_arrays(x, y))
    out = np.empty_like(xs)
    _hypot_array(xs, ys, out, out.size)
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


if __name__ == "__main__":
    main()
