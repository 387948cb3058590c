#!/bin/sh
# Prints a core's row of the second table in docs/firmware.md, and fails if a limit is passed. Run by `make firmware-cost`.
. c_tests/firmware/boards.sh
set -e
mkdir "$scratch/work"
cd "$scratch/work"

# compile_filter OBJECT OPTION...: without errno, sqrtf is one instruction where there is a unit.
compile_filter() {
    object=$1
    shift
    cross_gcc --specs=picolibc.specs -fno-math-errno -ffunction-sections -Dmain="main_of_$object" "$@" \
        -c -o "$object.o" "$root/docs/examples/orientation.c"
}

compile_filter ours
compile_filter plain -Dfilter_step=filter_step_with_sqrtf -include "$firmware/with_sqrtf.h"
set -- ours.o plain.o "$archive" -lm
build_image "$firmware/point_cost.c" "$@"
boot -icount shift=10 >counts || { cat counts >&2; exit 1; }
while read -r function figures; do
    flash_size=$(flash_of "$function" "$@")
    echo "$function $figures $flash_size"
done <counts >results

awk -v core="$ROW" '
BEGIN {
    if (core ~ /^(M4F|M33)(-softfp)?$/) {
        most["hypotf_4d"] = 100; room["hypotf_4d"] = 3072
        most["hypotf_normalize_4d"] = 200; room["hypotf_normalize_4d"] = 4096
        most["hypotf_nd"] = 220
    }
    printf "| %s |", core
}
{
    name = $1; count = $2; worst = $3; flash = $4
    printf " %d / %d |", count, flash
    if (name == "hypotf_normalize_4d") printf " %d |", worst
    if ((name in most && count > most[name]) || (name in room && flash > room[name])) {
        print "FAIL  " core " " name " passes a limit: " $0 >"/dev/stderr"
        faults++
    }
}
END { print ""; exit faults || NR != 8 }' results
