# shellcheck shell=sh
# Sourced by the tests of real use. Each `check` runs in a scratch folder outside the checkout,
# beside an installed copy of the library.

root=$(pwd)
use=$root/c_tests/use
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix=$scratch/prefix
lib=$prefix/lib
passed=0 failed=0 skipped=0

# check DESCRIPTION COMMAND...: any failing step of the command fails the check.
# Status 77 says that this machine cannot run it. ONLY=TEXT picks checks by their description.
check() {
    description=$1
    shift
    case $description in *"${ONLY-}"*) ;; *) return 0 ;; esac
    (set -ex; cd "$(mktemp -d "$scratch/check.XXXXXX")"; "$@") >"$scratch/log" 2>&1
    # An `if` around the subshell would switch off its `set -e`.
    case $? in
    0)
        passed=$((passed + 1))
        echo "ok    $description" ;;
    77)
        skip "$description: not possible here" ;;
    *)
        failed=$((failed + 1))
        echo "FAIL  $description"
        tail -n "${TAIL-30}" "$scratch/log" ;;
    esac
}

# If EXPECTED_SKIPS is set, a skip that it does not match is a failure.
skip() {
    if ! echo "$1" | grep -qE "${EXPECTED_SKIPS-}"; then
        failed=$((failed + 1))
        echo "FAIL  an unexpected skip: $1"
        return
    fi
    skipped=$((skipped + 1))
    echo "skip  $1"
}

finish() {
    echo "$passed passed, $failed failed, $skipped skipped"
    [ "$failed" -eq 0 ]
}

# `! command` never stops a `set -e` script.
fails() {
    if "$@"; then return 1; fi
}

# need COMMAND PACKAGE
need() {
    command -v "$1" >/dev/null || { echo "$1 is missing: install the package $2" >&2; exit 1; }
}

need_recent_gcc() {
    [ -d "${RECENT_GCC-}" ] || { echo "Set RECENT_GCC to the bin folder of conda-forge's gcc 15, or source .ci/packages.sh" >&2; exit 1; }
}

project() {
    $MAKE --no-print-directory -C "$root" BUILD="$BUILD" "$@"
}

# compile COMPILER ARGUMENT...: writes ./program.
compile() {
    compiler=$1
    shift
    $compiler -O2 -Wall -Wextra -Werror -fno-builtin -D_GNU_SOURCE -I"$prefix/include" -o program "$@"
}

# run COMPILER ARGUMENT...
run() {
    compile "$@"
    LD_LIBRARY_PATH=$lib ./program
}

preloaded() {
    LD_PRELOAD=$lib/libhypot.so.1 "$@"
}

# preload_reaches 'SYMBOL...' COMMAND...: the command passes, and the loader binds each symbol to us.
preload_reaches() {
    symbols=$1
    shift
    preloaded env LD_DEBUG=bindings LD_DEBUG_OUTPUT=bindings "$@"
    for symbol in $symbols; do
        grep "to $lib/libhypot.so.1 .*symbol .$symbol'" bindings.*
    done
}

# header_is_valid COMPILER OPTION...
header_is_valid() {
    for order in -DALONE -DSYSTEM_FIRST -DSYSTEM_LAST; do
        run "$@" -pedantic "$order" "$use/header.c" -L"$lib" -lhypot
    done
    run "$@" -pedantic -ffreestanding "$use/header.c" -L"$lib" -lhypot
}

# Reduces nm's output to sorted names.
symbol_names() {
    awk 'NF >= 2 { print $NF }' | LC_ALL=C sort
}

# listed_symbols PLATFORM: the names that packaging/symbols.txt promises there.
listed_symbols() {
    awk -v platform="$1" '/^[^#]/ && (NF == 1 || (index($0 " ", " " platform " ") > 0) != ($2 == "except")) { print $1 }' \
        "$root/packaging/symbols.txt" | LC_ALL=C sort
}

own_symbols() {
    listed_symbols all | grep -E '^cr_|_[234n]d$|_normalize$|_givens$|_strided$|_array$|_sum_|_textbook$|fused$'
}

# needed FILE: the shared libraries that it names.
needed() {
    readelf -d "$1" | sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p'
}

# shared_library_is_lean ROW [BINUTILS_PREFIX]
shared_library_is_lean() {
    readelf -d "$lib/libhypot.so" >dynamic
    grep 'SONAME.*\[libhypot.so.1\]' dynamic
    needed "$lib/libhypot.so" | xargs | grep -xE 'libc\.so(\.6)?'
    "${2-}strip" -o stripped "$lib/libhypot.so"
    size=$(wc -c <stripped) limit=$(sh "$root/packaging/targets.sh" get "$1" size)
    [ "$size" -le "$limit" ]
    # Rust's standard library would add 300,000 bytes, and the limit must leave no room for that.
    [ "$limit" -lt $((size + 300000)) ]
}

# exports_are_the_listed_ones PLATFORM
exports_are_the_listed_ones() {
    listed_symbols "$1" >listed
    nm -D --defined-only "$lib/libhypot.so" | symbol_names | diff listed -
    nm -g --defined-only "$lib/libhypot.a" | symbol_names | diff listed -
}

