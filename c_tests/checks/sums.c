/* Holds hypot_sum to the oracle: its words to the last bit, and its root, however the vector is cut and merged. */
#include "../base/report.h"
#include "../calls/batch.h"
#include "../calls/effects.h"
#include "../calls/guard.h"
#include "../calls/library.h"
#include "../cases/vectors.h"

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

struct sum {
    uint64_t words[SUM_WORDS];
};

static const struct format *f;
static struct random r;
static bool under_bochs;
static struct stretch numbers_room, sum_room;
/* The first of `add` is for the format under test, the first of `root` for binary32, and the second of each for binary64. */
static struct { address add[2], root[2], merge; } code;
static struct { uint64_t vectors, faults; } tally;

static void expect(bool holds, const char *what, const struct vector *v, struct setting setting) {
    if (holds || tally.faults++ >= 5) return;
    printf("      wrong %s [%s; %zu numbers; %s, flush %#x]\n", what, v->family, v->count, mode_names[setting.mode], setting.flush);
    stop_if_asked();
}

/* Ends a call that may raise inexact and nothing else. */
static bool ends_quietly(struct setting setting) {
    const struct effects effects = end_call();
    enter(setting_at(0));
    return effects_are_allowed(effects, (struct allowed_flags){setting.raised, FE_INEXACT}, false);
}

/* The numbers lie against a guard page or a byte off, with signalling NaNs between them. So does the sum. */
static bool add(struct sum *sum, const struct format *of, const u128 *numbers, size_t count, ptrdiff_t stride, struct setting setting) {
    const size_t size = width(of), span = count ? (count - 1) * labs(stride) + 1 : 0, where = random_word(&r) % 3;
    unsigned char *low = where ? numbers_room.start + where - 1 : numbers_room.end - span * size;
    unsigned char *first = stride < 0 ? low + (span - 1) * size : low;
    for (size_t i = 0; i < span; i++) put(low + i * size, size, infinity(of) + 1);
    for (size_t i = 0; i < count; i++) put(first + (ptrdiff_t)(i * size) * stride, size, numbers[i]);
    struct sum *guarded = where ? (struct sum *)sum_room.start : (struct sum *)sum_room.end - 1;
    *guarded = *sum;
    enter(setting), begin_call(setting);
    ((void (*)(void *, void *, size_t, ptrdiff_t))code.add[of == &binary64])(guarded, count ? first : NULL, count, stride);
    const bool is_quiet = ends_quietly(setting);
    return *sum = *guarded, is_quiet;
}

static bool merge(struct sum *sum, const struct sum *other, struct setting setting) {
    enter(setting), begin_call(setting);
    ((void (*)(void *, const void *))code.merge)(sum, other);
    return ends_quietly(setting);
}

static u128 root(const struct sum *sum, const struct format *to) {
    return to == &binary64 ? from_double(((double (*)(const void *))code.root[1])(sum)) : from_float(((float (*)(const void *))code.root[0])(sum));
}

static bool has_root(const struct sum *sum, const struct format *to, struct answer right, struct setting setting) {
    enter(setting), begin_call(setting);
    const u128 value = root(sum, to);
    const struct effects effects = end_call();
    enter(setting_at(0));
    return value == right.value && effects_are_allowed(effects, (struct allowed_flags){right.flags | setting.raised, 0}, right.flags & FE_OVERFLOW);
}

static u128 widened(u128 x, const struct format *to) {
    return is_finite(f, x) ? encode(to, decode(f, x)) : infinity(to) + ((magnitude(f, x) - infinity(f)) << (to->precision - f->precision));
}

/* Whether adding the pieces word by word keeps the greatest payload. */
static bool has_one_payload(const struct vector *v) {
    u128 nan = 0;
    for (size_t i = 0; i < v->count; i++) {
        if (!is_nan(f, v->numbers[i])) continue;
        if (nan && nan != magnitude(f, v->numbers[i])) return false;
        nan = magnitude(f, v->numbers[i]);
    }
    return true;
}

/* Cuts the vector at random. Each piece goes straight into the sum, or is merged with it, or is added to it word by word.
   A piece of narrower numbers may be given as binary64. */
static void try_in_pieces(const struct vector *v, const u128 *doubles, const struct sum *right, struct setting setting) {
    static const ptrdiff_t strides[] = {1, 1, 1, -1, 2, -3};
    struct sum sum = {{0}};
    const int methods = has_one_payload(v) ? 3 : 2;
    for (size_t start = 0, size; start < v->count; start += size) {
        size = random_word(&r) % 3 ? random_word(&r) % (v->count - start + 1) : v->count - start;
        const int method = random_word(&r) % methods;
        const bool as_doubles = random_word(&r) % 4 == 0;
        struct sum piece = {{0}};
        expect(add(method ? &piece : &sum, as_doubles ? &binary64 : f, (as_doubles ? doubles : v->numbers) + start, size,
                   strides[random_word(&r) % COUNT(strides)], setting), "effects of adding", v, setting);
        if (method == 1) expect(merge(&sum, &piece, setting), "effects of merging", v, setting);
        for (size_t i = 0; method == 2 && i < SUM_WORDS; i++) sum.words[i] += piece.words[i];
    }
    expect(root(&sum, &binary64) == root(right, &binary64) && root(&sum, &binary32) == root(right, &binary32), "root of the pieces", v, setting);
    expect(add(&sum, f, NULL, 0, 1, setting) && memcmp(&sum, right, sizeof sum) == 0, "words of the pieces", v, setting);
}

