#!/bin/sh
# Has cargo-mutants put faults into the exact path, the kernels and the loops, one at a time. Fails
# unless the tests catch each, or harmless.txt says why none could. Run by `make test-mutants`.
set -eu
grep -qw avx512f /proc/cpuinfo || { echo "the mutants need a CPU with AVX-512, or faults in its code would survive" >&2; exit 1; }
work=$BUILD/mutants
tree=$work/tree
export REAL_CARGO="$CARGO" HARNESS="$BUILD/tests" TMPDIR="$work"
rm -rf "$tree"
mkdir -p "$tree"
cp -R --parents Cargo.toml Cargo.lock build.rs src docs/proof packaging/c-libraries "$tree"
# cargo-mutants passes over an unsafe function, and each loop is one.
sed -i -E 's/unsafe fn (run|of_short|attempt|most_rows)/fn \1/' "$tree"/src/dispatch/*.rs
sed -i 's/unsafe fn/fn/' "$tree"/src/array/*.rs
# A panic would spin, and pass for a slow test.
sed -i 's/core::hint::spin_loop()/unsafe { core::arch::asm!("ud2") }/' "$tree/src/capi/runtime.rs"
# With the limit read at run time, one build serves for the paths of every CPU.
sed -i -E 's/cfg!\(hypot_limit = ("[a-z0-9]*")\)/has_limit(c\1)/' "$tree/src/hw/x86/cpuid.rs"
cat c_tests/mutants/limit.rs >>"$tree/src/hw/x86/cpuid.rs"

# No host compiles cortex_m4.rs; docs/proof/assembly.rs plants its faults.
status=0
CARGO=$PWD/c_tests/mutants/cargo.sh cargo-mutants mutants --dir "$tree" --package hypot --output "$work" \
    --file 'src/exact/*' --file 'src/kernel/*' --file 'src/array/*' --file src/scalar.rs --exclude src/kernel/cortex_m4.rs \
    --re "${MUTANTS:-.}" --jobs "$(nproc)" --timeout 600 --no-shuffle || status=$?
# The other codes are for survivors and for timeouts.
case $status in 0 | 2 | 3) ;; *) exit $status ;; esac

# Names each mutant by its line of code, as a line's number would go stale: `src/a.rs: if x {< to <=} y {`.
named() {
    (cd "$tree" && LC_ALL=C awk -F: '{
        change = $0; sub(/^[^ ]* /, "", change); split(change, word, " ")
        if (word[2] !~ /^[-+*\/%<>=!&|^]+$/) { print $1 ": " change; next }
        for (row = 0; row < $2; row++) getline code <$1
        close($1)
        code = substr(code, 1, $3 - 1) "{" word[2] (word[1] == "delete" ? " deleted" : " to " word[4]) "}" substr(code, $3 + length(word[2]))
        sub(/^ */, "", code); print $1 ": " code
    }') <"$work/mutants.out/$1.txt" | sort -u
}
named missed >"$work/survivors"
grep -vE '^(#|$)' c_tests/mutants/harmless.txt >"$work/harmless"
if grep -vxFf "$work/harmless" "$work/survivors"; then
    echo "FAIL  no test catches these. Add cases that do, or list them in c_tests/mutants/harmless.txt."
    exit 1
fi
if [ -z "${MUTANTS:-}" ] && grep -vxFf "$work/survivors" "$work/harmless"; then
    echo "FAIL  these are caught or gone. Take them out of c_tests/mutants/harmless.txt."
    exit 1
fi
echo "ok    every survivor is listed as harmless"
