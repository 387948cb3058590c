/* Each kind of data must keep to the path that is made for it. All paths give the same bits, so this counts instructions. */
#include "../base/report.h"
#include "../calls/batch.h"
#include "../calls/guard.h"
#include "../calls/step.h"
#include "../cases/cases.h"

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(__x86_64__)
static const char usage[] = "usage: paths none|avx2 LIBRARY, with the limit that it was built with";

/* A third of the pairs have the zero, the negligible operand or the NaN. Outliers and ties are one pair in 512. Exact
   data are all threes, and are rounded upward. */
enum data { ORDINARY, ZEROS, NEGLIGIBLE, LARGE, NANS, SUBNORMAL, OUTLIERS, TIES, LARGE_TIES, ALL_ZEROS, EXACT, ALL_TIES, KINDS };
static const char *const data_names[] = {"ordinary", "zeros", "negligible", "large", "NaNs", "subnormal", "outliers", "ties", "large ties", "all zeros", "exact", "all ties"};

static const struct path {
    /* A name that starts with _ stands for two: after hypot, and after hypotf. */
    const char *name;
    /* How many registers the results fill, or a vector's numbers; and the stride, or the length of a row or column. */
    int registers, parameter;
    /* The most instructions for a register or a call, about a tenth above what Rust 1.95 makes for AVX2 or for AVX-512,
       whichever is more. Zero is not tried. */
    int limits[KINDS];
} paths[] = {
    {"hypot", 0, 0, {46, 46, 83, 83, 98, 138, 143, 101, 146, 46}},
    {"cr_hypot", 0, 0, {54}},
    {"hypotf", 0, 0, {20, 20, 20, 20, 54, 20, 98, 38, 38, 20}},
    {"cr_hypotf", 0, 0, {20}},
    {"hypotl", 0, 0, {286}},
    {"hypotf128", 0, 0, {410}},
    {"hypot_3d", 0, 0, {60, 60, 128, 128}},
    {"hypotf_3d", 0, 0, {36, 36, 36, 36, [ALL_ZEROS] = 25}},
    {"_array", 1, 0, {86, 86, 148, 148, 170, 192, 170}},
    {"_array", 96, 0, {41, 48, 55, 66, 80, [OUTLIERS] = 57, 44}},
    {"_array", 16, 0, {[SUBNORMAL] = 242, [ALL_TIES] = 230}},
    {"hypotf16_array", 16, 0, {44}},
    {"hypotbf16_array", 16, 0, {50, 62, 74, 92, 104}},
    {"_strided", 80, 1, {41}},
    {"_strided", 80, 0, {66}},
    {"hypot_strided", 40, 2, {85}},
    {"hypotf_strided", 40, 2, {110}},
    {"hypot_nd", 32, 1, {22, [LARGE] = 22, [SUBNORMAL] = 64, [ALL_ZEROS] = 29}},
    {"hypot_nd", 32, -1, {22}},
    {"hypot_nd", 16, 2, {49}},
    {"hypot_nd", 300, 1, {19}},
    {"hypotf_nd", 32, 1, {11, [LARGE] = 11, [SUBNORMAL] = 37, [ALL_ZEROS] = 10}},
    {"hypotf_nd", 32, -1, {11}},
    {"hypotf_nd", 16, 2, {55}},
    {"hypotf_nd", 300, 1, {11}},
    {"hypot_sum_add", 300, 1, {46, 46, [LARGE] = 46}},
    {"hypotf_sum_add", 300, 1, {36, 36, [LARGE] = 36}},
    {"_nd_array", 16, 1, {95}},
    {"_nd_array", 16, 2, {52}},
    {"_nd_array", 16, 3, {71, 84, 225, 225, 92}},
    {"_nd_array", 16, 4, {110, 129, [NANS] = 130}},
    {"hypot_nd_array", 8, 64, {1250, [NANS] = 1730, [ALL_ZEROS] = 1730, 2360}},
    {"hypotf_nd_array", 4, 64, {780, [NANS] = 1920, [ALL_ZEROS] = 780, 3300}},
    {"hypotf16_nd_array", 2, 64, {1820}},
    {"hypotbf16_nd_array", 2, 64, {2100}},
    {"hypot_nd_array_strided", 8, 16, {405, [NANS] = 610, [EXACT] = 800}},
    {"hypotf_nd_array_strided", 4, 16, {365, [NANS] = 810, [EXACT] = 1270}},
};

