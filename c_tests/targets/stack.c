/* Measures the most stack that each group of functions takes, on a Linux host or a microcontroller.
   It prints a line for each: the group as docs/reference.md names it, the bytes, and the deepest call.

   The stack is painted, and the lowest word that a call has changed gives its depth. The calls know
   nothing of the library's paths: shape, strides, data and rounding mode are drawn at random. */
#include "fpu.h"

#include <complex.h>
#include <hypot.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
enum { PAINTED_BYTES = 64 << 10, ROOM = 1 << 16, MOST_VECTORS = 270 };
#else
/* A Cortex-M0 has 16 KB of memory, of which 4 KB are its stack. */
enum { PAINTED_BYTES = 2560, ROOM = 600, MOST_VECTORS = 40 };
#endif
#ifndef TRIALS
#define TRIALS 500
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define ANY(array) array[below(COUNT(array))]

/* ---- The data ---- */

struct format {
    int bytes, precision, bias;
};
static const struct format float64 = {8, 53, 1023}, float32 = {4, 24, 127};
static const struct format float16 = {2, 11, 15}, bfloat16 = {2, 8, 127};

static uint64_t seed;

/* Only the high bits of this generator are good, so a word takes two steps. */
static uint32_t random_half(void) { return (seed = seed * 6364136223846793005 + 1) >> 32; }
static uint32_t below(uint32_t limit) { return (uint64_t)random_half() * limit >> 32; }
static uint64_t random_bits(int count) {
    const uint64_t high = random_half();
    return (high << 32 | random_half()) >> (64 - count);
}

/* The encoding of integer * 2^exponent, truncated. It stops at the greatest binade. */
static uint64_t encode(const struct format *f, uint64_t integer, int exponent) {
    if (!integer) return 0;
    const int length = 64 - __builtin_clzll(integer), field = exponent + length - 1 + f->bias;
    const uint64_t significand = integer << (64 - length) >> (64 - f->precision);
    if (field < 1) return field > -f->precision ? significand >> (1 - field) : 0;
    return ((uint64_t)(field > 2 * f->bias ? 2 * f->bias - 1 : field - 1) << (f->precision - 1)) + significand;
}

enum kind { ORDINARY, ZEROS, INTEGERS, EXACT, TIE, BROKEN_TIE, WIDE, SPECIAL, KINDS };

/* Number k of a vector whose greatest numbers are about 2^scale. */
static uint64_t number(const struct format *f, enum kind kind, int scale, size_t k) {
    const int p = f->precision;
    /* Five times this is odd and has p + 1 bits, so it is a midpoint. */
    const uint64_t fifth = ((1ull << p) / 5 + 1) | 1, infinity = (2ull * f->bias + 1) << (p - 1);
    switch (kind) {
    case ZEROS: return 0;
    case INTEGERS: return k < 2 ? encode(f, 3 + k, scale - 2) : 0;
    case EXACT: return k ? 0 : encode(f, random_bits(p) | 1, scale - p);
    case TIE:
    case BROKEN_TIE: return k < 2 ? encode(f, (3 + k) * fifth, scale - p) : kind == BROKEN_TIE;
    case WIDE: return encode(f, random_bits(p), scale - p - (int)below(2 * f->bias));
    case SPECIAL:
        if (below(4) == 0) return infinity + (below(2) ? 0 : random_bits(p - 1));
        /* fall through */
    default: return encode(f, random_bits(p), scale - p);
    }
}

/* ---- The arguments of a call ---- */

enum layout { PACKED, SEPARATE, ROWS, STRIDED };

static uint64_t room[ROOM], out[2 * MOST_VECTORS];
static hypot_sum sums[2];

/* Number k of vector i is first[i * between + k * within]. An element of an array is a vector here. */
static struct call {
    void *first;
    size_t dimension, count;
    ptrdiff_t within, between;
} c;

static const unsigned short dimensions[] = {0, 1, 2, 3, 4, 5, 7, 8, 9, 16, 19, 37, 67, 130, 260, 520, 1024, 1030, 2100, 4200};
static const unsigned short counts[] = {1, 2, 4, 8, 9, 17, 40, 70, 130, 270};

struct subject {
    const char *name;
    void (*call)(void);
    const struct format *format;
    enum layout layout;
    /* Each is zero if the function takes any. */
    size_t dimension, count;
};

static ptrdiff_t any_sign(void) { return below(4) ? 1 : -1; }

