#include "cases.h"

#include "../base/report.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

struct cases no_cases(const struct format *f, uint64_t seed) {
    struct random mixer = {seed};
    return (struct cases){.format = f, .random = {random_word(&mixer)}};
}

void free_cases(struct cases *cases) { free(cases->pairs); }

static void append(struct cases *cases, struct pair pair) {
    if (cases->count == cases->capacity) {
        cases->capacity = 2 * cases->capacity + 1024;
        cases->pairs = realloc(cases->pairs, cases->capacity * sizeof pair);
        if (!cases->pairs) die("out of memory; ask for fewer cases");
    }
    cases->pairs[cases->count++] = pair;
}

void add_pair(struct cases *cases, const char *family, u128 x, u128 y) {
    uint64_t coins = random_word(&cases->random);
    if (coins & 1) x ^= sign_bit(cases->format);
    if (coins & 2) y ^= sign_bit(cases->format);
    append(cases, coins & 4 ? (struct pair){x, y, family} : (struct pair){y, x, family});
}

void add_special_cases(struct cases *cases) {
    const struct format *f = cases->format;
    u128 inf = infinity(f), quiet = quiet_bit(f), one = encode(f, (struct number){1, 0});
    const u128 values[] = {0,   1,       2,           min_normal(f) - 1, min_normal(f),   one,
                           inf - 1, inf, inf + 1, inf + quiet - 1,   inf + quiet, inf + 2 * quiet - 1};
    for (size_t i = 0; i < 2 * COUNT(values); i++)
        for (size_t j = 0; j < 2 * COUNT(values); j++)
            append(cases, (struct pair){values[i / 2] | i % 2 * sign_bit(f),
                                        values[j / 2] | j % 2 * sign_bit(f), "special"});
}

void add_one_of_each_kind(struct cases *cases) {
    const struct format *f = cases->format;
    const u128 inf = infinity(f), one = encode(f, (struct number){1, 0});
    const u128 pairs[][2] = {{inf - 1, inf - 1}, {1, 1}, {inf + 1, one}, {inf, inf + quiet_bit(f)}, {one, one}, {one + 1, 0}};
    for (size_t i = 0; i < COUNT(pairs); i++) add_pair(cases, "one of each kind", pairs[i][0], pairs[i][1]);
}

void add_one_for_each_loop(struct cases *cases) {
    const struct format *f = cases->format;
    const u128 two = encode(f, (struct number){2, 0}), three = encode(f, (struct number){3, 0});
    const u128 huge = (u128)(max_exponent(f) - 8) * min_normal(f), nan = infinity(f) + quiet_bit(f);
    const u128 pairs[][2] = {{two, three}, {three, 0}, {three, min_normal(f)}, {two + huge, three + huge}, {nan, two}, {nan, two + huge}, {2, 3}};
    for (size_t i = 0; i < COUNT(pairs); i++) add_pair(cases, "one for each loop", pairs[i][0], pairs[i][1]);
}

/* |value| * 2^scale, with random bits wherever the format is wider than a double. */
static u128 convert(struct cases *cases, double value, int scale) {
    struct number n = decode(&binary64, from_double(value));
    u128 wide = n.significand << 64 | random_word(&cases->random);
    return encode(cases->format, (struct number){wide, n.exponent - 64 + scale});
}

void add_random_cases(struct cases *cases, size_t count) {
    const struct format *f = cases->format;
    struct random *r = &cases->random;
    for (size_t i = 0; i < count; i++) {
        double x, y;
        random_normals(r, &x, &y);
        if (i % 4 == 1) {
            add_pair(cases, "pixels", encode(f, (struct number){llround(fabs(8 * x)), 0}),
                     encode(f, (struct number){llround(fabs(8 * y)), 0}));
        } else if (i % 4 == 3) {
            u128 first = random_bits(r, bit_length(infinity(f)));
            add_pair(cases, "random encodings", first, random_bits(r, bit_length(infinity(f))));
        } else {
            int scale = i % 4 ? random_between(r, least_exponent(f), max_exponent(f)) : 0;
            u128 first = convert(cases, x, scale);
            add_pair(cases, i % 4 ? "wide" : "normal", first, convert(cases, y, scale));
        }
    }
}

void add_16_bit_cases(struct cases *cases, size_t count) {
    struct random *r = &cases->random;
    const u128 inf = infinity(cases->format), binades = 4 * min_normal(cases->format);
    for (size_t i = 0; i < count; i++) {
        /* A quarter each are at the two ends of the range. */
        const u128 x = i % 4 == 0 ? random_word(r) % binades : i % 4 == 1 ? inf - random_word(r) % binades : random_bits(r, 15);
        add_pair(cases, "16 bits", x, i % 3 ? x - random_word(r) % (x < binades ? x + 1 : binades) : random_bits(r, 15));
    }
}

static bool parse(const struct format *f, const char *text, u128 *value) {
    char *end;
    if (strstr(text, "snan")) {
        *value = (infinity(f) + 1) | (strchr(text, '-') ? sign_bit(f) : 0);
        return true;
    }
    *value = f == &binary32 ? from_float(strtof(text, &end)) : from_double(strtod(text, &end));
    return end != text;
}

void add_cases_from_file(struct cases *cases, const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) die("cannot read %s: %s", path, strerror(errno));
    char line[1024];
    for (int number = 1; fgets(line, sizeof line, file); number++) {
        line[strcspn(line, "#")] = '\0';
        const char *x = strtok(line, ", \t\r\n"), *y = strtok(NULL, ", \t\r\n");
        if (!x || strcmp(x, "x") == 0) continue;
        struct pair pair = {.family = path};
        if (!y || !parse(cases->format, x, &pair.x) || !parse(cases->format, y, &pair.y))
            die("%s:%d: expected two numbers, as in 0x1p-3,1.5", path, number);
        append(cases, pair);
    }
    fclose(file);
    if (cases->count == 0) die("%s holds no pairs", path);
}

static bool has_32_bits(u128 significand) { return significand && bit_length(significand) - __builtin_ctzll(significand) == 32; }

bool may_meet_bochs_fault(const struct format *f, struct pair pair) {
    if (!is_finite(f, pair.x) || !is_finite(f, pair.y)) return false;
    const struct number a = decode(f, pair.x), b = decode(f, pair.y);
    const long double x = ldexpl(a.significand, a.exponent), y = ldexpl(b.significand, b.exponent);
    const long double nearness = ldexpl(1, 4 - f->precision);
    int exponent;
    return (fabsl(frexpl((x * x + y * y) * (1 + nearness), &exponent) - 0.5L) < nearness && exponent % 2 == 0) ||
           has_32_bits(a.significand) || has_32_bits(b.significand);
}

void avoid_bochs_faults(struct cases *cases) {
    const struct format *f = cases->format;
    for (struct pair *pair = cases->pairs; pair < cases->pairs + cases->count; pair++)
        if (may_meet_bochs_fault(f, *pair)) pair->x = encode(f, (struct number){3, 0}), pair->y = encode(f, (struct number){4, 0});
}
