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

# rust_tests FILTER...
rust_tests() {
    RUSTFLAGS='-A warnings' $CARGO test --quiet --package hypot --lib -- --include-ignored --skip every_32_bit --skip control "$@"
}

build ''
case " $* " in *' --no-run '*) exit ;; esac
mutated=$(grep -rl 'changed by cargo-mutants' src || echo everything)
case $mutated in src/array/*) ;; *) harness check --effort 2 --random 1e4 "$library" ;; esac
case $mutated in src/exact/*) ;; *) harness arrays 1 "$library" --quick; harness dispatch none "$library"; harness lengths 1 "$library" ;; esac
case $mutated in src/array/*) ;; *)
    build baseline
    harness variants 1 "$library"
    harness check --effort 4 --random 1e4 "$library" ;;
esac
case $mutated in src/exact/*) rust_tests exact::; exit ;; esac
build avx2
harness arrays 1 "$library" --quick
case $mutated in
src/array/simd.rs | src/array/operands.rs | src/array/mod.rs | src/scalar.rs) ;;
src/kernel/roots.rs | src/kernel/unfused.rs | src/kernel/long_root.rs) rust_tests gappa long_root ;;
*) rust_tests proof:: ;;
esac
