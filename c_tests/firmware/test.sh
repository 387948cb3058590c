#!/bin/sh
# Builds for a microcontroller and boots the result. Run by `make test-on-NAME`.
# shellcheck disable=SC2119
. c_tests/firmware/boards.sh

installs_two_files() {
    (cd "$prefix" && find . ! -type d) | grep -vE 'pkgconfig|cmake|licenses' | sort >installed
    printf './include/hypot.h\n./lib/libhypot.a\n' | diff - installed
}

archive_is_bare() {
    nm=${tools}nm
    listed_symbols "$platform" >listed
    $nm -g --defined-only "$archive" | symbol_names | diff listed -
    [ -z "$($nm -u "$archive" | symbol_names)" ]
    $nm "$archive" >symbols
    fails grep -iE 'panic|unwind|alloc|fmt' symbols
    "${tools}size" "$archive" | awk 'NR == 2 { exit !($2 == 0 && $3 == 0) }'
}

links_without_a_libc() {
    # shellcheck disable=SC2046
    link_alone hypot -nostdlib $(listed_symbols "$platform" | sed 's/^/-u/') "$archive" -lgcc
}

# The routines for soft-float and for division.
slow_helpers='__aeabi_([df]|u?[il]2[df])|[ds]f[23]$|__(float|fix)|(div|mod)[sdt]i|__aeabi_.*div'

pays_for_one_function() {
    for function in hypot hypotf; do
        link_alone $function -nostdlib "$archive"
        "${tools}nm" --demangle alone >"$function"
        fails grep -E 'naive|corrected|textbook|array|norm|Sum|::point|quotient' "$function"
        fails grep -E "$slow_helpers" "$function"
    done
    # With an FPU for binary64, hypotf's own code names that format.
    grep -v midpoint hypotf >rest
    fails grep -E 'f64|quad|T hypot$' rest
}

# The paper's algorithms are the exception. They show that the pattern finds those routines, in a format that has no FPU.
needs_no_soft_float() {
    paper='textbook|naive|corrected'
    # shellcheck disable=SC2046
    link_alone hypot -nostdlib $(listed_symbols "$platform" | grep -vE "$paper" | sed 's/^/-u/') "$archive"
    "${tools}nm" alone >symbols
    grep hypotf_normalize_array symbols
    fails grep -E "$slow_helpers" symbols
    case $ROW in M7 | M55) return ;; esac
    link_alone hypot_textbook -nostdlib "$archive"
    "${tools}nm" alone | grep -E "$slow_helpers"
}

