# shellcheck shell=bash
# usage: . .ci/packages.sh [ROW]...
#
# Installs what the wider checks need on Debian 12, and puts it on PATH. Source it in the checkout.
# Given rows of packaging/targets.txt, it installs only what .ci/run needs for them.

packages=(flake8 g++ gappa git mandoc python3-venv qemu-user shellcheck)
emulators=(qemu-system-arm)
kernels=()
if [ $# = 0 ]; then
    packages+=(
        cmake gfortran groff-base libblas-test libblas3 libeigen3-dev liblapack3 libmpfr-dev libmpich-dev meson mpich musl-tools ninja-build
        pkg-config clang-19 lld-19 perl python3-numpy tcl cargo-web rust-web-src rustc-web
    )
    emulators+=(qemu-system-misc)
    mapfile -t -O ${#packages[@]} packages < <(sh packaging/targets.sh list packages)
else
    mapfile -t -O ${#packages[@]} packages < <(for row; do sh packaging/targets.sh get "$row" packages; done | xargs -n 1)
fi
unpacked=$PWD/build/libhypot-work/debian

as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq
if [ $# = 0 ] || ! grep -qw avx512f /proc/cpuinfo; then
    packages+=(bochs bochs-term bochsbios busybox-static cpio genisoimage isolinux syslinux-common vgabios)
    kernels=("$(apt-cache depends linux-image-cloud-amd64 | awk '$1 == "Depends:" { print $2; exit }')")
    export BOCHS_KERNEL=$unpacked/boot/vmlinuz-${kernels[0]#linux-image-}
fi
mapfile -t emulator_libraries < <(apt-cache depends "${emulators[@]}" | awk '$1 == "Depends:" && $2 ~ /^lib/ { print $2 }')
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends --no-upgrade \
    "${packages[@]}" "${emulator_libraries[@]}"

# These are unpacked, not installed. The emulators conflict with a backported qemu-utils, AArch64's
# MPFR would need a second architecture in the system's package database, and the kernel is for Bochs.
mkdir -p "$unpacked"/{packages,lists/partial}
(
    cd "$unpacked/packages" || exit
    foreign=(-o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State::Lists="$unpacked/lists"
        -o Dir::State::Status=/dev/null -o Dir::Cache="$unpacked" -o APT::Sandbox::User=root)
    apt-get -qq -o APT::Sandbox::User=root download "${emulators[@]}" "${kernels[@]}"
    if [ $# = 0 ]; then
        apt-get -qq "${foreign[@]}" update
        apt-get -qq "${foreign[@]}" download libgmp-dev libmpfr-dev
    fi
    for package in *.deb; do dpkg -x "$package" "$unpacked"; done
)

command -v micromamba >/dev/null || { echo "micromamba is missing: install it, so that it can fetch gcc, Eigen and Rust from conda-forge" >&2; return 1; }
# Debian 12 has no gcc that calls SVE's vector functions.
[ -d "$unpacked/gcc" ] || micromamba create --quiet --yes --prefix "$unpacked/gcc" --channel conda-forge \
    gxx_impl_linux-64=15.2.0 gcc_impl_linux-aarch64=15.2.0
# The cross builds take this Rust in place of Debian's. It is the Rust project's own build, which compiles in about half the time.
[ -d "$unpacked/rust" ] || micromamba create --quiet --yes --prefix "$unpacked/rust" --channel conda-forge --no-deps \
    rust=1.96.0 rust-src=1.96.0 rust-std-x86_64-unknown-linux-gnu=1.96.0

export RECENT_GCC=$unpacked/gcc/bin CROSS_RUST=$unpacked/rust/bin PATH=$PATH:$unpacked/usr/bin AARCH64_MPFR=$unpacked/usr
[ $# = 0 ] || return 0

# Debian's NumPy is older than the one that the manual warns of.
/usr/bin/python3 -m venv "$unpacked/python"
"$unpacked/python/bin/pip" install --quiet 'numpy==2.4.*' 'numba==0.68.*'
# Debian 12 has Eigen 3.4, whose indexed views have no data().
[ -d "$unpacked/eigen" ] || micromamba create --quiet --yes --prefix "$unpacked/eigen" --channel conda-forge --no-deps eigen=5
# The oldest glibc that a package runs on.
[ -d "$unpacked/glibc" ] || micromamba create --quiet --yes --prefix "$unpacked/glibc" --channel conda-forge sysroot_linux-64=2.17
export OLD_GLIBC=$unpacked/glibc/x86_64-conda-linux-gnu/sysroot
# The wheels' tests need these. PyPI's PyTorch would bring gigabytes of CUDA.
add_python() {
    [ -d "$unpacked/pythons/$1" ] || micromamba create --quiet --yes --prefix "$unpacked/pythons/$1" --channel conda-forge "${@:2}"
}
add_python 3.9 python=3.9
add_python 3.15 python=3.15
add_python free-threaded python-freethreading=3.14
add_python torch python=3.13 pytorch-cpu=2.14
add_python aarch64 --platform linux-aarch64 python=3.14

export PYTHONS=$unpacked/pythons RECENT_PYTHON=$unpacked/python/bin/python RECENT_EIGEN=$unpacked/eigen/include/eigen3
