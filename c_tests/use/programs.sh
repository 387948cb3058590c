#!/bin/sh
# Programs that know nothing of this library, under its preload. Run by `make test-programs`.
. c_tests/use/common.sh
programs=$use/programs
python=${PYTHON:-/usr/bin/python3}
need "$CXX" g++
need gfortran gfortran
need qemu-x86_64 qemu-user
$python -c 'import numpy' || { echo "NumPy is missing: install the package python3-numpy, or set PYTHON" >&2; exit 1; }
[ -x "${RECENT_PYTHON-}" ] || { echo "Set RECENT_PYTHON to a Python with NumPy 2.4 and Numba, or source .ci/packages.sh" >&2; exit 1; }

# is_corrected 'SYMBOL...' COMMAND...: the command passes under the preload, through those symbols.
is_corrected() {
    preload_reaches "$@"
    shift
    # A later glibc may get these right by itself.
    [ "$(getconf GNU_LIBC_VERSION)" != 'glibc 2.36' ] || fails "$@"
}

cxx() {
    $CXX -O2 -Wall -Wextra -Werror -o program "$programs/cxx.cpp"
    is_corrected 'hypot hypotf hypotl cabs cabsf cabsl' ./program
}

fortran() {
    gfortran -O2 -Wall -Wextra -Werror -o program "$programs/fortran.f90"
    is_corrected 'hypot hypotf cabs cabsf' ./program
}

in_python() {
    is_corrected hypot "$python" -c "import numpy
x, y = 8813411088201631.0, 3697711914319569.0
assert $1 == 9557682167290162.0"
}

# interpreter PACKAGE COMMAND...: it prints hypot of the hard pair.
interpreter() {
    need "$2" "$1"
    shift
    preloaded "$@" | grep 9557682167290162
    [ "$(getconf GNU_LIBC_VERSION)" != 'glibc 2.36' ] || "$@" | grep 9557682167290160
}

# The manual's check tells the calls that a preload reaches from those that it misses.
recent_numpy() {
    set -- "$RECENT_PYTHON" -B "$programs/preload_check.py"
    # CPython's own hypot gets every one of these pairs right.
    right=$("$@" 'list(map(math.hypot, x, y))')
    [ "$("$@" 'np.hypot(x, y)')" != "$right" ]
    [ "$(preloaded "$@" 'np.hypot(x, y)')" = "$right" ]
    missed=$("$@" 'np.abs(x + 1j * y)')
    [ "$missed" != "$right" ]
    [ "$(preloaded "$@" 'np.abs(x + 1j * y)')" = "$missed" ]
}

libm_handle_is_missed() {
    compile "$CC" "$programs/libm_handle.c" -ldl -lm
    preloaded ./program
    fails ./program
}

old_binary() {
    compile "$CC" "$programs/old_binary.c" -lm
    readelf --wide --dyn-syms program | grep 'hypot@GLIBC_2.2.5'
    is_corrected 'hypot hypotf __hypot_finite' ./program
}

# vectorised 'SYMBOL...' GCC_OPTION...
vectorised() {
    symbols=$1
    shift
    compile_loop "$CC" "$symbols" -DHYPOT_VECTORIZE "$@"
    run "$CC" "$programs/loop_main.c" loop.o -L"$lib" -lhypot
    compile_loop "$CC" "$symbols" -ffast-math "$@"
    run "$CC" "$programs/loop_main.c" loop.o -L"$lib" -lhypot
    run "$CC" "$programs/loop_main.c" loop.o "$lib/libhypot.a"
    compile "$CC" "$programs/loop_main.c" loop.o -lm
    preload_reaches "$symbols" ./program
}

# on_cpu QEMU_CPU 'SYMBOL...' GCC_OPTION: the least CPU that runs such a loop has no FMA.
on_cpu() {
    compile_loop "$CC" "$2" "$3" -ffast-math
    compile "$CC" "$programs/loop_main.c" loop.o "$lib/libhypot.a"
    qemu-x86_64 -cpu "$1" ./program
}

