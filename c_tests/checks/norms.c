/* Holds the functions of more than two operands to the oracle. Each vector goes through every function that can take
   it, in several orders and strides, so all of those must agree. */
#include "../base/report.h"
#include "../calls/effects.h"
#include "../calls/guard.h"
#include "../calls/library.h"
#include "../cases/vectors.h"

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

enum { FILLERS = 3, MOST_ROWS = 150, WIDEST_ROW = 9, MILLION = 1 << 20 };

static const struct format *f;
static size_t size;
static struct { address of_three, of_four, of_many, of_triples, of_rows; } code;
static struct random r;
static struct stretch stretches[4];
static struct { uint64_t vectors, calls, faults; } tally;

static void fault(const char *function, const char *what, const struct vector *v, struct setting setting) {
    if (tally.faults++ >= 5) return;
    printf("      %s: wrong %s [%s; %zu numbers; %s, flush %#x]", function, what, v->family, v->count, mode_names[setting.mode], setting.flush);
    for (size_t i = 0; i < v->count && i < 8; i++) printf(" %s", show(f, v->numbers[i]).chars);
    putchar('\n');
    stop_if_asked();
}

static void begin(struct setting setting) { enter(setting), begin_call(setting), tally.calls++; }

static struct effects end(void) {
    const struct effects effects = end_call();
    enter(setting_at(0));
    return effects;
}

/* Ends a call that has returned one norm. */
static void judge(const char *function, u128 value, const struct vector *v, const struct norms *right, struct setting setting) {
    const struct effects effects = end();
    struct allowed_flags allowed = {0, 0};
    allow_norm(&allowed, right, setting);
    const bool overflows = right->whole.in[setting.mode].flags & effects.flags & FE_OVERFLOW;
    if (!effects_are_allowed(effects, allowed, overflows)) fault(function, "flags or errno", v, setting);
    if (!norm_is_allowed(right, setting, value)) fault(function, "value", v, setting);
}

static u128 call_of_three(const u128 *n) {
    if (f == &binary32) return from_float(((float (*)(float, float, float))code.of_three)(to_float(n[0]), to_float(n[1]), to_float(n[2])));
    return from_double(((double (*)(double, double, double))code.of_three)(to_double(n[0]), to_double(n[1]), to_double(n[2])));
}

static u128 call_of_four(const u128 *n) {
    if (f == &binary32) return from_float(((float (*)(float, float, float, float))code.of_four)(to_float(n[0]), to_float(n[1]), to_float(n[2]), to_float(n[3])));
    return from_double(((double (*)(double, double, double, double))code.of_four)(to_double(n[0]), to_double(n[1]), to_double(n[2]), to_double(n[3])));
}

static u128 call_of_many(const void *first, size_t count, ptrdiff_t stride) {
    if (f == &binary32) return from_float(((float (*)(const void *, size_t, ptrdiff_t))code.of_many)(first, count, stride));
    return from_double(((double (*)(const void *, size_t, ptrdiff_t))code.of_many)(first, count, stride));
}

/* Against either guard page, or a byte off. */
static unsigned char *place(int stretch, size_t count) {
    const int where = random_between(&r, 0, 2);
    return where ? stretches[stretch].start + where - 1 : stretches[stretch].end - count * size;
}

static void try_strided(const struct vector *v, ptrdiff_t stride, struct setting setting, const struct norms *right) {
    const size_t span = v->count ? (v->count - 1) * labs(stride) + 1 : 0;
    unsigned char *low = place(0, span), *first = stride < 0 ? low + (span - 1) * size : low;
    /* Between the elements lie NaNs. */
    memset(low, 0xff, span * size);
    for (size_t i = 0; i < v->count; i++) put(first + (ptrdiff_t)i * stride * (ptrdiff_t)size, size, v->numbers[i]);
    begin(setting);
    judge("nd", call_of_many(v->count ? first : NULL, v->count, stride), v, right, setting);
}

/* Short vectors wait here for an array's worth of their own length. */
static struct waiting {
    u128 numbers[MOST_ROWS][WIDEST_ROW];
    struct norms truths[MOST_ROWS];
    size_t count;
} waiting[WIDEST_ROW + 1];

