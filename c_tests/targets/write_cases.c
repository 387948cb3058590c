/* Runs on the host: writes a file of records for each format into the current folder, and prints the checksum
   of the oracle's answers. */
#include "../base/report.h"
#include "../cases/quotients.h"
#include "../oracle/oracle.h"
#include "../paper/methods.h"
#include "record.h"

#include <fenv.h>
#include <inttypes.h>
#include <stdio.h>

static const enum method variants[VARIANTS] = {TEXTBOOK, NAIVE_UNFUSED, NAIVE_FUSED, CORRECTED_UNFUSED, CORRECTED_FUSED};

static uint64_t checksum;

static struct encoding encoding(const struct format *f, u128 x) {
    if (f == &extended) x = to_x87(x);
    return (struct encoding){x, x >> 64};
}

static uint8_t recorded_flags(int flags, int underflow) {
    return (flags & FE_INVALID ? IS_INVALID : 0) | (flags & FE_OVERFLOW ? OVERFLOWS : 0) |
           (flags & FE_UNDERFLOW ? underflow : 0) | (flags & FE_INEXACT ? IS_INEXACT : 0);
}

/* Adds a truth that was found under the present `tiny_before_rounding`. */
static void add_truth(struct record *record, const struct format *f, struct truth truth) {
    for (int mode = 0; mode < MODES; mode++) {
        record->right[mode] = encoding(f, truth.in[mode].value);
        record->flags[mode] |= recorded_flags(truth.in[mode].flags, tiny_before_rounding ? UNDERFLOWS_BEFORE_ROUNDING : UNDERFLOWS_AFTER_ROUNDING);
    }
}

static void answer(struct record *record, const struct format *f, const u128 *numbers, size_t count) {
    for (int before = 0; before < 2; before++) {
        tiny_before_rounding = before;
        add_truth(record, f, count == 2 ? oracle(f, numbers[0], numbers[1]) : oracle_of_many(f, numbers, count, 1));
    }
}

static const struct format *vector_format;
static FILE *vector_file;

static void write_vector(const struct vector *v) {
    if (v->count < 3 || v->count > 2 + VARIANTS) return;
    const struct format *f = vector_format;
    struct record record = {.x = encoding(f, v->numbers[0]), .y = encoding(f, v->numbers[1]), .is_finite = true, .more = v->count - 2};
    for (size_t i = 0; i < v->count; i++) record.has_subnormal |= is_subnormal(f, v->numbers[i]);
    for (size_t i = 2; i < v->count; i++) record.variants[i - 2] = encoding(f, v->numbers[i]);
    answer(&record, f, v->numbers, v->count);
    fwrite(&record, sizeof record, 1, vector_file);
}

static void write_unit_vector(const struct vector *v) {
    static struct record records[LONGEST_RECORDED];
    static struct truth truths[LONGEST_RECORDED];
    static struct random sample = {5};
    /* The oracle is slow, and an emulator slower, so the longer a vector, the smaller the share. */
    if (v->count > LONGEST_RECORDED || random_word(&sample) % (v->count <= 4 ? 1 : v->count <= 20 ? 4 : v->count <= 200 ? 16 : 64)) return;
    const struct format *f = vector_format;
    /* A fault's report shows the first number and the count. */
    struct record norm = {.x = encoding(f, v->count ? v->numbers[0] : 0), .y = {v->count, 0}};
    for (size_t i = 0; i < v->count; i++) records[i] = (struct record){.x = encoding(f, v->numbers[i]), .has_subnormal = is_subnormal(f, v->numbers[i]), .more = 1};
    for (int before = 0; before < 2; before++) {
        tiny_before_rounding = before;
        oracle_of_unit_vector(f, v->numbers, v->count, truths);
        for (size_t i = 0; i < v->count; i++) add_truth(&records[i], f, truths[i]);
        add_truth(&norm, f, oracle_of_many(f, v->numbers, v->count, 1));
    }
    fwrite(records, sizeof *records, v->count, vector_file), fwrite(&norm, sizeof norm, 1, vector_file);
}

/* The vectors that are hard for a norm have the special numbers too, and are many. */
static void write_some_unit_vectors(const struct vector *v) {
    static struct random sample = {6};
    if (random_word(&sample) % 8 == 0) write_unit_vector(v);
}

/* Zeros of either sign have rules of their own, and no sample may miss them. */
static void write_zeros(const struct format *f) {
    static struct vector v;
    for (v.count = 0; v.count <= 4; v.count++)
        for (unsigned signs = 0; signs < 1u << v.count; signs++) {
            for (size_t i = 0; i < v.count; i++) v.numbers[i] = (signs >> i & 1) * sign_bit(f);
            write_unit_vector(&v);
        }
}

static void norm_cases(const struct format *f) { for_each_vector(f, 5, 1, write_vector); }

static void unit_cases(const struct format *f) {
    write_zeros(f);
    for_each_hard_quotient(f, 5, 1, write_unit_vector);
    for_each_vector(f, 6, 1, write_some_unit_vectors);
}

static void write_vectors(const char *name, const struct format *f, void (*write_each)(const struct format *)) {
    if (!(vector_file = fopen(name, "wb"))) die("cannot write %s", name);
    vector_format = f, write_each(f);
    if (ferror(vector_file) || fclose(vector_file) != 0) die("cannot write %s", name);
}

static void write_format(const char *library, const struct format *f) {
    struct cases cases = no_cases(f, 5);
    add_special_cases(&cases);
    if (f->precision <= binary16.precision) add_16_bit_cases(&cases, 8000);
    else add_hard_cases(&cases, f == &binary32 ? 20 : f == &binary64 ? 4 : 1), add_random_cases(&cases, 8000);
    struct function functions[VARIANTS];
    const int variant_count = f == &binary32 || f == &binary64 ? VARIANTS : 0;
    for (int v = 0; v < variant_count; v++) functions[v] = find_method(library, variants[v], f);

    FILE *file = fopen(f->name, "wb");
    for (size_t i = 0; file && i < cases.count; i++) {
        u128 x = cases.pairs[i].x, y = cases.pairs[i].y;
        struct record record = {
            .x = encoding(f, x),
            .y = encoding(f, y),
            .is_finite = is_finite(f, x) && is_finite(f, y),
            .has_subnormal = is_subnormal(f, x) || is_subnormal(f, y),
            .is_normal_draw = strcmp(cases.pairs[i].family, "normal") == 0,
        };
        answer(&record, f, (u128[]){x, y}, 2);
        if (variant_count) checksum = fold(checksum, record.right[NEAREST]);
        for (int v = 0; v < variant_count; v++) record.variants[v] = encoding(f, call(&functions[v], x, y));
        fwrite(&record, sizeof record, 1, file);
    }
    if (!file || ferror(file) || fclose(file) != 0) die("cannot write %s", f->name);
    free_cases(&cases);
}

int main(int argc, char **argv) {
    if (argc != 2) die("usage: write_cases LIBRARY");
    write_format(argv[1], &binary32);
    write_format(argv[1], &binary64);
    write_format(argv[1], &binary128);
    write_format(argv[1], &extended);
    write_format(argv[1], &binary16);
    write_format(argv[1], &bfloat16);
    write_vectors("vectors32", &binary32, norm_cases);
    write_vectors("vectors64", &binary64, norm_cases);
    write_vectors("units-binary32", &binary32, unit_cases);
    write_vectors("units-binary64", &binary64, unit_cases);
    write_vectors("units-binary16", &binary16, unit_cases);
    write_vectors("units-bfloat16", &bfloat16, unit_cases);
    printf("%016" PRIx64 "\n", checksum);
    return 0;
}
