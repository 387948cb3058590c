#!/bin/sh
# usage: install.sh install|uninstall
#
# Run by make, which passes its variables in the environment, where any character is safe. Uses
# only what POSIX and BusyBox have.
# shellcheck disable=SC2154
set -eu
action=$1

# Resolves "." and ".." without the file system, since with DESTDIR the folders are elsewhere.
normalise() {
    FOLDER=$1 awk 'BEGIN {
        count = split(ENVIRON["FOLDER"], parts, "/")
        for (i = 1; i <= count; i++)
            if (parts[i] == "..") depth -= depth > 0
            else if (parts[i] != "" && parts[i] != ".") kept[++depth] = parts[i]
        for (i = 1; i <= depth; i++) printf "/%s", kept[i]
    }'
}

# relative FROM TO: the way from one normalised folder to another.
relative() {
    from=$1 up=
    until case $2/ in "$from"/*) true ;; *) false ;; esac; do
        from=${from%/*} up=../$up
    done
    rest=${2#"$from"}
    printf '%s\n' "$up${rest#/}"
}

# escaped CHARACTERS TEXT: puts a backslash before each of them, and before each backslash.
escaped() {
    printf '%s\n' "$2" | sed "s/[$1\\\\]/\\\\&/g"
}

# fill TEMPLATE: replaces each @NAME@ by the variable fill_NAME.
fill() {
    awk '{
        while (match($0, /@[A-Z_]+@/)) {
            printf "%s%s", substr($0, 1, RSTART - 1), ENVIRON["fill_" substr($0, RSTART + 1, RLENGTH - 2)]
            $0 = substr($0, RSTART + RLENGTH)
        }
        print
    }' "packaging/$1.in"
}

header() {
    [ "$hypot_libm_names" = yes ] && has_names=1 || has_names=0
    sed -e "s/^\\(#define HYPOT_HAS_LIBM_NAMES\\) 1/\\1 $has_names/" \
        -e "s/^\\(#define HYPOT_SUITS_THE_CORE\\) 1/\\1 $(escaped '&' "${hypot_needs:-1}")/" include/hypot.h
}

# The header's test of the core, alone. CMake puts it before every source, since one may know only <math.h>.
core_check() {
    header | sed -n '/^#define HYPOT_SUITS_THE_CORE/,/^#endif/p'
}

# place FILE MODE COMMAND...: installs the command's output, or removes the file.
place() {
    file=$hypot_destdir$1 mode=$2
    shift 2
    [ "$action" = install ] || { rm -f "$file"; return; }
    mkdir -p "${file%/*}"
    [ "$mode" != link ] || { ln -sf "$1" "$file"; return; }
    # An unchanged file keeps its time, so that what depends on it is not built again.
    if ! "$@" | cmp -s - "$file"; then
        printf 'installing %s\n' "$file"
        # Removing it first leaves a running program its old library.
        rm -f "$file"
        "$@" >"$file"
    fi
    chmod "$mode" "$file"
}

umask 022
# A target with no shared library has its archive in any case.
has_archive=yes shared=$hypot_soname
case "$action ${hypot_libraries-} $shared" in
'install static '*) shared= ;;
'install shared '?*) has_archive=no ;;
esac
bindir=$(normalise "$hypot_bindir") libdir=$(normalise "$hypot_libdir") includedir=$(normalise "$hypot_includedir")
cmakedir=$libdir/cmake/hypot
pkg_config_specials=" 	\"'#"
fill_PREFIX=$(escaped "$pkg_config_specials" "$(normalise "$hypot_prefix")")
fill_LIBDIR=$(escaped "$pkg_config_specials" "$libdir")
fill_INCLUDEDIR=$(escaped "$pkg_config_specials" "$includedir")
fill_CMAKE_TO_INCLUDEDIR=$(escaped '"$' "$(relative "$cmakedir" "$includedir")")
# shellcheck disable=SC2016
[ -z "${hypot_is_movable-}" ] || fill_PREFIX='${pcfiledir}/../..' fill_LIBDIR='${prefix}/lib' fill_INCLUDEDIR='${prefix}/include'
export fill_PREFIX fill_LIBDIR fill_INCLUDEDIR fill_CMAKE_TO_INCLUDEDIR
fill_CMAKE_TO_BINDIR=$(escaped '"$' "$(relative "$cmakedir" "$bindir")")
export fill_CMAKE_TO_BINDIR fill_VERSION="$hypot_version" fill_SONAME="$shared" fill_HAS_ARCHIVE="$has_archive" fill_KIND="$hypot_kind" fill_LIBM_NAMES="$hypot_libm_names"
# pkg-config passes what CMake does. hypot-usage.cmake gives the reasons.
export fill_DEFINES='' fill_LIBS=-lhypot
case "$hypot_kind $hypot_libm_names" in
bare*) fill_LIBS='-Wl,--gc-sections -lhypot' ;;
'windows yes') fill_DEFINES=' -D__CRT__NO_INLINE' ;;
'linux yes') fill_LIBS='-Wl,-u,cabs -Wl,--push-state,--no-as-needed -lhypot -Wl,--pop-state' ;;
esac

place "$includedir/hypot.h" 644 header
[ $has_archive = no ] || place "$libdir/libhypot.a" 644 cat "$hypot_out/libhypot.a"
place "$libdir/pkgconfig/hypot.pc" 644 fill hypot.pc
for name in hypot-config.cmake hypot-config-version.cmake; do
    place "$cmakedir/$name" 644 fill $name
done
place "$cmakedir/hypot-usage.cmake" 644 cat packaging/hypot-usage.cmake
for name in LICENSE-APACHE LICENSE-MIT; do
    place "$hypot_licensedir/$name" 644 cat $name
done
[ "$hypot_kind" != linux ] || place "$hypot_mandir/man3/libhypot.3" 644 cat docs/libhypot.3
case "$hypot_kind $shared" in
'linux '?*)
    place "$libdir/$hypot_soname" 755 cat "$hypot_out/$hypot_soname"
    place "$libdir/libhypot.so" link "$hypot_soname" ;;
'windows '?*)
    place "$bindir/$hypot_soname" 755 cat "$hypot_out/$hypot_soname"
    place "$libdir/libhypot.dll.a" 644 cat "$hypot_out/libhypot.dll.a" ;;
bare*)
    place "$cmakedir/hypot-core.h" 644 core_check ;;
esac
[ "$action" = install ] || rmdir "$hypot_destdir$cmakedir" "$hypot_destdir$hypot_licensedir" 2>/dev/null || true
