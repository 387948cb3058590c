#!/bin/sh
# Windows with GNU's tools, under Wine. Run by `make test-on-Windows`.
. c_tests/targets/row.sh
need cmake cmake
need pkg-config pkg-config
export WINEPREFIX="$scratch/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' WINEPATH="$prefix/bin"
trap 'wineserver --kill; wineserver --wait; rm -rf "$scratch"' EXIT

launches() {
    compile "$cc" "$@"
    wine program.exe
}

installs_its_files() {
    (cd "$prefix" && find . ! -type d) | grep -vE 'pkgconfig|cmake|licenses' | LC_ALL=C sort >installed
    printf './%s\n' bin/libhypot-1.dll include/hypot.h lib/libhypot.a lib/libhypot.dll.a | diff - installed
}

exports_are_listed() {
    listed_symbols windows >listed
    "${tools}nm" -g --defined-only "$archive" | symbol_names | diff listed -
    "${tools}objdump" -p "$prefix/bin/libhypot-1.dll" >headers
    sed -n '/Ordinal.Name Pointer. Table/,/^$/s/^\t\[.*\] //p' headers | LC_ALL=C sort | diff listed -
    [ "$(sed -n 's/.*DLL Name: //p' headers | xargs)" = 'KERNEL32.dll msvcrt.dll' ]
}

harness_passes() {
    compile "$cc" -frounding-math "$root/c_tests/targets/replay.c" "$@"
    replays wine program.exe
}

# MinGW's <math.h> has an inline hypotf that rounds twice. The manual gives three ways past it.
inline_hypotf_is_avoided() {
    fails launches "$use/witness.c" -L"$lib" -lhypot
    # shellcheck disable=SC2046
    launches "$use/known.c" $(PKG_CONFIG_PATH=$lib/pkgconfig pkg-config --cflags --libs hypot)
    launches -include hypot.h "$use/witness.c" "$archive"
}

# Microsoft's headers import these two from a DLL, and call them for hypot and hypotf.
microsofts_names_reach_us() {
    cp "$use/witness.c" .
    echo '__declspec(dllimport) double _hypot(double, double); __declspec(dllimport) float _hypotf(float, float);' >witness.h
    sed '/#include/d; s/hypotf\?(/_&/g' "$use/witness.h" >>witness.h
    launches witness.c -L"$lib" -lhypot
}

# cmake_builds OPTION...
cmake_builds() {
    cmake -S "$use/consumer" -B . -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER="$cc" -DCMAKE_BUILD_TYPE=Release "$@"
    cmake --build .
    for program in *.exe; do wine "$program"; done
}

check "$ROW: installs the DLL, its import library, the archive and the header" installs_its_files
check "$ROW: both libraries define the listed symbols and no others" exports_are_listed
check "$ROW: the harness, on the DLL" harness_passes -L"$lib" -lhypot
show_summary
check "$ROW: the harness, on the archive" harness_passes "$archive"
check "$ROW: MinGW's inline hypotf does not take the call" inline_hypotf_is_avoided
check "$ROW: _hypot and _hypotf reach the DLL" microsofts_names_reach_us
check "$ROW: no legacy SSE meets a wide register" has_no_sse_stall "$prefix/bin/libhypot-1.dll" "$tools"
check "$ROW: CMake's package" cmake_builds -DCMAKE_PREFIX_PATH="$prefix"
check "$ROW: clippy" passes_clippy
finish
