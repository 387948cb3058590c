/* Our functions of matrices and the loops of plain.c, under one signature, for `make ratios-wasm` and `make host-cost`. */
#ifndef MATRIX_CALLS_H
#define MATRIX_CALLS_H

#include "../include/hypot.h"

#define WRAPPERS(type, f)                                                                                                       \
    void hypot##f##_rows(const type *, size_t, type *, size_t), hypot##f##_columns(const type *, size_t, type *, size_t);       \
    void hypot##f##_unit_rows(const type *, size_t, type *, type *, size_t);                                                    \
    static void rows##f(void *v, size_t dim, void *out, size_t n) { hypot##f##_nd_array(v, dim, out, n); }                      \
    static void columns##f(void *v, size_t dim, void *out, size_t n) { hypot##f##_nd_array_strided(v, dim, n, 1, out, n); }     \
    static void units##f(void *v, size_t dim, void *out, size_t n) { hypot##f##_normalize_array(v, dim, out, NULL, n); }        \
    static void plain_rows##f(void *v, size_t dim, void *out, size_t n) { hypot##f##_rows(v, dim, out, n); }                    \
    static void plain_columns##f(void *v, size_t dim, void *out, size_t n) { hypot##f##_columns(v, dim, out, n); }              \
    static void plain_units##f(void *v, size_t dim, void *out, size_t n) { hypot##f##_unit_rows(v, dim, out, NULL, n); }
WRAPPERS(double, )
WRAPPERS(float, f)

/* Each has our function and then the plain one. Zeros end both lists. */
static const struct matrix_call {
    const char *name;
    size_t size;
    void (*functions[2])(void *v, size_t dim, void *out, size_t n);
} matrix_calls[] = {
    {"binary64 rows", 8, {rows, plain_rows}},          {"binary32 rows", 4, {rowsf, plain_rowsf}},
    {"binary64 columns", 8, {columns, plain_columns}}, {"binary32 columns", 4, {columnsf, plain_columnsf}},
    {"binary64 unit vectors", 8, {units, plain_units}}, {"binary32 unit vectors", 4, {unitsf, plain_unitsf}}, {0},
};
static const size_t lengths[] = {3, 5, 12, 50, 100, 600, 0};

/* Numbers of either sign and many binades, in few instructions: each is the product of two uniform ones. */
static void fill(void *numbers, size_t size, size_t count) {
    static uint32_t state;
    for (size_t i = 0; i < count; i++) {
        const int32_t first = state = state * 1664525 + 1013904223, second = state = state * 1664525 + 1013904223;
        const double number = 0x1p-60 * first * second;
        if (size == 8) ((double *)numbers)[i] = number;
        else ((float *)numbers)[i] = number;
    }
}

#endif
