# NumPy's stubs let complex64 pass for complex128, so their overloads overlap.
# mypy: disable-error-code=overload-overlap

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._typing import Float

_Table = NDArray[np.uint32]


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


def plain_norm(x: object, axis: object) -> Any:
    """The norm of a packed ndarray of NumPy's floats, along all its axes or
    its last. For any other arguments it gives None."""


def norms(x: NDArray[Any], axes: tuple[int, ...], out: NDArray[Any]) -> None:
    """Writes the norm of each vector along these axes to a new array, whose
    type may be wider. An empty x writes nothing, so out must then be zeros."""


def sums(x: NDArray[Any], axes: tuple[int, ...], out: _Table) -> None:
    """Writes each vector's running sum to a new table of zeros."""


def merge(parts: tuple[_Table, ...], out: _Table) -> None:
    """Writes the total at each place of the parts to a new table of zeros."""


def roots(parts: tuple[_Table, ...], out: NDArray[Any]) -> None:
    """Writes the roots of those totals to a new array of floats."""


def accumulate(words: NDArray[np.uint64], others: NDArray[np.uint64]) -> None:
    """Adds the other running sum to the first, in one step for all threads."""


def is_alike(x: NDArray[Any], out: NDArray[Any]) -> bool:
    """Whether they have the same dtype, shape and strides."""


def normalize(x: NDArray[Any], axes: tuple[int, ...], out: NDArray[Any],
              norms: NDArray[Any] | None) -> None:
    """Writes unit vectors to out, which is alike, and is x or apart from it.
    It writes the norms as `norms` does."""


def divide(x: NDArray[Any], axes: tuple[int, ...], out: NDArray[Any],
           parts: tuple[_Table, ...]) -> None:
    """The same for parts of vectors, given the sums of the whole ones."""


def begin_patch() -> None:
    """Counts a patch. The first gives NumPy our loops."""


def end_patch(*exception: object) -> None:
    """Counts one patch less. The last gives NumPy its own loops back."""
