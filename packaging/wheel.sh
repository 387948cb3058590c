#!/bin/sh
# usage: wheel.sh WORK OUT
#
# Builds the Python package's wheels for x86-64 and AArch64 Linux in the folder OUT, and keeps its
# tools and intermediate files in WORK. Zig links them against the symbols of glibc 2.17, which
# manylinux2014 asks for, whatever glibc this machine has.
set -eu
mkdir -p "$1" "$2"
work=$(cd "$1" && pwd) out=$2

"${PYTHON:-python3}" -m venv "$work/tools"
"$work/tools/bin/pip" install --quiet --disable-pip-version-check 'maturin==1.16.*' 'ziglang==0.15.*'
export PATH="$work/tools/bin:$PATH" CARGO_TARGET_DIR="$work/cargo"
export CARGO_ZIGBUILD_CACHE_DIR="$work/zig" ZIG_GLOBAL_CACHE_DIR="$work/zig"

has_library() {
    ls "$(rustc --print target-libdir --target "$1")"/libstd-*.rlib >/dev/null 2>&1
}

# build TARGET. Without Rust's library for it, CROSS_RUST builds that from source, as in cargo.sh.
build() (
    if ! has_library "$1"; then
        folder=${CROSS_RUST:-/usr/bin}
        [ -f "$("$folder/rustc" --print sysroot 2>/dev/null)/lib/rustlib/src/rust/library/Cargo.lock" ] ||
            { echo "Rust's library for $1 is missing: run \`rustup target add $1\`" >&2; exit 1; }
        export PATH="$work/tools/bin:$folder:$PATH" RUSTC="$folder/rustc" RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std
    fi
    maturin build --locked --release --zig --compatibility manylinux2014 --target "$1" --out "$out"
)

rm -f "$out"/libhypot-[0-9]*.whl
build aarch64-unknown-linux-gnu
build x86_64-unknown-linux-gnu
