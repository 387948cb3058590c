# Reads objdump's disassembly, and fails on each indirect branch whose target is not in the C library.
# A function that calls the C library twice may keep the address in a register.
/>:$/ { split("", holds_libc) }
/<(__errno_location|memcpy|memset)/ {
    if ($2 == "mov") holds_libc[substr($3, index($3, ",") + 1)] = 1
    next
}
$2 == "call" && substr($3, 2) in holds_libc { next }
/[ \t]((jmp|call)q? +\*|bl?r[ \t])/ { print; found = 1 }
{ delete holds_libc[substr($3, match($3, /[^,]*$/))] }
END { exit found }
