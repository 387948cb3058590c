#!/bin/sh
# Tests the wheels of `make wheel`, and the other ways to install the Python package. Run by `make test-wheel`.
. c_tests/use/virtual_environments.sh
need qemu-aarch64 qemu-user
[ -d "${PYTHONS-}" ] || { echo "Source .ci/packages.sh, which installs the Pythons for these tests and sets PYTHONS" >&2; exit 1; }
wheel=$(ls "$BUILD"/libhypot-*_x86_64.whl) foreign_wheel=$(ls "$BUILD"/libhypot-*_aarch64.whl)
sources=$scratch/sources
commit_sources "$sources"
# With the wheel's own dependency, these are all that the next files need.
few_packages='hypothesis ml_dtypes pytest'
few_files='test_norm.py test_normalize.py test_sum.py'

an_index_would_take_them() {
    add tools 'auditwheel==6.*' 'twine==7.*'
    "$tools/twine" check --strict "$wheel" "$foreign_wheel"
    for machine in x86_64 aarch64; do
        "$tools/auditwheel" show "$BUILD"/libhypot-*-cp39-abi3-*manylinux2014_$machine*.whl | tr '\n' ' ' |
            grep -E "is +consistent +with +the +following +platform +tag: +\"manylinux_2_17_$machine\""
    done
}

# passes_on VERSION PROFILE
# shellcheck disable=SC2086
passes_on() {
    environment "$1" "$PYTHONS/$1/bin/python" "$wheel" $few_packages
    passes_tests "$1" "$2" $few_files test_patch.py test_threads.py
}

# An emulated test takes many times as long, so this leaves out those on large arrays.
# shellcheck disable=SC2086
passes_on_aarch64() {
    "$tools/uv" pip install --python "$tools/python" --target site --python-version 3.14 --python-platform aarch64-manylinux_2_28 \
        --only-binary :all: "$foreign_wheel" $few_packages
    export PYTHONPATH="$PWD/site"
    cd "$tests"
    qemu-aarch64 -cpu cortex-a53 -L /usr/aarch64-linux-gnu "$PYTHONS/aarch64/bin/python" -m pytest -q -p no:cacheprovider \
        --hypothesis-profile=brief -m 'not large' $few_files
}

# shellcheck disable=SC2086
passes_with_tensors() {
    "$tools/uv" venv --python "$PYTHONS/torch/bin/python" --system-site-packages "$scratch/tensors"
    add tensors "$wheel" 'jax==0.12.*' $few_packages
    passes_tests tensors brief test_tensors.py
}

# The wheel has tested the optimised code, so the builds from source save the time for that.
build_quickly() {
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off RUSTFLAGS="$baseline"
}

# No wheel serves this Python. It warns as the import turns the GIL on, which PYTHON_GIL=0 forbids.
# shellcheck disable=SC2086
passes_free_threaded() {
    build_quickly
    export CARGO_TARGET_DIR="$PWD/target"
    environment free-threaded "$PYTHONS/free-threaded/bin/python" "$sources" $few_packages
    set -- free-threaded brief test_patch.py test_sum.py test_threads.py
    passes_tests "$@" -W 'ignore:The global interpreter lock:RuntimeWarning'
    # With no GIL to release, the test of that would only read a running thread's frames, which is unsafe.
    export PYTHON_GIL=0
    passes_tests "$@" -k 'not runs_during_one_long_call'
}

# installs REQUIREMENT
installs() {
    build_quickly
    "$tools/pip" uninstall --yes libhypot
    "$tools/pip" install --no-compile "$1"
    "$tools/python" -c 'import libhypot; assert libhypot.hypot(27, 17) == libhypot.norm([27, 17]) == 31.906112267087632'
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

check "wheels: twine and auditwheel" an_index_would_take_them
check "wheels: x86-64, on Python 3.9" passes_on 3.9 brief
check "wheels: x86-64, on Python 3.15" passes_on 3.15 thorough
check "wheels: x86-64, with PyTorch and JAX" passes_with_tensors
check "wheels: AArch64, under QEMU" passes_on_aarch64
check "Python: free-threaded 3.14, with the GIL and without" passes_free_threaded
check "Python: pip install . at the root, which leaves the checkout clean" from_the_root
check "Python: pip install git+URL" from_git
finish
