#!/bin/sh
# Builds the Python package, installs it in each way, and tests it as installed. Run by `make test-python`.
. c_tests/use/common.sh
python=${PYTHON:-python3}
need "$python" python3
need git git
need cc gcc
$python -c 'import ensurepip, sys; sys.exit(sys.version_info[:2] != (3, 11))' ||
    { echo "Only Python 3.11 runs both NumPy 1.24 and 2.4: install it with its module venv, and set PYTHON" >&2; exit 1; }
export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONPYCACHEPREFIX="$scratch/bytecode"
unset MAKEFLAGS PYTHONDONTWRITEBYTECODE DASK_ARRAY__QUERY_PLANNING
sources=$scratch/sources
commit_sources "$sources"

# environment NAME REQUIREMENT...: makes a virtual environment, and installs those in it.
environment() {
    $python -m venv "$scratch/$1"
    pip=$scratch/$1/bin/pip
    shift
    "$pip" install --no-compile "$@"
}

# `build` makes the sdist, and then the wheel from that.
build_wheel() {
    environment tools build &&
        "$scratch/tools/bin/python" -m build --outdir "$scratch/dist" "$sources" &&
        ls "$scratch"/dist/libhypot-*-cp39-abi3-*.whl
}

# The old one has the oldest NumPy and Dask that the manual names.
make_environments() {
    set -- -r "$root/python/tests/requirements.txt"
    environment new "$@" 'numpy==2.4.*' 'dask==2026.11.*' 'mypy==2.5.*' scipy-stubs &&
        environment old "$@" 'numpy==1.24.*' dask==2022.12.1
}

# The build keeps only one core busy for most of its time.
prepare() {
    make_environments &
    build_wheel
    built=$?
    wait $! && return $built
}
quietly prepare

# passes_tests ENVIRONMENT [FILE]
passes_tests() {
    "$scratch/$1/bin/pip" install "$scratch"/dist/*.whl
    "$scratch/$1/bin/pytest" -q -p no:cacheprovider --numprocesses=2 "$root/python/tests/${2-}"
}

passes_with_expressions() {
    export DASK_ARRAY__QUERY_PLANNING=True
    passes_tests new test_dask.py
}

has_right_types() {
    "$scratch/new/bin/mypy" --config-file "$root/pyproject.toml" "$root/python/libhypot" "$root/benches/beside_numpy.py"
}

# installs REQUIREMENT. The wheel has tested the optimised code, so this build saves the time for that.
installs() {
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off RUSTFLAGS="$baseline"
    "$scratch/tools/bin/pip" uninstall --yes libhypot
    "$scratch/tools/bin/pip" install --no-compile "$1"
    "$scratch/tools/bin/python" -c 'import libhypot; assert libhypot.hypot(27, 17) == libhypot.norm([27, 17]) == 31.906112267087632'
}

from_the_root() {
    cd "$sources"
    installs .
    [ -z "$(git status --porcelain)" ]
}

# It reuses the dependencies that from_the_root has compiled.
from_git() {
    export CARGO_TARGET_DIR="$sources/python/target"
    installs "git+file://$sources"
}

TAIL=100
check "Python: the wheel, built from the sdist, under NumPy 2.4 and Dask 2026.11" passes_tests new
check "Python: the same with Dask's expression backend" passes_with_expressions
check "Python: the same wheel under NumPy 1.24 and Dask 2022.12.1" passes_tests old
check "Python: mypy" has_right_types
check "Python: pip install . at the root, which leaves the checkout clean" from_the_root
check "Python: pip install git+URL" from_git
finish
