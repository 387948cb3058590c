/* Runs on the microcontroller: the instructions, stack and errors of whichever hypot is linked.
   QEMU's -icount gives every instruction the same time, so a clock counts them. With TRACED, it calls
   only that function, and only on N(0,1). */
#include "../targets/reader.h"
#include "../targets/unit.h"

#include <math.h>
#include <stdbool.h>

#if defined(__arm__)
static volatile struct {
    uint32_t control, reload, value;
} *const systick = (void *)0xe000e010;
static void start_clock(void) { systick->reload = 0xffffff, systick->value = 0, systick->control = 5; }
static inline uint32_t ticks(void) { return -systick->value << 8; }
#define RETURN "bx lr"
#define STACK_POINTER "mov %0, sp"
#else
static void start_clock(void) {}
static inline uint32_t ticks(void) {
    uint32_t count;
    __asm__ volatile(".option push; .option arch, +zicsr; csrr %0, minstret; .option pop" : "=r"(count));
    return count;
}
#define RETURN "ret"
#define STACK_POINTER "mv %0, sp"
#endif

#define IDLE(name, instructions) \
    __attribute__((naked)) static void name(void) { __asm__(".rept " #instructions " - 1; nop; .endr; " RETURN); }
IDLE(idle_1, 1)
IDLE(idle_37, 37)
IDLE(idle_501, 501)

enum { PAINTED_WORDS = 128, PAINT = 0x5aa5c33c };

struct call {
    uint32_t ticks, stack;
    struct encoding result;
};

typedef void (*address)(void);
typedef struct call measurer(address, const struct record *);

#define MEASURER(type)                                                                   \
    __attribute__((noipa)) static struct call measure_##type(address code, const struct record *r) { \
        type x, y;                                                                       \
        store(&x, sizeof x, r->x), store(&y, sizeof y, r->y);                            \
        struct call call = {0};                                                          \
        volatile uint32_t *top;                                                          \
        __asm__ volatile(STACK_POINTER : "=r"(top));                                     \
        for (int i = 1; i <= PAINTED_WORDS; i++) top[-i] = PAINT;                        \
        uint32_t start = ticks();                                                        \
        type value = ((type(*)(type, type))code)(x, y);                                  \
        call.ticks = ticks() - start;                                                    \
        for (int i = 1; i <= PAINTED_WORDS; i++)                                         \
            if (top[-i] != PAINT) call.stack = 4 * i;                                    \
        call.result = load(&value, sizeof value);                                        \
        return call;                                                                     \
    }
MEASURER(float)
MEASURER(double)

static measurer *measure;
static address subject;
static uint32_t ticks_of_one, ticks_of_500_more;
static struct {
    unsigned long normal_calls, normal_instructions, worst, stack, calls, misrounded;
} seen;

/* From the function's first instruction to its return. */
static uint32_t instructions(uint32_t elapsed) {
    return 1 + ((uint64_t)(elapsed - ticks_of_one) * 500 + ticks_of_500_more / 2) / ticks_of_500_more;
}

static void measure_record(const struct record *r) {
#ifdef TRACED
    if (!r->is_normal_draw) return;
#endif
    struct call call = measure(subject, r);
    uint32_t length = instructions(call.ticks);
    if (r->is_normal_draw) seen.normal_calls++, seen.normal_instructions += length;
    if (length > seen.worst) seen.worst = length;
    if (call.stack > seen.stack) seen.stack = call.stack;
    seen.calls += r->is_finite;
    seen.misrounded += r->is_finite && call.result.low != r->right[0].low;
}

static void report(const char *name, address code, measurer *by, const char *file, bool has_fpu) {
#ifdef TRACED
    if (strcmp(name, TRACED) != 0) return;
#endif
    static const struct record nothing;
    measure = by, subject = code;
    measure(idle_501, &nothing);
    ticks_of_one = measure(idle_1, &nothing).ticks;
    ticks_of_500_more = measure(idle_501, &nothing).ticks - ticks_of_one;
    if (!ticks_of_500_more || instructions(measure(idle_37, &nothing).ticks) != 37)
        puts("the clock does not count instructions: run QEMU with -icount shift=10"), exit(2);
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
