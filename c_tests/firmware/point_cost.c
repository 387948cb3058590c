/* Runs on the microcontroller: the instructions of each binary32 function of a few operands, and of the orientation filter's
   step. It prints a line for each: the name, the mean on N(0,1), and the most on any operands. */
#include "../targets/reader.h"
#include "clock.h"

#include <hypot.h>

/* These are docs/examples/orientation.c, as it is and after with_sqrtf.h. */
void filter_step(void), filter_step_with_sqrtf(void);

/* The operands of five records. A call works on a copy. */
enum { OPERANDS = 10 };
static const float zeros[OPERANDS], *operands;

#define TIMER(name, type, ...)                                        \
    __attribute__((noipa)) static uint32_t name(address code) {       \
        float v[OPERANDS];                                            \
        memcpy(v, operands, sizeof v);                                \
        __asm__ volatile("" : : "r"(v) : "memory");                   \
        const uint32_t start = ticks();                               \
        ((type)code)(__VA_ARGS__);                                    \
        return ticks() - start;                                       \
    }
TIMER(of_operands, float (*)(float, float, float, float), v[0], v[1], v[2], v[3])
TIMER(of_vector, float (*)(const float *, size_t, ptrdiff_t), v, 4, 1)
TIMER(of_rotation, float (*)(float, float, float *, float *), v[0], v[1], v + 2, v + 3)
TIMER(of_direction, float (*)(float *), v)
TIMER(of_step, void (*)(float *, const float *, const float *), v, v + 4, v + 7)

static const struct subject {
    const char *name;
    address code;
    uint32_t (*time)(address);
} subjects[] = {
#define SUBJECT(name, time) {#name, (address)name, time}
    SUBJECT(hypotf_3d, of_operands),            SUBJECT(hypotf_4d, of_operands),
    SUBJECT(hypotf_nd, of_vector),              SUBJECT(hypotf_givens, of_rotation),
    SUBJECT(hypotf_normalize_3d, of_direction), SUBJECT(hypotf_normalize_4d, of_direction),
    SUBJECT(filter_step, of_step),              SUBJECT(filter_step_with_sqrtf, of_step),
}, *subject;

static struct {
    /* The first gathers the other records, and the second those from N(0,1). */
    struct { float numbers[OPERANDS]; int count; } batches[2];
    unsigned long normal_calls, normal_instructions, worst;
} seen;

static void measure_record(const struct record *r) {
    __auto_type batch = &seen.batches[r->is_normal_draw];
    store(&batch->numbers[batch->count++], sizeof(float), r->x), store(&batch->numbers[batch->count++], sizeof(float), r->y);
    if (batch->count < OPERANDS) return;
    operands = batch->numbers, batch->count = 0;
    const uint32_t length = instructions(subject->time(subject->code));
    if (r->is_normal_draw) seen.normal_calls++, seen.normal_instructions += length;
    if (length > seen.worst) seen.worst = length;
}

int main(void) {
    start_clock();
    for (subject = subjects; subject < subjects + sizeof subjects / sizeof *subjects; subject++) {
        operands = zeros, calibrate(subject->time);
        memset(&seen, 0, sizeof seen);
        for_each_record("binary32", measure_record);
        printf("%s %lu %lu\n", subject->name, (seen.normal_instructions + seen.normal_calls / 2) / seen.normal_calls, seen.worst);
    }
    exit(0);
}
