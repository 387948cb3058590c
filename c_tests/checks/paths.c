/* Each kind of data must keep to the path that is made for it. All paths give the same bits, so this counts instructions. */
#include "../calls/driver.h"
#include "../calls/step.h"

#include <math.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__x86_64__)
static const char usage[] = "usage: paths none|avx2 LIBRARY, with the limit that it was built with\n"
                            "       paths count LIBRARY AVX2_LIBRARY, which prints path_limits.inc";

/* A third of the pairs have the zero, the negligible operand or the NaN. Outliers and ties are one pair in 512. Exact
   data are all threes, and are rounded upward. With infinities, each row or column has one, and a vector one in 64. Gradients are near 1e-5, which is subnormal
   in binary16, and high data have norms in binary16's last binade. Log-normal and Cauchy data have heavy tails, and a
   sampled sine is nearly zero at each half turn. A one-hot row has one number that is not zero.
   Rising data grow along each vector, so its first numbers say little of its size. */
enum data {
    ORDINARY = 1 << 0, ZEROS = 1 << 1, NEGLIGIBLE = 1 << 2, LARGE = 1 << 3, NANS = 1 << 4, SUBNORMAL = 1 << 5,
    OUTLIERS = 1 << 6, TIES = 1 << 7, LARGE_TIES = 1 << 8, ALL_ZEROS = 1 << 9, EXACT = 1 << 10, ALL_TIES = 1 << 11,
    ONE_NAN = 1 << 12, INFINITIES = 1 << 13, GRADIENTS = 1 << 14, HIGH = 1 << 15, LOG_NORMAL = 1 << 16, CAUCHY = 1 << 17, SINE = 1 << 18,
    ONE_HOT = 1 << 19, RISING = 1 << 20, SOFTMAX = 1 << 21, FILL_VALUES = 1 << 22, TINY_REST = 1 << 23,
    WITH_TINY_QUOTIENTS = SOFTMAX | FILL_VALUES | TINY_REST,
    NOT_FINITE = NANS | ONE_NAN | INFINITIES,
    SPREAD = LOG_NORMAL | CAUCHY | SINE,
    COMMON = ORDINARY | ZEROS | NEGLIGIBLE | LARGE,
    FOR_UNIT_ROWS = ORDINARY | ZEROS | LARGE | ALL_ZEROS | ONE_HOT,
    FOR_A_CALL = COMMON | NANS | SUBNORMAL | OUTLIERS | TIES | LARGE_TIES | ALL_ZEROS,
};
static const char *const data_names[] = {"ordinary", "zeros", "negligible", "large", "NaNs", "subnormal", "outliers", "ties", "large ties", "all zeros", "exact", "all ties",
                                         "one NaN", "infinities", "gradients", "high", "log-normal", "Cauchy", "sine", "one-hot", "rising",
                                         "softmax", "fill values", "tiny rest"};

