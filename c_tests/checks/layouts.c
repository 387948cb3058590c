/* Holds the strided functions and the 16-bit arrays to the oracle, and to the bounds of their arrays. */
#include "../base/report.h"
#include "../calls/effects.h"
#include "../calls/guard.h"
#include "../calls/library.h"

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST = 600, WIDEST_STRIDE = 3, CANARY = 0xa5 };
#define NO_FILLER SIZE_MAX

static struct stretch stretches[3];
/* Bochs 2.7 misconverts to a subnormal binary16, so that run keeps clear of those. */
static bool under_bochs;

struct array {
    unsigned char *low, *first;
    ptrdiff_t stride;
    size_t bytes;
};

/* Against either guard page, or a byte off. */
static struct array lay_out(struct random *r, int stretch, size_t count, size_t size, ptrdiff_t stride) {
    const size_t bytes = count ? ((count - 1) * labs(stride) + 1) * size : 0, where = random_word(r) % 3;
    unsigned char *low = where ? stretches[stretch].start + where - 1 : stretches[stretch].end - bytes;
    memset(low, CANARY, bytes);
    return (struct array){low, stride < 0 && count ? low + bytes - size : low, stride, bytes};
}

static unsigned char *at(struct array array, size_t index, size_t size) { return array.first + (ptrdiff_t)(index * size) * array.stride; }

/* Takes the pairs from `first` on, or else that one among copies of the pair `filler`. Pair 0 is zeros, among which the flags
   are those of `first` alone. Returns the number of faults. */
static int try_call(const struct function *function, struct cases *cases, const struct truth *truths, size_t first, size_t count, size_t filler) {
    const struct format *f = cases->format;
    struct random *r = &cases->random;
    const size_t size = (f->precision + f->exponent_bits) / 8, lane = count ? random_word(r) % count : 0;
    const bool is_strided = function->shape == STRIDED, is_plain = !is_strided || random_word(r) % 8 == 0;
    const struct setting setting = setting_at(random_word(r) % setting_count());
    struct array arrays[3];
    for (int i = 0; i < 3; i++) {
        const int stride = is_plain || random_word(r) % 3 == 0 ? 1 : random_between(r, -WIDEST_STRIDE, WIDEST_STRIDE);
        arrays[i] = lay_out(r, i, count, size, stride || i < 2 ? stride : 1);
    }
    /* The real and imaginary parts of one array, in either order. */
    const bool are_parts = !is_plain && random_word(r) % 8 == 0;
    if (are_parts) {
        const struct array parts = lay_out(r, 0, 2 * count, size, 1);
        const int real = random_between(r, 0, 1);
        for (int i = 0; i < 2; i++) arrays[i] = (struct array){.first = parts.first + (i != real) * size, .stride = 2};
    }
    const int target = are_parts ? 2 : random_between(r, 0, 3);
    const struct array out = target < 2 && arrays[target].stride ? arrays[target] : arrays[2];
    static size_t picks[LONGEST];
    for (size_t i = 0; i < count; i++) {
        picks[i] = filler != NO_FILLER ? i == lane ? first : filler : (first + i) % cases->count;
        put(at(arrays[0], i, size), size, cases->pairs[picks[i]].x), put(at(arrays[1], i, size), size, cases->pairs[picks[i]].y);
    }
    static struct pair pairs[LONGEST];
    for (size_t i = 0; i < count; i++) pairs[i] = (struct pair){get(at(arrays[0], i, size), size), get(at(arrays[1], i, size), size), ""};
    /* A stride of zero makes new pairs, which Bochs may get wrong. */
    for (size_t i = 0; under_bochs && is_strided && i < count; i++)
        if (may_meet_bochs_fault(f, pairs[i])) return 0;

    enter(setting), begin_call(setting);
    void *x = count ? arrays[0].first : NULL, *y = count ? arrays[1].first : NULL, *results = count ? out.first : NULL;
    if (is_strided) ((void (*)(void *, ptrdiff_t, void *, ptrdiff_t, void *, ptrdiff_t, size_t))function->code)(x, arrays[0].stride, y, arrays[1].stride, results, out.stride, count);
    else ((void (*)(void *, void *, void *, size_t))function->code)(x, y, results, count);
    const struct effects effects = end_call();
    int faults = 0;
    enter(setting_at(0));

    struct allowed_flags all = {setting.raised, 0};
    for (size_t i = 0; i < count; i++) {
        /* A stride of zero makes pairs that are not in the pool. */
        const bool is_known = arrays[0].stride && arrays[1].stride;
        const struct answer right = (is_known ? truths[picks[i]] : oracle(f, pairs[i].x, pairs[i].y)).in[setting.mode];
        const struct allowed_flags own = allowed_flags(f, pairs[i], right, setting, false);
        all.required |= own.required, all.optional |= own.optional;
        if (!value_is_allowed(f, pairs[i], right, setting, get(at(out, i, size), size)) && faults++ == 0)
            printf("      a wrong value for %s, %s\n", show(f, pairs[i].x).chars, show(f, pairs[i].y).chars);
        memset(at(out, i, size), CANARY, size);
    }
    for (size_t i = 0; i < out.bytes; i++) faults += out.low[i] != CANARY;
    faults += !effects_are_allowed(effects, all, false);
    if (faults) printf("      %s is wrong on %zu pairs from %s, %s; %s, flags %#x\n", function->name, count,
                       show(f, cases->pairs[first].x).chars, show(f, cases->pairs[first].y).chars, mode_names[setting.mode], effects.flags);
    return faults != 0;
}

