"""Fast, correctly rounded hypot, complex absolute values and norms.

Each result is the float nearest to the true one, so it has the same bits on
every machine, and overflows or underflows only if the true one does.

>>> import numpy as np
>>> float(libhypot.norm(np.array([3e-200, 4e-200])))
5e-200
"""

import contextlib

from . import _core
from ._norm import norm
from ._patch import patch_numpy

__all__ = ["absolute", "hypot", "norm", "patch_numpy"]
__version__ = _core.VERSION

absolute = _core.absolute_value
hypot = _core.hypot

# Pickle then need not search every module for a ufunc's name. Before NumPy
# 2.2, a ufunc takes no attributes.
with contextlib.suppress(AttributeError):
    absolute.__module__ = hypot.__module__ = _core.__name__