# One member names hypot_2d, to bring the other along.
archive_is_self_contained() {
    [ "$(nm -u "$lib/libhypot.a" | symbol_names | uniq | grep -vxE 'hypot_2d|mem(cpy|set)|_GLOBAL_OFFSET_TABLE_|\.TOC\.')" = __errno_location ]
    nm "$lib/libhypot.a" >symbols
    fails grep -iE 'panic|unwind|alloc|fmt' symbols
}

# exports_cover_libm COMPILER. ppc64le's pair of doubles stays with glibc, as the manual says.
exports_cover_libm() {
    for name in libm.so.6 libmvec.so.1; do
        file=$($1 --print-file-name=$name)
        [ ! -f "$file" ] || nm -D --defined-only "$file"
    done | sed 's/@.*//' | symbol_names | grep -E 'hypot|cabs' | uniq >system
    grep -x cabsl system
    case $1 in powerpc*) sed -i '/^cabsl$/d; /hypotl/d' system ;; esac
    nm -D --defined-only "$lib/libhypot.so" | symbol_names >ours
    [ -z "$(LC_ALL=C comm -23 system ours)" ]
}

# plugin_is_right LINK_ARGUMENT...: in a host that has loaded libm.
plugin_is_right() {
    compile "$CC" -shared -fPIC "$use/plugin.c" "$@" -lm
    mv program plugin.so
    compile "$CC" -DHOST "$use/plugin.c" -ldl -lm
    LD_LIBRARY_PATH=$lib ${emulator-} ./program "$PWD/plugin.so"
}

# The manual's static link, with no flag, beside the same without the archive.
static_link_is_small() {
    echo '#include <math.h>
double call(double x, double y) { return hypot(x, y); }
int main(int count, char **unused) { return (void)unused, call(count, 0) != count; }' >one.c
    for kind in -pie -shared; do
        compile "$CC" -fPIC $kind one.c -lm
        without=$("${tools-}size" program | awk 'NR == 2 { print $4 }')
        compile "$CC" -fPIC $kind one.c "$lib/libhypot.a" -lm
        nm program | grep -i ' t hypot$'
        [ "$("${tools-}size" program | awk 'NR == 2 { print $4 }')" -lt $((without + 35000)) ]
    done
}

# keeps_branch_protection BINUTILS_PREFIX GCC_OPTION MARKS LANDING_PAD
keeps_branch_protection() {
    # Debian's start files have no marks, so no whole program there has.
    compile "$CC" "$2" -shared -fPIC -nostartfiles -DOWN_NAMES "$use/plugin.c" "$lib/libhypot.a"
    for file in program "$lib/libhypot.so"; do
        readelf --notes "$file" | grep "feature: $3"
        "$1objdump" -d --no-show-raw-insn -j .text "$file" >code
        nm -D --defined-only "$file" | while read -r address _; do
            grep -E "^ *${address#"${address%%[!0]*}"}:\s+$4" code
        done
        # Nothing else has a landing pad, so nothing else may be the target of an indirect branch.
        awk -f "$use/indirect_branches.awk" code
    done
}

# has_no_sse_stall FILE [BINUTILS_PREFIX]
has_no_sse_stall() {
    "${2-}objdump" -d --no-show-raw-insn "$1" | awk -f "$use/sse_stalls.awk"
}

# lto_program COMPILER LINK_ARGUMENT...: writes ./program, which calls only cabs. gcc leaves that builtin out of the
# symbols that it shows the linker before link-time optimisation. libm stays in the link, as if the program had
# another use for it.
lto_program() {
    compiler=$1
    shift
    $compiler -O2 -flto -Wall -Wextra -Werror -o program "$use/only_cabs.c" "$@" -Wl,--no-as-needed -lm
}

# compile_loop COMPILER 'SYMBOL...' OPTION...: writes loop.o, which must call those symbols alone.
# The options must have -ffast-math or -DHYPOT_VECTORIZE.
compile_loop() {
    compiler=$1 wanted=$2
    shift 2
    $compiler -O3 -Wall -Wextra -Werror -I"$prefix/include" "$@" -c "$use/programs/loop.c"
    [ "$(nm -u loop.o | symbol_names | grep hypot | xargs)" = "$wanted" ]
}

# With these RUSTFLAGS the crate keeps to SSE2 on x86, and lacks the jobs for AVX2 and AVX-512. It then compiles in a sixth of the
# time, which suits a check of how the library is built or linked.
# shellcheck disable=SC2034
baseline='--cfg hypot_limit="baseline"'

# Copies the working tree, without what was built.
copy_sources() {
    mkdir -p "$1"
    tar -C "$root" --exclude=./.git --exclude=./build --exclude=./target --exclude=./python/target -cf - . | tar -C "$1" -xf -
}

# The same, as a git repository.
commit_sources() {
    copy_sources "$1"
    git -C "$1" init --quiet --initial-branch=main
    git -C "$1" add --all
    git -C "$1" -c user.name=test -c user.email=test@example.invalid commit --quiet -m test
}

# Shows the command's output only if it fails, and then stops.
quietly() {
    "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }
}

quietly project install PREFIX="$prefix"
