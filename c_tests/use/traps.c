/* With traps enabled, SIGFPE comes for a true exception and for nothing else. */
#include "witness.h"

#include <fenv.h>
#include <float.h>
#include <hypot.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>

static sigjmp_buf escape;
static int failures;

static void on_trap(int signal) { siglongjmp(escape, signal); }

/* Whether inexact is up already when the trap is enabled. On PowerPC that alone traps. */
static int after_inexact;
#if defined(__powerpc__)
enum { STATES = 1 };
#else
enum { STATES = 2 };
#endif

static void expect_trap(int expected, int traps, double (*function)(double, double), double x, double y) {
    volatile int trapped = 1;
    if (!sigsetjmp(escape, 1)) {
        volatile double third = 1;
        feclearexcept(FE_ALL_EXCEPT);
        if (after_inexact) third /= 3;
        feenableexcept(traps);
        function(x, y);
        trapped = 0;
    }
    fesetenv(FE_DFL_ENV);
    if (trapped != expected) printf("%a, %a: %s\n", x, y, expected ? "no trap" : "a false trap"), failures++;
}

static double strict_in_float(double x, double y) { return cr_hypotf(x, y); }
static double in_float(double x, double y) { return hypotf(x, y); }

/* A long vector and a matrix are summed with every trap masked. Their roots must find them enabled again. */
static double in_a_long_vector(double x, double y) {
    static double numbers[2000];
    numbers[0] = x, numbers[1500] = y;
    return hypot_nd(numbers, 2000, 1);
}

static double in_a_matrix(double x, double y) {
    static double rows[16][40], norms[16];
    for (int row = 0; row < 16; row++) rows[row][0] = 1;
    rows[11][0] = x, rows[11][30] = y;
    hypot_nd_array(rows[0], 40, norms, 16);
    return norms[11];
}

static double in_columns(double x, double y) {
    static double columns[1100][4], norms[4];
    columns[0][2] = x, columns[1090][2] = y;
    hypot_nd_array_strided(columns[0], 1100, 4, 1, norms, 4);
    return norms[2];
}

static double in_a_unit_vector(double x, double y) {
    static double numbers[40], out[40];
    numbers[0] = x, numbers[30] = y;
    return hypot_normalize(numbers, out, 40);
}

int main(void) {
    /* Most AArch64 CPUs have no traps. */
    if (feenableexcept(FE_INVALID) == -1) return 77;
    fesetenv(FE_DFL_ENV);
    signal(SIGFPE, on_trap);
    const int usual = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    const double values[] = {0, 5e-324, DBL_MIN, 1e-200, 1e-45, 1e-30, 1, 1e38, 1e200, 1e308, INFINITY, NAN};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        for (size_t j = 0; j <= i; j++) {
            double x = values[i], y = values[j];
            expect_trap(0, usual | (x >= DBL_MIN ? FE_UNDERFLOW : 0), hypot, x, -y);
            expect_trap(0, usual, cr_hypot, y, x);
            expect_trap(0, usual | (x >= DBL_MIN ? FE_UNDERFLOW : 0), in_a_long_vector, y, x);
            expect_trap(0, usual | (x >= DBL_MIN ? FE_UNDERFLOW : 0), in_a_matrix, y, x);
            expect_trap(0, usual | (x >= DBL_MIN ? FE_UNDERFLOW : 0), in_columns, y, x);
            if (isfinite(x)) expect_trap(0, usual | (x >= DBL_MIN && (y == 0 || y / x > DBL_MIN) ? FE_UNDERFLOW : 0), in_a_unit_vector, y, x);
            if (x == (float)x || x < FLT_MAX || isnan(x)) expect_trap(0, usual, in_float, x, fmin(y, 1e38));
        }
    expect_trap(1, usual, in_float, FLT_MAX, FLT_MAX);
    double (*const functions[])(double, double) = {hypot, in_a_long_vector, in_a_matrix, in_columns, in_a_unit_vector};
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
        expect_trap(1, usual, functions[i], DBL_MAX, DBL_MAX);
        expect_trap(1, usual, functions[i], __builtin_nans(""), INFINITY);
        expect_trap(1, FE_UNDERFLOW, functions[i], 5e-324, 5e-324);
        expect_trap(1, FE_INEXACT, functions[i], 1, 1);
    }
    for (after_inexact = 0; after_inexact < STATES; after_inexact++) {
        expect_trap(1, FE_INEXACT, cr_hypot, 1, 1);
        expect_trap(1, FE_INEXACT, strict_in_float, 1, 1);
        expect_trap(0, FE_INEXACT, cr_hypot, 3, 4);
        expect_trap(0, FE_INEXACT, strict_in_float, 3, 4);
        /* Exact results whose squares are not. */
        expect_trap(0, FE_INEXACT, cr_hypot, 0.1, 0);
        expect_trap(0, FE_INEXACT, cr_hypot, 3 * 123456789012345.0, 4 * 123456789012345.0);
        expect_trap(0, FE_INEXACT, strict_in_float, 3 * 1234567, 4 * 1234567);
    }
    return failures != 0 || !hypot_is_ours();
}
