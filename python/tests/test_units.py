"""The norm of a quantity has its unit."""

from collections import deque

import astropy.units as u
import numpy as np
import pandas as pd
import pint
import pint_pandas
import pytest
import xarray as xr
from astropy.coordinates import Latitude
from astropy.table import Column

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
    units, norms = normalize(quantity(POINTS, "km"), return_norm=True)
    assert type(units) is np.ndarray
    assert_same(units, exact.normalize(POINTS))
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


def test_any_other_unit_is_dropped_as_the_manual_warns():
    class Foreign(np.ndarray):
        units = object()

    column = Column(POINTS[0], unit="m")
    for x in (column, POINTS[0].view(Foreign),
              xr.DataArray(POINTS[0], attrs={"units": "m"})):
        assert type(norm(x)) is np.float64 and norm(x) == 5
    assert_quantity(norm(column.quantity), 5 * u.m)


@pytest.mark.parametrize("wrap", [lambda x: x, xr.DataArray])
def test_the_ufuncs_refuse_a_quantity(quantity, wrap):
    x = wrap(quantity(POINTS, "m"))
    for ufunc, operands in (absolute, [x]), (hypot, [x, x]):
        with pytest.raises(TypeError):
            ufunc(*operands)


def test_a_patch_gives_quantities_our_bits(quantity):
    z = numbers((3000,), "complex128")
    with patch_numpy():
        outs = (np.hypot(quantity(z.real, "m"), quantity(z.imag, "m")),
                np.absolute(quantity(z, "m")))
    for out in outs:
        assert_quantity(out, quantity(exact.norm(z, ()), "m"))
