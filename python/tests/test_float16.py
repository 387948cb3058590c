"""The root of a long float16 vector, at the edges of the format."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import dask.array as da
import numpy as np
import pytest
from numpy.typing import NDArray

import exact
from exact import assert_same
from libhypot import norm

Vector = NDArray[np.float16]
Way = Callable[[Vector], Any]

SUBNORMAL = 2.0 ** -24
# So long a vector, if it must be copied, goes through an exact sum.
LENGTH = 40_000

WAYS: dict[str, Way] = {
    "contiguous": norm,
    "strided": lambda x: norm(x.repeat(2)[::2]),
    "reversed": lambda x: norm(x.repeat(3)[::-3]),
    "swapped": lambda x: norm(x.astype(x.dtype.newbyteorder())),
    "two axes": lambda x: norm(np.tile(x.reshape(-1, 100), 2)[:, :100]),
    "column": lambda x: norm(x[:, None].repeat(9, axis=1), axis=0)[4],
    "Dask": lambda x: norm(da.from_array(x, 9000)).compute(scheduler="sync"),
}
each_way = pytest.mark.parametrize("way", WAYS.values(), ids=list(WAYS))


def among_zeros(numbers: list[float]) -> Vector:
    x = np.zeros(LENGTH, np.float16)
    x[np.linspace(0, LENGTH - 1, len(numbers)).astype(int)] = numbers
    return x


def with_errors(way: Way, x: Vector) -> tuple[Any, set[str]]:
    """The norm, and the errors that were reported to errstate."""
    errors: set[str] = set()
    with np.errstate(all="call", call=lambda error, _: errors.add(error)):
        return way(x), errors


@each_way
@pytest.mark.parametrize("numbers, right, errors", [
    # The root is 848.53 subnormals, which one more bit would round to a tie.
    ([600 * SUBNORMAL] * 2, 0x351 * SUBNORMAL, {"underflow"}),
    ([600 * SUBNORMAL, 800 * SUBNORMAL], 1000 * SUBNORMAL, set()),
    # The first root is a midpoint. The second is within an ulp of float32
    # above it.
    ([2048, 64, 1], 2048, set()),
    ([2048, 64, 1, 0.8367], 2050, set()),
    # These lie on each side of 65,520, which rounds to 65,536.
    ([65504, 1400], 65504, set()),
    ([65504, 1500], np.inf, {"overflow"}),
])
def test_it_is_rounded_once_with_the_right_errors(
        way: Way, numbers: list[float], right: float,
        errors: set[str]) -> None:
    x = among_zeros(numbers)
    assert exact.norm(x) == right
    out, reported = with_errors(way, x)
    assert_same(out, np.float16(right))
    assert reported == errors


@each_way
def test_underflow_follows_the_cpu_in_every_layout(way: Way) -> None:
    """This root is tiny before rounding, and not after."""
    numbers = [1023 * SUBNORMAL, 42 * SUBNORMAL]
    of_a_pair = with_errors(norm, np.array(numbers, np.float16))
    assert with_errors(way, among_zeros(numbers)) == of_a_pair


@each_way
@pytest.mark.parametrize("second", [33, 35])
def test_a_tiny_root_underflows_though_it_rounds_to_a_normal_number(
        way: Way, second: int) -> None:
    """With an unbounded exponent it would round to 1023.5 subnormals, so it
    is tiny whether the CPU tells that before rounding or after."""
    out, reported = with_errors(
        way, among_zeros([1023 * SUBNORMAL, second * SUBNORMAL]))
    assert_same(out, np.float16(1024 * SUBNORMAL))
    assert reported == {"underflow"}
