#!/bin/sh
# Answers questions about targets.txt.
#
# usage: targets.sh list COLUMN [KIND]...   its distinct words, for all rows or for those kinds
#        targets.sh get NAME COLUMN
#        targets.sh find TARGET [CPU]       the row's name, or else a sentence that says what to do
#        targets.sh host                    this machine's triple, whether or not it has a row
#        targets.sh manual                  the table of docs/targets.md
# shellcheck disable=SC2016
set -eu

# query PROGRAM: runs it on each row, whose columns are in `row`. The arguments are in `first` and `second`.
query() {
    FIRST=$first SECOND=$second awk -F' *[|] *' '
        BEGIN { first = ENVIRON["FIRST"]; second = ENVIRON["SECOND"] }
        /^# name .*[|]/ { $1 = "name"; for (i = 1; i <= NF; i++) heading[i] = $i; next }
        /^#/ { next }
        { for (i = 1; i <= NF; i++) row[heading[i]] = $i }
        '"$1" "${0%.sh}.txt"
}

action=$1 first=${2-}
shift $(($# > 1 ? 2 : 1))
second=$*
case $action in
list)
    query 'second == "" || index(" " second " ", " " row["kind"] " ") {
        count = split(row[first], words, " ")
        for (i = 1; i <= count; i++) if (!seen[words[i]]++) print words[i]
    }' ;;
get)
    query 'row["name"] == first { print row[second] }' ;;
find)
    query '
        row["kind"] != "cargo" && !seen[row["target"]]++ { targets = targets " " row["target"] }
        row["target"] == first {
            kind = row["kind"]; cpus = cpus "," row["cpu"]
            if (index("," row["cpu"] ",", "," (second == "" ? "-" : second) ",")) name = row["name"]
        }
        END {
            gsub(/,-/, "", cpus); gsub(/,/, " ", cpus)
            if (kind == "cargo") print "make does not build for " first ". There the library is compiled, not run: use cargo build --release"
            else if (name != "") print name
            else if (kind != "") print "CPU=" second " does not suit " first ". Leave it out" (cpus == "" ? "" : ", or choose from:" cpus)
            else print "make does not know " first ". Try cargo build --release there. Choose TARGET from:" targets
        }' ;;
host)
    # The C compiler knows the libc, and that a 64-bit kernel may run a 32-bit system. CC may be for another target.
    machine=$(cc -dumpmachine 2>/dev/null || gcc -dumpmachine 2>/dev/null || echo "$(uname -m)-$(uname -s)")
    case $(echo "$machine" | tr '[:upper:]' '[:lower:]') in
    *android* | *x32) echo "$machine" ;;
    x86_64-*linux-musl*) echo x86_64-unknown-linux-musl ;;
    x86_64-*linux*) echo x86_64-unknown-linux-gnu ;;
    i[3-6]86-*linux*) echo i686-unknown-linux-gnu ;;
    aarch64-*linux*) echo aarch64-unknown-linux-gnu ;;
    arm-*linux*hf | armv[67]*linux*hf | armv7hl-*linux* | armv7l-linux) echo armv7-unknown-linux-gnueabihf ;;
    riscv64-*linux*) echo riscv64gc-unknown-linux-gnu ;;
    powerpc64le-*linux* | ppc64le-*linux*) echo powerpc64le-unknown-linux-gnu ;;
    s390x-*linux*) echo s390x-unknown-linux-gnu ;;
    arm64-*darwin* | aarch64-*darwin*) echo aarch64-apple-darwin ;;
    x86_64-*darwin*) echo x86_64-apple-darwin ;;
    x86_64-*freebsd* | amd64-*freebsd*) echo x86_64-unknown-freebsd ;;
    *) echo "$machine" ;;
    esac ;;
manual)
    echo '| | `TARGET` | `CPU` | In CI |'
    echo '|---|---|---|---|'
    query '{
        cpu = row["cpu"]; sub(/^-,.*|^-$/, "", cpu)
        split(row["emulator"], words, " ")
        how = row["kind"] == "cargo" ? "**compiled, not run**" : words[1] == "" ? "run natively" : "run under " words[1]
        print "| " row["name"] " | `" row["target"] "` | " (cpu == "" ? "" : "`" cpu "` ") "| " how " |"
    }' ;;
*)
    echo "targets.sh: unknown question $action" >&2
    exit 2 ;;
esac
