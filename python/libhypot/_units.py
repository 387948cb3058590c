"""Takes the unit off a quantity of Pint or astropy, and puts it on a result.

Neither package is imported here: whoever has a quantity has imported it.
"""

from __future__ import annotations

import sys
from typing import Any, NamedTuple


def is_instance(x: object, module: str, name: str) -> bool:
    """isinstance, for a class whose module may not have been imported."""
    return isinstance(x, getattr(sys.modules.get(module), name, ()))


class Unit(NamedTuple):
    package: str
    unit: Any

    def attach(self, numbers: Any) -> Any:
        """A quantity of these numbers, with their bits and their dtype."""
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


def convert(numbers: Any, old: Unit | None, new: Unit | None) -> Any:
    """The numbers in the new unit, where None stands for plain numbers. The
    package raises its own error if the dimensions differ."""
    if old is None:
        if new is None:
            return numbers
        old = Unit(new.package, new.unit ** 0)
    if new is None:
        new = Unit(old.package, old.unit ** 0)
    if old.package != new.package:
        raise TypeError("quantities of Pint and of astropy cannot be mixed")
    if old.unit == new.unit:
        return numbers
    quantity = old.attach(numbers).to(new.unit)
    return quantity.value if new.package == "astropy" else quantity.magnitude
