#!/bin/sh
# Real use from other toolchains. Run by `make test-toolchains`.
. c_tests/use/common.sh
need "$CXX" g++
need musl-gcc musl-tools

header_vectorises_loops() {
    compile_loop "$CXX" '_ZGVbN2vv_hypot _ZGVbN4vv_hypotf' -DHYPOT_VECTORIZE -x c++
    run "$CC" "$use/programs/loop_main.c" loop.o -L"$lib" -lhypot -lm
    header_is_valid "$CXX" -std=c++11 -DHYPOT_VECTORIZE
}

check "the header is C++11, before or after <cmath>" header_is_valid "$CXX" -std=c++11
check "the header is C++20" header_is_valid "$CXX" -std=c++20
check "HYPOT_VECTORIZE reaches std::hypot" header_vectorises_loops
for standard in 11 20; do check "the overloads, in C++$standard" run "$CXX" -std=c++$standard -pedantic "$use/overloads.cpp" -L"$lib" -lhypot; done
check "C++, shared" run "$CXX" -std=c++11 "$use/known.c" -L"$lib" -lhypot
check "C++, static archive" run "$CXX" -std=c++11 "$use/known.c" "$lib/libhypot.a"
check "C, fully static with musl" run musl-gcc -static "$use/known.c" "$lib/libhypot.a" -lm
check "threads on the first call, with musl" run musl-gcc -static "$use/first_call.c" "$lib/libhypot.a"
finish
