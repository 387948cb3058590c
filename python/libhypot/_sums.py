"""A running sum for each vector of an array, as they wait or travel."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Axes, result_shape


class Sums:
    """The sums' shape, and a table of them as src/table.rs describes it."""

    def __init__(self, shape: list[int], table: NDArray[np.uint32]) -> None:
        self.shape = shape
        self.table: NDArray[np.uint32] = table[table[:, 0] != 0]

    def words(self) -> NDArray[np.uint64]:
        """Each sum's words, along one more axis."""
        words = np.zeros((math.prod(self.shape), _core.WORDS), np.uint64)
        words[:, self.table[:, 0] - 1] = self.table[:, 1:].T
        return words.reshape(*self.shape, _core.WORDS)

    def __sizeof__(self) -> int:
        """Dask's scheduler plans its memory by this."""
        return self.table.nbytes


def _blank(shape: list[int]) -> NDArray[np.uint32]:
    return np.zeros((_core.WORDS, 1 + math.prod(shape)), np.uint32)


def sums(x: NDArray[Any], axes: Axes) -> Sums:
    """They keep those axes, with length 1."""
    shape = result_shape(x.shape, axes, keepdims=True)
    table = _blank(shape)
    _core.sums(x, axes, table)
    return Sums(shape, table)


def from_words(words: NDArray[np.uint64]) -> Sums:
    """One sum, from words that the library wrote, which are below 2**32."""
    table = _blank([])
    table[:, 0], table[:, 1] = np.arange(1, _core.WORDS + 1), words
    return Sums([], table)


def tables(parts: list[Sums]) -> tuple[NDArray[np.uint32], ...]:
    # A table that has come over a network may be unaligned.
    return tuple(np.require(part.table, None, ["C", "A"]) for part in parts)


def merged(parts: list[Sums]) -> Sums:
    table = _blank(parts[0].shape)
    _core.merge(tables(parts), table)
    return Sums(parts[0].shape, table)


def roots(parts: list[Sums], dtype: np.dtype[Any]) -> NDArray[Any]:
    """The roots of the merged sums."""
    out = np.empty(parts[0].shape, dtype)
    _core.roots(tables(parts), out)
    return out
