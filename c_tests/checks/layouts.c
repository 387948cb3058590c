/* Holds the strided functions and the 16-bit arrays to the oracle, and to the bounds of their arrays. */
#include "../calls/driver.h"

enum { LONGEST = 600, WIDEST_STRIDE = 3, CANARY = 0xa5 };
#define NO_FILLER SIZE_MAX

struct array {
    unsigned char *low, *first;
    ptrdiff_t stride;
    size_t bytes;
};

static struct array lay_out(struct random *r, int which, size_t count, size_t size, ptrdiff_t stride) {
    const size_t bytes = count ? ((count - 1) * labs(stride) + 1) * size : 0;
    unsigned char *low = place(r, which, bytes, true);
    memset(low, CANARY, bytes);
    return (struct array){low, stride < 0 && count ? low + bytes - size : low, stride, bytes};
}

static unsigned char *at(struct array array, size_t index, size_t size) { return array.first + (ptrdiff_t)(index * size) * array.stride; }

/* Takes the pairs from `first` on, or else that one among copies of the pair `filler`. Pair 0 is zeros, among which the flags
   are those of `first` alone. */
static void try_call(const struct function *function, struct cases *cases, const struct truth *truths, size_t first, size_t count, size_t filler) {
    const struct format *f = cases->format;
    struct random *r = &cases->random;
    const size_t size = width(f), lane = count ? random_word(r) % count : 0;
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
    for (size_t i = 0; run.under_bochs && is_strided && i < count; i++)
        if (may_meet_bochs_fault(f, pairs[i])) return;

    const struct arguments a = {count ? arrays[0].first : NULL, count ? arrays[1].first : NULL, .norms = count ? out.first : NULL, .n = count,
                                .stride = arrays[0].stride, .y_stride = arrays[1].stride, .norm_stride = out.stride};
    const struct effects effects = guarded_call(function, setting, a);
    struct allowed_flags all = {setting.raised, 0};
    for (size_t i = 0; i < count; i++) {
        /* A stride of zero makes pairs that are not in the pool. */
        const bool is_known = arrays[0].stride && arrays[1].stride;
        const struct answer right = (is_known ? truths[picks[i]] : oracle(f, pairs[i].x, pairs[i].y)).in[setting.mode];
        expect(allow_pair(&all, f, pairs[i], right, setting, get(at(out, i, size), size)), setting, "%s: wrong value for %s, %s at %zu of %zu",
               function->name, show(f, pairs[i].x).chars, show(f, pairs[i].y).chars, i, count);
        memset(at(out, i, size), CANARY, size);
    }
    for (size_t i = 0; i < out.bytes; i++) expect(out.low[i] == CANARY, setting, "%s: a write between its %zu results", function->name, count);
    expect(effects_are_allowed(effects, all, false), setting, "%s: wrong flags or errno on %zu pairs from %s, %s", function->name, count,
           show(f, cases->pairs[first].x).chars, show(f, cases->pairs[first].y).chars);
}

static void try_function(struct function function) {
    const struct format *f = function.format;
    struct cases cases = no_cases(f, 7);
    add_special_cases(&cases);
    const bool is_strided = function.shape == STRIDED;
    if (is_strided) add_random_cases(&cases, 4000 * run.effort);
    else add_16_bit_cases(&cases, 20000 * run.effort);
    const size_t first_filler = cases.count;
    if (is_strided) add_one_for_each_loop(&cases);
    if (is_strided && run.under_bochs) avoid_bochs_faults(&cases);
    /* Bochs 2.7 misconverts to a subnormal binary16. */
    for (struct pair *pair = cases.pairs; run.under_bochs && f == &binary16 && pair < cases.pairs + cases.count; pair++)
        if (magnitude(f, pair->x | pair->y) < min_normal(f)) pair->x = pair->y = 0;
    struct truth *truths = solve(&cases);
    for (size_t first = 0; first < cases.count && tally.faults < 5; first++) {
        try_call(&function, &cases, truths, first, first % 40, 0);
        if (is_strided && first % 4 == 0)
            try_call(&function, &cases, truths, first, 64 + first % 251, first_filler + first / 4 % (cases.count - first_filler));
        if (first % 16 == 0) try_call(&function, &cases, truths, first, first % 256 ? first / 16 % 70 : LONGEST - first / 256 % 400, NO_FILLER);
    }
    conclude("%-16s %7zu pairs in 4 modes, in every layout", function.name, cases.count);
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
    for (unsigned step = 0; step <= 2 * infinity(f); step++) {
        const struct number n = decode(f, step / 2);
        const double value = ldexp(2 * (double)n.significand + step % 2, n.exponent - 1);
        squares[step] = value * value;
    }
    static uint16_t right[MODES][1 << 15], x[1 << 16], y[1 << 16], out[1 << 16];
    uint64_t pairs = 0, wrong_rows = 0;
    for (unsigned i = 0; i < COUNT(y); i++) y[i] = i;
    for (unsigned magnitude = run.under_bochs ? every : 0; magnitude < 1 << 15; magnitude += every) {
        right_row(f, magnitude, right);
        for (unsigned sign = 0; sign < 2; sign++, pairs += COUNT(y)) {
            for (unsigned i = 0; i < COUNT(x); i++) x[i] = magnitude | sign << 15;
            for (int mode = 0; mode < MODES; mode++) {
                fesetround(fenv_modes[mode]), invoke(&subject, (struct arguments){x, y, .norms = out, .n = COUNT(y)}), fesetround(FE_TONEAREST);
                wrong_rows += memcmp(out, right[mode], sizeof right[mode]) || memcmp(out + (1 << 15), right[mode], sizeof right[mode]);
            }
        }
    }
    verdict(!wrong_rows, "%-16s %lu pairs in 4 modes, each y beside every %u x: %lu wrong rows", subject.name, pairs, every, wrong_rows);
}

int main(int argc, char **argv) {
    /* An effort of "all" takes every pair of the 16-bit formats. */
    const bool all = argc > 1 && strcmp(argv[1], "all") == 0;
    if (all) argv[1] = "1";
    read_command_line(argc, argv, false);
    for (const struct function *row = functions; row->name; row++) {
        const bool has_16_bits = row->shape == SEPARATE && row->format->precision <= binary16.precision;
        if (has_16_bits || row->shape == STRIDED) try_function(find_function(run.library, row->name));
        if (has_16_bits) try_every_pair(find_function(run.library, row->name), all ? 1 : 16001 / run.effort | 1);
    }
    return finish();
}
