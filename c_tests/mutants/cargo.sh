#!/bin/sh
# Stands in for cargo under cargo-mutants, so that a mutant meets the C harness as a built library.
# The quick tests come first, since few mutants outlive them.
set -eu
export CARGO="$REAL_CARGO" RUSTFLAGS='-A warnings' STOP_AT_FAILURE=1 IS_MUTANT=1
[ "$1" = test ] || exec $CARGO "$@"

# build LEVEL CHECKS_OVERFLOW
build() {
    $CARGO rustc --quiet --release --package hypot-c-libraries --crate-type cdylib --target-dir "target/level$1" \
        --config "profile.release.opt-level=$1" --config profile.release.lto=false --config profile.release.codegen-units=16 \
        --config "profile.release.overflow-checks=$2" --config profile.release.incremental=true \
        -- -C link-arg=-Wl,--defsym=rust_eh_personality=0
    library=$PWD/target/level$1/release/libhypot.so
}

# harness SECONDS TEST: a test is a program and a limit, as in arrays/avx2. The seconds are the CPU's,
# so that a busy machine catches no mutant falsely.
harness() (
    program=${2%/*}
    export HYPOT_LIMIT="${2#*/}"
    # shellcheck disable=SC3045
    ulimit -c 0 && ulimit -S -t "$1"
    case $2 in
    check/*) set -- --effort 4 --random 1e4 "$library" ;;
    arrays/* | matrices/* | units/*) set -- 1 "$library" --quick ;;
    paths/*) set -- none "$library" ;;
    norms/none | layouts/none) set -- 8 "$library" ;;
    *) set -- 1 "$library" ;;
    esac
    exec "$HARNESS/$program" "$@"
)

build 0 true
case " $* " in *' --no-run '*) exit ;; esac

# A survivor meets every test. The file only says which is likeliest to catch its fault, and so comes first.
case $(grep -rl 'changed by cargo-mutants' src || true) in
*sum.rs | *words.rs | *cascade.rs | src/reduce/ex*) first=sums ;;
*quotient* | *normalize* | *truncated.rs) first=units ;;
*tile.rs | *sweep.rs | *narrow.rs) first=matrices ;;
src/reduce/* | src/norm/* | *squares.rs | *passes.rs | *sum/root.rs) first=norms ;;
src/map/* | *tiers.rs) first=arrays ;;
*) first=check ;;
esac

# Unoptimised code builds in a thirtieth of the time, and most faults show at once. Running out of time proves nothing here.
harness 3 "$first/none" || [ "$(kill -l $?)" = XCPU ]
# Here it is a hang, as no test takes a third as long.
build 3 false
for program in $first $(echo check variants arrays layouts norms matrices sums units | sed "s/$first//"); do
    for limit in none baseline $(! grep -qw avx512f /proc/cpuinfo || echo avx2); do harness 20 "$program/$limit"; done
done
harness 60 paths/none
$CARGO test --quiet --package hypot --lib -- --include-ignored --skip every_32_bit --skip control