# Only the sums of their own numbers lie behind these. hypotf_normalize_array shows that the pattern finds the rest.
short_vectors_link_alone() {
    any_length='matrix|tile|::one_by_one|norm::vector::'
    for function in 3d 4d givens normalize_3d normalize_4d; do
        link_alone hypotf_$function -nostdlib -uhypot_$function "$archive"
        "${tools}nm" --demangle alone >symbols
        fails grep -E "$any_length" symbols
    done
    link_alone hypotf_normalize_array -nostdlib "$archive"
    "${tools}nm" --demangle alone | grep -E "$any_length"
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

# The manual's trap: hypot.h cures it for the files that include it.
libm_may_come_first() {
    echo 'volatile float x; int main(void) { return hypotf(x, x) + hypotf_3d(x, x, x); }' >both.c
    set -- --specs=nano.specs --specs=nosys.specs -Wl,--no-fatal-warnings,--trace-symbol=hypotf -o image both.c -L"$lib" -lm -lhypot
    cross_gcc -include hypot.h "$@" >trace 2>&1
    fails grep 'libm.*definition of hypotf' trace
    echo 'float hypotf(float, float), hypotf_3d(float, float, float);' >own.h
    fails cross_gcc -include own.h "$@" 2>errors
    grep 'multiple definition of .hypotf' errors
    build_image "$root/docs/examples/firmware.c" -L"$lib" -lm -lhypot
    [ "$(boot)" = 67311304 ]
}

cases_pass() {
    # shellcheck disable=SC2086
    build_image -frounding-math $with_half "$root/c_tests/targets/replay.c" "$archive" -lm
    replays boot
}

stack_keeps_to_the_reference() {
    # shellcheck disable=SC2086
    build_image -frounding-math $with_half "$root/c_tests/targets/stack.c" "$archive" -lm
    stack_is_bounded Microcontrollers boot
}

# A harness that passes everything proves nothing.
cases_catch_picolibc() {
    "${tools}objcopy" --localize-symbol=hypotf "$archive" partial.a
    build_image "$root/c_tests/targets/replay.c" partial.a -lm
    boot >output || true
    grep '^hypotf is wrong' output
}

example_runs() {
    build_image "$root/docs/examples/firmware.c" -L"$prefix/lib" -lhypot -lm
    [ "$(boot)" = 67311304 ]
}

filter_settles() {
    build_image "$root/docs/examples/orientation.c" -L"$lib" -lhypot -lm
    [ "$(boot)" = '800 600 0 0' ]
}

# The flash that the manual gives holds without any option of the user's.
# shellcheck disable=SC2046
packages_drop_unused_functions() {
    echo 'float hypotf(float, float); volatile float x; void _start(void) { x = hypotf(x, x); }' >one.c
    $cc -O2 -nostdlib -o by_pkg_config one.c $(PKG_CONFIG_PATH=$lib/pkgconfig pkg-config --libs hypot)
    printf '%s\n' 'cmake_minimum_required(VERSION 3.14)' 'project(one C)' 'find_package(hypot REQUIRED)' \
        'add_executable(by_cmake one.c)' 'target_link_libraries(by_cmake hypot::hypot)' >CMakeLists.txt
    cmake -B . -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_C_COMPILER="${cc%% *}" -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
        -DCMAKE_C_FLAGS="${cc#* } -nostdlib" -DCMAKE_PREFIX_PATH="$prefix"
    cmake --build .
    need meson meson
    cat >cross.ini <<END
[binaries]
c = ['$(echo "$cc" | sed "s/ /', '/g")', '-nostdlib']
cmake = 'cmake'
[host_machine]
system = 'none'
cpu_family = 'arm'
cpu = 'cortex-m4'
endian = 'little'
END
    printf '%s\n' "project('one', 'c')" \
        "executable('by_meson', 'one.c', dependencies: dependency('hypot', method: 'cmake', modules: ['hypot::hypot']))" >meson.build
    meson setup meson --cross-file cross.ini --cmake-prefix-path "$prefix"
    meson compile -C meson
    grep hypot-core.h meson/compile_commands.json
    "${tools}size" by_pkg_config by_cmake meson/by_meson | awk 'NR > 1 && $1 > 500 && $1 < 1500 { small++ } END { exit small != 3 }'
}

lto_keeps_cabs() {
    build_image -flto -fbuiltin "$use/only_cabs.c" -L"$lib" -lhypot -lm
    boot
}

# The Pico SDK links with --wrap, and defines the wrappers in an object of its own. This one stands in for it.
pico_recipe_works() {
    echo 'double __wrap_hypot(double x, double y) { return x + y; } float __wrap_hypotf(float x, float y) { return x + y; }' >sdk.c
    printf '#include <stdlib.h>\n#include "%s/witness.h"\nint main(void) { exit(!hypot_is_ours()); }\n' "$use" >main.c
    set -- main.c sdk.c -Wl,--wrap=hypot,--wrap=hypotf
    build_image "$@" "$archive"
    fails boot
    # shellcheck disable=SC2046
    build_image "$@" $(grep -oE 'LINKER:--defsym=[a-z0-9_=]*' "$root/docs/firmware.md" | sed 's/LINKER:/-Wl,/') "$archive"
    boot
}

refuses() {
    advice=$1
    shift
    fails project BUILD="$PWD/build" "$@" 2>errors
    grep "$advice" errors
}

# example_runs_when_built_with VARIABLE=VALUE...: builds and installs the library anew, with those variables of make.
example_runs_when_built_with() {
    prefix=$PWD/prefix
    project install BUILD="$PWD/build" PREFIX="$prefix" TARGET="$target" "$@"
    example_runs
}

# Stands in for `rustup target add`: a sysroot with the `core` that packaging/cargo.sh has built.
uses_an_installed_target() {
    deps=$BUILD/$target/libhypot-work/cargo/$target/release/deps
    mkdir -p "sysroot/lib/rustlib/$target/lib"
    cp "$deps"/libcore-*.r* "$deps"/libcompiler_builtins-*.r* "sysroot/lib/rustlib/$target/lib"
    cat >rustc <<END
#!/bin/sh
case "\$*" in *"--target $target"*) set -- --sysroot "$PWD/sysroot" "\$@" ;; esac
exec "${CROSS_RUST:-/usr/bin}/rustc" "\$@"
END
    chmod +x rustc
    example_runs_when_built_with RUSTC="$PWD/rustc" CROSS_RUST=/nonexistent
}

links_beside_other_half_precision() {
    for format in alternative ieee; do
        echo 'volatile __fp16 half;' >half.c
        build_image -mfp16-format=$format half.c "$root/docs/examples/firmware.c" "$archive"
    done
}

# The core's own options, and those of each other core. Firmware either is refused, or runs every function.
only_a_core_that_suits_it_links() {
    own=$cc
    for ROW in $(sh "$root/packaging/targets.sh" list name bare); do
        [ "$(column tools)" = "$tools" ] || continue
        cc=$(column cc) emulator=$(column emulator)
        find_memory
        if build_image "$firmware/every_path.c" "$archive" 2>errors; then
            timeout=10 boot
        else
            [ "$cc" != "$own" ]
            grep -E 'built for another core|VFP register arg|can.t link .*-float' errors
        fi
    done
}