static const struct path {
    /* A name that starts with _ stands for two: after hypot, and after hypotf. */
    const char *name;
    /* How many registers the results fill, or a vector's numbers; and the stride, or the length of a row or column.
       With no registers it is one scalar call, and a vector then has `parameter` numbers. */
    int registers, parameter;
    enum data kinds;
} paths[] = {
    {"hypot", 0, 0, FOR_A_CALL},
    {"cr_hypot", 0, 0, ORDINARY},
    {"hypotf", 0, 0, FOR_A_CALL},
    {"cr_hypotf", 0, 0, ORDINARY},
    {"hypotl", 0, 0, ORDINARY},
    {"hypotf128", 0, 0, ORDINARY},
    {"hypot_3d", 0, 0, COMMON},
    {"hypotf_3d", 0, 0, COMMON | ALL_ZEROS},
    {"_4d", 0, 0, COMMON},
    {"_nd", 0, 4, ORDINARY | NEGLIGIBLE},
    {"_givens", 0, 0, ORDINARY | ZEROS | LARGE | ALL_ZEROS},
    {"_normalize_3d", 0, 0, ORDINARY | ZEROS | NEGLIGIBLE | ALL_ZEROS},
    {"_normalize_4d", 0, 0, ORDINARY | ZEROS | LARGE | ALL_ZEROS},
    {"_normalize", 0, 4, ORDINARY},
    {"_array", 1, 0, COMMON | NANS | SUBNORMAL | OUTLIERS},
    {"_array", 96, 0, COMMON | NANS | OUTLIERS | TIES},
    {"_array", 16, 0, SUBNORMAL | ALL_TIES},
    {"hypotf16_array", 16, 0, ORDINARY},
    {"hypotbf16_array", 16, 0, COMMON | NANS},
    {"_strided", 80, 1, ORDINARY},
    {"_strided", 80, 0, ORDINARY},
    {"hypot_strided", 40, 2, ORDINARY},
    {"hypotf_strided", 40, 2, ORDINARY},
    {"hypot_nd", 32, 1, ORDINARY | LARGE | SUBNORMAL | ALL_ZEROS | INFINITIES},
    {"hypot_nd", 32, -1, ORDINARY},
    {"hypot_nd", 16, 2, ORDINARY},
    {"hypot_nd", 300, 1, ORDINARY | NOT_FINITE | RISING},
    {"hypotf_nd", 32, 1, ORDINARY | LARGE | SUBNORMAL | ALL_ZEROS | INFINITIES},
    {"hypotf_nd", 32, -1, ORDINARY},
    {"hypotf_nd", 16, 2, ORDINARY},
    {"hypotf_nd", 300, 1, ORDINARY | NOT_FINITE},
    {"hypot_sum_add", 300, 1, ORDINARY | ZEROS | LARGE | SPREAD},
    {"hypotf_sum_add", 300, 1, ORDINARY | ZEROS | LARGE | SPREAD},
    {"hypotf16_sum_add", 150, 1, ORDINARY | GRADIENTS},
    {"hypotbf16_sum_add", 150, 1, ORDINARY | SPREAD},
    {"_nd_array", 16, 1, ORDINARY},
    {"_nd_array", 16, 2, ORDINARY},
    {"_nd_array", 16, 3, COMMON | NANS | INFINITIES | SUBNORMAL},
    {"_nd_array", 16, 4, COMMON | NANS | INFINITIES | SUBNORMAL},
    {"_nd_array", 8, 10, ORDINARY | SUBNORMAL},
    {"hypot_nd_array", 8, 64, ORDINARY | NANS | ALL_ZEROS | EXACT | INFINITIES | RISING},
    {"hypotf_nd_array", 4, 64, ORDINARY | NANS | ALL_ZEROS | EXACT | INFINITIES},
    {"hypotf16_nd_array", 4, 2, ORDINARY | GRADIENTS | HIGH},
    {"hypotf16_nd_array", 4, 16, ORDINARY | GRADIENTS | HIGH},
    {"hypotf16_nd_array", 2, 64, ORDINARY | INFINITIES | HIGH},
    {"hypotbf16_nd_array", 2, 64, ORDINARY | INFINITIES},
    {"_nd_array_strided", 16, 3, ORDINARY | SUBNORMAL},
    {"hypot_nd_array_strided", 8, 16, ORDINARY | NANS | EXACT | INFINITIES | RISING},
    {"hypotf_nd_array_strided", 4, 16, ORDINARY | NANS | ALL_ZEROS | EXACT | INFINITIES},
    {"_normalize", 32, 1, ORDINARY | LARGE},
    {"_normalize_array", 16, 2, ORDINARY | TINY_REST},
    {"_normalize_array", 16, 3, FOR_UNIT_ROWS | TINY_REST},
    {"_normalize_array", 16, 4, FOR_UNIT_ROWS},
    {"_normalize_array", 2, 20, FOR_UNIT_ROWS},
    {"hypot_normalize_array", 2, 100, ORDINARY | ALL_ZEROS | ONE_HOT | WITH_TINY_QUOTIENTS},
    {"hypotf_normalize_array", 1, 100, ORDINARY | ALL_ZEROS | ONE_HOT | WITH_TINY_QUOTIENTS},
    {"hypotf16_normalize_array", 4, 3, ORDINARY},
    {"hypotbf16_normalize_array", 4, 3, ORDINARY},
    {"hypotf16_normalize_array", 1, 20, ORDINARY | ONE_HOT | GRADIENTS},
    {"hypotbf16_normalize_array", 1, 20, ORDINARY | ONE_HOT},
};

