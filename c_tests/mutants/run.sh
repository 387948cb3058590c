#!/bin/sh
# Has cargo-mutants put faults, one at a time, into the lines that have changed since the commit SINCE. It takes the
# exact path, the kernels and the loops. Fails unless the tests catch each fault. Run by `make test-mutants`.
set -eu
grep -qw avx512f /proc/cpuinfo || echo "This CPU has no AVX-512, so a fault that only its code meets will survive."
work=$BUILD/libhypot-work/mutants
tree=$work/tree
export REAL_CARGO="$CARGO" HARNESS="$BUILD/tests" TMPDIR="$work"
rm -rf "$tree" "$work/old"
mkdir -p "$tree" "$work/old"
git archive --output "$work/old.tar" "$SINCE" src
tar -C "$work/old" -xf "$work/old.tar"
cp -R --parents Cargo.toml Cargo.lock build.rs src packaging/c-libraries "$tree"

# patch PATTERN REPLACEMENT FILE...: after a rename, a pattern that matched nothing would silently drop mutants.
patch() {
    pattern=$1 replacement=$2
    shift 2
    grep -qE "$pattern" "$@" || { echo "FAIL  nothing matches $pattern: bring c_tests/mutants/run.sh up to date" >&2; exit 1; }
    sed -i -E "s/$pattern/$replacement/" "$@"
}

# cargo-mutants passes over an unsafe function, and the loop of pairs is one. Its trait, in dispatch/job.rs, must agree.
# shellcheck disable=SC2046
patch 'unsafe fn' fn $(find "$tree/src" "$work/old/src" -name '*.rs' | grep -vE '/src/(hw/|capi/|proof/|dispatch/[^j])')
# A panic would spin, and pass for a slow test.
patch 'core::hint::spin_loop\(\)' 'unsafe { core::arch::asm!("ud2") }' "$tree/src/capi/runtime.rs"
# With the limit read at run time, one build serves for the paths of every CPU.
patch 'min\(HIGHEST\)' 'min(limit())' "$tree/src/hw/x86/cpuid.rs"
cat c_tests/mutants/limit.rs >>"$tree/src/hw/x86/cpuid.rs"

# The status says only whether they differ.
(cd "$tree" && git diff --no-index --no-renames ../old/src src >"$work/change.diff") || [ $? = 1 ]

# No host compiles cortex_m4.rs; src/proof/assembly.rs plants its faults.
rm -rf "$work/mutants.out"
status=0
CARGO=$PWD/c_tests/mutants/cargo.sh cargo-mutants mutants --dir "$tree" --package hypot --output "$work" --in-diff "$work/change.diff" \
    --exclude 'src/{api,capi,dispatch,hw,num,paper,proof}/**' --exclude src/kernel/cortex_m4.rs \
    --re "${MUTANTS:-.}" --jobs "$(nproc)" --timeout 600 --no-shuffle || status=$?
# The other codes are for survivors and for timeouts.
case $status in 0 | 2 | 3) ;; *) exit $status ;; esac
cd "$work"
grep -qs . mutants.out/caught.txt mutants.out/missed.txt mutants.out/timeout.txt ||
    { echo "FAIL  the change since $SINCE has no mutant that compiles: set SINCE to an earlier commit" >&2; exit 1; }
if grep . mutants.out/missed.txt; then
    echo "FAIL  no test catches these. Add cases that do, for each that can change a result, a flag or a path."
    exit 1
fi
echo "ok    the tests catch every mutant"
