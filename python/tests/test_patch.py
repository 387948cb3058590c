import pickle

import numpy as np
import pytest
from numpy import hypot as imported_before

import exact
from cases import numbers
from exact import assert_same
from libhypot import patch_numpy

Z = numbers((5000,), "complex128")
NUMPYS = np.hypot(Z.real, Z.imag), np.abs(Z)
RIGHT = exact.norm(Z, axis=())


def is_patched():
    now = imported_before(Z.real, Z.imag), abs(Z)
    ours = np.array_equal(now, [RIGHT] * 2)
    assert ours != np.array_equal(now, NUMPYS)
    return ours


def test_it_nests_and_restores():
    assert not is_patched()
    with patch_numpy():
        with patch_numpy():
            assert is_patched()
        assert is_patched()
    assert not is_patched()


def test_it_restores_after_an_exception():
    with pytest.raises(KeyError), patch_numpy():
        raise KeyError
    assert not is_patched()


def test_a_plain_call_lasts_and_patches_may_end_in_any_order():
    first, second = patch_numpy(), patch_numpy()
    with first:
        pass
    assert is_patched()
    with second:
        pass
    assert not is_patched()
    with first:
        with first:
            pass
        assert is_patched()
    assert not is_patched()


def test_a_copy_counts_for_itself():
    original = patch_numpy()
    copy = pickle.loads(pickle.dumps(original))
    with original:
        pass
    with copy:
        assert is_patched()
    assert not is_patched()


@pytest.mark.parametrize("x, y, dtype", [
    (3.599609375, 1.9208984375, "float16"), (66447676, 10747905, "float32"),
    (27, 17, "float64")])
def test_each_format_is_reached(x, y, dtype):
    x, y = np.full(9, x, dtype), np.full(9, y, dtype)
    with patch_numpy():
        assert_same(np.hypot(x, y), exact.hypot(x, y))
        assert_same(np.hypot.reduce([x[0], y[0]]), exact.hypot(x[0], y[0]))
        if dtype != "float16":
            assert_same(np.abs(x + 1j * y), exact.hypot(x, y))


def test_the_rest_of_numpy_is_left_alone():
    def others():
        return [np.linalg.norm(Z.reshape(-1, 1), axis=1), [abs(z) for z in Z],
                np.abs(Z.astype(np.clongdouble)), np.abs(Z.real)]

    before = others()
    with patch_numpy():
        np.testing.assert_array_equal(others(), before)
