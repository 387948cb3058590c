#!/bin/sh
# Builds the Python package, and tests it as installed. Run by `make test-python`.
. c_tests/use/virtual_environments.sh
commit_sources "$scratch/sources"

# `build` makes the sdist, and then the wheel from that.
build_wheel() (
    # This CPU could not run the jobs for AVX-512, which are slow to compile. `make test-wheel` has them.
    grep -qw avx512f /proc/cpuinfo || export RUSTFLAGS='--cfg hypot_limit="avx2"'
    add tools build &&
        PATH=$PATH:$tools "$tools/python" -m build --installer uv --outdir "$scratch/dist" "$scratch/sources"
)

# The old one has the oldest NumPy and Dask that the manual names.
make_environments() {
    set -- "$python" -r "$tests/requirements.txt" "$scratch"/dist/libhypot-*-cp39-abi3-*.whl
    environment new "$@" 'numpy==2.4.*' 'dask==2026.11.*' 'mypy==2.5.*' scipy-stubs &&
        environment old "$@" 'numpy==1.24.*' dask==2022.12.1
}

quietly build_wheel
quietly make_environments

passes_with_expressions() {
    export DASK_ARRAY__QUERY_PLANNING=True
    passes_tests new brief test_dask.py
}

# The first run sees the package as installed, as a user's does. The second shares its cache.
has_right_types() {
    "$scratch/new/bin/mypy" --config-file "$root/pyproject.toml" "$tests/typed_use.py"
    "$scratch/new/bin/mypy" --config-file "$root/pyproject.toml" "$root/python/libhypot" "$root/benches/beside_numpy.py"
}

check "Python: the wheel, built from the sdist, under NumPy 2.4 and Dask 2026.11" passes_tests new seeded
check "Python: the same with Dask's expression backend" passes_with_expressions
check "Python: the same wheel under NumPy 1.24 and Dask 2022.12.1" passes_tests old brief -m "not large"
check "Python: mypy, on a user's program and on the package" has_right_types
finish
