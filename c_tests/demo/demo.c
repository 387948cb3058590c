/* An ordinary program: it calls hypot from <math.h> and knows nothing of libhypot. demo.sh makes a table of its lines. */
#include "../cases/cases.h"
#include "../oracle/oracle.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

/* Fewer pairs, repeated, would let the CPU learn which way each branch goes. */
enum { TIMED_PAIRS = 50000, ROUNDS = 4, RANDOM_PAIRS = 1000000 };

static void count_misrounded(const char *function, const char *label, const struct cases *cases) {
    size_t wrong = 0;
    for (size_t i = 0; i < cases->count; i++) {
        u128 x = cases->pairs[i].x, y = cases->pairs[i].y;
        u128 result = cases->format == &binary64 ? from_double(hypot(to_double(x), to_double(y)))
                                                 : from_float(hypotf(to_float(x), to_float(y)));
        wrong += result != oracle(cases->format, x, y).in[NEAREST].value;
    }
    printf("%s|%s|%zu of %zu\n", function, label, wrong, cases->count);
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

static void time_calls(const char *name, const struct format *f) {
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
    printf("%s|time per call|%f\n", name, best * 1e9 / TIMED_PAIRS);
}

static void count_errors(const char *name, const struct format *f) {
    struct cases hard = no_cases(f, 1), random = no_cases(f, 1);
    add_hard_cases(&hard, 20);
    add_random_cases(&random, RANDOM_PAIRS);
    /* A NaN has no rounding to get wrong. */
    size_t kept = 0;
    for (size_t i = 0; i < random.count; i++)
        if (is_finite(f, random.pairs[i].x) && is_finite(f, random.pairs[i].y)) random.pairs[kept++] = random.pairs[i];
    random.count = kept;
    count_misrounded(name, "misrounded, hard pairs", &hard);
    count_misrounded(name, "misrounded, random pairs", &random);
    free_cases(&hard);
    free_cases(&random);
}

int main(int argc, char **argv) {
    void (*measure)(const char *, const struct format *) = argc > 1 && strcmp(argv[1], "time") == 0 ? time_calls : count_errors;
    measure("hypot", &binary64);
    measure("hypotf", &binary32);
    return 0;
}
