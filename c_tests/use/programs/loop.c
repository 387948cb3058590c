/* Loops that gcc vectorises by calling the vector ABI. Built with -O3 -ffast-math. */
#include <math.h>

#if defined(__aarch64__)
/* glibc 2.36 has no vector functions for AArch64, so its header does not say this. */
__attribute__((simd("notinbranch"), const)) double hypot(double, double);
__attribute__((simd("notinbranch"), const)) float hypotf(float, float);
#endif

void double_loop(const double *restrict x, const double *restrict y, double *restrict out) {
    for (int i = 0; i < 64; i++) out[i] = hypot(x[i], y[i]);
}

void float_loop(const float *restrict x, const float *restrict y, float *restrict out) {
    for (int i = 0; i < 64; i++) out[i] = hypotf(x[i], y[i]);
}
