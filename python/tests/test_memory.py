"""How much memory a norm takes, and what happens if there is none."""

import subprocess
import sys

import numpy as np
import pytest

# The manual's promise, in bytes beside the result.
MOST_BYTES = 10 ** 6

PRELUDE = """if True:
        import contextlib, re, resource, tracemalloc
        import numpy as np, libhypot

        def allow(kind, field, more):
            status = open("/proc/self/status").read()
            used = 1024 * int(re.search(field + r":\\s*(\\d+)", status)[1])
            resource.setrlimit(kind, (used + more, resource.RLIM_INFINITY))
"""


def run(program, **options):
    subprocess.run([sys.executable, "-c", PRELUDE + program], check=True,
                   timeout=120, **options)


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
def test_it_takes_under_a_megabyte_beside_its_result(call):
    """At these lengths _copies.py has its largest blocks."""
    run(f"""
        most = 0
        for dtype in "<f8", ">f8", ">f4", "f2", "c16", "c8", "i1":
            for length in 2, 8, 256, 768, 3072, 6144, 12288, 12289, 50000:
                count = min(5000, 2 ** 19 // length)
                x = np.ones((length, count, 2), dtype)
                for view, axis in (x, 0), (x.T, 2), (x[:, ::2], (0, 2)):
                    tracemalloc.start()
                    out = libhypot.{call}
                    peak = tracemalloc.get_traced_memory()[1]
                    tracemalloc.stop()
                    most = max(most, peak - out.nbytes)
        print(most)
        assert {MOST_BYTES // 2} < most < {MOST_BYTES}
        """)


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


def test_no_cycle_keeps_a_copied_array_alive():
    run("""
        import gc, weakref
        gc.disable()
        x = np.ones((20000, 40), "i2")
        alive = weakref.ref(x)
        libhypot.norm(x, axis=0), libhypot.norm(x, axis=1), libhypot.Sum([x])
        del x
        assert alive() is None
        """)
