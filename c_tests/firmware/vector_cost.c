/* Runs on the microcontroller: the instructions and the stack of the functions of vectors, and of the orientation filter's step.
   It prints a line for each function and length: the name, the length, the mean on N(0,1), that of the plain formula, and the
   most instructions and stack on any vector in any mode. Last comes the quaternion at rest. */
#include "../targets/reader.h"
#include "../targets/fpu.h"
#include "clock.h"

#include <hypot.h>
#include <math.h>

/* These are docs/examples/orientation.c, as it is and after with_sqrtf.h. */
void filter_step(void), filter_step_with_sqrtf(void);

enum { LONGEST = 200, LONGEST_HARD = 10 };
/* A call works on a copy. */
static const void *operands;
static size_t length;
static union { float of_float[LONGEST]; double of_double[LONGEST]; } work;

#define TIMER(name, type, signature, ...)                       \
    __attribute__((noipa)) static struct cost name(address code) { \
        type *v = work.of_##type;                               \
        const size_t n = length;                                \
        memcpy(v, operands, n * sizeof *v);                     \
        struct cost cost;                                       \
        MEASURE(cost, ((signature)code)(__VA_ARGS__));          \
        return cost;                                            \
    }

/* The formulas are as quick as plain C makes them: a fixed length is unrolled, and a unit vector takes one division. */
#define FORMAT(T, f)                                                                                              \
    TIMER(by_value##f, T, T (*)(T, T, T, T), v[0], v[1], v[2], v[3])                                              \
    TIMER(strided##f, T, T (*)(const T *, size_t, ptrdiff_t), v, n, 1)                                            \
    TIMER(rotation##f, T, T (*)(T, T, T *, T *), v[0], v[1], v + 2, v + 3)                                        \
    TIMER(in_place##f, T, T (*)(T *, T *, size_t), v, v, n)                                                       \
    static inline T plain##f##_nd(const T *v, size_t n) {                                                         \
        T sum = v[0] * v[0];                                                                                      \
        for (size_t i = 1; i < n; i++) sum += v[i] * v[i];                                                        \
        return __builtin_sqrt##f(sum);                                                                            \
    }                                                                                                             \
    static inline T plain##f##_normalize(const T *v, T *out, size_t n) {                                          \
        const T norm = plain##f##_nd(v, n), reciprocal = 1 / norm;                                                \
        for (size_t i = 0; i < n; i++) out[i] = v[i] * reciprocal;                                                \
        return norm;                                                                                              \
    }                                                                                                             \
    static T plain##f##_3d(T x, T y, T z) { return __builtin_sqrt##f(x * x + y * y + z * z); }                    \
    static T plain##f##_4d(T x, T y, T z, T w) { return __builtin_sqrt##f(x * x + y * y + z * z + w * w); }       \
    static T plain##f##_normalize_3d(T *v) { return plain##f##_normalize(v, v, 3); }                              \
    static T plain##f##_normalize_4d(T *v) { return plain##f##_normalize(v, v, 4); }                              \
    static T plain##f##_givens(T x, T y, T *c, T *s) {                                                            \
        const T norm = __builtin_sqrt##f(x * x + y * y), reciprocal = 1 / norm;                                   \
        return *c = x * reciprocal, *s = y * reciprocal, norm;                                                    \
    }
FORMAT(float, f)
FORMAT(double, )
TIMER(step, float, void (*)(float *, const float *, const float *), v, v + 4, v + 7)

#define SUBJECT(T, f, name, n, time) {"hypot" #f #name, n, sizeof(T), (address)hypot##f##name, (address)plain##f##name, time##f}
#define BY_LENGTH(T, f, n) SUBJECT(T, f, _nd, n, strided), SUBJECT(T, f, _normalize, n, in_place)
#define SUBJECTS(T, f)                                                                                                    \
    SUBJECT(T, f, _3d, 3, by_value), SUBJECT(T, f, _4d, 4, by_value), SUBJECT(T, f, _givens, 2, rotation),                \
    SUBJECT(T, f, _normalize_3d, 3, in_place), SUBJECT(T, f, _normalize_4d, 4, in_place), BY_LENGTH(T, f, 2),             \
    BY_LENGTH(T, f, 3), BY_LENGTH(T, f, 4), BY_LENGTH(T, f, 5), BY_LENGTH(T, f, 7), BY_LENGTH(T, f, 50), BY_LENGTH(T, f, LONGEST)
static const struct subject {
    const char *name;
    size_t length, size;
    address code, formula;
    struct cost (*time)(address);
} subjects[] = {SUBJECTS(float, f), SUBJECTS(double, ), {"filter_step", 10, 4, filter_step, filter_step_with_sqrtf, step}};

enum { SUBJECT_COUNT = sizeof subjects / sizeof *subjects };
static struct seen {
    struct scale scale;
    unsigned long calls, ours, formula, worst, stack;
} seen[SUBJECT_COUNT];

/* The numbers at hand, in the format of this size. */
static size_t size, count;
static _Alignas(8) unsigned char numbers[LONGEST * 8];

/* Returns the instructions of a call, and notes the worst. */
static uint32_t run(size_t i, const void *first) {
    operands = first, length = subjects[i].length;
    const struct cost cost = subjects[i].time(subjects[i].code);
    const uint32_t taken = instructions(seen[i].scale, cost.ticks);
    if (taken > seen[i].worst) seen[i].worst = taken;
    if (cost.stack > seen[i].stack) seen[i].stack = cost.stack;
    return taken;
}

static void take_normal_pair(const struct record *r) {
    if (!r->is_normal_draw) return;
    store(numbers + count++ * size, size, r->x), store(numbers + count++ * size, size, r->y);
    if (count < LONGEST) return;
    count = 0;
    for (size_t i = 0; i < SUBJECT_COUNT; i++)
        for (size_t start = 0; subjects[i].size == size && start + subjects[i].length <= LONGEST; start += subjects[i].length + 2) {
            seen[i].calls++, seen[i].ours += run(i, numbers + start * size);
            seen[i].formula += instructions(seen[i].scale, subjects[i].time(subjects[i].formula).ticks);
        }
}

/* A hard vector goes to the subjects of its own length, or else is filled up with zeros. */
static void take_hard_vector(void) {
    if (count < LONGEST_HARD) memset(numbers + count * size, 0, (LONGEST_HARD - count) * size);
    for (size_t i = 0; i < SUBJECT_COUNT; i++) {
        const size_t n = subjects[i].length;
        for (int mode = 0; subjects[i].size == size && count <= n && n <= count + 2 && n < LONGEST_HARD && mode < RECORDED_MODES; mode++) {
            enter(mode, PLAIN), run(i, numbers), enter(0, PLAIN);
            if (FPU_BITS < 8 * size) break;
        }
    }
    /* Longer subjects get every other one, filled up with the least normal number, which the exact sum cannot skip. */
    static unsigned turn;
    const struct encoding least = {size == 8 ? 1ull << 52 : 1 << 23, 0};
    for (size_t k = count; k < LONGEST; k++) store(numbers + k * size, size, least);
    for (size_t i = 0; turn % 2 && i < SUBJECT_COUNT; i++)
        if (subjects[i].size == size && subjects[i].length > 4 && subjects[i].length >= count && (subjects[i].length < 100 || turn % 16 == 1))
            run(i, numbers);
    turn++;
    count = 0;
}

static void take_hard_number(const struct record *r) {
    if (!r->more) take_hard_vector();
    else if (count < LONGEST) store(numbers + count++ * size, size, r->x);
}

static void take_hard_norm(const struct record *r) {
    for (count = 0; count < 2u + r->more; count++) store(numbers + count * size, size, count == 0 ? r->x : count == 1 ? r->y : r->variants[count - 2]);
    take_hard_vector();
}

/* A one, and three numbers from N(0,1) times a power of two. It gives the greatest mean of any such power, down to zeros. */
static unsigned long at_rest(size_t subject) {
    enum { TRIALS = LONGEST / 4 };
    unsigned long most = 0;
    for (int exponent = -8; exponent > -156; exponent--) {
        unsigned long total = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            float q[4];
            memcpy(q, numbers + trial * sizeof q, sizeof q);
            for (int k = 0; k < 4; k++) q[k] = k == trial % 4 ? 1 : ldexpf(q[k], exponent);
            total += run(subject, q);
        }
        if (total / TRIALS > most) most = total / TRIALS;
    }
    return most;
}

