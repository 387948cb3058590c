#!/bin/sh
# Builds and installs as a packager would, outside the checkout. Run by `make test-packaging`.
. c_tests/use/common.sh
need git git
need cmake cmake
need groff groff-base
need meson meson
need ninja ninja-build
need pkg-config pkg-config
need busybox busybox-static

# A repository of the working tree, so that what is not yet committed is tested too.
upstream=$scratch/upstream
commit_sources "$upstream"
# This gives the flags in $baseline to each build below the scratch folder. `project` builds in the checkout, and keeps its own.
mkdir "$scratch/.cargo"
echo "build.rustflags = '$baseline'" >"$scratch/.cargo/config.toml"

is_shared() {
    readelf -d "$1" | grep 'NEEDED.*libhypot.so.1'
}

# cmake_consumer_works BUILD_FOLDER CMAKE_OPTION...
cmake_consumer_works() {
    folder=$1
    shift
    cmake -S "$use/consumer" -B "$folder" "$@"
    cmake --build "$folder"
    "$folder/shared"
    "$folder/static"
    is_shared "$folder/shared"
    fails is_shared "$folder/static"
}

# serves_consumers FOLDER: installs from there, and removes it.
serves_consumers() {
    $MAKE -C "$1" install PREFIX="$PWD/installed" BUILD=build
    rm -rf "$1"
    prefix=/nonexistent lib=$PWD/installed/lib
    export PKG_CONFIG_PATH="$lib/pkgconfig"
    # shellcheck disable=SC2046
    run "$CC" "$use/consumer/consumer.c" $(pkg-config --cflags --libs hypot)
    is_shared program
    # shellcheck disable=SC2046
    run "$CC" -static "$use/consumer/consumer.c" $(pkg-config --static --cflags --libs hypot)

    mv installed 'moved elsewhere'
    cmake_consumer_works consumer -DCMAKE_PREFIX_PATH="$PWD/moved elsewhere"
}

from_the_tarball() {
    $MAKE -C "$upstream" dist BUILD="$PWD/dist"
    tar -xf dist/libhypot-*.tar.gz
    export CARGO_HOME="$PWD/empty" CARGO_NET_OFFLINE=true
    (cd libhypot-* && $CARGO build --locked --release && $CARGO test --locked --doc)
    serves_consumers libhypot-*
}

tarball_is_reproducible() {
    $MAKE -C "$upstream" dist BUILD="$PWD/first"
    git clone --quiet "$upstream" clone
    sleep 1
    (umask 077 && TZ=Asia/Tokyo $MAKE -C clone dist BUILD="$PWD/second")
    cmp first/libhypot-*.tar.gz second/libhypot-*.tar.gz
}

from_a_clone() {
    git clone --quiet "$upstream" clone
    serves_consumers clone
}

as_a_subdirectory() {
    git clone --quiet "$upstream" 'a checkout'
    cmake_consumer_works 'a build' -G Ninja -DCHECKOUT="$PWD/a checkout"
    [ -z "$(git -C 'a checkout' status --porcelain --ignored)" ]
    cmake --build 'a build' >second
    fails grep -E 'Compiling|Linking|Building C' second
    cmake --install 'a build' --prefix installed
    [ -f installed/lib/libhypot.so.1 ]
    fails cmake -S 'a checkout' -B cross -DCMAKE_SYSTEM_NAME=Linux 2>errors
    grep HYPOT_TARGET errors
    cmake -S 'a checkout' -B cross -DCMAKE_SYSTEM_NAME=Linux -DHYPOT_TARGET=s390x-unknown-linux-gnu -DHYPOT_LIBM_NAMES=OFF
    cmake --build cross
    readelf -h cross/make/stage/lib/libhypot.so | grep S/390
    own_symbols >listed
    nm -D --defined-only cross/make/stage/lib/libhypot.so | symbol_names | diff listed -
}

