#!/bin/sh
# Stands in for cargo under cargo-mutants, so that a mutant meets the C harness as a built library.
# The quick tests come first, since few mutants outlive them.
set -eu
export CARGO="$REAL_CARGO"
[ "$1" = test ] || exec $CARGO "$@"

# build LIMIT: an optimised build would take twice as long.
build() {
    RUSTFLAGS="-C opt-level=1 -A warnings ${1:+--cfg hypot_limit=\"$1\"}" $CARGO rustc --quiet --release --package hypot-c-libraries \
        --crate-type cdylib --target-dir "target/limit$1" --config profile.release.lto=\"off\" --config profile.release.codegen-units=16 \
        --config profile.release.incremental=true -- -C link-arg=-Wl,--defsym=rust_eh_personality=0
    library=$PWD/target/limit$1/release/libhypot.so
}

# Stops the test at its first failure. A hang counts as one.
harness() {
    name=$1
    shift
    STOP_AT_FAILURE=1 timeout 20 "$HARNESS/$name" "$@"
}

build ''
case " $* " in *' --no-run '*) exit ;; esac
harness check --effort 2 --random 1e4 "$library"
harness arrays 1 "$library" --quick
harness dispatch none "$library"
build baseline
harness check --effort 4 --random 1e4 "$library"
harness variants 1 "$library"
harness dispatch baseline "$library"
build avx2
harness arrays 1 "$library" --quick
exec $CARGO test --quiet --package hypot --lib -- --include-ignored --skip every_32_bit --skip control
