#include "quotients.h"

#include "../base/u256.h"

static const struct format *f;
static struct random r;
static struct vector v;
static void (*user)(const struct vector *);

static void push(u128 significand, int exponent) {
    v.numbers[v.count++] = encode(f, (struct number){significand, exponent}) ^ (random_word(&r) & 1 ? sign_bit(f) : 0);
}

static void emit(const char *family) {
    v.family = family;
    shuffle(&r, &v);
    user(&v);
    v.count = 0;
}

/* An exponent for the norm: near 1, anywhere, or near either end of the range. */
static int any_size(void) {
    const int sizes[] = {0, 0, 0, random_between(&r, min_exponent(f), max_exponent(f)), max_exponent(f), min_exponent(f) + random_between(&r, 0, 2 * f->precision)};
    return sizes[random_word(&r) % COUNT(sizes)];
}

/* Adds up to `most` numbers whose squares fall just short of `rest`, each as large as it can be. */
static void fill_greedily(struct u256 rest, int scale, size_t most) {
    for (; most && u256_bit_length(rest); most--) {
        u128 next = u256_root(rest);
        if (bit_length(next) > f->precision) next &= ~(bit(bit_length(next) - f->precision) - 1);
        rest = u256_sub(rest, u256_square(next)), push(next, scale);
    }
}

/* The floor of dividend * 2^shift / divisor. */
static struct u256 scaled_ratio(u128 dividend, int shift, u128 divisor) {
    struct u256 quotient = {0, dividend / divisor};
    for (u128 rest = dividend % divisor; shift; shift--) {
        const bool fits = (rest *= 2) >= divisor;
        rest -= fits * divisor, quotient = u256_add(u256_shift(quotient, 1), (struct u256){0, fits});
    }
    return quotient;
}

/* One number over the norm is to be m / 2^k, a number of the format or a midpoint. Each of the last `greedy` numbers brings
   the sum of squares about 2^-p nearer to what that needs, and one more ulp on the last crosses it. If m is just below 2^k,
   the first of them is small, and alone comes within 2^-2p. */
static void near_a_boundary(size_t greedy, size_t others) {
    const int p = f->precision, depth = random_word(&r) % 3 ? 0 : random_between(&r, 1, 12), k = p + 1 + depth, extra = p + 1;
    const u128 x = random_of_length(&r, p), m = depth || random_word(&r) % 2 ? random_of_length(&r, p + 1) : bit(k) - 1 - random_bits(&r, 3);
    struct u256 rest = u256_sub(scaled_ratio(x * x, 2 * (k + extra), m * m), u256_square(x << extra));
    const int scale = any_size() - p - extra - depth;
    push(x, scale + extra);
    for (const int room = (u256_bit_length(rest) - bit_length(others)) / 2 - 1; others && room > p; others--) {
        const u128 next = random_bits(&r, p) << (room - p);
        rest = u256_sub(rest, u256_square(next)), push(next, scale);
    }
    fill_greedily(rest, scale, greedy);
    if (random_word(&r) % 2 && is_finite(f, v.numbers[v.count - 1])) v.numbers[v.count - 1]++;
    emit("a quotient near a boundary");
}

/* The sum of squares is a power of four, so each quotient is exact. One more number may spoil that. */
static void exact(size_t others) {
    const int bits = random_between(&r, 1, f->precision), scale = any_size() - bits;
    u128 rest = bit(2 * bits);
    for (const int room = bits - 1 - (bit_length(others) + 1) / 2; others; others--) {
        const u128 next = room > 0 && random_word(&r) % 4 ? random_bits(&r, room) : 0;
        rest -= next * next, push(next, scale);
    }
    if (rest == bit(2 * bits) && random_word(&r) % 2) for (int i = 0; i < 4; i++) push(1, scale + bits - 1);
    else fill_greedily((struct u256){0, rest}, scale, LONGEST_VECTOR);
    if (random_word(&r) % 4 == 0) push(1, scale - random_between(&r, 0, max_exponent(f)));
    emit("exact quotients");
}

