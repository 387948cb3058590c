"""A user's program, for `mypy --strict` and the installed package.

An ignore that is not needed fails too, so each marks a mistake that mypy sees.
"""

from typing import Any

import dask.array as da
import numpy as np
import pint
import xarray as xr
from numpy.typing import NDArray
from typing_extensions import assert_type

from libhypot import Sum, absolute, hypot, norm, normalize

Floating = np.floating[Any]
Singles = NDArray[np.float32]
Doubles = NDArray[np.float64]


def norms(x: Singles, z: NDArray[np.complex64], n: NDArray[np.int8]) -> None:
    assert_type(norm(x), np.float32)
    assert_type(norm(x, "fro"), np.float32)
    assert_type(norm(x, 2, 1), Singles)
    assert_type(norm(x, axis=(0, 1)), Singles)
    assert_type(norm(x, keepdims=True), Singles)
    assert_type(norm(x, dtype=np.float64), np.float64)
    assert_type(norm(x, axis=0, dtype=np.dtype(np.float64)), Doubles)
    assert_type(norm(z), np.float32)
    assert_type(norm(z, axis=0), Singles)
    assert_type(norm(n), np.float64)
    assert_type(norm(np.zeros(3, np.float16)), np.float16)
    assert_type(norm([3.0, 4.0]), Floating)
    assert_type(norm([[3, 4]], axis=1), NDArray[Floating])


def unit_vectors(x: Singles, z: NDArray[np.complex64],
                 n: NDArray[np.int8]) -> None:
    assert_type(normalize(x), Singles)
    assert_type(normalize(x, 0, out=x), Singles)
    assert_type(normalize(x, return_norm=True), tuple[Singles, Singles])
    assert_type(normalize(z), NDArray[np.complex64])
    assert_type(normalize(n), Doubles)


def sums(x: Singles) -> None:
    total = Sum([x, x]) + Sum(row for row in [x])
    total += Sum.from_words(total.words)
    assert_type(total.root(), np.float64)
    assert_type(total.root(np.float16), np.float16)
    assert_type(total.root("float32"), Floating)


def ufuncs(x: Singles, z: NDArray[np.complex64]) -> None:
    assert_type(hypot(3.0, 4), np.float64)
    assert_type(hypot(x, x), Singles)
    assert_type(absolute(z), Singles)
    assert_type(absolute(x), Singles)
    hypot(x, [1, 2], out=x, where=x > 0)
    hypot.reduce(x)


def other_packages(lazy: da.Array, length: pint.Quantity[Doubles],
                   labelled: xr.DataArray) -> None:
    assert_type(norm(lazy, axis=0), da.Array)
    assert_type(normalize(lazy, return_norm=True), tuple[da.Array, da.Array])
    assert_type(norm(length), pint.Quantity[Doubles])
    assert_type(norm(labelled), Floating)


def mistakes(x: Singles) -> None:
    norm(x, 1)  # type: ignore[call-overload]
    norm(x, axis=0.5)  # type: ignore[call-overload]
    norm(x, out=x)  # type: ignore[call-overload]
    len(norm(x))  # type: ignore[arg-type]
    normalize(x, out=[0.0])  # type: ignore[call-overload]
    normalize(x, return_norm=True).shape  # type: ignore[attr-defined]
    Sum() + 3.0  # type: ignore[operator]
    Sum().add({"weight": x})  # type: ignore[arg-type]
    hypot(x)  # type: ignore[call-overload]
