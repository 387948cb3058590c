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
    /* Whatever lies below a quarter of the ulp rounds alike, and this keeps the shifts in range. */
    if (n.exponent + bit_length(n.significand) < ulp - 1) n = (struct number){1, ulp - 2};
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

/* The sum is in base 2^16, with the carries left for the end. */
enum { DIGITS = 280, SPARE_DIGITS = 8 };

/* The numbers are of the format `f`, and the root of `to`. For two formats, the numbers must be finite. */
static struct truth root_of_many(const struct format *f, const struct format *to, const u128 *numbers, size_t count, uint32_t times) {
    u128 digits[DIGITS] = {0}, large = 0;
    bool has_infinity = false, signals = false;
    for (size_t i = 0; i < count; i++) {
        const u128 x = magnitude(f, numbers[i]);
        if (x > large) large = x;
        has_infinity |= x == infinity(f), signals |= is_nan(f, x) && !(x & quiet_bit(f));
        const struct number n = decode(f, x);
        const int position = 2 * (n.exponent - least_exponent(f));
        u128 square = n.significand * n.significand << position % 16;
        for (int digit = SPARE_DIGITS + position / 16; square; square >>= 16) digits[digit++] += (square & 0xffff) * times;
    }
    if (signals) return in_every_mode(large | quiet_bit(f), FE_INVALID);
    if (!is_finite(f, large) || large == 0) return in_every_mode(has_infinity ? infinity(f) : large, 0);
    int top = 0;
    for (int digit = 0; digit + 1 < DIGITS; digit++) {
        digits[digit + 1] += digits[digit] >> 16, digits[digit] &= 0xffff;
        if (digits[digit]) top = digit;
    }
    /* Nine digits have the two bits more than twice the precision that rounding needs. */
    struct u256 leading = {0, 0};
    bool has_more = false;
    for (int digit = top; digit >= 0; digit--)
        if (digit >= top - 8) leading = u256_add(u256_shift(leading, 16), (struct u256){0, digits[digit]});
        else has_more |= digits[digit] != 0;
    const u128 floor_root = u256_root(leading);
    const bool exact = !has_more && u256_equal(u256_square(floor_root), leading);
    const struct number root = {2 * floor_root + !exact, least_exponent(f) + 8 * (top - 8 - SPARE_DIGITS) - 1};
    struct truth truth;
    for (int mode = 0; mode < MODES; mode++) truth.in[mode] = round_answer(to, root, mode);
    return truth;
}

struct truth oracle_of_many(const struct format *f, const u128 *numbers, size_t count, uint32_t times) {
    return root_of_many(f, f, numbers, count, times);
}

struct truth oracle_rounded_to(const struct format *f, const u128 *doubles, size_t count) { return root_of_many(&binary64, f, doubles, count, 1); }

void oracle_of_words(const struct format *f, const u128 *numbers, size_t count, uint64_t words[SUM_WORDS]) {
    enum { DIGIT_WORDS = 134, INFINITY_WORD = 134, SIGNALLING_WORD = 135, FRACTION_WORDS = 136 };
    u128 digits[DIGIT_WORDS + 1] = {0}, fraction = 0;
    bool all_finite = true;
    memset(words, 0, SUM_WORDS * sizeof *words);
    for (size_t i = 0; i < count; i++) {
        const u128 x = magnitude(f, numbers[i]);
        if (!is_finite(f, x)) {
            all_finite = false;
            words[INFINITY_WORD] |= x == infinity(f), words[SIGNALLING_WORD] |= is_nan(f, x) && !(x & quiet_bit(f));
            if (x - infinity(f) > fraction) fraction = x - infinity(f);
            continue;
        }
        const struct number n = decode(f, x);
        const int position = 2 * n.exponent + 2148;
        u128 square = n.significand * n.significand;
        for (int digit = position / 32; square; square >>= 32) digits[digit++] += (square & 0xffffffff) << position % 32;
    }
    for (int digit = 0; all_finite && digit < DIGIT_WORDS; digit++)
        digits[digit + 1] += digits[digit] >> 32, words[digit] = digits[digit] & 0xffffffff;
    for (int place = 0; place < 52; place++) words[FRACTION_WORDS + place] = fraction << (53 - f->precision) >> place & 1;
}

/* The leading bits of square * 2^position over the integer in digits[low] to digits[top], whose base is 2^32, by long division.
   The exponent is even. */
static struct number ratio(u128 square, int position, const uint64_t *digits, int low, int top, bool *has_remainder) {
    enum { BITS = 122, ROOM = 150 };
    /* Four digits below the divisor's leave room for the whole square, which starts with as many bits as the divisor has. */
    const int length = top - low + 6, shift = 32 * (length - 2) + bit_length(digits[top]) - bit_length(square);
    int64_t rest[ROOM], divisor[ROOM];
    for (int i = 0; i < length; i++) {
        const int down = 32 * i - shift;
        divisor[i] = i < 4 || i == length - 1 ? 0 : digits[low + i - 4];
        rest[i] = down <= -32 || down >= 128 ? 0 : (down < 0 ? square << -down : square >> down) & 0xffffffff;
    }
    struct number quotient = {0, position - shift - 32 * (low - 4) + 1};
    for (int step = 0; step < BITS || quotient.exponent % 2; step++) {
        int first = length - 1;
        while (first && rest[first] == divisor[first]) first--;
        const bool fits = rest[first] >= divisor[first];
        int64_t carry = 0;
        for (int i = 0; i < length; i++) carry += 2 * (rest[i] - fits * divisor[i]), rest[i] = carry & 0xffffffff, carry >>= 32;
        quotient = (struct number){2 * quotient.significand + fits, quotient.exponent - 1};
    }
    *has_remainder = false;
    for (int i = 0; i < length; i++) *has_remainder |= rest[i] != 0;
    return quotient;
}

/* It divides the squares first and takes the root last, where the library compares products. */
void oracle_of_unit_vector(const struct format *f, const u128 *numbers, size_t count, struct truth *truths) {
    uint64_t words[SUM_WORDS];
    oracle_of_words(f, numbers, count, words);
    bool all_finite = true;
    for (size_t i = 0; i < count; i++) all_finite &= is_finite(f, numbers[i]);
    int low = 0, top = 133;
    while (top && !words[top]) top--;
    while (low < top && !words[low]) low++;
    for (size_t i = 0; i < count; i++) {
        const u128 sign = numbers[i] & sign_bit(f);
        if (!all_finite || numbers[i] == sign) {
            truths[i] = all_finite ? in_every_mode(sign, 0) : in_every_mode(infinity(f) | quiet_bit(f), words[134] || words[135] ? FE_INVALID : 0);
            continue;
        }
        const struct number n = decode(f, numbers[i]);
        bool has_remainder;
        const struct number square = ratio(n.significand * n.significand, 2 * n.exponent + 2148, words, low, top, &has_remainder);
        const u128 floor_root = u256_root((struct u256){0, square.significand});
        const struct number root = {2 * floor_root + (has_remainder || floor_root * floor_root != square.significand), square.exponent / 2 - 1};
        for (int mode = 0; mode < MODES; mode++) {
            truths[i].in[mode] = round_answer(f, root, !sign ? mode : mode == UPWARD ? DOWNWARD : mode == DOWNWARD ? UPWARD : mode);
            truths[i].in[mode].value |= sign;
        }
    }
}
