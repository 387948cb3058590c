/* The harness for any target: holds every function to the host's records, in value, flags, errno and control bits.
   It needs no 128-bit integer, loader or process, and the oracle is not slowed by an emulator. */
#include "faults.h"
#include "quotients.h"
#include "reader.h"

static unsigned long pairs;
static uint64_t checksum;

static bool same(struct encoding a, struct encoding b) { return a.low == b.low && a.high == b.high; }

static uint64_t sums[2][SUM_WORDS];

static uint64_t *empty_sum(int which) { return memset(sums[which], 0, sizeof sums[which]); }

static void add(enum format format, uint64_t *sum, const void *numbers, size_t count, ptrdiff_t stride) {
    find(format, SUM_ADD, USUAL)->call(&(struct arguments){(void *)numbers, .sum = sum, .dim = count, .stride = stride});
}

/* The functions that take the file at hand, in the list's order. A null ends them. */
static const struct subject *chosen[24];
/* The bytes of a number, without x87's padding. */
static size_t size;
static bool has_arrays;

/* Arguments that hold the record's numbers. `is_second` gives a vector backward, and a row in place. */
static struct arguments arguments_for(const struct subject *s, const struct record *r, bool is_second) {
    static _Alignas(16) unsigned char v[(2 + VARIANTS) * 8], norms[5 * 8];
    const size_t step = s->size, count = 2 + r->more;
    memset(norms, CANARY, sizeof norms);
    for (size_t i = 0; i < count; i++) store(v + i * step, size, i == 0 ? r->x : i == 1 ? r->y : r->variants[i - 2]);
    struct arguments a = {v, v + step, v + 2 * step, norms, .dim = count, .n = 1, .stride = 1};
    if (s->shape == MATRIX || (s->shape == VECTOR && is_second)) a.x = v + (count - 1) * step, a.stride = -1;
    /* Five copies of the vector fill a register. */
    if (s->shape == MATRIX) a.n = 5, a.vector_stride = 0;
    if (s->shape == STRIDED) a.stride = 0, a.y_stride = -2, a.norm_stride = 3;
    if (s->shape == SEPARATE || (s->shape == PACKED_ROWS && (is_second || size == 2))) a.norms = v;
    /* Three zeros part a 16-bit pair, so that it makes a row of five. */
    if (s->shape == PACKED_ROWS && size == 2) memset(v + 2, 0, 6), store(v + 8, 2, r->y), a.dim = 5;
    if (s->shape == SUM_ROOT) a.sum = empty_sum(0);
    return a;
}

static struct encoding result_of(const struct arguments *a) { return load((char *)a->norms + (a->n - 1) * size, size); }

static struct encoding call(const struct subject *s, const struct record *r) {
    const struct arguments a = arguments_for(s, r, false);
    return s->call(&a), result_of(&a);
}

/* A sum's flags are those of adding and of its root together. */
static void add_and_take_the_root(const struct arguments *a) {
    find(chosen[0]->format, SUM_ADD, USUAL)->call(a), find(chosen[0]->format, SUM_ROOT, USUAL)->call(a);
}

static void check_call(struct subject s, const struct record *r, int setting, bool is_second) {
    if (has_fpu && setting / RECORDED_MODES == FLUSHING && r->has_subnormal) return;
    if (s.shape == SUM_ROOT) s.call = add_and_take_the_root;
    const struct arguments a = arguments_for(&s, r, is_second);
    guarded_call(&s, &a, r, setting, right_flags(r, mode_of(setting)), s.kind != STRICT && r->is_finite);
    expect(same(result_of(&a), r->right[mode_of(setting)]), s.name, "value", r, setting);
    if (has_arrays && s.call == chosen[0]->call && setting == 0) checksum = fold(checksum, result_of(&a));
}

enum { LONGEST = 70 };

/* The pair lies among easy ones of one kind, which keep one of the array's loops running. Each call has another kind,
   length, place, alignment and mode. */
