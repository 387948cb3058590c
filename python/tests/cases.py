"""Arrays to test with: seeded strategies, and constructed hard vectors."""

import math

import numpy as np
from hypothesis import settings, strategies as st
from ml_dtypes import bfloat16, finfo

FLOATS = ["float16", "float32", "float64"]
FORMATS = [*FLOATS, "bfloat16"]
COMPLEX = ["complex64", "complex128"]
INTEGERS = list("?bBhHiIlLqQ")
# As in _copies.py: a longer vector that must be copied goes in pieces.
LONGEST_WHOLE = 12288


def effort(share):
    """Gives a test this multiple of the profile's examples."""
    return settings(max_examples=math.ceil(share * settings().max_examples))


def numbers(shape, dtype, seed=1, kind="normal"):
    random, dtype = np.random.default_rng(seed), np.dtype(dtype)
    if dtype.kind == "b":
        return np.asarray(random.random(shape) < 0.5)
    if dtype.kind in "iu":
        limits = np.iinfo(dtype)
        return np.asarray(random.integers(
            limits.min, limits.max, shape, dtype, endpoint=True), dtype)
    info = finfo(dtype)
    size = math.prod(shape) * (2 if dtype.kind == "c" else 1)
    parts = random.standard_normal(size)
    if kind == "wide":
        parts = np.ldexp(parts / 8, random.integers(
            info.minexp - info.nmant, info.maxexp, size))
    elif kind in ("tiny", "huge"):
        parts = parts / 8 * float(info.tiny if kind == "tiny" else info.max)
    elif kind == "special":
        for value in 0.0, -0.0, np.nan, -np.inf:
            parts[random.random(size) < 0.05] = value
    return parts.astype(info.dtype).view(dtype).reshape(shape)


def with_root_on_a_midpoint(dtype, length, nudge):
    """A vector whose norm is a midpoint, or else is off it by too little for
    a wider format to show. Returns it and its norm."""
    info = finfo(dtype)
    # Rounding to even goes down from the first, and up from the second.
    odd = 2 ** (info.nmant + 1) + (3 if nudge < 0 else 1)
    rest, parts = (odd * odd << 48) + nudge, []
    while rest:
        part = math.isqrt(rest)
        part &= -1 << max(part.bit_length() - info.nmant - 1, 0)
        parts.append(math.ldexp(part, -24))
        rest -= part * part
    vector = np.zeros(length, dtype)
    vector[np.linspace(0, length - 1, len(parts)).astype(int)] = parts
    return vector, np.dtype(dtype).type(odd + (1 if nudge > 0 else -1))


def signalling_nan(dtype):
    x = np.full(1, np.inf, dtype)
    x.view(f"u{x.itemsize}")[:] += 1
    return x


@st.composite
def shapes(draw):
    lengths = st.sampled_from([0, 1, 1, 2, 2, 3, 3, 4, 5, 8, 9, 17, 40, 130])
    return tuple(draw(st.lists(lengths, max_size=4).filter(
        lambda shape: math.prod(shape) <= 3000)))


@st.composite
def views(draw, dtypes, shape=None):
    """Any layout: permuted, stepped, reversed, broadcast, byte-swapped,
    unaligned, a field of a record, or read-only. The gaps hold NaNs."""
    shape = draw(shapes()) if shape is None else shape
    dtype = np.dtype(draw(st.sampled_from(dtypes)))
    values = numbers(shape, dtype, draw(st.integers(0, 99)), draw(
        st.sampled_from(["normal", "wide", "tiny", "huge", "special"])))
    rarely = st.sampled_from([False, False, False, True])
    # ml_dtypes does not read a swapped bfloat16 as such everywhere.
    if draw(rarely) and dtype != bfloat16:
        dtype = dtype.newbyteorder()
    strides, extent = [0] * len(shape), dtype.itemsize + draw(rarely)
    for axis in draw(st.permutations(range(len(shape)))):
        strides[axis] = extent * draw(st.sampled_from([1, 1, 1, -1, 2, -3, 0]))
        extent = max(abs(strides[axis]) * shape[axis], extent)
    start = draw(rarely) + sum(
        -stride * max(n - 1, 0) for stride, n in zip(strides, shape)
        if stride < 0)
    memory = np.full(start + extent + 1, 0xff, np.uint8)
    view = np.ndarray(shape, dtype, memory, start, strides)
    view[...] = values
    view.flags.writeable = draw(st.booleans())
    return view


def axes(ndim):
    """None, an integer or a tuple, with either sign."""
    if ndim == 0:
        return st.sampled_from([None, ()])
    one = st.integers(-ndim, ndim - 1)
    several = st.lists(one, unique_by=lambda axis: axis % ndim).map(tuple)
    return st.none() | one | several
