#!/bin/sh
# What is special to AArch64, emulated. Run by `make test-aarch64`.
. c_tests/use/common.sh
gcc=aarch64-linux-gnu-gcc
CC=$gcc
prefix=$scratch/aarch64
lib=$prefix/lib
quietly project install PREFIX="$prefix" TARGET=aarch64-unknown-linux-gnu

emulated() {
    compile $gcc "$@"
    qemu-aarch64 -E LD_LIBRARY_PATH="$lib" ./program
}

vectorised() {
    compile_loop $gcc '_ZGVnN2vv_hypot _ZGVnN2vv_hypotf _ZGVnN4vv_hypotf' -DHYPOT_VECTORIZE
    emulated "$use/programs/loop_main.c" loop.o -L"$lib" -lhypot
    emulated "$use/programs/loop_main.c" loop.o "$lib/libhypot.a"
}

# QEMU enforces BTI in a marked library.
entries_take_indirect_calls() {
    compile $gcc "$use/by_pointer.c"
    # shellcheck disable=SC2046
    qemu-aarch64 ./program "$lib/libhypot.so" $(listed_symbols aarch64)
    echo 'void unpadded(void) {}' | $gcc -shared -nostartfiles -Wl,-z,force-bti -o unpadded.so -x c -
    fails qemu-aarch64 ./program "$PWD/unpadded.so" unpadded
}

# At its return, an adapter has given back its frame, and the unwinder must not look there.
adapters_unwind_at_their_return() {
    readelf --debug-dump=frames-interp "$lib/libhypot.so" >frames
    nm -D "$lib/libhypot.so" | awk '/_ZGV/ { print $1 }' >adapters
    [ "$(wc -l <adapters)" = 3 ]
    while read -r address; do
        sed -n "/pc=$address/,/^\$/p" frames | grep . | tail -n 1 | grep -E 'sp\+0 +u +u *$'
    done <adapters
}

check "traps enabled" emulated "$use/traps.c" -L"$lib" -lhypot -lm
check "a loop vectorised for NEON" vectorised
check "BTI: marks and landing pads" keeps_branch_protection aarch64-linux-gnu- -mbranch-protection=bti BTI 'bti\s+c'
check "BTI: every entry takes a call through a pointer" entries_take_indirect_calls
check "the vector adapters' unwind information" adapters_unwind_at_their_return
finish
