/* The right answer, from exact integer arithmetic. Shares no code with the library. */
#ifndef ORACLE_H
#define ORACLE_H

#include "../base/format.h"

/* As this CPU detects it, unless the answers are for another. */
extern bool tiny_before_rounding;

enum mode { NEAREST, UPWARD, DOWNWARD, TOWARD_ZERO, MODES };

extern const int fenv_modes[MODES];
extern const char *const mode_names[MODES];

struct answer {
    u128 value;
    int flags; /* FE_* bits */
};

struct truth {
    struct answer in[MODES];
};

struct truth oracle(const struct format *f, u128 x, u128 y);
/* Of these numbers, each taken `times` over, in binary64 or a narrower format. */
struct truth oracle_of_many(const struct format *f, const u128 *numbers, size_t count, uint32_t times);
/* The same for binary64 numbers, with the root rounded to the format `f`. */
struct truth oracle_rounded_to(const struct format *f, const u128 *doubles, size_t count);

/* Each number over the root of the sum of all their squares. */
void oracle_of_unit_vector(const struct format *f, const u128 *numbers, size_t count, struct truth *truths);

enum { SUM_WORDS = 188 };
/* The words of a hypot_sum of these numbers, as docs/sums.md lays them out. */
void oracle_of_words(const struct format *f, const u128 *numbers, size_t count, uint64_t words[SUM_WORDS]);

#endif
