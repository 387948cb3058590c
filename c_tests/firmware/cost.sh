#!/bin/sh
# Prints the table of docs/firmware.md, and fails if a limit is passed. Run by `make firmware-cost`.
. c_tests/firmware/boards.sh
set -e
cd "$scratch"
mkdir work
cd work

# measure LIBRARY SPECS ARCHIVE...: adds a line for each function to ./results.
measure() {
    library=$1 specs=$2
    shift 2
    build_image "$firmware/cost.c" "$@"
    boot -icount shift=10 >counts || { cat counts; exit 1; }
    while read -r function figures; do
        link_alone "$function" --specs="$specs" "$@"
        echo "$core $function $library $figures $("${gcc%gcc}size" alone | awk 'NR == 2 { print $1 + $2 }')"
    done <counts >>results
}

for core in $cores; do
    select_core "$core"
    install_for_core
    measure picolibc picolibc.specs -lm
    # Debian has newlib for Arm alone.
    if [ $platform = arm ]; then
        # shellcheck disable=SC2086
        newlib=$($gcc $options --print-file-name=libm.a)
        [ -f "$newlib" ] || { echo "newlib is missing: install the package libnewlib-arm-none-eabi" >&2; exit 1; }
        measure newlib nosys.specs "$newlib"
    fi
    measure libhypot picolibc.specs "$archive"
done

sort --stable -k1,2 results | awk '
BEGIN {
    # The most instructions, as a divisor of those of picolibc.
    split("Cortex-M0 2 2 Cortex-M4F 3 1 Cortex-M7 1 1 RV32IMAC 3 3", list)
    for (i = 1; i in list; i += 3) { divisor[list[i], "hypot"] = list[i + 1]; divisor[list[i], "hypotf"] = list[i + 2] }
    print "| Core | Function | Library | Instructions, N(0,1) | Over picolibc | Worst seen | Flash | Stack | Misrounded |"
    print "|---|---|---|--:|--:|--:|--:|--:|--:|"
}
$3 == "picolibc" { instructions = $4; flash = $9 > 2048 ? $9 : 2048 }
{ printf "| %s | `%s` | %s | %d | %.2f | %d | %d | %d | %d of %d |\n", $1, $2, $3, $4, $4 / instructions, $5, $9, $6, $7, $8 }
$3 == "libhypot" && $4 * divisor[$1, $2] <= instructions && $9 <= flash && $6 <= 256 && $7 == 0 { passed++; next }
$3 == "libhypot" { failures = failures "FAIL  " $1 " " $2 " passes a limit\n"; failed++ }
END { printf "\n%s%d passed, %d failed\n", failures, passed, failed; exit passed != 8 }'
