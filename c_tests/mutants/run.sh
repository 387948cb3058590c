#!/bin/sh
# Has cargo-mutants put faults into the exact path, the kernels and the loops, one at a time. Fails
# unless the tests catch each, or harmless.txt says why none could. Run by `make test-mutants`.
set -eu
[ -n "${MUTANTS:-}" ] || grep -qw avx512f /proc/cpuinfo ||
    { echo "Without AVX-512, faults in its code would survive. Pick other code with MUTANTS=REGEX." >&2; exit 1; }
work=$BUILD/libhypot-work/mutants
tree=$work/tree
export REAL_CARGO="$CARGO" HARNESS="$BUILD/tests" TMPDIR="$work"
rm -rf "$tree"
mkdir -p "$tree"
cp -R --parents Cargo.toml Cargo.lock build.rs src packaging/c-libraries "$tree"

# patch PATTERN REPLACEMENT FILE...: after a rename, a pattern that matched nothing would silently drop mutants.
patch() {
    pattern=$1 replacement=$2
    shift 2
    grep -qE "$pattern" "$@" || { echo "FAIL  nothing matches $pattern: bring c_tests/mutants/run.sh up to date" >&2; exit 1; }
    sed -i -E "s/$pattern/$replacement/" "$@"
}

# cargo-mutants passes over an unsafe function, and each loop is one.
patch 'unsafe fn' fn "$tree"/src/map/*.rs "$tree"/src/reduce/*.rs "$tree"/src/norm/*.rs "$tree"/src/unit/*.rs "$tree/src/view.rs"
# A panic would spin, and pass for a slow test.
patch 'core::hint::spin_loop\(\)' 'unsafe { core::arch::asm!("ud2") }' "$tree/src/capi/runtime.rs"
# With the limit read at run time, one build serves for the paths of every CPU.
patch 'min\(HIGHEST\)' 'min(limit())' "$tree/src/hw/x86/cpuid.rs"
cat c_tests/mutants/limit.rs >>"$tree/src/hw/x86/cpuid.rs"

# No host compiles cortex_m4.rs; src/proof/assembly.rs plants its faults.
status=0
CARGO=$PWD/c_tests/mutants/cargo.sh cargo-mutants mutants --dir "$tree" --package hypot --output "$work" \
    --file 'src/exact/*' --file 'src/kernel/*' --file src/steps.rs --file src/view.rs --file 'src/map/*' \
    --file 'src/reduce/*' --file 'src/norm/*' --file 'src/unit/*' --exclude src/kernel/cortex_m4.rs \
    --re "${MUTANTS:-.}" --jobs "$(nproc)" --timeout 600 --no-shuffle || status=$?
# The other codes are for survivors and for timeouts.
case $status in 0 | 2 | 3) ;; *) exit $status ;; esac
grep -qs . "$work/mutants.out/caught.txt" "$work/mutants.out/missed.txt" "$work/mutants.out/timeout.txt" ||
    { echo "FAIL  no mutant that compiles matches MUTANTS=${MUTANTS-}" >&2; exit 1; }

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
