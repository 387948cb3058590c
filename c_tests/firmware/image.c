/* Runs on the microcontroller: holds every function to the host's records. */
#include "reader.h"

#include <complex.h>
#include <float.h>
#include <hypot.h>
#include <stdbool.h>
#include <string.h>

#if defined(__ARM_FP)
enum { FLOAT_FPU = 1, DOUBLE_FPU = (__ARM_FP & 8) != 0 };
static void set_fpscr(uint32_t value) { __asm__ volatile("vmsr fpscr, %0" : : "r"(value) : "memory"); }
static uint32_t fpscr(void) {
    uint32_t value;
    __asm__ volatile("vmrs %0, fpscr" : "=r"(value) : : "memory");
    return value & 0x0fffffff;
}
#else
enum { FLOAT_FPU = 0, DOUBLE_FPU = 0 };
static uint32_t no_register;
static void set_fpscr(uint32_t value) { no_register = value; }
static uint32_t fpscr(void) { return no_register; }
#endif

enum { MODE_SHIFT = 22, FLUSH = 1 << 24, DEFAULT_NAN = 1 << 25, INPUT_FLUSHED = 1 << 7 };

static unsigned long pairs, faults;

static void expect(bool holds, const char *name, const struct record *r, uint32_t setting) {
    if (!holds && faults++ < 10)
        printf("%s is wrong for %llx, %llx with FPSCR %lx\n", name, (unsigned long long)r->x.words[0],
               (unsigned long long)r->y.words[0], (unsigned long)setting);
}

typedef void scalar(const struct record *, union encoding *result);

/* Without a unit for the format, every setting gives the nearest result and no flag. */
static void check_scalar(scalar *call, const char *name, bool has_fpu, bool strict, const struct record *r) {
    static const uint32_t extras[] = {0, ARM_INEXACT | DEFAULT_NAN, FLUSH};
    for (int i = 0; i < (FLOAT_FPU ? 3 * ARM_MODES : 1); i++) {
        const uint32_t setting = (uint32_t)(i % ARM_MODES) << MODE_SHIFT | extras[i / ARM_MODES];
        const int mode = has_fpu ? i % ARM_MODES : 0;
        if (has_fpu && setting & FLUSH && r->has_subnormal) continue;
        union encoding result = {{0, 0}};
        set_fpscr(setting);
        call(r, &result);
        uint32_t after = fpscr() & ~INPUT_FLUSHED, right = setting | (has_fpu ? r->flags[mode] : 0);
        set_fpscr(0);
        bool may_be_inexact = has_fpu && !strict && r->is_finite;
        expect(memcmp(&result, &r->right[mode], sizeof result) == 0, name, r, setting);
        expect(after == right || (may_be_inexact && after == (right | ARM_INEXACT)), name, r, setting);
    }
}

#define SCALAR(type, name, arguments)                                        \
    static void call_##name(const struct record *r, union encoding *result) { \
        type x, y;                                                           \
        memcpy(&x, &r->x, sizeof x), memcpy(&y, &r->y, sizeof y);            \
        type value = name arguments;                                         \
        memcpy(result, &value, sizeof value);                                \
    }
#define ONE_COMPLEX (__builtin_complex(x, y))
SCALAR(float, hypotf, (x, y))
SCALAR(float, cr_hypotf, (x, y))
SCALAR(float, cabsf, ONE_COMPLEX)
SCALAR(double, hypot, (x, y))
SCALAR(double, cr_hypot, (x, y))
SCALAR(double, cabs, ONE_COMPLEX)
SCALAR(long double, hypotl, (x, y))
SCALAR(long double, cabsl, ONE_COMPLEX)

#define SAME(value, encoding) (memcmp(&(value), &(encoding), sizeof(value)) == 0)

#define CHECKS(type, f, has_fpu)                                                                          \
    static void check_##type(const struct record *batch, int count) {                                     \
        static type (*const variants[VARIANTS])(type, type) = {                                           \
            hypot##f##_textbook,          hypot##f##_naive_unfused,   hypot##f##_naive_fused,             \
            hypot##f##_corrected_unfused, hypot##f##_corrected_fused,                                     \
        };                                                                                                \
        type x[BATCH], y[BATCH], re_im[2 * BATCH], out[BATCH], moduli[BATCH];                             \
        for (int i = 0; i < count; i++)                                                                   \
            re_im[2 * i] = x[i] = batch[i].x.in_##type, re_im[2 * i + 1] = y[i] = batch[i].y.in_##type;   \
        hypot##f##_array(x, y, out, count);                                                               \
        cabs##f##_array(re_im, moduli, count);                                                            \
        for (const struct record *r = batch; r < batch + count; r++, pairs++) {                           \
            expect(SAME(out[r - batch], r->right[0]), "hypot" #f "_array", r, 0);                         \
            expect(SAME(moduli[r - batch], r->right[0]), "cabs" #f "_array", r, 0);                       \
            check_scalar(call_hypot##f, "hypot" #f, has_fpu, false, r);                                   \
            check_scalar(call_cr_hypot##f, "cr_hypot" #f, has_fpu, true, r);                              \
            check_scalar(call_cabs##f, "cabs" #f, has_fpu, false, r);                                     \
            for (int v = 0; v < VARIANTS; v++) {                                                          \
                type value = variants[v](r->x.in_##type, r->y.in_##type);                                 \
                expect(SAME(value, r->variants[v]), "a variant of hypot" #f, r, 0);                       \
            }                                                                                             \
        }                                                                                                 \
    }
CHECKS(float, f, FLOAT_FPU)
CHECKS(double, , DOUBLE_FPU)

static void check_long_double(const struct record *batch, int count) {
    for (const struct record *r = batch; r < batch + count; r++, pairs++) {
        check_scalar(call_hypotl, "hypotl", DOUBLE_FPU, false, r);
        check_scalar(call_cabsl, "cabsl", DOUBLE_FPU, false, r);
    }
}

int main(void) {
    for_each_batch("binary32", check_float);
    for_each_batch("binary64", check_double);
    for_each_batch(LDBL_MANT_DIG == DBL_MANT_DIG ? "binary64" : "binary128", check_long_double);
    printf("%lu pairs, %lu faults\n", pairs, faults);
    exit(faults != 0);
}
