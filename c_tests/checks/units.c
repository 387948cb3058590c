/* Holds unit vectors and rotations to the oracle. Each vector goes through every function that can take it: by itself, and as
   some rows of a matrix. */
#include "../calls/driver.h"
#include "../cases/quotients.h"

enum { MOST_ROWS = 140, MOST_NUMBERS = 9 * LONGEST_VECTOR, LONGEST_KEPT = 48 };

static const struct format *f;
static size_t size;
/* The 16-bit formats have only the last. */
static struct function of_many, of_few[5], of_rows;
static struct random r;

/* A vector with its right results. */
struct row {
    struct vector v;
    struct truth units[LONGEST_VECTOR], norm;
    bool has_subnormal, is_zero;
};

static void answer(struct row *row) {
    oracle_of_unit_vector(f, row->v.numbers, row->v.count, row->units);
    row->norm = oracle_of_many(f, row->v.numbers, row->v.count, 1);
    row->has_subnormal = false, row->is_zero = row->norm.in[UPWARD].value == 0;
    for (size_t i = 0; i < row->v.count; i++) row->has_subnormal |= is_subnormal(f, row->v.numbers[i]);
}

static void check(bool holds, const char *function, const char *what, const struct vector *v, struct setting setting) {
    expect(holds, setting, "%s: wrong %s for %s", function, what, show_vector(f, v));
}

enum form { MANY, FEW, ROWS_WITH_NORMS, ROWS };

static void try_rows(enum form form, const struct row *const *rows, size_t count, enum mode mode) {
    const size_t dimension = rows[0]->v.count, bytes = count * dimension * size;
    const struct function *function = form == MANY ? &of_many : form == FEW ? &of_few[dimension] : &of_rows;
    _Alignas(double) unsigned char returned[sizeof(double)];
    unsigned char *in = place(&r, 0, bytes, form != FEW), *norms = form == ROWS ? NULL : form <= FEW ? returned : place(&r, 2, count * size, true);
    unsigned char *out = (form == FEW && dimension > 2) || random_word(&r) % 2 ? in : place(&r, 1, bytes, form != FEW);
    bool has_subnormal = false, are_zeros = true;
    int flags = 0;
    for (size_t i = 0; i < count; i++) {
        has_subnormal |= rows[i]->has_subnormal, are_zeros &= rows[i]->is_zero;
        if (form != ROWS) flags |= rows[i]->norm.in[mode].flags;
        for (size_t k = 0; k < dimension; k++) {
            put(in + (i * dimension + k) * size, size, rows[i]->v.numbers[k]);
            flags |= rows[i]->units[k].in[mode].flags;
        }
    }
    /* Flush-to-zero changes no unit vector, even one with subnormal numbers. */
    struct setting setting = setting_at(random_word(&r) % (setting_count() / MODES) * MODES + mode);
    setting = with_traps(setting, &r, flags, has_subnormal);
    const struct arguments a = {dimension ? in : NULL, .norms = norms, .units = dimension ? out : NULL, .dim = dimension, .n = count};
    const struct effects effects = guarded_call(function, setting, a);
    const struct allowed_flags allowed = {flags | setting.raised, are_zeros ? 0 : FE_INEXACT};
    check(effects_are_allowed(effects, allowed, form <= FEW && flags & FE_OVERFLOW), function->name, "flags or errno", &rows[count / 2]->v, setting);
    for (size_t i = 0; i < count; i++) {
        const struct row *row = rows[i];
        const bool is_identity = form == FEW && dimension == 2 && row->is_zero;
        check(form == ROWS || get(norms + i * size, size) == row->norm.in[mode].value, function->name, "norm", &row->v, setting);
        for (size_t k = 0; k < dimension; k++) {
            const u128 right = is_identity ? encode(f, (struct number){k == 0, 0}) : row->units[k].in[mode].value;
            check(get(out + (i * dimension + k) * size, size) == right, function->name, "quotient", &row->v, setting);
            check(out == in || get(in + (i * dimension + k) * size, size) == row->v.numbers[k], function->name, "operand", &row->v, setting);
        }
    }
}

/* Among zeros a vector's flags are its own, and among ordinary vectors it meets the fastest path. It also meets itself. */
static const struct row *filler(const struct row *row) {
    static struct row zeros = {.v.family = "zeros"}, ordinary[LONGEST_KEPT + 1];
    static const struct format *formats[LONGEST_KEPT + 1];
    const size_t count = row->v.count, kind = random_word(&r) % 3;
    if (kind == 0) {
        for (zeros.v.count = 0; zeros.v.count < count; zeros.v.count++) zeros.v.numbers[zeros.v.count] = random_word(&r) % 2 * sign_bit(f);
        return answer(&zeros), &zeros;
    }
    if (kind == 1 || count > LONGEST_KEPT) return row;
    struct row *kept = &ordinary[count];
    if (formats[count] != f) {
        formats[count] = f, kept->v.family = "ordinary", kept->v.count = count;
        for (size_t k = 0; k < count; k++) kept->v.numbers[k] = encode(f, (struct number){random_of_length(&r, f->precision), -f->precision});
        answer(kept);
    }
    return kept;
}

