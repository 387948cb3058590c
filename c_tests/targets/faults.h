/* What the parts of replay.c share: the guard around a call, and the count of faults. */
#ifndef FAULTS_H
#define FAULTS_H

#include "fpu.h"
#include "subjects.h"

#include <errno.h>
#include <stdbool.h>

/* A byte that lies beyond an output. */
enum { CANARY = 0xa5 };

static unsigned long faults;

static void expect(bool holds, const char *name, const char *what, const struct record *r, int setting) {
    if (!holds && faults++ < 10)
        printf("%s is wrong in %s for %llx %llx, %llx %llx in setting %d\n", name, what, (unsigned long long)r->x.high,
               (unsigned long long)r->x.low, (unsigned long long)r->y.high, (unsigned long long)r->y.low, setting);
}

/* Whether the format at hand has an FPU. Without one, every setting gives the nearest result and no flag. */
static bool has_fpu;

static int mode_of(int setting) { return has_fpu ? setting % RECORDED_MODES : 0; }

/* Makes the call, and checks all but its results. An FPU must raise the flags `right`, and may add inexact. */
static void guarded_call(const struct subject *s, const struct arguments *a, const struct record *r, int setting, int right, bool may_be_inexact) {
    const enum extra extra = setting / RECORDED_MODES;
    enter(setting % RECORDED_MODES, extra);
    const uint64_t control = control_bits();
    errno = EDOM;
    s->call(a);
    const int error = errno, flags = raised_flags();
    const bool keeps_control = control_bits() == control;
    enter(0, PLAIN);

    const bool overflows = has_fpu && right & OVERFLOWS;
    right = (has_fpu ? right : 0) | (extra == AFTER_INEXACT ? IS_INEXACT : 0);
    if (extra == AFTER_THE_OTHERS) right |= IS_INVALID | OVERFLOWS | UNDERFLOWS | DIVIDES_BY_ZERO;
    const bool fills_an_array = s->shape & (SEPARATE | INTERLEAVED | STRIDED | TRIPLES | PACKED_ROWS | MATRIX | UNIT_ROWS);
    expect(flags == right || (has_fpu && may_be_inexact && flags == (right | IS_INEXACT)), s->name, "flags", r, setting);
    expect(error == (HAS_ERRNO && !fills_an_array && overflows ? ERANGE : EDOM) && keeps_control, s->name, "errno or control", r, setting);
}

#endif