# As a recipe of vcpkg or Conan does it.
cmake_installs_what_make_does() {
    git clone --quiet "$upstream" clone
    cmake -S clone -B build -DCMAKE_INSTALL_LIBDIR=lib
    cmake --build build
    DESTDIR=$PWD/by_cmake cmake --install build --prefix '/opt/a b'
    $MAKE -C build/make install BUILD=build PREFIX='/opt/a b' DESTDIR="$PWD/by_make"
    diff -r --no-dereference by_make by_cmake
    [ -x 'by_cmake/opt/a b/lib/libhypot.so.1' ]
    [ "$(grep -c . build/install_manifest.txt)" = "$(find by_make ! -type d | wc -l)" ]
    printf '%s\n' 'cmake_minimum_required(VERSION 3.14)' 'project(one C)' 'find_package(hypot REQUIRED)' \
        "add_executable(one $use/only_cabs.c)" 'target_link_libraries(one hypot::hypot -Wl,--no-as-needed m)' >CMakeLists.txt
    for is_shared in ON OFF; do
        cmake build -DBUILD_SHARED_LIBS=$is_shared
        cmake --install build --prefix $is_shared
        cmake -S . -B "for_$is_shared" -DCMAKE_PREFIX_PATH="$PWD/$is_shared" -DCMAKE_C_FLAGS='-O2 -flto'
        cmake --build "for_$is_shared"
        "for_$is_shared/one"
    done
    [ "$(cd ON/lib && echo libhypot*) $(cd OFF/lib && echo libhypot*)" = 'libhypot.so libhypot.so.1 libhypot.a' ]
    is_shared for_ON/one
    fails is_shared for_OFF/one
}

# From a clone, and from the tarball of the sources.
packages_are_reproducible() {
    git clone --quiet "$upstream" first
    $MAKE -C first dist BUILD=build
    mkdir 'second place'
    tar -C 'second place' -xf first/build/libhypot-*.tar.gz
    rm first/build/libhypot-*.tar.gz
    for options in TARGET= 'TARGET=thumbv7em-none-eabihf CPU=cortex-m7'; do
        # shellcheck disable=SC2086
        $MAKE -C first package BUILD=build $options
        # shellcheck disable=SC2086
        (umask 077 && TZ=Asia/Tokyo LIBDIR=lib64 $MAKE -C 'second place'/libhypot-* package BUILD=other $options)
    done
    [ -f "first/build/libhypot-$(sed -n 's/^version = "\(.*\)"/\1/p' first/Cargo.toml)-thumbv7em-none-eabihf-cortex-m7.tar.gz" ]
    (cd first/build && sha256sum libhypot-*.tar.gz) >sums
    [ "$(wc -l <sums)" = 2 ]
    (cd 'second place'/libhypot-*/other && sha256sum --check) <sums
}

odd_prefix_works() {
    odd="$PWD/R&D's \"best\" #1 (a|b)"
    project install PREFIX="$odd"
    prefix=/nonexistent lib=$odd/lib
    flags=$(PKG_CONFIG_PATH="$lib/pkgconfig" pkg-config --cflags --libs hypot)
    # pkg-config quotes for xargs and make, but not all that a shell would take amiss.
    echo "$flags" | xargs "$CC" -fno-builtin -o program "$use/consumer/consumer.c"
    LD_LIBRARY_PATH=$lib ./program
    project install PREFIX="$PWD/R&D lab" INCLUDEDIR='my headers'
    cmake_consumer_works consumer -DCMAKE_PREFIX_PATH="$PWD/R&D lab"
    # CMake gives -Wl its own run path, which a comma would split.
    mv 'R&D lab' R,D
    export LD_LIBRARY_PATH="$PWD/R,D/lib"
    cmake_consumer_works with_comma -DCMAKE_PREFIX_PATH="$PWD/R,D" -DCMAKE_SKIP_RPATH=ON
}

meson_consumer_works() {
    project install PREFIX="$PWD/R&D lab"
    meson setup consumer "$use/consumer" --cmake-prefix-path "$PWD/R&D lab" --pkg-config-path "$PWD/R&D lab/lib/pkgconfig"
    meson compile -C consumer
    export LD_LIBRARY_PATH="$PWD/R&D lab/lib"
    for program in shared static by_pkg_config; do
        consumer/$program
        consumer/${program}_cabs
    done
    is_shared consumer/shared
    fails is_shared consumer/static
}

installs_with_busybox() {
    mkdir tools
    busybox --install -s tools
    ln -s "$(command -v "$MAKE")" tools/gnu-make
    PATH=$PWD/tools gnu-make -C "$root" install BUILD="$BUILD" SHELL="$PWD/tools/sh" PREFIX="$prefix" DESTDIR="$PWD/stage"
    diff -r "$prefix" "stage$prefix"
}