static void try_vector(const struct vector *v) {
    static u128 doubles[LONGEST_VECTOR], floats[LONGEST_VECTOR];
    bool all_finite = true;
    for (size_t i = 0; i < v->count; i++) {
        doubles[i] = f == &binary64 ? v->numbers[i] : widened(v->numbers[i], &binary64), all_finite &= is_finite(f, v->numbers[i]);
        if (f != &binary64) floats[i] = widened(v->numbers[i], &binary32);
    }
    struct sum right, sum = {{0}};
    oracle_of_words(f, v->numbers, v->count, right.words);
    /* No operand is flushed, so even a subnormal one must be right in every setting. */
    const struct setting setting = setting_at(random_word(&r) % setting_count());
    tally.vectors++;
    expect(add(&sum, f, v->numbers, v->count, 1, setting), "effects of adding", v, setting);
    expect(memcmp(&sum, &right, sizeof sum) == 0, "words", v, setting);
    expect(has_root(&sum, &binary64, oracle_of_many(&binary64, doubles, v->count, 1).in[setting.mode], setting), "binary64 root", v, setting);
    if (all_finite || f != &binary64) {
        const struct truth truth = f == &binary64 ? oracle_rounded_to(&binary32, doubles, v->count) : oracle_of_many(&binary32, floats, v->count, 1);
        expect(has_root(&sum, &binary32, truth.in[setting.mode], setting), "binary32 root", v, setting);
    }
    try_in_pieces(v, doubles, &right, setting);
}

/* The binades below its first that a band has. The cascade sums a band with no error. */
static int band_depth(void) { return f == &binary64 ? 20 : 41 - f->precision; }

/* The cascade takes a block whose numbers span few binades. Here they span every depth around its limit, at any scale and
   at both ends of the range, with full significands. Most are of one size, so that each level gets as full as it can. */
static void try_every_depth(int effort) {
    static struct vector v = {.family = "a block of two sizes"};
    const int p = f->precision;
    for (int round = 0; round < 40 * effort; round++)
        for (int depth = 0; depth < band_depth() + 12; depth++) {
            const int tops[] = {0, max_exponent(f) - round % 3, min_exponent(f) + depth - round % 3, random_between(&r, min_exponent(f), max_exponent(f))};
            const int top = tops[round % COUNT(tops)], share = 1 + random_word(&r) % 3 * 31;
            const u128 repeated = random_of_length(&r, p) | 1;
            v.count = round % 8 < 4 ? 1024 : random_between(&r, 16, 80);
            for (size_t i = 0; i < v.count; i++) {
                const u128 significand = round % 5 == 0 ? bit(p) - 1 : round % 5 == 1 ? repeated : random_of_length(&r, p);
                const bool is_small = i && (int)(random_word(&r) % 64) < share;
                v.numbers[i] = encode(f, (struct number){significand, top - p + 1 - (is_small ? depth : 0)});
            }
            if (under_bochs) avoid_the_fma_of_bochs(f, &v);
            try_vector(&v);
        }
}

/* A number with this exponent field: the least, the greatest or any. */
static u128 in_binade(int field) {
    const u128 fractions[] = {0, min_normal(f) - 1, random_bits(&r, f->precision - 1)};
    return (field * min_normal(f) + fractions[random_word(&r) % COUNT(fractions)]) | (random_word(&r) & 1 ? sign_bit(f) : 0);
}

/* A wider block is taken a band at a time. A band is skipped, or ends the search, if it has under a 64th of the block or
   a fifth of what is left. Here each band has a few numbers, or about one of those shares, or more. They lie on its top
   and its floor, and the next band starts right below that floor, or lower. The last numbers are stragglers, subnormal or zero. */
