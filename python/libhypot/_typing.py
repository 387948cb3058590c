"""The types in the public signatures.

They name no optional package, whose classes would match anything where it is
not installed. Protocols tell its arrays by their members instead.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, Protocol, SupportsIndex, TypeVar, Union

import numpy as np
from numpy.typing import NDArray

Axis = Union[SupportsIndex, Sequence[SupportsIndex], None]
Ord = Union[Literal[2, "fro", "f"], None]

Floating = np.floating[Any]
Float = TypeVar("Float", bound=Floating)
Inexact = TypeVar("Inexact", bound=np.inexact[Any])
FloatType = Union[type[Float], np.dtype[Float]]
Integers = NDArray[Union[np.integer[Any], np.bool_]]


class DaskArray(Protocol):
    # xarray has a graph too, but its chunks may be None.
    @property
    def chunks(self) -> tuple[tuple[float, ...], ...]: ...
    def __dask_graph__(self) -> object: ...


class Quantity(Protocol):
    """Pint's. xarray and pandas claim every attribute, but have no hash."""

    def m_as(self, units: Any) -> Any: ...
    def __hash__(self) -> int: ...


class Tensor(Protocol):
    """PyTorch's."""

    def data_ptr(self) -> int: ...


Writable = Union[NDArray[np.inexact[Any]], Tensor]
Out = TypeVar("Out", bound=Writable)
Lazy = TypeVar("Lazy", bound=DaskArray)
WithUnit = TypeVar("WithUnit", bound=Quantity)
Wrapped = TypeVar("Wrapped", bound=Union[DaskArray, Quantity])
