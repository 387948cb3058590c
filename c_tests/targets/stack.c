/* Measures the most stack that each group of functions takes, on a Linux host or a microcontroller.
   It prints a line for each: the group as docs/reference.md names it, the bytes, and the deepest call.

   The stack is painted, and the lowest word that a call has changed gives its depth. The calls know
   nothing of the library's paths: shape, strides, data and rounding mode are drawn at random. */
#include "fpu.h"

#include <stdbool.h>
#include <string.h>

static uintptr_t top;

__attribute__((noipa)) static uintptr_t callers_stack_pointer(void) { return (uintptr_t)__builtin_dwarf_cfa(); }

/* The barrier prevents a tail call. */
#define BEFORE_A_CALL top = callers_stack_pointer()
#define AFTER_A_CALL __asm__ volatile("" : : : "memory")
#include "subjects.h"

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

/* The wider formats are drawn as binary64. */
static const struct fields {
    int bytes, precision, bias;
} fields[] = {[binary16] = {2, 11, 15}, [bfloat16] = {2, 8, 127}, [binary32] = {4, 24, 127}, [binary64] = {8, 53, 1023}};

static uint64_t seed;

/* Only the high bits of this generator are good, so a word takes two steps. */
static uint32_t random_half(void) { return (seed = seed * 6364136223846793005 + 1) >> 32; }
static uint32_t below(uint32_t limit) { return (uint64_t)random_half() * limit >> 32; }
static uint64_t random_bits(int count) {
    const uint64_t high = random_half();
    return (high << 32 | random_half()) >> (64 - count);
}

/* The encoding of integer * 2^exponent, truncated. It stops at the greatest binade. */
static uint64_t encode(const struct fields *f, uint64_t integer, int exponent) {
    if (!integer) return 0;
    const int length = 64 - __builtin_clzll(integer), field = exponent + length - 1 + f->bias;
    const uint64_t significand = integer << (64 - length) >> (64 - f->precision);
    if (field < 1) return field > -f->precision ? significand >> (1 - field) : 0;
    return ((uint64_t)(field > 2 * f->bias ? 2 * f->bias - 1 : field - 1) << (f->precision - 1)) + significand;
}

enum data { ORDINARY, ZEROS, INTEGERS, EXACT, TIE, BROKEN_TIE, WIDE, SPECIAL, KINDS };

