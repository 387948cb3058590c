from itertools import permutations

import numpy as np
import pytest
from hypothesis import example, given, strategies as st
from ml_dtypes import finfo

import exact
from cases import (COMPLEX, FORMATS, INTEGERS, LONGEST_WHOLE, axes, effort,
                   numbers, signalling_nan, views)
from exact import assert_same, assert_same_signed
from libhypot import norm, normalize

# Short vectors, ones that are worth a call each, and ones that go in pieces.
LENGTHS = [2, 5, 200, LONGEST_WHOLE + 1]


def is_broadcast(x):
    return any(stride == 0 and n > 1 for stride, n in zip(x.strides, x.shape))


def assert_right(x, axis, return_norm, out=None):
    right, norms = exact.normalize(x, axis), exact.norm(x, axis)
    with np.errstate(over="ignore", invalid="ignore"):
        vectors = normalize(x, axis, out=out, return_norm=return_norm)
    if return_norm:
        assert_same(vectors[1], norms)
        vectors = vectors[0]
    if out is not None:
        assert vectors is out
        vectors = out.astype(out.dtype.type)
    assert_same_signed(vectors, right)


@effort(2)
@given(st.data(), views(FORMATS + COMPLEX) | views(INTEGERS), st.booleans())
def test_any_layout_along_any_axes(data, x, return_norm):
    before = x.base.copy()
    assert_right(x, data.draw(axes(x.ndim)), return_norm)
    assert np.array_equal(x.base, before)


@given(st.data(), views(FORMATS + COMPLEX), st.booleans(), st.booleans())
def test_out_of_any_layout_gets_the_results_and_keeps_its_gaps(
        data, x, in_place, return_norm):
    out = x if in_place else data.draw(views([x.dtype.type], x.shape))
    out.flags.writeable = True
    if is_broadcast(out) and out.size:
        with pytest.raises(ValueError, match="broadcast"):
            normalize(x, None, out=out)
        return
    memory, before = out.base.copy(), out.copy()
    assert_right(x, data.draw(axes(x.ndim)), return_norm, out)
    out[...] = before
    assert np.array_equal(out.base, memory)


@pytest.mark.large
@pytest.mark.parametrize("dtype", [*FORMATS, ">f4", "complex64"])
@pytest.mark.parametrize("shape, axis", [
    ((LONGEST_WHOLE, 9), 0), ((LONGEST_WHOLE + 1, 17), 0),
    ((3, LONGEST_WHOLE + 1), 1), ((111, 2, 113), (0, 2)), ((4200, 3), 1),
    ((3, 4200), 0), ((5, 9, 130), 2)])
def test_views_that_outgrow_the_buffers(dtype, shape, axis):
    """Few distinct numbers keep the exact answers cheap."""
    x = np.random.default_rng(1).integers(-9, 9, shape).astype(dtype)
    right, norms = exact.normalize(x, axis), exact.norm(x, axis)
    padded = np.pad(x, [(0, 0)] * (x.ndim - 1) + [(0, 1)])[..., :-1]
    for view, out in (x, None), (np.asfortranarray(x), None), (padded, padded):
        vectors, lengths = normalize(view, axis, out=out, return_norm=True)
        assert_same_signed(vectors.astype(right.dtype), right)
        assert_same(lengths, norms)


@pytest.mark.parametrize("source, target", [
    (np.s_[1:], np.s_[:-1]), (np.s_[:-1], np.s_[1:]), (np.s_[::-1], np.s_[:]),
    (np.s_[::2], np.s_[1::2]), (np.s_[:10], np.s_[::2]), (np.s_[:], np.s_[:])])
@pytest.mark.parametrize("shape", [(20,), (20, 3)])
def test_out_may_overlap_x_in_any_way(source, target, shape):
    x = numbers(shape, "float64")
    assert_right(x[source], -1, True, x[target])


@effort(3)
@given(st.lists(st.tuples(st.integers(1, 4), st.integers(-24, 24)),
                min_size=1, max_size=3))
@example([(3, 2), (3, 2)])
@example([(2, 1)])
@example([(3, 4), (2, 6)])
@example([(4, 4), (3, 6)])
def test_out_is_refused_just_if_it_overlaps_itself(lengths_and_steps):
    """A step is half a number. The third example interleaves its rows."""
    shape, steps = zip(*lengths_and_steps)
    memory = np.zeros(1000, np.float16)
    out = np.ndarray(shape, np.float32, memory, 1000, np.multiply(steps, 2))
    places = sorted(np.dot(index, steps) for index in np.ndindex(shape))
    x = numbers(shape, "float32")
    if np.all(np.diff(places) >= 2):
        assert_right(x, -1, False, out)
        assert_right(out, 0, True, out)
    else:
        with pytest.raises(ValueError, match="overlaps itself"):
            normalize(x, out=out)
        assert not memory.any()


