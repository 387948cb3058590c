# shellcheck shell=sh disable=SC2034
# How to build and boot an image for the core that ROW names.
. c_tests/targets/row.sh

firmware=$root/c_tests/firmware

find_memory() {
    case $emulator in
    *an505*) flash=0x10000000 ram=0x38000000 ;;
    *riscv32*) flash=0x80000000 ram=0x80200000 ;;
    *) flash=0 ram=0x20000000 ;;
    esac
}

find_memory
[ -f "$($cc --print-file-name=picolibc.specs)" ] || { echo "picolibc is missing: install the package picolibc-${tools%-}" >&2; exit 1; }

# cross_gcc ARGUMENT...
cross_gcc() {
    $cc -O2 -Wall -Wextra -Werror -fno-builtin -I"$prefix/include" -Wl,--gc-sections,--fatal-warnings "$@"
}

# build_image ARGUMENT...: writes ./image, with picolibc and semihosting.
build_image() {
    cross_gcc --specs=picolibc.specs --oslib=semihost --crt0=semihost -o image "$@" \
        -Wl,--defsym=__flash="$flash",--defsym=__flash_size=0x40000 \
        -Wl,--defsym=__ram="$ram",--defsym=__ram_size=0x4000,--defsym=__stack_size=0x1000
}

# boot [QEMU_OPTION]...: runs ./image, which can read the host's records, and returns its status.
boot() {
    ln -sf "$records"/* .
    # shellcheck disable=SC2086
    timeout "${timeout-300}" $emulator -display none -monitor none -serial none -kernel image \
        -chardev stdio,id=console -semihosting-config enable=on,target=native,chardev=console "$@" </dev/null
}

# link_alone FUNCTION ARGUMENT...: writes ./alone, which holds that function and what it needs.
link_alone() {
    function=$1
    shift
    cross_gcc -nostartfiles -Wl,--entry="$function",--undefined="$function" -o alone "$@"
}

# flash_of FUNCTION ARGUMENT...: the bytes of an image that holds the one function.
flash_of() {
    link_alone "$@" --specs=picolibc.specs
    "${tools}size" alone | awk 'NR == 2 { print $1 + $2 }'
}
