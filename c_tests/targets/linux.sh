#!/bin/sh
# A Linux host. Run by `make test-on-NAME`.
. c_tests/targets/row.sh
CC=$cc
[ -z "$emulator" ] || export QEMU_LD_PREFIX="/usr/${tools%-}"

# launch [VARIABLE=VALUE]: runs ./program on the target.
launch() {
    # shellcheck disable=SC2086
    if [ -n "$emulator" ]; then $emulator -E LD_LIBRARY_PATH="$lib" ${1:+-E "$1"} ./program; else env LD_LIBRARY_PATH="$lib" "$@" ./program; fi
}

launches() {
    compile "$CC" "$@"
    launch
}

harness_passes() {
    # shellcheck disable=SC2086
    compile "$CC" -frounding-math $with_half "$root/c_tests/targets/replay.c" "$@" -lm
    replays launch
}

# stack_keeps_to_the_reference FOLDER [COLUMN]: for the library there. Lazy binding would add the loader's own frames.
stack_keeps_to_the_reference() {
    lib=$1
    compile "$CC" -frounding-math "$root/c_tests/targets/stack.c" -L"$lib" -lhypot -lm -Wl,-z,now
    stack_is_bounded "${2:-$ROW}" launch
}

# The kernel may be built without 32-bit programs.
needs_a_cpu_that_runs_it() {
    compile "$CC" -static "$use/witness.c" "$archive"
    ./program || { [ $? != 126 ] && return 1; exit 77; }
}

harness_passes_on() {
    emulator=$1
    [ -n "$emulator" ] || needs_a_cpu_that_runs_it
    harness_passes -static "$archive"
}

traps_natively() {
    emulator=
    needs_a_cpu_that_runs_it
    launches -static "$use/traps.c" "$archive" -lm
}

# The harness needs glibc's fenv, which reads the flags with mffsl. A real POWER8 takes that for mffs, but QEMU 7.2's refuses it.
runs_on_a_power8() {
    emulator='qemu-ppc64le -cpu power8'
    launches -static "$use/known.c" -L"$lib" -lhypot -lm
    preload_works
}

# QEMU cannot be a z10, and runs a later CPU's instructions whatever it is told. The assembler knows which are which.
suits_a_z10() {
    "${tools}objdump" -d --no-show-raw-insn "$lib/libhypot.so" | awk '$1 ~ /^[0-9a-f]+:$/ && $2 ~ /^[a-z]/ { print $2 }' | sort -u >names.s
    # locgr came with the z196, and shows that the assembler does object.
    echo locgr >>names.s
    fails "${tools}as" -march=z10 names.s 2>errors
    [ "$(sed -n "s/.*Unrecognized opcode: .\(.*\)'/\1/p" errors)" = locgr ]
}

# RISC-V came to glibc in 2.27.
suits_glibc_2_17() {
    readelf --version-info "$lib/libhypot.so" | grep -o 'Name: GLIBC_[^ ]*' >versions
    [ "$( (cat versions && echo 'Name: GLIBC_2.17') | sort -V | tail -n 1)" = 'Name: GLIBC_2.17' ]
}

# The same program fails without it.
preload_works() {
    compile "$CC" "$use/known.c" -lm
    fails launch
    launch LD_PRELOAD="$lib/libhypot.so.1"
}

# Stands in for such a machine: the plain names are the target's tools, and cargo takes the target for its host.
make_finds_its_target() {
    mkdir -p bin build/libhypot-work
    for tool in ar as ld objcopy readelf; do ln -s "$(command -v "$tools$tool")" bin/$tool; done
    machine=$($CC -dumpmachine) compiler=${CC%% *}
    [ "$compiler" != musl-gcc ] || machine=x86_64-alpine-linux-musl
    cat >bin/cc <<END
#!/bin/sh
[ "\$1" != -dumpmachine ] || exec echo $machine
PATH='$PATH' exec $compiler "\$@"
END
    cat >bin/cargo <<END
#!/bin/sh
[ "\$1" != -vV ] || exec echo host: $target
shift 3
PATH='$PATH' CARGO=cargo exec sh packaging/cargo.sh $target rustc "\$@"
END
    chmod +x bin/cc bin/cargo
    cp -a "$BUILD/$target/libhypot-work/cargo" build/libhypot-work
    PATH=$PWD/bin:$PATH project install BUILD="$PWD/build" PREFIX="$PWD/prefix" CC=cc CARGO=cargo
    [ -f build/libhypot.so ]
    lib=$PWD/prefix/lib
    preload_works
}

check "$ROW: the .so has its soname, needs libc alone and is small" shared_library_is_lean "$ROW" "$tools"
case $ROW in
x86-64-musl | RV64GC) ;;
*) check "$ROW: the .so needs no glibc later than 2.17" suits_glibc_2_17 ;;
esac
check "$ROW: both libraries define the listed symbols and no others" exports_are_the_listed_ones "$platform"
check "$ROW: the archive needs only errno, memcpy and memset, and holds no panic code" archive_is_self_contained
[ "$CC" = musl-gcc ] || check "$ROW: no hypot or cabs of the system's libm is missed" exports_cover_libm "$CC"
check "$ROW: the harness, on the shared library" harness_passes -L"$lib" -lhypot
show_summary
# The row's emulator is the least CPU that the target promises. These need more than that one run.
case $ROW in
x86-64)
    for limit in '' avx2 baseline; do
        check "$ROW: the stack${limit:+, with the limit $limit}" stack_keeps_to_the_reference "$BUILD/$limit"
        show_summary
    done ;;