static void try_bands(int rounds) {
    static struct vector v = {.family = "a block of several bands"};
    const int special = 2 * max_exponent(f) + 1, depth = band_depth();
    for (int round = 0; round < rounds; round++) {
        const int count = round % 4 == 0 ? 1024 : random_between(&r, 16, round % 64 == 1 ? 2100 : 330), outliers = random_between(&r, 0, 7) - 3;
        const int tops[] = {special - 1, special - 2, random_between(&r, 1, special - 1), random_between(&r, 1, 6) * (depth + 1) + random_between(&r, -1, 1)};
        int top = tops[random_word(&r) % COUNT(tops)], left = count;
        if (top >= special) top = special - 1;
        v.count = 0;
        for (int band = 0, bands = random_between(&r, 1, 8); band < bands && top > 0 && left > 0; band++) {
            const int sizes[] = {1, count / 64, count / 64 + 1, left / 5, left / 5 + 1, left / 2, left / 2, left - 2, left};
            const int floor = top > depth ? top - depth : 1, size = sizes[random_word(&r) % (band < outliers ? 2 : COUNT(sizes))];
            for (int i = 0; i == 0 || (i < size && left > 0); i++, left--) {
                const int fields[] = {top, floor, random_between(&r, floor, top)};
                v.numbers[v.count++] = in_binade(fields[i ? random_word(&r) % COUNT(fields) : 0]);
            }
            top = floor - 1 - (random_word(&r) % 3 ? 0 : random_between(&r, 1, 2 * depth));
        }
        for (const int kind = random_between(&r, 0, 2); left > 0; left--)
            v.numbers[v.count++] = kind == 0 || random_word(&r) % 2 ? 0 : in_binade(kind == 1 || top < 0 ? 0 : random_between(&r, 0, top));
        for (int i = round % 7 ? 0 : random_between(&r, 1, 3); i > 0; i--) v.numbers[random_word(&r) % v.count] = in_binade(special);
        if (round % 3) shuffle(&r, &v);
        if (under_bochs) avoid_the_fma_of_bochs(f, &v);
        try_vector(&v);
    }
}

/* 2^31 copies of a sum, added word by word, are that sum doubled 31 times. Every function must take them. */
static void try_the_most_sums(void) {
    static struct vector v = {.family = "2^31 sums", .count = 64};
    const struct setting setting = setting_at(0);
    for (size_t i = 0; i < v.count; i++) v.numbers[i] = i ? random_word(&r) % (infinity(f) >> i % 2) : infinity(f) - 1;
    struct sum doubled = {{0}}, multiplied, merged = {{0}};
    add(&doubled, f, v.numbers, v.count, 1, setting);
    for (size_t i = 0; i < SUM_WORDS; i++) multiplied.words[i] = doubled.words[i] << 31;
    for (int i = 0; i < 31; i++) merge(&doubled, &doubled, setting);
    merge(&merged, &multiplied, setting);
    expect(root(&multiplied, f) == infinity(f) && memcmp(&merged, &doubled, sizeof merged) == 0, "merge", &v, setting);
    add(&doubled, f, v.numbers, v.count, 1, setting), add(&multiplied, f, v.numbers, v.count, 1, setting);
    expect(memcmp(&multiplied, &doubled, sizeof merged) == 0, "words", &v, setting);
}

/* Any words give some number, and leave words that can be added again. */
static void try_arbitrary_words(void) {
    static struct vector v = {.family = "arbitrary words", .count = 40};
    for (int round = 0; round < 2000; round++) {
        struct sum sum = {{0}};
        for (size_t i = random_word(&r) % 134, end = round % 2 ? 134 : SUM_WORDS; i < end; i++) sum.words[i] = round % 3 ? random_word(&r) : UINT64_MAX;
        for (size_t i = 0; i < v.count; i++) v.numbers[i] = infinity(f) - 1 - random_bits(&r, f->precision);
        root(&sum, f == &binary64 ? f : &binary32);
        if (round % 4 < 2) merge(&sum, &sum, setting_at(0));
        add(&sum, f, v.numbers, v.count, 1, setting_at(0));
        for (size_t i = 0; i < SUM_WORDS; i++) expect(sum.words[i] >> 32 == 0, "size of a word", &v, setting_at(0));
    }
}

int main(int argc, char **argv) {
    under_bochs = argc == 4 && strcmp(argv[3], "--bochs") == 0;
    const bool is_quick = under_bochs || (argc == 4 && strcmp(argv[3], "--quick") == 0);
    if (argc != 3 + is_quick) die("usage: sums EFFORT LIBRARY [--quick | --bochs]");
    const int effort = parse_count("EFFORT", argv[1], 1);
    const char *library = argv[2];
    numbers_room = between_guards(3 * LONGEST_VECTOR * sizeof(double) + 1), sum_room = between_guards(sizeof(struct sum));
    code.add[1] = find_by_shape(library, SUM_ADD, &binary64).code, code.merge = find_by_shape(library, SUM_MERGE, &binary64).code;
    code.root[0] = find_by_shape(library, SUM_ROOT, &binary32).code, code.root[1] = find_by_shape(library, SUM_ROOT, &binary64).code;
    const struct format *const formats[] = {&binary64, &binary32, &binary16, &bfloat16};
    for (size_t i = 0; i < COUNT(formats); i++) {
        f = formats[i], tally.vectors = tally.faults = 0;
        code.add[0] = find_by_shape(library, SUM_ADD, f).code;
        /* An emulator is slow, so a quick run takes only the vectors that are made for the SIMD code. */
        if (!is_quick) for_each_vector(f, 9, effort, try_vector);
        try_every_depth(effort), try_bands((is_quick ? 300 : 2000) * effort);
        /* Its vectors are too short for AVX-512. */
        if (!under_bochs) try_arbitrary_words();
        /* This needs a root of the same format, which overflows. */
        if (width(f) > 2) try_the_most_sums();
        verdict(!tally.faults, "%s: the words and roots of %lu sums, whole and in pieces: %lu faults", f->name, tally.vectors, tally.faults);
    }
    return finish();
}
