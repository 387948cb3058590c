import array
import re
import sys
import threading
from collections import deque

import ml_dtypes
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings, strategies as st
from scipy import sparse

import exact
from cases import (COMPLEX, FLOATS, INTEGERS, axes, views,
                   with_root_on_a_midpoint)
from exact import assert_same
from libhypot import norm

AxisError = getattr(np, "exceptions", np).AxisError
# As in src/norms.rs: a longer vector that must be copied goes in pieces.
LONGEST_WHOLE = 12288


@settings(max_examples=1500)
@given(st.data(), views(FLOATS + COMPLEX) | views(INTEGERS), st.booleans())
def test_any_layout_along_any_axes(data, x, keepdims):
    axis = data.draw(axes(x.ndim))
    with np.errstate(over="ignore"):
        assert_same(norm(x, axis=axis, keepdims=keepdims),
                    exact.norm(x, axis, keepdims))


@settings(max_examples=80)
@given(st.data(), st.sampled_from([
    (LONGEST_WHOLE, 9), (LONGEST_WHOLE + 1, 9), (LONGEST_WHOLE // 2, 3, 2),
    (111, 111, 3), (2, 2, 6200), (3, 13000), (400, 130)]))
def test_views_that_outgrow_the_buffers(data, shape):
    x = data.draw(views(FLOATS + COMPLEX + ["int16"], shape))
    axis = data.draw(st.sampled_from([None, 0, (0, 1), (0, -1), -1]))
    with np.errstate(over="ignore"):
        assert_same(norm(x, axis=axis), exact.norm(x, axis))


@pytest.mark.parametrize("dtype", FLOATS)
@pytest.mark.parametrize("length", [60, 13000])
@pytest.mark.parametrize("nudge", [-1, 0, 1])
def test_it_is_rounded_once(dtype, length, nudge):
    vector, right = with_root_on_a_midpoint(dtype, length, nudge)
    assert_same(exact.norm(vector), right)
    matrix = np.zeros((length // 10, 11), dtype)
    matrix[:, :10] = vector.reshape(-1, 10)
    swapped = vector.astype(vector.dtype.newbyteorder())
    for x in vector, vector.repeat(2)[::2], matrix[:, :10], swapped:
        assert_same(norm(x), right)
    assert_same(norm(np.tile(vector, (9, 1)).T.copy(), axis=0), [right] * 9)


def test_every_float16_keeps_its_bits_through_a_running_sum():
    every = np.arange(0x7c01, dtype=np.uint16)[::-1].view(np.float16)
    x = np.zeros((len(every), 2 * LONGEST_WHOLE + 2), np.float16)[:, ::2]
    x[:, 77] = -every
    with np.errstate(all="raise"):
        assert_same(norm(x, axis=1), every)


@pytest.mark.parametrize("dtype", FLOATS)
@pytest.mark.parametrize("length", [2, 5, 100, LONGEST_WHOLE + 1])
@pytest.mark.parametrize("step", [1, 2])
def test_errors_reach_errstate_and_none_is_false(dtype, length, step):
    info = np.finfo(dtype)
    x = np.zeros((9, length * step), dtype)[:, ::step]
    with np.errstate(all="raise"):
        for value in info.max / 2, info.tiny, np.nan, np.inf:
            x[4, :2] = value
            assert_same(norm(x, axis=1)[4], exact.norm(x[4, :2]))
        for value, error in [(info.max, "overflow encountered in norm"),
                             (info.smallest_subnormal, "underflow")]:
            x[4, :2] = value
            with pytest.raises(FloatingPointError, match=error):
                norm(x, axis=1)
        x[4, :2] = np.inf
        x.view(f"u{info.bits // 8}")[4, :1] += 1
        with pytest.raises(FloatingPointError, match="invalid"):
            norm(x, axis=1)
    with pytest.warns(RuntimeWarning, match="invalid") as warnings:
        assert np.isnan(norm(x))
    assert len(warnings) == 1


def test_an_earlier_error_is_not_blamed_on_it():
    x, large = np.ones(9), 1e308
    assert large * large == np.inf and norm(x) == 3


def test_results_have_numpys_types():
    assert type(norm([3, 4])) is np.float64 and norm(-2.0) == 2
    assert type(norm(np.ones(4, np.complex64))) is np.float32
    assert norm(np.ones((2, 2)), keepdims=True).tolist() == [[2]]
    assert norm(np.ones((0, 2)), axis=0).tolist() == [0, 0]
    assert norm(pd.DataFrame([[3, 4]]), axis=1).tolist() == [5]
    labelled = xr.DataArray([[3, 4], [5, 12]], dims=["point", "xy"])
    out = labelled.reduce(norm, "xy")
    assert out.equals(xr.DataArray([5, 13], dims="point"))


@pytest.mark.parametrize("x, axis, error, message", [
    (None, 1, TypeError, "dtype object"),
    ({0: 3.0}, None, TypeError, "dtype object"),
    ([[3], [4, 5]], None, ValueError, "inhomogeneous"),
    (np.ones(2, np.longdouble), None, TypeError, "precision of longdouble"),
    (np.ones(2, np.clongdouble), None, TypeError, "precision of longdouble"),
    (["3"], None, TypeError, "dtype <U1"),
    ([10 ** 30], None, TypeError, "dtype object"),
    (np.ones(2, "m8[s]"), None, TypeError, "timedelta"),
    ([1], 1, AxisError, "out of bounds"),
    ([[1]], (0, -3), AxisError, "out of bounds"),
    (1.0, 0, AxisError, "out of bounds"),
    ([[1]], (0, -2), ValueError, "repeated axis"),
    ([1], 0.0, TypeError, "axis must be"),
    (np.broadcast_to(1.0, (2 ** 55, 2)), 1, MemoryError, "allocate"),
])
def test_bad_input(x, axis, error, message):
    with pytest.raises(error, match=message):
        norm(x, axis=axis)


def test_a_list_that_holds_itself():
    x = []
    x += [x, x]
    with pytest.raises(ValueError, match="nested too deeply"):
        norm(x)


@pytest.mark.parametrize("x", [
    range(3, 5), deque([3, 4]), array.array("d", [3, 4]), bytearray([3, 4]),
    memoryview(np.array([[3.0], [4]])), np.array([[3, 4]]).view(np.matrix),
    [range(3, 4), (np.float32(4),)], [[[3]], np.array([[4]])],
    pd.Index([3, 4]), pd.Series([3, 4], dtype="category"),
    pd.DataFrame({"x": pd.array([3], "Int64"), "y": [4.0]})])
def test_any_container_of_plain_numbers(x):
    assert type(norm(x)) is np.float64 and norm(x) == 5


@pytest.mark.parametrize("kind", [
    sparse.csr_matrix, sparse.csr_array, sparse.coo_array, sparse.dok_matrix])
@pytest.mark.parametrize("axis", [None, 1])
def test_a_sparse_matrix_is_refused_as_one(kind, axis):
    x = kind(np.array([[3.0, 0], [0, 4]]))
    for argument in x, [x, x]:
        with pytest.raises(TypeError, match="no sparse matrix"):
            norm(argument, axis=axis)
    assert norm(x.toarray()) == norm(x.tocsr().data) == 5


@pytest.mark.parametrize("name", [
    name for name in dir(ml_dtypes) if re.match(r"(b?float|u?int)\d", name)])
@pytest.mark.parametrize("length", [0, 2])
def test_another_packages_dtype_is_refused_by_its_name(name, length):
    """Some have the character of longdouble, of float16 or of an integer."""
    with pytest.raises(TypeError, match=f"NumPy's own .* not dtype {name}:"):
        norm(np.zeros(length, getattr(ml_dtypes, name)))


def test_axis_is_not_taken_for_numpys_ord():
    with pytest.raises(TypeError, match="positional"):
        norm([[1]], 1)


def test_another_thread_runs_during_one_long_norm():
    """The interpreter never takes the GIL from the worker, so the main thread
    goes on before the result only if norm releases it."""
    x, results = np.broadcast_to(1.0, 2 ** 28), []
    worker = threading.Thread(target=lambda: results.append(norm(x)))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker.start()
        assert results == []
    finally:
        sys.setswitchinterval(interval)
        worker.join()
    assert results == [2 ** 14]
