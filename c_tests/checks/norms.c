/* Holds the functions of more than two operands to the oracle. Each vector goes through every function that can take
   it, in several orders and strides, so all of those must agree. */
#include "../calls/driver.h"

enum { FILLERS = 3, MOST_ROWS = 150, WIDEST_ROW = 9, MILLION = 1 << 20 };

static const struct format *f;
static size_t size;
static struct function of_three, of_four, of_many, of_triples, of_rows;
static struct random r;

/* For a function that returns one norm. */
static void try_call(const struct function *function, struct arguments a, const struct vector *v, const struct norms *right, struct setting setting) {
    u128 value = 0;
    a.norms = &value;
    const struct effects effects = guarded_call(function, setting, a);
    struct allowed_flags allowed = {0, 0};
    allow_norm(&allowed, right, setting);
    const bool overflows = right->whole.in[setting.mode].flags & effects.flags & FE_OVERFLOW;
    expect(effects_are_allowed(effects, allowed, overflows), setting, "%s: wrong flags or errno for %s", function->name, show_vector(f, v));
    expect(norm_is_allowed(right, setting, value), setting, "%s: wrong value for %s", function->name, show_vector(f, v));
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
    const struct function *function = in_columns ? &of_triples : &of_rows;
    unsigned char *arrays[3];
    for (int i = 0; i < 3; i++) arrays[i] = place(&r, i, count * size * (i || in_columns ? 1 : dimension), true);
    unsigned char *out = random_word(&r) % 3 || !dimension ? place(&r, 3, count * size, true) : arrays[in_columns ? random_word(&r) % 3 : 0];
    struct allowed_flags allowed = {0, 0};
    for (size_t i = 0; i < count; i++) {
        allow_norm(&allowed, &w->truths[picks[i]], setting);
        for (size_t k = 0; k < dimension; k++)
            put(in_columns ? arrays[k] + i * size : arrays[0] + (i * dimension + k) * size, size, w->numbers[picks[i]][k]);
    }
    const struct arguments a = {arrays[0], arrays[1], arrays[2], out, .dim = dimension, .n = count};
    const bool has_right_effects = effects_are_allowed(guarded_call(function, setting, a), allowed, false);
    static struct vector row = {.family = "a row"};
    for (size_t i = 0; i < count; i++) {
        const bool has_right_value = norm_is_allowed(&w->truths[picks[i]], setting, get(out + i * size, size));
        if (has_right_value && (has_right_effects || i != count / 2)) continue;
        row.count = dimension, memcpy(row.numbers, w->numbers[picks[i]], dimension * sizeof(u128));
        fault(setting, "%s: wrong %s for %s", function->name, has_right_value ? "flags or errno" : "value", show_vector(f, &row));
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

/* Under Bochs, which is slow, this takes a share of the vectors that reach AVX-512 code. */
static void try_vector(const struct vector *original) {
    static struct vector v;
    if (run.under_bochs && random_word(&r) % 4) return;
    v.family = original->family, v.count = original->count, memcpy(v.numbers, original->numbers, v.count * sizeof(u128));
    if (run.under_bochs) avoid_the_fma_of_bochs(f, &v);
    const struct norms truth = solve_vector(f, v.numbers, v.count);
    if (run.under_bochs && v.count < 64 && (v.count < 3 || v.count > 4 || bochs_may_miss_the_root(f, truth.whole.in[NEAREST].value))) return;
    static const ptrdiff_t strides[] = {1, 1, -1, 2, -3};
    tally.vectors++;
    for (int mode = 0; mode < MODES; mode++) {
        const struct setting plain = setting_at(random_word(&r) % (setting_count() / MODES) * MODES + mode);
        const struct setting setting = with_traps(plain, &r, truth.whole.in[mode].flags, truth.has_subnormal);
        const ptrdiff_t stride = mode && !original->keeps_order ? strides[random_word(&r) % COUNT(strides)] : 1;
        /* Between the elements lie NaNs. */
        void *first = place_vector(&r, f, v.numbers, v.count, stride, UINT64_MAX);
        try_call(&of_many, (struct arguments){first, .dim = v.count, .stride = stride}, &v, &truth, setting);
        if (v.count == 3 || v.count == 4) {
            _Alignas(double) unsigned char operands[4 * sizeof(double)];
            for (size_t k = 0; k < v.count; k++) put(operands + k * size, size, v.numbers[k]);
            try_call(v.count == 3 ? &of_three : &of_four, (struct arguments){.x = operands}, &v, &truth, setting);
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
    static struct vector v = {.family = "repeated at a stride of 0", .count = 1};
    v.numbers[0] = number;
    for (int mode = 0; mode < MODES; mode++)
        for (size_t count = MILLION / 64 - 1; count <= MILLION / 64; count++) {
            const struct norms right = {.whole = oracle_of_many(f, &number, 1, count)};
            try_call(&of_many, (struct arguments){&number, .dim = count, .stride = 0}, &v, &right, setting_at(mode));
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
    for (int is_broken = 0; is_broken < 2; is_broken++) {
        struct norms right = {0};
        right.whole.in[NEAREST] = tie.in[is_broken ? UPWARD : NEAREST];
        try_call(&of_many, (struct arguments){numbers, .dim = 2 * MILLION + is_broken, .stride = 1}, &v, &right, setting_at(0));
    }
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
        try_call(&of_many, (struct arguments){numbers, .dim = 4 * MILLION + 1, .stride = 1}, &v, &right, setting_at(mode));
    }
    free(numbers);
}

int main(int argc, char **argv) {
    read_command_line(argc, argv, false);
    for (int wide = 1; wide >= 0; wide--) {
        f = wide ? &binary64 : &binary32, size = width(f);
        of_three = find_by_shape(run.library, TRIPLE, f), of_four = find_by_shape(run.library, QUADRUPLE, f);
        of_many = find_by_shape(run.library, VECTOR, f), of_triples = find_by_shape(run.library, TRIPLES, f);
        of_rows = find_by_shape(run.library, PACKED_ROWS, f);
        for (size_t dimension = 0; dimension <= WIDEST_ROW; dimension++) {
            struct waiting *w = &waiting[dimension];
            for (w->count = 0; w->count < FILLERS; w->count++) {
                for (size_t k = 0; k < dimension; k++) w->numbers[w->count][k] = encode(f, (struct number){w->count * (k + 2), 0});
                if (w->count == 2) w->numbers[2][dimension / 2] = infinity(f) + quiet_bit(f);
                w->truths[w->count] = solve_vector(f, w->numbers[w->count], dimension);
            }
            invoke(&of_rows, (struct arguments){.dim = dimension});
        }
        invoke(&of_triples, (struct arguments){0});
        for_each_vector(f, 6, run.effort, try_vector);
        for (size_t dimension = 0; dimension <= WIDEST_ROW; dimension++) try_waiting(dimension);
        const u128 repeated[] = {1, min_normal(f) - 1, encode(f, (struct number){0x1ffffffffffffff, -50}), infinity(f) - 1 - 7 * min_normal(f), infinity(f) - 1};
        for (size_t i = 0; i < COUNT(repeated); i++) try_repeated(repeated[i]);
        if (!run.under_bochs) try_a_long_tie(), try_a_long_tail();
        conclude("%s: 3d, 4d, nd and their arrays, on %lu vectors", f->name, tally.vectors);
    }
    return finish();
}
