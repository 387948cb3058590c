#!/bin/sh
# usage: packages.sh FOLDER VERSION
#
# Has make pack each target that this machine has the tools for, and writes their SHA-256 sums.
set -eu
folder=$1 version=$2
targets='sh packaging/targets.sh'
host=$($targets host)
set --
for row in $($targets list name linux windows wasm bare); do
    target=$($targets get "$row" target) cpu=$($targets get "$row" cpu | sed 's/,.*//; s/^-$//')
    compiler=$($targets get "$row" cc) archiver=$($targets get "$row" tools)ar
    case $($targets get "$row" kind) in
    wasm) tools="$archiver wasm-ld obj2yaml" ;;
    bare) tools=$archiver ;;
    *) tools="$archiver ${compiler%% *}" ;;
    esac
    missing=
    if [ "$target" != "$host" ]; then
        sh packaging/cargo.sh "$target" is-possible 2>/dev/null || missing="run \`rustup target add $target\`"
        for tool in $tools; do
            command -v "$tool" >/dev/null || missing="install the packages $($targets get "$row" packages)"
        done
    fi
    if [ -n "$missing" ]; then
        echo "Leaving out $row: $missing." >&2
        continue
    fi
    $MAKE --no-print-directory package TARGET="$target" CPU="$cpu" LIBM_NAMES=yes
    set -- "$@" "libhypot-$version-$target${cpu:+-$cpu}.tar.gz"
done
[ $# != 0 ] || { echo "This machine can build no target." >&2; exit 1; }
cd "$folder"
sha256sum "$@" >"libhypot-$version-SHA256SUMS"
echo "$folder/libhypot-$version-SHA256SUMS lists $# packages."
