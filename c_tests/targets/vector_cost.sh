#!/bin/sh
# Prints a Linux host's instructions for matrices over the plain loops', and fails beyond the limits. Run by `make host-cost`.
. c_tests/targets/row.sh
set -e
cd "$scratch"
# x86 chooses its loops at run time, and `make ratios` times each kind.
case $target in x86_64* | i686*) exit ;; esac
export QEMU_LD_PREFIX="/usr/${tools%-}"
$cc -O3 -ffast-math -c "$root/benches/plain.c"
compile "$cc" -static "$root/c_tests/targets/matrix_cost.c" plain.o "$archive" -lm

$emulator -singlestep -d exec,nochain ./program 2>&1 >cases |
    awk '/ mark$/ { if (!is_in_mark && marks++ % 2) print count; is_in_mark = 1; count = 0; next } { is_in_mark = 0; count++ }' |
    paste -d, - - >counts

# The limits are RV64GC's, whose plain loops take as many numbers at a time as ours.
paste -d, cases counts | awk -F, -v row="$ROW" '
    $1 != name { printf "%s| %s | %s |", (NR > 1 ? "\n" : ""), row, name = $1 }
    { printf " %.1f |", $3 / $4; limit = (name ~ /unit/ ? 9 : 7) / ($2 < 100 ? 1 : 2) }
    row == "RV64GC" && name !~ /columns/ && $3 > limit * $4 { print "FAIL  " name " of " $2 " take over " limit " times the plain loop" >"/dev/stderr"; faults++ }
    END { print ""; exit faults || NR < 36 }'
