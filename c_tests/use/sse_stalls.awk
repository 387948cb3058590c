# Reads `objdump -d --no-show-raw-insn` of x86 code, and fails if legacy SSE can meet wide registers.
#
# A legacy SSE instruction is one on an xmm register without the VEX prefix, whose names start with v. It keeps the
# register's upper bits, so it stalls on many CPUs while those are *dirty*: from a use of ymm or zmm up to the next
# `vzeroupper`. Three things are faults: both kinds in one function, a path from a wide instruction to a legacy one
# across calls and returns, and a path that leaves the library dirty.

function fault(text) {
    if (!(text in reported)) print "FAIL  " text
    reported[text]
    failed = 1
}

# Queues an instruction that is reached dirty. `returns` is 0 in a callee whose caller made the registers dirty: that
# caller goes on by itself.
function reach(at, returns, origin) {
    if (!at || (at, returns) in seen) return
    seen[at, returns]
    queued++
    queue_at[queued] = at
    queue_returns[queued] = returns
    queue_origin[queued] = origin
}

function return_from(f, origin,    count, sites, i) {
    if (f in has_returned) return
    has_returned[f]
    # The wide functions of the vector ABI return their result in ymm0 or zmm0.
    if (name[f] ~ /^(_ZGVb|_*hypot[a-z0-9_]*$|cr_hypot|cabs)/) fault(name[f] " returns without vzeroupper, from " origin)
    count = split(callers[f], sites, " ")
    for (i = 1; i <= count; i++)
        if (operation[sites[i]] ~ /^call/) reach(sites[i] + 1, 1, origin)
        else return_from(owner[sites[i]], origin)
}

/^[0-9a-f]+ <.*>:$/ {
    name[++functions] = substr($2, 2, length($2) - 3)
    first[functions] = total + 1
}

/^ *[0-9a-f]+:\t/ {
    place[substr($1, 1, length($1) - 1)] = ++total
    owner[total] = functions
    word = $2 ~ /^(notrack|bnd|repz)$/ ? 3 : 2
    operation[total] = $word
    target[total] = $(word + 1)
    # Legacy SSE cannot name the registers from 16 on, so those make nothing dirty.
    is_wide[total] = /%[yz]mm([0-9]|1[0-5])([^0-9]|$)/
    is_legacy[total] = /%xmm/ && $word !~ /^v/
    if (is_wide[total]) has_wide[functions] = ++wide_count
    if (is_legacy[total]) legacy_example[functions] = $word
}

END {
    if (!wide_count) fault("the code has no wide register, so there is nothing to check")
    for (f in has_wide)
        if (f in legacy_example) fault(name[f] " has " legacy_example[f] " beside wide registers")
    for (f = 1; f <= functions; f++)
        if (name[f] ~ /^_ZGV[cde]/) reach(first[f], 1, name[f])
    for (at = 1; at <= total; at++) {
        to[at] = operation[at] ~ /^(j|call)/ && target[at] in place ? place[target[at]] : 0
        if (to[at] && owner[to[at]] != owner[at]) callers[owner[to[at]]] = callers[owner[to[at]]] " " at
        if (is_wide[at]) reach(at, 1, name[owner[at]])
    }
    for (done = 1; done <= queued; done++) {
        at = queue_at[done]
        returns = queue_returns[done]
        origin = queue_origin[done]
        if (is_legacy[at]) fault(name[owner[at]] " runs legacy SSE with no vzeroupper since " origin)
        if (operation[at] ~ /^ret/ && returns) return_from(owner[at], origin)
        if (operation[at] ~ /^(vzero|ret|ud2|int3)/) continue
        reach(to[at], returns && operation[at] !~ /^call/, origin)
        if (operation[at] !~ /^jmp/ && owner[at + 1] == owner[at]) reach(at + 1, returns, origin)
    }
    exit failed
}
