/* What every program of checks does in the same way: its command line, its memory, the guard around a call, and its faults. */
#ifndef DRIVER_H
#define DRIVER_H

#include "../base/report.h"
#include "../cases/vectors.h"
#include "contract.h"
#include "library.h"

#include <fenv.h>
#include <stdlib.h>

/* A quick run takes a share of the cases. A run under Bochs is a quick one that keeps from the faults of that emulator. */
extern struct run {
    const char *library;
    int effort;
    bool is_quick, under_bochs;
} run;

/* Reads EFFORT LIBRARY [--quick | --bochs] into `run`. */
void read_command_line(int argc, char **argv, bool takes_quick);

/* ---- Memory ---- */

/* Each of these rooms lies between two pages that fault. */
enum { ROOMS = 4, ROOM_BYTES = 1 << 21 };
unsigned char *room(int which);

/* At random against either end of that room, or else a byte off. */
unsigned char *place(struct random *r, int which, size_t bytes, bool may_be_misaligned);

/* The first of `count` numbers so placed, with the number `gap` between them. Null if there are none. */
unsigned char *place_vector(struct random *r, const struct format *f, const u128 *numbers, size_t count, ptrdiff_t stride, u128 gap);

/* A number at any alignment. These hosts are little-endian, and a fixed size lets the compiler inline the copy. */
static inline void copy_number(void *target, const void *source, size_t size) {
    if (size == 2) __builtin_memcpy(target, source, 2);
    else if (size == 4) __builtin_memcpy(target, source, 4);
    else __builtin_memcpy(target, source, 8);
}

static inline void put(void *target, size_t size, u128 number) { copy_number(target, &number, size); }

static inline u128 get(const void *source, size_t size) {
    u128 number = 0;
    copy_number(&number, source, size);
    return number;
}

/* ---- The guard: what a call does besides giving its result ---- */

struct effects {
    int flags, error;
    bool keeps_control;
};

/* Enters the setting, makes the call, and returns to the default setting. */
struct effects guarded_call(const struct function *function, struct setting setting, struct arguments a);

/* The same in two halves, for a setting that has been entered. Only the call may do floating-point arithmetic between them. */
void begin_call(struct setting setting);
struct effects end_call(void);

/* Whether the flags are allowed, the control bits are unchanged, and errno is ERANGE or untouched as `sets_erange` says. */
bool effects_are_allowed(struct effects effects, struct allowed_flags allowed, bool sets_erange);

/* ---- Faults ---- */

/* Since the last `conclude`. */
extern struct tally {
    uint64_t vectors, calls, faults;
} tally;

/* Takes a condition, the setting, and a message as for printf. The message is evaluated only for a fault. */
#define expect(holds, ...) ((holds) ? (void)0 : fault(__VA_ARGS__))
/* Counts a fault, and prints the first few. */
void fault(struct setting setting, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* For such a message. The text lasts until the next call. */
const char *show_vector(const struct format *f, const struct vector *v);
/* Gives the verdict on the calls since the last one. It is a failure if there were none. */
void conclude(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
