#!/bin/sh
# make's own targets and variables. Run by `make test-use`.
. c_tests/use/common.sh

staged_install_is_undone() {
    set -- PREFIX=/opt/h LIBDIR=/opt/h/lib64 DESTDIR="$PWD/a stage"
    project install "$@"
    [ "$(readlink "a stage/opt/h/lib64/libhypot.so")" = libhypot.so.1 ]
    grep -x libdir=/opt/h/lib64 "a stage/opt/h/lib64/pkgconfig/hypot.pc"
    cmp "$root/LICENSE-MIT" "a stage/opt/h/share/licenses/libhypot/LICENSE-MIT"
    cmp "$root/LICENSE-APACHE" "a stage/opt/h/share/licenses/libhypot/LICENSE-APACHE"
    fails grep -r "a stage" "a stage"
    project uninstall "$@"
    [ -z "$(find "a stage" ! -type d)" ]
}

# installs_to LIBDIR INCLUDEDIR VARIABLE=VALUE...
installs_to() {
    libraries=$1 headers=$2
    shift 2
    rm -rf stage
    project install DESTDIR="$PWD/stage" "$@"
    [ -f "stage$libraries/libhypot.a" ] && [ -f "stage$headers/hypot.h" ] || return
    grep -xF "libdir=$(printf %s "$libraries" | sed 's/ /\\ /g')" "stage$libraries/pkgconfig/hypot.pc"
    way=$(sed -n 's|.*here}/\(.*\)" ABSOLUTE)|\1|p' "stage$libraries/cmake/hypot/hypot-config.cmake" | tail -n 1)
    [ -f "stage$libraries/cmake/hypot/$way/hypot.h" ]
}

# shellcheck disable=SC2016,SC2088
every_spelling_of_a_folder() {
    installs_to "$root/here/lib" "$root/here/include" PREFIX=here
    installs_to "$root/here/lib64" "$root/here/include" PREFIX=./x/../here/ 'LIBDIR=$(PREFIX)/lib64'
    HOME=/home/u installs_to /home/u/.local/lib /home/u/.local/include 'PREFIX=~/.local'
    installs_to /lib /include PREFIX=
    installs_to /p/lib64 /p/inc PREFIX=/p LIBDIR=lib64 INCLUDEDIR=inc
    installs_to /usr/lib /usr/include prefix=/usr
    PREFIX=/ignored installs_to /e/lib /i prefix=/usr exec_prefix=/e includedir=/i
    installs_to /usr/lib/x /usr/include prefix=/usr libdir=/usr/lib/x mandir=/m
    [ -f stage/m/man3/libhypot.3 ]
}

version_macros_are_the_crates() {
    version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml")
    printf '#include <hypot.h>\nHYPOT_VERSION_MAJOR.HYPOT_VERSION_MINOR.HYPOT_VERSION_PATCH=HYPOT_VERSION_STRING\n' >version.c
    [ "$($CC -E -P -I"$prefix/include" version.c | tail -n 1 | tr -d ' ')" = "$version=\"$version\"" ]
    { echo '#include <hypot.h>'; sed -n '/^#if HYPOT_VERSION/,/^#endif/p' "$root/docs/installing.md"; } >tested.c
    echo 'int main(void) { return hypot_sum_root(&sum) != 0; }' >>tested.c
    run "$CC" tested.c -L"$lib" -lhypot
}

# One build serves these, as a packager's shell might set it up.
packagers_build_is_cleaned() {
    copy_sources sources
    mkdir -p mine/tests mine/avx2 mine/cargo mine/empty
    touch mine/notes mine/tests/notes mine/tests/check mine/avx2/notes mine/cargo/notes mine/paper.svg mine/settings.txt
    find mine | sort >before
    export BUILD="$PWD/mine"
    set -- "$MAKE" -C sources BUILD="$BUILD"
    CARGO_BUILD_TARGET=wasm32-unknown-unknown CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_DEBUG=true \
        "$@" all "$BUILD/tests/coverage" LDFLAGS=-Wl,-rpath,/from/ldflags RUSTFLAGS="$baseline" >progress
    grep "linking.*libhypot.so.1" progress
    fails grep -E "prelink|-shared" progress
    readelf -d mine/libhypot.so | grep /from/ldflags
    # As under sudo: no settings, and no cargo.
    "$@" install PREFIX="$PWD/installed" CARGO=false
    for file in libhypot.so libhypot.a; do readelf --debug-dump=line "installed/lib/$file" | grep -q lanes.rs; done
    prefix=$PWD/installed lib=$PWD/installed/lib
    exports_are_the_listed_ones "$(uname -m)"
    run "$CC" "$use/known.c" "$lib/libhypot.a" -lm
    # Other settings build anew.
    "$@" CFLAGS=-O2 LDFLAGS= RUSTFLAGS="$baseline" V=1 >commands
    grep prelink commands
    readelf -d -S mine/libhypot.so >headers
    fails grep -E '/from/ldflags|\.debug_' headers
    mkdir -p mine/thumbv7em-none-eabihf-cortex-m7/own-names/libhypot-work
    MAKEFLAGS='' $MAKE -C sources clean
    find mine | sort | diff before -
    "$@" BUILD="$PWD/new/folder" "$PWD/new/folder/libhypot-work/objects/base/format.o"
    "$@" BUILD="$PWD/new/folder" clean
    [ ! -e new/folder ]
}

