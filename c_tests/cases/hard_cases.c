/* Pairs whose result is on or very near a rounding boundary. Random pairs almost never are. */
#include "cases.h"

#include "../base/report.h"
#include "../base/u256.h"

static bool is_representable(const struct format *f, struct number n) {
    u128 value = encode(f, n);
    struct number back = decode(f, value);
    int shift = back.exponent - n.exponent;
    return is_finite(f, value) && (shift <= 0 || (shift < 128 && back.significand << shift == n.significand));
}

static bool add_if_representable(struct cases *cases, const char *family, struct number x,
                                 struct number y, int scale) {
    const struct format *f = cases->format;
    x.exponent += scale, y.exponent += scale;
    if (!is_representable(f, x) || !is_representable(f, y)) return false;
    add_pair(cases, family, encode(f, x), encode(f, y));
    return true;
}

/* Adds the pair near 1, at a random scale, and at both ends of the normal range. */
static bool add_at_every_scale(struct cases *cases, const char *family, struct number x, struct number y) {
    const struct format *f = cases->format;
    int leading = x.exponent + bit_length(x.significand) - 1;
    if (!add_if_representable(cases, family, x, y, -leading)) return false;
    const int exponents[] = {random_between(&cases->random, min_exponent(f), max_exponent(f)),
                             min_exponent(f) + random_between(&cases->random, 0, f->precision),
                             max_exponent(f) - random_between(&cases->random, 0, 1)};
    for (size_t i = 0; i < COUNT(exponents); i++)
        add_if_representable(cases, family, x, y, exponents[i] - leading);
    return true;
}

/* ---- Integer solutions of x^2 + y^2 = z^2 + k ---- */

struct triple {
    u128 x, y, z;
};

/* The n-th power of one of Berggren's maps. It keeps z - x and k. */
static struct triple stretch(struct triple t, u128 n) {
    u128 u = t.z - t.x, z = t.z + 2 * n * (t.y + n * u);
    return (struct triple){z - u, t.y + 2 * n * u, z};
}

/* Grows a solution until z has `length` bits, most likely, and y about `gap` fewer. */
static struct triple grow(struct random *r, struct triple t, int length, int gap) {
    for (;;) {
        if (random_word(r) & 1) t = (struct triple){t.y, t.x, t.z};
        struct triple next = stretch(t, random_between(r, 1, 3));
        if (bit_length(next.z) >= length - 2 * gap) break;
        t = next;
    }
    double u = (double)(t.z - t.x), z = (double)random_of_length(r, length);
    double n = (sqrt(u * (2 * z - u)) - (double)t.y) / (2 * u);
    return n >= 1 ? stretch(t, (u128)n) : t;
}

static const struct {
    const char *family;
    struct triple seed;
} seeds[] = {
    {"exact or a tie", {3, 4, 5}},
    {"exact or a tie", {9, 12, 15}},
    {"z^2 + 1", {5, 5, 7}},
    {"z^2 + 1", {4, 7, 8}},
    {"z^2 - 1", {2, 2, 3}},
    /* Just above a midpoint, z is odd and the legs must be even, which rules out k = 1. */
    {"z^2 + 3", {4, 6, 7}},
};

/* With z of `precision` bits the result is at a representable number; with one more, a midpoint. */
static bool add_triple(struct cases *cases, const char *family, struct triple seed, int length, int gap) {
    struct triple t = grow(&cases->random, seed, length, gap);
    if (t.x * t.x + t.y * t.y - t.z * t.z != seed.x * seed.x + seed.y * seed.y - seed.z * seed.z)
        die("the generator of \"%s\" is broken", family);
    if (bit_length(t.z) != length) return false;
    struct number x = {t.x, 0}, y = {t.y, 0};
    if (length < cases->format->precision) {
        /* The same two kinds of boundary among the subnormals. */
        add_if_representable(cases, family, x, y, least_exponent(cases->format));
        add_if_representable(cases, family, x, y, least_exponent(cases->format) - 1);
    }
    /* An ulp of the shorter leg takes a true triple just off its boundary, by less the shorter that leg is. */
    const int spare = cases->format->precision - bit_length(t.y);
    if (t.x * t.x + t.y * t.y == t.z * t.z && length > cases->format->precision && spare > 0)
        add_at_every_scale(cases, "beside a tie", x, (struct number){(t.y << spare) + random_word(&cases->random) % 2 * 2 - 1, -spare});
    return add_at_every_scale(cases, family, x, y);
}

