#!/bin/sh
# Has cargo-mutants put faults into the exact path, the kernels and the loops, one at a time. Fails
# unless the tests catch each, or harmless.txt says why none could. Run by `make test-mutants`.
set -eu
export REAL_CARGO="$CARGO" HARNESS="$BUILD/tests"
tree=$BUILD/mutants/tree
rm -rf "$tree"
mkdir -p "$tree"
cp -R --parents Cargo.toml Cargo.lock build.rs src docs/proof packaging/c-libraries "$tree"
# cargo-mutants passes over an unsafe function, and each loop is one.
sed -i -E 's/unsafe fn (run|of_short|attempt|most_rows)/fn \1/' "$tree"/src/dispatch/*.rs
sed -i 's/unsafe fn/fn/' "$tree"/src/array/*.rs

status=0
CARGO=$PWD/c_tests/mutants/cargo.sh cargo-mutants mutants --dir "$tree" --in-place --package hypot --output "$BUILD/mutants" \
    --file 'src/exact/*' --file 'src/kernel/*' --file 'src/array/*' --file src/scalar.rs --exclude 'src/kernel/cortex_m4.rs' \
    --exclude-re '/(sum|squares|blocks|rows|lengths|narrow|strided)\.rs|[tT]hree|exact_length|of_16_bits|Promoted|widened.rs.* decide| u16>' \
    --re "${MUTANTS:-.}" --timeout 400 --no-shuffle || status=$?
# The other codes are for survivors and for timeouts.
case $status in 0 | 2 | 3) ;; *) exit $status ;; esac

# A line of harmless.txt is a survivor without its line and column, which would go stale.
grep -vE '^(#|$)' c_tests/mutants/harmless.txt >"$BUILD/mutants/harmless"
if sed 's/:[0-9]*:[0-9]*:/:/' "$BUILD/mutants/mutants.out/missed.txt" | grep -vxFf "$BUILD/mutants/harmless"; then
    echo "FAIL  no test catches these. Add cases that do, or list them in c_tests/mutants/harmless.txt."
    exit 1
fi
echo "ok    every survivor is listed as harmless"
