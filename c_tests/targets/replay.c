/* The harness for any target: holds every function to the host's records, in value, flags, errno and control bits.
   It needs no 128-bit integer, loader or process, and the oracle is not slowed by an emulator. */
#include "faults.h"
#include "fpu.h"
#include "quotients.h"
#include "reader.h"

#include <errno.h>
#include <float.h>
#include <stdbool.h>

static unsigned long pairs;
static uint64_t checksum;

static bool same(struct encoding a, struct encoding b) { return a.low == b.low && a.high == b.high; }

/* ---- The functions. No header declares them, so none can stand in for the library. ---- */

enum kind { USUAL, STRICT, ALIAS, ONE_IN_AN_ARRAY, VARIANT };

struct subject {
    const char *name;
    struct encoding (*call)(const struct record *);
    enum kind kind;
};

#define OF_TWO(type, name) type symbol_##name(type, type) __asm__(#name); type value = symbol_##name(z.parts[0], z.parts[1])
#define OF_ONE(type, name) type symbol_##name(_Complex type) __asm__(#name); type value = symbol_##name(z.whole)
#define DEFINE(type, size, name, CALL, kind)                         \
    static struct encoding call_##name(const struct record *r) {     \
        union { type parts[2]; _Complex type whole; } z;             \
        store(&z.parts[0], size, r->x), store(&z.parts[1], size, r->y); \
        CALL(type, name);                                            \
        return load(&value, size);                                   \
    }
#define ROW(type, size, name, CALL, kind) {#name, call_##name, kind},
#define TABLE(table, LIST) LIST(DEFINE) static const struct subject table[] = {LIST(ROW) {0}};

/* The crate's safe functions, as use/wasm_dependent.rs exports them. */
#ifdef WITH_RUST_API
#define RUST_API(X, type, size, f) X(type, size, rust_hypot##f, OF_TWO, USUAL)
#define ARRAY(f) "rust_hypot" #f "_array"
#else
#define RUST_API(X, type, size, f)
#define ARRAY(f) "hypot" #f "_array"
#endif

#ifdef _WIN32
#define MICROSOFT(X, type, size, f) X(type, size, _hypot##f, OF_TWO, ALIAS)
#else
#define MICROSOFT(X, type, size, f)
#endif

