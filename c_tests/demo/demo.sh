#!/bin/sh
# usage: demo.sh PROGRAM LIBRARY
#
# Runs demo.c without and with the preload, and prints the two side by side. The machine's speed drifts, so the two
# take turns in short rounds, and each keeps its best time.
set -eu
program=$1 library=$2

# both ARGUMENT: each line of the program's output, after the number of its column.
both() {
    "$program" "$1" | sed 's/^/1|/'
    # LD_PRELOAD cannot hold a path with a space.
    LD_PRELOAD=${library##*/} LD_LIBRARY_PATH=${library%/*} "$program" "$1" | sed 's/^/2|/'
}

{
    both errors
    for _ in $(seq 60); do both time; done
} | awk -F'|' '
    !(($2, $3) in is_known) { is_known[$2, $3]; labels[$2] = labels[$2] "|" $3 }
    $3 != "time per call" { cell[$1, $2, $3] = $4; next }
    !(($1, $2) in best) || $4 + 0 < best[$1, $2] { best[$1, $2] = $4 + 0; cell[$1, $2, $3] = sprintf("%.1f ns", $4) }
    END {
        printf "\n%54s%22s\n", "system libm", "libhypot preloaded"
        split("hypot hypotf", names, " ")
        for (f = 1; f <= 2; f++) {
            if (split(substr(labels[names[f]], 2), label, "|") != 3) exit 1
            for (i = 1; i <= 3; i++) {
                if (cell[1, names[f], label[i]] == "" || cell[2, names[f], label[i]] == "") exit 1
                printf "%-8s%-24s%22s%22s\n", i == 1 ? names[f] : "", label[i], cell[1, names[f], label[i]], cell[2, names[f], label[i]]
            }
        }
    }'