static const struct subject *calibrated;
static uint32_t time_on_zeros(address code) { return calibrated->time(code).ticks; }

int main(void) {
    size_t quaternion = 0;
    start_clock();
    for (size_t i = 0; i < SUBJECT_COUNT; i++) {
        operands = numbers, length = subjects[i].length, calibrated = &subjects[i], seen[i].scale = calibrate(time_on_zeros);
        if (strcmp(subjects[i].name, "hypotf_normalize_4d") == 0) quaternion = i;
    }
    for (size = 8; size >= 4; size /= 2) {
        count = 0, for_each_record(size == 8 ? "units-binary64" : "units-binary32", take_hard_number);
        for_each_record(size == 8 ? "vectors64" : "vectors32", take_hard_norm);
        for_each_record(size == 8 ? "binary64" : "binary32", take_normal_pair);
    }
    const unsigned long resting = at_rest(quaternion);
    for (size_t i = 0; i < SUBJECT_COUNT; i++) {
        const struct seen *s = &seen[i];
        printf("%s %lu %lu %lu %lu %lu\n", subjects[i].name, (unsigned long)subjects[i].length, (s->ours + s->calls / 2) / s->calls,
               (s->formula + s->calls / 2) / s->calls, s->worst, s->stack);
    }
    printf("at_rest 4 %lu\n", resting);
    exit(0);
}
