/* What the parts of replay.c share: how they name a function, and how they count a fault. */
#ifndef FAULTS_H
#define FAULTS_H

#include "record.h"

#include <stdbool.h>
#include <stdio.h>

/* No header declares the functions, so none can stand in for the library. */
#define DECLARE(result, name, ...) result symbol_##name(__VA_ARGS__) __asm__(#name);

/* A byte that lies beyond an output. */
enum { CANARY = 0xa5 };

static unsigned long faults;

static void expect(bool holds, const char *name, const char *what, const struct record *r, int setting) {
    if (!holds && faults++ < 10)
        printf("%s is wrong in %s for %llx %llx, %llx %llx in setting %d\n", name, what, (unsigned long long)r->x.high,
               (unsigned long long)r->x.low, (unsigned long long)r->y.high, (unsigned long long)r->y.low, setting);
}

#endif
