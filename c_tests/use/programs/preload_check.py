"""Prints a checksum of the expression given, as the manual's check does."""

import math  # noqa: F401
import sys
import zlib

import numpy as np

x, y = np.random.default_rng(1).standard_normal((2, 100_000))
print(zlib.crc32(np.asarray(eval(sys.argv[1]))))
