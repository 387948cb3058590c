/* The implementations that the comparisons set side by side. The paper's six come first, in the
   order of its tables. */
#ifndef METHODS_H
#define METHODS_H

#include "../calls/library.h"

enum method {
    TEXTBOOK,
    FREEBSD,
    NAIVE_UNFUSED,
    NAIVE_FUSED,
    CORRECTED_UNFUSED,
    CORRECTED_FUSED,
    IN_THE_PAPER,
    OURS = IN_THE_PAPER,
    SYSTEM,
    METHODS
};

extern const char *const method_names[METHODS];

/* FREEBSD is binary64 only. */
struct function find_method(const char *library, enum method method, const struct format *f);

/* Results by their distance from the right one: 0, 1, 2, or more ulps. */
enum { DISTANCES = 4 };
struct errors {
    uint64_t at[DISTANCES];
};

static inline void count_error(struct errors *errors, u128 value, u128 right) {
    u128 distance = value > right ? value - right : right - value;
    errors->at[distance < DISTANCES ? distance : DISTANCES - 1]++;
}

#endif
