#!/bin/sh
# usage: clean.sh BUILD
#
# BUILD may be any folder, with the user's own files in it. So each configuration keeps all its intermediate files in one
# folder, libhypot-work, and puts only the libraries and some links into that folder beside it. This removes those.
set -eu
build=$1

# clean FOLDER
clean() {
    if [ -d "$1/libhypot-work" ]; then
        for link in "$1"/*.svg "$1"/tests/*; do
            case $(readlink "$link") in */libhypot-work/*) rm "$link" ;; esac
        done
        rm -f "$1"/libhypot.a "$1"/libhypot.so "$1"/libhypot.so.1 "$1"/libhypot.dll.a "$1"/libhypot-1.dll "$1"/libhypot-[0-9]*.tar.gz
        rm -f "$1"/libhypot-[0-9]*.whl "$1"/libhypot-[0-9]*-SHA256SUMS
        rm -rf "$1/libhypot-work"
        rmdir "$1/tests" 2>/dev/null || true
    fi
    rmdir "$1" 2>/dev/null || true
}

# The Makefile's OUT names these folders. The inner ones come first.
for target in $(sh "${0%/*}/targets.sh" list target) ''; do
    for folder in "$build/${target:-.}" ${target:+"$build/$target"-*}; do
        for inner in /own-names/baseline /own-names/avx2 /own-names /baseline /avx2 ''; do clean "${folder%/.}$inner"; done
    done
done
[ ! -d "$build" ] || echo "Left $build: the build did not make what remains in it."
