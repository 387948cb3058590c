import itertools
import pickle

import ml_dtypes
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, strategies as st

import exact
from cases import COMPLEX, FLOATS, INTEGERS, numbers, shapes, views
from exact import assert_same
from libhypot import absolute, hypot

TYPES = [*FLOATS, *INTEGERS]


@given(st.data(), shapes(), st.sampled_from(FLOATS))
def test_hypot_in_any_layout(data, shape, dtype):
    x = data.draw(views([dtype], shape))
    y = data.draw(views([dtype], shape[data.draw(st.integers(0, 1)):]))
    with np.errstate(over="ignore"):
        assert_same(hypot(x, y), exact.hypot(x, y))


@given(views(COMPLEX))
def test_modulus_in_any_layout(z):
    with np.errstate(over="ignore"):
        assert_same(absolute(z), exact.norm(z, axis=()))


@given(views(TYPES))
def test_magnitudes_are_numpys(x):
    np.testing.assert_array_equal(absolute(x), np.absolute(x), strict=True)


@pytest.mark.parametrize("dtype", FLOATS)
def test_long_strided_operands_and_outputs(dtype):
    x, y = numbers((2, 7501), dtype)
    out = np.full(5002, 7, dtype)
    hypot(x[::3], y[::-3], out=out[::2])
    assert_same(out[::2], exact.hypot(x[::3], y[::-3]))
    assert (out[1::2] == 7).all()


def test_types_are_chosen_as_numpy_chooses():
    operands = [np.ones(2, dtype) for dtype in TYPES] + [3, 2.5, np.float32(1)]
    for x, y in itertools.product(operands, repeat=2):
        assert hypot(x, y).dtype == np.hypot(x, y).dtype
    assert type(hypot(3.0, 4.0)) is np.float64


@pytest.mark.parametrize("dtype", FLOATS)
@pytest.mark.parametrize("shape", [(70,), (9, 70), (70, 9)])
def test_reduce_and_accumulate_round_at_each_step(dtype, shape):
    x = numbers(shape, dtype)
    for axis in range(x.ndim):
        rows = np.moveaxis(x, axis, 0)
        steps = list(itertools.accumulate(rows, exact.hypot))
        assert_same(hypot.reduce(x, axis=axis), steps[-1])
        np.testing.assert_array_equal(
            hypot.accumulate(x, axis=axis), np.stack(steps, axis), strict=True)


def test_the_other_methods():
    assert hypot.reduce([]) == 0 and hypot.reduce([-3.0]) == 3
    assert hypot.reduce([[0.0, 4], [0, 0]], axis=None, initial=3) == 5
    assert hypot.reduceat([3.0, 4, 5, 12], [0, 2]).tolist() == [5, 13]
    assert hypot.outer([3.0, 0], [4.0]).tolist() == [[5], [4]]
    x = np.array([3.0, 1])
    hypot.at(x, [0, 0], [4, 12])
    assert x.tolist() == [13, 1]


@pytest.mark.parametrize("dtype", FLOATS)
def test_an_output_may_overlap_its_operands_anyhow(dtype):
    parts = [slice(start, start + 100 * step, step)
             for start in (300, 301, 302, 333, 399) for step in (1, 2, -1)]
    original = numbers((700,), dtype)
    for first, second in itertools.product(parts, parts[:4]):
        right = exact.hypot(original[first], original[second])
        for place in parts:
            x = original.copy()
            hypot(x[first], x[second], out=x[place])
            assert_same(x[place], right)


@pytest.mark.parametrize("dtype", COMPLEX)
def test_a_modulus_may_overwrite_its_number(dtype):
    original = numbers((100,), dtype)
    for place in (lambda z: z.real, lambda z: z.imag,
                  lambda z: z.view(z.real.dtype)[:100]):
        z = original.copy()
        assert_same(absolute(z, out=place(z)), exact.norm(original, axis=()))


def test_where_leaves_the_rest_alone_and_raises_nothing_for_it():
    x = numbers((300,), "float64")
    mask = np.arange(300) % 50 < 30
    x[~mask] = 1.7e308
    with np.errstate(all="raise"):
        out = hypot(x, x, out=np.full(300, 7.0), where=mask)
    assert_same(out, np.where(mask, exact.hypot(x, x), 7.0))


@pytest.mark.parametrize("dtype", FLOATS)
@pytest.mark.parametrize("length", [1, 100])
def test_errors_reach_errstate(dtype, length):
    info = np.finfo(dtype)
    signalling = (np.array(np.inf, dtype).view(f"u{info.bits // 8}") + np.ones(
        1, f"u{info.bits // 8}")).view(dtype)
    for value, error in [(info.max, "overflow"), (signalling[0], "invalid"),
                         (info.smallest_subnormal, "underflow")]:
        x = np.ones(length, dtype)
        x[-1] = value
        with np.errstate(all="raise"):
            with pytest.raises(FloatingPointError, match=error):
                hypot(x, x)
            if dtype != "float16":
                with pytest.raises(FloatingPointError, match=error):
                    absolute(x.repeat(2).view(f"c{info.bits // 4}"))


@pytest.mark.parametrize("dtype", FLOATS)
def test_no_error_is_false(dtype):
    info = np.finfo(dtype)
    values = np.array(
        [0, info.tiny, 1, info.max / 2, np.inf, np.nan, -3], dtype)
    with np.errstate(all="raise"):
        x, y = np.meshgrid(values, values)
        out = hypot(x, y)
    assert_same(out, exact.hypot(x, y))


def test_what_would_be_lost_is_refused():
    with pytest.raises(TypeError, match="imaginary"):
        hypot(np.ones(3), [1j])
    for call in (lambda x: hypot(x, 1), absolute, hypot.reduce):
        with pytest.raises(TypeError, match="precision of longdouble"):
            call(np.ones(3, np.longdouble))
    with pytest.raises(TypeError, match="precision of longdouble"):
        absolute(np.ones(3, np.clongdouble))
    with pytest.raises(TypeError, match="not supported for the input types"):
        hypot("3", None)
    assert hypot(np.longdouble([3]), 4, dtype=float) == 5


def test_an_8_bit_float_is_not_taken_for_longdouble():
    x = np.array([3, 4], ml_dtypes.float8_e4m3fnuz)
    assert hypot(x[:1], x[1:]) == 5
    with pytest.raises(TypeError, match="not supported for the input types"):
        hypot(x, "3")
    with pytest.raises(TypeError, match="float8_e4m3fnuz"):
        absolute(x, casting="no")


def test_they_are_ufuncs_and_pickle():
    for ufunc in hypot, absolute:
        assert type(ufunc) is np.ufunc
        assert pickle.loads(pickle.dumps(ufunc)) is ufunc


def test_the_pickles_of_version_1_2_load():
    for stored, ufunc in [
            (b"\x80\x02clibhypot._core\nhypot\nq\x00.", hypot),
            (b"\x80\x02clibhypot._core\nabsolute_value\nq\x00.", absolute)]:
        assert pickle.loads(stored) is ufunc


@pytest.mark.parametrize("wrap", [
    pd.Series, pd.DataFrame, xr.DataArray, np.ma.MaskedArray])
def test_other_arrays_keep_their_type_and_get_our_bits(wrap):
    z = numbers((3000,), "complex128")
    for out in hypot(wrap(z.real), wrap(z.imag)), absolute(wrap(z)):
        assert type(out) is wrap
        assert_same(np.asarray(out).ravel(), exact.norm(z, axis=()))