static void try_vector(const struct vector *v) {
    static struct row row;
    /* The oracle is slow, and an emulator slower, so a share of the long vectors will do. */
    const bool is_for_quotients = strstr(v->family, "quotient") || strstr(v->family, "ties");
    if (random_word(&r) % ((is_for_quotients ? 1 : v->count > 200 ? 32 : 4) * (run.is_quick ? 8 : 1))) return;
    row.v.family = v->family, row.v.count = v->count, memcpy(row.v.numbers, v->numbers, v->count * sizeof(u128));
    if (run.under_bochs) avoid_the_fma_of_bochs(f, &row.v);
    answer(&row), tally.vectors++;
    const struct row *rows[MOST_ROWS] = {&row};
    for (enum mode mode = 0; size > 2 && mode < MODES; mode++) {
        try_rows(MANY, rows, 1, mode);
        if (v->count >= 2 && v->count <= 4) try_rows(FEW, rows, 1, mode);
    }
    for (enum mode mode = 0; mode < MODES; mode++) {
        size_t count = random_word(&r) % 6 ? random_between(&r, 1, 20) : random_between(&r, 60, MOST_ROWS);
        if (count * v->count > MOST_NUMBERS / 4) count = v->count > 1024 ? 2 : 9;
        const struct row *other = filler(&row);
        for (size_t i = 0; i < count; i++) rows[i] = other;
        rows[random_word(&r) % count] = &row;
        try_rows(random_word(&r) % 2 ? ROWS : ROWS_WITH_NORMS, rows, count, mode);
    }
}

/* In place, an undecided quotient needs the exact sum of numbers that may have been overwritten by then. This row has 4^k ones,
   then zeros, and one number whose quotient is just below the least normal number, which no bracket decides. That number takes
   each position in turn, or on an emulator every `step`th. */
static void try_every_position(size_t count, size_t step) {
    static struct row row = {.v.family = "one undecided quotient, in place"};
    static unsigned char numbers[LONGEST_VECTOR * sizeof(double)], right[sizeof numbers];
    const int k = (bit_length(count - 1) - 1) / 2;
    row.v.count = count, row.v.numbers[0] = encode(f, (struct number){1, min_exponent(f) + k});
    for (size_t i = 1; i < count; i++) row.v.numbers[i] = encode(f, (struct number){i <= bit(2 * k), 0});
    answer(&row), tally.vectors++;
    for (size_t i = 0; i < count; i++) put(numbers + i * size, size, row.v.numbers[i]), put(right + i * size, size, row.units[i].in[NEAREST].value);
    for (size_t position = count % step; position < count; position += step, tally.calls++) {
        unsigned char *x = place(&r, 0, count * size, true);
        memcpy(x, numbers, count * size), put(x, size, row.v.numbers[position]), put(x + position * size, size, row.v.numbers[0]);
        u128 norm;
        const bool is_alone = size > 2 && position % 2;
        invoke(is_alone ? &of_many : &of_rows, (struct arguments){x, .norms = is_alone ? &norm : NULL, .units = x, .dim = count, .n = 1});
        const u128 moved = get(x + position * size, size);
        put(x + position * size, size, get(x, size)), put(x, size, moved);
        check(memcmp(x, right, count * size) == 0, "normalize", "quotient", &row.v, setting_at(0));
    }
}

/* The oracle and the library agree on vectors whose results are known from elsewhere. */
static void try_known(void) {
    static struct row row = {.v = {.family = "a known quotient", .count = 2}};
    const u128 roots_of_a_half[] = {0x3fe6a09e667f3bcd, 0x3f3504f3, 0x39a8, 0x3f35}, equals[] = {1, encode(f, (struct number){1, 0}), infinity(f) - 1};
    for (size_t i = 0; i < COUNT(equals); i++) {
        row.v.numbers[0] = row.v.numbers[1] = equals[i];
        answer(&row), try_vector(&row.v);
        check(row.units[1].in[NEAREST].value == roots_of_a_half[f == &binary64 ? 0 : f == &binary32 ? 1 : f == &binary16 ? 2 : 3], "the oracle", "quotient", &row.v, setting_at(0));
    }
}

/* Flush-to-zero must spare the norm of a short row of subnormal numbers too. The rounds give each mode many settings. */
static void try_subnormal_rows(void) {
    static struct row row = {.v = {.family = "the least subnormal, among zeros", .numbers = {1}}};
    const struct row *rows[17];
    for (size_t i = 0; i < COUNT(rows); i++) rows[i] = &row;
    for (row.v.count = 1; row.v.count <= 5; row.v.count++) {
        answer(&row), tally.vectors++;
        for (int round = 0; round < 32 * MODES; round++) try_rows(ROWS_WITH_NORMS, rows, COUNT(rows), round % MODES);
    }
}

int main(int argc, char **argv) {
    read_command_line(argc, argv, true);
    const struct format *const formats[] = {&binary64, &binary32, &binary16, &bfloat16};
    for (size_t i = 0; i < COUNT(formats); i++) {
        f = formats[i], size = width(f), of_rows = find_by_shape(run.library, UNIT_ROWS, f);
        if (size > 2) {
            of_many = find_by_shape(run.library, UNIT, f), of_few[2] = find_by_shape(run.library, ROTATION, f);
            of_few[3] = find_by_shape(run.library, UNIT_OF_3, f), of_few[4] = find_by_shape(run.library, UNIT_OF_4, f);
        }
        for (size_t dimension = 0; dimension < 7; dimension++) invoke(&of_rows, (struct arguments){.dim = dimension});
        try_known();
        /* Short rows, those around the 4,096 bytes that are copied first, and a longer one. */
        const size_t copied = 4096 / size, lengths[] = {copied - 1, copied, copied + 1, copied + 16, LONGEST_VECTOR};
        for (size_t count = 2; count <= 70; count++) try_every_position(count, run.is_quick ? 5 : 1);
        for (size_t k = 0; k < COUNT(lengths); k++) try_every_position(lengths[k], run.is_quick ? 401 : 1);
        for_each_hard_quotient(f, 21, run.effort, try_vector);
        for_each_vector(f, 22, run.effort, try_vector);
        try_subnormal_rows();
        conclude("%s: unit vectors of %lu vectors", f->name, tally.vectors);
    }
    return finish();
}
