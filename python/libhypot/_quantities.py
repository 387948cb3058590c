"""Takes the unit off a quantity of Pint or astropy, and puts it on a result.

Neither package is imported here: whoever has a quantity has imported it. Any
other unit is *foreign*. We know only its name, so no result can have it.
"""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any, NamedTuple

_FOREIGN = "foreign"
# As astropy, the CF conventions, unyt and `quantities` print the lack of one.
_NO_UNIT = frozenset(["", "1", "dimensionless", "1.0 dimensionless"])


def is_instance(x: object, module: str, name: str) -> bool:
    """isinstance, for a class whose module may not have been imported."""
    return isinstance(x, getattr(sys.modules.get(module), name, ()))


class Unit(NamedTuple):
    package: str
    unit: Any

    def refuse_if_foreign(self) -> None:
        if self.package == _FOREIGN:
            raise TypeError(
                f"libhypot would drop the unit {self.unit!r}, and keeps only "
                "that of a quantity of Pint or astropy: pass one, or the bare "
                "numbers, as x.value, x.data for xarray, x[:] for netCDF4 or "
                "numpy.asarray(x) gives them")

    def attach(self, numbers: Any) -> Any:
        """A quantity of these numbers, with their bits and their dtype."""
        self.refuse_if_foreign()
        if self.package == "astropy":
            return numbers << self.unit
        # Each of Pint's registries has a class of its own.
        return type(1 * self.unit)(numbers, self.unit)


def split(x: Any) -> tuple[Any, Unit] | None:
    """The numbers and the unit of x, if it is a quantity."""
    if is_instance(x, "pint", "Quantity"):
        numbers, unit = x.magnitude, Unit("Pint", x.units)
        is_linear = unit.attach(0).to_root_units().magnitude == 0
    elif is_instance(x, "astropy.units", "Quantity"):
        numbers, unit = x.value, Unit("astropy", x.unit)
        is_linear = not is_instance(
            x.unit, "astropy.units", "FunctionUnitBase")
    else:
        return None
    if not is_linear:
        raise TypeError(
            f"a norm has no meaning in {unit.unit}, which has an offset or is "
            "logarithmic: convert the quantity to a linear unit first")
    return numbers, unit


def foreign_unit(x: Any) -> Unit | None:
    """The unit that x claims by the usual names. Where it has `attrs`, its
    attributes may be mere labels, such as a column of units sold."""
    attrs = getattr(x, "attrs", None)
    for key in "unit", "units":
        unit = (attrs.get(key) if isinstance(attrs, Mapping)
                else getattr(x, key, None))
        # A method of that name would give a unit vector.
        if not (unit is None or callable(unit) or str(unit) in _NO_UNIT):
            return Unit(_FOREIGN, str(unit))
    return None


def convert(numbers: Any, old: Unit | None, new: Unit | None) -> Any:
    """The numbers in the new unit, where None stands for plain numbers. The
    package raises its own error if the dimensions differ."""
    if old == new:
        return numbers
    known = [unit for unit in (old, new) if unit]
    for unit in known:
        unit.refuse_if_foreign()
    one = Unit(known[0].package, known[0].unit ** 0)
    old, new = old or one, new or one
    if old.package != new.package:
        raise TypeError("quantities of Pint and of astropy cannot be mixed")
    if old.unit == new.unit:
        return numbers
    quantity = old.attach(numbers).to(new.unit)
    return quantity.value if new.package == "astropy" else quantity.magnitude
