#!/bin/sh
# Real use from other toolchains. Run by `make test-toolchains`.
. c_tests/use/common.sh
need "$CXX" g++
need musl-gcc musl-tools
need clang-19 clang-19
need ld.lld-19 lld-19
need pkg-config pkg-config
need cmake cmake
need_recent_gcc
pkg-config --exists eigen3 || { echo "Eigen is missing: install the package libeigen3-dev" >&2; exit 1; }
[ -d "${RECENT_EIGEN-}/Eigen" ] || { echo "Set RECENT_EIGEN to the folder of Eigen 5's headers, or source .ci/packages.sh" >&2; exit 1; }
system_eigen=$(pkg-config --cflags-only-I eigen3 | sed 's/^-I//; s/ *$//')
gcc15=$RECENT_GCC/x86_64-conda-linux-gnu-gcc
gxx15=$RECENT_GCC/x86_64-conda-linux-gnu-g++
export PKG_CONFIG_PATH="$lib/pkgconfig"

# vectorises_loops COMPILER OPTION...
vectorises_loops() {
    compiler=$1
    shift
    compile_loop "$compiler" '_ZGVbN2vv_hypot _ZGVbN4vv_hypotf' -DHYPOT_VECTORIZE "$@"
    run "$CC" "$use/programs/loop_main.c" loop.o -L"$lib" -lhypot -lm
    header_is_valid "$compiler" -DHYPOT_VECTORIZE "$@"
}

# clang has no vector function for hypot on x86, even when asked for libmvec's. Its loops must still reach us.
clang_loops_reach_us() {
    compile_loop clang-19 'hypot hypotf' -DHYPOT_VECTORIZE -ffast-math -fveclib=libmvec
    run clang-19 "$use/programs/loop_main.c" loop.o -L"$lib" -lhypot -lm
}

# views_are_right COMPILER OPTION...
views_are_right() {
    set -- "$@" -pedantic "$use/views.cpp"
    for level in -O0 -O2; do run "$@" $level -Wl,--wrap=hypot_nd -L"$lib" -lhypot; done
    fails compile "$@" -fsyntax-only -DMUST_NOT_COMPILE 2>errors
    grep 'cannot find the elements' errors
}

# eigen_is_right FOLDER VERSION COMPILER OPTION...
eigen_is_right() {
    folder=$1 version=$2
    shift 2
    run "$@" -O0 -pedantic -isystem "$folder" -DVERSION="$version" "$use/eigen_views.cpp" -Wl,--wrap=hypot_nd -L"$lib" -lhypot
}

# links COMPILER
links() {
    header_is_valid "$1" -std=c99
    for lto in -fno-lto -flto; do
        run "$1" $lto "$use/known.c" -L"$lib" -lhypot -lm
        run "$1" $lto "$use/known.c" "$lib/libhypot.a" -lm
    done
}

# lto_keeps_cabs COMPILER [OPTION]: through pkg-config, by the manual's remedies, and through CMake.
# shellcheck disable=SC2046
lto_keeps_cabs() {
    export LD_LIBRARY_PATH="$lib"
    lto_program "$*" -Wl,--as-needed $(pkg-config --libs hypot)
    ./program
    lto_program "$*" -Wl,-Bstatic $(pkg-config --static --libs hypot) -Wl,-Bdynamic
    ./program
    lto_program "$*" -Wl,--as-needed -L"$lib" -Wl,--no-as-needed -lhypot
    ./program
    lto_program "$*" -Wl,-u,cabs "$lib/libhypot.a"
    ./program
    cmake -S "$use/consumer" -B . -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_C_COMPILER="$1" -DCMAKE_C_FLAGS='-O2 -flto' \
        -DCMAKE_EXE_LINKER_FLAGS="-Wl,--as-needed ${2-}" -DONLY_CABS=ON
    cmake --build .
    ./shared
    ./static
}

# The trap of the manual. Without it, the check above could not fail.
lto_loses_cabs_by_hand() {
    for library in -lhypot "$lib/libhypot.a"; do
        lto_program "$CC" -Wl,--as-needed -L"$lib" "$library"
        LD_LIBRARY_PATH=$lib fails ./program
    done
}

check "the header is C++11, before or after <cmath>" header_is_valid "$CXX" -std=c++11
check "the header is C++20" header_is_valid "$CXX" -std=c++20
check "HYPOT_VECTORIZE reaches std::hypot" vectorises_loops "$CXX" -std=c++11 -x c++
for standard in 11 20; do check "the overloads, in C++$standard" run "$CXX" -std=c++$standard -pedantic "$use/overloads.cpp" -L"$lib" -lhypot; done
check "views are right or do not compile" views_are_right "$CXX" -std=c++11
check "views, with clang 19 in C++20" views_are_right clang++-19 -std=c++20
check "the views of Eigen 3.4" eigen_is_right "$system_eigen" 3 "$CXX" -std=c++11
check "the views of Eigen 5" eigen_is_right "$RECENT_EIGEN" 5 clang++-19 -std=c++20
check "gcc 15: the overloads" run "$gxx15" -pedantic "$use/overloads.cpp" -L"$lib" -lhypot
check "gcc 15: shared and static, with and without LTO" links "$gcc15"
check "clang 19: the same" links 'clang-19 -fuse-ld=lld-19'
check "gcc 15: HYPOT_VECTORIZE in C" vectorises_loops "$gcc15"
check "gcc 15: HYPOT_VECTORIZE in C++" vectorises_loops "$gxx15" -x c++
check "clang 19: a loop reaches us" clang_loops_reach_us
check "under gcc -flto, a plain link loses a program that calls only cabs" lto_loses_cabs_by_hand
check "pkg-config, CMake and the manual's options keep it" lto_keeps_cabs "$CC"
check "gcc 15: the same" lto_keeps_cabs "$gcc15"
check "clang 19: the same" lto_keeps_cabs clang-19 -fuse-ld=lld-19
check "C++, shared" run "$CXX" -std=c++11 "$use/known.c" -L"$lib" -lhypot
check "C++, static archive" run "$CXX" -std=c++11 "$use/known.c" "$lib/libhypot.a"
check "C, fully static with musl" run musl-gcc -static "$use/known.c" "$lib/libhypot.a" -lm
check "threads on the first call, with musl" run musl-gcc -static "$use/first_call.c" "$lib/libhypot.a"
finish
