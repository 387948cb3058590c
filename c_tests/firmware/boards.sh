# shellcheck shell=sh disable=SC2034
# The emulated boards, and how to build and boot an image for each.
. c_tests/use/common.sh

firmware=$root/c_tests/firmware
cores='Cortex-M0 Cortex-M4F Cortex-M7 RV32IMAC'
need arm-none-eabi-gcc gcc-arm-none-eabi
need riscv64-unknown-elf-gcc gcc-riscv64-unknown-elf
need qemu-system-arm qemu-system-arm
need qemu-system-riscv32 qemu-system-misc

# select_core CORE: sets the variables that describe it.
select_core() {
    gcc=arm-none-eabi-gcc platform=arm flash=0 ram=0x20000000 cpu=
    case $1 in
    Cortex-M0)
        target=thumbv6m-none-eabi machine='arm -M microbit'
        options='-mcpu=cortex-m0 -mthumb' ;;
    Cortex-M4F)
        target=thumbv7em-none-eabihf machine='arm -M mps2-an386'
        options='-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16' ;;
    Cortex-M7)
        target=thumbv7em-none-eabihf cpu=cortex-m7 machine='arm -M mps2-an500'
        options='-mcpu=cortex-m7 -mthumb -mfloat-abi=hard -mfpu=fpv5-d16' ;;
    RV32IMAC)
        target=riscv32imac-unknown-none-elf machine='riscv32 -M virt -bios none'
        options='-march=rv32imac -mabi=ilp32'
        gcc=riscv64-unknown-elf-gcc platform=riscv32 flash=0x80000000 ram=0x80200000 ;;
    esac
    prefix=$scratch/$1
    archive=$prefix/lib/libhypot.a
}

install_for_core() {
    quietly project install PREFIX="$prefix" TARGET="$target" CPU="$cpu"
    [ -f "$($gcc --print-file-name=picolibc.specs)" ] ||
        { echo "picolibc is missing: install the package picolibc-${gcc%-gcc}" >&2; exit 1; }
}

# cross_gcc ARGUMENT...
cross_gcc() {
    # shellcheck disable=SC2086
    $gcc $options -O2 -Wall -Wextra -Werror -fno-builtin -I"$prefix/include" -Wl,--gc-sections,--fatal-warnings "$@"
}

# build_image ARGUMENT...: writes ./image, with picolibc and semihosting.
build_image() {
    cross_gcc --specs=picolibc.specs --oslib=semihost --crt0=semihost -o image "$@" \
        -Wl,--defsym=__flash="$flash",--defsym=__flash_size=0x40000 \
        -Wl,--defsym=__ram="$ram",--defsym=__ram_size=0x4000,--defsym=__stack_size=0x1000
}

# boot [QEMU_OPTION]...: runs ./image, which can read the host's records, and returns its status.
boot() {
    ln -sf "$scratch"/binary* .
    # shellcheck disable=SC2086
    timeout 300 qemu-system-$machine -display none -monitor none -serial none -kernel image \
        -chardev stdio,id=console -semihosting-config enable=on,target=native,chardev=console "$@" </dev/null
}

# link_alone FUNCTION ARGUMENT...: writes ./alone, which holds that function and what it needs.
link_alone() {
    function=$1
    shift
    cross_gcc -nostartfiles -Wl,--entry="$function",--undefined="$function" -o alone "$@"
}

(cd "$scratch" && "$BUILD/tests/firmware/write_cases" "$lib/libhypot.so.1") || exit
