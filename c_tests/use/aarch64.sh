#!/bin/sh
# Real use on AArch64, emulated. Run by `make test-aarch64`.
. c_tests/use/common.sh
gcc=aarch64-linux-gnu-gcc
prefix=$scratch/aarch64
lib=$prefix/lib
quietly project install PREFIX="$prefix" TARGET=aarch64-unknown-linux-gnu

emulated() {
    compile $gcc "$@"
    qemu-aarch64 -E LD_LIBRARY_PATH="$lib" ./program
}

preload_works() {
    compile $gcc "$use/known.c" -lm
    qemu-aarch64 -E LD_PRELOAD="$lib/libhypot.so.1" ./program
}

vectorised() {
    compile_loop $gcc '_ZGVnN2vv_hypot _ZGVnN4vv_hypotf'
    emulated "$use/programs/loop_main.c" loop.o -L"$lib" -lhypot
    emulated "$use/programs/loop_main.c" loop.o "$lib/libhypot.a"
}

check "the .so has its soname, needs libc alone and is under 100 KB" shared_library_is_lean aarch64-linux-gnu-
check "both libraries define the listed symbols and no others" exports_are_the_listed_ones aarch64
check "no hypot or cabs of the system's libm is missed" exports_cover_libm $gcc
check "the archive needs only errno and holds no panic code" archive_is_self_contained
check "traps enabled" emulated "$use/traps.c" -L"$lib" -lhypot -lm
check "C, shared" emulated "$use/known.c" -L"$lib" -lhypot -lm
check "C, fully static" emulated -static "$use/known.c" -L"$lib" -lhypot -lm
check "C, preloaded" preload_works
check "a loop vectorised for NEON" vectorised
finish
