#!/bin/sh
# WebAssembly, under Node. Run by `make test-on-NAME`.
. c_tests/targets/row.sh
export RUSTFLAGS
RUSTFLAGS=$(column rustc | sed 's/^./-C &/')

launch() {
    sh "$root/c_tests/targets/wasi.sh" program
}

harness_passes() {
    compile "$cc" "$root/c_tests/targets/replay.c" "$@"
    replays launch
}

exports_are_listed() {
    listed_symbols wasm32 >listed
    llvm-nm -g --defined-only "$archive" | symbol_names | diff listed -
    # shellcheck disable=SC2046
    wasm-ld --no-entry $(sed 's/^/--export=/' listed) -o alone.wasm "$archive"
    llvm-objdump -d alone.wasm >code
    grep -m1 f64.sqrt code
    if [ "$cpu" = simd128 ]; then grep -m1 f64x2.sqrt code; else fails grep -m1 v128 code; fi
}

takes_the_calls_of_libc() {
    compile "$cc" "$use/witness.c" -lm
    fails launch
    compile "$cc" "$use/witness.c" -L"$lib" -lhypot -lm
    launch
}

neighbours_keep_their_own() {
    for name in exp log pow sin sqrt memcpy strlen __multi3; do
        compile "$cc" "$use/witness.c" -Wl,-u,$name,--trace-symbol=$name "$archive" -lm >trace 2>&1
        grep "definition of $name" trace
        fails grep 'hypot.*definition of' trace
    done
}

crate_passes() {
    mkdir src
    cp "$use/wasm_dependent.rs" src/lib.rs
    printf '[package]\nname = "dependent"\nedition = "2024"\n[dependencies]\nhypot = { path = "%s", features = ["libm-names"] }\n' "$root" >Cargo.toml
    sh "$root/packaging/cargo.sh" "$target" rustc --release --crate-type staticlib
    harness_passes -DWITH_RUST_API "target/$target/release/libdependent.a"
}

check "$ROW: the crate, in a dependent's build" crate_passes
unset RUSTFLAGS
check "$ROW: the archive has the listed symbols, and links with no C library" exports_are_listed
check "$ROW: the harness, on the archive" harness_passes "$archive"
show_summary
check "$ROW: it takes the calls from wasi-libc" takes_the_calls_of_libc
check "$ROW: wasi-libc and clang keep their other functions" neighbours_keep_their_own
check "$ROW: clippy" passes_clippy
finish
