#!/bin/sh
# Builds and installs as a packager would, outside the checkout. Run by `make test-packaging`.
. c_tests/use/common.sh
need git git
need cmake cmake
need pkg-config pkg-config

# A repository of the working tree, so that what is not yet committed is tested too.
upstream=$scratch/upstream
copy_sources "$upstream"
git -C "$upstream" init --quiet
git -C "$upstream" add --all
git -C "$upstream" -c user.name=test -c user.email=test@example.invalid commit --quiet -m test

is_shared() {
    readelf -d "$1" | grep 'NEEDED.*libhypot.so.1'
}

# serves_consumers FOLDER: installs from there, and removes it.
serves_consumers() {
    $MAKE -C "$1" install PREFIX="$PWD/installed" BUILD=build
    rm -rf "$1"
    prefix=/nonexistent lib=$PWD/installed/lib
    export PKG_CONFIG_PATH="$lib/pkgconfig"
    # shellcheck disable=SC2046
    run "$CC" "$use/consumer/consumer.c" $(pkg-config --cflags --libs hypot)
    is_shared program
    # shellcheck disable=SC2046
    run "$CC" -static "$use/consumer/consumer.c" $(pkg-config --static --cflags --libs hypot)

    mv installed 'moved elsewhere'
    cmake -S "$use/consumer" -B consumer -DCMAKE_PREFIX_PATH="$PWD/moved elsewhere"
    cmake --build consumer
    consumer/shared
    consumer/static
    is_shared consumer/shared
    fails is_shared consumer/static
}

from_the_tarball() {
    $MAKE -C "$upstream" dist BUILD="$PWD/dist"
    tar -xf dist/libhypot-*.tar.gz
    serves_consumers libhypot-*
}

from_a_clone() {
    git clone --quiet "$upstream" clone
    serves_consumers clone
}

git_dependency_works() {
    $CARGO new --quiet --vcs none dependent
    cp "$use/dependent.rs" dependent/src/main.rs
    echo "hypot = { git = \"file://$upstream\" }" >>dependent/Cargo.toml
    cd dependent
    # A cargo home of its own keeps the clone out of the user's.
    export CARGO_HOME="$PWD/home" CARGO_TARGET_DIR=target
    $CARGO run --quiet
    $CARGO run --quiet --release
    nm target/debug/dependent >symbols
    grep second_try symbols
    fails grep -E ' [TW] (cr_hypot|hypot|cabs|_ZGV)' symbols
}

crate_packs() {
    $CARGO package --locked --manifest-path "$upstream/Cargo.toml" --target-dir target
}

without_libm_names() {
    prefix=$PWD/own lib=$PWD/own/lib
    project install PREFIX="$prefix" LIBM_NAMES=no
    listed_symbols all | grep -E '^cr_|_array$|_textbook$|fused$' >listed
    nm -D --defined-only "$lib/libhypot.so" | symbol_names | diff listed -
    nm -g --defined-only "$lib/libhypot.a" | symbol_names | diff listed -
    run "$CC" "$use/header.c" -L"$lib" -lhypot -lm -Wl,--trace-symbol=hypot >trace 2>&1
    grep 'libm[-.].*definition of hypot' trace
}

manual_page_is_our_own() {
    [ "$(cd "$prefix/share/man" && find . -type f)" = ./man3/libhypot.3 ]
}

check "from the tarball: pkg-config and CMake, shared and static" from_the_tarball
check "from a git clone: the same" from_a_clone
check "the crate as a git dependency" git_dependency_works
check "cargo package" crate_packs
check "LIBM_NAMES=no leaves the C library's names to it" without_libm_names
check "the manual page displaces none of the system's" manual_page_is_our_own
finish
