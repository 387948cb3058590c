#!/bin/sh
# Real use that needs only Rust, cc and make. Run by `make test-use`.
. c_tests/use/common.sh

preload_works() {
    compile "$CC" "$use/known.c" -lm
    preload_reaches 'hypot hypotf hypotl' ./program
}

constructor_works() {
    # Bound at load time, and loaded after us: the order in which an IFUNC would not be ready.
    compile "$CC" -shared -fPIC -Wl,-z,now "$use/constructor.c" -lm
    mv program libearly.so
    compile "$CC" -DPROGRAM "$use/constructor.c" "$PWD/libearly.so"
    preloaded sh -c './program 2>errors'
    [ ! -s errors ]
    compile "$CC" -shared -fPIC "$use/constructor.c" "$lib/libhypot.a"
    mv program libearly.so
    run "$CC" -DPROGRAM "$use/constructor.c" "$PWD/libearly.so"
}

libm_keeps_its_functions() {
    for name in cbrt fmod ceil sqrt fma; do
        run "$CC" "$@" "$use/neighbours.c" "$lib/libhypot.a" -lm -Wl,--trace-symbol=$name >trace 2>&1
        grep "libm[-.].*definition of $name" trace
        fails grep "libhypot.*definition of" trace
    done
}

second_rust_archive_links() {
    rustc --edition 2024 -O -o other.a "$use/second_archive.rs"
    run "$CC" "$use/second_archive.c" "$lib/libhypot.a" other.a -pthread -ldl -lm
    run "$CC" "$use/second_archive.c" -Wl,--whole-archive "$lib/libhypot.a" -Wl,--no-whole-archive other.a \
        -pthread -ldl -lm
}

# The archive's symbols must not only resolve right: the loader must be given no choice.
archive_serves_a_plugin() {
    plugin_is_right "$lib/libhypot.a"
    readelf --wide --relocs plugin.so >relocations
    fails grep -E ' (hypot|cabs)' relocations
    # A program may link to such a library too, and take the address of hypot. The manual has the
    # option that this needs if the program is not position-independent.
    echo '#include <math.h>
int main(void) { double (*volatile f)(double, double) = hypot; return f(3, 4) != 5; }' >address.c
    run "$CC" -fpie -pie address.c "$PWD/plugin.so"
    plugin_is_right "$lib/libhypot.a" -Wl,--exclude-libs,libhypot.a
    run "$CC" -fno-pie -no-pie address.c "$PWD/plugin.so" -lm
}

shared_library_serves_a_plugin() {
    plugin_is_right -DOWN_NAMES -L"$lib" -lhypot
    # As the manual warns, the host's libm takes the C library's names.
    LD_DEBUG=bindings LD_DEBUG_OUTPUT=bindings plugin_is_right -L"$lib" -lhypot || true
    grep "plugin.so .* to .*/libm.so.6 .*symbol .hypot'" bindings.*
}

# The traps of the manual, and its check for them.
link_order_matters() {
    for order in "$use/known.c -lm -lhypot" "-lhypot $use/known.c -lm"; do
        # shellcheck disable=SC2086
        compile "$CC" -L"$lib" -Wl,--as-needed,--trace-symbol=hypot $order
        [ "$(needed program | grep -c hypot)" = 0 ]
    done
    compile "$CC" "$use/known.c" -L"$lib" -Wl,--as-needed,--trace-symbol=hypot -lhypot -lm >trace 2>&1
    grep 'libhypot.*definition of hypot' trace
}

# A reference to one version of glibc's symbol is none to ours, so the linker drops the library.
pinned_version_goes_to_libm() {
    version=$(nm -D "$($CC --print-file-name=libm.so.6)" | sed -n 's/.* hypotf@@*\(GLIBC_.*\)/\1/p' | sort -V | head -n 1)
    echo "__asm__(\".symver hypotf,hypotf@$version\");" >pin.h
    printf '#include <math.h>\nint main(void) { volatile float x = 66447676; return hypotf(x, 10747905) != 67311304; }\n' >pinned.c
    set -- "$CC" -include pin.h pinned.c -L"$lib" -Wl,--as-needed
    compile "$@" -lhypot -lm
    [ "$(needed program | grep -c hypot)" = 0 ]
    compile "$@" "$lib/libhypot.a" -lm
    nm program | grep "U hypotf@$version"
    run "$@" -Wl,--no-as-needed -lhypot -lm
}

rest_brings_the_pair() {
    lto_program "$CC" -Wl,-u,hypot_array "$lib/libhypot.a"
    nm program | grep ' T cabs$'
    ./program
}

