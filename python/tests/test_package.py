"""The installed package, and what the manual says of it."""

import doctest
import importlib.metadata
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


def test_it_imports_no_optional_package_and_no_installed_libhypot():
    subprocess.run([sys.executable, "-c", """if True:
        import sys, libhypot
        assert libhypot.norm([3, 4]) == libhypot.norm([range(3, 5)]) == 5
        assert not {"astropy", "dask", "pandas", "pint", "scipy",
                    "xarray"} & set(sys.modules)
        assert "libhypot.so" not in open("/proc/self/maps").read()
        """], check=True)


def run_examples(text):
    test = doctest.DocTestParser().get_doctest(
        text.replace("```", ""), {"libhypot": libhypot}, "examples", None, 0)
    failed, tried = doctest.DocTestRunner().run(test)
    assert tried > 0 and failed == 0


@pytest.mark.parametrize("name", ["", *libhypot.__all__])
def test_docstrings(name):
    run_examples(getattr(libhypot, name, libhypot).__doc__)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual(page):
    run_examples((ROOT / page).read_text())
