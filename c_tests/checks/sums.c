/* Holds hypot_sum to the oracle: its words to the last bit, and its root, however the vector is cut and merged. */
#include "../calls/driver.h"

struct sum {
    uint64_t words[SUM_WORDS];
};

static const struct format *f;
static struct random r;
/* The first of `add` is for the format under test, the first of `root` for binary32, and the second of each for binary64. */
static struct { struct function add[2], root[2], merge; } code;

static void check(bool holds, const char *what, const struct vector *v, struct setting setting) {
    expect(holds, setting, "wrong %s for %s", what, show_vector(f, v));
}

/* Whether the call raises nothing but inexact. */
static bool is_quiet(const struct function *function, struct setting setting, struct arguments a) {
    return effects_are_allowed(guarded_call(function, setting, a), (struct allowed_flags){setting.raised, FE_INEXACT}, false);
}

/* The numbers have signalling NaNs between them. They and the sum lie against guard pages. */
static bool add(struct sum *sum, const struct format *of, const u128 *numbers, size_t count, ptrdiff_t stride, struct setting setting) {
    void *first = place_vector(&r, of, numbers, count, stride, infinity(of) + 1);
    struct sum *guarded = (struct sum *)place(&r, 1, sizeof *sum, false);
    *guarded = *sum;
    const bool was_quiet = is_quiet(&code.add[of == &binary64], setting, (struct arguments){first, .sum = guarded, .dim = count, .stride = stride});
    return *sum = *guarded, was_quiet;
}

static bool merge(struct sum *sum, struct sum *other, struct setting setting) {
    return is_quiet(&code.merge, setting, (struct arguments){other, .sum = sum});
}

static u128 root(struct sum *sum, const struct format *to) {
    u128 value = 0;
    return invoke(&code.root[to == &binary64], (struct arguments){.sum = sum, .norms = &value}), value;
}

static bool has_root(struct sum *sum, const struct format *to, struct answer right, struct setting setting) {
    u128 value = 0;
    const struct effects effects = guarded_call(&code.root[to == &binary64], setting, (struct arguments){.sum = sum, .norms = &value});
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
static void try_in_pieces(const struct vector *v, const u128 *doubles, struct sum *right, struct setting setting) {
    static const ptrdiff_t strides[] = {1, 1, 1, -1, 2, -3};
    struct sum sum = {{0}};
    const int methods = has_one_payload(v) ? 3 : 2;
    for (size_t start = 0, size; start < v->count; start += size) {
        size = random_word(&r) % 3 ? random_word(&r) % (v->count - start + 1) : v->count - start;
        const int method = random_word(&r) % methods;
        const bool as_doubles = random_word(&r) % 4 == 0;
        struct sum piece = {{0}};
        check(add(method ? &piece : &sum, as_doubles ? &binary64 : f, (as_doubles ? doubles : v->numbers) + start, size,
                   strides[random_word(&r) % COUNT(strides)], setting), "effects of adding", v, setting);
        if (method == 1) check(merge(&sum, &piece, setting), "effects of merging", v, setting);
        for (size_t i = 0; method == 2 && i < SUM_WORDS; i++) sum.words[i] += piece.words[i];
    }
    check(root(&sum, &binary64) == root(right, &binary64) && root(&sum, &binary32) == root(right, &binary32), "root of the pieces", v, setting);
    check(add(&sum, f, NULL, 0, 1, setting) && memcmp(&sum, right, sizeof sum) == 0, "words of the pieces", v, setting);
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
    check(add(&sum, f, v->numbers, v->count, 1, setting), "effects of adding", v, setting);
    check(memcmp(&sum, &right, sizeof sum) == 0, "words", v, setting);
    check(has_root(&sum, &binary64, oracle_of_many(&binary64, doubles, v->count, 1).in[setting.mode], setting), "binary64 root", v, setting);
    if (all_finite || f != &binary64) {
        const struct truth truth = f == &binary64 ? oracle_rounded_to(&binary32, doubles, v->count) : oracle_of_many(&binary32, floats, v->count, 1);
        check(has_root(&sum, &binary32, truth.in[setting.mode], setting), "binary32 root", v, setting);
    }
    try_in_pieces(v, doubles, &right, setting);
}

/* The binades below its first that a band has. The cascade sums a band with no error. */
static int band_depth(void) { return f == &binary64 ? 20 : 41 - f->precision; }

/* The cascade takes a block whose numbers span few binades. Here they span every depth around its limit, at any scale and
   at both ends of the range, with full significands. Most are of one size, so that each level gets as full as it can. */
static void try_every_depth(void) {
    static struct vector v = {.family = "a block of two sizes"};
    const int p = f->precision;
    for (int round = 0; round < 40 * run.effort; round++)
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
            if (run.under_bochs) avoid_the_fma_of_bochs(f, &v);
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
        if (run.under_bochs) avoid_the_fma_of_bochs(f, &v);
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
    check(root(&multiplied, f) == infinity(f) && memcmp(&merged, &doubled, sizeof merged) == 0, "merge", &v, setting);
    add(&doubled, f, v.numbers, v.count, 1, setting), add(&multiplied, f, v.numbers, v.count, 1, setting);
    check(memcmp(&multiplied, &doubled, sizeof merged) == 0, "words", &v, setting);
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
        for (size_t i = 0; i < SUM_WORDS; i++) check(sum.words[i] >> 32 == 0, "size of a word", &v, setting_at(0));
    }
}

int main(int argc, char **argv) {
    read_command_line(argc, argv, true);
    code.add[1] = find_by_shape(run.library, SUM_ADD, &binary64), code.merge = find_by_shape(run.library, SUM_MERGE, &binary64);
    code.root[0] = find_by_shape(run.library, SUM_ROOT, &binary32), code.root[1] = find_by_shape(run.library, SUM_ROOT, &binary64);
    const struct format *const formats[] = {&binary64, &binary32, &binary16, &bfloat16};
    for (size_t i = 0; i < COUNT(formats); i++) {
        f = formats[i], code.add[0] = find_by_shape(run.library, SUM_ADD, f);
        /* An emulator is slow, so a quick run takes only the vectors that are made for the SIMD code. */
        if (!run.is_quick) for_each_vector(f, 9, run.effort, try_vector);
        try_every_depth(), try_bands((run.is_quick ? 300 : 2000) * run.effort);
        /* Its vectors are too short for AVX-512. */
        if (!run.under_bochs) try_arbitrary_words();
        /* This needs a root of the same format, which overflows. */
        if (width(f) > 2) try_the_most_sums();
        conclude("%s: the words and roots of %lu sums, whole and in pieces", f->name, tally.vectors);
    }
    return finish();
}