static void choose_strides(enum layout layout) {
    const ptrdiff_t dimension = c.dimension, count = c.count, padding = below(3);
    c.within = 1, c.between = dimension;
    if (layout == SEPARATE) c.within = count, c.between = 1;
    if (layout == ROWS) c.within = any_sign(), c.between = any_sign() * (below(8) ? dimension + padding : padding);
    if (layout != STRIDED) return;
    /* Mostly columns, and otherwise scattered either way, or with a stride of zero. */
    switch (below(8)) {
    case 0: c.within = 2, c.between = 2 * dimension; break;
    case 1: c.within = 2 * count, c.between = 2; break;
    case 2: c.within = padding, c.between = padding ? 0 : 1; break;
    default: c.within = count + padding, c.between = 1;
    }
    c.within *= any_sign(), c.between *= any_sign();
}

/* One kind of vector fills the data, or is rare among ordinary ones, or each has a kind of its own. */
static void fill(const struct format *f) {
    const int scales[] = {0, 0, 0, f->bias / 2, -f->bias / 2, f->bias + 1, 2 - f->bias, -f->bias - 3};
    const int mixture = below(4), usual_scale = ANY(scales);
    const enum kind usual = below(KINDS);
    for (ptrdiff_t i = 0; i < (ptrdiff_t)c.count; i++) {
        const bool is_ordinary = mixture == 0 && below(16), is_own = mixture == 1;
        const enum kind kind = is_ordinary ? ORDINARY : is_own ? below(KINDS) : usual;
        const int scale = is_ordinary ? 0 : is_own ? ANY(scales) : usual_scale;
        for (ptrdiff_t k = 0; k < (ptrdiff_t)c.dimension; k++) {
            const uint64_t bits = number(f, kind, scale, k);
            char *place = (char *)c.first + (i * c.between + k * c.within) * f->bytes;
            if (f->bytes == 8) __builtin_memcpy(place, &bits, 8);
            else if (f->bytes == 4) __builtin_memcpy(place, &(uint32_t){bits}, 4);
            else __builtin_memcpy(place, &(uint16_t){bits}, 2);
        }
    }
}

static void draw(const struct subject *s, unsigned trial) {
    seed = (trial + 1) * 0x9e3779b97f4a7c15;
    size_t along, across;
    do {
        c.dimension = s->dimension ? s->dimension : ANY(dimensions), c.count = s->count ? s->count : ANY(counts);
        choose_strides(s->layout);
        along = (c.dimension ? c.dimension - 1 : 0) * labs(c.within), across = (c.count - 1) * labs(c.between);
    } while (along + across >= ROOM || c.count > MOST_VECTORS || c.count * c.dimension > ROOM / 2);
    c.first = (char *)room + ((c.within < 0 ? along : 0) + (c.between < 0 ? across : 0)) * s->format->bytes;
    fill(s->format);
    /* A sum keeps a NaN for good, which would spare the later calls their work. */
    for (int i = 0; i < HYPOT_SUM_WORDS; i++) sums[0].words[i] = sums[1].words[i] = 0;
}

/* ---- The functions ---- */

static uintptr_t top;

__attribute__((noipa)) static uintptr_t callers_stack_pointer(void) { return (uintptr_t)__builtin_dwarf_cfa(); }

/* `x` and `y` point to the first two numbers of the first vector. The barrier prevents a tail call. */
#define DEFINE(name, type, format, layout, dimension, count, ...) \
    static void call_##name(void) {                               \
        const type *x = c.first, *y = x + c.within;               \
        type *result = (type *)out;                               \
        top = callers_stack_pointer();                            \
        __VA_ARGS__;                                              \
        __asm__ volatile("" : : "r"(y), "r"(result) : "memory");  \
    }
#define ROW(name, type, format, layout, dimension, count, ...) {#name, call_##name, &format, layout, dimension, count},
#define GROUP(group, LIST) LIST(DEFINE) static const struct subject group[] = {LIST(ROW) {0}};
#define BOTH(X, LIST) LIST(X, double, float64, ) LIST(X, float, float32, f)

