/* Floating-point formats as integers, so that one oracle and one set of generators serve all. */
#ifndef FORMAT_H
#define FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

__extension__ typedef unsigned __int128 u128;
__extension__ typedef __int128 i128;

/* An encoding is sign, exponent and fraction, in the low bits of a u128. */
struct format {
    const char *name;
    int precision;
    int exponent_bits;
};

extern const struct format binary16, bfloat16, binary32, binary64, binary128;
/* The numbers of x87's 80 bits, with the leading bit implicit as in the others. */
extern const struct format extended;

/* significand * 2^exponent */
struct number {
    u128 significand;
    int exponent;
};

static inline u128 bit(int position) { return (u128)1 << position; }

static inline int bit_length(u128 n) {
    uint64_t high = n >> 64, low = n;
    return high ? 128 - __builtin_clzll(high) : low ? 64 - __builtin_clzll(low) : 0;
}

static inline size_t width(const struct format *f) { return (f->precision + f->exponent_bits) / 8; }
static inline int max_exponent(const struct format *f) { return (1 << (f->exponent_bits - 1)) - 1; }
static inline int min_exponent(const struct format *f) { return 1 - max_exponent(f); }
/* The exponent of the least subnormal. */
static inline int least_exponent(const struct format *f) { return min_exponent(f) - f->precision + 1; }

static inline u128 min_normal(const struct format *f) { return bit(f->precision - 1); }
static inline u128 quiet_bit(const struct format *f) { return bit(f->precision - 2); }
static inline u128 sign_bit(const struct format *f) { return min_normal(f) << f->exponent_bits; }
static inline u128 infinity(const struct format *f) { return sign_bit(f) - min_normal(f); }
static inline u128 magnitude(const struct format *f, u128 x) { return x & (sign_bit(f) - 1); }

static inline bool is_nan(const struct format *f, u128 x) { return magnitude(f, x) > infinity(f); }
static inline bool is_finite(const struct format *f, u128 x) { return magnitude(f, x) < infinity(f); }
static inline bool is_subnormal(const struct format *f, u128 x) {
    return magnitude(f, x) != 0 && magnitude(f, x) < min_normal(f);
}

/* An encoding of `extended` as it lies in memory, with its leading bit. */
static inline u128 to_x87(u128 x) { return x >> 63 << 64 | (magnitude(&extended, x) >= bit(63) ? bit(63) : 0) | x % bit(63); }

/* The magnitude of a finite encoding. */
struct number decode(const struct format *f, u128 x);
/* Truncates what does not fit; too large a number gives infinity. */
u128 encode(const struct format *f, struct number n);
/* C's hexadecimal notation. */
struct text {
    char chars[48];
};
struct text show(const struct format *f, u128 x);

static inline u128 from_float(float x) { uint32_t b; memcpy(&b, &x, sizeof b); return b; }
static inline u128 from_double(double x) { uint64_t b; memcpy(&b, &x, sizeof b); return b; }
static inline float to_float(u128 x) { uint32_t b = x; float f; memcpy(&f, &b, sizeof f); return f; }
static inline double to_double(u128 x) { uint64_t b = x; double d; memcpy(&d, &b, sizeof d); return d; }

#endif
