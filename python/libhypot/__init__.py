"""Fast, correctly rounded hypot, complex moduli, norms and unit vectors.

Each result is the float nearest to the true one, so it has the same bits on
every machine, and overflows or underflows only if the true one does.

>>> import numpy as np
>>> float(libhypot.norm(np.array([3e-200, 4e-200])))
5e-200
"""

import contextlib

from . import _core
from ._norm import norm
from ._normalize import normalize
from ._patch import patch_numpy
from ._sum import Sum

__all__ = ["Sum", "absolute", "hypot", "norm", "normalize", "patch_numpy"]
__version__ = _core.VERSION

absolute = _core.absolute_value
hypot = _core.hypotenuse

# Pickle then need not search every module for a ufunc's name. Before NumPy
# 2.2, a ufunc takes no attributes.
with contextlib.suppress(AttributeError):
    absolute.__module__ = hypot.__module__ = _core.__name__
