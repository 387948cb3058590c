"""Times the Python package beside NumPy and SciPy, and prints the tables."""

from __future__ import annotations

import math
import os
import sys
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

import libhypot

SHAPES = {"tall": (100_000, 3), "square": (548, 548), "wide": (3, 100_000)}
DTYPES = ["float64", "float32", "float16", "complex128", "complex64"]
RANDOM = np.random.default_rng(1)


def normal(shape: tuple[int, ...], dtype: str) -> NDArray[Any]:
    x = RANDOM.standard_normal(shape)
    if np.dtype(dtype).kind == "c":
        return (x + 1j * RANDOM.standard_normal(shape)).astype(dtype)
    return x.astype(dtype)


def times(shape: tuple[int, ...], dtype: str,
          *functions: Callable[[Any, Any], object]) -> list[float]:
    """Each function's best time in ns, over interleaved rounds. Each round
    has two fresh arrays."""
    calls = max(1, 1000 // math.prod(shape))
    best = [math.inf] * len(functions)
    for _ in range(30):
        x, y = normal(shape, dtype), normal(shape, dtype)
        for index, function in enumerate(functions):
            seconds = min(timeit.repeat(
                lambda: function(x, y), number=calls, repeat=2))
            best[index] = min(best[index], 1e9 * seconds / calls)
    return best


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.2f}" if isinstance(cell, float)
                          else str(cell) for cell in cells), "|")


def head(*cells: str) -> None:
    print()
    row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


def ufuncs() -> None:
    head("ns a result", "libhypot", "NumPy", "Ratio", "NumPy misrounds")
    for dtype in DTYPES:
        name = "absolute" if "complex" in dtype else "hypot"
        ours, theirs = getattr(libhypot, name), getattr(np, name)
        count, shape = ours.nin, (300_000,)
        mine, numpys = times(shape, dtype, lambda *xy: ours(*xy[:count]),
                             lambda *xy: theirs(*xy[:count]))
        sample = normal((count, *shape), dtype)
        wrong = np.mean(ours(*sample) != theirs(*sample))
        row(f"`{name}`, {dtype}", mine / shape[0], numpys / shape[0],
            mine / numpys, f"{wrong:.1%}")


def norms() -> None:
    cases = [(name, axis) for name in SHAPES for axis in (0, 1)]
    head("Our time over", *[f"{name}, axis {axis}" for name, axis in cases],
         "square, no axis")
    for dtype in DTYPES:
        peers: dict[str, Callable[[Any, Any], object]] = {
            "numpy.linalg.norm": lambda x, axis: np.linalg.norm(x, axis=axis)}
        if dtype in ("float64", "float32"):
            peers["scipy.linalg.norm"] = lambda x, axis: scipy.linalg.norm(
                x if axis is not None else x.ravel(), axis=axis,
                check_finite=False)
            peers["numpy.einsum"] = lambda x, axis: np.sqrt(np.einsum(
                {0: "ij,ij->j", 1: "ij,ij->i", None: "ij,ij"}[axis], x, x))
        functions = [lambda x, axis: libhypot.norm(x, axis=axis),
                     *peers.values()]
        columns = [times(SHAPES[name], dtype, *map(along(axis), functions))
                   for name, axis in [*cases, ("square", None)]]
        for index, peer in enumerate(peers, 1):
            row(f"`{peer}`, {dtype}",
                *[column[0] / column[index] for column in columns])


def along(axis: int | None) -> Callable[[Any], Callable[[Any, Any], object]]:
    return lambda function: lambda x, _: function(x, axis)


def small() -> None:
    head("ns a call, in float64", "libhypot", "NumPy", "`math.hypot`")
    a, b = RANDOM.standard_normal(2).tolist()
    row("`hypot` of two Python floats", *map(round, times(
        (1,), "float64", lambda *_: libhypot.hypot(a, b),
        lambda *_: np.hypot(a, b), lambda *_: math.hypot(a, b))))
    for length in 10, 100:
        row(f"`hypot` of {length}", *map(round, times(
            (length,), "float64", libhypot.hypot, np.hypot)), "")
    for shape, axis in ((3,), None), ((1000,), None), ((10, 3), 1):
        label = " × ".join(map(str, shape)) + (" by rows" if axis else "")
        row(f"`norm` of {label}", *map(round, times(
            shape, "float64", lambda x, _: libhypot.norm(x, axis=axis),
            lambda x, _: np.linalg.norm(x, axis=axis))), "")


if __name__ == "__main__":
    # These hold OpenBLAS to an older CPU's kernels. It read them as NumPy was
    # imported, so the script must start again.
    if any([os.environ.pop(name, None)
            for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")]):
        os.execv(sys.executable, [sys.executable, *sys.argv])
    print(f"NumPy {np.__version__}, SciPy {scipy.__version__}")
    # NumPy's float16 norms overflow on these arrays.
    with np.errstate(over="ignore"):
        ufuncs()
        norms()
        small()
