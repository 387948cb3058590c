"""Times the Python package beside its peers, for the manual's tables.

`make ratios-python` installs them and runs this. Arguments pick some tables.
"""

from __future__ import annotations

import math
import os
import sys
import timeit
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import dask.array as da
import ml_dtypes
import numkong
import numpy as np
import scipy.linalg
import sklearn.preprocessing
import torch
from numpy.typing import NDArray

import libhypot

SHAPES = {"tall": (100_000, 3), "square": (548, 548), "wide": (3, 100_000)}
DTYPES = ["float64", "float32", "float16", "complex128", "complex64"]
RANDOM = np.random.default_rng(1)
ROUNDS = 20
# Each peer gets one thread, as we have. The other two variables would hold
# OpenBLAS to an older CPU's kernels.
ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1",
               "MKL_NUM_THREADS": "1", "OPENBLAS_CORETYPE": None,
               "OPENBLAS_L2_SIZE": None}

# It takes an array, and a tensor that shares its memory.
Peer = Callable[[Any, Any], object]


def normal(shape: tuple[int, ...], dtype: str) -> NDArray[Any]:
    x = RANDOM.standard_normal(shape)
    if np.dtype(dtype).kind == "c":
        return (x + 1j * RANDOM.standard_normal(shape)).astype(dtype)
    return x.astype(dtype)


def as_tensor(x: NDArray[Any]) -> Any:
    if x.dtype == ml_dtypes.bfloat16:
        return torch.from_numpy(x.view(np.int16)).view(torch.bfloat16)
    return torch.from_numpy(x)


def best_times(make: Callable[[], tuple[Any, ...]], calls: int, rounds: int,
               *functions: Callable[..., object]) -> list[float]:
    """Each function's best time in ns, over interleaved rounds. `make` gives
    each round its arguments."""
    best = [math.inf] * len(functions)
    for _ in range(rounds):
        arguments = make()
        for index, function in enumerate(functions):
            seconds = min(timeit.repeat(
                lambda: function(*arguments), number=calls, repeat=2))
            best[index] = min(best[index], 1e9 * seconds / calls)
    return best


def times(shape: tuple[int, ...], dtype: str, *peers: Peer) -> list[float]:
    """Each round has a fresh array."""
    def make() -> tuple[Any, Any]:
        x = normal(shape, dtype)
        return x, as_tensor(x)

    return best_times(make, 300 if math.prod(shape) <= 1000 else 1, ROUNDS,
                      *peers)


def text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.3f}" if cell < 0.02 else f"{cell:.2f}"
    return str(cell)


def row(*cells: object) -> None:
    print("|", " | ".join(map(text, cells)), "|")


def head(*cells: str) -> None:
    print()
    row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


def ufuncs() -> None:
    head("ns a result", "libhypot", "NumPy", "Ratio", "NumPy misrounds")
    size = 300_000
    for dtype in DTYPES:
        name = "absolute" if "complex" in dtype else "hypot"
        ours, theirs = getattr(libhypot, name), getattr(np, name)
        mine, numpys = best_times(
            lambda: tuple(normal((size,), dtype) for _ in range(ours.nin)),
            1, ROUNDS, ours, theirs)
        sample = normal((ours.nin, size), dtype)
        wrong = np.mean(ours(*sample) != theirs(*sample))
        row(f"`{name}`, {dtype}", mine / size, numpys / size, mine / numpys,
            f"{wrong:.1%}")


def ratio_rows(dtype: str, cases: list[tuple[tuple[int, ...], Any]],
               peers_for: Callable[[str, Any], dict[str, Peer]]) -> None:
    """A row for each peer but the first, which is ours, and a column for each
    shape and axis."""
    columns = [times(shape, dtype, *peers_for(dtype, axis).values())
               for shape, axis in cases]
    for index, name in list(enumerate(peers_for(dtype, 0)))[1:]:
        row(f"{name}, {dtype}",
            *[column[0] / column[index] for column in columns])


def norm_peers(dtype: str, axis: int | None) -> dict[str, Peer]:
    peers: dict[str, Peer] = {
        "libhypot": lambda x, _: libhypot.norm(x, axis=axis)}
    # NumPy's norm would first convert bfloat16 to float64.
    if dtype != "bfloat16":
        peers["`numpy.linalg.norm`"] = lambda x, _: np.linalg.norm(
            x, axis=axis)
    if dtype in ("float64", "float32"):
        peers["`scipy.linalg.norm`"] = lambda x, _: scipy.linalg.norm(
            x if axis is not None else x.ravel(), axis=axis,
            check_finite=False)
        subscripts = {0: "ij,ij->j", 1: "ij,ij->i", None: "ij,ij"}[axis]
        peers["`numpy.einsum`"] = lambda x, _: np.sqrt(
            np.einsum(subscripts, x, x))
    if "complex" not in dtype:
        peers["PyTorch"] = lambda _, x: torch.linalg.vector_norm(x, dim=axis)
    if dtype.startswith("float"):
        peers["NumKong"] = lambda x, _: numkong.norm(x, axis=axis)
    return peers


def norms() -> None:
    cases = [(name, axis) for name in SHAPES for axis in (0, 1)]
    head("`norm`: our time over",
         *[f"{name}, axis {axis}" for name, axis in cases], "square, no axis")
    for dtype in [*DTYPES[:3], "bfloat16", *DTYPES[3:]]:
        ratio_rows(dtype, [(SHAPES[name], axis) for name, axis
                           in [*cases, ("square", None)]], norm_peers)