static void add_triples(struct cases *cases, int effort) {
    int precision = cases->format->precision;
    struct random *r = &cases->random;
    for (size_t s = 0; s < COUNT(seeds); s++) {
        int found = 0;
        for (int gap = 0; gap <= precision / 2; gap++)
            for (int i = 0; i < (gap < 2 ? 8 * effort : effort); i++) {
                found += add_triple(cases, seeds[s].family, seeds[s].seed, precision, gap);
                found += add_triple(cases, seeds[s].family, seeds[s].seed, precision + 1, gap);
                add_triple(cases, seeds[s].family, seeds[s].seed, random_between(r, 4, precision - 1), gap / 4);
            }
        if (!found) die("no %s case of \"%s\"; raise the effort", cases->format->name, seeds[s].family);
    }
    /* Larger seeds have larger k, which gives every distance from a boundary, and so falls on both
       sides of any rounding test. */
    for (int size = 3; size < precision - 3; size++)
        for (int i = 0; i < 4 * effort; i++) {
            struct triple seed = {2 * random_of_length(r, size), 2 * random_of_length(r, size), 0};
            seed.z = u256_root(u256_add(u256_square(seed.x), u256_square(seed.y))) | 1;
            add_triple(cases, "z^2 + k", seed, precision + i % 2, random_between(r, 0, 2));
        }
}

/* z has two bits more than the format and x one, so the root lies in the binade above both operands.
   The 1 by which the sum exceeds z^2 is then all that tells the result from a midpoint or a number. */
static void add_carried_cases(struct cases *cases, int effort) {
    const struct triple seed = {4, 7, 8};
    int found = 0;
    for (int tries = 0; tries < 20000 * effort && found < 16 * effort; tries++) {
        struct triple t = grow(&cases->random, seed, cases->format->precision + 2, 0);
        if (t.x < t.y) t = (struct triple){t.y, t.x, t.z};
        if (bit_length(t.z) == cases->format->precision + 2 && bit_length(t.x) < bit_length(t.z))
            found += add_at_every_scale(cases, "carried", (struct number){t.x, 0}, (struct number){t.y, 0});
    }
    if (found < 16 * effort) die("too few carried %s cases", cases->format->name);
}

/* ---- Full-length operands as near a boundary as they can be ---- */

/* The boundary is j half ulps above a, and b = B / 2^gap ulps. The sum of squares misses it by
   k / 4^gap if B^2 - k = 4^(gap-1) j (4a + j). With j = r^2 - k and B = r + jt, that is
   1 + 2rt + jt^2 = 4^(gap-1) (4a + j), which Hensel's lemma solves for t bit by bit.
   Then the last bits of b^2 alone decide the rounding. */
static bool add_lifted(struct cases *cases, int gap) {
    int precision = cases->format->precision;
    struct random *random = &cases->random;
    u128 k = (u128)(i128)(8 * random_between(random, -4, 3) + 1);
    u128 r = 2 * random_bits(random, (precision - 2 * gap) / 2 + 1), j = r * r - k;
    if ((i128)j <= 0) return false;
    /* j is odd, so this is a midpoint; doubling j makes it a representable number. */
    int doubled = random_word(random) & 1, shift = 2 * gap - 2 + doubled;
    u128 steps = j << doubled, t = 1;
    for (int n = 3; n < shift + 2; n++)
        if ((1 + 2 * r * t + j * t * t - (steps << shift)) & bit(n)) t += bit(n - 1);
    if (random_word(random) & 1) t += bit(shift + 1);
    u128 b = r + j * t;
    if (bit_length(b) > precision) return false;
    struct u256 left = u256_add(u256_product(t, b + r), (struct u256){0, 1});
    u128 a = (u256_shift(left, -shift).low - steps) / 4;
    if (bit_length(a) != precision || b * b - k != (steps * (4 * a + steps)) << (2 * gap - 2)) return false;
    return add_at_every_scale(cases, "lifted", (struct number){a, 0}, (struct number){b, -gap});
}

static void add_lifted_cases(struct cases *cases, int effort) {
    int found = 0;
    for (int gap = 2; gap <= cases->format->precision / 2; gap++)
        for (int tries = 0, here = 0; tries < 200 * effort && here < effort; tries++)
            if (add_lifted(cases, gap)) here++, found++;
    if (!found) die("no lifted %s case; raise the effort", cases->format->name);
}

/* ---- Results aimed at a chosen number ---- */

