/* Just enough 256-bit arithmetic to square significands. `make test` cannot count on GMP. */
#ifndef U256_H
#define U256_H

#include "format.h"

#include <math.h>

struct u256 {
    u128 high, low;
};

static inline bool u256_less(struct u256 a, struct u256 b) {
    return a.high != b.high ? a.high < b.high : a.low < b.low;
}

static inline bool u256_equal(struct u256 a, struct u256 b) { return a.high == b.high && a.low == b.low; }

static inline struct u256 u256_add(struct u256 a, struct u256 b) {
    return (struct u256){a.high + b.high + (a.low + b.low < a.low), a.low + b.low};
}

static inline struct u256 u256_sub(struct u256 a, struct u256 b) {
    return (struct u256){a.high - b.high - (a.low < b.low), a.low - b.low};
}

/* For factors below 2^127. */
static inline struct u256 u256_product(u128 a, u128 b) {
    u128 a0 = (uint64_t)a, a1 = a >> 64, b0 = (uint64_t)b, b1 = b >> 64;
    u128 cross = a0 * b1 + a1 * b0;
    return u256_add((struct u256){a1 * b1, a0 * b0}, (struct u256){cross >> 64, cross << 64});
}

static inline struct u256 u256_square(u128 a) { return u256_product(a, a); }

/* Multiplies by 2^count, truncating. Any count will do. */
static inline struct u256 u256_shift(struct u256 a, int count) {
    if (count == 0) return a;
    if (count <= -256 || count >= 256) return (struct u256){0, 0};
    if (count >= 128) return (struct u256){a.low << (count - 128), 0};
    if (count > 0) return (struct u256){a.high << count | a.low >> (128 - count), a.low << count};
    if (count <= -128) return (struct u256){0, a.high >> (-count - 128)};
    return (struct u256){a.high >> -count, a.low >> -count | a.high << (128 + count)};
}

static inline int u256_bit_length(struct u256 a) {
    return a.high ? 128 + bit_length(a.high) : bit_length(a.low);
}

static inline double u256_approximate(struct u256 a) {
    return (double)(uint64_t)(a.high >> 64) * 0x1p192 + (double)(uint64_t)a.high * 0x1p128 +
           (double)(uint64_t)(a.low >> 64) * 0x1p64 + (double)(uint64_t)a.low;
}

/* The cast alone calls a slow library routine. */
static inline u128 truncate_double(double x) { return x < 0x1p63 ? (u128)(int64_t)x : (u128)x; }

/* The floor of the square root. Doubles only steer; the two exact comparisons decide. */
static inline u128 u256_root(struct u256 n) {
    u128 root = truncate_double(__builtin_sqrt(u256_approximate(n)));
    for (;;) {
        struct u256 square = u256_square(root);
        bool too_high = u256_less(n, square);
        if (!too_high && u256_less(n, u256_square(root + 1))) return root;
        struct u256 excess = too_high ? u256_sub(square, n) : u256_sub(n, square);
        double newton = u256_approximate(excess) / (2 * u256_approximate((struct u256){0, root}) + 1);
        u128 step = newton < 1 ? 1 : truncate_double(newton);
        root = too_high ? root - step : root + step;
    }
}

#endif