static void check_arrays(const struct record *r, unsigned turn) {
    /* Ordinary, with a zero, with noise, huge, missing, and subnormal. */
    static const uint64_t fillers[][2][2] = {
        {{0x40000000, 0xc0400000}, {0x4000000000000000, 0xc008000000000000}}, {{0x40400000, 0}, {0x4008000000000000, 0}},
        {{0x40400000, 0x00800000}, {0x4008000000000000, 0x0010000000000000}}, {{0x7b000000, 0x7b400000}, {0x7f00000000000000, 0x7f08000000000000}},
        {{0x7fc00000, 0x40000000}, {0x7ff8000000000000, 0x4000000000000000}}, {{2, 3}, {2, 3}},
    };
    static _Alignas(8) unsigned char arenas[3][(2 * LONGEST + 2) * 8];
    const uint64_t *pair = fillers[turn % 6][size == 8];
    const struct record filler = {.x = {pair[0], 0}, .y = {pair[1], 0}};
    const size_t count = 1 + turn / 6 % LONGEST, place = turn / 7 % count;
    const bool interleaved = turn / 11 % 2, in_place = turn / 13 % 2;
    const int setting = has_fpu ? turn / 5 % RECORDED_MODES : 0;
    unsigned char *x = arenas[0] + turn / 17 % 2 * size, *y = interleaved ? x + size : arenas[1], *out = in_place ? x : arenas[2];
    for (size_t i = 0, step = interleaved ? 2 * size : size; i < count; i++)
        store(x + i * step, size, (i == place ? r : &filler)->x), store(y + i * step, size, (i == place ? r : &filler)->y);
    if (!(in_place && interleaved)) out[count * size] = CANARY;
    const unsigned char beyond = out[count * size];

    const struct subject *strict = find(chosen[0]->format, PAIR, STRICT), *s = find(strict->format, interleaved ? INTERLEAVED : SEPARATE, USUAL);
    enter(setting, PLAIN);
    const struct encoding filled = call(strict, &filler);
    const int right = right_flags(r, setting) | (count > 1 ? raised_flags() : 0);
    guarded_call(s, &(struct arguments){x, y, .norms = out, .n = count}, r, setting, right, true);
    for (size_t i = 0; i < count; i++)
        expect(same(load(out + i * size, size), i == place ? r->right[setting] : filled), s->name, "value", r, setting);
    expect(out[count * size] == beyond, s->name, "bounds", r, setting);
}

static void check_record(const struct record *r) {
    const struct encoding *variant = r->variants;
    const enum shape unfit = (r->more == 0 ? 0 : STRIDED) | (r->more == 1 ? 0 : TRIPLE | TRIPLES) | (r->more == 2 ? 0 : QUADRUPLE);
    /* The first function for so many numbers meets every setting. Each other one does too, but not with every record. */
    const enum shape first = PAIR | (r->more == 1 ? TRIPLE : r->more == 2 ? QUADRUPLE : VECTOR);
    for (const struct subject *const *next = chosen, *s; (s = *next++);) {
        if (s->shape & unfit) continue;
        if (s->shape == VARIANT) expect(same(call(s, r), *variant++), s->name, "value", r, 0);
        else if (s->kind == ALIAS || !(s->shape & first)) check_call(*s, r, pairs % SETTINGS, false);
        else for (int setting = 0; setting < SETTINGS; setting++) check_call(*s, r, setting, false);
        if (s->shape & (VECTOR | PACKED_ROWS) && size > 2) check_call(*s, r, pairs % SETTINGS, true);
    }
    /* Where an array is a loop of calls, a sample will do. */
    const unsigned stride = IS_MICROCONTROLLER ? 29 : 3;
    if (has_arrays && pairs % stride == 0) check_arrays(r, pairs / stride);
    pairs++;
}

/* Users store these words, so they must stay as they are in every release. They were computed with Python's fractions. */
static void check_stored_words(void) {
    static const uint64_t finite[SUM_WORDS] = {
        [0] = 0x1, [57] = 0x4000000, [63] = 0xf2400000, [64] = 0x7654320f, [65] = 0x6787da98, [66] = 0xabcdf345,
        [67] = 0xdd, [127] = 0x4000000, [129] = 0xffff0000, [130] = 0xffffffff, [131] = 0xf};
    static const uint64_t not_finite[SUM_WORDS] = {[134] = 1, [135] = 1, [136 + 29] = 1, [136 + 31] = 1, [136 + 51] = 1};
    static const double doubles[] = {0x1p-1074, -3, 0x1.999999999999ap-4, 0x1.fffffffffffffp1023}, third = 0x1.5555555555555p-2;
    static const float tenth = 0x1.99999ap-4f, least = 0x1p-149f;
    /* An infinity, a signalling NaN, and a quiet NaN with the payload 5. */
    static const union { uint32_t bits[3]; float numbers[3]; } specials = {{0xff800000, 0x7f800002, 0x7fc00005}};
    static const struct record none;
    add(binary64, empty_sum(0), doubles, 4, 1), add(binary32, sums[0], &tenth, 40, 0);
    add(binary32, empty_sum(1), &least, 1, 1), add(binary64, sums[1], &third, 40, 0);
    find(binary64, SUM_MERGE, USUAL)->call(&(struct arguments){sums[1], .sum = sums[0]});
    add(binary32, sums[1], specials.numbers, 3, 1);
    for (int i = 0; i < SUM_WORDS; i++) expect(sums[0][i] == finite[i] && sums[1][i] == not_finite[i], "hypot_sum", "a word", &none, i);
    double root;
    find(binary64, SUM_ROOT, USUAL)->call(&(struct arguments){.sum = (void *)finite, .norms = &root});
    expect(root == doubles[3], "hypot_sum_root", "value", &none, 0);
}

