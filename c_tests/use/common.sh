# shellcheck shell=sh
# Sourced by the tests of real use. Each `check` runs in a scratch folder outside the checkout,
# beside an installed copy of the library.

root=$(pwd)
use=$root/c_tests/use
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix=$scratch/prefix
lib=$prefix/lib
passed=0 failed=0

# check DESCRIPTION COMMAND...: any failing step of the command fails the check.
check() {
    description=$1
    shift
    (set -ex; cd "$(mktemp -d "$scratch/check.XXXXXX")"; "$@") >"$scratch/log" 2>&1
    # An `if` around the subshell would switch off its `set -e`.
    # shellcheck disable=SC2181
    if [ $? -eq 0 ]; then
        passed=$((passed + 1))
        echo "ok    $description"
    else
        failed=$((failed + 1))
        echo "FAIL  $description"
        tail -n 30 "$scratch/log"
    fi
}

finish() {
    echo "$passed passed, $failed failed"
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
    awk -v platform="$1" '/^[^#]/ && (NF == 1 || index($0 " ", " " platform " ")) { print $1 }' \
        "$root/packaging/symbols.txt" | LC_ALL=C sort
}

# Copies the working tree, without what was built.
copy_sources() {
    mkdir -p "$1"
    tar -C "$root" --exclude=./.git --exclude=./build --exclude=./target -cf - . | tar -C "$1" -xf -
}

project install PREFIX="$prefix" >"$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }
