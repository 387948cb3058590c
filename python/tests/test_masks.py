"""A number that a mask hides never counts in a norm."""

from collections import UserList, deque

import astropy.units as u
import netCDF4
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from astropy.nddata import NDDataArray
from astropy.table import MaskedColumn
from astropy.utils.masked import Masked

from libhypot import Sum, absolute, hypot, norm, normalize

NUMBERS = np.array([3.0, 4, 12])
LAST, NONE = np.array([False, False, True]), np.zeros(3, bool)


@pytest.fixture
def netcdf(tmp_path):
    """Makes a variable. Its mask shows only in what __array__ returns."""
    with netCDF4.Dataset(tmp_path / "x.nc", "w") as dataset:
        def variable(numbers, mask):
            dataset.createDimension("n", len(numbers))
            x = dataset.createVariable("x", "f8", "n")
            x[:] = np.ma.array(numbers, mask=mask)
            return x

        yield variable


@pytest.fixture(params=[
    "netCDF4", np.ma.array, Masked, MaskedColumn, NDDataArray])
def masked(request, netcdf):
    return netcdf if request.param == "netCDF4" else request.param


class Rows:
    """A sequence to NumPy, though not to collections.abc."""

    def __init__(self, rows):
        self.rows = rows

    def __len__(self):
        return len(self.rows)

    def __getitem__(self, index):
        return self.rows[index]


def in_a_frame(x):
    frame = pd.DataFrame({"zeros": np.zeros(3)})
    frame["x"] = x
    return frame


NESTS = [
    lambda x: x, lambda x: [x], lambda x: ([0, 0, 0], x),
    lambda x: [[np.zeros(3)], [x]], lambda x: [[[[x]]]],
    lambda x: deque([x]), lambda x: [UserList([x])], lambda x: Rows([x])]


@pytest.mark.parametrize("nest", NESTS)
def test_a_hidden_number_is_refused(masked, nest):
    x = nest(masked(NUMBERS, mask=LAST))
    for function in norm, normalize, Sum().add:
        with pytest.raises(TypeError, match="mask hides"):
            function(x)


def test_out_may_hide_no_result():
    with pytest.raises(TypeError, match="mask hides"):
        normalize(NUMBERS, out=np.ma.array(np.zeros(3), mask=LAST))


@pytest.mark.parametrize("nest", NESTS)
def test_a_mask_that_hides_nothing_is_no_obstacle(masked, nest):
    out = norm(nest(masked(NUMBERS, mask=NONE)))
    assert type(out) is np.float64 and out == 13


@pytest.mark.parametrize("hidden", [
    np.ma.masked, np.ma.array(12.0, mask=True), Masked(12.0, mask=True),
    Masked(12 * u.one, mask=True)], ids=lambda x: type(x).__name__)
def test_a_masked_scalar_is_refused(hidden):
    for x in hidden, [3, 4, hidden], [[3, 4], [0, hidden]], [[[3, hidden]]]:
        with pytest.raises(TypeError, match="mask hides"):
            norm(x)


@pytest.mark.parametrize("wrap, right", [
    (lambda mask: pint.Quantity(np.ma.array(NUMBERS, mask=mask), "m"),
     pint.Quantity(13, "m")),
    (lambda mask: Masked(NUMBERS * u.m, mask=mask), 13 * u.m),
    (lambda mask: np.ma.array(NUMBERS * u.m, mask=mask), 13 * u.m),
    (lambda mask: xr.DataArray(Masked(NUMBERS, mask=mask)), 13),
    (lambda mask: pd.Series(Masked(NUMBERS, mask=mask)), 13),
    (lambda mask: in_a_frame(Masked(NUMBERS, mask=mask)), 13)])
def test_a_mask_within_or_around_another_layer(wrap, right):
    with pytest.raises(TypeError, match="mask hides"):
        norm(wrap(LAST))
    assert norm(wrap(NONE)) == right


def test_the_remedies_leave_the_hidden_number_out(netcdf):
    assert norm(np.ma.array(NUMBERS, mask=LAST).filled(0)) == 5
    assert norm(Masked(NUMBERS, mask=LAST).filled(0)) == 5
    assert norm(netcdf(NUMBERS, LAST)[:].filled(0)) == 5


def test_masked_records_are_refused_for_their_dtype():
    with pytest.raises(TypeError, match="not dtype"):
        norm(np.ma.array(np.ones(2, "f8,f8"), mask=True))


def test_a_missing_value_of_pandas_or_xarray_is_a_nan():
    assert np.isnan(norm(pd.Series([3, 4, None], dtype="Float64")))
    assert np.isnan(norm(xr.DataArray(np.ma.array(NUMBERS, mask=LAST))))


@pytest.mark.parametrize("kind", [np.ma.array, Masked, MaskedColumn])
def test_the_ufuncs_keep_the_mask_of_an_array(kind):
    x = kind(NUMBERS, mask=LAST)
    assert hypot(x, 0).filled(0).tolist() == [3, 4, 0]
    assert absolute(x * 1j).filled(0).tolist() == [3, 4, 0]


def test_numpy_drops_other_masks_before_any_ufunc_as_the_manual_warns(netcdf):
    variable, row = netcdf(NUMBERS, LAST), np.ma.array(NUMBERS, mask=LAST)
    for x, remedy in (variable, variable[:]), ([row], np.ma.stack([row])):
        for ufunc in absolute, np.absolute, lambda x: hypot(x, 0):
            assert not np.ma.is_masked(ufunc(x))
            assert ufunc(remedy).ravel().tolist() == [3, 4, None]
