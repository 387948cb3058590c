#!/bin/sh
# usage: prelink.sh RUST_STATICLIB OBJECT KIND shared|static|pair|rest BINUTILS_PREFIX
#
# Makes the one object of a library, for a kind of target in targets.txt. On Linux the archive has two instead: the
# correctly rounded functions of one pair, and the rest.
#
# A Rust staticlib carries weak copies of cbrt, fmod, memcpy and more, which would displace the
# user's, and run-time symbols that collide with a second Rust archive's. This links our object with
# just the helpers it calls, and makes every symbol local but our C functions.
set -eu
staticlib=$1 object=$2 kind=$3 use=$4 tools=$5
set --
work=$object.work
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"

# After link-time optimisation the crate is one member.
member=$("${tools}ar" t "$staticlib" | grep '^hypot[-.]')
"${tools}ar" p "$staticlib" "$member" >"$work/crate.o"

# objcopy cannot make a WebAssembly symbol local, so this edits the symbol table as LLVM's YAML. Our C functions are
# the only symbols there that are defined and not hidden.
if [ "$kind" = wasm ]; then
    command -v wasm-ld >/dev/null || { echo "wasm-ld is missing: install the package lld" >&2; exit 1; }
    command -v obj2yaml >/dev/null || { echo "obj2yaml is missing: install the package llvm" >&2; exit 1; }
    "${tools}objcopy" --remove-section=.llvmbc --remove-section=.llvmcmd "$work/crate.o"
    wasm-ld --relocatable -o "$work/linked.o" "$work/crate.o" "$staticlib"
    obj2yaml "$work/linked.o" >"$work/linked.yaml"
    sed '/UNDEFINED/!s/^\( *Flags: *\)\[.*VISIBILITY_HIDDEN.*/\1[ BINDING_LOCAL ]/' "$work/linked.yaml" | yaml2obj -o "$object"
    exit
fi

if [ "$kind" = windows ]; then
    "${tools}nm" --extern-only --defined-only "$work/crate.o" | awk '$2 == "T" { print $3 }'
else
    "${tools}readelf" --wide --syms "$work/crate.o" | awk '$4 == "FUNC" && $5 == "GLOBAL" && $6 == "DEFAULT" { print $NF }'
fi | grep -vE '^_R|^_ZN' >"$work/exports"

of_a_pair='^(cr_|__)?(hypot|cabs)(f|l|f[0-9]+x?|ieee128)?(_2d|_finite)?$'
case $use in
pair) grep -E "$of_a_pair" "$work/exports" >"$work/own" && mv "$work/own" "$work/exports" ;;
rest) grep -vE "$of_a_pair" "$work/exports" >"$work/own" && mv "$work/own" "$work/exports" ;;
esac

# A fast path that starts on a cache line spans fewer of them.
separator=.
[ "$kind" != windows ] || separator=$
# shellcheck disable=SC2046
[ "$kind" = bare ] || "${tools}objcopy" $(sed "s/.*/--set-section-alignment=.text$separator&=64/" "$work/exports") "$work/crate.o"

# There the crate needs no helper but what every C compiler has.
if [ "$kind" = windows ]; then
    "${tools}objcopy" --keep-global-symbols="$work/exports" --remove-section=.llvmbc --remove-section=.llvmcmd "$work/crate.o" "$object"
    exit
fi
header=$("${tools}readelf" --file-header "$work/crate.o")

# Stable Rust cannot emit AArch64's landing pads, so each compiled entry gets a stub that has one.
# The vector functions are in assembly, and have their own.
add_landing_pads() {
    grep -v '^_ZGV' "$work/exports" >"$work/compiled"
    sed 's/.*/& &.body/' "$work/compiled" >"$work/renames"
    "${tools}objcopy" --redefine-syms="$work/renames" "$work/crate.o"
    while read -r name; do
        cat <<END
.section .text.$name.entry, "ax"
.balign 8
.globl $name
.type $name, %function
$name:
.cfi_startproc
bti c
b $name.body
.cfi_endproc
.size $name, . - $name
END
    done <"$work/compiled" >>"$work/entries.s"
}