# MPICH's ranks on one machine talk through shared memory, and its launcher through the loopback.
mpi_example() {
    need mpicc.mpich 'mpich and libmpich-dev'
    compile mpicc.mpich "$root/docs/examples/mpi_norm.c" -L"$lib" -lhypot
    for ranks in 1 2 3 7; do
        LD_LIBRARY_PATH=$lib UCX_TLS=self,sm timeout 120 mpiexec.mpich -launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1 -n $ranks ./program >>output
    done
    [ "$(grep -c "as hypot_nd's" output)" = 13 ]
    [ "$(sed 's/.*the norm is//' output | sort -u | wc -l)" = 1 ]
}

blas_example() {
    tests=/usr/lib/$($CC -dumpmachine)/blas
    need "$tests/xblat1d" libblas-test
    compile "$CC" -shared -fPIC "$root/docs/examples/blas_norms.c" -L"$lib" -Wl,-rpath,"$lib" -lhypot
    mv program libblas_norms.so
    for test in d:dnrm2 z:dznrm2; do
        LD_PRELOAD=$PWD/libblas_norms.so LD_DEBUG=bindings LD_DEBUG_OUTPUT=bindings "$tests/xblat1${test%:*}" >output
        grep "to $PWD/libblas_norms.so .*symbol .${test#*:}_'" bindings.*
        grep -iA1 "${test#*:}" output | grep PASS
        fails grep FAIL output
    done
    run "$CC" "$programs/blas_caller.c" "$PWD/libblas_norms.so" -lm
}

# The system's choice of LAPACK may be another, whose dnrm2 rounds differently.
unit_vectors_page_is_measured() {
    system=/usr/lib/$($CC -dumpmachine)
    # Without these the loader would take OpenBLAS, whose figures differ.
    for file in lapack/liblapack.so.3 blas/libblas.so.3; do
        [ -f "$system/$file" ] || { echo "$file is missing: install the packages liblapack3 and libblas3" >&2; exit 1; }
    done
    compile "$CC" -ffp-contract=off "$root/benches/rounding.c" "$lib/libhypot.a" -l:liblapack.so.3 -l:libblas.so.3 -lm
    LD_LIBRARY_PATH=$system/lapack:$system/blas ./program | grep '^|' >measured
    grep '^|' "$root/docs/unit-vectors.md" | diff measured -
}

check "the tables on unit vectors are what their program prints" unit_vectors_page_is_measured
check "the MPI example gives hypot_nd's bits on 1, 2, 3 and 7 ranks" mpi_example
check "the BLAS example passes BLAS's own tests" blas_example
check "C++: std::hypot, and std::abs of a complex" cxx
check "Fortran: HYPOT, and ABS of a complex" fortran
check "NumPy: numpy.hypot" in_python 'numpy.hypot([x] * 40, y)[20]'
check "CPython: abs of a complex" in_python 'abs(complex(x, y))'
x=8813411088201631 y=3697711914319569
check "Perl: POSIX::hypot" interpreter perl perl -MPOSIX -e "printf '%.0f', POSIX::hypot($x, $y)"
echo "puts [expr {entier(hypot($x, $y))}]" >"$scratch/hypot.tcl"
check "Tcl: hypot" interpreter tcl tclsh "$scratch/hypot.tcl"
check "Numba: math.hypot" interpreter python3 "$RECENT_PYTHON" -c \
    "import math, numba; print(int(numba.njit(lambda x, y: math.hypot(x, y))($x., $y.)))"
check "NumPy 2.4: hypot is reached, and abs of a complex array is not" recent_numpy
check "dlsym on libm's handle is not reached" libm_handle_is_missed
check "a binary bound to hypot@GLIBC_2.2.5 and __hypot_finite" old_binary
while read -r isa symbols; do
    description="a loop vectorised for $isa, linked and preloaded"
    if grep -qw "$isa" /proc/cpuinfo; then
        check "$description" vectorised "$symbols" -m"$isa" -mprefer-vector-width=512
    else
        skip "$description: this CPU lacks it"
    fi
done <<END
sse2 _ZGVbN2vv_hypot _ZGVbN4vv_hypotf
avx _ZGVcN4vv_hypot _ZGVcN8vv_hypotf
avx2 _ZGVdN4vv_hypot _ZGVdN8vv_hypotf
avx512f _ZGVeN16vv_hypotf _ZGVeN8vv_hypot
END
check "the SSE2 loop on a CPU without AVX" on_cpu Nehalem '_ZGVbN2vv_hypot _ZGVbN4vv_hypotf' -msse2
check "the AVX loop on a CPU without FMA" on_cpu max,-fma,-avx2 '_ZGVcN4vv_hypot _ZGVcN8vv_hypotf' -mavx
finish