git_dependency_works() {
    $CARGO new --quiet --vcs none dependent
    cp "$use/dependent.rs" dependent/src/main.rs
    echo "hypot = { git = \"file://$upstream\" }" >>dependent/Cargo.toml
    cd dependent
    # A cargo home of its own keeps the clone out of the user's.
    export CARGO_HOME="$PWD/home" CARGO_TARGET_DIR=target
    $CARGO run --quiet
    $CARGO run --quiet --release
    nm target/debug/dependent >symbols
    grep 'hypot.*Scaled' symbols
    fails grep -E ' [TW] (cr_hypot|hypot|cabs|_ZGV)' symbols
}

crate_packs() {
    git clone --quiet "$upstream" clone
    (cd clone && $CARGO package)
    tar -tf clone/target/package/hypot-[0-9]*.crate | cut -d/ -f2 | LC_ALL=C sort -u | xargs >shipped
    echo .cargo_vcs_info.json CHANGELOG.md Cargo.lock Cargo.toml Cargo.toml.orig LICENSE-APACHE LICENSE-MIT README.md build.rs docs include src |
        diff - shipped
}

without_libm_names() {
    prefix=$PWD/own lib=$PWD/own/lib
    project install PREFIX="$prefix" LIBM_NAMES=no limit=baseline
    own_symbols >listed
    nm -D --defined-only "$lib/libhypot.so" | symbol_names | diff listed -
    nm -g --defined-only "$lib/libhypot.a" | symbol_names | diff listed -
    run "$CC" "$use/header.c" -L"$lib" -lhypot -lm -Wl,--trace-symbol=hypot >trace 2>&1
    grep 'libm[-.].*definition of hypot' trace
    plugin_is_right -DOWN_NAMES -L"$lib" -lhypot
    # The loops would go to glibc's vector functions.
    fails compile "$CC" -DHYPOT_VECTORIZE -c "$use/programs/loop.c" 2>errors
    grep 'error.*LIBM_NAMES=no' errors
}

# Its name and synopsis have every function that hypot.h declares, and groff shows it to the end.
manual_page_is_whole() {
    page=$prefix/share/man/man3/libhypot.3
    (own_symbols && echo hypotf16) | LC_ALL=C sort >listed
    sed -n '/^.Sh NAME/,/^.Sh SYNOPSIS/s/^.Nm \([a-z0-9_]*\).*/\1/p' "$page" | grep -vx libhypot | LC_ALL=C sort | diff listed -
    sed -n '/^.Sh SYNOPSIS/,/^.Sh DESC/s/^.Fn \([a-z0-9_]*\).*/\1/p' "$page" | LC_ALL=C sort | diff listed -
    groff -mandoc -Tascii -P-cbou -ww "$page" >text 2>warnings
    [ ! -s warnings ]
    sed -n 's/^.Sh //p' "$page" | while read -r heading; do grep -x "$heading" text; done
    grep arXiv:1904.09481 text
}

manual_page_is_our_own() {
    [ "$(cd "$prefix/share/man" && find . -type f)" = ./man3/libhypot.3 ]
}

check "from the tarball, offline and with an empty cargo home: pkg-config and CMake, shared and static" from_the_tarball
check "make dist gives the same bytes at another time, place and umask" tarball_is_reproducible
check "from a git clone: the same" from_a_clone
check "CMake: add_subdirectory, with spaces and Ninja, and for another target" as_a_subdirectory
check "cmake --install gives what make install does, and heeds BUILD_SHARED_LIBS" cmake_installs_what_make_does
check "make package gives the same bytes at another time, place and umask" packages_are_reproducible
check "CMake: FetchContent" cmake_consumer_works consumer -DREPOSITORY="$upstream"
check "Meson: through the CMake package, shared and static, and through pkg-config" meson_consumer_works
check "a PREFIX with spaces, &, quotes or a comma" odd_prefix_works
check "install with BusyBox's tools" installs_with_busybox
check "the crate as a git dependency" git_dependency_works
check "a bare cargo package works, and the crate ships no test or tool" crate_packs
check "LIBM_NAMES=no leaves the C library's names to it" without_libm_names
check "the manual page has every function, and groff shows all of it" manual_page_is_whole
check "the manual page displaces none of the system's" manual_page_is_our_own
finish
