#!/bin/sh
# Uses the packages as one who has no Rust would. Run by `make test-packages`.
. c_tests/use/common.sh
need cmake cmake
need pkg-config pkg-config
[ -d "${OLD_GLIBC-}" ] || { echo "Set OLD_GLIBC to a sysroot of glibc 2.17, or source .ci/packages.sh" >&2; exit 1; }
quietly project packages
version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml")
host=$(sh packaging/targets.sh host)

# take TARGET: unpacks its package, moves the one folder that gives, and takes Rust off PATH.
take() {
    mkdir unpacked tools
    tar -C unpacked -xf "$BUILD/libhypot-$version-$1.tar.gz"
    mv "unpacked/libhypot-$version-$1" package
    rmdir unpacked
    ln -s /usr/bin/* tools
    rm -f tools/cargo* tools/rust*
    prefix=$PWD/package lib=$PWD/package/lib
    export PATH="$PWD/tools" PKG_CONFIG_PATH="$lib/pkgconfig"
    fails command -v cargo
    fails command -v rustc
}

every_target_has_its_sum() {
    (cd "$BUILD" && sha256sum --check "libhypot-$version-SHA256SUMS") >checked
    [ "$(wc -l <checked)" = "$(sh "$root/packaging/targets.sh" list name linux windows wasm bare | wc -l)" ]
}

holds_what_install_gives() {
    installed=$prefix
    take "$host"
    diff -r --no-dereference --exclude=hypot.pc "$installed" package
}

host_package_works() {
    take "$host"
    # shellcheck disable=SC2046
    prefix=/nonexistent run "$CC" "$use/consumer/consumer.c" $(pkg-config --cflags --libs hypot)
    needed program | grep libhypot.so.1
    run "$CC" "$use/known.c" "$lib/libhypot.a" -lm
    mv package 'moved again'
    cmake -S "$use/consumer" -B consumer -DCMAKE_PREFIX_PATH="$PWD/moved again"
    cmake --build consumer
    consumer/shared
    consumer/static
}

runs_on_glibc_2_17() {
    take "$host"
    old=$OLD_GLIBC/lib64
    [ -f "$old/libc-2.17.so" ]
    for library in "$lib/libhypot.so" "$lib/libhypot.a"; do
        compile "$RECENT_GCC/x86_64-conda-linux-gnu-gcc" --sysroot="$OLD_GLIBC" "$use/consumer/consumer.c" "$library" -lm
        "$old/ld-2.17.so" --library-path "$old:$lib" ./program
    done
}

# The manual's example, for a Cortex-M4F.
firmware_package_works() {
    qemu=$(command -v qemu-system-arm)
    take thumbv7em-none-eabihf
    flags='-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -O2 --specs=picolibc.specs --oslib=semihost --crt0=semihost'
    flags="$flags -Wl,--defsym=__flash=0,--defsym=__flash_size=0x40000,--defsym=__ram=0x20000000"
    # shellcheck disable=SC2046,SC2086
    arm-none-eabi-gcc $flags -o image "$root/docs/examples/firmware.c" $(pkg-config --cflags --libs hypot) -lm
    printf '%s\n' 'cmake_minimum_required(VERSION 3.14)' 'project(firmware C)' 'find_package(hypot REQUIRED)' \
        "add_executable(image \"$root/docs/examples/firmware.c\")" 'target_link_libraries(image hypot::hypot m)' >CMakeLists.txt
    cmake -B by_cmake -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_C_COMPILER=arm-none-eabi-gcc -DCMAKE_C_FLAGS="$flags" -DCMAKE_PREFIX_PATH="$prefix"
    cmake --build by_cmake
    for image in image by_cmake/image; do
        timeout 20 "$qemu" -M mps2-an386 -nographic -semihosting -kernel $image </dev/null 2>&1 | grep 67311304
    done
}

check "make packages packs every target, and their sums are right" every_target_has_its_sum
check "a package holds what make install gives" holds_what_install_gives
check "the host's package, moved and with no Rust: pkg-config, the archive and CMake" host_package_works
check "it runs on glibc 2.17" runs_on_glibc_2_17
check "a microcontroller's package, likewise" firmware_package_works
finish
