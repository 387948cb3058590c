#!/bin/sh
# Builds for each microcontroller and boots the result. Run by `make test-firmware`.
# shellcheck disable=SC2119
. c_tests/firmware/boards.sh

installs_two_files() {
    (cd "$prefix" && find . ! -type d) | grep -vE 'pkgconfig|cmake|licenses' | sort >installed
    printf './include/hypot.h\n./lib/libhypot.a\n' | diff - installed
}

archive_is_bare() {
    nm=${gcc%gcc}nm
    listed_symbols $platform >listed
    $nm -g --defined-only "$archive" | symbol_names | diff listed -
    [ -z "$($nm -u "$archive" | symbol_names)" ]
    $nm "$archive" >symbols
    fails grep -iE 'panic|unwind|alloc|fmt' symbols
    "${gcc%gcc}size" "$archive" | awk 'NR == 2 { exit !($2 == 0 && $3 == 0) }'
}

links_without_a_libc() {
    # shellcheck disable=SC2046
    link_alone hypot -nostdlib $(listed_symbols $platform | sed 's/^/-u/') "$archive" -lgcc
}

pays_for_one_function() {
    for function in hypot hypotf; do
        link_alone $function -nostdlib "$archive"
        "${gcc%gcc}nm" --demangle alone >"$function"
        fails grep -E 'naive|corrected|textbook|array|__aeabi_[df]|[ds]f[23]$|div[sd]i|__aeabi_.*div' "$function"
    done
    fails grep -E 'f64|quad|T hypot$' hypotf
}

# neighbours_keep_their_own SPECS
neighbours_keep_their_own() {
    for name in memcpy sin sqrt __aeabi_dmul __muldf3 hypot; do
        link_alone hypot_textbook --specs="$1" -Wl,-umemcpy,-usin,-usqrt,-u__muldf3,-uhypot,--trace-symbol=$name \
            -Wl,--no-fatal-warnings "$archive" -lm >>trace 2>&1
    done
    [ "$(sed -n 's/.*libhypot.*definition of //p' trace)" = hypot ]
    grep 'definition of sin' trace
}

cases_pass() {
    build_image "$firmware/image.c" "$archive"
    boot >"$scratch/summary" || { cat "$scratch/summary"; false; }
    grep ' 0 faults' "$scratch/summary"
}

# A harness that passes everything proves nothing.
cases_catch_picolibc() {
    "${gcc%gcc}objcopy" --localize-symbol=hypotf "$archive" partial.a
    build_image "$firmware/image.c" partial.a -lm
    boot >output || true
    grep '^hypotf is wrong' output
}

example_runs() {
    build_image "$root/docs/examples/firmware.c" -L"$prefix/lib" -lhypot -lm
    [ "$(boot)" = 67311304 ]
}

refuses() {
    advice=$1
    shift
    fails project BUILD="$PWD/build" "$@" 2>errors
    grep "$advice" errors
}

# Stands in for `rustup target add`: a sysroot with the `core` that Debian's Rust has built.
uses_an_installed_target() {
    deps=$BUILD/$target/cargo/$target/release/deps
    mkdir -p "sysroot/lib/rustlib/$target/lib"
    cp "$deps"/libcore-*.r* "$deps"/libcompiler_builtins-*.r* "sysroot/lib/rustlib/$target/lib"
    cat >rustc <<END
#!/bin/sh
case "\$*" in *"--target $target"*) set -- --sysroot "$PWD/sysroot" "\$@" ;; esac
exec /usr/bin/rustc "\$@"
END
    chmod +x rustc
    project install BUILD="$PWD/build" PREFIX="$PWD/prefix" TARGET="$target" RUSTC="$PWD/rustc" DEBIAN_RUST=/nonexistent
    prefix=$PWD/prefix
    example_runs
}

for core in $cores; do
    select_core "$core"
    install_for_core
    check "$core: installs the archive and the header, and no .so" installs_two_files
    check "$core: the archive has our symbols alone, needs none, and has no writable data" archive_is_bare
    check "$core: links with -nostdlib" links_without_a_libc
    check "$core: hypot and hypotf each link alone, with no soft-float or division" pays_for_one_function
    check "$core: picolibc and libgcc keep their functions" neighbours_keep_their_own picolibc.specs
    [ $platform != arm ] || check "$core: so does newlib" neighbours_keep_their_own nosys.specs
    check "$core: every function gives the host's bits" cases_pass
    sed 's/^/      /' "$scratch/summary"
    check "$core: the manual's example" example_runs
done
select_core Cortex-M4F
check "the image catches picolibc's hypotf" cases_catch_picolibc
# Where rustup has the target, the builds above have used the real one.
[ -d "$(rustc --print target-libdir --target "$target")" ] || check "an installed Rust target is used" uses_an_installed_target
check "without one, make says what to install" refuses 'rustup target add' TARGET="$target" RUSTC=false DEBIAN_RUST=/nonexistent
check "an unknown TARGET is refused" refuses 'Choose TARGET from' TARGET=z80
check "an unknown CPU is refused" refuses 'choose from: cortex-m4 cortex-m7' TARGET="$target" CPU=cortex-m0
finish
