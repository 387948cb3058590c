#!/bin/sh
# Builds the Python package, installs it in each way, and tests it as installed. Run by `make test-python`.
. c_tests/use/common.sh
python=${PYTHON:-python3}
need "$python" python3
need git git
$python -c 'import ensurepip, sys; sys.exit(sys.version_info[:2] != (3, 11))' ||
    { echo "Only Python 3.11 runs both NumPy 1.24 and 2.4: install it with its module venv, and set PYTHON" >&2; exit 1; }
export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1
unset MAKEFLAGS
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
    environment tools build
    "$scratch/tools/bin/python" -m build --outdir "$scratch/dist" "$sources"
    ls "$scratch"/dist/libhypot-*-cp39-abi3-*.whl
}
quietly build_wheel

# passes_tests NUMPY_VERSION
passes_tests() {
    environment "numpy-$1" "$scratch"/dist/*.whl "numpy==$1.*" -r "$root/python/tests/requirements.txt"
    "$scratch/numpy-$1/bin/pytest" -q -p no:cacheprovider "$root/python/tests"
}

has_right_types() {
    [ -d "$scratch/numpy-2.4" ] || environment numpy-2.4 'numpy==2.4.*' -r "$root/python/tests/requirements.txt"
    "$scratch/numpy-2.4/bin/pip" install 'mypy==2.5.*' scipy-stubs
    "$scratch/numpy-2.4/bin/mypy" --config-file "$root/pyproject.toml" "$root/python/libhypot" "$root/benches/beside_numpy.py"
}

# installs NAME REQUIREMENT. The wheel has tested the optimised code, so this build saves the time for that.
installs() {
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off
    environment "$@"
    "$scratch/$1/bin/python" -c 'import libhypot; assert libhypot.hypot(27, 17) == libhypot.norm([27, 17]) == 31.906112267087632'
}

from_the_root() {
    cd "$sources"
    installs root .
    [ -z "$(git status --porcelain)" ]
}

TAIL=100
check "Python: the wheel, built from the sdist, under NumPy 2.4" passes_tests 2.4
check "Python: the same wheel under NumPy 1.24" passes_tests 1.24
check "Python: mypy" has_right_types
check "Python: pip install . at the root, which leaves the checkout clean" from_the_root
check "Python: pip install git+URL" installs git "git+file://$sources"
finish
