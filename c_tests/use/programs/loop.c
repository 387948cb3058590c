/* Loops that gcc vectorises by calling the vector ABI, under -ffast-math or HYPOT_VECTORIZE. */
#ifdef HYPOT_VECTORIZE
#include <hypot.h>
#else
#include <math.h>
#endif

#ifdef __cplusplus
#include <cmath>
#define restrict __restrict
using std::hypot;
#define hypotf std::hypot
#define LOOP extern "C" void
#else
#define LOOP void
#endif

/* gcc chooses SVE for some CPUs only if the count is unknown. */
extern int loop_count;
#ifndef COUNT
#define COUNT 64
#endif

LOOP double_loop(const double *restrict x, const double *restrict y, double *restrict out) {
    for (int i = 0; i < COUNT; i++) out[i] = hypot(x[i], y[i]);
}

LOOP float_loop(const float *restrict x, const float *restrict y, float *restrict out) {
    for (int i = 0; i < COUNT; i++) out[i] = hypotf(x[i], y[i]);
#if defined(__aarch64__)
    /* These take half a register. */
#pragma GCC unroll 1
    for (int i = 0; i < 2; i++) out[i] = hypotf(y[i], x[i]);
#endif
}
