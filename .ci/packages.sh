# shellcheck shell=bash
# Installs what the wider checks need on Debian 12, and puts it on PATH. Source it in the checkout.

packages=(
    cmake flake8 g++ gappa gfortran git libmpfr-dev mandoc musl-tools mypy pkg-config python3-numpy
    qemu-user shellcheck
    cargo-web rust-web-clippy rust-web-src rustc-web
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    gcc-arm-none-eabi libnewlib-arm-none-eabi picolibc-arm-none-eabi
    gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf
)
emulators=(qemu-system-arm qemu-system-misc)
unpacked=$PWD/build/debian

as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq
mapfile -t emulator_libraries < <(apt-cache depends "${emulators[@]}" | awk '$1 == "Depends:" && $2 ~ /^lib/ { print $2 }')
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends --no-upgrade \
    "${packages[@]}" "${emulator_libraries[@]}"

# These are unpacked, not installed. The emulators conflict with a backported qemu-utils, and
# AArch64's MPFR would need a second architecture in the system's package database.
mkdir -p "$unpacked"/{packages,lists/partial}
(
    cd "$unpacked/packages" || exit
    foreign=(-o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State::Lists="$unpacked/lists"
        -o Dir::State::Status=/dev/null -o Dir::Cache="$unpacked" -o APT::Sandbox::User=root)
    apt-get -qq -o APT::Sandbox::User=root download "${emulators[@]}"
    apt-get -qq "${foreign[@]}" update
    apt-get -qq "${foreign[@]}" download libgmp-dev libmpfr-dev
    for package in *.deb; do dpkg -x "$package" "$unpacked"; done
)
export PATH=$PATH:$unpacked/usr/bin AARCH64_MPFR=$unpacked/usr