static struct pair pair_at(const struct format *f, enum data data, size_t index) {
    const int scale = data == LARGE || data == LARGE_TIES ? max_exponent(f) - 60 : data == SUBNORMAL ? least_exponent(f) + 9 : 0;
    const bool is_common = index % 3 == 1, is_rare = index % 512 == 1;
    const u128 m = f == &binary64 ? 100000001 : 4001, n = f == &binary64 ? 40000000 : 2000;
    struct pair pair = {encode(f, (struct number){2, scale}), encode(f, (struct number){3 + index % 7 * 2, scale}), ""};
    if (data == ZEROS && is_common) pair.y = 0;
    if (data == NEGLIGIBLE && is_common) pair.y = min_normal(f);
    if (data == NANS && is_common) pair.y = infinity(f) + quiet_bit(f);
    if (data == OUTLIERS && is_rare) pair.y = infinity(f) - min_normal(f);
    if (data == ALL_TIES || ((data == TIES || data == LARGE_TIES) && is_rare))
        pair.x = encode(f, (struct number){m * m - n * n, scale}), pair.y = encode(f, (struct number){2 * m * n, scale});
    if (data == ALL_ZEROS) pair.x = pair.y = 0;
    if (data == EXACT) pair.y = encode(f, (struct number){3, 0});
    return pair;
}

static struct { const struct path *path; struct function function; struct pair pair; size_t count; } subject;
static _Alignas(8) unsigned char x[1 << 15], y[sizeof x], out[sizeof x];

static void call_subject(void) {
    const struct format *f = subject.function.format;
    const address code = subject.function.code;
    const u128 a = subject.pair.x, b = subject.pair.y;
    const size_t count = subject.count;
    const ptrdiff_t parameter = subject.path->parameter;
    switch (subject.function.shape) {
    case PAIR: call(&subject.function, a, b); break;
    case TRIPLE:
        if (f == &binary32) ((float (*)(float, float, float))code)(to_float(a), to_float(b), to_float(a));
        else ((double (*)(double, double, double))code)(to_double(a), to_double(b), to_double(a));
        break;
    case SEPARATE: ((void (*)(void *, void *, void *, size_t))code)(x, y, out, count); break;
    case STRIDED: ((void (*)(void *, ptrdiff_t, void *, ptrdiff_t, void *, ptrdiff_t, size_t))code)(x, parameter, y, 1, out, 1, count); break;
    case VECTOR: ((void (*)(void *, size_t, ptrdiff_t))code)(parameter < 0 ? y + (count - 1) * width(f) : y, count, parameter); break;
    case PACKED_ROWS: ((void (*)(void *, size_t, void *, size_t))code)(y, parameter, out, count); break;
    case MATRIX: ((void (*)(void *, size_t, ptrdiff_t, ptrdiff_t, void *, size_t))code)(y, parameter, count, 1, out, count); break;
    case SUM_ADD: ((void (*)(void *, void *, size_t, ptrdiff_t))code)(memset(out, 0, 2048), y, count, parameter); break;
    default: die("paths cannot call %s", subject.function.name);
    }
}

static int steps;
static void count_step(const unsigned char *code) { (void)code, steps++; }

static void try_path(const char *library, size_t register_bytes, const struct path *path, const char *prefix) {
    char name[32];
    snprintf(name, sizeof name, "%s%s", prefix, path->name);
    subject.path = path, subject.function = find_function(library, name);
    const struct format *f = subject.function.format;
    subject.count = path->registers * register_bytes / width(f);
    for (enum data data = 0; data < KINDS; data++) {
        if (!path->limits[data]) continue;
        subject.pair = pair_at(f, data, 1);
        for (size_t i = 0; path->registers && i < sizeof x / width(f); i++) {
            const struct pair pair = pair_at(f, data, i);
            put(x + i * width(f), width(f), pair.x), put(y + i * width(f), width(f), pair.y);
        }
        /* The first call finds the CPU, and raises inexact for cr_hypot. */
        fesetround(data == EXACT ? FE_UPWARD : FE_TONEAREST);
        call_subject(), steps = 0;
        step_through(call_subject, (const void *)subject.function.code, count_step);
        fesetround(FE_TONEAREST);
        const double each = (double)steps / (path->registers ? path->registers : 1);
        verdict(steps > 0 && each <= path->limits[data], "%-23s %3d registers, %2d, %-10s %6.1f instructions of %d", name,
                path->registers, path->parameter, data_names[data], each, path->limits[data]);
    }
}

int main(int argc, char **argv) {
    if (argc != 3 || (strcmp(argv[1], "none") != 0 && strcmp(argv[1], "avx2") != 0)) die("%s", usage);
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) die("the limits are for a CPU with AVX2 and FMA");
    const size_t register_bytes = strcmp(argv[1], "none") == 0 && __builtin_cpu_supports("avx512f") ? 64 : 32;
    const char *only = getenv("ONLY");
    for (const struct path *path = paths; path < paths + COUNT(paths); path++) {
        if (only && !strstr(path->name, only)) continue;
        try_path(argv[2], register_bytes, path, path->name[0] == '_' ? "hypot" : "");
        if (path->name[0] == '_') try_path(argv[2], register_bytes, path, "hypotf");
    }
    return finish();
}
#else
int main(void) { die("only x86-64 can step through its own calls"); }
#endif