static const struct limit {
    const char *name;
    int registers, parameter;
    const char *data;
    /* These are instructions for a register, or for a scalar call. */
    int avx2, avx512;
    /* A CPU without AVX-512 can only infer the second limit from the first. */
    enum { COUNTED, INFERRED } origin;
} limits[] = {
#include "path_limits.inc"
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

static u128 from_value(const struct format *f, double value) { return encode(f, decode(&binary64, from_double(value))); }

static struct { const struct path *path; struct function function; struct pair pair; size_t count; } subject;
static _Alignas(8) unsigned char x[1 << 15], y[sizeof x], out[sizeof x];

static void call_subject(void) {
    const struct format *f = subject.function.format;
    const enum shape shape = subject.function.shape;
    const u128 a = subject.pair.x, b = subject.pair.y;
    const size_t count = subject.count, size = width(f);
    const ptrdiff_t parameter = subject.path->parameter;
    if (shape == PAIR) return (void)call(&subject.function, a, b);
    /* A scalar call's vector is a, b, a, b. It is written anew, since a call may overwrite it. */
    for (int i = 0; count == 0 && i < 4; i++) put(y + i * size, size, i % 2 ? b : a);
    struct arguments args = {y, .norms = x, .units = out, .dim = parameter, .n = count, .stride = 1, .y_stride = 1, .vector_stride = 1, .norm_stride = 1};
    if (shape & (SEPARATE | STRIDED)) args.x = x, args.y = y, args.stride = parameter;
    if (shape & (SEPARATE | STRIDED | PACKED_ROWS | MATRIX)) args.norms = out;
    if (shape & (VECTOR | SUM_ADD | UNIT) && count) args.dim = count, args.stride = parameter;
    if (shape == VECTOR && parameter < 0) args.x = y + (count - 1) * size;
    if (shape == MATRIX) args.stride = count;
    if (shape == SUM_ADD) args.sum = memset(out, 0, 2048);
    /* One unit vector is made in place, and rows of them are not. */
    if (shape == UNIT) args.x = memcpy(out, y, args.dim * size);
    invoke(&subject.function, args);
}

/* The kinds of data that only norms have. A norm reads the second number of each pair. */
static u128 number_at(enum data data, size_t index, u128 ordinary) {
    const struct format *f = subject.function.format;
    const size_t length = subject.path->parameter;
    struct random r = {index};
    double normal, other;
    random_normals(&r, &normal, &other);
    switch (data) {
    case ONE_NAN: return index == subject.count / 2 ? infinity(f) + quiet_bit(f) : ordinary;
    case INFINITIES:
        if (subject.function.shape == MATRIX) return index / subject.count == 1 ? infinity(f) : ordinary;
        return index % (length > 1 ? length : 64) == 1 ? infinity(f) : ordinary;
    case ONE_HOT: return index % length == index / length % length ? ordinary : 0;
    case RISING: return from_value(f, pow(1.5 + (subject.function.shape == MATRIX ? index / subject.count : length > 1 ? index % length : index), 8));
    case SOFTMAX: return from_value(f, exp2(-fabs(normal) * max_exponent(f)));
    case FILL_VALUES: return index % 100 == 1 ? infinity(f) - 1 : from_value(f, normal);
    case TINY_REST: return from_value(f, index % length ? ldexp(normal, -max_exponent(f) * 3 / 4) : 1);
    case GRADIENTS: return from_value(f, 1e-5 * normal);
    case HIGH: return from_value(f, (40000 + 2000 * normal) / sqrt(length));
    case LOG_NORMAL: return from_value(f, exp(3 * normal));
    case CAUCHY: return from_value(f, normal / other);
    case SINE: return from_value(f, sin(M_PI * index / 50));
    default: return ordinary;
    }
}

static int steps;
static void count_step(const unsigned char *code) { (void)code, steps++; }

static double instructions(const char *library, size_t register_bytes, const struct path *path, enum data data) {
    subject.path = path, subject.function = find_function(library, path->name);
    const struct format *f = subject.function.format;
    subject.count = path->registers * register_bytes / width(f);
    subject.pair = pair_at(f, data, 1);
    for (size_t i = 0; path->registers && i < sizeof x / width(f); i++) {
        const struct pair pair = pair_at(f, data, i);
        put(x + i * width(f), width(f), pair.x), put(y + i * width(f), width(f), number_at(data, i, pair.y));
    }
    /* Each case has a new process, so its own first calls must find the CPU. That also raises inexact for cr_hypot. */
    int ends[2];
    if (pipe(ends) != 0) die("no pipe");
    if (fork() == 0) {
        fesetround(data == EXACT ? FE_UPWARD : FE_TONEAREST);
        call_subject(), call_subject(), steps = 0;
        step_through(call_subject, (const void *)subject.function.code, count_step);
        _exit(write(ends[1], &steps, sizeof steps) < 0);
    }
    close(ends[1]);
    if (read(ends[0], &steps, sizeof steps) != sizeof steps || steps == 0) die("%s was not stepped through", path->name);
    close(ends[0]), wait(NULL);
    return (double)steps / (path->registers ? path->registers : 1);
}

/* Null for a new case. */
static const struct limit *limit_of(const struct path *path, const char *data) {
    for (const struct limit *l = limits; l < limits + COUNT(limits); l++)
        if (strcmp(l->name, path->name) == 0 && l->registers == path->registers && l->parameter == path->parameter &&
            strcmp(l->data, data) == 0)
            return l;
    return NULL;
}

/* These take the program's arguments, a path, and the index of a kind of data. */
typedef void action(char **, const struct path *, size_t);

static void check_limit(char **argv, const struct path *path, size_t kind) {
    const bool is_avx512 = strcmp(argv[1], "none") == 0 && __builtin_cpu_supports("avx512f");
    const double each = instructions(argv[2], is_avx512 ? 64 : 32, path, 1 << kind);
    const struct limit *l = limit_of(path, data_names[kind]);
    if (!l) die("%s has no limit on %s data: run make path-limits", path->name, data_names[kind]);
    /* A mutant is built quickly, in many parts and without LTO, so its paths are a little longer than the library's. */
    const int limit = (is_avx512 ? l->avx512 : l->avx2) * (getenv("IS_MUTANT") ? 1.5 : 1);
    verdict(each <= limit, "%-25s %3d registers, %3d, %-10s %6.1f instructions of %d%s", path->name, path->registers,
            path->parameter, data_names[kind], each, limit, is_avx512 && l->origin == INFERRED ? ", inferred from AVX2" : "");
}

static int with_margin(double count) { return fmax(1.1 * count, ceil(count)); }

static void print_limit(char **argv, const struct path *path, size_t kind) {
    double avx2 = instructions(argv[3], 32, path, 1 << kind);
    struct limit l = {.origin = COUNTED};
    if (__builtin_cpu_supports("avx512f")) {
        l.avx512 = with_margin(instructions(argv[2], 64, path, 1 << kind));
    } else {
        avx2 = fmax(avx2, instructions(argv[2], 32, path, 1 << kind));
        const struct limit *old = limit_of(path, data_names[kind]);
        if (old) l = *old;
        /* Where a path is new or has outgrown its limit, AVX-512 may gain as many instructions for each number as AVX2 has.
           Its register holds twice the numbers. */
        if (avx2 > l.avx2) l.avx512 += (with_margin(avx2) - l.avx2) * (path->registers ? 2 : 1), l.origin = INFERRED;
    }
    printf("{\"%s\", %d, %d, \"%s\", %d, %d, %s},\n", path->name, path->registers, path->parameter, data_names[kind], with_margin(avx2),
           l.avx512, l.origin == COUNTED ? "COUNTED" : "INFERRED");
}

static void for_each_case(action *act, char **argv, const char *only) {
    for (const struct path *row = paths; row < paths + COUNT(paths); row++) {
        if (only && !strstr(row->name, only)) continue;
        const bool is_two = row->name[0] == '_';
        for (int is_float = 0; is_float <= is_two; is_float++) {
            char name[32];
            snprintf(name, sizeof name, "%s%s", !is_two ? "" : is_float ? "hypotf" : "hypot", row->name);
            const struct path path = {name, row->registers, row->parameter, row->kinds};
            for (size_t kind = 0; kind < COUNT(data_names); kind++)
                if (path.kinds >> kind & 1) act(argv, &path, kind);
        }
    }
}

int main(int argc, char **argv) {
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) die("the limits are for a CPU with AVX2 and FMA");
    if (argc == 4 && strcmp(argv[1], "count") == 0) {
        if (!__builtin_cpu_supports("avx512f")) fputs("This CPU lacks AVX-512, so only AVX2's limits are counted anew.\n", stderr);
        puts("/* `make path-limits` writes this file. A line has a function, its registers and parameter as in\n"
             "   paths.c, a kind of data, 1.1 times the instructions of AVX2 and of AVX-512, and where the last is from. */");
        for_each_case(print_limit, argv, NULL);
        return 0;
    }
    if (argc != 3 || (strcmp(argv[1], "none") != 0 && strcmp(argv[1], "avx2") != 0)) die("%s", usage);
    for_each_case(check_limit, argv, getenv("ONLY"));
    return finish();
}
#else
int main(void) { die("only x86-64 can step through its own calls"); }
#endif
