"""The right answers, from Python's integers and no code of the library's."""

import math
from fractions import Fraction

import numpy as np

# Every float64 is a whole number of these.
UNIT = 1074


def real_type(dtype):
    dtype = np.dtype(dtype)
    if dtype.kind not in "fc":
        return np.dtype(np.float64)
    return np.finfo(dtype.newbyteorder("=")).dtype


def root(numbers, dtype):
    """The norm of Python floats, rounded once to the nearest of that type."""
    if any(math.isinf(number) for number in numbers):
        return math.inf
    if any(math.isnan(number) for number in numbers):
        return math.nan
    total = 0
    for number in numbers:
        numerator, denominator = number.as_integer_ratio()
        total += (numerator * numerator) << 2 * (
            UNIT + 1 - denominator.bit_length())
    info = np.finfo(dtype)
    whole = math.isqrt(total)
    ulp = 1 << max(whole.bit_length() - 1 - info.nmant,
                   UNIT + info.minexp - info.nmant)
    below = whole // ulp
    excess = 4 * total - ((2 * below + 1) * ulp) ** 2
    count = below + (excess > 0 or excess == 0 and below % 2 == 1)
    rounded = Fraction(count * ulp, 1 << UNIT)
    return float(rounded) if rounded < 2 ** info.maxexp else math.inf


def norm(x, axis=None, keepdims=False):
    x = np.asarray(x)
    dtype = real_type(x.dtype)
    axes = range(x.ndim) if axis is None else np.atleast_1d(axis).astype(int)
    axes = [each % x.ndim for each in axes]
    kept = [each for each in range(x.ndim) if each not in axes]
    vectors = x.transpose(kept + axes)
    out = np.empty(vectors.shape[:len(kept)], dtype)
    for index in np.ndindex(out.shape):
        vector = np.ravel(vectors[index])
        parts = [vector.real, vector.imag] if x.dtype.kind == "c" else [vector]
        out[index] = root(np.concatenate(parts).astype(float).tolist(), dtype)
    return np.expand_dims(out, tuple(axes)) if keepdims else out


def hypot(x, y):
    return norm(np.stack(np.broadcast_arrays(x, y)), axis=0)


def assert_same(actual, right):
    """The same type, shape and bits. A NaN matches any NaN."""
    actual, right = np.asarray(actual), np.asarray(right)
    np.testing.assert_array_equal(actual, right, strict=True)
    assert not np.signbit(actual).any()
