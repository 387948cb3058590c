/* Runs on the microcontroller: the instructions, stack and errors of whichever hypot is linked.
   With TRACED, it calls only that function, and only on N(0,1). */
#include "../targets/reader.h"
#include "../targets/fpu.h"
#include "clock.h"

#include <math.h>
#include <stdbool.h>

struct call {
    struct cost cost;
    struct encoding result;
};

typedef struct call measurer(address, const struct record *);

#define MEASURER(type)                                                                   \
    __attribute__((noipa)) static struct call measure_##type(address code, const struct record *r) { \
        type x, y, value;                                                                \
        store(&x, sizeof x, r->x), store(&y, sizeof y, r->y);                            \
        struct call call;                                                                \
        MEASURE(call.cost, value = ((type(*)(type, type))code)(x, y));                   \
        call.result = load(&value, sizeof value);                                        \
        return call;                                                                     \
    }
MEASURER(float)
MEASURER(double)

static measurer *measure;
static address subject;
static struct scale scale;
static struct {
    unsigned long normal_calls, normal_instructions, worst, stack, calls, misrounded;
} seen;

static uint32_t time_on_zeros(address code) {
    static const struct record nothing;
    return measure(code, &nothing).cost.ticks;
}

static void measure_record(const struct record *r) {
#ifdef TRACED
    if (!r->is_normal_draw) return;
#endif
    struct call call = measure(subject, r);
    uint32_t length = instructions(scale, call.cost.ticks);
    if (r->is_normal_draw) seen.normal_calls++, seen.normal_instructions += length;
    if (length > seen.worst) seen.worst = length;
    if (call.cost.stack > seen.stack) seen.stack = call.cost.stack;
    seen.calls += r->is_finite;
    seen.misrounded += r->is_finite && call.result.low != r->right[0].low;
}

static void report(const char *name, address code, measurer *by, const char *file, bool has_fpu) {
#ifdef TRACED
    if (strcmp(name, TRACED) != 0) return;
#endif
    measure = by, subject = code;
    scale = calibrate(time_on_zeros);
    memset(&seen, 0, sizeof seen);
    for_each_record(file, measure_record);
    printf("%s %lu %lu %lu %lu %lu %d %lu\n", name, (seen.normal_instructions + seen.normal_calls / 2) / seen.normal_calls,
           seen.worst, seen.stack, seen.misrounded, seen.calls, has_fpu, seen.normal_calls);
}

int main(void) {
    start_clock();
    report("hypot", (address)hypot, measure_double, "binary64", FPU_BITS == 64);
    report("hypotf", (address)hypotf, measure_float, "binary32", FPU_BITS >= 32);
    exit(0);
}
