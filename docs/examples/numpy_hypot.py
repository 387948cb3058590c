"""Calls the array functions on NumPy arrays, and times them beside NumPy."""

import ctypes
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

_array = np.ctypeslib.ndpointer(np.float64, flags="C_CONTIGUOUS")
_complex = np.ctypeslib.ndpointer(np.complex128, flags="C_CONTIGUOUS")
_library = ctypes.CDLL("libhypot.so.1")
_library.hypot_array.argtypes = [_array, _array, _array, ctypes.c_size_t]
_library.cabs_array.argtypes = [_complex, _array, ctypes.c_size_t]
_library.hypot_nd_array.argtypes = [_array, ctypes.c_size_t] * 2
_library.hypot_array.restype = _library.cabs_array.restype = None
_library.hypot_nd_array.restype = None


def _cast(a: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """A contiguous array of that type. Raises TypeError, where a cast would
    drop an imaginary part, a mask or the precision of a long double."""
    if np.ma.isMaskedArray(a):  # type: ignore[no-untyped-call]
        raise TypeError("a masked array would lose its mask: fill it first")
    return np.asarray(a).astype(dtype, order="C", casting="safe", copy=False)


def hypot(x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
    """numpy.hypot in binary64, correctly rounded."""
    xs, ys = (_cast(a, np.float64) for a in np.broadcast_arrays(
        _cast(x, np.float64), _cast(y, np.float64)))
    out = np.empty_like(xs)
    _library.hypot_array(xs, ys, out, out.size)
    return out


def absolute(z: ArrayLike) -> NDArray[np.float64]:
    """numpy.abs of complex numbers, correctly rounded."""
    zs = _cast(z, np.complex128)
    out = np.empty(zs.shape)
    _library.cabs_array(zs, out, out.size)
    return out


def norm(v: ArrayLike) -> NDArray[np.float64]:
    """numpy.linalg.norm along the last axis, correctly rounded."""
    # A complex number counts as its two parts.
    dtype = np.complex128 if np.iscomplexobj(v) else np.float64
    vs = np.atleast_1d(_cast(v, dtype)).view(np.float64)
    out = np.empty(vs.shape[:-1])
    _library.hypot_nd_array(vs, vs.shape[-1], out, out.size)
    return out


def compare(name: str, ours: Callable[[], NDArray[np.float64]],
            theirs: Callable[[], object]) -> None:
    rounds = [[timeit.timeit(function, number=1)
               for function in (ours, theirs)] for _ in range(50)]
    times = np.min(rounds, axis=0) * 1e9 / ours().size
    differing = np.mean(ours() != theirs())
    print(f"| {name} | {times[0]:.2f} | {times[1]:.2f} | {differing:.1%} |")


def main() -> None:
    numbers = np.random.default_rng(1).standard_normal(300_000)
    x, y, _ = numbers.reshape(3, -1)
    z = x + 1j * y
    print(f"| ns a result | libhypot | NumPy {np.__version__} | Differ |")
    print("|---|--:|--:|--:|")
    compare("`hypot`", lambda: hypot(x, y), lambda: np.hypot(x, y))
    compare("complex `abs`", lambda: absolute(z), lambda: np.abs(z))
    for dimension in 3, 100:
        v = numbers.reshape(-1, dimension)
        compare(f"`norm` of {dimension}", lambda: norm(v),
                lambda: np.linalg.norm(v, axis=-1))


if __name__ == "__main__":
    main()
