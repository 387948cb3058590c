#!/bin/sh
# A system that cannot be run here: only that the C libraries' code compiles. Run by `make test-on-NAME`.
. c_tests/targets/row.sh

# The rows for Linux and Windows compile x86's wider loops, in both calling conventions.
export RUSTFLAGS="$baseline"

cargo_rustc() {
    (cd "$root" && sh packaging/cargo.sh "$target" rustc --locked --release --target-dir "$BUILD/libhypot-work/$target" "$@")
}

compiles() {
    cargo_rustc --package hypot-c-libraries --crate-type staticlib
    llvm-nm --extern-only "$BUILD/libhypot-work/$target/$target/release/"*hypot.[al]* >symbols || [ -s symbols ]
    for name in $(own_symbols | grep -v cr_hypotl) hypot hypotf cabs cabsf; do grep -E " T _?$name\$" symbols; done
    [ "$platform" != windows ] || [ "$(grep -cE ' T _hypotf?$' symbols)" = 2 ]
    [ "${target##*-}" = none ] || grep -E ' U (__imp)?_?(__error|_errno)$' symbols
    RUSTC_WORKSPACE_WRAPPER=clippy-driver cargo_rustc --package hypot --features libm-names \
        --config profile.release.package.hypot.opt-level=0 -- -D warnings
}

make_says_so() {
    fails project TARGET="$target" 2>errors
    grep 'compiled, not run: use cargo build --release' errors
}

check "$ROW: compiles, and passes clippy; not run" compiles
check "$ROW: make says to use cargo" make_says_so
finish