#define FAMILY(X, type, size, f, bits)                       \
    X(type, size, hypot##f, OF_TWO, USUAL)                   \
    X(type, size, cr_hypot##f, OF_TWO, STRICT)               \
    X(type, size, cabs##f, OF_ONE, ALIAS)                    \
    X(type, size, hypot##f##_2d, OF_TWO, ALIAS)              \
    X(type, size, hypotf##bits, OF_TWO, ALIAS)               \
    X(type, size, cabsf##bits, OF_ONE, ALIAS)                \
    X(type, size, __hypot##f##_finite, OF_TWO, ALIAS)        \
    X(type, size, hypot##f##_textbook, OF_TWO, VARIANT)      \
    X(type, size, hypot##f##_naive_unfused, OF_TWO, VARIANT) \
    X(type, size, hypot##f##_naive_fused, OF_TWO, VARIANT)   \
    X(type, size, hypot##f##_corrected_unfused, OF_TWO, VARIANT) \
    X(type, size, hypot##f##_corrected_fused, OF_TWO, VARIANT)   \
    MICROSOFT(X, type, size, f)                              \
    RUST_API(X, type, size, f)

static struct encoding float_3(const struct record *), double_3(const struct record *);
#define FLOATS(X) FAMILY(X, float, 4, f, 32)
#define DOUBLES(X) FAMILY(X, double, 8, , 64) X(double, 8, hypotf32x, OF_TWO, ALIAS) X(double, 8, cabsf32x, OF_ONE, ALIAS)
FLOATS(DEFINE)
DOUBLES(DEFINE)
static const struct subject floats[] = {FLOATS(ROW) {"hypotf_strided", float_3, ONE_IN_AN_ARRAY}, {0}};
static const struct subject doubles[] = {DOUBLES(ROW) {"hypot_strided", double_3, ONE_IN_AN_ARRAY}, {0}};

#define LONG_SIZE (LDBL_MANT_DIG == 64 ? 10 : sizeof(long double))
#define OWN_LONG(X) X(long double, LONG_SIZE, cr_hypotl, OF_TWO, STRICT)
#define WIDE(X, type, size, suffix, kind) X(type, size, hypot##suffix, OF_TWO, kind) X(type, size, cabs##suffix, OF_ONE, ALIAS)
#define LONG_NAMES(X) OWN_LONG(X) WIDE(X, long double, LONG_SIZE, l, USUAL) X(long double, LONG_SIZE, __hypotl_finite, OF_TWO, ALIAS)
#define QUAD_NAMES(X) WIDE(X, _Float128, 16, f128, USUAL) X(_Float128, 16, __hypotf128_finite, OF_TWO, ALIAS)

#if defined(_WIN32)
#define LONG_DOUBLES(X) OWN_LONG(X) WIDE(X, long double, 10, l, USUAL)
#elif LDBL_MANT_DIG == 53
#define LONG_DOUBLES(X) LONG_NAMES(X)
#elif LDBL_MANT_DIG == 64
#define LONG_DOUBLES(X) LONG_NAMES(X) WIDE(X, long double, 10, f64x, ALIAS)
#define QUADS(X) QUAD_NAMES(X)
#elif LDBL_MANT_DIG == 106
#define QUADS(X) QUAD_NAMES(X) WIDE(X, _Float128, 16, f64x, ALIAS) \
    X(_Float128, 16, __hypotieee128, OF_TWO, ALIAS) X(_Float128, 16, __cabsieee128, OF_ONE, ALIAS)
#else
#define LONG_DOUBLES(X) LONG_NAMES(X) WIDE(X, long double, 16, f64x, ALIAS) WIDE(X, long double, 16, f128, ALIAS)
#endif
#ifdef LONG_DOUBLES
TABLE(long_doubles, LONG_DOUBLES)
#endif
#ifdef QUADS
TABLE(quads, QUADS)
#endif

/* The other functions, each on one record. */
DECLARE(void, hypot_sum_merge, uint64_t *, const uint64_t *)

enum { SUM_WORDS = 188 };
static uint64_t sums[2][SUM_WORDS];

static uint64_t *empty_sum(int which) {
    for (int i = 0; i < SUM_WORDS; i++) sums[which][i] = 0;
    return sums[which];
}

#define LENGTHS(type, f)                                                                       \
    DECLARE(type, hypot##f##_3d, type, type, type)                                             \
    DECLARE(type, hypot##f##_4d, type, type, type, type)                                       \
    DECLARE(type, hypot##f##_nd, const type *, size_t, ptrdiff_t)                              \
    DECLARE(void, hypot##f##_3d_array, const type *, const type *, const type *, type *, size_t) \
    DECLARE(void, hypot##f##_nd_array, const type *, size_t, type *, size_t)                   \
    DECLARE(void, hypot##f##_strided, const type *, ptrdiff_t, const type *, ptrdiff_t, type *, ptrdiff_t, size_t) \
    DECLARE(void, hypot##f##_nd_array_strided, const type *, size_t, ptrdiff_t, ptrdiff_t, type *, size_t) \
    DECLARE(void, hypot##f##_sum_add, uint64_t *, const type *, size_t, ptrdiff_t)             \
    DECLARE(type, hypot##f##_sum_root, const uint64_t *)                                       \
    static struct encoding length_##type(const struct record *r, int way) {                    \
        type v[2 + VARIANTS], value, five[5];                                                     \
        for (int i = 0; i < 2 + r->more; i++) store(&v[i], sizeof value, i == 0 ? r->x : i == 1 ? r->y : r->variants[i - 2]); \
        if (way == 0 && r->more == 2) value = symbol_hypot##f##_4d(v[0], v[1], v[2], v[3]);    \
        else if (way == 0) value = r->more == 1 ? symbol_hypot##f##_3d(v[0], v[1], v[2]) : symbol_hypot##f##_nd(v, 2 + r->more, 1); \
        else if (way == 1) value = symbol_hypot##f##_nd(v + 1 + r->more, 2 + r->more, -1);     \
        else if (way == 2) symbol_hypot##f##_nd_array(v, 2 + r->more, &value, 1);              \
        else if (way == 4) value = symbol_hypot##f##_sum_root((symbol_hypot##f##_sum_add(empty_sum(0), v, 2 + r->more, 1), sums[0])); \
        else if (way == 5) symbol_hypot##f##_nd_array_strided(v + 1 + r->more, 2 + r->more, -1, 0, five, 5), __builtin_memcpy(&value, five + 4, sizeof value); \
        else if (r->more == 1) symbol_hypot##f##_3d_array(v, v + 1, v + 2, &value, 1);         \
        else if (r->more == 0) symbol_hypot##f##_strided(v, 0, v + 1, -2, &value, 3, 1);       \
        else symbol_hypot##f##_nd_array(v, 2 + r->more, v, 1), __builtin_memcpy(&value, v, sizeof value); \
        return load(&value, sizeof value);                                                     \
    }                                                                                          \
    static struct encoding type##_0(const struct record *r) { return length_##type(r, 0); }    \
    static struct encoding type##_1(const struct record *r) { return length_##type(r, 1); }    \
    static struct encoding type##_2(const struct record *r) { return length_##type(r, 2); }    \
    static struct encoding type##_3(const struct record *r) { return length_##type(r, 3); }    \
    static struct encoding type##_4(const struct record *r) { return length_##type(r, 4); }    \
    static struct encoding type##_5(const struct record *r) { return length_##type(r, 5); }    \
    static const struct subject type##_lengths[] = {{"hypot" #f "_3d, _4d or _nd", type##_0, USUAL}, {"hypot" #f "_nd", type##_1, ALIAS}, \
        {"hypot" #f "_nd_array", type##_2, ONE_IN_AN_ARRAY}, {"hypot" #f "_3d_array", type##_3, ONE_IN_AN_ARRAY}, \
        {"hypot" #f "_sum_root", type##_4, ALIAS}, {"hypot" #f "_nd_array_strided", type##_5, ONE_IN_AN_ARRAY}, {0}};
LENGTHS(float, f)
LENGTHS(double, )

#define NARROW(name)                                                                   \
    DECLARE(void, name##_array, const uint16_t *, const uint16_t *, uint16_t *, size_t) \
    DECLARE(void, name##_nd_array, const uint16_t *, size_t, uint16_t *, size_t)       \
    DECLARE(void, name##_sum_add, uint64_t *, const uint16_t *, size_t, ptrdiff_t)     \
    static struct encoding call_##name##_array(const struct record *r) {               \
        uint16_t x = r->x.low, y = r->y.low;                                           \
        return symbol_##name##_array(&x, &y, &x, 1), load(&x, 2);                      \
    }                                                                                  \
    static struct encoding call_##name##_nd_array(const struct record *r) {            \
        uint16_t v[] = {r->x.low, 0, 0, 0, r->y.low};                                  \
        return symbol_##name##_nd_array(v, 5, v, 1), load(v, 2);                       \
    }
#define NARROW_ROWS(name) {#name "_array", call_##name##_array, ONE_IN_AN_ARRAY}, {#name "_nd_array", call_##name##_nd_array, ONE_IN_AN_ARRAY},
NARROW(hypotf16)
NARROW(hypotbf16)
#if defined(__FLT16_MANT_DIG__) && (defined(__arm__) || (defined(__linux__) && (defined(__SSE2__) || defined(__aarch64__))))
#define HALF(X) X(_Float16, 2, hypotf16, OF_TWO, USUAL)
#else
#define HALF(X)
#endif
HALF(DEFINE)
static const struct subject halves[] = {NARROW_ROWS(hypotf16) HALF(ROW) {0}};
static const struct subject bfloats[] = {NARROW_ROWS(hypotbf16) {0}};

void double_array(const void *x, const void *y, void *out, size_t n) __asm__(ARRAY());
void float_array(const void *x, const void *y, void *out, size_t n) __asm__(ARRAY(f));
void double_moduli(const void *re_im, void *out, size_t n) __asm__("cabs_array");
void float_moduli(const void *re_im, void *out, size_t n) __asm__("cabsf_array");

/* ---- The checks ---- */

/* The format at hand. A size of zero says that it has no arrays. */
static const struct subject *subjects;
static size_t size;
static bool has_fpu;

/* Without an FPU for the format, every setting gives the nearest result and no flag. */
static void check_call(const struct subject *s, const struct record *r, int setting) {
    const enum extra extra = setting / RECORDED_MODES;
    const int mode = has_fpu ? setting % RECORDED_MODES : 0;
    if (has_fpu && extra == FLUSHING && r->has_subnormal) return;
    enter(setting % RECORDED_MODES, extra);
    const uint64_t control = control_bits();
    errno = EDOM;
    const struct encoding result = s->call(r);
    const int error = errno, flags = raised_flags();
    const bool keeps_control = control_bits() == control;
    enter(0, PLAIN);

    const int right = (has_fpu ? right_flags(r, mode) : 0) | (extra == AFTER_INEXACT ? IS_INEXACT : 0);
    const bool may_be_inexact = has_fpu && s->kind != STRICT && r->is_finite;
    expect(same(result, r->right[mode]), s->name, "value", r, setting);
    expect(flags == right || (may_be_inexact && flags == (right | IS_INEXACT)), s->name, "flags", r, setting);
    expect(error == (HAS_ERRNO && s->kind != ONE_IN_AN_ARRAY && right & OVERFLOWS ? ERANGE : EDOM) && keeps_control, s->name, "errno or control", r, setting);
    if (size && s == subjects && setting == 0) checksum = fold(checksum, result);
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

    enter(setting, PLAIN);
    const struct encoding filled = subjects[1].call(&filler);
    const int right = has_fpu ? right_flags(r, setting) | (count > 1 ? raised_flags() : 0) : 0;
    enter(setting, PLAIN);
    errno = EDOM;
    if (interleaved) (size == 8 ? double_moduli : float_moduli)(x, out, count);
    else (size == 8 ? double_array : float_array)(x, y, out, count);
    const int error = errno, flags = raised_flags();
    enter(0, PLAIN);

    const char *name = interleaved ? "a complex array" : "an array";
    for (size_t i = 0; i < count; i++)
        expect(same(load(out + i * size, size), i == place ? r->right[setting] : filled), name, "value", r, setting);
    expect(flags == right || (has_fpu && flags == (right | IS_INEXACT)), name, "flags", r, setting);
    expect(error == EDOM && out[count * size] == beyond, name, "errno or bounds", r, setting);
}

static void check_record(const struct record *r) {
    const struct encoding *variant = r->variants;
    for (const struct subject *s = subjects; s->name; s++)
        if (s->kind == VARIANT) expect(same(s->call(r), *variant++), s->name, "value", r, 0);
        /* Each alias meets every setting, but not with every pair. */
        else if (s->kind >= ALIAS) check_call(s, r, pairs % SETTINGS);
        else for (int setting = 0; setting < SETTINGS; setting++) check_call(s, r, setting);
    /* Where an array is a loop of calls, a sample will do. */
    const unsigned stride = IS_MICROCONTROLLER ? 29 : 3;
    if (size && pairs % stride == 0) check_arrays(r, pairs / stride);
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
    symbol_hypot_sum_add(empty_sum(0), doubles, 4, 1), symbol_hypotf_sum_add(sums[0], &tenth, 40, 0);
    symbol_hypotf_sum_add(empty_sum(1), &least, 1, 1), symbol_hypot_sum_add(sums[1], &third, 40, 0);
    symbol_hypot_sum_merge(sums[0], sums[1]);
    symbol_hypotf_sum_add(sums[1], specials.numbers, 3, 1);
    for (int i = 0; i < SUM_WORDS; i++) expect(sums[0][i] == finite[i] && sums[1][i] == not_finite[i], "hypot_sum", "a word", &none, i);
    expect(symbol_hypot_sum_root(finite) == doubles[3], "hypot_sum_root", "value", &none, 0);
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
        (is_bfloat ? symbol_hypotbf16_sum_add : symbol_hypotf16_sum_add)(empty_sum(0), numbers, NUMBERS, 1);
        empty_sum(1);
        for (int i = 0; i < NUMBERS / KINDS; i++) symbol_hypotf_sum_add(sums[1], values[is_bfloat], KINDS, 1);
        for (int i = 0; i < SUM_WORDS; i++) expect(sums[0][i] == sums[1][i], is_bfloat ? "hypotbf16_sum_add" : "hypotf16_sum_add", "a word", &none, i);
    }
}

static void check_format(const char *file, const struct subject *table, size_t array_size, bool in_hardware) {
    subjects = table, size = array_size, has_fpu = in_hardware;
    for_each_record(file, check_record);
}

int main(void) {
    check_stored_words();
    check_16_bit_words();
    check_format("binary32", floats, 4, FPU_BITS >= 32);
    check_format("binary64", doubles, 8, FPU_BITS == 64);
    check_format("vectors32", float_lengths, 0, FPU_BITS >= 32);
    check_format("vectors64", double_lengths, 0, FPU_BITS == 64);
    check_format("binary16", halves, 0, FPU_BITS >= 32);
    check_format("bfloat16", bfloats, 0, FPU_BITS >= 32);
    check_unit_vectors();
#ifdef LONG_DOUBLES
    check_format(LDBL_MANT_DIG == 53 ? "binary64" : LDBL_MANT_DIG == 64 ? "extended" : "binary128", long_doubles, 0, FPU_BITS == 64);
#endif
#ifdef QUADS
    check_format("binary128", quads, 0, true);
#endif
    printf("%lu pairs, %lu unit vectors, %lu faults, checksum %08lx%08lx\n", pairs, unit_vectors, faults,
           (unsigned long)(checksum >> 32), (unsigned long)(uint32_t)checksum);
    exit(faults != 0);
}
