/* The bare formula, which overflows and misrounds. It is a shared library because a call into one
   costs more than a call within the program. */
#include <math.h>
#include <stddef.h>

double hypot(double x, double y) { return sqrt(fma(x, x, y * y)); }
float hypotf(float x, float y) { return sqrtf(fmaf(x, x, y * y)); }

void hypot_array(const double *restrict x, const double *restrict y, double *restrict out, size_t n) {
    for (size_t i = 0; i < n; i++) out[i] = sqrt(fma(x[i], x[i], y[i] * y[i]));
}

void hypotf_array(const float *restrict x, const float *restrict y, float *restrict out, size_t n) {
    for (size_t i = 0; i < n; i++) out[i] = sqrtf(fmaf(x[i], x[i], y[i] * y[i]));
}
