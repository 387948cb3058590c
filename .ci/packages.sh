# shellcheck shell=bash
# Installs what the wider checks need on Debian 12, and puts it on PATH. Source it in the checkout.

packages=(
    busybox-static cmake flake8 g++ gappa gfortran git libmpfr-dev mandoc meson musl-tools ninja-build pkg-config
    clang-19 groff-base libblas-test libeigen3-dev libmpich-dev lld-19 mpich qemu-user shellcheck
    octave perl php-cli python3-numpy python3-venv r-base-core ruby tcl
    cargo-web rust-web-src rustc-web
    bochs bochs-term bochsbios cpio genisoimage isolinux syslinux-common vgabios
)
mapfile -t -O ${#packages[@]} packages < <(sh packaging/targets.sh list packages)
emulators=(qemu-system-arm qemu-system-misc)
unpacked=$PWD/build/libhypot-work/debian

as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq
mapfile -t emulator_libraries < <(apt-cache depends "${emulators[@]}" | awk '$1 == "Depends:" && $2 ~ /^lib/ { print $2 }')
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends --no-upgrade \
    "${packages[@]}" "${emulator_libraries[@]}"

# These are unpacked, not installed. The emulators conflict with a backported qemu-utils, AArch64's
# MPFR would need a second architecture in the system's package database, and the kernel is for Bochs.
kernel=$(apt-cache depends linux-image-cloud-amd64 | awk '$1 == "Depends:" { print $2; exit }')
mkdir -p "$unpacked"/{packages,lists/partial}
(
    cd "$unpacked/packages" || exit
    foreign=(-o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State::Lists="$unpacked/lists"
        -o Dir::State::Status=/dev/null -o Dir::Cache="$unpacked" -o APT::Sandbox::User=root)
    apt-get -qq -o APT::Sandbox::User=root download "${emulators[@]}" "$kernel"
    apt-get -qq "${foreign[@]}" update
    apt-get -qq "${foreign[@]}" download libgmp-dev libmpfr-dev
    for package in *.deb; do dpkg -x "$package" "$unpacked"; done
)

# Debian's NumPy is older than the one that the manual warns of.
/usr/bin/python3 -m venv "$unpacked/python"
"$unpacked/python/bin/pip" install --quiet 'numpy==2.4.*' 'numba==0.68.*'

command -v micromamba >/dev/null || { echo "micromamba is missing: install it, so that it can fetch gcc, Eigen and Rust from conda-forge" >&2; return 1; }
# Debian 12 has no gcc that calls SVE's vector functions.
[ -d "$unpacked/gcc" ] || micromamba create --quiet --yes --prefix "$unpacked/gcc" --channel conda-forge \
    gxx_impl_linux-64=15.2.0 gcc_impl_linux-aarch64=15.2.0
# Debian 12 has Eigen 3.4, whose indexed views have no data().
[ -d "$unpacked/eigen" ] || micromamba create --quiet --yes --prefix "$unpacked/eigen" --channel conda-forge --no-deps eigen=5
# The cross builds take this Rust in place of Debian's. It is the Rust project's own build, which compiles in about half the time.
[ -d "$unpacked/rust" ] || micromamba create --quiet --yes --prefix "$unpacked/rust" --channel conda-forge --no-deps \
    rust=1.96.0 rust-src=1.96.0 rust-std-x86_64-unknown-linux-gnu=1.96.0

export RECENT_GCC=$unpacked/gcc/bin DEBIAN_RUST=$unpacked/rust/bin RECENT_EIGEN=$unpacked/eigen/include/eigen3
export PATH=$PATH:$unpacked/usr/bin AARCH64_MPFR=$unpacked/usr RECENT_PYTHON=$unpacked/python/bin/python
export BOCHS_KERNEL=$unpacked/boot/vmlinuz-${kernel#linux-image-}
