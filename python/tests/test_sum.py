import copy
import pickle

import numpy as np
import pytest
from hypothesis import given, strategies as st

import exact
from cases import (COMPLEX, FORMATS, INTEGERS, effort, numbers, signalling_nan,
                   views, with_root_on_a_midpoint)
from exact import assert_same
from libhypot import Sum, norm


@effort(0.7)
@given(st.lists(views(FORMATS + COMPLEX) | views(INTEGERS), max_size=4),
       st.integers(0, 4))
def test_any_arrays_cut_anywhere(arrays, cut):
    every = [number for x in arrays for number in exact.floats(x)]
    total = Sum(iter(arrays))
    for dtype in FORMATS:
        with np.errstate(over="ignore"):
            assert_same(total.root(dtype), exact.norm(every, dtype=dtype))
    front, back = Sum(arrays[:cut]), Sum()
    for x in reversed(arrays[cut:]):
        back.add(x)
    assert (front + back).words.tolist() == total.words.tolist()
    if np.isfinite(every).all():
        assert sum(map(exact.square, every)) == sum(
            word << 32 * i for i, word in enumerate(total.words.tolist()))


@pytest.mark.parametrize("dtype", FORMATS)
@pytest.mark.parametrize("nudge", [-1, 0, 1])
def test_it_is_rounded_once(dtype, nudge):
    vector, right = with_root_on_a_midpoint(dtype, 60, nudge)
    assert_same(Sum(np.split(vector, 20)).root(dtype), right)


def test_plus_makes_a_new_sum_and_plus_equals_does_not():
    first = same = Sum([3])
    second = Sum([4])
    assert ((first + second).root(), first.root()) == (5, 3)
    first += second
    assert first is same and (first.root(), second.root()) == (5, 4)
    first += first
    assert first.root() == np.sqrt(50)


def test_sums_compare_by_their_exact_value_and_have_no_hash():
    assert Sum([3, 4]) == Sum([np.float16(-5)])
    assert Sum([np.nan, 1]) == Sum([np.nan]) != Sum([np.inf])
    assert Sum([5]) != Sum([5, 5e-324])
    for other in 5, 25, None, Sum([5]).words:
        assert (Sum([5]) == other) is (other == Sum([5])) is False
    with pytest.raises(TypeError, match="unhashable"):
        hash(Sum())


@pytest.mark.parametrize("other", [3.0, [3.0], np.ones(2)])
def test_only_sums_are_merged(other):
    total = Sum()
    with pytest.raises(TypeError, match="adds numbers"):
        total + other
    with pytest.raises(TypeError, match="adds numbers"):
        other + total
    with pytest.raises(TypeError, match="adds numbers"):
        total += other


def test_a_sum_or_an_iterator_is_not_numbers():
    parts = [Sum([3]), Sum([4])]
    assert sum(parts, Sum()).root() == 5
    with pytest.raises(TypeError, match="merges Sums"):
        Sum(parts)
    with pytest.raises(TypeError, match=r"Sum\(arrays\)"):
        norm(np.ones(2) for _ in range(2))
    assert norm(np.ones((2, 2)).flat) == 2


def test_words_are_a_copy_and_may_be_added():
    total = Sum([numbers((100,), "float64")])
    total.words[:] = 0
    assert total.words.dtype == np.uint64 and total.root() > 0
    many = Sum.from_words(total.words * np.uint64(2 ** 30))
    assert many.root() == 2 ** 15 * total.root()
    assert many.words.max() < 2 ** 32


@pytest.mark.parametrize("words, error", [
    ([0] * 187, ValueError), ([0] * 189, ValueError), ([-1] * 188, ValueError),
    ([2 ** 64] * 188, ValueError), (np.zeros(188), TypeError)])
def test_bad_words(words, error):
    with pytest.raises(error):
        Sum.from_words(words)


def test_bad_arguments():
    with pytest.raises(TypeError, match=r"x\.values"):
        Sum({3: [4.0]})
    with pytest.raises(TypeError, match="dtype must be"):
        Sum().root(int)


# Sum([[3, 4]]), as version 1.2.0 stored it and every later one must read it.
STORED = (b"\x80\x02clibhypot\nSum\nq\x00)Rq\x01]q\x02(" + b"K\x00" * 67
          + b"M\x90\x01" + b"K\x00" * 120 + b"eb.")


def test_the_stored_pickle():
    assert pickle.loads(STORED).root() == 5
    assert pickle.dumps(Sum([[3, 4]]), 2) == STORED


@pytest.mark.parametrize("x", [[], [1e300, 1e-300], [np.inf], [np.nan]])
def test_a_copy_is_the_same_and_apart(x):
    total = Sum([x])
    words = total.words.tolist()
    for other in [copy.copy(total), copy.deepcopy(total), *[
            pickle.loads(pickle.dumps(total, protocol))
            for protocol in range(pickle.HIGHEST_PROTOCOL + 1)]]:
        assert other.words.tolist() == words
        other.add(1)
        assert total.words.tolist() == words


@pytest.mark.parametrize("x, dtype, error", [
    ([1.7e308] * 2, "float64", "overflow"), ([7e4], "float16", "overflow"),
    ([1e-60], "float32", "underflow"),
    (signalling_nan("float16"), "float64", "invalid")])
def test_only_the_root_reports_errors(x, dtype, error):
    with np.errstate(all="raise"):
        total = Sum([x])
        assert repr(total).startswith("<libhypot.Sum with root ")
        with pytest.raises(FloatingPointError, match=error):
            total.root(dtype)


def test_a_subclass_has_its_own_arguments_and_methods():
    class Counted(Sum):
        def __init__(self, *arrays, calls=0):
            self.calls = calls
            super().__init__(arrays)

        def add(self, x):
            self.calls += 1
            super().add(x)

    total = Counted(np.array([3.0]), [4], calls=1)
    assert (total.root(), total.calls) == (5, 3)
    assert type(copy.copy(total)) is Counted and copy.copy(total) == Sum([5])


def test_two_bytes_of_no_type_are_not_bfloat16():
    for function in norm, Sum().add:
        with pytest.raises(TypeError, match="not dtype"):
            function(np.zeros(3, "V2"))


def test_bytes_are_not_taken_for_numbers():
    with pytest.raises(TypeError):
        Sum(b"ab")