# cmake_builds FPU: a source that knows only <math.h>, for a Cortex-M7 with that FPU.
cmake_builds() {
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.14)
project(firmware C)
find_package(hypot REQUIRED)
add_library(firmware STATIC "$use/witness.c")
target_link_libraries(firmware hypot::hypot)
END
    cmake -B "$1" -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_C_COMPILER="${cc%% *}" -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
        -DCMAKE_C_FLAGS="-mcpu=cortex-m7 -mfloat-abi=hard -mfpu=$1 --specs=picolibc.specs" -DCMAKE_PREFIX_PATH="$prefix" &&
        cmake --build "$1"
}

cmake_refuses_single_precision() {
    cmake_builds fpv5-d16
    fails cmake_builds fpv5-sp-d16 2>errors
    grep 'built for another core' errors
}

# chooses 'RUSTFLAGS' CPU: what build.rs makes of flags that make does not pass.
chooses() {
    OUT_DIR=$PWD RUSTC=rustc TARGET=$target CARGO_CFG_TARGET_ARCH=arm CARGO_ENCODED_RUSTFLAGS=$(printf %s "$1" | tr ' ' '\037') \
        ./build >chosen
    [ "$(sed -n 's/.*cpu="\(.*\)"/\1/p' chosen)" = "$2" ]
}

follows_the_real_features() {
    rustc --edition 2024 -o build "$root/build.rs"
    chooses '' cortex_m_single
    chooses '-Ctarget-cpu=cortex-m7' cortex_m_double
    chooses '-C target-cpu=cortex-m7 -C target-feature=-fp64' cortex_m_single
    chooses '-C target-cpu=cortex-m7 -C target-cpu=cortex-m4' cortex_m_single
    chooses '--codegen target-feature=+fp-armv8d16' cortex_m_double
    chooses '-C link-arg=target-cpu=cortex-m7' cortex_m_single
    target=thumbv7em-none-eabi
    chooses '' ''
    chooses '-C target-cpu=cortex-m4 -C target-feature=+soft-float' ''
}

check "$ROW: installs the archive and the header, and no .so" installs_two_files
check "$ROW: the archive has our symbols alone, needs none, and has no writable data" archive_is_bare
check "$ROW: links with -nostdlib" links_without_a_libc
check "$ROW: hypot and hypotf each link alone, with no soft-float or division" pays_for_one_function
check "$ROW: nor does any other function need those, but the paper's" needs_no_soft_float
check "$ROW: two to four operands link none of the code for any length" short_vectors_link_alone
check "$ROW: picolibc and libgcc keep their functions" neighbours_keep_their_own picolibc.specs
if [ "$platform" = arm ]; then
    check "$ROW: so does newlib" neighbours_keep_their_own nosys.specs
    # With the M55's vectors, gcc itself refuses the other.
    [ "$ROW" = M55 ] || check "$ROW: links with either format of half precision" links_beside_other_half_precision
fi
check "$ROW: the harness" cases_pass
check "$ROW: the stack" stack_keeps_to_the_reference
show_summary
check "$ROW: the manual's example" example_runs
check "$ROW: the manual's orientation filter" filter_settles
check "$ROW: firmware for each core is refused, or runs" only_a_core_that_suits_it_links
check "$ROW: clippy" passes_clippy
[ "$ROW" != M7 ] || check "CMake refuses the M7's archive for an FPU of single precision" cmake_refuses_single_precision
case $ROW in M0+ | M33-softfp | RV32IMAC) check "$ROW: the manual's recipe for the Pico SDK" pico_recipe_works ;; esac
if [ "$ROW" = M4F ]; then
    check "through pkg-config, CMake and Meson, firmware pays only for what it calls" packages_drop_unused_functions
    check "with hypot.h, -lm may come before -lhypot" libm_may_come_first
    check "under gcc -flto, firmware that calls only cabs reaches us" lto_keeps_cabs
    check "the harness catches picolibc's hypotf" cases_catch_picolibc
    check "build.rs follows the target's real features" follows_the_real_features
    # Where rustup has the target, the builds above have used the real one.
    if [ ! -d "$(rustc --print target-libdir --target "$target")" ]; then
        check "an installed Rust target is used" uses_an_installed_target
        # CI's other cross builds set CROSS_RUST to a faster Rust.
        check "without it, Debian's Rust builds core" example_runs_when_built_with CROSS_RUST=/usr/bin
    fi
    check "without one, make says what to install" refuses 'rustup target add' TARGET="$target" RUSTC=false CROSS_RUST=/nonexistent
    check "an unknown CPU is refused" refuses 'choose from: cortex-m4 cortex-m7' TARGET="$target" CPU=cortex-m0
fi
finish
