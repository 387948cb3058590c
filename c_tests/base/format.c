#include "format.h"

#include <inttypes.h>
#include <stdio.h>

const struct format binary16 = {"binary16", 11, 5};
const struct format bfloat16 = {"bfloat16", 8, 8};
const struct format binary32 = {"binary32", 24, 8};
const struct format binary64 = {"binary64", 53, 11};
const struct format binary128 = {"binary128", 113, 15};
const struct format extended = {"extended", 64, 15};

struct number decode(const struct format *f, u128 x) {
    int field = magnitude(f, x) >> (f->precision - 1);
    u128 fraction = x & (min_normal(f) - 1);
    if (field == 0) return (struct number){fraction, least_exponent(f)};
    return (struct number){fraction + min_normal(f), least_exponent(f) + field - 1};
}

u128 encode(const struct format *f, struct number n) {
    if (n.significand == 0) return 0;
    int leading = n.exponent + bit_length(n.significand) - 1;
    if (leading > max_exponent(f)) return infinity(f);
    int ulp = leading < min_exponent(f) ? least_exponent(f) : leading - f->precision + 1;
    int shift = ulp - n.exponent;
    u128 ulps = shift >= 128 ? 0 : shift >= 0 ? n.significand >> shift : n.significand << -shift;
    return (ulp - least_exponent(f)) * min_normal(f) + ulps;
}

struct text show(const struct format *f, u128 x) {
    struct text text;
    const char *sign = x & sign_bit(f) ? "-" : "";
    if (!is_finite(f, x)) {
        const char *name = !is_nan(f, x) ? "inf" : x & quiet_bit(f) ? "nan" : "snan";
        snprintf(text.chars, sizeof text.chars, "%s%s", sign, name);
        return text;
    }
    struct number n = decode(f, x);
    uint64_t high = n.significand >> 64, low = n.significand;
    snprintf(text.chars, sizeof text.chars, "%s0x%.0" PRIx64 "%0*" PRIx64 "p%d", sign, high,
             high ? 16 : 1, low, n.exponent);
    return text;
}