rpath_finds_the_library() {
    compile "$CC" "$use/known.c" -L"$lib" -Wl,-rpath,"$lib" -lhypot -lm
    env -u LD_LIBRARY_PATH ./program
    # A preload that is not found draws a message, and the program runs on without it.
    compile "$CC" "$use/known.c" -lm
    LD_PRELOAD=libhypot.so.0 ./program 2>errors || true
    grep 'cannot be preloaded.*ignored' errors
}

header_vectorises_loops() {
    $CC -dM -E - </dev/null >macros
    fails grep __clang__ macros || return 77
    case $(uname -m) in
    x86_64) compile_loop "$CC" '_ZGVbN2vv_hypot _ZGVbN4vv_hypotf' -DHYPOT_VECTORIZE ;;
    *) compile_loop "$CC" '_ZGVnN2vv_hypot _ZGVnN2vv_hypotf _ZGVnN4vv_hypotf' -DHYPOT_VECTORIZE ;;
    esac
    run "$CC" "$use/programs/loop_main.c" loop.o -L"$lib" -lhypot -lm
    header_is_valid "$CC" -std=c99 -DHYPOT_VECTORIZE
    header_is_valid "$CC" -std=c99 -DHYPOT_VECTORIZE -DSYSTEM_HEADER='<tgmath.h>'
}

# stall_is_found MESSAGE ASSEMBLY
stall_is_found() {
    echo "$2" | $CC -shared -nostdlib -o stall.so -x assembler -
    fails has_no_sse_stall stall.so >found
    grep "$1" found
}

stalls_are_found() {
    wide='vaddps %ymm0, %ymm0, %ymm0' legacy='addss %xmm0, %xmm0'
    stall_is_found 'f has addss beside' "f: $wide; vzeroupper; $legacy; ret"
    stall_is_found 'h runs legacy SSE' "f: $wide; call g; vzeroupper; ret; g: jmp h; h: $legacy; ret"
    stall_is_found 'f runs legacy SSE' "f: call g; $legacy; ret; g: jmp h; h: $wide; ret"
    stall_is_found 'hypot returns without vzeroupper' "hypot: call g; ret; g: $wide; ret"
}

check "the .so has its soname, needs libc alone and is small" shared_library_is_lean \
    "$(sh packaging/targets.sh find "$(sh packaging/targets.sh host)")"
check "both libraries define the listed symbols and no others" exports_are_the_listed_ones "$(uname -m)"
check "no hypot or cabs of the system's libm or libmvec is missed" exports_cover_libm "$CC"
check "the archive needs only errno, memcpy and memset, and holds no panic code" archive_is_self_contained
check "the header is C99, before or after <math.h>" header_is_valid "$CC" -std=c99
check "C, shared" run "$CC" "$use/known.c" -L"$lib" -lhypot -lm
check "C, static archive" run "$CC" "$use/known.c" "$lib/libhypot.a" -lm
check "C, fully static with glibc" run "$CC" -static "$use/known.c" -L"$lib" -lhypot -lm
check "C, preloaded" preload_works
check "a call from another library's constructor" constructor_works
check "threads and signal handlers on the first call" run "$CC" -pthread "$use/first_call.c" -L"$lib" -lhypot
check "traps enabled" run "$CC" "$use/traps.c" -L"$lib" -lhypot -lm
check "cbrt, fmod and ceil still come from libm" libm_keeps_its_functions
check "the same, fully static" libm_keeps_its_functions -static
check "beside a second Rust archive" second_rust_archive_links
check "a plugin with the archive keeps its calls from its host's libm" archive_serves_a_plugin
check "so does one with the shared library, through hypot_2d" shared_library_serves_a_plugin
check "link order and --as-needed, as the manual tells" link_order_matters
check "a pinned version of hypotf, likewise" pinned_version_goes_to_libm
check "a program or a plugin that calls only hypot takes little of the archive" static_link_is_small
check "under gcc -flto, a call of cabs beside an array function reaches the archive" rest_brings_the_pair
check "rpath, and a preload that is not found" rpath_finds_the_library
check "HYPOT_VECTORIZE has gcc vectorise a loop without -ffast-math" header_vectorises_loops
case $(uname -m) in
x86_64)
    check "CET: marks and landing pads" keeps_branch_protection '' -fcf-protection 'IBT, SHSTK' endbr64
    check "no legacy SSE meets a wide register" has_no_sse_stall "$lib/libhypot.so"
    check "that check finds each kind of stall" stalls_are_found ;;
*) check "BTI: marks and landing pads" keeps_branch_protection '' -mbranch-protection=bti BTI 'bti\s+c' ;;
esac
check "more than two operands, and 16 bits, where others go wrong" run "$CC" "$use/known_lengths.c" "$lib/libhypot.a"
finish
