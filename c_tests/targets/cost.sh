#!/bin/sh
# Prints a Linux host's row of the table in docs/targets.md, and fails beyond the limit. Run by `make host-cost`.
. c_tests/targets/row.sh
set -e
cd "$scratch"
[ -z "$emulator" ] || export QEMU_LD_PREFIX="/usr/${tools%-}"
compile "$cc" "$root/c_tests/targets/calls.c" -lm
calls=500

# executed FUNCTION PRELOAD: the instructions of a whole run.
executed() {
    ${emulator:-qemu-x86_64} -E LD_PRELOAD="$2" -singlestep -d exec,nochain ./program "$1" $calls 2>&1 | grep -c ^Trace
}

# cost FUNCTION PRELOAD: those of one call, where one that only returns counts as one.
cost() {
    echo $((1 + ($(executed "$1" "$2") - $(executed idle "$2") + calls / 2) / calls))
}

# In hundredths of libm's count. docs/targets.md says why two hosts have a limit of their own.
case $ROW in AArch64) limit=127 ;; s390x) limit=160 ;; *) limit=125 ;; esac
row="| $ROW |" status=0
for function in hypot hypotf; do
    ours=$(cost $function "$lib/libhypot.so.1") theirs=$(cost $function '')
    row="$row $ours | $theirs | $(awk "BEGIN { printf \"%.2f\", $ours / $theirs }") |"
    [ "$ours" -gt 8 ] && [ $((100 * ours)) -le $((limit * theirs)) ] || status=1
done
echo "$row"
[ $status = 0 ] || { echo "FAIL  $ROW takes over $limit% of the instructions of its libm" >&2; exit 1; }
