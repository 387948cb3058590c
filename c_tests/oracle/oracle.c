#include "oracle.h"

#include "../base/u256.h"

#include <fenv.h>

#if defined(__x86_64__)
bool tiny_before_rounding = false;
#else
bool tiny_before_rounding = true;
#endif

const int fenv_modes[MODES] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
const char *const mode_names[MODES] = {"to nearest", "upward", "downward", "toward zero"};

static struct truth in_every_mode(u128 value, int flags) {
    struct truth truth;
    for (int mode = 0; mode < MODES; mode++) truth.in[mode] = (struct answer){value, flags};
    return truth;
}

static struct truth non_finite(const struct format *f, u128 large, u128 small) {
    if ((is_nan(f, large) && !(large & quiet_bit(f))) || (is_nan(f, small) && !(small & quiet_bit(f))))
        return in_every_mode(large | quiet_bit(f), FE_INVALID);
    return in_every_mode(small == infinity(f) ? small : large, 0);
}

/* Rounds to a multiple of 2^ulp. `n` is odd if it stands for an inexact value. */
static struct number round_to(struct number n, int ulp, enum mode mode, bool *inexact) {
    int dropped = ulp - n.exponent;
    u128 kept = n.significand >> dropped, rest = n.significand & (bit(dropped) - 1);
    u128 half = bit(dropped - 1);
    *inexact = rest != 0;
    if (mode == NEAREST) kept += rest > half || (rest == half && kept % 2);
    if (mode == UPWARD) kept += rest != 0;
    return (struct number){kept, ulp};
}

static int leading_exponent(struct number n) { return n.exponent + bit_length(n.significand) - 1; }

static struct answer round_answer(const struct format *f, struct number root, enum mode mode) {
    bool inexact;
    struct number unbounded = round_to(root, leading_exponent(root) - f->precision + 1, mode, &inexact);
    if (leading_exponent(unbounded) > max_exponent(f))
        return (struct answer){infinity(f) - (mode == DOWNWARD || mode == TOWARD_ZERO),
                               FE_OVERFLOW | FE_INEXACT};
    if (leading_exponent(root) >= min_exponent(f))
        return (struct answer){encode(f, unbounded), inexact ? FE_INEXACT : 0};
    u128 value = encode(f, round_to(root, least_exponent(f), mode, &inexact));
    bool tiny = tiny_before_rounding || leading_exponent(unbounded) < min_exponent(f);
    return (struct answer){value, !inexact ? 0 : tiny ? FE_UNDERFLOW | FE_INEXACT : FE_INEXACT};
}

struct truth oracle(const struct format *f, u128 x, u128 y) {
    x = magnitude(f, x), y = magnitude(f, y);
    u128 large = x > y ? x : y, small = x > y ? y : x;
    if (!is_finite(f, large)) return non_finite(f, large, small);
    if (large == 0) return in_every_mode(0, 0);

    /* In units of 2^unit, the larger operand is an integer of precision + 2 bits. */
    struct number a = decode(f, large), b = decode(f, small);
    int unit = leading_exponent(a) - f->precision - 1;
    int b_shift = 2 * (b.exponent - unit);
    struct u256 b_squared = u256_square(b.significand);
    struct u256 b_part = u256_shift(b_squared, b_shift);
    struct u256 sum = u256_add(u256_square(a.significand << (a.exponent - unit)), b_part);
    u128 floor_root = u256_root(sum);
    bool exact = u256_equal(u256_square(floor_root), sum) &&
                 u256_equal(u256_shift(b_part, -b_shift), b_squared);

    struct number root = {2 * floor_root + !exact, unit - 1};
    struct truth truth;
    for (int mode = 0; mode < MODES; mode++) truth.in[mode] = round_answer(f, root, mode);
    return truth;
}
