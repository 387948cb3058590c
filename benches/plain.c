/* The loops that a user would write for the norms and the unit vectors of a matrix, which gcc vectorises under -O3 -ffast-math.
   They overflow and misround. Each matrix has `n` vectors of `dim` numbers. `norms` is there only to match our signature. */
#include <math.h>
#include <stddef.h>

#define LOOPS(type, f)                                                                       \
    void hypot##f##_rows(const type *restrict v, size_t dim, type *restrict out, size_t n) { \
        for (size_t i = 0; i < n; i++) {                                                     \
            type sum = 0;                                                                    \
            for (size_t k = 0; k < dim; k++) sum += v[i * dim + k] * v[i * dim + k];         \
            out[i] = sqrt##f(sum);                                                           \
        }                                                                                    \
    }                                                                                        \
    void hypot##f##_unit_rows(const type *restrict v, size_t dim, type *restrict out, type *norms, size_t n) { \
        (void)norms;                                                                         \
        for (size_t i = 0; i < n; i++, v += dim, out += dim) {                               \
            type sum = 0;                                                                    \
            for (size_t k = 0; k < dim; k++) sum += v[k] * v[k];                             \
            const type factor = 1 / sqrt##f(sum);                                            \
            for (size_t k = 0; k < dim; k++) out[k] = v[k] * factor;                         \
        }                                                                                    \
    }                                                                                        \
    void hypot##f##_columns(const type *restrict v, size_t dim, type *restrict out, size_t n) { \
        for (size_t i = 0; i < n; i++) out[i] = 0;                                           \
        for (size_t k = 0; k < dim; k++)                                                     \
            for (size_t i = 0; i < n; i++) out[i] += v[k * n + i] * v[k * n + i];            \
        for (size_t i = 0; i < n; i++) out[i] = sqrt##f(out[i]);                             \
    }

LOOPS(double, )
LOOPS(float, f)