# This writes the note that marks the code for BTI (1) and for the Guarded Control Stack (4). GCS asks
# that each call return by `ret`, and that nothing else use `ret`, which holds for compiled code and
# for our assembly. Before 2.44, ld cannot force that mark, and it drops a note that some input
# lacks. So the section gets its true name only after the link.
add_marks() {
    cat >>"$work/entries.s" <<END
.section .note.marks, "a", %note
.balign 8
.long 4, 16, 5          // the sizes of the name and the property; NT_GNU_PROPERTY_TYPE_0
.asciz "GNU"
.long 0xc0000000, 4     // GNU_PROPERTY_AARCH64_FEATURE_1_AND, and its size
.long 1 | 4, 0
END
}

case $header in
*ELF32*RISC-V*) set -- --gc-sections -m elf32lriscv ;;
# ld 2.40 would garble the unwind tables of what it collects. The crate takes no helper there, so only
# the small member is collected, and goes without them.
*RISC-V*)
    [ "$use" != pair ] || { set -- --gc-sections && "${tools}objcopy" --remove-section=.eh_frame "$work/crate.o"; } ;;
*) set -- --gc-sections ;;
esac
if [ "$kind" = linux ]; then
    echo '.section .note.GNU-stack, "", %progbits' >"$work/entries.s"
    # A program keeps its branch protection only if every object in it is marked. The Makefile has
    # the compiler leave out jump tables, so the entries are the only targets of indirect branches.
    case $header in
    *X86-64*) set -- "$@" -z ibt -z shstk ;;
    *AArch64*) add_landing_pads && add_marks ;;
    esac
    # Without this, the loader would bind a plugin's calls to the hypot of its host's libm.
    [ "$use" = shared ] || sed 's/^/.protected /' "$work/exports" >>"$work/entries.s"
    # The rest brings the other member along. Under gcc -flto, the linker learns of a call to cabs too late to fetch that.
    [ "$use" != rest ] || set -- "$@" --undefined=the_other_member
    "${tools}as" -o "$work/entries.o" "$work/entries.s"
    set -- "$@" "$work/entries.o"
fi

# --unique keeps a section for each function and constant, for the user's --gc-sections.
# shellcheck disable=SC2046
"${tools}ld" "$@" --relocatable --force-group-allocation \
    --unique='.text.*' --unique='.rodata.*' --unique='.srodata.*' \
    $(sed 's/^/--undefined=/' "$work/exports") -o "$work/linked.o" "$work/crate.o" "$staticlib"

set -- --remove-section=.llvmbc --remove-section=.llvmcmd --rename-section .note.marks=.note.gnu.property \
    --redefine-sym the_other_member=hypot_2d
# On bare metal nothing unwinds, and a stack note makes ld warn of every object that lacks one.
[ "$kind" != bare ] || set -- "$@" --remove-section=.eh_frame --remove-section=.note.GNU-stack
# Arm's unwind tables would need libgcc_s, and C code has none either. The helpers' attributes would
# bring back the format of half precision that the crate has disowned.
case $header in *Machine:*ARM*)
    "${tools}objcopy" --dump-section .ARM.attributes="$work/attributes" "$work/crate.o"
    set -- "$@" --remove-section='.ARM.ex*' --wildcard --strip-symbol='__aeabi_unwind_*' --update-section .ARM.attributes="$work/attributes" ;;
esac
# Rust's own library brings debug information. Keep it only beside ours, which was then asked for.
"${tools}readelf" --string-dump=.debug_str "$work/crate.o" 2>/dev/null | grep -q cr_hypot || set -- "$@" --strip-debug
"${tools}objcopy" --keep-global-symbols="$work/exports" "$@" "$work/linked.o" "$object"