def normalize_peers(dtype: str, axis: int) -> dict[str, Peer]:
    peers: dict[str, Peer] = {
        "libhypot": lambda x, _: libhypot.normalize(x, axis)}
    if dtype != "bfloat16":
        peers["`x / numpy.linalg.norm(...)`"] = lambda x, _: (
            x / np.linalg.norm(x, axis=axis, keepdims=True))
        peers["scikit-learn"] = lambda x, _: sklearn.preprocessing.normalize(
            x, axis=axis)
    peers["PyTorch"] = lambda _, x: torch.nn.functional.normalize(x, dim=axis)
    return peers


def normalize() -> None:
    cases: list[tuple[tuple[int, ...], Any]] = [
        ((1500, 320), 1), ((90_000, 3), 1), ((1500, 320), 0), ((1, 320), 1)]
    head("`normalize`: our time over",
         *[f"{label(shape)}, axis {axis}" for shape, axis in cases])
    for dtype in [*DTYPES[:3], "bfloat16"]:
        ratio_rows(dtype, cases, normalize_peers)


def label(shape: tuple[int, ...]) -> str:
    return " × ".join(f"{length:,}" for length in shape)


def calls() -> None:
    head("ns a call, in float64", "libhypot", "NumPy", "Ratio")

    def compare(name: str, shape: tuple[int, ...], *peers: Peer) -> None:
        ours, numpys = times(shape, "float64", *peers)
        row(name, round(ours), round(numpys), ours / numpys)

    a, b = RANDOM.standard_normal(2).tolist()
    compare("`hypot` of two Python floats", (1,),
            lambda *_: libhypot.hypot(a, b), lambda *_: np.hypot(a, b))
    for length in 10, 100:
        compare(f"`hypot` of {length}", (length,),
                lambda x, _: libhypot.hypot(x, x), lambda x, _: np.hypot(x, x))
    for shape, axis in ((3,), None), ((1000,), None), ((10, 3), 1), (
            (10, 3), 0):
        compare(f"`norm` of {label(shape)}"
                + ("" if axis is None else f", axis {axis}"), shape,
                lambda x, _: libhypot.norm(x, axis=axis),
                lambda x, _: np.linalg.norm(x, axis=axis))
    compare("`normalize` of 3", (3,), lambda x, _: libhypot.normalize(x),
            lambda x, _: x / np.linalg.norm(x))
    total = libhypot.Sum()
    compare("`Sum.add` of 384, beside `x @ x`", (384,),
            lambda x, _: total.add(x), lambda x, _: x @ x)


def dask() -> None:
    """Each time includes building the graph, as a user's does."""
    head("Dask, 4,000 × 4,000 in ms", "Chunks", "libhypot", "Dask", "Ratio")
    for dtype in "float64", "float32":
        x = normal((4000, 4000), dtype)
        for name, chunks, axis in [
                ("norm", (250, 4000), 1), ("norm", (1000, 1000), 1),
                ("norm", (1000, 1000), 0), ("norm", (1000, 1000), None),
                ("norm", (4000, 250), 1), ("normalize", (250, 4000), 1),
                ("normalize", (1000, 1000), 1)]:
            lazy = da.from_array(x, chunks, name=False).map_blocks(
                np.ascontiguousarray).persist()

            def dasks() -> Any:
                if name == "norm":
                    return da.linalg.norm(lazy, axis=axis)
                return lazy / da.linalg.norm(lazy, axis=axis, keepdims=True)

            ours, theirs = best_times(
                tuple, 1, 3,
                lambda: getattr(libhypot, name)(lazy, axis=axis).persist(),
                lambda: dasks().persist())
            where = "no axis" if axis is None else f"axis {axis}"
            row(f"`{name}`, {dtype}, {where}", label(chunks),
                f"{ours / 1e6:.1f}", f"{theirs / 1e6:.1f}", ours / theirs)


def errors() -> None:
    """The README's example."""
    x = np.random.default_rng(1).standard_normal(38_000_000, np.float32)
    # Each square is exact, and fsum adds them exactly.
    right = math.sqrt(math.fsum(np.square(x, dtype=float).data))
    head("38 million normal float32 numbers", "Norm", "Relative error")
    for name, norm in [
            ("`libhypot.norm`", libhypot.norm(x)),
            ("`numpy.linalg.norm`", np.linalg.norm(x)),
            ("`torch.linalg.vector_norm`",
             torch.linalg.vector_norm(as_tensor(x))),
            ("`numkong.norm`", numkong.norm(x))]:
        row(name, f"{float(norm):.4f}", f"{float(norm) / right - 1:.1e}")


def main() -> None:
    tables = {table.__name__: table
              for table in (normalize, norms, calls, ufuncs, dask, errors)}
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(f"The tables are: {', '.join(tables)}")
    # The peers read these as they were imported, so the script starts again.
    if any(os.environ.get(name) != ENVIRONMENT[name] for name in ENVIRONMENT):
        os.execve(sys.executable, [sys.executable, *sys.argv], {
            name: value for name, value in {
                **os.environ, **ENVIRONMENT}.items() if value is not None})
    print(f"Python {sys.version.split()[0]}", *[
        f"{name} {version(name)}" for name in
        ("numpy", "scipy", "scikit-learn", "torch", "numkong", "dask")],
        sep=", ")
    # NumPy's float16 norms overflow on these arrays.
    with np.errstate(over="ignore"):
        for name in sys.argv[1:] or tables:
            tables[name]()


if __name__ == "__main__":
    main()
