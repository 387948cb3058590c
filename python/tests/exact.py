"""The right answers, from Python's integers and no code of the library's."""

import math
from fractions import Fraction

import numpy as np
from ml_dtypes import bfloat16, finfo

# Every float64 is a whole number of these.
UNIT = 1074


def real_type(dtype):
    dtype = np.dtype(dtype)
    if dtype.type is bfloat16:
        return np.dtype(bfloat16)
    if dtype.kind not in "fc":
        return np.dtype(np.float64)
    return np.finfo(dtype.newbyteorder("=")).dtype


def square(number):
    """In units of 2**(-2 * UNIT)."""
    numerator, denominator = number.as_integer_ratio()
    return (numerator * numerator) << 2 * (UNIT + 1 - denominator.bit_length())


def root_of_ratio(above, below, dtype):
    """sqrt(above / below) units, rounded once to the nearest of that type."""
    info = finfo(dtype)
    whole = math.isqrt(above // below)
    ulp = 1 << max(whole.bit_length() - 1 - int(info.nmant),
                   UNIT + int(info.minexp - info.nmant))
    down = whole // ulp
    excess = 4 * above - ((2 * down + 1) * ulp) ** 2 * below
    count = down + (excess > 0 or excess == 0 and down % 2 == 1)
    rounded = Fraction(count * ulp, 1 << UNIT)
    return float(rounded) if rounded < 2 ** int(info.maxexp) else math.inf


def root(numbers, dtype):
    """The norm of Python floats, rounded once to the nearest of that type."""
    if any(math.isinf(number) for number in numbers):
        return math.inf
    if any(math.isnan(number) for number in numbers):
        return math.nan
    return root_of_ratio(sum(map(square, numbers)), 1, dtype)


def unit_vector(numbers, dtype):
    if not all(map(math.isfinite, numbers)):
        return [math.nan] * len(numbers)
    total = sum(map(square, numbers)) or 1
    sizes = {size: root_of_ratio(square(size) << 2 * UNIT, total, dtype)
             for size in set(map(abs, numbers))}
    return [math.copysign(sizes[abs(number)], number) for number in numbers]


def floats(x):
    """Its numbers, or their parts, as Python's."""
    x = np.asarray(x)
    wide = x.astype(complex if x.dtype.kind == "c" else float)
    return wide.ravel().view(float).tolist()


def split_axes(ndim, axis):
    """The kept axes and the reduced ones."""
    axes = range(ndim) if axis is None else np.atleast_1d(axis).astype(int)
    axes = [each % ndim for each in axes]
    return [each for each in range(ndim) if each not in axes], axes


def norm(x, axis=None, keepdims=False, dtype=None):
    x = np.asarray(x)
    dtype = real_type(dtype or x.dtype)
    kept, axes = split_axes(x.ndim, axis)
    vectors = x.transpose(kept + axes)
    out = np.empty(vectors.shape[:len(kept)], dtype)
    for index in np.ndindex(out.shape):
        out[index] = root(floats(vectors[(*index, ...)]), dtype)
    return np.expand_dims(out, tuple(axes)) if keepdims else out


def normalize(x, axis=-1):
    x = np.asarray(x)
    dtype = real_type(x.dtype)
    out = np.empty(x.shape, x.dtype.type if x.dtype.kind == "c" else dtype)
    kept, axes = split_axes(x.ndim, axis)
    vectors, results = x.transpose(kept + axes), out.transpose(kept + axes)
    for index in np.ndindex(vectors.shape[:len(kept)]):
        vector, result = vectors[(*index, ...)], results[(*index, ...)]
        parts = np.array(unit_vector(floats(vector), dtype)).astype(dtype)
        result[...] = parts.view(out.dtype).reshape(result.shape)
    return out


def hypot(x, y):
    return norm(np.stack(np.broadcast_arrays(x, y)), axis=0)


def assert_same_signed(actual, right):
    """The same type, shape and bits. A NaN matches any NaN."""
    actual, right = np.asarray(actual), np.asarray(right)
    assert (actual.dtype, actual.shape) == (right.dtype, right.shape)
    with np.errstate(invalid="ignore"):
        actual, right = np.array(floats(actual)), np.array(floats(right))
    np.testing.assert_array_equal(actual, right)
    assert np.all((np.signbit(actual) == np.signbit(right)) | np.isnan(right))


def assert_same(actual, right):
    """The same, and with no sign, even on a NaN."""
    assert_same_signed(actual, right)
    assert not np.signbit(actual).any()
