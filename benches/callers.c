/* The timed loops, each of which calls a function through a pointer. `call_site` in library.rs loads
   a copy of this library for each function, so that no two functions share a call site. */
#include <immintrin.h>
#include <stddef.h>

typedef long double extended;
typedef _Float128 quad;

/* Single calls on interleaved operands. A wide number gets low bits of its own, except where it is
   an integer. */
#define OF_EVERY_TYPE(name, type)                                                                  \
    void fill_##name(const double *operands, name *out, size_t n) {                                \
        for (size_t i = 0; i < 2 * n; i++) {                                                       \
            int whole = operands[i] > -1e3 && operands[i] < 1e3 && operands[i] == (int)operands[i]; \
            out[i] = whole ? (name)operands[i] : (name)operands[i] * (name)(1 + (quad)1e-17 / 3);  \
        }                                                                                          \
    }                                                                                              \
    void pairs_##name(name (*function)(name, name), const name *in, name *out, size_t n) {         \
        for (size_t i = 0; i < n; i++) out[i] = function(in[2 * i], in[2 * i + 1]);                \
    }                                                                                              \
    void complex_##name(name (*function)(_Complex type), const _Complex type *in, name *out, size_t n) { \
        for (size_t i = 0; i < n; i++) out[i] = function(in[i]);                                   \
    }

OF_EVERY_TYPE(float, float)
OF_EVERY_TYPE(double, double)
OF_EVERY_TYPE(extended, long double)
OF_EVERY_TYPE(quad, _Float128)

/* These take `n` numbers from each of two arrays. A call gets one number of each, or a register's
   worth, as in the loop that gcc makes for the vector ABI. `length` is for `arrays_T` alone. */
#define ON_TWO_ARRAYS(name, type, operand, features)                                               \
    __attribute__((target(features))) void name##_##type(operand (*function)(operand, operand),    \
            const operand *x, const operand *y, operand *out, size_t n, size_t length) {           \
        (void)length;                                                                              \
        for (size_t i = 0; i < n * sizeof(type) / sizeof(operand); i++) out[i] = function(x[i], y[i]); \
    }

#define OF_BOTH_FORMATS(type)                                                                      \
    ON_TWO_ARRAYS(scalars, type, type, "avx2")                                                     \
    ON_TWO_ARRAYS(ymm, type, __m256, "avx2")                                                       \
    ON_TWO_ARRAYS(zmm, type, __m512, "avx512f")                                                    \
    void arrays_##type(void (*function)(const type *, const type *, type *, size_t),               \
                       const type *x, const type *y, type *out, size_t n, size_t length) {         \
        for (size_t i = 0; i < n; i += length) function(x + i, y + i, out + i, length);            \
    }                                                                                              \
    void triples_##type(type (*function)(type, type, type), const type *in, type *out, size_t n) { \
        for (size_t i = 0; i < n; i++) out[i] = function(in[3 * i], in[3 * i + 1], in[3 * i + 2]); \
    }                                                                                              \
    void vectors_##type(type (*function)(const type *, size_t, size_t), const type *v,             \
                        size_t length, size_t stride, size_t between, type *out, size_t n) {       \
        for (size_t i = 0; i < n; i++) out[i] = function(v + i * between, length, stride);         \
    }                                                                                              \
    void blas_##type(type (*function)(int, const type *, int), const type *v,                      \
                     size_t length, size_t stride, size_t between, type *out, size_t n) {          \
        for (size_t i = 0; i < n; i++) out[i] = function(length, v + i * between, stride);         \
    }

OF_BOTH_FORMATS(float)
OF_BOTH_FORMATS(double)

/* In `just_written_T` each number has a store of its own, as it has where the caller computes it. */
#define FOR_UNIT_VECTORS(type)                                                                     \
    void quadruples_##type(type (*function)(type, type, type, type), const type *in, type *out, size_t n) { \
        for (size_t i = 0; i < n; i++, in += 4) out[i] = function(in[0], in[1], in[2], in[3]);     \
    }                                                                                              \
    void just_written_##type(type (*function)(volatile type *, size_t, size_t), const type *in, type *out, size_t n) { \
        volatile type v[4];                                                                        \
        for (size_t i = 0; i < n; i++, in += 4) {                                                  \
            v[0] = in[0], v[1] = in[1], v[2] = in[2], v[3] = in[3];                                \
            out[i] = function(v, 4, 1);                                                            \
        }                                                                                          \
    }                                                                                              \
    void in_place_##type(type (*function)(type *), type *v, type *out, size_t n) {                 \
        for (size_t i = 0; i < n; i++) out[i] = function(v + 4 * i);                               \
    }                                                                                              \
    void rotations_##type(type (*function)(type, type, type *, type *), const type *in, type *out, size_t n) { \
        type c, s;                                                                                 \
        for (size_t i = 0; i < n; i++) out[i] = function(in[2 * i], in[2 * i + 1], &c, &s);        \
    }                                                                                              \
    void lartg_##type(void (*function)(type *, type *, type *, type *, type *), type *in, type *out, size_t n) { \
        type c, s;                                                                                 \
        for (size_t i = 0; i < n; i++) function(in + 2 * i, in + 2 * i + 1, &c, &s, out + i);      \
    }                                                                                              \
    void unit_rows_##type(void (*function)(const type *, size_t, type *, type *, size_t),          \
                          const type *v, size_t dim, type *out, type *norms, size_t n) {           \
        function(v, dim, out, norms, n);                                                           \
    }

FOR_UNIT_VECTORS(float)
FOR_UNIT_VECTORS(double)

/* Each call waits for the one before, through two logical instructions that change no bit. */
void chain_double(double (*function)(double, double), const double *x, const double *y, double *out, size_t n, size_t length) {
    (void)length;
    __m128d zero = _mm_setzero_pd();
    __asm__("" : "+x"(zero));
    double result = 0;
    for (size_t i = 0; i < n; i++) {
        __m128d link;
        __asm__("vandpd %2, %1, %0" : "=x"(link) : "x"(result), "x"(zero));
        result = function(_mm_cvtsd_f64(_mm_or_pd(_mm_set_sd(x[i]), link)), _mm_cvtsd_f64(_mm_or_pd(_mm_set_sd(y[i]), link)));
    }
    *out = result;
}
