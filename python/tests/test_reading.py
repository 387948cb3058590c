"""What counts as an array, and how the rest is refused."""

import array
import re
from collections import deque
from decimal import Decimal
from fractions import Fraction

import astropy.units as u
import ml_dtypes
import numpy as np
import pandas as pd
import pytest
import scipy
import xarray as xr
from scipy import sparse

from exact import assert_same_signed
from libhypot import Sum, absolute, hypot, norm, normalize

AxisError = getattr(np, "exceptions", np).AxisError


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
@pytest.mark.parametrize("function", [norm, normalize])
def test_bad_input(function, x, axis, error, message):
    with pytest.raises(error, match=message):
        function(x, axis=axis)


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
    assert normalize(x, axis=None).ravel().tolist() == [0.6, 0.8]
    assert Sum([x]).root() == 5


@pytest.mark.parametrize("dtype", ["int64", "float32", "float64", "complex64"])
def test_numbers_cut_from_a_frame_that_has_text(dtype):
    x = np.array([[3, 4], [5, 12]], dtype)
    frame = pd.DataFrame({"name": ["a", "b"], "x": x[:, 0], "y": x[:, 1]})
    rows = [frame.iloc[i][["x", "y"]] for i in range(2)]
    assert rows[0].dtype == object
    assert norm(rows[0]) == Sum(rows[:1]).root() == 5
    assert_same_signed(normalize(rows[0]), normalize(x[0]))
    for both in rows, [row.values for row in rows], frame.values[:, 1:]:
        assert norm(both, axis=1).tolist() == [5, 13]
    assert norm(frame.values[:0], axis=0).tolist() == [0, 0, 0]
    with pytest.raises(TypeError, match="the str in"):
        norm(frame.iloc[0])


@pytest.mark.parametrize("item", [
    "4", b"4", None, pd.NA, pd.NaT, np.ma.masked, Decimal("0.1"),
    Fraction(1, 3), 2 ** 53 + 1, np.int64(-2 ** 63), np.longdouble(4),
    np.timedelta64(4, "ns"), 4 * u.m, [4.0], type("Metres", (float,), {})(4)],
    ids=lambda item: type(item).__name__)
def test_an_object_that_is_no_plain_number_is_refused(item):
    x = np.array([3.0, 0], object)
    x[1] = item
    for argument in x, [x], np.ma.array(x):
        with pytest.raises(TypeError, match="dtype object"):
            norm(argument)


def test_objects_let_no_time_span_through_and_are_no_out():
    x = np.array([3.0, 4], object)
    with pytest.raises(TypeError, match="timedelta|object"):
        norm([x, np.ones(2, "m8[ns]")])
    with pytest.raises(TypeError, match="out has dtype object"):
        normalize(x, out=x)


@pytest.mark.parametrize("kind", [
    sparse.csr_matrix, sparse.csr_array, sparse.coo_array, sparse.dok_matrix])
@pytest.mark.parametrize("axis", [None, 1])
def test_a_sparse_matrix_is_refused_as_one(kind, axis):
    x = kind(np.array([[3.0, 0], [0, 4]]))
    for argument in x, [x, x]:
        with pytest.raises(TypeError, match="no sparse matrix"):
            norm(argument, axis=axis)


@pytest.mark.parametrize("family", ["array", "matrix"])
@pytest.mark.parametrize("form", "bsr coo csc csr dia dok lil".split())
def test_the_remedies_for_a_sparse_matrix(form, family):
    """Duplicate entries add up, and a diagonal's padding is no entry."""
    compressed = [3.0, 4], [0, 0], [0, 2]
    stored = {"coo": ([3.0, 4], ([0, 0], [0, 0])), "csc": compressed,
              "csr": compressed, "bsr": ([[[3.0]], [[4]]], *compressed[1:]),
              "dia": ([[7.0, 9]], [0])}.get(form, np.array([[7.0]]))
    x = getattr(sparse, f"{form}_{family}")(stored, shape=(1, 1))
    with pytest.raises(TypeError) as error:
        norm(x)
    remedies = re.search("pass (.*), or (.*) for", str(error.value)).groups()
    for remedy in remedies:
        assert norm(eval(remedy, {"scipy": scipy, "x": x})) == 7


@pytest.mark.parametrize("name", [
    name for name in dir(ml_dtypes) if re.match(r"(float|u?int)\d", name)])
@pytest.mark.parametrize("length", [0, 2])
def test_another_packages_dtype_is_refused_by_its_name(name, length):
    """Some have the character of longdouble, of float16 or of an integer."""
    with pytest.raises(TypeError, match=f"NumPy's own .* not dtype {name}:"):
        norm(np.zeros(length, getattr(ml_dtypes, name)))


@pytest.mark.parametrize("x", [["3"], np.ones(2, np.longdouble), None])
def test_a_sum_refuses_what_a_norm_does(x):
    with pytest.raises(TypeError, match="dtype|longdouble"):
        Sum().add(x)


def test_a_sum_of_a_frame_has_its_numbers_and_not_its_labels():
    assert Sum(pd.DataFrame([[3, 4]])).root() == 5


def test_the_ufuncs_give_float32_for_bfloat16():
    x = np.array([3, 4], ml_dtypes.bfloat16)
    for out, right in (hypot(x, x[::-1]), [5, 5]), (absolute(-x), [3, 4]):
        assert out.dtype == np.float32 and out.tolist() == right
