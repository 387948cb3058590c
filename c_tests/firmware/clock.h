/* Counts the instructions and the stack of a call. QEMU's -icount gives every instruction the same time, so a clock counts them. */
#ifndef CLOCK_H
#define CLOCK_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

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

typedef void (*address)(void);

enum { PAINTED_WORDS = 400, PAINT = 0x5aa5c33c };

struct cost {
    uint32_t ticks, stack;
};

/* Makes the call on a painted stack. The lowest word that has changed gives its depth. */
#define MEASURE(cost, ...)                                              \
    do {                                                                \
        volatile uint32_t *top;                                         \
        __asm__ volatile(STACK_POINTER : "=r"(top) : : "memory");       \
        for (int i = 1; i <= PAINTED_WORDS; i++) top[-i] = PAINT;       \
        const uint32_t start = ticks();                                 \
        __VA_ARGS__;                                                    \
        cost.ticks = ticks() - start, cost.stack = 4 * PAINTED_WORDS;   \
        while (cost.stack && top[-(int)cost.stack / 4] == PAINT) cost.stack -= 4; \
        if (cost.stack == 4 * PAINTED_WORDS) puts("a call goes beyond the paint: raise PAINTED_WORDS"), exit(2); \
    } while (0)

struct scale {
    uint32_t ticks_of_one, ticks_of_500_more;
};

/* From the function's first instruction to its return. */
static uint32_t instructions(struct scale s, uint32_t elapsed) {
    return 1 + ((uint64_t)(elapsed - s.ticks_of_one) * 500 + s.ticks_of_500_more / 2) / s.ticks_of_500_more;
}

/* `time` gives the ticks of a call. Whatever it spends around the call is left out of later counts. */
static struct scale calibrate(uint32_t (*time)(address)) {
    time(idle_501);
    struct scale s = {.ticks_of_one = time(idle_1)};
    s.ticks_of_500_more = time(idle_501) - s.ticks_of_one;
    if (!s.ticks_of_500_more || instructions(s, time(idle_37)) != 37)
        puts("the clock does not count instructions: run QEMU with -icount shift=10"), exit(2);
    return s;
}

#endif
