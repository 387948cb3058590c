#!/bin/sh
# The crate as cargo's users meet it. Run by `make test-crate`.
. c_tests/use/common.sh
sources=$scratch/sources
copy_sources "$sources"
export CARGO_TARGET_DIR="$scratch/target"
host=$(sh packaging/targets.sh host)

# dependent SOURCE [FEATURE]: makes this folder a package that depends on the crate.
dependent() {
    mkdir src
    cp "$use/$1" src/main.rs
    cat >Cargo.toml <<END
[package]
name = "dependent"
edition = "2024"

[dependencies]
hypot = { path = "$sources", features = [${2:+\"$2\"}] }
END
}

# c_libraries TARGET: builds them in the plain way, for the target.
c_libraries() {
    (cd "$sources" && sh packaging/cargo.sh "$1" rustc --release --package hypot-c-libraries --crate-type staticlib)
    cp "$CARGO_TARGET_DIR/$1/release/libhypot.a" .
}

# A vectoriser that paired scalar operations would compute on junk lanes too, and raise false flags.
has_no_paired_scalars() {
    objdump -d --no-show-raw-insn "$1" >code
    grep -E 'mulsd' code >/dev/null
    awk -f "$use/paired_scalars.awk" code
}

cargo_builds_the_c_libraries() {
    (cd "$sources" && $CARGO build --release && $CARGO build) 2>messages
    fails grep warning messages
    built=$CARGO_TARGET_DIR/release
    [ -f "$built/libhypot.rlib" ]
    listed_symbols "$(uname -m)" >listed
    nm -D --defined-only "$built/libhypot.so" | symbol_names | diff listed -
    [ "$(needed "$built/libhypot.so")" = libc.so.6 ]
    has_no_sse_stall "$built/libhypot.so"
    has_no_paired_scalars "$built/libhypot.so"
    # No flag of make's is needed for a right result.
    "$BUILD/tests/check" --effort 10 "$built/libhypot.so"
    "$BUILD/tests/arrays" 1 "$built/libhypot.so"
    run "$CC" "$use/known.c" "$built/libhypot.a" -lm
    for lib in "$built" "$CARGO_TARGET_DIR/debug"; do run "$CC" "$use/known.c" -L"$lib" -lhypot -lm; done
    # The manual's remedy for a plugin.
    plugin_is_right "$built/libhypot.a" -Wl,--exclude-libs,libhypot.a
    (cd "$sources" && RUSTFLAGS=$baseline $CARGO build --release --no-default-features)
    own_symbols >listed
    nm -D --defined-only "$built/libhypot.so" | symbol_names | diff listed -
}

# Such a build inlines nothing, and has tiles and buffers of other sizes.
unoptimised_code_passes_the_harness() {
    $CARGO build --manifest-path "$sources/Cargo.toml" --package hypot-c-libraries
    library=$CARGO_TARGET_DIR/debug/libhypot.so
    "$BUILD/tests/check" --effort 2 --random 1e4 "$library"
    for program in variants norms layouts; do "$BUILD/tests/$program" 1 "$library"; done
    for program in arrays sums matrices units; do "$BUILD/tests/$program" 1 "$library" --quick; done
}

# With --target the flags do not reach the build script, which must run on this CPU.
scalar_code_stays_scalar() {
    library=$CARGO_TARGET_DIR/$host/release/libhypot.so
    for flags in "$baseline -C opt-level=3" "$baseline -C opt-level=2 -C target-cpu=x86-64-v2" \
        "$baseline -C opt-level=3 -C target-cpu=x86-64-v4" '-C opt-level=2 -C target-cpu=x86-64-v4'; do
        (cd "$sources" && RUSTFLAGS=$flags $CARGO build --release --target "$host" --package hypot-c-libraries)
        has_no_paired_scalars "$library"
        # Only a CPU with AVX-512 can run the last two.
        if [ "${flags##*-}" != v4 ] || grep -qw avx512f /proc/cpuinfo; then "$BUILD/tests/check" --effort 2 --random 1e4 "$library"; fi
    done
}

# The dependent uses AVX in one function, or in all. Only its own code and ours are read, not the standard library's.
dependents_have_no_sse_stall() {
    dependent avx_dependent.rs
    for flags in '--cfg hypot_limit="avx2"' "$baseline -C target-cpu=x86-64-v3"; do
        RUSTFLAGS=$flags $CARGO build --release --target "$host"
        program=$CARGO_TARGET_DIR/$host/release/dependent
        objdump -d --no-show-raw-insn "$program" | awk -v RS= -v ORS='\n\n' '$2 ~ /dependent|hypot/' | awk -f "$use/sse_stalls.awk"
        ! grep -qw avx2 /proc/cpuinfo || "$program"
    done
}

# fits_a_small_stack PROFILE: cargo's library of that profile leaves 8 KiB of a thread's 64 to the C library and the caller.
# A CPU without AVX-512 must also leave room for the larger frames of that code.
fits_a_small_stack() {
    if grep -qw avx512f /proc/cpuinfo; then most=56; else most=40; fi
    compile "$CC" -frounding-math -DTRIALS=200 "$root/c_tests/targets/stack.c" "$CARGO_TARGET_DIR/$1/libhypot.so" -lm -Wl,-z,now
    ./program >measured || { cat measured; false; }
    awk -F'|' -v most=$most '{ print } $2 > most * 1024 { faults++ } END { exit faults || !NR }' measured
}

runs_on_a_small_stack() {
    set -- --manifest-path "$sources/Cargo.toml" --package hypot-c-libraries
    for flags in '--cfg hypot_limit="avx2"' "$baseline" ''; do
        RUSTFLAGS=$flags $CARGO build "$@"
        fits_a_small_stack debug
    done
    # The flags override the profile. Unoptimised code still names the unwinder's routine, which nothing calls.
    RUSTFLAGS='-C opt-level=0' $CARGO rustc "$@" --release --crate-type cdylib -- -C link-arg=-Wl,--defsym=rust_eh_personality=0
    fits_a_small_stack release
}

libm_names_serve_the_standard_library() {
    dependent libm_names.rs libm-names
    $CARGO run
    RUSTFLAGS=$baseline $CARGO run --release --config profile.release.lto=true
    # Without the line that the manual asks for, the crate is not linked.
    sed -i '/^use hypot as _;/d' src/main.rs
    $CARGO build
    nm "$CARGO_TARGET_DIR/debug/dependent" | grep -w 'U hypot'
}

# The jobs take most of the time that the crate needs to compile. Each is entered through one of the dispatcher's functions.
jobs_are_compiled_on_demand() {
    dependent dependent.rs
    export CARGO_TARGET_DIR="$PWD/target"
    $CARGO build --release
    nm -C --defined-only target/release/deps/libhypot-*.rlib >ours
    nm -C --defined-only target/release/dependent >theirs
    grep 'hypot::dispatch::x86::.*with_avx2' theirs
    grep -F hypot::steps ours
    fails grep -F with_avx ours
}

rayon_reduces_a_sum() {
    dependent with_rayon.rs
    echo 'rayon = "1.11"' >>Cargo.toml
    $CARGO run
    $CARGO clippy -- -D warnings
}

# The manual's two lines, as they stand there.
half_reaches_norm() {
    dependent dependent.rs
    echo 'half = "2"' >>Cargo.toml
    {
        echo 'fn main() { let xs = &[3.0, 4.0].map(half::f16::from_f32)[..];'
        grep -A1 HalfFloatSliceExt "$root/docs/installing.md"
        echo 'assert_eq!(norm.to_f32(), 5.0); }'
    } >src/main.rs
    $CARGO run
}

# Debian has no Miri, so this builds as Miri does, and looks for what it would refuse.
suits_miri() {
    dependent dependent.rs libm-names
    export CARGO_TARGET_DIR="$PWD/target" RUSTFLAGS='--cfg miri --emit mir'
    $CARGO run
    grep -l 'fn.*hypot_array' target/debug/deps/hypot-*.mir
    fails grep -E 'asm!|cpuid|_mm' target/debug/deps/hypot-*.mir
}

# An enclave's code runs in an ordinary process too, where its `cpuid` still panics, and so hangs.
suits_sgx() {
    for features in -fma +avx2,+fma,+f16c; do
        RUSTFLAGS="-C target-feature=$features" c_libraries x86_64-fortanix-unknown-sgx
        compile "$CC" "$use/consumer/consumer.c" libhypot.a -lm
        timeout 10 ./program
    done
}

# Cargo makes each path dependency below a workspace a member of it, unless it is excluded.
inside_a_workspace() {
    cp -R "$sources" libhypot
    sources=libhypot
    dependent dependent.rs
    $CARGO run
    printf '[workspace]\nexclude = ["libhypot"]\n' >>Cargo.toml
    $CARGO run
}

check "cargo build yields the C libraries, which pass the harness" cargo_builds_the_c_libraries
check "the unoptimised build passes the harness" unoptimised_code_passes_the_harness
check "no optimiser's flag makes scalar code compute on other lanes" scalar_code_stays_scalar
check "no legacy SSE is inlined into a dependent's AVX code" dependents_have_no_sse_stall
check "unoptimised, each group of functions fits a thread of 64 KiB" runs_on_a_small_stack
check "libm-names serves f64::hypot, given 'use hypot as _'" libm_names_serve_the_standard_library
check "the crate alone compiles no job, so a caller of hypot waits for none" jobs_are_compiled_on_demand
check "rayon folds and reduces a HypotSum" rayon_reduces_a_sum
check "a slice of half::f16 reaches norm" half_reaches_norm
check "a build for Miri runs, and holds no assembly" suits_miri
check "a build for SGX runs without cpuid" suits_sgx
check "a copy of the checkout inside a package or a workspace" inside_a_workspace
finish