/* Three numbers in each binade lead down to a few subnormal ones, and the norm is exactly a small power of two. So those
   have quotients that are exact, or ties, or a quarter of an ulp from either. */
static void subnormal_ties(void) {
    const int top = random_between(&r, 0, 2), bits = random_between(&r, 3, f->precision + 1), least = least_exponent(f);
    for (int exponent = top - 1; exponent >= least + bits; exponent--)
        for (int i = 0; i < 3; i++) push(1, exponent);
    const u128 first = bit(bits) - 1 - random_bits(&r, random_between(&r, 0, bits - 1));
    if (bit_length(first) > f->precision) fill_greedily((struct u256){0, bit(2 * bits)}, least, LONGEST_VECTOR);
    else push(first, least), fill_greedily((struct u256){0, bit(2 * bits) - first * first}, least, LONGEST_VECTOR);
    emit("subnormal ties");
}

/* Beside one large number, the others have quotients around the least normal number, or around the ends of the window, or
   below half the least subnormal. */
static void tiny_quotients(size_t count) {
    const int p = f->precision, top = random_between(&r, 0, max_exponent(f)), window = f == &binary64 ? 512 : 64;
    const int centres[] = {min_exponent(f), min_exponent(f), least_exponent(f), -window}, centre = centres[random_word(&r) % COUNT(centres)];
    const u128 large = random_word(&r) % 2 ? bit(p - 1) : random_of_length(&r, p);
    push(large, top - p + 1);
    while (v.count < count) push(random_word(&r) % 2 ? large - random_between(&r, 0, 2) : random_of_length(&r, p), top - p + 1 + centre + random_between(&r, -2, 2));
    emit("tiny quotients");
}

/* The norm falls short of z by about 2^-2p or 2^-3p of it, or exceeds it by as little. So the last number's quotient is that
   near the least normal number, where underflow begins. */
static void where_underflow_begins(size_t greedy) {
    const int p = f->precision, scale = random_between(&r, 0, max_exponent(f) - 1) - 2 * p + 1;
    const u128 z = random_of_length(&r, p) | 1, first = (z - 1) << p;
    push(first, scale);
    fill_greedily(u256_sub(u256_square(z << p), u256_square(first)), scale, greedy);
    v.numbers[v.count - 1] += random_word(&r) % 2;
    push(z, scale + p + min_exponent(f));
    emit("a quotient where underflow begins");
}

/* A short number at the top of the window has no rounding error, so the residual is only the square of one at its start. */
static void across_the_window(size_t count) {
    const int start = f == &binary64 ? -384 : -32, end = f == &binary64 ? 128 : 32;
    push(random_between(&r, 4, 7), end - 3);
    while (v.count < count) push(random_of_length(&r, f->precision), start - f->precision + 1);
    emit("quotients across the window");
}

void for_each_hard_quotient(const struct format *format, uint64_t seed, int effort, void (*use)(const struct vector *)) {
    f = format, r = (struct random){seed}, user = use;
    for (int round = 0; round < 1500 * effort; round++) {
        const size_t others = round % 100 == 0 ? random_between(&r, 1000, 2100) : round % 3 ? 0 : random_between(&r, 1, 40);
        near_a_boundary(1 + round % 4 + (others > 0), others);
        if (round % 3 == 0) exact(round % 2 ? (size_t)random_between(&r, 0, 3) : others), tiny_quotients(round % 2 ? (size_t)random_between(&r, 2, 4) : 2 + others);
        if (round % 10 == 0) where_underflow_begins(1 + round / 10 % 3);
        if (round % 50 == 0 && f->precision >= binary32.precision) across_the_window(2 + round / 50 % 4);
        if (round % (f == &binary64 ? 1500 : 50) == 0) subnormal_ties();
    }
}
