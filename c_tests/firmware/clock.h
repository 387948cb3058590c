/* Counts the instructions of a call. QEMU's -icount gives every instruction the same time, so a clock counts them. */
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

static uint32_t ticks_of_one, ticks_of_500_more;

/* From the function's first instruction to its return. */
static uint32_t instructions(uint32_t elapsed) {
    return 1 + ((uint64_t)(elapsed - ticks_of_one) * 500 + ticks_of_500_more / 2) / ticks_of_500_more;
}

/* `time` gives the ticks of a call. Whatever it spends around the call is left out of later counts. */
static void calibrate(uint32_t (*time)(address)) {
    time(idle_501);
    ticks_of_one = time(idle_1);
    ticks_of_500_more = time(idle_501) - ticks_of_one;
    if (!ticks_of_500_more || instructions(time(idle_37)) != 37)
        puts("the clock does not count instructions: run QEMU with -icount shift=10"), exit(2);
}

#endif
