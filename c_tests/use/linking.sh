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

staged_install_is_undone() {
    set -- PREFIX=/opt/h LIBDIR=/opt/h/lib64 DESTDIR="$PWD/a stage"
    project install "$@"
    [ "$(readlink "a stage/opt/h/lib64/libhypot.so")" = libhypot.so.1 ]
    grep -x libdir=/opt/h/lib64 "a stage/opt/h/lib64/pkgconfig/hypot.pc"
    fails grep -r "a stage" "a stage"
    project uninstall "$@"
    [ -z "$(find "a stage" ! -type d)" ]
}

check "the .so has its soname, needs libc alone and is under 100 KB" shared_library_is_lean
check "both libraries define the listed symbols and no others" exports_are_the_listed_ones "$(uname -m)"
check "no hypot or cabs of the system's libm or libmvec is missed" exports_cover_libm "$CC"
check "the archive needs only errno and holds no panic code" archive_is_self_contained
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
check "install with DESTDIR and LIBDIR, then uninstall" staged_install_is_undone
finish
