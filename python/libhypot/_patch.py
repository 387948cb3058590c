"""Puts our loops into NumPy's own ufuncs."""

from __future__ import annotations

import threading
from contextlib import AbstractContextManager

from . import _core

_lock = threading.Lock()
# NumPy has our loops while this is above zero.
_patches = 0


def _count(change: int) -> None:
    global _patches
    with _lock:
        if (_patches == 0) != (_patches + change == 0):
            _core.swap_numpy_loops()
        _patches += change


class _Patch(AbstractContextManager[None]):
    """It counts from the moment it is made, so its first `with` adds none."""

    def __init__(self) -> None:
        _count(1)
        self._is_new = True

    def __getstate__(self) -> dict[str, bool]:
        """A copy has not been counted, here or in another process."""
        return {"_is_new": False}

    def __enter__(self) -> None:
        if not self._is_new:
            _count(1)
        self._is_new = False

    def __exit__(self, *exception: object) -> None:
        _count(-1)


def patch_numpy() -> AbstractContextManager[None]:
    """Gives numpy.hypot and the complex numpy.absolute our loops.

    That reaches code that you do not own, however it has imported them, and
    abs() of a complex array. It holds for every thread of this process. A
    plain call lasts; as a context manager it ends on leaving, even by an
    exception. NumPy gets its loops back once no patch is left.

    It cannot reach numpy.linalg.norm, abs() of a NumPy or Python scalar,
    longdouble and object arrays, math.hypot, compiled code such as Numba's,
    or other processes such as Dask's workers.

    >>> import numpy as np
    >>> with libhypot.patch_numpy():
    ...     float(np.hypot(27, 17))
    31.906112267087632
    """
    return _Patch()
