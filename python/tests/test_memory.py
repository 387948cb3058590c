"""How much memory a norm takes, and what happens if there is none."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

# The manual's promise, in bytes beside the result.
MOST_BYTES = 10 ** 6

PRELUDE = """if True:
        import contextlib, ctypes, re, resource, tracemalloc
        import numpy as np, libhypot

        def allow(kind, field, more):
            status = open("/proc/self/status").read()
            used = 1024 * int(re.search(field + r":\\s*(\\d+)", status)[1])
            resource.setrlimit(kind, (used + more, resource.RLIM_INFINITY))
"""

WATCH_CORE = """
        def variable(name):
            return ctypes.c_size_t.in_dll(ctypes.CDLL(None), name)

        code = re.search(r"(\\w+)-(\\w+) r-xp .*libhypot/_core",
                         open("/proc/self/maps").read())
        variable("code_start").value = int(code[1], 16)
        variable("code_end").value = int(code[2], 16)
        allocations, failing = variable("allocations"), variable("failing")
"""


def run(program, **options):
    subprocess.run([sys.executable, "-c", PRELUDE + program], check=True,
                   timeout=120, **options)


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    """The environment of a process that has scarce_memory.c preloaded."""
    library = tmp_path_factory.mktemp("preload") / "scarce_memory.so"
    subprocess.run(
        ["cc", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-o",
         library, Path(__file__).with_name("scarce_memory.c")], check=True)
    return {**os.environ, "LD_PRELOAD": str(library)}


def test_each_allocation_that_fails_raises_memory_error(watched):
    run(WATCH_CORE + """
        import dask.array as da
        np.seterr(over="ignore")

        def fail_each(call):
            for number in range(1, 1000):
                allocations.value, failing.value = 0, number
                try:
                    out = call()
                except MemoryError:
                    continue
                assert allocations.value < number, "a failure went unreported"
                failing.value = 0
                assert np.array_equal(out, call())
                return number - 1
            raise AssertionError("it never succeeds")

        def patched():
            with libhypot.patch_numpy():
                return libhypot.hypot(np.ones(9), np.absolute([1j]))

        fail_each(patched)
        for x, axis in [
                (np.full(3, 1.7e308), None), (np.ones((300, 30), complex), 0),
                (np.ones((9, 5, 2)).T, 1), (np.ones((13000, 3), "i2"), 0),
                (np.ones((90, 90, 9), "f2")[::2, ::2], None)]:
            assert fail_each(lambda: libhypot.norm(x, axis=axis, dtype=float))
            assert fail_each(lambda: libhypot.norm(x, None, axis, True))
            assert fail_each(lambda: libhypot.normalize(x, axis))
            assert fail_each(
                lambda: libhypot.normalize(x, axis, return_norm=True)[1])
            assert fail_each(lambda: libhypot.Sum([x]).root())
        for axis in None, 1:
            assert not fail_each(lambda: libhypot.norm(np.eye(3), axis=axis))
        for axis in 0, 1:
            for function in libhypot.norm, libhypot.normalize:
                lazy = function(da.ones((4, 4), chunks=2), axis=axis)
                assert fail_each(lambda: lazy.compute(scheduler="sync")) > 0
        """, env=watched)


def test_a_full_address_space_raises_memory_error():
    run("""
        x = np.ones((3000, 300), complex)
        allow(resource.RLIMIT_AS, "VmSize", 2 ** 18)
        # The heap may have room that the limit does not count.
        ballast = []
        with contextlib.suppress(MemoryError):
            while True:
                ballast.append(bytearray(2 ** 16))
        ballast.pop()
        try:
            libhypot.norm(x, axis=0)
            raise AssertionError("the limit was not reached")
        except MemoryError:
            allow(resource.RLIMIT_AS, "VmSize", 2 ** 22)
        assert libhypot.norm(x, axis=0)[0] == np.sqrt(3000)
        """)


@pytest.mark.large
@pytest.mark.parametrize("call", [
    "norm(view, axis=axis)", "norm(view, axis=axis, dtype=float)",
    "normalize(view, axis)"])
def test_it_takes_under_a_megabyte_beside_its_result(watched, call):
    """At these lengths src/vectors.rs has its largest buffers."""
    run(WATCH_CORE + f"""
        taken, most = variable("bytes"), 0
        for dtype in "<f8", ">f8", ">f4", "f2", "c16", "c8", "i1":
            for length in 2, 8, 256, 768, 3072, 6144, 12288, 12289, 50000:
                count = min(5000, 2 ** 19 // length)
                x = np.ones((length, count, 2), dtype)
                for view, axis in (x, 0), (x.T, 2), (x[:, ::2], (0, 2)):
                    taken.value = 0
                    tracemalloc.start()
                    out = libhypot.{call}
                    peak = tracemalloc.get_traced_memory()[1]
                    tracemalloc.stop()
                    most = max(most, taken.value + peak - out.nbytes)
        print(most)
        assert {MOST_BYTES // 2} < most < {MOST_BYTES}
        """, env=watched)


@pytest.mark.large
@pytest.mark.parametrize("dtype", ["<f8", ">f4", "<f2", "<c8", "<i4"])
def test_a_mapped_file_may_be_larger_than_the_memory_allowed(tmp_path, dtype):
    """RLIMIT_DATA counts what a process allocates, but not a mapped file."""
    rows = 2 ** 18 // np.dtype(dtype).itemsize
    x = np.memmap(tmp_path / "x", dtype, "w+", shape=(rows, 1024))
    x[0, 0], x[-1, 0] = 3, 4
    x.flush()
    run(f"""
        x = np.memmap("x", "{dtype}", "r", shape={x.shape})
        allow(resource.RLIMIT_DATA, "VmData", {MOST_BYTES})
        assert libhypot.norm(x) == libhypot.norm(x[::-1, :1000:2]) == 5
        assert libhypot.norm(x, axis=0)[0] == libhypot.Sum([x]).root() == 5
        result = {rows} * libhypot.norm(x[0]).nbytes
        allow(resource.RLIMIT_DATA, "VmData", {MOST_BYTES} + result)
        assert libhypot.norm(x, axis=1)[-1] == 4
        """, cwd=tmp_path)


@pytest.mark.parametrize("axis", [0, 1, None])
def test_a_mapped_file_is_normalised_in_place(tmp_path, axis):
    run(f"""
        x = np.memmap("x", "f4", "w+", shape=(4096, 1024))
        x[:] = 3
        allow(resource.RLIMIT_DATA, "VmData", {MOST_BYTES})
        assert libhypot.normalize(x, {axis}, out=x) is x
        assert x.min() == x.max() == 1 / {({0: 64, 1: 32, None: 2048}[axis])}
        """, cwd=tmp_path)