AArch64)
    check "$ROW: the stack" stack_keeps_to_the_reference "$lib"
    show_summary ;;
x86-64-musl) check "$ROW: the harness, with SSE2 alone" harness_passes_on 'qemu-x86_64 -cpu qemu64,-sse3,-cx16,-lahf-lm' ;;
i686)
    check "$ROW: the harness, with SSE2 alone" harness_passes_on 'qemu-i386 -cpu pentium3,+sse2'
    # Only the CPU itself has AVX-512.
    check "$ROW: the harness, natively" harness_passes_on ''
    check "$ROW: no legacy SSE meets a wide register" has_no_sse_stall "$lib/libhypot.so" "$tools" ;;
# The row's Cortex-R5F has only 16 floating-point registers, but it can divide integers, which this core cannot.
ARMv7) check "$ROW: the harness, on a Cortex-A8" harness_passes_on 'qemu-arm -cpu cortex-a8' ;;
ppc64le) check "$ROW: C, on a POWER8" runs_on_a_power8 ;;
s390x) check "$ROW: a z10 has every instruction" suits_a_z10 ;;
esac
case $ROW in
ARMv7 | RV64GC | ppc64le | s390x)
    check "$ROW: the stack" stack_keeps_to_the_reference "$lib" 'Other hosts'
    show_summary ;;
esac
check "$ROW: C, fully static" launches -static "$use/known.c" -L"$lib" -lhypot -lm
check "$ROW: a program or a plugin that calls only hypot takes little of the archive" static_link_is_small
check "$ROW: C, preloaded" preload_works
check "$ROW: a plugin with the archive keeps its calls from its host's libm" plugin_is_right "$archive"
# Arm and RISC-V have no traps, and QEMU has none for x86.
case $ROW in
ppc64le | s390x) check "$ROW: traps enabled" launches "$use/traps.c" -L"$lib" -lhypot -lm ;;
i686) check "$ROW: traps enabled, natively" traps_natively ;;
esac
[ ! -d "$BUILD/$target/libhypot-work/cargo" ] || check "$ROW: make finds this target on such a machine" make_finds_its_target
check "$ROW: clippy" passes_clippy
finish
