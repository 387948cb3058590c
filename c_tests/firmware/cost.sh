#!/bin/sh
# Prints a core's rows of the first table in docs/firmware.md, and fails if a limit is passed. Run by `make firmware-cost`.
. c_tests/firmware/boards.sh
set -e
mkdir "$scratch/work"
cd "$scratch/work"

# slow_instructions FUNCTION ARCHIVE...: the cycles beyond one that its floating-point divisions and roots take in a call
# on N(0,1). The emulator logs each one that it runs.
slow_instructions() {
    traced=$1
    shift
    build_image -DTRACED="\"$traced\"" "$firmware/cost.c" "$@" -lm
    "${tools}objdump" -d --no-show-raw-insn image |
        awk '$2 ~ /^[vf](div|sqrt)/ { sub(":", "", $1); print $1, $2 ~ /64|\.d/ ? 27 : 13 }' >slow
    [ -s slow ] || { echo 0; return; }
    boot -icount shift=10 -singlestep -d exec,nochain -D log -dfilter "$(sed 's/\(.*\) .*/0x\1+1/' slow | paste -sd,)" >traced
    awk -v calls="$(cut -d' ' -f8 traced)" 'NR == FNR { weight[$1] = $2; next }
        /^Trace/ { split($4, fields, "/"); sub(/^0+/, "", fields[2]); total += weight[fields[2]] }
        END { printf "%.0f\n", total / calls }' slow log
}

# measure LIBRARY ARCHIVE...: adds a line for each function to ./results.
measure() {
    library=$1
    shift
    build_image "$firmware/cost.c" "$@" -lm
    boot -icount shift=10 >counts || { cat counts >&2; exit 1; }
    while read -r function figures; do
        flash_size=$(flash_of "$function" "$@")
        extra=$(slow_instructions "$function" "$@")
        echo "$library $function $figures $flash_size $extra"
    done <counts >>results
}

measure picolibc -lm
measure libhypot "$archive"

awk -v core="$ROW" '
{ name = $2; count = $3; worst = $4; stack = $5; wrong = $6; has_fpu = $8; flash = $10; weighted = count + $11 }
$1 == "picolibc" { split(count " " weighted " " worst " " flash " " stack " " wrong, list); for (i in list) peer[name, i] = list[i]; next }
{
    printf "| %s | `%s` | %d / %d | %d / %d | %d / %d | %d / %d | %d / %d | %d / %d |\n", core, name, count, peer[name, 1],
        weighted, peer[name, 2], worst, peer[name, 3], flash, peer[name, 4], stack, peer[name, 5], wrong, peer[name, 6]
    fits = count * (has_fpu ? 1 : 4) <= peer[name, 1] && (flash <= 2048 || flash <= peer[name, 4]) && stack <= 256 && wrong == 0
    if (core ~ /^M4F|^M33/ && name == "hypotf" && has_fpu) fits = fits && weighted > count && weighted <= peer[name, 2]
    if (fits) passed++
    else print "FAIL  " core " " name " passes a limit: " $0 >"/dev/stderr"
}
END { exit passed != 2 }' results