/* `picks` names the waiting vector of each row. */
static void try_rows(size_t dimension, const size_t *picks, size_t count, bool in_columns) {
    const struct waiting *w = &waiting[dimension];
    const struct setting setting = setting_at(random_word(&r) % setting_count());
    unsigned char *arrays[3] = {place(0, in_columns ? count : count * dimension), place(1, count), place(2, count)};
    unsigned char *out = random_word(&r) % 3 || !dimension ? place(3, count) : arrays[in_columns ? random_word(&r) % 3 : 0];
    struct allowed_flags allowed = {0, 0};
    for (size_t i = 0; i < count; i++) {
        allow_norm(&allowed, &w->truths[picks[i]], setting);
        for (size_t k = 0; k < dimension; k++)
            put(in_columns ? arrays[k] + i * size : arrays[0] + (i * dimension + k) * size, size, w->numbers[picks[i]][k]);
    }
    begin(setting);
    if (in_columns) ((void (*)(void *, void *, void *, void *, size_t))code.of_triples)(arrays[0], arrays[1], arrays[2], out, count);
    else ((void (*)(void *, size_t, void *, size_t))code.of_rows)(arrays[0], dimension, out, count);
    const bool has_right_effects = effects_are_allowed(end(), allowed, false);
    static struct vector row = {.family = "a row"};
    for (size_t i = 0; i < count; i++) {
        const bool has_right_value = norm_is_allowed(&w->truths[picks[i]], setting, get(out + i * size, size));
        if (has_right_value && (has_right_effects || i != count / 2)) continue;
        row.count = dimension, memcpy(row.numbers, w->numbers[picks[i]], dimension * sizeof(u128));
        fault(in_columns ? "3d_array" : "nd_array", has_right_value ? "flags or errno" : "value", &row, setting);
    }
}

/* The first rows are the fillers. Among zeros, the flags are a vector's own; among easy vectors it meets the fastest loop,
   and among those with a NaN the loop for missing values. */
static void try_waiting(size_t dimension) {
    struct waiting *w = &waiting[dimension];
    size_t picks[MOST_ROWS];
    for (int in_columns = 0; in_columns <= (dimension == 3); in_columns++) {
        for (size_t i = 0; i < w->count; i++) picks[i] = i;
        try_rows(dimension, picks, w->count, in_columns);
        for (size_t pick = FILLERS; pick < w->count && (dimension == 3 || dimension == 4); pick++) {
            const size_t count = random_word(&r) % 2 ? random_between(&r, 1, 20) : random_between(&r, 64, 90), filler = random_word(&r) % FILLERS;
            for (size_t i = 0; i < count; i++) picks[i] = filler;
            picks[random_word(&r) % count] = pick;
            try_rows(dimension, picks, count, in_columns);
        }
    }
    w->count = FILLERS;
}

/* Under Bochs, which is slow, this takes a share of the vectors that reach AVX-512 code. Bochs 2.7 takes the wrong
   reciprocal root of an odd power of two, so no short one may have a length near its root. */
static bool under_bochs;

static bool suits_bochs(const struct vector *v, const struct truth *truth) {
    const struct number n = decode(f, truth->in[NEAREST].value);
    const double significand = ldexp((double)n.significand, 1 - bit_length(n.significand));
    return v->count >= 64 || ((v->count == 3 || v->count == 4) && fabs(significand - M_SQRT2) > 1e-5);
}

static void try_vector(const struct vector *original) {
    static struct vector v;
    if (under_bochs && random_word(&r) % 4) return;
    v.family = original->family, v.count = original->count, memcpy(v.numbers, original->numbers, v.count * sizeof(u128));
    if (under_bochs) avoid_the_fma_of_bochs(f, &v);
    const struct norms truth = solve_vector(f, v.numbers, v.count);
    if (under_bochs && !suits_bochs(&v, &truth.whole)) return;
    static const ptrdiff_t strides[] = {1, 1, -1, 2, -3};
    tally.vectors++;
    for (int mode = 0; mode < MODES; mode++) {
        const struct setting plain = setting_at(random_word(&r) % (setting_count() / MODES) * MODES + mode);
        const struct setting setting = with_traps(plain, &r, truth.whole.in[mode].flags, truth.has_subnormal);
        try_strided(&v, mode && !original->keeps_order ? strides[random_word(&r) % COUNT(strides)] : 1, setting, &truth);
        if (v.count == 3 || v.count == 4) {
            begin(setting);
            judge("3d or 4d", v.count == 3 ? call_of_three(v.numbers) : call_of_four(v.numbers), &v, &truth, setting);
        }
        if (!original->keeps_order) shuffle(&r, &v);
    }
    if (v.count > WIDEST_ROW) return;
    struct waiting *w = &waiting[v.count];
    memcpy(w->numbers[w->count], v.numbers, v.count * sizeof(u128)), w->truths[w->count++] = truth;
    if (w->count == MOST_ROWS) try_waiting(v.count);
}

/* A stride of zero repeats a number, here through many blocks. With 4^7 of them the length is exact. */
static void try_repeated(u128 number) {
    static struct vector v = {.family = "repeated", .count = 1};
    v.numbers[0] = number;
    for (int mode = 0; mode < MODES; mode++)
        for (size_t count = MILLION / 64 - 1; count <= MILLION / 64; count++) {
            const struct norms right = {.whole = oracle_of_many(f, &number, 1, count)};
            begin(setting_at(mode));
            judge("nd at a stride of 0", call_of_many(&number, count, 0), &v, &right, setting_at(mode));
        }
}

