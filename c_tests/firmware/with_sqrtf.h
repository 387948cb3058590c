/* Put before the orientation filter, this gives it the usual normalisation in place of the library's. */
#include <hypot.h>

static inline float normalize_with_sqrtf(float *v, int count) {
    float sum = v[0] * v[0];
#pragma GCC unroll 4
    for (int i = 1; i < count; i++) sum += v[i] * v[i];
    if (sum == 0) return 0;
    const float norm = __builtin_sqrtf(sum), reciprocal = 1 / norm;
#pragma GCC unroll 4
    for (int i = 0; i < count; i++) v[i] *= reciprocal;
    return norm;
}

#define hypotf_normalize_3d(v) normalize_with_sqrtf(v, 3)
#define hypotf_normalize_4d(v) normalize_with_sqrtf(v, 4)
