# Reads `objdump -d --no-show-raw-insn` of x86 code, and fails at packed arithmetic on xmm registers. Our SIMD code uses
# wider ones, so such an instruction comes from a vectoriser that has paired scalar operations.
#
# The one exception is a step in adding up a wide register's lanes: it adds an upper half that has just been extracted.
# Both of those lanes hold partial sums.

/^ *[0-9a-f]+:\t/ {
    # The last operand is the one that is written.
    count = split($3, operands, ",")
    adds_halves = $2 == "vaddpd" && (writer[operands[1]] writer[operands[2]]) ~ /vextractf(128|32x4)/
    if (/[ \t]v?(h?add|h?sub|mul|div|sqrt|min|max|fn?madd[0-9]*)p[sd] .*xmm/ && !adds_halves) {
        print
        failed = 1
    }
    written = operands[count]
    sub(/[yz]mm/, "xmm", written)
    writer[written] = $2
}

END { exit failed }
