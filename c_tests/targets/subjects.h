/* The list of functions as a table for any target, where they are linked and not loaded. */
#ifndef SUBJECTS_H
#define SUBJECTS_H

#include "../calls/list.h"

#include <stdio.h>
#include <stdlib.h>

/* The crate's safe functions, as use/wasm_dependent.rs exports them. */
#ifdef WITH_RUST_API
#define RUST_API(X)                                                            \
    X(rust_hypotf, binary32, PAIR, USUAL) X(rust_hypot, binary64, PAIR, USUAL) \
    X(rust_hypotf_array, binary32, SEPARATE, USUAL) X(rust_hypot_array, binary64, SEPARATE, USUAL)
#else
#define RUST_API(X)
#endif

/* A program may define these two statements first. */
#ifndef BEFORE_A_CALL
#define BEFORE_A_CALL
#define AFTER_A_CALL
#endif

/* No header declares the functions, so none can stand in for the library. */
#define CALLEE(name, result, ...) ({ result symbol_##name(__VA_ARGS__) __asm__(#name); symbol_##name; })
#define DEFINE(name, format, shape, kind) \
    static void call_##name(const struct arguments *a) { BEFORE_A_CALL; CALL(name, format, shape); AFTER_A_CALL; }
FUNCTIONS(DEFINE) RUST_API(DEFINE)

enum format { binary16, bfloat16, binary32, binary64, long_double, binary128 };
enum { SUM_WORDS = 188 };

static const struct subject {
    const char *name;
    enum format format;
    size_t size;
    enum shape shape;
    enum kind kind;
    void (*call)(const struct arguments *);
} subjects[] = {
#define ROW(name, format, shape, kind) {#name, format, sizeof(TYPE_##format), shape, kind, call_##name},
    FUNCTIONS(ROW) RUST_API(ROW) {0},
};

/* The last such function, so that the crate's stands in for the library's. */
static inline const struct subject *find(enum format format, enum shape shape, enum kind kind) {
    for (size_t i = sizeof subjects / sizeof *subjects - 1; i--;)
        if (subjects[i].format == format && subjects[i].shape == shape && subjects[i].kind == kind) return &subjects[i];
    printf("no function has the format %d and the shape %#x\n", format, shape), exit(2);
}

#endif
