#!/bin/sh
# usage: ledger.sh BUILD file|tree PATH...
#        ledger.sh BUILD clean
#
# BUILD may be any folder, with the user's own files in it. So each rule notes what it is about to
# make there, and `clean` removes that alone. A tree is a folder that a tool fills as it likes.
set -eu
build=$1 action=$2
shift 2
ledger=$build/.made-by-libhypot

note() {
    grep -qsxF "$1 $2" "$ledger" || echo "$1 $2" >>"$ledger"
}

# make_folder PATH_IN_BUILD. Jobs may race here; the one that makes a folder notes it.
make_folder() {
    [ ! -d "$build/$1" ] || return 0
    if [ "$1" = . ]; then
        mkdir -p "$build"
    else
        make_folder "$(dirname "$1")"
        mkdir -p "$build/$1"
    fi
    note folder "$1"
}

if [ "$action" != clean ]; then
    for path; do
        path=${path#"$build"/}
        make_folder "$(dirname "$path")"
        # A folder that is there already may be the user's.
        [ -d "$build/$path" ] || note "$action" "$path"
    done
    exit
fi

if [ -f "$ledger" ]; then
    # In reverse order, what a folder holds comes before it.
    entries=$(LC_ALL=C sort -r -k 2 "$ledger" | grep -vx 'folder \.' || true)
    made_build=$(grep -x 'folder \.' "$ledger" || true)
    echo "$entries" | while read -r kind path; do
        case $kind in
        file) rm -f "$build/$path" ;;
        tree) rm -rf "${build:?}/$path" ;;
        folder) rmdir "$build/$path" 2>/dev/null || true ;;
        esac
    done
    rm "$ledger"
    [ -z "$made_build" ] || rmdir "$build" 2>/dev/null || true
fi
[ -z "$(ls -A "$build" 2>/dev/null)" ] || echo "Left $build: the build has no record of making what remains in it."