/* A 16-bit number adds the same words as its value does in binary32. Forty of them reach the SIMD code. */
static void check_16_bit_words(void) {
    enum { KINDS = 4, NUMBERS = 40 };
    static const uint16_t encodings[2][KINDS] = {{0x0001, 0xc200, 0x3555, 0x7bff}, {0x0001, 0xc040, 0x3eab, 0x7f7f}};
    static const float values[2][KINDS] = {{0x1p-24f, -3, 0x1.554p-2f, 65504}, {0x1p-133f, -3, 0x1.56p-2f, 0x1.fep127f}};
    static const struct record none;
    for (int is_bfloat = 0; is_bfloat < 2; is_bfloat++) {
        uint16_t numbers[NUMBERS];
        for (int i = 0; i < NUMBERS; i++) numbers[i] = encodings[is_bfloat][i % KINDS];
        add(is_bfloat ? bfloat16 : binary16, empty_sum(0), numbers, NUMBERS, 1);
        empty_sum(1);
        for (int i = 0; i < NUMBERS / KINDS; i++) add(binary32, sums[1], values[is_bfloat], KINDS, 1);
        for (int i = 0; i < SUM_WORDS; i++) expect(sums[0][i] == sums[1][i], is_bfloat ? "hypotbf16_sum_add" : "hypotf16_sum_add", "a word", &none, i);
    }
}

/* A target lacks the functions of long double or of binary128 only if the list says so. */
static void check_format(const char *file, enum format format, enum shape shapes, bool in_hardware) {
    size_t count = 0;
    for (const struct subject *s = subjects; s->name; s++) {
        if (s->format == format && s->shape & shapes) chosen[count++] = s;
        if (count == sizeof chosen / sizeof *chosen) printf("%s has too many functions: make room in `chosen`\n", file), exit(2);
    }
    if (count == 0) return;
    chosen[count] = NULL, has_fpu = in_hardware, has_arrays = shapes & VARIANT;
    size = format == long_double && LDBL_MANT_DIG == 64 ? 10 : chosen[0]->size;
    for_each_record(file, check_record);
}

int main(void) {
    const enum shape of_pairs = PAIR | COMPLEX | VARIANT | STRIDED, of_16_bits = PAIR | SEPARATE | PACKED_ROWS;
    const enum shape of_vectors = STRIDED | TRIPLE | QUADRUPLE | VECTOR | TRIPLES | PACKED_ROWS | MATRIX | SUM_ROOT;
    check_stored_words();
    check_16_bit_words();
    check_format("binary32", binary32, of_pairs, FPU_BITS >= 32);
    check_format("binary64", binary64, of_pairs, FPU_BITS == 64);
    check_format("vectors32", binary32, of_vectors, FPU_BITS >= 32);
    check_format("vectors64", binary64, of_vectors, FPU_BITS == 64);
    check_format("binary16", binary16, of_16_bits, FPU_BITS >= 32);
    check_format("bfloat16", bfloat16, of_16_bits, FPU_BITS >= 32);
    check_unit_vectors();
    check_format(LDBL_MANT_DIG == 53 ? "binary64" : LDBL_MANT_DIG == 64 ? "extended" : "binary128", long_double, PAIR | COMPLEX, FPU_BITS == 64);
    check_format("binary128", binary128, PAIR | COMPLEX, true);
    printf("%lu pairs, %lu unit vectors, %lu faults, checksum %08lx%08lx\n", pairs, unit_vectors, faults,
           (unsigned long)(checksum >> 32), (unsigned long)(uint32_t)checksum);
    exit(faults != 0);
}
