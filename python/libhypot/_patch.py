"""Puts our loops into NumPy's own ufuncs."""

from __future__ import annotations

from contextlib import AbstractContextManager

from . import _core


class _Patch(AbstractContextManager[None]):
    """It counts from the moment it is made, so its first `with` adds none.

    Pickles name this class.
    """

    def __init__(self) -> None:
        _core.begin_patch()
        self._is_new = True

    def __getstate__(self) -> dict[str, bool]:
        """A copy has not been counted, here or in another process."""
        return {"_is_new": False}

    def __enter__(self) -> None:
        # The pop is one step, so only one thread can find the patch new.
        if not vars(self).pop("_is_new", False):
            _core.begin_patch()

    # Ctrl-C could stop a method written in Python before its first line.
    __exit__ = staticmethod(_core.end_patch)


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
