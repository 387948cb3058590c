# shellcheck shell=sh
# Sourced by the tests of the Python package, in place of common.sh.
. c_tests/use/common.sh
python=${PYTHON:-python3}
need "$python" python3
need git git
need cc gcc
$python -c 'import ensurepip, sys; sys.exit(sys.version_info[:2] != (3, 11))' ||
    { echo "Only Python 3.11 runs both NumPy 1.24 and 2.4: install it with its module venv, and set PYTHON" >&2; exit 1; }
export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONPYCACHEPREFIX="$scratch/bytecode" UV_CACHE_DIR="$scratch/downloads" UV_PYTHON_DOWNLOADS=never
unset MAKEFLAGS PYTHONDONTWRITEBYTECODE DASK_ARRAY__QUERY_PLANNING
tests=$root/python/tests
tools=$scratch/tools/bin
TAIL=100

# uv fills an environment in a fraction of pip's time.
quietly "$python" -m venv "$scratch/tools"
quietly "$tools/pip" install --no-compile 'uv==0.13.*'

# add ENVIRONMENT REQUIREMENT...
add() {
    into=$scratch/$1
    shift
    "$tools/uv" pip install --python "$into" "$@"
}

# environment NAME INTERPRETER REQUIREMENT...
environment() {
    name=$1
    "$tools/uv" venv --python "$("$2" -c 'import sys; print(sys.executable)')" "$scratch/$name"
    shift 2
    add "$name" "$@"
}

# passes_tests ENVIRONMENT PROFILE [ARGUMENT]...: conftest.py has Hypothesis's profiles.
passes_tests() {
    interpreter=$scratch/$1/bin/python profile=$2
    shift 2
    cd "$tests" && "$interpreter" -m pytest -q -p no:cacheprovider --hypothesis-profile="$profile" "$@"
}
