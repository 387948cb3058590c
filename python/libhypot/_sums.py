"""A running sum for each vector of an array, as they wait or travel."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._copies import Axes, are_long, batches, copy, copy_type, pieces


class Sums:
    """The sums' shape, and a table of them as src/table.rs describes it."""

    def __init__(self, shape: Axes, table: NDArray[np.uint32]) -> None:
        self.shape = shape
        self.table: NDArray[np.uint32] = table.take(
            table[:, 0].nonzero()[0], 0)

    def words(self) -> NDArray[np.uint64]:
        """Each sum's words, along one more axis."""
        words = np.zeros((math.prod(self.shape), _core.WORDS), np.uint64)
        words[:, self.table[:, 0] - 1] = self.table[:, 1:].T
        return words.reshape(*self.shape, _core.WORDS)

    def __sizeof__(self) -> int:
        """Dask's scheduler plans its memory by this."""
        return self.table.nbytes


def _blank(shape: Axes) -> NDArray[np.uint32]:
    return np.zeros((_core.WORDS, 1 + math.prod(shape)), np.uint32)


@lru_cache(32)
def result_shape(shape: Axes, axes: Axes, keepdims: bool) -> Axes:
    return tuple(1 if axis in axes else n for axis, n in enumerate(shape)
                 if keepdims or axis not in axes)


def sums(x: NDArray[Any], axes: Axes) -> Sums:
    """They keep those axes, with length 1."""
    shape = result_shape(x.shape, axes, keepdims=True)
    table = _blank(shape)
    if _core.sums(x, axes, table) is None and x.size:
        places = np.arange(1, table.shape[1]).reshape(shape)
        for index in batches(x, axes, copy_type(x.dtype)):
            part = of_batch(x[index], axes).table
            rows = part[:, :1] - 1
            table[rows, 0] = part[:, :1]
            table[rows, places[index].ravel()] = part[:, 1:]
    return Sums(shape, table)


def of_batch(x: NDArray[Any], axes: Axes) -> Sums:
    shape, dtype = result_shape(x.shape, axes, True), copy_type(x.dtype)
    parts = []
    for index in pieces(x, axes) if are_long(x, axes) else [...]:
        table = _blank(shape)
        if _core.sums(x[index], axes, table) is None:
            _core.sums(copy(x[index], axes, dtype), axes, table)
        parts.append(Sums(shape, table))
        if len(parts) == 8:
            parts = [merged(parts)]
    return merged(parts) if parts[1:] else parts[0]


def tables(parts: list[Sums]) -> _core._Tables:
    return (np.concatenate([part.table for part in parts]),
            np.array([len(part.table) for part in parts], np.uintp))


def merged(parts: list[Sums]) -> Sums:
    table = _blank(parts[0].shape)
    _core.merge(tables(parts), table)
    return Sums(parts[0].shape, table)