static void try_function(struct function function, int effort) {
    const struct format *f = function.format;
    struct cases cases = no_cases(f, 7);
    add_special_cases(&cases);
    const bool is_strided = function.shape == STRIDED;
    if (is_strided) add_random_cases(&cases, 4000 * effort);
    else add_16_bit_cases(&cases, 20000 * effort);
    const size_t first_filler = cases.count;
    if (is_strided) add_one_for_each_loop(&cases);
    if (is_strided && under_bochs) avoid_bochs_faults(&cases);
    for (struct pair *pair = cases.pairs; under_bochs && f == &binary16 && pair < cases.pairs + cases.count; pair++)
        if (magnitude(f, pair->x | pair->y) < min_normal(f)) pair->x = pair->y = 0;
    struct truth *truths = solve(&cases);
    int faults = 0;
    for (size_t first = 0; first < cases.count && faults < 5; first++) {
        faults += try_call(&function, &cases, truths, first, first % 40, 0);
        if (is_strided && first % 4 == 0)
            faults += try_call(&function, &cases, truths, first, 64 + first % 251, first_filler + first / 4 % (cases.count - first_filler));
        if (first % 16 == 0) faults += try_call(&function, &cases, truths, first, first % 256 ? first / 16 % 70 : LONGEST - first / 256 % 400, NO_FILLER);
    }
    verdict(!faults, "%-16s %7zu pairs in 4 modes, in every layout: %d faults", function.name, cases.count, faults);
    free_cases(&cases);
    free(truths);
}

/* ---- Every pair of a 16-bit format ---- */

/* Encodings and their midpoints in turn, with infinity as the next power of two. All their squares are doubles. */
static double squares[1 << 16];

/* Beside one x, the results rise with y, so a walk along the boundaries finds them without a root. */
static void right_row(const struct format *f, unsigned x, uint16_t right[MODES][1 << 15]) {
    const unsigned inf = infinity(f);
    for (unsigned y = 0, step = 2 * x; y < 1 << 15; y++) {
        if (x >= inf || y >= inf) {
            const uint16_t value = oracle(f, x, y).in[NEAREST].value;
            for (int mode = 0; mode < MODES; mode++) right[mode][y] = value;
            continue;
        }
        /* A boundary's square is near enough to the larger one for the difference to be exact. */
        const double larger = squares[2 * (x > y ? x : y)], smaller = squares[2 * (x > y ? y : x)];
        while (step < 2 * inf && squares[step + 1] - larger <= smaller) step++;
        const bool is_on_it = step < 2 * inf && squares[step] - larger == smaller;
        const unsigned below = step / 2, above = below + (below < inf && !(is_on_it && step % 2 == 0));
        right[NEAREST][y] = step % 2 && (!is_on_it || below % 2) ? above : below;
        right[UPWARD][y] = above;
        right[DOWNWARD][y] = right[TOWARD_ZERO][y] = below < inf ? below : inf - 1;
    }
}

static void try_every_pair(struct function subject, unsigned every) {
    const struct format *f = subject.format;
    void (*function)(void *, void *, void *, size_t) = (__typeof__(function))subject.code;
    for (unsigned step = 0; step <= 2 * infinity(f); step++) {
        const struct number n = decode(f, step / 2);
        const double value = ldexp(2 * (double)n.significand + step % 2, n.exponent - 1);
        squares[step] = value * value;
    }
    static uint16_t right[MODES][1 << 15], x[1 << 16], y[1 << 16], out[1 << 16];
    uint64_t pairs = 0, wrong_rows = 0;
    for (unsigned i = 0; i < COUNT(y); i++) y[i] = i;
    for (unsigned magnitude = under_bochs ? every : 0; magnitude < 1 << 15; magnitude += every) {
        right_row(f, magnitude, right);
        for (unsigned sign = 0; sign < 2; sign++, pairs += COUNT(y)) {
            for (unsigned i = 0; i < COUNT(x); i++) x[i] = magnitude | sign << 15;
            for (int mode = 0; mode < MODES; mode++) {
                fesetround(fenv_modes[mode]), function(x, y, out, COUNT(y)), fesetround(FE_TONEAREST);
                wrong_rows += memcmp(out, right[mode], sizeof right[mode]) || memcmp(out + (1 << 15), right[mode], sizeof right[mode]);
            }
        }
    }
    verdict(!wrong_rows, "%-16s %lu pairs in 4 modes, each y beside every %u x: %lu wrong rows", subject.name, pairs, every, wrong_rows);
}

int main(int argc, char **argv) {
    under_bochs = argc == 4 && strcmp(argv[3], "--bochs") == 0;
    if (argc != 3 + under_bochs) die("usage: layouts EFFORT|all LIBRARY [--bochs]");
    const bool all = strcmp(argv[1], "all") == 0;
    const int effort = all ? 1 : parse_count("EFFORT", argv[1], 1);
    for (size_t i = 0; i < COUNT(stretches); i++) stretches[i] = between_guards((LONGEST * WIDEST_STRIDE + 2) * sizeof(double));
    for (const struct function *row = functions; row->name; row++) {
        const bool has_16_bits = row->shape == SEPARATE && row->format->precision <= binary16.precision;
        if (has_16_bits || row->shape == STRIDED) try_function(find_function(argv[2], row->name), effort);
        if (has_16_bits) try_every_pair(find_function(argv[2], row->name), all ? 1 : 16001 / effort | 1);
    }
    return finish();
}