#define PAIR(X, name, type, format) X(name, type, format, PACKED, 2, 1, *result = name(*x, *y))
#define SCALARS_OF(X, type, format, f)                   \
    PAIR(X, hypot##f, type, format)                      \
    PAIR(X, hypot##f##_2d, type, format)                 \
    PAIR(X, cr_hypot##f, type, format)                   \
    PAIR(X, hypot##f##_textbook, type, format)           \
    PAIR(X, hypot##f##_naive_unfused, type, format)      \
    PAIR(X, hypot##f##_naive_fused, type, format)        \
    PAIR(X, hypot##f##_corrected_unfused, type, format)  \
    PAIR(X, hypot##f##_corrected_fused, type, format)    \
    X(cabs##f, type, format, PACKED, 2, 1, *result = cabs##f(__builtin_complex(*x, *y))) \
    X(hypot##f##_3d, type, format, PACKED, 3, 1, *result = hypot##f##_3d(x[0], x[1], x[2])) \
    X(hypot##f##_4d, type, format, PACKED, 4, 1, *result = hypot##f##_4d(x[0], x[1], x[2], x[3]))

/* The wider formats get the same kinds of data, and every other time their own least numbers. */
#define WIDEN(type, least) static type wide_##least[2]; \
    static void widen_##least(void) { \
        const type factor = below(2) ? 1 : __##least##_MIN__; \
        double pair[2]; \
        __builtin_memcpy(pair, room, sizeof pair); \
        for (int i = 0; i < 2; i++) wide_##least[i] = pair[i] * factor; \
    }
WIDEN(long double, LDBL)
#define WIDE(X, name, least) X(name, double, float64, PACKED, 2, 1, wide_##least[0] = name(wide_##least[0], wide_##least[1]))
#ifdef __linux__
WIDEN(_Float128, FLT128)
#define QUAD(X) WIDE(X, hypotf128, FLT128)
#else
static void widen_FLT128(void) {}
#define QUAD(X)
#endif
#ifdef HYPOT_HAS_FLOAT16
#define HALF(X) PAIR(X, hypotf16, _Float16, float16)
#else
#define HALF(X)
#endif
#define SCALARS(X) BOTH(X, SCALARS_OF) WIDE(X, hypotl, LDBL) WIDE(X, cr_hypotl, LDBL) QUAD(X) HALF(X)
GROUP(scalars, SCALARS)

#define ARRAYS_OF(X, type, format, f)                                                                  \
    X(hypot##f##_array, type, format, SEPARATE, 2, 0, hypot##f##_array(x, y, result, c.count))         \
    X(cabs##f##_array, type, format, PACKED, 2, 0, cabs##f##_array(x, result, c.count))                \
    X(hypot##f##_3d_array, type, format, SEPARATE, 3, 0, hypot##f##_3d_array(x, y, y + c.within, result, c.count)) \
    X(hypot##f##_strided, type, format, STRIDED, 2, 0,                                                 \
      hypot##f##_strided(x, c.between, y, c.within % 3 ? c.between : 0, result, 1 + (c.within & 1), c.count))
#define ARRAYS(X) BOTH(X, ARRAYS_OF)
GROUP(arrays, ARRAYS)

#define VECTOR_OF(X, type, format, f) X(hypot##f##_nd, type, format, STRIDED, 0, 1, *result = hypot##f##_nd(x, c.dimension, c.within))
#define VECTOR(X) BOTH(X, VECTOR_OF)
GROUP(vector, VECTOR)

#define SUMS_OF(X, type, format, f)                                                                           \
    X(hypot##f##_sum, type, format, STRIDED, 0, 1, hypot##f##_sum_add(sums, x, c.dimension, c.within),        \
      hypot_sum_merge(sums + 1, sums), *result = hypot##f##_sum_root(sums + 1))
#define NARROW_SUM(X, name, format) X(name##_sum, uint16_t, format, STRIDED, 0, 1, name##_sum_add(sums, x, c.dimension, c.within))
#define SUMS(X) BOTH(X, SUMS_OF) NARROW_SUM(X, hypotf16, float16) NARROW_SUM(X, hypotbf16, bfloat16)
GROUP(running_sums, SUMS)

#define MATRIX(f) hypot##f##_nd_array_strided(x, c.dimension, c.within, c.between, result, c.count)
#define BY_ROWS_OF(X, type, format, f)                                                                       \
    X(hypot##f##_nd_array, type, format, PACKED, 0, 0, hypot##f##_nd_array(x, c.dimension, result, c.count)) \
    X(hypot##f##_of_rows, type, format, ROWS, 0, 0, MATRIX(f))
#define BY_ROWS(X) BOTH(X, BY_ROWS_OF)
GROUP(by_rows, BY_ROWS)

#define BY_COLUMNS_OF(X, type, format, f) X(hypot##f##_nd_array_strided, type, format, STRIDED, 0, 0, MATRIX(f))
#define BY_COLUMNS(X) BOTH(X, BY_COLUMNS_OF)
GROUP(by_columns, BY_COLUMNS)

#define NARROW_OF(X, name, format)                                                       \
    X(name##_array, uint16_t, format, SEPARATE, 2, 0, name##_array(x, y, result, c.count)) \
    X(name##_nd_array, uint16_t, format, PACKED, 0, 0, name##_nd_array(x, c.dimension, result, c.count))
#define NARROW(X) NARROW_OF(X, hypotf16, float16) NARROW_OF(X, hypotbf16, bfloat16)
GROUP(narrow, NARROW)

/* These work in place, since `out` has no room for the quotients. */
#define SHORT_UNITS_OF(X, type, format, f)                                                             \
    X(hypot##f##_givens, type, format, PACKED, 2, 1, *result = hypot##f##_givens(*x, *y, result + 1, result + 2)) \
    X(hypot##f##_normalize_3d, type, format, PACKED, 3, 1, *result = hypot##f##_normalize_3d(c.first)) \
    X(hypot##f##_normalize_4d, type, format, PACKED, 4, 1, *result = hypot##f##_normalize_4d(c.first))
#define UNIT_OF(X, type, format, f) X(hypot##f##_normalize, type, format, PACKED, 0, 1, *result = hypot##f##_normalize(x, c.first, c.dimension))
#define UNIT(X) BOTH(X, SHORT_UNITS_OF) BOTH(X, UNIT_OF)
GROUP(unit_vector, UNIT)

#define UNIT_ROWS_OF(X, type, format, f) \
    X(hypot##f##_normalize_array, type, format, PACKED, 0, 0, hypot##f##_normalize_array(x, c.dimension, c.first, c.count % 3 ? result : NULL, c.count))
#define UNIT_ROWS(X) BOTH(X, UNIT_ROWS_OF) UNIT_ROWS_OF(X, uint16_t, float16, f16) UNIT_ROWS_OF(X, uint16_t, bfloat16, bf16)
GROUP(unit_rows, UNIT_ROWS)

/* The vector ABI. On x86 a caller needs its callee's target, so that both pass registers alike. */
#define IN_REGISTERS(name, type, format, lanes, attribute)                          \
    typedef type register_##name __attribute__((vector_size(lanes * sizeof(type)), aligned(1))); \
    __attribute__((attribute)) register_##name name(register_##name, register_##name); \
    OF_CALLER(attribute) DEFINE(name, register_##name, , , , , *result = name(x[0], x[1]))
#define REGISTER_ROW(name, type, format, lanes, attribute) ROW(name, type, format, SEPARATE, 2, lanes, )
#define REGISTERS(group, LIST) LIST(IN_REGISTERS) static const struct subject group[] = {LIST(REGISTER_ROW) {0}};
#define TWO_WIDTHS(X, isa, doubles, floats, attribute) \
    X(_ZGV##isa##N##doubles##vv_hypot, double, float64, doubles, attribute) X(_ZGV##isa##N##floats##vv_hypotf, float, float32, floats, attribute)
#if defined(__x86_64__)
#define OF_CALLER(attribute) __attribute__((attribute))
#define SSE2(X) TWO_WIDTHS(X, b, 2, 4, target("sse2"))
#define AVX(X) TWO_WIDTHS(X, c, 4, 8, target("avx"))
#define AVX2(X) TWO_WIDTHS(X, d, 4, 8, target("avx2"))
#define AVX512(X) TWO_WIDTHS(X, e, 8, 16, target("avx512f"))
REGISTERS(sse2, SSE2) REGISTERS(avx, AVX) REGISTERS(avx2, AVX2) REGISTERS(avx512, AVX512)
#elif defined(__aarch64__)
#define OF_CALLER(attribute)
#define NEON(X) TWO_WIDTHS(X, n, 2, 4, aarch64_vector_pcs)
REGISTERS(neon, NEON)
#endif

/* ---- Measuring ---- */

/* The calls start this far below the rest of the program, so that only they reach the paint. */
enum { GAP = 512 };
static const uintptr_t paint = (uintptr_t)0x5aa5c33c96693cc3;
static volatile uintptr_t *bottom;

__attribute__((noipa)) static void below_the_gap(void (*call)(void)) {
    volatile char gap[GAP];
    gap[0] = 0;
    call();
    (void)gap[0];
}

/* A system need not map the stack far below the pointer, so this frame first reaches there. */
static void find_bottom(void) {
    volatile char frame[PAINTED_BYTES];
    frame[0] = 0;
    (void)frame[0];
    bottom = (uintptr_t *)((uintptr_t)__builtin_dwarf_cfa() - PAINTED_BYTES);
}

static struct deepest {
    unsigned long bytes, trial;
    struct call call;
} *deepest;

static void try_trials(const struct subject *s, unsigned first, unsigned end) {
    below_the_gap(find_bottom);
    for (size_t i = 0; i < PAINTED_BYTES / sizeof paint; i++) bottom[i] = paint;
    for (unsigned trial = first; trial < end; trial++) {
        draw(s, trial);
        widen_LDBL(), widen_FLT128();
        const int setting = below(SETTINGS);
        enter(setting % RECORDED_MODES, setting / RECORDED_MODES);
        below_the_gap(s->call);
        enter(0, PLAIN);
        volatile uintptr_t *lowest = bottom;
        while ((uintptr_t)lowest < top && *lowest == paint) lowest++;
        if (lowest == bottom) printf("%s goes beyond the paint: raise PAINTED_BYTES\n", s->name), exit(1);
        if (top - (uintptr_t)lowest > deepest->bytes) *deepest = (struct deepest){top - (uintptr_t)lowest, trial, c};
    }
}

#ifdef __linux__
static void try_in_a_new_process(const struct subject *s, unsigned first, unsigned end) {
    int status;
    fflush(stdout);
    if (fork() == 0) try_trials(s, first, end), _exit(0);
    if (wait(&status) < 0 || status != 0) printf("%s has failed\n", s->name), exit(1);
}

/* A process's first call also detects the CPU, so the deepest call is made again as a first one. */
static struct deepest measure(const struct subject *s) {
    if (!deepest) deepest = mmap(NULL, sizeof *deepest, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (deepest == MAP_FAILED) perror("mmap"), exit(1);
    *deepest = (struct deepest){0};
    try_in_a_new_process(s, 0, TRIALS);
    try_in_a_new_process(s, deepest->trial, deepest->trial + 1);
    return *deepest;
}
#else
static struct deepest measure(const struct subject *s) {
    static struct deepest result;
    deepest = &result, result.bytes = 0;
    try_trials(s, 0, TRIALS);
    return result;
}
#endif

static void report(const char *group, const struct subject *subjects) {
    struct deepest most = {0};
    const char *name = "none";
    for (const struct subject *s = subjects; s->name; s++) {
        const struct deepest found = measure(s);
        if (found.bytes > most.bytes) most = found, name = s->name;
    }
    printf("%s|%lu|%s, %lu vectors of %lu, strides %ld and %ld\n", group, most.bytes, name, (unsigned long)most.call.count,
           (unsigned long)most.call.dimension, (long)most.call.within, (long)most.call.between);
}

/* This frame has a known size, and so shows that the paint measures. */
enum { KNOWN_BYTES = 1000 };
__attribute__((noipa)) static void take_known_bytes(void) {
    volatile char frame[KNOWN_BYTES];
    for (int i = 0; i < KNOWN_BYTES; i++) frame[i] = 0;
    (void)frame[0];
}
#define CONTROL(X) X(control, float, float32, PACKED, 2, 1, take_known_bytes())
GROUP(control, CONTROL)

int main(void) {
    const unsigned long bytes = measure(control).bytes;
    if (bytes < KNOWN_BYTES || bytes > KNOWN_BYTES + 64) printf("a frame of %d bytes measures %lu\n", KNOWN_BYTES, bytes), exit(1);
    report("Two to four operands", scalars);
    report("Arrays of pairs or triples", arrays);
#if defined(__x86_64__)
    report("The vector ABI", sse2);
    if (__builtin_cpu_supports("avx")) report("The vector ABI", avx);
    if (__builtin_cpu_supports("avx2")) report("The vector ABI", avx2);
    if (__builtin_cpu_supports("avx512f")) report("The vector ABI", avx512);
#elif defined(__aarch64__)
    report("The vector ABI", neon);
#endif
    report("One vector", vector);
    report("A norm in pieces", running_sums);
    report("A matrix by rows", by_rows);
    report("A matrix at any strides", by_columns);
    report("16-bit arrays and rows", narrow);
    report("One unit vector or rotation", unit_vector);
    report("Arrays of unit vectors", unit_rows);
    exit(0);
}
