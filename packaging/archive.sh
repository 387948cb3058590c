#!/bin/sh
# usage: [BARE_METAL=1] archive.sh RUST_STATICLIB ARCHIVE [BINUTILS_PREFIX [LD_OPTION]...]
#
# A Rust staticlib carries weak copies of cbrt, fmod, memcpy and more, which would displace the
# user's, and run-time symbols that collide with a second Rust archive's. This links our object with
# just the helpers it calls, and makes every symbol local but our C functions.
set -eu
staticlib=$1 archive=$2 tools=${3-}
shift $(($# < 3 ? $# : 3))
work=$archive.work
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"

# After link-time optimisation the crate is one member.
member=$("${tools}ar" t "$staticlib" | grep '^hypot[-.]')
"${tools}ar" p "$staticlib" "$member" >"$work/crate.o"
"${tools}readelf" --wide --syms "$work/crate.o" |
    awk '$4 == "FUNC" && $5 == "GLOBAL" && $6 == "DEFAULT" && $NF !~ /^_R|^_ZN/ { print $NF }' >"$work/exports"

# --unique keeps a section for each function and constant, for the user's --gc-sections.
# shellcheck disable=SC2046
"${tools}ld" "$@" --relocatable --gc-sections --force-group-allocation \
    --unique='.text.*' --unique='.rodata.*' --unique='.srodata.*' \
    $(sed 's/^/--undefined=/' "$work/exports") -o "$work/linked.o" "$work/crate.o" "$staticlib"
set -- --remove-section=.llvmbc --remove-section=.llvmcmd
# On bare metal nothing unwinds, and a stack note makes ld warn of every object that lacks one.
[ -z "${BARE_METAL-}" ] || set -- "$@" --remove-section='.ARM.ex*' --remove-section=.eh_frame --remove-section=.note.GNU-stack
"${tools}objcopy" --keep-global-symbols="$work/exports" --strip-debug "$@" "$work/linked.o" "$work/hypot.o"
rm -f "$archive"
"${tools}ar" rcsD "$archive" "$work/hypot.o"
