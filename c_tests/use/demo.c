/* An ordinary program: it calls hypot from <math.h> and knows nothing of libhypot. */
#include "../cases/cases.h"
#include "../oracle/oracle.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

/* Fewer pairs, repeated, would let the CPU learn which way each branch goes. */
enum { TIMED_PAIRS = 200000, ROUNDS = 60, RANDOM_PAIRS = 1000000 };

static void row(const char *function, const char *label, const char *value) {
    printf("%-8s%-24s%22s\n", function, label, value);
}

static void count_misrounded(const char *function, const char *label, const struct cases *cases) {
    size_t wrong = 0;
    for (size_t i = 0; i < cases->count; i++) {
        u128 x = cases->pairs[i].x, y = cases->pairs[i].y;
        u128 result = cases->format == &binary64 ? from_double(hypot(to_double(x), to_double(y)))
                                                 : from_float(hypotf(to_float(x), to_float(y)));
        wrong += result != oracle(cases->format, x, y).in[NEAREST].value;
    }
    char value[48];
    snprintf(value, sizeof value, "%zu of %zu", wrong, cases->count);
    row(function, label, value);
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

static void time_calls(const struct format *f) {
    static struct { double x, y; volatile double result; } doubles[TIMED_PAIRS];
    static struct { float x, y; volatile float result; } floats[TIMED_PAIRS];
    struct random random = {1};
    for (int i = 0; i < TIMED_PAIRS; i++) {
        random_normals(&random, &doubles[i].x, &doubles[i].y);
        floats[i].x = doubles[i].x, floats[i].y = doubles[i].y;
    }
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double start = seconds();
        if (f == &binary64)
            for (int i = 0; i < TIMED_PAIRS; i++) doubles[i].result = hypot(doubles[i].x, doubles[i].y);
        else
            for (int i = 0; i < TIMED_PAIRS; i++) floats[i].result = hypotf(floats[i].x, floats[i].y);
        best = fmin(best, seconds() - start);
    }
    char value[48];
    snprintf(value, sizeof value, "%.1f ns", best * 1e9 / TIMED_PAIRS);
    row("", "time per call", value);
}

static void try_function(const char *name, const struct format *f) {
    struct cases hard = no_cases(f, 1), random = no_cases(f, 1);
    add_hard_cases(&hard, 20);
    add_random_cases(&random, RANDOM_PAIRS);
    /* A NaN has no rounding to get wrong. */
    size_t kept = 0;
    for (size_t i = 0; i < random.count; i++)
        if (is_finite(f, random.pairs[i].x) && is_finite(f, random.pairs[i].y)) random.pairs[kept++] = random.pairs[i];
    random.count = kept;
    count_misrounded(name, "misrounded, hard pairs", &hard);
    count_misrounded("", "misrounded, random pairs", &random);
    time_calls(f);
    free_cases(&hard);
    free_cases(&random);
}

int main(int argc, char **argv) {
    row("", "", argc > 1 ? argv[1] : "");
    try_function("hypot", &binary64);
    try_function("hypotf", &binary32);
    return 0;
}
