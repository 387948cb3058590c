#include "functions.h"

#include "../base/report.h"

#if defined(__x86_64__)
#define LONG_DOUBLE &extended
#else
#define LONG_DOUBLE &binary128
#endif

#define ROW(text, f, its_shape, its_kind) {.name = text, .format = f, .shape = its_shape, .kind = its_kind}
/* The function for float and the one for double, whose names differ by an f between the two parts. */
#define BOTH(front, back, shape, kind) ROW(front "f" back, &binary32, shape, kind), ROW(front back, &binary64, shape, kind)
#define IN_A_REGISTER(text, f, bytes) {.name = text, .format = f, .shape = REGISTER, .register_bytes = bytes}

const struct function functions[] = {
    BOTH("hypot", "", PAIR, PLAIN),
    BOTH("cr_hypot", "", PAIR, STRICT),
    BOTH("hypot", "_2d", PAIR, ALIAS),
    BOTH("__hypot", "_finite", PAIR, ALIAS),
    ROW("hypotf32", &binary32, PAIR, ALIAS),
    ROW("hypotf64", &binary64, PAIR, ALIAS),
    ROW("hypotf32x", &binary64, PAIR, ALIAS),
    ROW("hypotl", LONG_DOUBLE, PAIR, PLAIN),
    ROW("cr_hypotl", LONG_DOUBLE, PAIR, STRICT),
    ROW("hypotf64x", LONG_DOUBLE, PAIR, ALIAS),
    ROW("__hypotl_finite", LONG_DOUBLE, PAIR, ALIAS),
    ROW("hypotf16", &binary16, PAIR, PLAIN),
    ROW("hypotf128", &binary128, PAIR, PLAIN),

    ROW("cabsf", &binary32, COMPLEX, PLAIN),
    ROW("cabsf32", &binary32, COMPLEX, ALIAS),
    ROW("cabs", &binary64, COMPLEX, ALIAS),
    ROW("cabsf64", &binary64, COMPLEX, ALIAS),
    ROW("cabsf32x", &binary64, COMPLEX, ALIAS),
    ROW("cabsl", LONG_DOUBLE, COMPLEX, ALIAS),
    ROW("cabsf64x", LONG_DOUBLE, COMPLEX, ALIAS),
    ROW("cabsf128", &binary128, COMPLEX, ALIAS),

    BOTH("hypot", "_textbook", VARIANT, PLAIN),
    BOTH("hypot", "_naive_unfused", VARIANT, PLAIN),
    BOTH("hypot", "_naive_fused", VARIANT, PLAIN),
    BOTH("hypot", "_corrected_unfused", VARIANT, PLAIN),
    BOTH("hypot", "_corrected_fused", VARIANT, PLAIN),

    BOTH("hypot", "_array", SEPARATE, PLAIN),
    BOTH("cabs", "_array", INTERLEAVED, PLAIN),
    BOTH("hypot", "_strided", STRIDED, PLAIN),
    ROW("hypotf16_array", &binary16, SEPARATE, PLAIN),
    ROW("hypotbf16_array", &bfloat16, SEPARATE, PLAIN),

    BOTH("hypot", "_3d", TRIPLE, PLAIN),
    BOTH("hypot", "_4d", QUADRUPLE, PLAIN),
    BOTH("hypot", "_nd", VECTOR, PLAIN),
    BOTH("hypot", "_3d_array", TRIPLES, PLAIN),
    BOTH("hypot", "_nd_array", PACKED_ROWS, PLAIN),
    ROW("hypotf16_nd_array", &binary16, PACKED_ROWS, PLAIN),
    ROW("hypotbf16_nd_array", &bfloat16, PACKED_ROWS, PLAIN),
    BOTH("hypot", "_nd_array_strided", MATRIX, PLAIN),
    BOTH("hypot", "_sum_add", SUM_ADD, PLAIN),
    ROW("hypotf16_sum_add", &binary16, SUM_ADD, PLAIN),
    ROW("hypotbf16_sum_add", &bfloat16, SUM_ADD, PLAIN),
    BOTH("hypot", "_sum_root", SUM_ROOT, PLAIN),
    ROW("hypot_sum_merge", &binary64, SUM_MERGE, PLAIN),

    BOTH("hypot", "_normalize", UNIT, PLAIN),
    BOTH("hypot", "_normalize_3d", UNIT_OF_3, PLAIN),
    BOTH("hypot", "_normalize_4d", UNIT_OF_4, PLAIN),
    BOTH("hypot", "_normalize_array", UNIT_ROWS, PLAIN),
    ROW("hypotf16_normalize_array", &binary16, UNIT_ROWS, PLAIN),
    ROW("hypotbf16_normalize_array", &bfloat16, UNIT_ROWS, PLAIN),
    BOTH("hypot", "_givens", ROTATION, PLAIN),

#if defined(__x86_64__)
    ROW("__hypotf128_finite", &binary128, PAIR, ALIAS),
    IN_A_REGISTER("_ZGVbN2vv_hypot", &binary64, 16),
    IN_A_REGISTER("_ZGVbN4vv_hypotf", &binary32, 16),
    IN_A_REGISTER("_ZGVcN4vv_hypot", &binary64, 32),
    IN_A_REGISTER("_ZGVcN8vv_hypotf", &binary32, 32),
    IN_A_REGISTER("_ZGVdN4vv_hypot", &binary64, 32),
    IN_A_REGISTER("_ZGVdN8vv_hypotf", &binary32, 32),
    IN_A_REGISTER("_ZGVeN8vv_hypot", &binary64, 64),
    IN_A_REGISTER("_ZGVeN16vv_hypotf", &binary32, 64),
#else
    IN_A_REGISTER("_ZGVnN2vv_hypot", &binary64, 16),
    IN_A_REGISTER("_ZGVnN4vv_hypotf", &binary32, 16),
    IN_A_REGISTER("_ZGVnN2vv_hypotf", &binary32, 8),
    BOTH("_ZGVsMxvv_hypot", "", SCALABLE, PLAIN),
#endif
    {0},
};

_Static_assert(COUNT(functions) <= MOST_FUNCTIONS, "raise MOST_FUNCTIONS");

const struct function *row_of(const char *name) {
    for (const struct function *row = functions; row->name; row++)
        if (strcmp(row->name, name) == 0) return row;
    die("%s has no row in c_tests/calls/functions.c", name);
}
