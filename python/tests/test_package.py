"""The installed package, and what the manual says of it."""

import doctest
import importlib.metadata
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import libhypot

ROOT = Path(__file__).parents[2]
INSTALLED = Path(libhypot.__file__).parent


def test_it_has_the_librarys_version():
    version = re.search(
        r'^version = "(.*)"', (ROOT / "Cargo.toml").read_text(), re.M)[1]
    assert libhypot.__version__ == version
    assert importlib.metadata.version("libhypot") == version


def test_it_is_one_typed_abi3_wheel():
    assert ROOT / "python" not in INSTALLED.parents
    for name in "py.typed", "_core.pyi", "_core.abi3.so":
        assert (INSTALLED / name).exists()


def test_its_description_has_no_relative_link():
    """An index shows it far from the manual's other pages."""
    description = importlib.metadata.metadata("libhypot")["Description"]
    assert "normalize" in description
    assert not re.findall(r"\]\((?!https://)|^\[.*\]: (?!https://)",
                          description, re.M)


def test_it_imports_no_optional_package_and_no_installed_libhypot():
    subprocess.run([sys.executable, "-c", """if True:
        import sys, libhypot
        assert libhypot.norm([3, 4]) == libhypot.norm([range(3, 5)]) == 5
        assert libhypot.Sum([libhypot.normalize([0, 2])]).root() == 1
        assert not {"astropy", "dask", "jax", "ml_dtypes", "pandas", "pint",
                    "scipy", "torch", "xarray"} & set(sys.modules)
        assert "libhypot.so" not in open("/proc/self/maps").read()
        """], check=True)


def test_it_exports_only_its_entry() -> None:
    symbols = subprocess.check_output(
        ["nm", "-D", "--defined-only", INSTALLED / "_core.abi3.so"], text=True)
    assert symbols.split()[2::3] == ["PyInit__core"]


def test_a_preloaded_libhypot_takes_none_of_its_calls(tmp_path: Path) -> None:
    """Each function of this stand-in aborts. It lacks the C library's names,
    which NumPy may call."""
    names = re.findall(r"^(?:cr|hypot|cabs)\w*_\w+",
                       (ROOT / "packaging/symbols.txt").read_text(), re.M)
    source = "#include <stdlib.h>\n" + "".join(
        f"void {name}(void) {{ abort(); }}\n" for name in names)
    library = tmp_path / "libhypot.so.1"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, "-xc", "-"],
                   input=source, text=True, check=True)
    subprocess.run([sys.executable, "-c", """if True:
        import ctypes, dask.array as da, numpy as np, libhypot
        assert hasattr(ctypes.CDLL(None), "cr_hypotf"), "it was not preloaded"
        for dtype in "float16", "float32", "float64":
            x = np.tile(np.array([3, 4], dtype), (100, 1))
            lazy = libhypot.norm(da.from_array(x, (100, 1)), axis=1)
            for out in (libhypot.hypot(*x[0]), libhypot.hypot(*x.T),
                        libhypot.hypot(*x.T.copy()),
                        libhypot.hypot.reduce(x, axis=1),
                        libhypot.absolute(x[:, 0] + 1j * x[:, 1]),
                        libhypot.norm(x[0]), libhypot.norm(x, axis=1),
                        lazy.compute(scheduler="sync")):
                assert np.all(out == 5)
        """], check=True, env={**os.environ, "LD_PRELOAD": str(library)})


def run_examples(text):
    test = doctest.DocTestParser().get_doctest(
        text.replace("```", ""), {"libhypot": libhypot}, "examples", None, 0)
    failed, tried = doctest.DocTestRunner().run(test)
    assert tried > 0 and failed == 0


@pytest.mark.parametrize("name", ["", *libhypot.__all__])
def test_docstrings(name):
    run_examples(getattr(libhypot, name, libhypot).__doc__)


@pytest.mark.parametrize("page", [
    "README.md", "docs/python.md", "python/README.md"])
def test_the_manual(page):
    run_examples((ROOT / page).read_text())