# figures_match README_ROW COLUMN ROW...: that row of the README has the figures of those rows of
# docs/speed.md, in that column and order. Each row is the next that has its label.
figures_match() {
    row=$1 column=$2
    shift 2
    grep -F "| $row |" table | cut -d'|' -f3- | grep -oE '[0-9]+\.[0-9]+' >quoted
    printf '%s\n' "$@" | awk -F' *[|] *' -v heading="$column" '
        NR == FNR { labels[NR] = $0; next }
        /^[|]--/ { count = split(above, cells); for (at = count; at && cells[at] != heading;) at-- }
        at && /^[|]/ && $2 == labels[found + 1] { print $at; found++ }
        { above = $0 }' - "$root/docs/speed.md" | diff quoted -
    [ "$(wc -l <quoted)" = $# ]
    echo "$row" >>matched
}

# shellcheck disable=SC2016
readme_has_the_manuals_figures() {
    sed -n '/^## Speed/,/^## /p' "$root/README.md" | grep '^|' | tail -n +3 >table
    figures_match '`hypot`' normal '**`hypot`**' glibc CORE-MATH '`pxfm`' '`sqrt(fma(x, x, y*y))`'
    figures_match '`hypotf`' normal '**`hypotf`**' glibc CORE-MATH '`pxfm`' '`sqrtf(fmaf(x, x, y*y))`'
    figures_match '`hypot_array`, AVX2' normal '**binary64, AVX2**' libmvec 'the bare formula'
    figures_match 'Vector ABI, AVX2' normal 'our vector ABI' libmvec
    figures_match '`hypot_3d`' binary64 '`hypot_3d`' "libstdc++'s \`std::hypot\` of 3"
    figures_match '`hypot_nd`, an element of 16,384' 16,384 '**`hypot_nd`**' 'OpenBLAS `dnrm2`'
    [ "$(wc -l <matched)" = "$(wc -l <table)" ]
}

# The manual's table is the one that make and CI read.
manual_lists_the_targets() {
    sh "$root/packaging/targets.sh" manual >table
    grep -xFf table "$root/docs/targets.md" | diff table -
}

# on_host MACHINE MAKE_ARGUMENT...: where the C compiler says that it is that machine.
on_host() {
    mkdir -p bin
    printf '#!/bin/sh\necho %s\n' "$1" >bin/cc
    chmod +x bin/cc
    shift
    PATH=$PWD/bin:$PATH project BUILD="$PWD/build" "$@"
}

an_unknown_host_is_told() {
    fails on_host sparc64-sun-solaris2.11 2>errors
    grep 'make does not know sparc64-sun-solaris2.11' errors
    fails on_host arm64-apple-darwin24.1.0 install 2>errors
    grep 'compiled, not run: use cargo build --release' errors
    fails project TARGET=z80 2>errors
    grep 'Choose TARGET from' errors
    copy_sources copy
    root=$PWD/copy
    on_host sparc64-sun-solaris2.11 help | grep '^install '
    on_host arm64-apple-darwin24.1.0 clean
}

check "the manual's table of targets is make's" manual_lists_the_targets
check "on a host that it does not know, make says so, and help and clean work" an_unknown_host_is_told
check "install with DESTDIR and LIBDIR, then uninstall" staged_install_is_undone
check "relative, empty and GNU-style folders" every_spelling_of_a_folder
check "the header's version is the crate's, and the manual's test of it finds hypot_sum" version_macros_are_the_crates
check "a packager's settings are honoured, and clean leaves the user's files" packagers_build_is_cleaned
check "the README's figures are the manual's" readme_has_the_manuals_figures
finish