def test_out_may_be_the_transpose_or_another_type_of_x():
    x = numbers((9, 9), "float64")
    assert_right(x, -1, False, x.T)
    assert_right(x.view(np.int64), -1, False, x)


@pytest.mark.parametrize("dtype, number, right", [
    ("float64", 5e-324, "0x1.6a09e667f3bcdp-1"),
    ("float64", 1, "0x1.6a09e667f3bcdp-1"), ("float32", 3e38, "0x1.6a09e6p-1"),
    ("float16", 60000, "0x1.6ap-1"), ("bfloat16", 3e38, "0x1.6ap-1")])
def test_where_dividing_by_the_norm_fails(dtype, number, right):
    x, right = np.full(2, number, dtype), [float.fromhex(right)] * 2
    with np.errstate(all="raise"):
        assert exact.floats(normalize(x)) == right
    assert exact.floats(exact.normalize(x)) == right


@pytest.mark.parametrize("dtype", FORMATS)
@pytest.mark.parametrize("length", LENGTHS)
@pytest.mark.parametrize("order", "CF")
def test_errors_reach_errstate_and_none_is_false(dtype, length, order):
    info = finfo(dtype)
    x = np.zeros((3, length), dtype, order)
    x[0, 0] = -0.0

    def assert_raises(error, **options):
        with pytest.raises(FloatingPointError,
                           match=f"{error}.* encountered in normalize"):
            normalize(x, **options)

    with np.errstate(all="raise"):
        for value, error in [(np.nan, None), (info.max, "overflow"),
                             (info.smallest_subnormal, "underflow")]:
            x[1, :2] = value
            assert_same_signed(normalize(x), exact.normalize(x))
            if error:
                assert_raises(error, return_norm=True)
        x[1, :2] = 3, info.smallest_subnormal
        assert_raises("underflow")
        x[1, 0] = np.inf
        assert_raises("invalid")
        x[1, :1] = signalling_nan(dtype)
        assert_raises("invalid")


def test_results_have_numpys_types():
    vectors, norms = normalize([3, 4], return_norm=True)
    assert (type(vectors), type(norms)) == (np.ndarray, np.float64)
    assert type(normalize(np.float32(-2), None)) is np.float32
    assert normalize(np.ones((2, 0)), return_norm=True)[1].tolist() == [0, 0]
    assert normalize(np.ones((3, 4), order="F")).flags.f_contiguous


@pytest.mark.parametrize("out, error, message", [
    (np.zeros(3), ValueError, "shape"),
    (np.zeros((2, 2)), ValueError, "shape"),
    (np.zeros(2, "f4"), TypeError, "dtype float32"),
    (np.zeros(2, int), TypeError, "dtype int64"),
    (np.zeros(2, complex), TypeError, "dtype complex128"),
    (np.frombuffer(bytes(16)), ValueError, "read-only"),
    ([0.0, 0.0], TypeError, "not list")])
def test_a_bad_out_is_refused_and_untouched(out, error, message):
    with pytest.raises(error, match=message):
        normalize(np.array([3.0, 4]), out=out)
    assert not np.any(out)


@pytest.mark.parametrize("shape", [(40, 9000), (LONGEST_WHOLE + 1, 40)])
def test_an_error_is_raised_only_once_every_block_is_written(shape):
    x = np.ones(shape)
    x[0, 0] = np.inf
    with np.errstate(all="raise"), pytest.raises(FloatingPointError):
        normalize(x, 0, out=x)
    assert np.isnan(x[:, 0]).all()
    assert (x[:, 1:] == normalize(np.ones(len(x)))[0]).all()


@pytest.mark.parametrize("order", list(permutations(range(3))))
@pytest.mark.parametrize("dtype", ["f8", ">f4", "c8", "i2"])
def test_blocks_of_three_axes_give_what_packed_rows_do(order, dtype):
    x = (99 * numbers((2, 70, 700), "f8")).astype(dtype).transpose(order)
    for axis in range(3):
        rows = np.ascontiguousarray(np.moveaxis(x, axis, -1), x.dtype.type)
        right, norms = normalize(rows, return_norm=True)
        out, lengths = normalize(x, axis, return_norm=True)
        assert np.array_equal(np.moveaxis(out, axis, -1), right)
        assert np.array_equal(lengths, norms)
        assert np.array_equal(norm(x, axis=axis), norms)
