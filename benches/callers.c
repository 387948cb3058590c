/* Loops over the types that Rust cannot pass. Each calls through a pointer, as the others do. */
#include <stddef.h>

typedef long double extended;
typedef _Float128 quad;

/* A wide number gets low bits of its own, except where it is an integer. */
#define CALLERS(name, type)                                                                        \
    void fill_##name(const double *operands, name *out, size_t n) {                                \
        for (size_t i = 0; i < 2 * n; i++) {                                                       \
            int whole = operands[i] > -1e3 && operands[i] < 1e3 && operands[i] == (int)operands[i]; \
            out[i] = whole ? (name)operands[i] : (name)operands[i] * (name)(1 + (quad)1e-17 / 3);  \
        }                                                                                          \
    }                                                                                              \
    void call_on_##name##_pairs(name (*function)(name, name), const name *in, name *out, size_t n) { \
        for (size_t i = 0; i < n; i++) out[i] = function(in[2 * i], in[2 * i + 1]);                \
    }                                                                                              \
    void call_on_##name##_complex(name (*function)(_Complex type), const _Complex type *in, name *out, size_t n) { \
        for (size_t i = 0; i < n; i++) out[i] = function(in[i]);                                   \
    }

CALLERS(float, float)
CALLERS(double, double)
CALLERS(extended, long double)
CALLERS(quad, _Float128)
