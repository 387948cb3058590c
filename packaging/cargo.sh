#!/bin/sh
# usage: cargo.sh TARGET SUBCOMMAND [ARGUMENT]...
#
# Runs cargo for another target. Uses the target's standard library if it is installed; otherwise
# has Debian's Rust build `core` from source. CROSS_RUST may name the folder of another rustc and
# cargo to do that. The subcommand is-possible only tests for one of the two.
set -eu
target=$1 subcommand=$2
shift 2
folder=${CROSS_RUST:-/usr/bin}

libraries=$("${RUSTC:-rustc}" --print target-libdir --target "$target" 2>/dev/null) || libraries=/nonexistent
for core in "$libraries"/libcore-*.rlib; do
    [ ! -f "$core" ] || [ "$subcommand" != is-possible ] || exit 0
    [ ! -f "$core" ] || exec ${CARGO:-cargo} "$subcommand" --target "$target" "$@"
done

sysroot=$("$folder/rustc" --print sysroot 2>/dev/null) || sysroot=/nonexistent
if [ -x "$folder/cargo" ] && [ -f "$sysroot/lib/rustlib/src/rust/library/Cargo.lock" ]; then
    [ "$subcommand" != is-possible ] || exit 0
    # Only `core` needs the unstable option. The crate itself is stable Rust.
    export PATH="$folder:$PATH" RUSTC="$folder/rustc" RUSTC_BOOTSTRAP=1
    exec "$folder/cargo" "$subcommand" -Zbuild-std=core --target "$target" "$@"
fi

echo "Rust's library for $target is missing. Run \`rustup target add $target\`," >&2
echo "or install Debian's rustc-web, cargo-web and rust-web-src." >&2
exit 1