/* 2^20 times the legs of a tie sum to a tie. One least subnormal more breaks it. */
static void try_a_long_tie(void) {
    static struct vector v = {.family = "two million in a tie"};
    const u128 m = f == &binary64 ? 100000001 : 4001, n = f == &binary64 ? 40000000 : 2000;
    u128 legs[] = {encode(f, (struct number){m * m - n * n, 0}), encode(f, (struct number){2 * m * n, 0})};
    unsigned char *numbers = malloc((2 * MILLION + 1) * size);
    if (!numbers) die("out of memory");
    for (size_t i = 0; i <= 2 * MILLION; i++) put(numbers + i * size, size, i < 2 * MILLION ? legs[i % 2] : 1);
    const struct truth tie = oracle_of_many(f, legs, 2, MILLION);
    if (tie.in[NEAREST].value != tie.in[DOWNWARD].value) die("the long tie should round down");
    if (call_of_many(numbers, 2 * MILLION, 1) != tie.in[NEAREST].value || call_of_many(numbers, 2 * MILLION + 1, 1) != tie.in[UPWARD].value)
        fault("nd", "value", &v, setting_at(0));
    free(numbers);
}

/* The greater leg of a right triangle comes first, and the other is cut into millions of pieces. Rounding upward, each adds an
   error that is small beside the first, and yet together they would move the exact norm. */
static void try_a_long_tail(void) {
    static struct vector v = {.family = "one leg, and four million pieces of the other"};
    const u128 m = 60000001 >> (f == &binary64 ? 0 : 14);
    unsigned char *numbers = malloc((4 * MILLION + 1) * size);
    if (!numbers) die("out of memory");
    for (size_t i = 0; i <= 4 * MILLION; i++) put(numbers + i * size, size, encode(f, i ? (struct number){2 * m, -11} : (struct number){m * m - 1, 0}));
    for (int mode = 0; mode < MODES; mode++) {
        struct norms right = {0};
        right.whole.in[mode].value = encode(f, (struct number){m * m + 1, 0});
        begin(setting_at(mode));
        judge("nd", call_of_many(numbers, 4 * MILLION + 1, 1), &v, &right, setting_at(mode));
    }
    free(numbers);
}

int main(int argc, char **argv) {
    under_bochs = argc == 4 && strcmp(argv[3], "--bochs") == 0;
    if (argc != 3 + under_bochs) die("usage: norms EFFORT LIBRARY [--bochs]");
    const int effort = parse_count("EFFORT", argv[1], 1);
    for (size_t i = 0; i < COUNT(stretches); i++) stretches[i] = between_guards(3 * LONGEST_VECTOR * sizeof(double));
    for (int wide = 1; wide >= 0; wide--) {
        f = wide ? &binary64 : &binary32, size = wide ? 8 : 4, tally.vectors = tally.calls = tally.faults = 0;
        code.of_three = find_by_shape(argv[2], TRIPLE, f).code;
        code.of_four = find_by_shape(argv[2], QUADRUPLE, f).code;
        code.of_many = find_by_shape(argv[2], VECTOR, f).code;
        code.of_triples = find_by_shape(argv[2], TRIPLES, f).code;
        code.of_rows = find_by_shape(argv[2], PACKED_ROWS, f).code;
        for (size_t dimension = 0; dimension <= WIDEST_ROW; dimension++) {
            struct waiting *w = &waiting[dimension];
            for (w->count = 0; w->count < FILLERS; w->count++) {
                for (size_t k = 0; k < dimension; k++) w->numbers[w->count][k] = encode(f, (struct number){w->count * (k + 2), 0});
                if (w->count == 2) w->numbers[2][dimension / 2] = infinity(f) + quiet_bit(f);
                w->truths[w->count] = solve_vector(f, w->numbers[w->count], dimension);
            }
            ((void (*)(void *, size_t, void *, size_t))code.of_rows)(NULL, dimension, NULL, 0);
        }
        ((void (*)(void *, void *, void *, void *, size_t))code.of_triples)(NULL, NULL, NULL, NULL, 0);
        for_each_vector(f, 6, effort, try_vector);
        for (size_t dimension = 0; dimension <= WIDEST_ROW; dimension++) try_waiting(dimension);
        const u128 repeated[] = {1, min_normal(f) - 1, encode(f, (struct number){0x1ffffffffffffff, -50}), infinity(f) - 1 - 7 * min_normal(f), infinity(f) - 1};
        for (size_t i = 0; i < COUNT(repeated); i++) try_repeated(repeated[i]);
        if (!under_bochs) try_a_long_tie(), try_a_long_tail();
        verdict(!tally.faults, "%s: 3d, 4d, nd and their arrays, on %lu vectors in %lu calls: %lu faults", f->name, tally.vectors, tally.calls, tally.faults);
    }
    return finish();
}
