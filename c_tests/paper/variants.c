/* Holds the paper's algorithms to their bits and their bounds, and sets them beside the others. */
#include "../base/report.h"
#include "../calls/control.h"
#include "../cases/cases.h"
#include "../oracle/oracle.h"
#include "methods.h"

#include <float.h>
#include <stdio.h>
#include <tgmath.h>

/* Computed once, while rounding to nearest. */
static struct limits {
    double sqrt_half_epsilon, sqrt_half_max, sqrt_min, scale;
} float_limits, double_limits;
#define LIMITS(P) {sqrt(P##_EPSILON / 2), sqrt(P##_MAX / 2), sqrt(P##_MIN), sqrt(P##_MIN) * P##_EPSILON}

#define REAL float
#define LIMIT(name) (float)float_limits.name
#define TRANSCRIPT float_transcript
#include "transcript.h"

#define REAL double
#define LIMIT(name) double_limits.name
#define TRANSCRIPT double_transcript
#include "transcript.h"

/* The most ulps that the manual allows each method. The system's promises nothing. */
static const int bounds[METHODS] = {2, 1, 1, 1, 1, 1, 0, DISTANCES};

static bool is_variant(enum method method) { return method < IN_THE_PAPER && method != FREEBSD; }

/* Both sides of the paper's own thresholds. */
static void add_paper_thresholds(struct cases *cases, int effort) {
    const struct format *f = cases->format;
    const struct limits *limits = f == &binary32 ? &float_limits : &double_limits;
    for (int i = 0; i < 20 * effort; i++) {
        double a = random_significand(&cases->random);
        if (f == &binary32) a = (float)a;
        const double pairs[][2] = {{a * limits->sqrt_half_epsilon, a},
                                   {limits->sqrt_half_max, limits->sqrt_half_max / (i ? a : 1)},
                                   {limits->sqrt_min, limits->sqrt_min * a}};
        for (size_t j = 0; j < COUNT(pairs); j++) {
            u128 x = f == &binary32 ? from_float(pairs[j][0]) : from_double(pairs[j][0]);
            u128 y = f == &binary32 ? from_float(pairs[j][1]) : from_double(pairs[j][1]);
            for (u128 near = x - 1; near <= x + 1; near++) add_pair(cases, "paper threshold", near, y);
        }
    }
}

/* The paper speaks only of rounding to nearest. The other modes test the software FMA. */
static size_t count_departures(const struct function *function, enum method method, const struct cases *cases) {
    const struct format *f = cases->format;
    size_t departures = 0;
    for (int mode = 0; mode < MODES; mode++) {
        fesetround(fenv_modes[mode]);
        for (size_t i = 0; i < cases->count; i++) {
            u128 x = cases->pairs[i].x, y = cases->pairs[i].y;
            set_flags(0);
            u128 value = call(function, x, y);
            int flags = fetestexcept(IEEE_FLAGS);
            if (!is_finite(f, x) || !is_finite(f, y)) {
                struct answer right = oracle(f, x, y).in[mode];
                departures += value != right.value || flags != right.flags;
                continue;
            }
            u128 right = f == &binary32 ? from_float(float_transcript(method, to_float(x), to_float(y)))
                                        : from_double(double_transcript(method, to_double(x), to_double(y)));
            departures += value != right && !(is_nan(f, value) && is_nan(f, right));
            departures += mode == NEAREST && flags & (FE_INVALID | FE_DIVBYZERO);
        }
    }
    fesetround(FE_TONEAREST);
    return departures;
}

static void compare(const char *library, const char *title, const struct cases *cases) {
    const struct format *f = cases->format;
    struct function functions[METHODS];
    struct errors errors[METHODS] = {0};
    for (int m = 0; m < METHODS; m++) functions[m] = find_method(library, m, f);
    for (size_t i = 0; i < cases->count; i++) {
        u128 x = cases->pairs[i].x, y = cases->pairs[i].y;
        if (!is_finite(f, x) || !is_finite(f, y)) continue;
        u128 right = oracle(f, x, y).in[NEAREST].value;
        for (int m = 0; m < METHODS; m++)
            if (functions[m].format == f) count_error(&errors[m], call(&functions[m], x, y), right);
    }
    printf("      %s, %-10s%10s%10s%10s%10s  not the paper's bits\n", f->name, title, "correct", "one ulp", "two ulps",
           "more");
    for (int m = 0; m < METHODS; m++) {
        if (functions[m].format != f) continue;
        const uint64_t *at = errors[m].at;
        char row[96];
        snprintf(row, sizeof row, "%-20s%10lu%10lu%10lu%10lu", method_names[m], at[0], at[1], at[2], at[3]);
        bool within = true;
        for (int distance = bounds[m] + 1; distance < DISTANCES; distance++) within &= at[distance] == 0;
        if (m == SYSTEM) {
            printf("      %s\n", row);
        } else if (is_variant(m)) {
            size_t departures = count_departures(&functions[m], m, cases);
            verdict(within && !departures, "%s%22zu", row, departures);
        } else {
            verdict(within, "%s", row);
        }
    }
}

/* The inputs that docs/choosing.md quotes. */
static void check_quoted_failures(const char *library) {
    static const struct {
        enum method method;
        double x, y;
        int ulps;
    } quoted[] = {
        {TEXTBOOK, 6, 5, 2},
        {NAIVE_UNFUSED, 0.1, 0.1, 1},
        {NAIVE_FUSED, 0.1, 0.1, 1},
        {CORRECTED_UNFUSED, 27, 17, 1},
        {CORRECTED_FUSED, 0x0.20a70d3db902ep-1022, 0x0.2d7f42a4231p-1022, 1},
        {CORRECTED_FUSED, 8813411088201631.0, 3697711914319569.0, 1},
        {CORRECTED_FUSED, 0x1.e7b227fa199d1p-511, 0x1.52e71cfcb06eep-511, 1},
    };
    for (size_t i = 0; i < COUNT(quoted); i++) {
        struct function function = find_method(library, quoted[i].method, &binary64);
        u128 x = from_double(quoted[i].x), y = from_double(quoted[i].y);
        struct errors errors = {0};
        count_error(&errors, call(&function, x, y), oracle(&binary64, x, y).in[NEAREST].value);
        verdict(errors.at[quoted[i].ulps], "%s(%a, %a) is %d ulp off, as the manual says", function.name, quoted[i].x,
                quoted[i].y, quoted[i].ulps);
    }
}

int main(int argc, char **argv) {
    if (argc != 3) die("usage: variants EFFORT LIBRARY");
    const uint64_t effort = parse_count("EFFORT", argv[1], 1);
    float_limits = (struct limits)LIMITS(FLT), double_limits = (struct limits)LIMITS(DBL);
    for (int wide = 1; wide >= 0; wide--) {
        struct cases cases = no_cases(wide ? &binary64 : &binary32, 1);
        add_random_cases(&cases, 5000 * effort);
        compare(argv[2], "random", &cases);
        cases.count = 0;
        add_hard_cases(&cases, effort);
        add_special_cases(&cases);
        add_paper_thresholds(&cases, effort);
        compare(argv[2], "hard", &cases);
        free_cases(&cases);
    }
    check_quoted_failures(argv[2]);
    return finish();
}