/* Number k of a vector whose greatest numbers are about 2^scale. */
static uint64_t number(const struct fields *f, enum data kind, int scale, size_t k) {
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

enum layout { PACKED, COLUMNS, ROWS, ANY_STRIDES };

static _Alignas(16) uint64_t room[ROOM], out[2 * MOST_VECTORS], sums[2][SUM_WORDS];

/* Number k of vector i is first[i * between + k * within]. An element of an array is a vector here. */
static struct call {
    void *first;
    size_t dimension, count;
    ptrdiff_t within, between;
} c;

static const unsigned short dimensions[] = {0, 1, 2, 3, 4, 5, 7, 8, 9, 16, 19, 37, 67, 130, 260, 520, 1024, 1030, 2100, 4200};
static const unsigned short counts[] = {1, 2, 4, 8, 9, 17, 40, 70, 130, 270};

/* The uses of each shape, in the groups of the reference. */
static const struct use {
    const char *group;
    enum shape shapes;
    enum layout layout;
    /* Each is zero if the function takes any. */
    size_t dimension, count;
    enum { ALL_FORMATS, ONLY_16_BITS, NOT_16_BITS } formats;
} uses[] = {
    {"Two to four operands", PAIR | COMPLEX | VARIANT, PACKED, 2, 1, ALL_FORMATS},
    {"Two to four operands", TRIPLE, PACKED, 3, 1, ALL_FORMATS},
    {"Two to four operands", QUADRUPLE, PACKED, 4, 1, ALL_FORMATS},
    {"Arrays of pairs or triples", SEPARATE, COLUMNS, 2, 0, NOT_16_BITS},
    {"Arrays of pairs or triples", INTERLEAVED, PACKED, 2, 0, ALL_FORMATS},
    {"Arrays of pairs or triples", TRIPLES, COLUMNS, 3, 0, ALL_FORMATS},
    {"Arrays of pairs or triples", STRIDED, ANY_STRIDES, 2, 0, ALL_FORMATS},
    {"One vector", VECTOR, ANY_STRIDES, 0, 1, ALL_FORMATS},
    {"A norm in pieces", SUM_ADD | SUM_MERGE | SUM_ROOT, ANY_STRIDES, 0, 1, ALL_FORMATS},
    {"A matrix by rows", PACKED_ROWS, PACKED, 0, 0, NOT_16_BITS},
    {"A matrix by rows", MATRIX, ROWS, 0, 0, ALL_FORMATS},
    {"A matrix at any strides", MATRIX, ANY_STRIDES, 0, 0, ALL_FORMATS},
    {"16-bit arrays and rows", SEPARATE, COLUMNS, 2, 0, ONLY_16_BITS},
    {"16-bit arrays and rows", PACKED_ROWS, PACKED, 0, 0, ONLY_16_BITS},
    {"One unit vector or rotation", ROTATION, PACKED, 2, 1, ALL_FORMATS},
    {"One unit vector or rotation", UNIT_OF_3, PACKED, 3, 1, ALL_FORMATS},
    {"One unit vector or rotation", UNIT_OF_4, PACKED, 4, 1, ALL_FORMATS},
    {"One unit vector or rotation", UNIT, PACKED, 0, 1, ALL_FORMATS},
    {"Arrays of unit vectors", UNIT_ROWS, PACKED, 0, 0, ALL_FORMATS},
};

static ptrdiff_t any_sign(void) { return below(4) ? 1 : -1; }

static void choose_strides(enum layout layout) {
    const ptrdiff_t dimension = c.dimension, count = c.count, padding = below(3);
    c.within = 1, c.between = dimension;
    if (layout == COLUMNS) c.within = count, c.between = 1;
    if (layout == ROWS) c.within = any_sign(), c.between = any_sign() * (below(8) ? dimension + padding : padding);
    if (layout != ANY_STRIDES) return;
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
static void fill(const struct fields *f) {
    const int scales[] = {0, 0, 0, f->bias / 2, -f->bias / 2, f->bias + 1, 2 - f->bias, -f->bias - 3};
    const int mixture = below(4), usual_scale = ANY(scales);
    const enum data usual = below(KINDS);
    for (ptrdiff_t i = 0; i < (ptrdiff_t)c.count; i++) {
        const bool is_ordinary = mixture == 0 && below(16), is_own = mixture == 1;
        const enum data kind = is_ordinary ? ORDINARY : is_own ? below(KINDS) : usual;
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

static void draw(const struct use *u, const struct fields *f, unsigned trial) {
    seed = (trial + 1) * 0x9e3779b97f4a7c15;
    size_t along, across;
    do {
        c.dimension = u->dimension ? u->dimension : ANY(dimensions), c.count = u->count ? u->count : ANY(counts);
        choose_strides(u->layout);
        along = (c.dimension ? c.dimension - 1 : 0) * labs(c.within), across = (c.count - 1) * labs(c.between);
    } while (along + across >= ROOM || c.count > MOST_VECTORS || c.count * c.dimension > ROOM / 2);
    c.first = (char *)room + ((c.within < 0 ? along : 0) + (c.between < 0 ? across : 0)) * f->bytes;
    fill(f);
}

/* The wider formats get the same kinds of data, and every other time their own least numbers. */
#define WIDENED(type, least) ({                               \
    static type wide[2];                                      \
    const type factor = below(2) ? 1 : least;                 \
    double pair[2];                                           \
    __builtin_memcpy(pair, room, sizeof pair);                \
    wide[0] = pair[0] * factor, wide[1] = pair[1] * factor;   \
    wide;                                                     \
})

/* The vector that was drawn, as this function takes it. Unit vectors are made in place, since `out` has no room for them. */
static struct arguments arguments_for(const struct subject *s) {
    char *x = c.first;
    const ptrdiff_t step = c.within * (ptrdiff_t)s->size;
    struct arguments a = {x, x + step, x + 2 * step, out, x, sums[0], c.dimension, c.count, c.within, .vector_stride = c.between};
    if (s->format == long_double) a.x = WIDENED(long double, LDBL_MIN);
#if defined(__linux__) && defined(__FLT128_MIN__)
    if (s->format == binary128) a.x = WIDENED(_Float128, __FLT128_MIN__);
#endif
    if (s->shape == STRIDED) a.stride = c.between, a.y_stride = c.within % 3 ? c.between : 0, a.norm_stride = 1 + (c.within & 1);
    if (s->shape == UNIT_ROWS && c.count % 3 == 0) a.norms = NULL;
    /* A sum keeps a NaN for good, which would spare the later calls their work. */
    for (int i = 0; i < SUM_WORDS; i++) sums[0][i] = sums[1][i] = 0;
    /* This call starts above the gap, so it measures less than it does in its own turn. */
    if (s->shape & (SUM_MERGE | SUM_ROOT)) find(s->format, SUM_ADD, USUAL)->call(&a);
    if (s->shape == SUM_MERGE) a.x = sums[0], a.sum = sums[1];
    return a;
}

/* The vector ABI. On x86 a caller needs its callee's target, so that both pass registers alike. */
#if defined(__x86_64__)
#define OF_CALLER(needs) __attribute__((target(needs)))
#define OF_CALLEE OF_CALLER
#else
#define OF_CALLER(needs)
#define OF_CALLEE(needs) __attribute__((aarch64_vector_pcs))
#endif
#define DEFINE_ON_REGISTERS(name, format, bytes, needs)                                   \
    typedef TYPE_##format of_##name __attribute__((vector_size(bytes), aligned(1)));      \
    OF_CALLEE(needs) of_##name name(of_##name, of_##name);                                \
    OF_CALLER(needs) static void call_##name(const struct arguments *a) {                 \
        BEFORE_A_CALL;                                                                    \
        *(of_##name *)a->norms = name(*(of_##name *)a->x, *(of_##name *)a->y);            \
        AFTER_A_CALL;                                                                     \
    }
IN_REGISTERS(DEFINE_ON_REGISTERS)

/* ---- Measuring ---- */

/* The calls start this far below the rest of the program, so that only they reach the paint. */
enum { GAP = 512 };
static const uintptr_t paint = (uintptr_t)0x5aa5c33c96693cc3;
static volatile uintptr_t *bottom;

__attribute__((noipa)) static void below_the_gap(void (*call)(const struct arguments *), const struct arguments *a) {
    volatile char gap[GAP];
    gap[0] = 0;
    call(a);
    (void)gap[0];
}

/* A system need not map the stack far below the pointer, so this frame first reaches there. */
static void find_bottom(const struct arguments *unused) {
    volatile char frame[PAINTED_BYTES];
    frame[0] = 0;
    (void)frame[0], (void)unused;
    bottom = (uintptr_t *)((uintptr_t)__builtin_dwarf_cfa() - PAINTED_BYTES);
}

static struct deepest {
    unsigned long bytes, trial;
    struct call call;
} *deepest;

static void try_trials(const struct subject *s, const struct use *u, unsigned first, unsigned end) {
    below_the_gap(find_bottom, NULL);
    for (size_t i = 0; i < PAINTED_BYTES / sizeof paint; i++) bottom[i] = paint;
    for (unsigned trial = first; trial < end; trial++) {
        draw(u, &fields[s->format > binary64 ? binary64 : s->format], trial);
        const struct arguments a = arguments_for(s);
        const int setting = below(SETTINGS);
        enter(setting % RECORDED_MODES, setting / RECORDED_MODES);
        below_the_gap(s->call, &a);
        enter(0, PLAIN);
        volatile uintptr_t *lowest = bottom;
        while ((uintptr_t)lowest < top && *lowest == paint) lowest++;
        if (lowest == bottom) printf("%s goes beyond the paint: raise PAINTED_BYTES\n", s->name), exit(1);
        if (top - (uintptr_t)lowest > deepest->bytes) *deepest = (struct deepest){top - (uintptr_t)lowest, trial, c};
    }
}

#ifdef __linux__
static void try_in_a_new_process(const struct subject *s, const struct use *u, unsigned first, unsigned end) {
    int status;
    fflush(stdout);
    if (fork() == 0) try_trials(s, u, first, end), _exit(0);
    if (wait(&status) < 0 || status != 0) printf("%s has failed\n", s->name), exit(1);
}

/* A process's first call also detects the CPU, so the deepest call is made again as a first one. */
static struct deepest measure(const struct subject *s, const struct use *u) {
    if (!deepest) deepest = mmap(NULL, sizeof *deepest, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (deepest == MAP_FAILED) perror("mmap"), exit(1);
    *deepest = (struct deepest){0};
    try_in_a_new_process(s, u, 0, TRIALS);
    try_in_a_new_process(s, u, deepest->trial, deepest->trial + 1);
    return *deepest;
}
#else
static struct deepest measure(const struct subject *s, const struct use *u) {
    static struct deepest result;
    deepest = &result, result.bytes = 0;
    try_trials(s, u, 0, TRIALS);
    return result;
}
#endif

/* The deepest call of the group at hand. */
static struct deepest most;
static const char *name_of_most = "none";

static void try_subject(const struct subject *s, const struct use *u) {
    const struct deepest found = measure(s, u);
    if (found.bytes > most.bytes) most = found, name_of_most = s->name;
}

static void report(const char *group) {
    printf("%s|%lu|%s, %lu vectors of %lu, strides %ld and %ld\n", group, most.bytes, name_of_most, (unsigned long)most.call.count,
           (unsigned long)most.call.dimension, (long)most.call.within, (long)most.call.between);
    most = (struct deepest){0}, name_of_most = "none";
}

/* This frame has a known size, and so shows that the paint measures. */
enum { KNOWN_BYTES = 1000 };
__attribute__((noipa)) static void take_known_bytes(void) {
    volatile char frame[KNOWN_BYTES];
    for (int i = 0; i < KNOWN_BYTES; i++) frame[i] = 0;
    (void)frame[0];
}
static void call_control(const struct arguments *unused) { BEFORE_A_CALL; take_known_bytes(), (void)unused; AFTER_A_CALL; }

int main(void) {
    const unsigned long bytes = measure(&(struct subject){"control", binary32, 4, PAIR, USUAL, call_control}, uses).bytes;
#ifdef __s390x__
    /* A caller there leaves 160 bytes for its callee's registers. */
    enum { OVERHEAD = 64 + 160 };
#else
    enum { OVERHEAD = 64 };
#endif
    if (bytes < KNOWN_BYTES || bytes > KNOWN_BYTES + OVERHEAD) printf("a frame of %d bytes measures %lu\n", KNOWN_BYTES, bytes), exit(1);
    enum shape used = 0;
    for (const struct use *u = uses; u < uses + COUNT(uses); u++) {
        for (const struct subject *s = subjects; s->name; s++)
            if (s->shape & u->shapes && u->formats != (s->size == 2 ? NOT_16_BITS : ONLY_16_BITS)) try_subject(s, u);
        if (u + 1 == uses + COUNT(uses) || strcmp(u->group, u[1].group) != 0) report(u->group);
        used |= u->shapes;
    }
    for (const struct subject *s = subjects; s->name; s++)
        if (!(s->shape & used)) printf("the shape of %s has no row in `uses`\n", s->name), exit(1);
#ifdef CPU_HAS
#define TRY_ON_REGISTERS(name, format, bytes, needs)                                                         \
    if (CPU_HAS(needs))                                                                                      \
        try_subject(&(struct subject){#name, format, sizeof(TYPE_##format), REGISTER, USUAL, call_##name},   \
                    &(struct use){.layout = COLUMNS, .dimension = 2, .count = bytes / sizeof(TYPE_##format)});
    IN_REGISTERS(TRY_ON_REGISTERS)
    report("The vector ABI");
#endif
    exit(0);
}
