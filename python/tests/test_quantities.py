"""The norm of a quantity has its unit."""

from collections import deque
from uuid import uuid4

import astropy.units as u
import dask.array as da
import netCDF4
import numpy as np
import pandas as pd
import pint
import pint_pandas
import pytest
import quantities
import unyt
import xarray as xr
from astropy.coordinates import Latitude
from astropy.nddata import NDData, NDDataArray
from astropy.table import Column, MaskedColumn, QTable, Table

import exact
from cases import COMPLEX, FLOATS, numbers
from exact import assert_same
from libhypot import Sum, absolute, hypot, norm, normalize, patch_numpy

# A result in another registry than its operand's could not be compared.
PINT = pint.UnitRegistry()
POINTS = np.array([[3.0, 4], [5, 12]])


@pytest.fixture(params=[PINT.Quantity, u.Quantity], ids=["Pint", "astropy"])
def quantity(request):
    return request.param


def assert_quantity(actual, right):
    assert type(actual) is type(right)
    if isinstance(right, u.Quantity):
        assert actual.unit == right.unit
        assert_same(actual.value, right.value)
    else:
        assert actual.units == right.units
        assert_same(actual.magnitude, right.magnitude)


@pytest.mark.parametrize("dtype", FLOATS + COMPLEX + ["int64"])
@pytest.mark.parametrize("axis", [None, 1])
def test_the_unit_the_dtype_and_the_bits_are_kept(quantity, dtype, axis):
    x = numbers((20, 3), dtype)
    out = norm(quantity(x, "km/s"), axis=axis)
    assert_quantity(out, quantity(exact.norm(x, axis), "km/s"))


def test_a_unit_vector_has_no_unit_and_its_norm_has(quantity):
    vectors, norms = normalize(quantity(POINTS, "km"), return_norm=True)
    assert type(vectors) is np.ndarray
    assert_same(vectors, exact.normalize(POINTS))
    assert_quantity(norms, quantity([5.0, 13], "km"))


def test_what_cannot_keep_a_unit_refuses_it(quantity):
    x = quantity(POINTS.copy(), "m")
    with pytest.raises(TypeError, match="out must have none"):
        normalize(x, out=x)
    for arrays in x, [x]:
        with pytest.raises(TypeError, match="drop the unit"):
            Sum(arrays)


def test_a_scalar(quantity):
    assert_quantity(norm(quantity(-3, "m")), quantity(3.0, "m"))


def test_sequences_of_quantities(quantity):
    rows = [quantity(row, "m") for row in POINTS]
    scalars = [[quantity(x, "m") for x in row] for row in POINTS]
    for x in rows, deque(rows), scalars, (rows[0], scalars[1]):
        assert_quantity(norm(x, axis=1), quantity([5.0, 13], "m"))


def test_a_sequence_takes_the_unit_of_its_first_item(quantity):
    assert_quantity(norm([quantity(3000, "m"), quantity(4, "km")]),
                    quantity(5000.0, "m"))
    assert_quantity(norm([quantity(3, "percent"), quantity(4, "percent")]),
                    quantity(5.0, "percent"))


def test_a_sequence_with_a_plain_number_has_no_unit(quantity):
    for x in [quantity(300, "percent"), 4], [4, quantity(3, "")]:
        assert type(norm(x)) is np.float64 and norm(x) == 5


def test_a_sequence_of_unlike_dimensions_is_refused(quantity):
    for other in quantity(4, "s"), 4:
        with pytest.raises((pint.DimensionalityError, u.UnitConversionError)):
            norm([quantity(3, "m"), other])


def test_the_two_packages_do_not_mix():
    with pytest.raises(TypeError, match="cannot be mixed"):
        norm([3 * PINT.m, 4 * u.m])
    with pytest.raises(TypeError, match="quantity of quantities"):
        norm(PINT.Quantity(POINTS * u.m, "s"))


@pytest.mark.parametrize("x", [
    PINT.Quantity(POINTS, "degC"), PINT.Quantity(POINTS, "degF"),
    PINT.Quantity(POINTS, "dBm"), PINT.Quantity(POINTS, "dB"),
    POINTS * u.ABmag, u.Dex(POINTS, u.dex(u.m))])
def test_an_offset_or_a_logarithm_is_refused(x):
    for argument in x, [x]:
        with pytest.raises(TypeError, match="offset or is logarithmic"):
            norm(argument)


def test_differences_of_temperature_are_linear():
    """astropy has one unit for Celsius and for its differences."""
    for unit in PINT.delta_degC, PINT.kelvin, u.deg_C:
        assert_quantity(norm(POINTS[0] * unit), 5.0 * unit)


def test_a_subclass_of_quantity_gives_a_plain_one():
    assert_quantity(norm(Latitude([60, 80], "deg")), 100 * u.deg)


def test_a_quantity_in_xarray(quantity):
    x = xr.DataArray(quantity(POINTS, "m"), dims=["point", "xy"])
    for out in (norm(x, axis=1), norm(x.variable, axis=1),
                norm(list(x), axis=1), x.reduce(norm, "xy").data):
        assert_quantity(out, quantity([5.0, 13], "m"))


def test_a_quantity_in_pandas():
    metres = pint.get_application_registry().m
    columns = {name: pint_pandas.PintArray(column, "m")
               for name, column in zip("xy", POINTS.T)}
    assert_quantity(norm(pd.DataFrame(columns), axis=1), [5.0, 13] * metres)
    assert_quantity(norm(pd.Series(POINTS[0], dtype="pint[m]")), 5.0 * metres)
    assert_quantity(norm(pd.Series(POINTS[0] * u.m)), 5 * u.m)


