import numpy as np
import pytest
from hypothesis import given, strategies as st
from ml_dtypes import finfo

import exact
from cases import (COMPLEX, FORMATS, INTEGERS, LONGEST_WHOLE, axes, effort,
                   numbers, signalling_nan, views, with_root_on_a_midpoint)
from exact import assert_same
from libhypot import norm

WIDER = [("float16", "float32"), ("float16", "float64"),
         ("bfloat16", "float32"), ("bfloat16", "float64"),
         ("float32", "float64")]


@effort(5)
@given(st.data(), views(FORMATS + COMPLEX) | views(INTEGERS), st.booleans())
def test_any_layout_along_any_axes(data, x, keepdims):
    axis = data.draw(axes(x.ndim))
    with np.errstate(over="ignore"):
        assert_same(norm(x, axis=axis, keepdims=keepdims),
                    exact.norm(x, axis, keepdims))


@pytest.mark.large
@effort(0.25)
@given(st.data(), st.sampled_from([
    (LONGEST_WHOLE, 9), (LONGEST_WHOLE + 1, 9), (LONGEST_WHOLE // 2, 3, 2),
    (111, 111, 3), (2, 2, 6200), (3, 13000), (400, 130)]))
def test_views_that_outgrow_the_buffers(data, shape):
    x = data.draw(views(FORMATS + COMPLEX + ["int16"], shape))
    axis = data.draw(st.sampled_from([None, 0, (0, 1), (0, -1), -1]))
    with np.errstate(over="ignore"):
        assert_same(norm(x, axis=axis), exact.norm(x, axis))


@pytest.mark.parametrize("dtype", FORMATS)
@pytest.mark.parametrize("length", [60, 13000])
@pytest.mark.parametrize("nudge", [-1, 0, 1])
def test_it_is_rounded_once(dtype, length, nudge):
    vector, right = with_root_on_a_midpoint(dtype, length, nudge)
    assert_same(exact.norm(vector), right)
    matrix = np.zeros((length // 10, 11), dtype)
    matrix[:, :10] = vector.reshape(-1, 10)
    swapped = vector.view(f"u{vector.itemsize}").byteswap().view(
        vector.dtype.newbyteorder())
    for x in vector, vector.repeat(2)[::2], matrix[:, :10], swapped:
        assert_same(norm(x), right)
    assert_same(norm(np.tile(vector, (9, 1)).T.copy(), axis=0), [right] * 9)


@pytest.mark.large
def test_every_float16_keeps_its_bits_through_a_running_sum():
    every = np.arange(0x7c01, dtype=np.uint16)[::-1].view(np.float16)
    x = np.zeros((len(every), 2 * LONGEST_WHOLE + 2), np.float16)[:, ::2]
    x[:, 77] = -every
    with np.errstate(all="raise"):
        assert_same(norm(x, axis=1), every)


@pytest.mark.parametrize("dtype", FORMATS)
@pytest.mark.parametrize("length", [2, 5, 100, LONGEST_WHOLE + 1])
@pytest.mark.parametrize("step", [1, 2])
def test_errors_reach_errstate_and_none_is_false(dtype, length, step):
    info = finfo(dtype)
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


@effort(0.5)
@given(st.data(), st.sampled_from([*WIDER, ("complex64", "float64")]))
def test_a_wider_result_in_any_layout(data, types):
    shape = data.draw(st.sampled_from([None] * 5 + [(2047, 3), (3, 2048)]))
    x = data.draw(views(types[:1], shape))
    axis = data.draw(axes(x.ndim))
    with np.errstate(over="ignore"):
        assert_same(norm(x, axis=axis, dtype=types[1]),
                    exact.norm(x, axis, dtype=types[1]))


@pytest.mark.parametrize("own, wide", WIDER[:4])
def test_every_16_bit_number_is_widened_exactly(own, wide):
    infinity = np.array(np.inf, own).view(np.uint16)
    every = np.arange(infinity + 1, dtype=np.uint16).view(own)
    with np.errstate(all="raise"):
        assert_same(norm(-every, axis=(), dtype=wide), every.astype(wide))


@pytest.mark.parametrize("own, wide", WIDER)
@pytest.mark.parametrize("length", [2, 3000])
def test_a_wider_result_has_its_own_flags(own, wide, length):
    x = np.zeros(length, own)
    with np.errstate(all="raise"):
        x[:2] = finfo(own).tiny
        assert_same(norm(x, dtype=wide), exact.norm(x, dtype=wide))
        x[:2] = finfo(own).max
        if finfo(wide).maxexp > finfo(own).maxexp:
            assert_same(norm(x, dtype=wide), exact.norm(x, dtype=wide))
        else:
            with pytest.raises(FloatingPointError, match="overflow"):
                norm(x, dtype=wide)
    x[:1], x[1] = signalling_nan(own), np.inf
    with pytest.warns(RuntimeWarning, match="invalid"):
        assert np.isnan(norm(x, dtype=wide))


@pytest.mark.parametrize("own", FORMATS + COMPLEX + ["int8"])
def test_dtype_must_lose_nothing(own):
    x = np.ones(4, own)
    real = exact.real_type(own).name
    for wanted in FORMATS:
        if wanted == real or (real, wanted) in WIDER:
            assert_same(norm(x, dtype=wanted), np.array(2, wanted))
        else:
            with pytest.raises(TypeError, match="would lose"):
                norm(x, dtype=wanted)
    for wanted in int, complex, np.longdouble, np.dtype(float).newbyteorder():
        with pytest.raises(TypeError, match="dtype must be"):
            norm(x, dtype=wanted)


@pytest.mark.parametrize("ndim, ord, axis", [
    (3, None, None), (1, 2, None), (1, 2.0, 0), (3, 2, 1), (3, 2, (1,)),
    (2, "fro", None), (2, "f", None), (3, "fro", (0, -1)), (3, None, (2, 1))])
@pytest.mark.parametrize("keepdims", [False, True])
def test_numpys_arguments_mean_what_they_do_there(ndim, ord, axis, keepdims):
    x = numbers((3, 4, 5)[:ndim], "float64")
    ours = norm(x, ord, axis, keepdims)
    numpys = np.linalg.norm(x, ord, axis, keepdims)
    assert_same(ours, exact.norm(x, axis, keepdims))
    assert type(ours) is type(numpys) and ours.shape == numpys.shape
    np.testing.assert_allclose(ours, numpys, rtol=1e-14)


@pytest.mark.parametrize("ndim, ord, axis", [
    (1, 1, None), (1, 0, None), (1, -2, None), (1, np.inf, None),
    (1, "fro", None), (2, 2, None), (3, 2, (0, 1)), (2, "nuc", None),
    (2, "fro", 0), (3, "fro", None), (3, 2, None), (0, 2, None),
    (1, np.array([2, 2]), None)])
def test_another_norm_is_left_to_numpy(ndim, ord, axis):
    with pytest.raises(ValueError, match=r"numpy\.linalg\.norm"):
        norm(np.ones((2,) * ndim), ord, axis)


@pytest.mark.parametrize("dtype", FORMATS + COMPLEX)
@pytest.mark.parametrize("shape", [
    (), (3,), (5000,), (7, 3), (2, 3, 40),
    pytest.param((2, 3, 700), marks=pytest.mark.large)])
def test_a_packed_array_along_each_axis(dtype, shape):
    """Most of these are taken before Python has read the arguments."""
    x = numbers(shape, dtype)
    for view in x, x.T:
        for axis in None, *range(-x.ndim, x.ndim):
            right = exact.norm(view, axis)
            out = norm(view, axis=axis)
            assert_same(out, right)
            assert isinstance(out, np.ndarray) == (right.ndim > 0)
    for axis in x.ndim, -x.ndim - 1:
        with pytest.raises(getattr(np, "exceptions", np).AxisError):
            norm(x, axis=axis)


@pytest.mark.parametrize("dtype, wider", [
    (">f8", None), (">f2", "f4"), ("f2", "f8"), ("f4", "f8"), ("c8", "f8")])
@pytest.mark.parametrize("shape", [(40, 9000), (LONGEST_WHOLE + 1, 40)])
def test_many_blocks_report_an_error_once(dtype, wider, shape):
    x = np.ones(shape, dtype)
    x.real[0], x.real[-1] = signalling_nan(x.real.dtype.type), np.inf
    with pytest.warns(RuntimeWarning, match="invalid.* in norm$") as warnings:
        assert np.isnan(norm(x, axis=0, dtype=wider)).all()
    assert len(warnings) == 1


@pytest.mark.parametrize("dtype", ["c8", "c16", ">c16"])
@pytest.mark.parametrize("cut", [
    np.s_[:, :], np.s_[::-1, 3:], np.s_[::2, ::-1], np.s_[:, ::3]])
def test_many_complex_columns_are_as_their_rows(dtype, cut):
    parts = np.random.default_rng(1).standard_normal((150, 1402))
    x = parts.view("c16").astype(dtype)[cut]
    assert_same(norm(x, axis=0), norm(x.T.copy(), axis=1))
