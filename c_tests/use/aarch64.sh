#!/bin/sh
# What is special to AArch64, emulated. Run by `make test-aarch64`.
. c_tests/use/common.sh
need_recent_gcc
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

# vectorised_for_sve GCC_OPTION. Such a loop may end with NEON's functions.
vectorised_for_sve() {
    "$RECENT_GCC/aarch64-conda-linux-gnu-gcc" -O3 -Wall -Wextra -Werror -I"$prefix/include" -DHYPOT_VECTORIZE -DCOUNT=loop_count "$1" \
        -c "$use/programs/loop.c"
    [ "$(nm -u loop.o | grep -cE ' _ZGVsMxvv_hypotf?$')" = 2 ]
    for QEMU_CPU in max,sve-default-vector-length=32 max,sve-default-vector-length=48; do
        export QEMU_CPU
        emulated "$use/programs/loop_main.c" loop.o -L"$lib" -lhypot
        emulated "$use/programs/loop_main.c" loop.o "$lib/libhypot.a"
    done
}

# QEMU enforces BTI in a marked library.
entries_take_indirect_calls() {
    compile $gcc "$use/by_pointer.c"
    # shellcheck disable=SC2046
    qemu-aarch64 ./program "$lib/libhypot.so" $(listed_symbols aarch64)
    echo 'void unpadded(void) {}' | $gcc -shared -nostartfiles -Wl,-z,force-bti -o unpadded.so -x c -
    fails qemu-aarch64 ./program "$PWD/unpadded.so" unpadded
}

# returns_match_calls FILE: as GCS asks, each `bl` enters a function, and `ret` serves only to leave
# one. x30 may hold data in between, so the last write to it before a `ret` must be a load from the stack.
returns_match_calls() {
    aarch64-linux-gnu-objdump -d --no-show-raw-insn -j .text "$1" | awk '
        />:$/ || $2 == "b" { is_changed = 0 }
        $2 ~ /^ld[pr]$/ && /x30, \[sp/ { is_changed = 0; next }
        $2 == "bl" || $3 ~ /^[wx]30,$/ && $2 !~ /^(st|cmp|cb|tb|tst)/ { is_changed = 1 }
        $2 == "bl" && /\+0x/ || $2 == "ret" && (NF > 2 || is_changed) { print; faults++ }
        $2 == "ret" { returns++; is_changed = 0 }
        END { exit faults || !returns }'
}

# Debian's tools do not know the mark.
earns_the_gcs_mark() {
    recent=$RECENT_GCC/aarch64-conda-linux-gnu
    compile "$recent-gcc" -mbranch-protection=standard -shared -fPIC -nostartfiles -DOWN_NAMES "$use/plugin.c" "$lib/libhypot.a"
    for file in program "$lib/libhypot.so"; do
        "$recent-readelf" --notes "$file" | grep 'feature: BTI, GCS$'
        readelf --segments "$file" | grep GNU_PROPERTY
    done
    returns_match_calls "$lib/libhypot.so"
    for fault in 'ret x1' 'mov x30, x1; ret' 'bl 1f; 1: ldr x30, [sp]; ret'; do
        echo "f: $fault" | $gcc -shared -nostdlib -o fault.so -x assembler -
        fails returns_match_calls fault.so
    done
}

# At its return, an adapter has given back its frame, and the unwinder must not look there.
adapters_unwind_at_their_return() {
    readelf --debug-dump=frames-interp "$lib/libhypot.so" >frames
    nm -D "$lib/libhypot.so" | awk '/_ZGV/ { print $1 }' >adapters
    [ "$(wc -l <adapters)" = 5 ]
    while read -r address; do
        sed -n "/pc=$address/,/^\$/p" frames | grep . | tail -n 1 | grep -E 'sp\+0 +u +u *$'
    done <adapters
}

check "traps enabled" emulated "$use/traps.c" -L"$lib" -lhypot -lm
check "a loop vectorised for NEON" vectorised
for option in -march=armv9-a -mcpu=neoverse-v1; do check "a loop that gcc 15 vectorises for SVE, with $option" vectorised_for_sve $option; done
check "BTI: marks and landing pads" keeps_branch_protection aarch64-linux-gnu- -mbranch-protection=bti BTI 'bti\s+c'
check "BTI: every entry takes a call through a pointer" entries_take_indirect_calls
check "GCS: the mark, and code that earns it" earns_the_gcs_mark
check "the vector adapters' unwind information" adapters_unwind_at_their_return
finish
