"""The norms of a Dask array.

Chunks that hold whole vectors give their norms at once. Otherwise each gives
an exact running sum for each of its vectors, and Dask's tree adds those.
"""

from __future__ import annotations

import math
import sys
from functools import partial
from typing import Any

import numpy as np
from dask.array import Array, reduction
from dask.core import flatten
from numpy.typing import NDArray

from . import _core
from ._arrays import Axes, norms, result_shape
from ._reading import MASK_MESSAGE, read
from ._units import Unit, convert

# Chunks are cut until each has at most this many vectors, whose running sums
# take 12 MB.
MOST_VECTORS = 8192
# First they are joined until each has this many numbers of every vector. Those
# outweigh a sum as it waits. Where chunks cannot be cut, they must outweigh
# all its words.
FEWEST_NUMBERS = 32
FEWEST_IF_UNCUT = 256


class Sums:
    """Running sums as they wait or travel: without the words that are zero in
    all of them. Numbers of like size leave about 6 words of 188."""

    def __init__(self, words: NDArray[np.uint64]) -> None:
        flat = words.reshape(-1, _core.WORDS)
        self.used = np.flatnonzero(np.bitwise_or.reduce(flat, axis=0))
        # docs/sums.md promises that the library writes words below 2**32.
        self.kept = words[..., self.used].astype(np.uint32)

    def words(self) -> NDArray[np.uint64]:
        words = np.zeros((*self.kept.shape[:-1], _core.WORDS), np.uint64)
        words[..., self.used] = self.kept
        return words

    def __sizeof__(self) -> int:
        """Dask's scheduler plans its memory by this."""
        return self.used.nbytes + self.kept.nbytes


def lazy_norms(x: Any, dtype: np.dtype[Any], axes: Axes,
               keepdims: bool) -> Any:
    # Dask's empty sample of a chunk shows what the chunks are. Whether their
    # masks hide a number would show only in the middle of the computation.
    if isinstance(x._meta, np.ma.MaskedArray):
        raise TypeError(MASK_MESSAGE)
    sample, _, unit = read(x._meta)
    if unit is None:
        return _plain_norms(x, dtype, axes, keepdims)
    numbers = x.map_blocks(partial(_read_chunk, unit=unit), meta=sample)
    result = _plain_norms(numbers, dtype, axes, keepdims)
    return result.map_blocks(unit.attach, meta=unit.attach(result._meta))


def _plain_norms(x: Array, dtype: np.dtype[Any], axes: Axes,
                 keepdims: bool) -> Any:
    x = _rechunked(x, axes)
    shape = result_shape((0,) * x.ndim, axes, keepdims)
    meta = np.zeros([0] * len(shape), dtype)
    if _has_whole_vectors(x, axes):
        whole = partial(_norms_of_chunk, axes=axes, keepdims=keepdims)
        # The tasks keep the function's name, since Dask's versions disagree
        # on what `name=` and `token=` mean.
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
    """Keeps the running sums of a task small beside its chunk.

    For example, along axis 0 chunks of 2 x 100,000 become 32 x 8,192. If the
    array has only 10 rows they become 10 x 20,000, which need no sums.
    """
    # An axis whose chunks have unknown sizes can be neither cut nor joined.
    sizes = {axis: max(chunks) for axis, chunks in enumerate(x.chunks)
             if not math.isnan(sum(chunks))}
    kept = {axis: size for axis, size in sizes.items() if axis not in axes}
    reduced = {axis: size for axis, size in sizes.items() if axis in axes}
    can_cut = len(kept) + len(axes) == x.ndim
    vectors = math.prod(kept.values())
    if (_has_whole_vectors(x, axes) or 0 in sizes.values()
            or can_cut and vectors <= MOST_VECTORS):
        return x

    joined = _joined(
        reduced, x.shape, FEWEST_NUMBERS if can_cut else FEWEST_IF_UNCUT)
    most = MOST_VECTORS
    if all(joined.get(axis) == x.shape[axis] for axis in axes):
        # Whole vectors need no sums, so a chunk only keeps its old size.
        most = vectors * math.prod(reduced.values()) // math.prod(
            joined.values())
    new = {**joined, **_cut(kept, max(most, 1))}
    # The expression backend of Dask 2026.11 fails on a plan of several steps,
    # and on one for a cluster. Dask makes those only above this threshold.
    threshold = sys.maxsize if hasattr(x, "expr") else None
    rechunked: Array = x.rechunk(
        {axis: size for axis, size in new.items() if size != sizes[axis]},
        threshold=threshold)
    return rechunked


def _joined(sizes: dict[int, int], shape: Axes, fewest: int) -> dict[int, int]:
    """Multiples of these sizes whose product is at least `fewest`, as far as
    the shape allows."""
    sizes = dict(sizes)
    for axis in sizes:
        factor = math.ceil(fewest / math.prod(sizes.values()))
        sizes[axis] = min(sizes[axis] * factor, shape[axis])
    return sizes


def _cut(sizes: dict[int, int], most: int) -> dict[int, int]:
    """Sizes whose product is at most `most`. The last axes stay longest."""
    sizes = dict(sizes)
    for axis in reversed(sizes):
        sizes[axis] = min(sizes[axis], most)
        most //= sizes[axis]
    return sizes


def _read_chunk(chunk: Any, unit: Unit | None = None) -> NDArray[Any]:
    """Its numbers in this unit. A chunk may be unlike Dask's sample."""
    numbers, _, own = read(chunk)
    return np.asarray(convert(numbers, own, unit))


def _norms_of_chunk(chunk: Any, axes: Axes, keepdims: bool) -> Any:
    x, dtype, _ = read(_read_chunk(chunk))
    return norms(x, dtype, axes, keepdims)


# Dask calls each of these three once on an empty sample, with computing_meta.
def _sums_of_chunk(chunk: Any, axis: Axes, keepdims: bool,
                   computing_meta: bool = False) -> Any:
    if computing_meta:
        return chunk
    x = _read_chunk(chunk)
    shape = result_shape(x.shape, axis, keepdims=True)
    words = np.zeros((*shape, _core.WORDS), np.uint64)
    _core.sums(x, axis, words)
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
    if computing_meta:
        # Dask reshapes this to the rank of the sums. The sample has that of
        # the result, and if that is zero it is not empty.
        return np.empty(0, parts.dtype)
    return Sums(_total(parts))


def _roots(parts: Any, axis: Axes, keepdims: bool, result: np.dtype[Any],
           computing_meta: bool = False) -> Any:
    if computing_meta:
        return parts
    words = _total(parts)
    out = np.zeros(result_shape(words.shape[:-1], axis, keepdims), result)
    _core.roots(words, out)
    return out if out.ndim else out[()]
