#!/bin/sh
# Real use from other toolchains. Run by `make test-toolchains`.
. c_tests/use/common.sh
need "$CXX" g++
need musl-gcc musl-tools
need pkg-config pkg-config
need git git

pkg_config_links() {
    # shellcheck disable=SC2046
    run "$CC" "$use/known.c" $(PKG_CONFIG_PATH=$lib/pkgconfig pkg-config --cflags --libs hypot) -lm
}

git_dependency_works() {
    copy_sources upstream
    git -C upstream init --quiet
    git -C upstream add --all
    git -C upstream -c user.name=test -c user.email=test@example.invalid commit --quiet -m test
    $CARGO new --quiet --vcs none dependent
    cp "$use/dependent.rs" dependent/src/main.rs
    echo "hypot = { git = \"file://$PWD/upstream\" }" >>dependent/Cargo.toml
    cd dependent
    # A cargo home of its own keeps the clone out of the user's.
    export CARGO_HOME="$PWD/home" CARGO_TARGET_DIR=target
    $CARGO run --quiet
    $CARGO run --quiet --release
    nm target/debug/dependent >symbols
    grep second_try symbols
    fails grep -E ' [TW] (cr_)?hypot' symbols
}

check "the header is C++11, before or after <cmath>" header_is_valid "$CXX" -std=c++11
check "the header is C++20" header_is_valid "$CXX" -std=c++20
check "C++, shared" run "$CXX" -std=c++11 "$use/known.c" -L"$lib" -lhypot
check "C++, static archive" run "$CXX" -std=c++11 "$use/known.c" "$lib/libhypot.a"
check "C, fully static with musl" run musl-gcc -static "$use/known.c" "$lib/libhypot.a" -lm
check "threads on the first call, with musl" run musl-gcc -static "$use/first_call.c" "$lib/libhypot.a"
check "pkg-config" pkg_config_links
check "the crate as a git dependency" git_dependency_works
finish
