# shellcheck shell=sh disable=SC2034
# Sourced by the tests of one row of packaging/targets.txt, which ROW names. Installs the library for it.
. c_tests/use/common.sh

column() {
    sh "$root/packaging/targets.sh" get "$ROW" "$1"
}

target=$(column target) kind=$(column kind) tools=$(column tools) cc=$(column cc) emulator=$(column emulator)
cpu=$(column cpu | sed 's/,.*//; s/^-$//')
# With this gcc has _Float16 there.
case $target in thumb* | arm*) with_half=-mfp16-format=ieee ;; *) with_half= ;; esac
records=$BUILD/libhypot-work/records
checksum=$(cat "$records/checksum")
# As packaging/symbols.txt names it.
case $target in
*windows*) platform=windows ;;
thumb* | arm*) platform=arm ;;
riscv*) platform=$(echo "$target" | cut -c1-7) ;;
*) platform=${target%%-*} ;;
esac

for command in "${tools}ar" ${cc%% *} ${emulator%% *}; do need "$command" "$(column packages), or source .ci/packages.sh"; done
prefix=$scratch/$ROW
lib=$prefix/lib
archive=$lib/libhypot.a
[ "$kind" = cargo ] || quietly project install PREFIX="$prefix" TARGET="$target" CPU="$cpu"

# replays COMMAND...: it runs replay.c, which must find no fault and print the checksum of the oracle's answers.
replays() {
    cp "$records"/* .
    "$@" >"$scratch/summary" || { cat "$scratch/summary"; false; }
    grep " 0 faults, checksum $checksum" "$scratch/summary"
}

show_summary() {
    [ ! -f "$scratch/summary" ] || sed 's/^/      /' "$scratch/summary"
    rm -f "$scratch/summary"
}

# stack_is_bounded COLUMN COMMAND...: it runs stack.c, whose figures must keep to that column of the reference's table.
stack_is_bounded() {
    heading=$1
    shift
    "$@" >measured || { cat measured; false; }
    sed -n '/^## Stack/,/^## /p' "$root/docs/reference.md" | tr -d , | awk -F' *[|] *' -v heading="$heading" '
        NR == FNR && /^[|]/ {
            if (!at) { for (i = 3; i < NF; i++) if ($i == heading) at = i }
            else if ($at ~ /^[0-9]+$/) bound[$2] = $at
        }
        NR == FNR { next }
        { print $1 ": " $2 " of " bound[$1] " bytes, in " $3; tried[$1]; faults += $2 > bound[$1] + 0 }
        END { for (group in bound) faults += !(group in tried); exit faults || !at }' - measured >>"$scratch/summary"
}

# Beside the library's build, whose `core` it shares.
passes_clippy() {
    project lint-target TARGET="$target" CPU="$cpu"
}
