import pickle
import subprocess
import sys
from contextlib import ExitStack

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


def test_a_pickle_of_version_1_1_loads():
    copy = pickle.loads(
        b"ccopy_reg\n_reconstructor\n(clibhypot._patch\n_Patch\n"
        b"c__builtin__\nobject\nNtR(dV_is_new\nI00\nsb.")
    with copy:
        assert is_patched()
    assert not is_patched()


def test_an_exit_stack_ends_it_and_an_end_too_many_does_no_harm():
    patch = patch_numpy()
    with ExitStack() as stack:
        stack.enter_context(patch)
        assert is_patched()
    patch.__exit__(None, None, None)
    assert not is_patched()
    with patch_numpy():
        assert is_patched()
    assert not is_patched()


def run_apart(program):
    """In a process of its own, since it may leave NumPy patched."""
    subprocess.run([sys.executable, "-c", """if True:
        import os, signal, sys, threading, numpy as np

        def is_patched():
            return np.hypot(27.0, 17.0) == 31.906112267087632

        assert not is_patched()
        """ + program], check=True, timeout=120)


def test_an_interrupt_at_any_step_never_turns_it_backwards():
    """The profiler runs wherever a signal's handler could: as a function
    starts or returns. An interrupt before the block may leave the patch on,
    as a plain call does. A later one must not."""
    run_apart("""
        from libhypot import patch_numpy

        def interrupt(frame, event, argument):
            global steps
            if event != "c_call":
                steps -= 1
                if steps == 0:
                    raise KeyboardInterrupt

        for step in range(1, 100):
            steps, has_entered = step, False
            try:
                sys.setprofile(interrupt)
                with patch_numpy():
                    has_entered = True
                sys.setprofile(None)
                break
            except KeyboardInterrupt:
                pass
            was_patched = is_patched()
            assert not (has_entered and was_patched)
            with patch_numpy():
                assert is_patched()
            assert is_patched() == was_patched
            if was_patched:
                patch = patch_numpy()
                patch.__exit__(None, None, None)
                patch.__exit__(None, None, None)
            assert not is_patched()
        assert 4 < step < 99
        """)


def test_real_interrupts_never_turn_it_backwards():
    run_apart("""
        from libhypot import patch_numpy
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for turn in range(500):
            try:
                signal.setitimer(signal.ITIMER_REAL, 1e-4)
                while True:
                    with patch_numpy():
                        pass
            except KeyboardInterrupt:
                pass
            with patch_numpy():
                assert is_patched()
            patch = patch_numpy()
            for _ in range(2):
                patch.__exit__(None, None, None)
            assert not is_patched()
        """)


@pytest.mark.parametrize("is_whole", [True, False])
def test_a_second_import_shares_the_count(is_whole):
    run_apart(f"""
        import importlib, libhypot
        first = libhypot.patch_numpy()
        if {is_whole}:
            for name in [name for name in sys.modules if "libhypot" in name]:
                del sys.modules[name]
            import libhypot
        else:
            importlib.reload(libhypot._patch)
        with libhypot.patch_numpy():
            assert is_patched()
        assert is_patched()
        with first:
            pass
        assert not is_patched()
        """)


def test_a_child_can_patch_though_another_thread_was_patching():
    run_apart("""
        from libhypot import patch_numpy

        def patch_for_ever():
            while True:
                with patch_numpy():
                    pass

        sys.setswitchinterval(1e-4)
        threading.Thread(target=patch_for_ever, daemon=True).start()
        for _ in range(50):
            if os.fork() == 0:
                signal.alarm(10)
                with patch_numpy():
                    os._exit(0 if is_patched() else 1)
            assert os.wait()[1] == 0
        """)


def test_a_patch_that_fails_halfway_changes_nothing():
    """numpy.sin has no loop from a complex number to a real one."""
    run_apart("""
        core = np._core if np.__version__ >= "2" else np.core
        core.umath.absolute = np.sin
        from libhypot import patch_numpy
        for _ in range(2):
            try:
                patch_numpy()
                sys.exit("no error")
            except RuntimeError as error:
                assert "cannot be replaced" in str(error)
            assert not is_patched()
        """)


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
