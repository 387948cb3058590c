"""The norms of a Dask array.

Chunks that hold whole vectors give their norms at once. Otherwise each gives
an exact running sum for each of its vectors, and Dask's tree adds those.
"""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np
from dask.array import Array, reduction
from dask.core import flatten
from numpy.typing import NDArray

from . import _core
from ._arrays import (
    Axes, as_array, norms, reduced_axes, result_shape, result_type)

# A task has at most this many running sums, which take 12 MB.
MOST_SUMS = 8192
# A chunk of more vectors than that is joined with its neighbours until it has
# this many numbers of each. They then outweigh the words of a usual sum.
FEWEST_NUMBERS = 32


class Sums:
    """Running sums as they wait or travel: without the words that are zero in
    all of them. Numbers of like size leave about 6 words of 188."""

    def __init__(self, words: NDArray[np.uint64]) -> None:
        flat = words.reshape(-1, _core.WORDS)
        self.used = np.flatnonzero(np.bitwise_or.reduce(flat, axis=0))
        # The library writes no word above 32 bits.
        self.kept = words[..., self.used].astype(np.uint32)

    def words(self) -> NDArray[np.uint64]:
        words = np.zeros((*self.kept.shape[:-1], _core.WORDS), np.uint64)
        words[..., self.used] = self.kept
        return words

    def __sizeof__(self) -> int:
        """Dask's scheduler plans its memory by this."""
        return self.used.nbytes + self.kept.nbytes


def lazy_norms(x: Any, axis: Any, keepdims: bool) -> Any:
    dtype, axes = result_type(x.dtype), reduced_axes(axis, x.ndim)
    # Dask's empty sample of a chunk shows whether the chunks are masked.
    as_array(x._meta)
    x = _rechunked(x, axes)
    shape = result_shape((0,) * x.ndim, axes, keepdims)
    meta = np.empty([0] * len(shape), dtype)
    if _has_whole_vectors(x, axes):
        whole = partial(_norms_of_chunk, axes=axes, keepdims=keepdims)
        if not keepdims:
            return x.map_blocks(whole, drop_axis=axes, meta=meta)
        chunks = [(1,) if i in axes else c for i, c in enumerate(x.chunks)]
        return x.map_blocks(whole, chunks=chunks, meta=meta)
    return reduction(
        x, _sums_of_chunk, partial(_roots, result=dtype), combine=_merged,
        axis=axes, keepdims=keepdims, dtype=dtype, meta=meta,
        concatenate=False, name="norm")


def _has_whole_vectors(x: Array, axes: Axes) -> bool:
    return all(x.numblocks[axis] == 1 for axis in axes)


def _rechunked(x: Array, axes: Axes) -> Array:
    """Cuts the array so that no task has many running sums. An axis whose
    chunks have unknown sizes cannot be cut anew."""
    sizes = {axis: max(chunks) for axis, chunks in enumerate(x.chunks)
             if not math.isnan(sum(chunks))}
    kept = [axis for axis in sizes if axis not in axes]
    reduced = [axis for axis in sizes if axis in axes]
    vectors = math.prod(sizes[axis] for axis in kept)
    numbers = math.prod(sizes[axis] for axis in reduced)
    if _has_whole_vectors(x, axes) or vectors <= MOST_SUMS or numbers == 0:
        return x

    new: dict[int, int] = {}
    joined = numbers
    for axis in reduced:
        factor = math.ceil(FEWEST_NUMBERS / joined)
        size = min(sizes[axis] * factor, x.shape[axis])
        if size > sizes[axis]:
            new[axis] = size
            joined = joined // sizes[axis] * size
    # Whole vectors need no sums, so their chunks only keep their old size.
    is_whole = all(new.get(axis) == x.shape[axis] or x.numblocks[axis] == 1
                   for axis in axes)
    room = vectors * numbers // joined if is_whole else MOST_SUMS
    for axis in reversed(kept):
        if sizes[axis] > room:
            new[axis] = room
        room = max(room // sizes[axis], 1)
    rechunked: Array = x.rechunk(new)
    return rechunked


def _norms_of_chunk(chunk: Any, axes: Axes, keepdims: bool) -> NDArray[Any]:
    return norms(as_array(chunk), axes, keepdims)


# Dask calls each of these three once on an empty sample, with computing_meta.
def _sums_of_chunk(chunk: Any, axis: Axes, keepdims: bool,
                   computing_meta: bool = False) -> Any:
    if computing_meta:
        return chunk
    x = as_array(chunk)
    shape = result_shape(x.shape, axis, keepdims=True)
    words = np.zeros((*shape, _core.WORDS), np.uint64)
    _core.reduce(x, axis, words)
    return Sums(words)


def _total(parts: Any) -> NDArray[np.uint64]:
    """Merges the sums in nested lists."""
    first: Sums
    first, *others = flatten([parts])
    words = first.words()
    for other in others:
        _core.merge(words, other.words())
    return words


def _merged(parts: Any, axis: Axes, keepdims: bool,
            computing_meta: bool = False) -> Any:
    return parts if computing_meta else Sums(_total(parts))


def _roots(parts: Any, axis: Axes, keepdims: bool, result: np.dtype[Any],
           computing_meta: bool = False) -> Any:
    if computing_meta:
        return parts
    words = _total(parts)
    out = np.zeros(result_shape(words.shape[:-1], axis, keepdims), result)
    _core.roots(words, out)
    return out if out.ndim else out[()]
