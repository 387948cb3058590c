/* WebAssembly under Node: pairs beside the bare formula and wasi-libc, and matrices beside the plain loops. Run by `make ratios-wasm`. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "matrix_calls.h"

enum { PAIRS = 16384, POOL = 32 * PAIRS, ROUNDS = 600 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

/* The library is built with LIBM_NAMES=no, so `hypot` is the C library's. Every call goes through a pointer. */
#define BENCHMARK(type, f)                                                                                    \
    static type bare##f(type x, type y) { return sqrt##f(x * x + y * y); }                                    \
    static void time_##type(int prints) {                                                                     \
        static type x[POOL], y[POOL], out[PAIRS];                                                             \
        static type (*volatile const calls[])(type, type) = {hypot##f##_2d, bare##f, hypot##f};               \
        double best[] = {INFINITY, INFINITY, INFINITY, INFINITY};                                             \
        for (int i = 0; i < POOL; i++) {                                                                      \
            const double radius = sqrt(-2 * log(1 - drand48())), angle = 2 * M_PI * drand48();                \
            x[i] = radius * cos(angle), y[i] = radius * sin(angle);                                           \
        }                                                                                                     \
        for (int round = 0; round < 4 * ROUNDS; round++) {                                                    \
            const int row = round % 4, first = lrand48() % (POOL - PAIRS);                                    \
            type (*const call)(type, type) = calls[row % 3];                                                  \
            const double start = now();                                                                       \
            if (row == 3) hypot##f##_array(x + first, y + first, out, PAIRS);                                 \
            else for (int i = 0; i < PAIRS; i++) out[i] = call(x[first + i], y[first + i]);                   \
            best[row] = fmin(best[row], (now() - start) / PAIRS);                                             \
        }                                                                                                     \
        if (prints) printf("| `hypot" #f "` | %.2f | %.2f | %.2f | %.2f | %.2f |\n", best[0], best[1], best[0] / best[1], best[2], best[3]); \
    }
BENCHMARK(double, )
BENCHMARK(float, f)

/* Each round has fresh numbers, and times ours and then the plain loop. */
static double ratio(const struct matrix_call *call, size_t length) {
    static double numbers[PAIRS], out[PAIRS];
    double best[] = {INFINITY, INFINITY};
    for (int round = 0; round < 120; round++) {
        fill(numbers, call->size, PAIRS);
        const double start = now();
        call->functions[round % 2](numbers, length, out, PAIRS / length);
        best[round % 2] = fmin(best[round % 2], now() - start);
    }
    return best[0] / best[1];
}

int main(void) {
    puts("| | A call | Bare formula | Ratio | wasi-libc | In an array |\n|---|--:|--:|--:|--:|--:|");
    /* The second time, the engine has optimised everything. */
    for (int pass = 0; pass < 2; pass++) time_double(pass), time_float(pass);
    printf("\n| Over the plain loop |");
    for (const size_t *length = lengths; *length; length++) printf(" %zu |", *length);
    for (const struct matrix_call *call = matrix_calls; call->name; call++) {
        printf("\n| %s |", call->name);
        for (const size_t *length = lengths; *length; length++) printf(" %.1f |", (ratio(call, *length), ratio(call, *length)));
    }
    puts("");
    return 0;
}
