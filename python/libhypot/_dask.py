"""The norms, unit vectors and running sum of a Dask array.

Chunks that hold whole vectors give their results at once. Otherwise each gives
an exact running sum for each of its vectors, and Dask's tree adds those. For
unit vectors, the totals then go back to the chunks, which stay where they are.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from dask.array import Array, map_blocks, reduction
from dask.core import flatten
from numpy.typing import NDArray

from . import _core
from ._arrays import divided, normalized, norms, unboxed
from ._copies import Axes
from ._dtypes import check, norm_type, normalized_type
from ._reading import MASK_MESSAGE, read
from ._sums import Sums, merged, result_shape, sums, tables
from ._quantities import Unit, convert

# Chunks are cut until each has at most this many vectors, whose running sums
# take 6 MB.
MOST_VECTORS = 8192
# First they are joined until each has this many numbers of every vector. Those
# outweigh a sum as it waits. Where chunks cannot be cut, they must outweigh
# all its words.
FEWEST_NUMBERS = 32
FEWEST_IF_UNCUT = 256

_STRIPPED_MESSAGE = (
    "a chunk loses its unit when a cluster sends it, unless it is Pint's: "
    "make the Dask array of bare numbers, and apply the unit to the result")


def plain(x: Any) -> tuple[Array, Unit | None]:
    """The array without the unit that its chunks have, and that unit."""
    # Dask's empty sample of a chunk shows what the chunks are. Whether their
    # masks hide a number would show only in the middle of the computation.
    if isinstance(x._meta, np.ma.MaskedArray):
        raise TypeError(MASK_MESSAGE)
    sample, unit = read(x._meta)
    if unit is None:
        return x, None
    return x.map_blocks(partial(_read_chunk, unit=unit), meta=sample), unit


def loaded(x: Any) -> tuple[NDArray[Any], Unit | None]:
    """Each chunk is read by itself, since joining them may drop their unit."""
    # Chunks of objects could each get another dtype.
    check(np.dtype(x.dtype))
    sample, unit = read(x._meta)
    bare = x.map_blocks(partial(_read_chunk, unit=unit), meta=sample)
    return np.asarray(bare.compute()), unit


def _with_unit(x: Any, unit: Unit | None) -> Any:
    if unit is None:
        return x
    return x.map_blocks(
        partial(_attached, unit=unit), meta=unit.attach(x._meta))


def _attached(chunk: Any, unit: Unit) -> Any:
    if unit.package == "astropy" and "distributed" in sys.modules:
        # Outside a cluster there is no worker to get.
        with suppress(ValueError):
            sys.modules["distributed"].get_worker()
            raise TypeError(_STRIPPED_MESSAGE)
    return unit.attach(chunk)


def lazy_norms(x: Any, wanted: Any, axes: Axes, keepdims: bool) -> Any:
    """`wanted` is the argument dtype=."""
    x, unit = plain(x)
    x = _rechunked(x, axes)
    return _with_unit(_norms(x, wanted, axes, keepdims), unit)


def _norms(x: Array, wanted: Any, axes: Axes, keepdims: bool) -> Any:
    dtype = norm_type(np.dtype(x.dtype), wanted)
    if not _has_whole_vectors(x, axes):
        return _tree(x, partial(_roots, result=dtype), dtype, axes, keepdims)
    whole = partial(
        _norms_of_chunk, wanted=wanted, axes=axes, keepdims=keepdims)
    meta = _sample(x, dtype, axes, keepdims)
    # The tasks keep the function's name, since Dask's versions disagree on
    # what `name=` and `token=` mean.
    if not keepdims:
        return x.map_blocks(whole, drop_axis=axes, meta=meta)
    chunks = [(1,) if i in axes else c for i, c in enumerate(x.chunks)]
    return x.map_blocks(whole, chunks=chunks, meta=meta)


def lazy_normalized(x: Any, axes: Axes, return_norm: bool) -> tuple[Any, Any]:
    """The unit vectors, and their norms or else None."""
    x, unit = plain(x)
    x = _rechunked(x, axes)
    meta = _sample(x, normalized_type(np.dtype(x.dtype)), axes, keepdims=True)
    if _has_whole_vectors(x, axes):
        out = x.map_blocks(partial(_normalized_chunk, axes=axes), meta=meta)
    else:
        totals = _tree(x, _merged, norm_type(meta.dtype), axes, keepdims=True)
        out = map_blocks(partial(_divided, axes=axes), x, totals,
                         chunks=x.chunks, meta=meta)
    if not return_norm:
        return out, None
    # Dask gives like tasks one name, so the two trees share the chunks' sums.
    return out, _with_unit(_norms(x, None, axes, False), unit)


def computed_words(x: Array) -> NDArray[np.uint64]:
    """The words of the sum of all the squares of a plain array."""
    axes = tuple(range(x.ndim))
    if _has_whole_vectors(x, axes):
        return sums(_read_chunk(x.compute()), axes).words().ravel()
    total = _tree(x, _merged, np.dtype(np.uint64), axes, keepdims=True)
    words = total.map_blocks(
        Sums.words, new_axis=x.ndim, chunks=(1,) * x.ndim + (_core.WORDS,),
        meta=np.zeros((0,) * (x.ndim + 1), np.uint64)).compute()
    # Words that have come over a network may be unaligned or read-only.
    return np.require(words.ravel(), np.uint64, ["C", "A", "W"])


def _sample(x: Array, dtype: np.dtype[Any], axes: Axes,
            keepdims: bool) -> NDArray[Any]:
    return np.zeros([0] * (x.ndim if keepdims else x.ndim - len(axes)), dtype)


def _tree(x: Array, last: Callable[..., Any], dtype: np.dtype[Any], axes: Axes,
          keepdims: bool) -> Any:
    """Sums each chunk, merges the sums, and gives the final ones to `last`."""
    return reduction(
        x, _sums_of_chunk, last, combine=_merged, axis=axes, keepdims=keepdims,
        dtype=dtype, meta=_sample(x, dtype, axes, keepdims), concatenate=False,
        name="norm")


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
    numbers, own = read(chunk)
    if unit and not own:
        raise TypeError(_STRIPPED_MESSAGE)
    return np.asarray(convert(numbers, own, unit))


def _norms_of_chunk(chunk: Any, wanted: Any, axes: Axes,
                    keepdims: bool) -> Any:
    x = _read_chunk(chunk)
    return norms(x, norm_type(x.dtype, wanted), axes, keepdims)


def _normalized_chunk(chunk: Any, axes: Axes) -> Any:
    return normalized(_read_chunk(chunk), axes)[0]


def _divided(chunk: Any, totals: Sums, axes: Axes) -> NDArray[Any]:
    return divided(_read_chunk(chunk), axes, totals)


# Dask calls each of these three once on an empty sample, with computing_meta.
def _sums_of_chunk(chunk: Any, axis: Axes, keepdims: bool,
                   computing_meta: bool = False) -> Any:
    return chunk if computing_meta else sums(_read_chunk(chunk), axis)


def _merged(parts: Any, axis: Axes, keepdims: bool,
            computing_meta: bool = False) -> Any:
    if computing_meta:
        # Dask reshapes this to the rank of the sums. The sample has that of
        # the result, and if that is zero it is not empty.
        return np.empty(0, parts.dtype)
    return merged(list(flatten([parts])))


def _roots(parts: Any, axis: Axes, keepdims: bool, result: np.dtype[Any],
           computing_meta: bool = False) -> Any:
    if computing_meta:
        return parts
    parts = list(flatten([parts]))
    out = np.empty(result_shape(parts[0].shape, axis, bool(keepdims)), result)
    if flags := _core.roots(tables(parts), out):
        _core.report_norm(flags)
    return unboxed(out)
