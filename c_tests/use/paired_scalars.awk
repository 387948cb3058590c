# Reads `objdump -d --no-show-raw-insn` of x86 code, and fails at packed arithmetic on xmm registers. Our SIMD code uses
# wider ones, so such an instruction comes from a vectoriser that has paired scalar operations.
#
# One exception is a step in adding up a wide register's lanes: it adds an upper half that has just been extracted.
# Both of those lanes hold partial sums. The other is the functions that hold the loops for SSE2.

/>:$/ { is_for_sse2 = /with_sse2|sse2..F64x2.*apart|vector..Short.*scalar|vector6of_sum/ }

/^ *[0-9a-f]+:\t/ {
    # The last operand is the one that is written.
    count = split($3, operands, ",")
    adds_halves = $2 == "vaddpd" && (writer[operands[1]] writer[operands[2]]) ~ /vextractf(128|32x4)/
    if (/[ \t]v?(h?add|h?sub|mul|div|sqrt|min|max|fn?madd[0-9]*)p[sd] .*xmm/ && !adds_halves && !is_for_sse2) {
        print
        failed = 1
    }
    written = operands[count]
    sub(/[yz]mm/, "xmm", written)
    writer[written] = $2
}

END { exit failed }