def in_netcdf(x, unit):
    dataset = netCDF4.Dataset(uuid4().hex, "w", diskless=True)
    dataset.createDimension("n", len(x))
    variable = dataset.createVariable("x", "f8", "n")
    variable[:], variable.units = x, unit
    return variable


def in_pandas(x, unit):
    series = pd.Series(x)
    series.attrs["units"] = unit
    return series


ARRAYS = [unyt.unyt_array, quantities.Quantity,
          lambda x, unit: Column(x, unit=unit),
          lambda x, unit: MaskedColumn(x, unit=unit)]
FOREIGN = [
    *ARRAYS, in_netcdf, in_pandas, lambda x, unit: NDDataArray(x, unit=unit),
    lambda x, unit: xr.DataArray(x, attrs={"units": unit}),
    lambda x, unit: xr.Variable("n", da.from_array(x, 1), {"units": unit}),
    lambda x, unit: xr.DataArray(unyt.unyt_array(x, unit)),
    lambda x, unit: da.from_array(Column(x, unit=unit), 1, asarray=False),
    lambda x, unit: da.from_array(unyt.unyt_array(x, unit), 2, asarray=False)]


@pytest.mark.parametrize("make", FOREIGN)
@pytest.mark.parametrize("nest", [lambda x: x, lambda x: [[x]]])
def test_a_foreign_unit_is_refused_just_where_it_would_be_lost(make, nest):
    x = nest(make(POINTS[0], "km"))
    for function in norm, Sum().add, lambda x: normalize(x, return_norm=True):
        with pytest.raises(TypeError, match="drop the unit '.*km'"):
            function(x)
    assert np.asarray(normalize(x)).ravel().tolist() == [0.6, 0.8]
    assert norm(nest(make(POINTS[0], ""))) == 5


@pytest.mark.parametrize("make", FOREIGN)
def test_a_foreign_unit_mixes_only_with_itself(make):
    metres = make(POINTS[0], "m")
    assert_same(normalize([metres, make(POINTS[1], "m")], None),
                exact.normalize(POINTS, None))
    for other in make(POINTS[1], "cm"), POINTS[1], POINTS[1] * u.m:
        for x in [metres, other], [other, metres]:
            with pytest.raises(TypeError, match="drop the unit"):
                normalize(x, None)


@pytest.mark.parametrize("make", ARRAYS)
def test_a_refusal_of_a_foreign_unit_writes_nothing(make):
    x, out = make(POINTS[0].copy(), "km"), np.zeros(2)
    with pytest.raises(TypeError, match="out must have none"):
        normalize(x, out=x)
    with pytest.raises(TypeError, match="drop the unit"):
        normalize(x, out=out, return_norm=True)
    assert np.asarray(x).tolist() == [3, 4] and not out.any()


def test_a_chunk_with_another_foreign_unit_is_refused():
    x = da.from_array(POINTS[0], 1)
    for meta in np.ones(0), Column([], unit="m"):
        lazy = x.map_blocks(lambda x: Column(x, unit="cm"), meta=meta)
        for call in lambda: normalize(lazy).compute(), lambda: norm([lazy]):
            with pytest.raises(TypeError, match="drop the unit 'cm'"):
                call()


def test_the_remedies_for_a_foreign_unit():
    x = POINTS[0]
    column = Column(x, unit="m")
    labelled = xr.DataArray(x, dims="n", attrs={"units": "m"})
    assert_quantity(norm(column.quantity), 5 * u.m)
    assert labelled.reduce(norm, "n") == 5
    for bare in (column.value, unyt.unyt_array(x, "m").value, labelled.data,
                 in_netcdf(x, "m")[:], np.asarray(x * quantities.m)):
        assert norm(bare) == 5


def test_what_only_looks_like_a_unit_is_none():
    class Vector(np.ndarray):
        unit = normalize

    x = POINTS[0]
    for plain in (Column(x), x.view(Vector), pd.Series(x, ["unit", "units"]),
                  pd.DataFrame({"units": x}),
                  xr.DataArray(x, coords={"unit": "A"}, attrs={"units": 1})):
        assert norm(plain) == Sum([plain]).root() == 5


def test_astropys_tables_are_no_arrays():
    columns = {"x": POINTS[0] * u.m}
    for x in Table(columns), QTable(columns), NDData(columns["x"]):
        with pytest.raises(TypeError, match="dtype"):
            norm(x)


@pytest.mark.parametrize("wrap", [lambda x: x, xr.DataArray])
def test_the_ufuncs_refuse_a_quantity(quantity, wrap):
    x = wrap(quantity(POINTS, "m"))
    for ufunc, operands in (absolute, [x]), (hypot, [x, x]):
        with pytest.raises(TypeError):
            ufunc(*operands)


@pytest.mark.parametrize("make", [
    lambda x, unit: Column(x, unit=unit),
    lambda x, unit: xr.DataArray(x, attrs={"units": unit})])
def test_a_unit_that_is_only_a_label_fares_as_in_numpys_ufuncs(make):
    x, y = make([3.0], "m"), make([4.0], "cm")
    assert repr(hypot(x, y)) == repr(np.hypot(x, y)) and hypot(x, y)[0] == 5


def test_a_patch_gives_quantities_our_bits(quantity):
    z = numbers((3000,), "complex128")
    with patch_numpy():
        outs = (np.hypot(quantity(z.real, "m"), quantity(z.imag, "m")),
                np.absolute(quantity(z, "m")))
    for out in outs:
        assert_quantity(out, quantity(exact.norm(z, ()), "m"))