/* Picks x about `gap` binades of y short of the target, and adds the three y that come nearest. */
static void aim(struct cases *cases, const char *family, struct number target, int gap) {
    const struct format *f = cases->format;
    int shortfall = bit_length(target.significand) - 2 * gap - 2;
    u128 below = target.significand - 1 - random_bits(&cases->random, shortfall);
    u128 x = encode(f, (struct number){below, target.exponent});
    if (!is_finite(f, x)) x--;
    struct number a = decode(f, x);
    struct u256 rest = u256_sub(u256_square(target.significand),
                                u256_square(a.significand << (a.exponent - target.exponent)));
    int extra = f->precision + 1 - u256_bit_length(rest) / 2;
    u128 y = encode(f, (struct number){u256_root(u256_shift(rest, 2 * extra)), target.exponent - extra});
    for (u128 near = y - (y > 0); near <= y + 1 && is_finite(f, near); near++) add_pair(cases, family, x, near);
}

static void add_aimed_cases(struct cases *cases, int effort) {
    const struct format *f = cases->format;
    struct random *r = &cases->random;
    int p = f->precision;
    for (int gap = 0; gap <= p / 2 + 1; gap++)
        for (int i = 0; i < effort; i++) {
            int anywhere = random_between(r, min_exponent(f), max_exponent(f));
            int exponent = i % 2 ? anywhere : 0;
            aim(cases, "boundary", (struct number){random_of_length(r, p + 1) << 2, exponent - p - 2}, gap);
            /* In eighths of the ulp above: a power of two, and the boundaries on either side. */
            u128 beside = bit(p + 2) + (u128)(i128)random_between(r, -8, 8);
            aim(cases, "power of two", (struct number){beside, exponent - p - 2}, gap);
            aim(cases, "overflow edge", (struct number){beside, max_exponent(f) + 1 - p - 2}, gap);
            aim(cases, "subnormal edge", (struct number){beside, min_exponent(f) - p - 2}, gap);
            u128 half_ulps = random_of_length(r, random_between(r, 3, p));
            aim(cases, "subnormal", (struct number){half_ulps << 1, least_exponent(f) - 2}, gap);
        }
}

/* ---- Thresholds ---- */

/* The first or last number of a binade, or one within it. */
static u128 in_binade(struct cases *cases, int exponent, int place) {
    int p = cases->format->precision;
    u128 significand = place == 0 ? bit(p - 1) : place == 1 ? bit(p) - 1 : random_of_length(&cases->random, p);
    return encode(cases->format, (struct number){significand, exponent - p + 1});
}

static void add_binades(struct cases *cases, int exponent, int gap) {
    for (int place = 0; place < 5; place++) {
        u128 x = in_binade(cases, exponent, place / 2);
        add_pair(cases, "threshold", x, in_binade(cases, exponent - gap, place < 4 ? place % 2 : 2));
    }
}

/* The library branches on an operand's binade or on the gap between two. Trying both ends of all
   of them covers both sides of each threshold, wherever it is moved to. */
static void add_thresholds(struct cases *cases) {
    const struct format *f = cases->format;
    int p = f->precision;
    for (int exponent = least_exponent(f); exponent <= max_exponent(f); exponent++) {
        bool at_an_end = exponent < min_exponent(f) + p || exponent > max_exponent(f) - 2;
        /* The wider formats have no threshold in between. */
        if (f->exponent_bits > 11 && !at_an_end && exponent % 512) continue;
        const int gaps[] = {0, p / 2 + random_between(&cases->random, 0, 2), exponent - least_exponent(f),
                            exponent - least_exponent(f) + 1, exponent > 0 ? exponent : p};
        for (size_t i = 0; i < COUNT(gaps); i++) add_binades(cases, exponent, gaps[i]);
        add_binades(cases, 0, exponent < 0 ? -exponent : 1);
    }
    const int exponents[] = {min_exponent(f), min_exponent(f) + p / 2, min_exponent(f) + p / 2 + 1, p, max_exponent(f)};
    for (size_t i = 0; i < COUNT(exponents); i++)
        for (int gap = 0; gap <= 2 * p + 4; gap++) add_binades(cases, exponents[i], gap);
}

void add_hard_cases(struct cases *cases, int effort) {
    add_triples(cases, effort);
    add_carried_cases(cases, effort);
    add_lifted_cases(cases, effort);
    add_aimed_cases(cases, effort);
    add_thresholds(cases);
}
