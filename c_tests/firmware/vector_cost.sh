#!/bin/sh
# Prints a core's costs of vectors, from which docs/firmware.md picks, and fails if a limit is passed. Run by `make firmware-cost`.
. c_tests/firmware/boards.sh
set -e
mkdir "$scratch/work"
cd "$scratch/work"

# compile_filter OBJECT OPTION...: without errno, sqrtf is one instruction where there is an FPU.
compile_filter() {
    object=$1
    shift
    cross_gcc --specs=picolibc.specs -fno-math-errno -ffunction-sections -Dmain="main_of_$object" "$@" \
        -c -o "$object.o" "$root/docs/examples/orientation.c"
}

compile_filter ours
compile_filter plain -Dfilter_step=filter_step_with_sqrtf -include "$firmware/with_sqrtf.h"
set -- ours.o plain.o "$archive" -lm
build_image -fno-math-errno -frounding-math "$firmware/vector_cost.c" "$@"
boot -icount shift=10 >counts || { cat counts >&2; exit 1; }
while read -r function figures; do
    [ "$function" = at_rest ] || figures="$figures $(flash_of "$function" "$@")"
    echo "$function $figures"
done <counts >results

case $ROW in M7 | M55) fpu_bits=64 ;; M4F* | M33 | M33-softfp | RV32IMAFC) fpu_bits=32 ;; *) fpu_bits=0 ;; esac
# These cases reach the exact sum, so the reference's bounds on the stack must hold for them too.
bound() { grep "^| $1 |" "$root/docs/reference.md" | tr -d ', ' | cut -d'|' -f6; }
awk -v core="$ROW" -v fpu_bits=$fpu_bits -v points="$(bound 'Two to four operands')" -v vectors="$(bound 'One vector')" \
    -v unit_vectors="$(bound 'One unit vector or rotation')" '
function limit(figure, most) {
    if (figure <= most) return
    print "FAIL  " core " " name " of " $2 " has " figure " for a limit of " most >"/dev/stderr"
    faults++
}
BEGIN {
    is_m0 = core ~ /^M0/
    count = split("_3d 3 77 _4d 4 81 _nd 4 99 _givens 2 112 _normalize_3d 3 140 _normalize_4d 4 137 _nd 7 300 _nd 50 1250 _normalize 50 3300", list)
    for (i = 1; i < count && core ~ /^M4F/; i += 3) most["hypotf" list[i], list[i + 1]] = list[i + 2]
}
{ name = $1; mean = $3; formula = $4; worst = $5; stack = $6; flash = $7 }
name == "at_rest" {
    printf "| %s | `hypotf_normalize_4d` at rest | 4 | %d |\n", core, mean
    limit(mean, is_m0 ? 1100 : 550)
    has_ended = 1
    next
}
{ printf "| %s | `%s` | %d | %d | %d | %.2f | %d | %d | %d |\n", core, name, $2, mean, formula, mean / formula, worst, stack, flash }
{ limit(stack, name ~ /normalize|givens|filter/ ? unit_vectors : name ~ /_nd/ ? vectors : points) }
(name, $2) in most { limit(mean, most[name, $2]) }
name ~ /^hypotf_/ && !fpu_bits { limit(mean, 0.5 * formula) }
name ~ /^hypot_/ && fpu_bits < 64 { limit(mean, 0.75 * formula) }
name == "filter_step" && !fpu_bits { limit(mean, formula) }
name == "hypotf_normalize_4d" { limit(worst, is_m0 ? 10000 : 4000); limit(stack, 450); limit(flash, 5120) }
END { exit faults || !has_ended }' results
