from typing import Any

import numpy as np
from numpy.typing import NDArray

VERSION: str
WORDS: int
hypot: np.ufunc
absolute_value: np.ufunc


def norms(x: NDArray[Any], axes: tuple[int, ...], out: NDArray[Any]) -> None:
    """Writes the norm of each vector along these axes to a new array.
    An empty x writes nothing, so out must then hold zeros."""


def sums(x: NDArray[Any], axes: tuple[int, ...], out: NDArray[Any]) -> None:
    """The same for each vector's running sum, which is WORDS of uint64."""


def merge(words: NDArray[np.uint64], others: NDArray[np.uint64]) -> None:
    """Adds each of the other running sums to the one in its place.
    Both arrays must be new."""


def roots(words: NDArray[np.uint64], out: NDArray[Any]) -> None:
    """Writes the root of each running sum to a new array of floats."""


def begin_patch() -> None:
    """Counts a patch. The first gives NumPy our loops."""


def end_patch(*exception: object) -> None:
    """Counts one patch less. The last gives NumPy its own loops back."""
