"""The public running sum."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from operator import index
from typing import Any, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core
from ._copies import copy, copy_type, pieces
from ._dtypes import float_type
from ._reading import read
from ._typing import Float, Floating, FloatType
from ._quantities import Unit

_ADDING_MESSAGE = ("total.add(x) adds numbers, and a + b or sum(parts, Sum()) "
                   "merges Sums")


class Sum:
    """An exact sum of squares, for numbers that arrive in pieces.

    Its root is the norm of all the numbers that were added, however they were
    cut and in whatever order they came. Threads may share one. It compares
    and pickles as its words, and has no hash.

    Parameters
    ----------
    arrays : iterable of array_like, optional
        Each is added as by `add`. They may differ in shape and type.

    Examples
    --------
    >>> total = libhypot.Sum([[1, 2], [[2.0]]])
    >>> total.add([4])
    >>> total + libhypot.Sum([12])
    <libhypot.Sum with root 13.0>
    """

    # Pickles name this class.
    __module__ = "libhypot"
    # NumPy would take `sum + array` as a sum for each element.
    __array_ufunc__ = None

    def __init__(self, arrays: Iterable[ArrayLike] = ()) -> None:
        self._total = _core.Total()
        if isinstance(arrays, Mapping):
            raise TypeError("Sum would add a mapping's keys: pass x.values()")
        # A loop over one array is slow, and over a DataFrame gives its labels.
        whole: Any = arrays
        is_one = hasattr(arrays, "__array__") or isinstance(arrays, bytes)
        for x in [whole] if is_one else arrays:
            self.add(x)

    def add(self, x: ArrayLike) -> None:
        """Adds the square of every number of x.

        It takes whatever `norm` does but a quantity, since the words have no
        unit. A Dask array, also in xarray, is computed at once, chunk by
        chunk.
        """
        if self._total.add(x, False):
            return
        if isinstance(x, Sum):
            raise TypeError(_ADDING_MESSAGE)
        numbers, unit = read(x, loads_xarray=False)
        if type(numbers) is not np.ndarray:
            from ._dask import computed_words, plain
            numbers, inner_unit = plain(numbers)
            _refuse(unit or inner_unit)
            return self._total.merge_words(computed_words(numbers))
        _refuse(unit)
        if numbers.size and not self._total.add(numbers, True):
            # No other thread may see a part of the array added.
            part, axes = _core.Total(), tuple(range(numbers.ndim))
            dtype = copy_type(numbers.dtype)
            for piece in pieces(numbers, axes):
                part.add(copy(numbers[piece], axes, dtype), True)
            self._total.merge(part)

    def __iadd__(self, other: Sum) -> Sum:
        if not isinstance(other, Sum):
            raise TypeError(_ADDING_MESSAGE)
        self._total.merge(other._total)
        return self

    def __add__(self, other: Sum) -> Sum:
        total = Sum()
        total += self
        total += other
        return total

    # Otherwise NumPy would answer `array + sum` with advice on concatenation.
    __radd__ = __add__

    # This leaves the class without a hash, as befits a value that changes.
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sum):
            return NotImplemented
        return np.array_equal(self.words, other.words)

    @overload
    def root(self) -> np.float64: ...
    @overload
    def root(self, dtype: FloatType[Float]) -> Float: ...
    @overload
    def root(self, dtype: DTypeLike) -> Floating: ...

    def root(self, dtype: Any = np.float64) -> Any:
        """The root, rounded once to float16, bfloat16, float32 or float64."""
        out = np.empty((), float_type(dtype))
        if flags := self._total.write_root(out):
            _core.report_norm(flags)
        return out[()]

    @property
    def words(self) -> NDArray[np.uint64]:
        """A copy of the 188 words of C's hypot_sum. They mean the same on
        every machine and in every later release."""
        words = np.empty(_core.WORDS, np.uint64)
        self._total.write_words(words)
        return words

    @classmethod
    def from_words(cls, words: Iterable[SupportsIndex]) -> Sum:
        """The sum that has these words. They may be the word-by-word total of
        up to 2**31 sums, as MPI's Allreduce gives it."""
        total = cls()
        total.__setstate__(words)
        return total

    def __reduce__(self) -> tuple[type[Sum], tuple[()], list[int]]:
        return type(self), (), self.words.tolist()

    def __setstate__(self, words: Iterable[SupportsIndex]) -> None:
        integers = [index(word) for word in words]
        if len(integers) != _core.WORDS or not all(
                0 <= word < 2 ** 64 for word in integers):
            raise ValueError(
                f"a sum has {_core.WORDS} words, each from 0 to 2**64 - 1")
        self._total.merge_words(np.array(integers, np.uint64))

    def __repr__(self) -> str:
        with np.errstate(all="ignore"):
            return f"<libhypot.Sum with root {float(self.root())}>"


def _refuse(unit: Unit | None) -> None:
    if unit is not None:
        unit.refuse_if_foreign()
        raise TypeError(
            "a Sum would drop the unit: add the numbers in one unit, as "
            "x.m_as(unit) gives them in Pint and x.to_value(unit) in astropy")
