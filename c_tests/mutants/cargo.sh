#!/bin/sh
# Stands in for cargo under cargo-mutants, so that a mutant meets the C harness as a built library.
# The quick tests come first, since few mutants outlive them.
set -eu
export CARGO="$REAL_CARGO" RUSTFLAGS='-A warnings' STOP_AT_FAILURE=1
[ "$1" = test ] || exec $CARGO "$@"

# build LEVEL CHECKS_OVERFLOW
build() {
    $CARGO rustc --quiet --release --package hypot-c-libraries --crate-type cdylib --target-dir "target/level$1" \
        --config "profile.release.opt-level=$1" --config profile.release.lto=false --config profile.release.codegen-units=16 \
        --config "profile.release.overflow-checks=$2" --config profile.release.incremental=true \
        -- -C link-arg=-Wl,--defsym=rust_eh_personality=0
    library=$PWD/target/level$1/release/libhypot.so
}

# harness SECONDS TEST: a test is a program and a limit, as in arrays/avx2, or paths/NAME. The seconds are the CPU's,
# so that a busy machine catches no mutant falsely.
harness() (
    program=${2%/*}
    export HYPOT_LIMIT="${2#*/}"
    # shellcheck disable=SC3045
    ulimit -c 0 && ulimit -S -t "$1"
    case $2 in
    check/*) set -- --effort 4 --random 1e4 "$library" ;;
    arrays/* | matrices/* | units/*) set -- 1 "$library" --quick ;;
    paths/*) export ONLY="${2#*/}" HYPOT_LIMIT=none && set -- none "$library" ;;
    norms/none | layouts/none) set -- 8 "$library" ;;
    *) set -- 1 "$library" ;;
    esac
    exec "$HARNESS/$program" "$@"
)

build 0 true
case " $* " in *' --no-run '*) exit ;; esac

# The tests that reach each file, the likeliest to catch a fault first, and filters for the crate's own.
pairs='arrays/none arrays/avx2 arrays/baseline'
vectors='norms/none norms/avx2 norms/baseline'
layouts='layouts/none layouts/avx2 layouts/baseline'
matrices='matrices/none matrices/avx2'
units='units/none units/avx2'
calls='check/none check/baseline'
all="$calls $pairs $vectors $layouts variants/baseline paths/"
mutated=$(grep -rl 'changed by cargo-mutants' src || echo nothing)
case ${mutated#src/} in
exact/fma.rs | exact/sqrt.rs) tests=variants/baseline filters=exact:: ;;
exact/words.rs | kernel/cascade.rs | reduce/exact.rs) tests="sums/none sums/avx2 paths/sum" filters=cascade ;;
exact/quotient.rs | kernel/unit.rs | kernel/quotients.rs | unit/*) tests="$units paths/normalize paths/givens" filters=unit ;;
kernel/narrow.rs) tests="$matrices $units paths/16" filters=sum_root ;;
exact/sum.rs | exact/bounded.rs) tests="sums/none $vectors paths/_nd" filters='a_bounded_root sum_root' ;;
exact/*) tests="$calls $vectors variants/baseline paths/hypot" filters=exact:: ;;
kernel/long_root.rs) tests="$calls paths/hypotl" filters=long_root ;;
kernel/passes.rs | reduce/summand.rs) tests="$vectors sums/none $matrices paths/_nd paths/sum" filters=squares ;;
kernel/squares.rs | kernel/sum_root.rs | reduce/vector.rs | reduce/scan.rs)
    tests="$vectors $matrices sums/none paths/_nd" filters='squares sum_root' ;;
reduce/sweep.rs | reduce/tile.rs) tests="$matrices paths/_nd_array" filters=squares ;;
kernel/roots.rs | kernel/corrected.rs | kernel/split.rs) tests="arrays/none $all" filters='the_assembly every_bracket' ;;
kernel/float16.rs | map/float16.rs) tests="$layouts paths/16" filters= ;;
kernel/window.rs) tests=$all filters='exhaustive every_bracket' ;;
kernel/widened.rs) tests="$calls $vectors paths/" filters='widened sum_root' ;;
kernel/tiers.rs) tests="$pairs $vectors $layouts paths/" filters=exhaustive ;;
kernel/*) tests=$all filters=exhaustive ;;
steps.rs) tests=$all filters= ;;
map/policy.rs) tests="arrays/none paths/_array" filters=policy ;;
norm/points.rs) tests="$vectors paths/_nd_array" filters= ;;
map/source.rs | map/strided.rs | map/mod.rs | view.rs | norm/*) tests="$vectors $matrices sums/none $layouts arrays/none paths/" filters= ;;
map/*) tests="$pairs $vectors $layouts paths/" filters= ;;
*) tests=$all filters='exact:: proof::' ;;
esac

# Unoptimised code builds in a thirtieth of the time, and most faults show at once. Running out of time proves nothing here.
harness 3 "${tests%% *}" || [ "$(kill -l $?)" = XCPU ]
# Here it is a hang, as no test takes a third as long.
build 3 false
for test in $tests; do harness 6 "$test"; done
for filter in $filters; do
    $CARGO test --quiet --package hypot --lib -- --include-ignored --skip every_32_bit --skip control "$filter"
done
