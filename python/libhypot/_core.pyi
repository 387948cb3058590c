# NumPy's stubs let complex64 pass for complex128, so their overloads overlap.
# mypy: disable-error-code=overload-overlap

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._typing import Float

_Array = NDArray[Any]
_Axes = tuple[int, ...]
# The rows of several tables, and how many each has.
_Tables = tuple[NDArray[np.uint32], NDArray[np.uintp]]


# These two classes exist only for type checkers. The last overload of each
# gives Any, since pandas, xarray and Dask make a ufunc's result their own.
class _Hypot(np.ufunc):  # type: ignore[misc]
    @overload
    def __call__(self, x1: float, x2: float, /) -> np.float64: ...
    @overload
    def __call__(self, x1: NDArray[Float], x2: NDArray[Float],
                 /) -> NDArray[Float]: ...
    @overload
    def __call__(self, x1: ArrayLike, x2: ArrayLike, /, out: object = None,
                 **options: object) -> Any: ...


class _Absolute(np.ufunc):  # type: ignore[misc]
    @overload
    def __call__(self, x: NDArray[Float], /) -> NDArray[Float]: ...
    @overload
    def __call__(self, x: NDArray[np.complex64],
                 /) -> NDArray[np.float32]: ...
    @overload
    def __call__(self, x: NDArray[np.complex128],
                 /) -> NDArray[np.float64]: ...
    @overload
    def __call__(self, x: ArrayLike, /, out: object = None,
                 **options: object) -> Any: ...


VERSION: str
WORDS: int
hypotenuse: _Hypot
hypot: _Hypot
absolute_value: _Absolute
# It converts floats as a cast would, but keeps NaNs signalling. It takes
# uint16 for bfloat16.
widen: np.ufunc
# These report flags to errstate.
report_norm: np.ufunc
report_normalize: np.ufunc


def plain_norm(x: object, axis: object) -> Any:
    """The norm of an ndarray of NumPy's floats along its first axis, its last
    or all, if the library can read it in place. Otherwise None."""


def is_alike(x: _Array, out: _Array) -> bool:
    """Whether they have the same dtype, shape and strides."""


# The next six write to packed arrays that nothing else uses, and a table must
# be zeros. They give the flags that they raise. Those that take x give None,
# and write nothing, if it is empty or must be copied first.
def norms(x: _Array, axes: _Axes, out: _Array) -> int | None: ...
def sums(x: _Array, axes: _Axes, table: _Array) -> int | None: ...
def merge(parts: _Tables, table: _Array) -> None: ...
def roots(parts: _Tables, out: _Array) -> int: ...


def normalize(x: _Array, axes: _Axes, out: _Array,
              norms: _Array | None) -> int | None:
    """Here out need not be packed. It is alike, and is x or apart from it."""


def divide(x: _Array, axes: _Axes, out: _Array, parts: _Tables) -> int | None:
    """The same for parts of vectors, given the sums of the whole ones."""


def split(x: _Array, out: _Array) -> None: ...


class Total:
    """A running sum. Each method is one step for all threads."""

    def add(self, x: object, is_checked: bool) -> bool:
        """Adds nothing, and says so, unless it can read x in place. It takes
        bfloat16 only if the dtype has been checked."""

    def merge(self, other: Total) -> None: ...
    def merge_words(self, words: NDArray[np.uint64]) -> None: ...
    def write_words(self, out: NDArray[np.uint64]) -> None: ...
    def write_root(self, out: _Array) -> int: ...


def begin_patch() -> None:
    """Counts a patch. The first gives NumPy our loops."""


def end_patch(*exception: object) -> None:
    """Counts one patch less. The last gives NumPy its own loops back."""
